// Which old entries look like which new ones. Only originals are compared, so no alias that is added can change this.
import type { Entry } from "../../../inventory/model.js";
import { leafOf } from "../../../names.js";
import { uniquePairs } from "../../../pairing.js";
import type { ComparedRelease, Move } from "./compared-release.js";
import { matchDefinitions } from "./definitions.js";
import { matchModules } from "./modules.js";
import { matchProse } from "./prose.js";

export interface Likenesses {
  readonly old: ComparedRelease;
  readonly now: ComparedRelease;
  readonly moves: ReadonlyMap<Entry, Move>;
  /** The new entries that `moves` lead to. */
  readonly targets: ReadonlySet<Entry>;
  /** The new name of each module that moved. */
  readonly modules: ReadonlyMap<string, string>;
}

/** `byText` holds what the pages show, which outweighs whatever the names suggest. */
export function findLikenesses(
  old: ComparedRelease,
  now: ComparedRelease,
  byText = new Map<Entry, Move>(),
): Likenesses {
  const taken = new Set([...byText.values()].map(({ target }) => target));
  const upheld = (found: Iterable<[Entry, Move]>): [Entry, Move][] =>
    [...found].filter(([from, { target }]) => !byText.has(from) && !taken.has(target));
  const isDefinition = new Set(old.definitions);
  const definitions = new Map([
    ...upheld(matchDefinitions(old, now)),
    ...[...byText].filter(([from]) => isDefinition.has(from)),
  ]);
  const moves = new Map([...definitions, ...upheld(matchRespelt(old, now)), ...matchProse(old, now), ...byText]);
  const targets = new Set([...moves.values()].map(({ target }) => target));
  return { old, now, moves, targets, modules: matchModules(old, now, definitions) };
}

/** `isAlive` and `is_alive`, side by side in one class or module. */
function matchRespelt(old: ComparedRelease, now: ComparedRelease): [Entry, Move][] {
  const spellingOf = ({ type, name }: Entry): string =>
    `${type} ${leafOf(name)
      .replace(/(?<=[^_])_(?=[^_])/g, "")
      .toLowerCase()}`;
  return [...old.children].flatMap(([parent, before]) => {
    const after = now.children.get(parent) ?? [];
    const isUnchanged = before.every(({ name }, at) => name === after[at]?.name);
    return (isUnchanged || after.length === 0 ? [] : uniquePairs(before, after, spellingOf))
      .filter(({ to }) => !old.lists(to))
      .map(({ from, to }): [Entry, Move] => [from, { target: to, reason: "the same words, spelt another way" }]);
  });
}
