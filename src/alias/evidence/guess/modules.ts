// Guesses for modules, by name: a module need not have an entry of its own to have moved.

import { groupBy } from "../../../collections.js";
import type { Entry } from "../../../inventory/model.js";
import { leafOf, lineageOf, parentOf } from "../../../names.js";
import { majorityPairs, type Pair } from "../../../pairing.js";
import type { ComparedRelease, Move } from "./compared-release.js";

/** The new name of each module that is gone, where a new module holds most of its definitions and little else. */
export function matchModules(
  old: ComparedRelease,
  now: ComparedRelease,
  definitions: ReadonlyMap<Entry, Move>,
): Map<string, string> {
  const votes = [...definitions]
    .flatMap(([{ name }, { target }]) => modulesAlong(name, target.name))
    .filter(({ from, to }) => now.sizeOf(from) === 0 && old.sizeOf(to) === 0);
  const pairs = majorityPairs(votes, { from: definitionCounter(old), to: definitionCounter(now) });
  return new Map(pairs.map(({ from, to }) => [from, to]));
}

/** `a.x.f` becoming `b.x.f` speaks for `a.x` being `b.x`, and for `a` being `b`. */
function modulesAlong(from: string, to: string): Pair<string>[] {
  const targets = lineageOf(parentOf(to));
  const pairs: Pair<string>[] = [];
  for (const [at, source] of lineageOf(parentOf(from)).entries()) {
    const target = targets[at];
    if (target === undefined) break;
    pairs.push({ from: source, to: target });
    if (leafOf(source) !== leafOf(target)) break;
  }
  return pairs;
}

function definitionCounter(release: ComparedRelease): (module: string) => number {
  const modules = release.definitions.flatMap(({ name }) => lineageOf(parentOf(name)));
  const groups = groupBy(modules, (module) => module);
  return (module) => groups.get(module)?.length ?? 0;
}
