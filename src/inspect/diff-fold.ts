// Folds a long list of changes into the few things that happened.

import { groupBy } from "../collections.js";
import { isPython } from "../inventory/entry-types.js";
import type { Entry } from "../inventory/model.js";
import { pageUriOf } from "../inventory/uri.js";
import { parentOf, withAncestors } from "../names.js";

/** A change, and then those to the names below it. */
type Subtree<T> = readonly [T, ...T[]];

export interface Fold<T> {
  readonly subtrees: readonly [Subtree<T>, ...Subtree<T>[]];
  /** What the names of several subtrees have in common: `pack.Frame.*`, `guide/*` or `guide.html#*`. */
  readonly pattern?: string;
}

export type Change = { readonly entry: Entry };

/** A list no longer than this is read as it is, so its neighbours keep a line each. */
const SHORT = 20;
/** Fewer neighbours than this keep a line each in any list. */
const CROWD = 3;
/** A member lies no deeper than this below what it folds under. */
const DEEPEST = 16;

/** Folds changes, which come sorted by name. Only those with the same key, such as one new module, fold together. */
export function foldChanges<T extends Change>(changes: readonly T[], foldKeyOf: (change: T) => string): Fold<T>[] {
  const alone = (subtree: Subtree<T>): Fold<T> => ({ subtrees: [subtree] });
  const subtrees = subtreesOf(changes, foldKeyOf);
  if (subtrees.length <= SHORT) return subtrees.map(alone);
  const neighbours = groupBy(subtrees, ([head]) =>
    [foldKeyOf(head), isPython(head.entry) ? "py" : head.entry.type, patternOf(head.entry)].join("\n"),
  );
  return [...neighbours.values()].flatMap((group): Fold<T>[] => {
    const [first, ...rest] = group;
    return first && group.length >= CROWD
      ? [{ subtrees: [first, ...rest], pattern: patternOf(first[0].entry) }]
      : group.map(alone);
  });
}

function subtreesOf<T extends Change>(changes: readonly T[], foldKeyOf: (change: T) => string): Subtree<T>[] {
  const subtrees = new Set<[T, ...T[]]>();
  const subtreeAt = new Map<string, [T, ...T[]]>();
  for (const change of changes) {
    const foldKey = foldKeyOf(change);
    const [self, ...parents] = isPython(change.entry)
      ? [...withAncestors([change.entry.name])].slice(0, DEEPEST + 1).map((name) => `${foldKey}\n${name}`)
      : [];
    const above = parents.map((key) => subtreeAt.get(key)).find(Boolean);
    above?.push(change);
    const subtree = above ?? [change];
    subtrees.add(subtree);
    if (self) subtreeAt.set(self, subtree);
  }
  return [...subtrees];
}

/** The starts of two names or URLs, without the segments that they end in alike: `a` and `b.c` for `a.X` and `b.c.X`. */
export function differingPrefixes(from: string, to: string): [string, string] {
  const [before, after] = [from.split(/(?<=[./#])/), to.split(/(?<=[./#])/)];
  while (before.length > 0 && before.at(-1) === after.at(-1)) {
    before.pop();
    after.pop();
  }
  return [before.join(""), after.join("")];
}

/** The pattern that covers an entry and its neighbours. */
function patternOf(entry: Entry): string {
  const { type, name } = entry;
  if (isPython(entry)) return parentOf(name) ? `${parentOf(name)}.*` : "*";
  return type === "std:doc" ? `${name.slice(0, name.lastIndexOf("/") + 1)}*` : `${pageUriOf(entry)}#*`;
}
