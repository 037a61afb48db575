// Folds a long list of changes into the few things that happened.

import { pageOf } from "../alias/evidence/guess/compared-release.js";
import { groupBy } from "../collections.js";
import { isPython } from "../inventory/entry-types.js";
import type { Entry } from "../inventory/model.js";
import { parentOf } from "../names.js";

/** A change, and then those to the names below it. */
export type Family<T> = readonly [T, ...T[]];

export interface Fold<T> {
  readonly families: readonly [Family<T>, ...Family<T>[]];
  /** What several families have in common: `pack.Frame.*`, `guide/*` or `guide.html#*`. */
  readonly place?: string;
}

export type Change = { readonly entry: Entry };

/** A list no longer than this is read as it is, so its neighbours keep a line each. */
const SHORT = 20;
/** Fewer neighbours than this keep a line each in any list. */
const CROWD = 3;
/** A member lies no deeper than this below what it folds under. */
const DEEPEST = 16;

/** Folds changes, which come sorted by name. Only those with the same story, such as one new module, fold together. */
export function foldChanges<T extends Change>(changes: readonly T[], storyOf: (change: T) => string): Fold<T>[] {
  const alone = (family: Family<T>): Fold<T> => ({ families: [family] });
  const families = familiesOf(changes, storyOf);
  if (families.length <= SHORT) return families.map(alone);
  const neighbours = groupBy(families, ([head]) =>
    [storyOf(head), isPython(head.entry) ? "py" : head.entry.type, placeOf(head.entry)].join("\n"),
  );
  return [...neighbours.values()].flatMap((group): Fold<T>[] => {
    const [first, ...rest] = group;
    return first && group.length >= CROWD
      ? [{ families: [first, ...rest], place: placeOf(first[0].entry) }]
      : group.map(alone);
  });
}

function familiesOf<T extends Change>(changes: readonly T[], storyOf: (change: T) => string): Family<T>[] {
  const families = new Set<[T, ...T[]]>();
  const familyAt = new Map<string, [T, ...T[]]>();
  for (const change of changes) {
    const story = storyOf(change);
    const [self, ...parents] = isPython(change.entry)
      ? selfAndParents(change.entry.name).map((name) => `${story}\n${name}`)
      : [];
    const above = parents.map((key) => familyAt.get(key)).find(Boolean);
    above?.push(change);
    const family = above ?? [change];
    families.add(family);
    if (self) familyAt.set(self, family);
  }
  return [...families];
}

/** The starts of two names or URLs, without the segments that they end in alike: `a` and `b.c` for `a.X` and `b.c.X`. */
export function routeBetween(from: string, to: string): [string, string] {
  const [before, after] = [from.split(/(?<=[./#])/), to.split(/(?<=[./#])/)];
  while (before.length > 0 && before.at(-1) === after.at(-1)) {
    before.pop();
    after.pop();
  }
  return [before.join(""), after.join("")];
}

function selfAndParents(name: string): string[] {
  const names: string[] = [];
  for (let rest = name; rest && names.length <= DEEPEST; rest = parentOf(rest)) names.push(rest);
  return names;
}

function placeOf(entry: Entry): string {
  const { type, name } = entry;
  if (isPython(entry)) return parentOf(name) ? `${parentOf(name)}.*` : "*";
  return type === "std:doc" ? `${name.slice(0, name.lastIndexOf("/") + 1)}*` : `${pageOf(entry)}#*`;
}
