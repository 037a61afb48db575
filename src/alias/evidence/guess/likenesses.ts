// Which old entries look like which new ones. Only originals are compared, so no alias that is added can change this.
import type { Entry } from "../../../inventory/model.js";
import { leafOf } from "../../../names.js";
import type { ComparedRelease, Move } from "./compared-release.js";
import { matchDefinitions } from "./definitions.js";
import { matchModules } from "./modules.js";
import { uniquePairs } from "./pairing.js";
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

export function findLikenesses(old: ComparedRelease, now: ComparedRelease): Likenesses {
  const definitions = matchDefinitions(old, now);
  const moves = new Map([...definitions, ...matchRespelt(old, now), ...matchProse(old, now)]);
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
