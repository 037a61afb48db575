// Guesses for what a module defines: classes, functions and constants that moved, and classes that were renamed.
// Members are never matched on their own, which is why a removed `Panel.head` is not `DataFrame.head`.
// The thresholds were chosen by eye. docs/guesses.md says how to check what they give.
import { groupBy } from "../../../collections.js";
import { isClass } from "../../../inventory/entry-types.js";
import type { Entry } from "../../../inventory/model.js";
import { isWithin, leafOf, parentOf, rootOf } from "../../../names.js";
import { keyOfPair, type Pair, type Scored, uniquePairs, unrivalled } from "../../../pairing.js";
import { type ComparedRelease, definitionKindOf, type Move } from "./compared-release.js";

interface JudgedPair extends Scored<Entry> {
  /** None when the pair is too weak to be a guess. It can still keep another pair from being the only one. */
  readonly reason?: string;
}

/** Entries with one last segment are compared pair by pair only while they make no more pairs than this. */
const MOST_PAIRS = 64;

export function matchDefinitions(old: ComparedRelease, now: ComparedRelease): Map<Entry, Move> {
  const [before, after] = [old.definitions, now.definitions];
  // If the old release had both `a.load` and `b.load`, then `b.load` is not where `a.load` went.
  const gone = before.filter((entry) => !now.documents(entry));
  const come = after.filter((entry) => !old.lists(entry));
  const isMove = pairsOf(gone, come);

  // Where every backend has a `connect`, that name says nothing of a move.
  const unique = uniquePairs(before, after, (entry) => endOf(entry, 1)).filter(isMove);
  const uniques = new Set(unique.map(({ from }) => from));
  const byParents = groupBy(unique, parentsOf);
  const moved = unrivalled(
    namesakePairs(gone, come).flatMap((pair) => {
      const isUnique = uniques.has(pair.from);
      const siblings = (byParents.get(parentsOf(pair))?.length ?? 0) - Number(isUnique);
      return judgeMove(pair, overlapOf(pair, old, now), siblings, isUnique);
    }),
  ).filter(({ reason }) => reason);

  const taken = new Set(moved.flatMap(({ from, to }) => [from, to]));
  const unmatched = gone.filter((entry) => isClass(entry) && !taken.has(entry));
  const renamed = unrivalled(
    sharingMembers(unmatched, old, now)
      .filter((pair) => isMove(pair) && !taken.has(pair.from) && !taken.has(pair.to))
      .map((pair) => judgeRenaming(pair, overlapOf(pair, old, now))),
  );
  return new Map(
    [...moved, ...renamed].flatMap(({ from, to, reason }) => (reason ? [[from, { target: to, reason }]] : [])),
  );
}

function judgeMove(pair: Pair<Entry>, members: Overlap, siblings: number, isUnique: boolean): JudgedPair[] {
  if (members.fewest >= 2 && members.shared * 2 < members.fewest) return [];
  const [from, to] = [pair.from.name, pair.to.name];
  const [source, destination] = [parentOf(from), parentOf(to)];
  const [fromPath, toPath] = [from.split("."), to.split(".")];
  const sharedEnd = sharedStart(fromPath.toReversed(), toPath.toReversed());
  const isNested = isWithin(source, destination) || isWithin(destination, source);
  const evidence: [boolean, string][] = [
    [siblings > 0, `moved to ${destination || "the top level"} with ${siblings} of its siblings`],
    [
      isUnique && members.shared >= 2 && members.likeness >= 0.5,
      `the same name, with ${members.shared} of the same members`,
    ],
    [sharedEnd > 1, "the same name, in a module of the same name"],
    [isNested && isUnique, `the same name, ${source.length < destination.length ? "below" : "above"} its old module`],
    [isUnique && rootOf(from) === rootOf(to) && isDistinctive(leafOf(from)), "the only one of that name, then and now"],
  ];
  const scores = [siblings, sharedEnd, Number(isNested), Number(members.likeness > 0.5)];
  return [{ ...pair, scores, reason: evidence.find(([holds]) => holds)?.[1] }];
}

function judgeRenaming(pair: Pair<Entry>, { shared, likeness }: Overlap): JudgedPair {
  const isInPlace = parentOf(pair.from.name) === parentOf(pair.to.name);
  const holds = likeness >= 2 / 3 && shared >= (isInPlace ? 2 : 3);
  return { ...pair, scores: [likeness], reason: holds ? `renamed, with ${shared} of the same members` : undefined };
}

/** The pairs with one last segment. Where there are too many, they are split by the segment before, and so on. */
function namesakePairs(gone: readonly Entry[], come: readonly Entry[], segments = 1): Pair<Entry>[] {
  const arrivals = groupBy(come, (entry) => endOf(entry, segments));
  return [...groupBy(gone, (entry) => endOf(entry, segments))].flatMap(([end, sources]) => {
    const targets = arrivals.get(end) ?? [];
    if (sources.length * targets.length <= MOST_PAIRS)
      return sources.flatMap((from) => targets.map((to) => ({ from, to })));
    const longer = sources.filter(({ name }) => name.split(".").length > segments);
    return namesakePairs(longer, targets, segments + 1);
  });
}

/** The pairs of classes that share two or more members of the `unmatched` which no other class has, in either release. */
function sharingMembers(unmatched: readonly Entry[], old: ComparedRelease, now: ComparedRelease): Pair<Entry>[] {
  const wanted = new Set(unmatched.flatMap(({ name }) => [...old.membersOf(name)]));
  if (wanted.size === 0) return [];
  const membersIn = (release: ComparedRelease): { owner: Entry; member: string }[] =>
    release.inventory.originals
      .filter(isClass)
      .flatMap((owner) =>
        [...release.membersOf(owner.name)].filter((member) => wanted.has(member)).map((member) => ({ owner, member })),
      );
  const votes = uniquePairs(membersIn(old), membersIn(now), ({ member }) => member).map(({ from, to }) => ({
    from: from.owner,
    to: to.owner,
  }));
  const groups = groupBy(votes, ({ from, to }) => keyOfPair({ from: from.name, to: to.name }));
  return [...groups.values()].flatMap((group) => group.slice(1, 2));
}

interface Overlap {
  readonly shared: number;
  /** How many members the smaller of the two has. */
  readonly fewest: number;
  /** The share of all their members that both have. */
  readonly likeness: number;
}

function overlapOf({ from, to }: Pair<Entry>, old: ComparedRelease, now: ComparedRelease): Overlap {
  const [before, after] = [old.membersOf(from.name), now.membersOf(to.name)];
  const [small, large] = before.size < after.size ? [before, after] : [after, before];
  const shared = [...small].filter((member) => large.has(member)).length;
  return { shared, fewest: small.size, likeness: shared && shared / (small.size + large.size - shared) };
}

function pairsOf(gone: readonly Entry[], come: readonly Entry[]): (pair: Pair<Entry>) => boolean {
  const [sources, targets] = [new Set(gone), new Set(come)];
  return ({ from, to }) => sources.has(from) && targets.has(to);
}

/** A key of the kind of definition and the last segments of its name: `class b.C` for two segments of `a.b.C`. */
function endOf(entry: Entry, segments: number): string {
  return `${definitionKindOf(entry)} ${segments === 1 ? leafOf(entry.name) : entry.name.split(".").slice(-segments).join(".")}`;
}

/** A key that is the same for all moves from one module or class to another. */
function parentsOf({ from, to }: Pair<Entry>): string {
  return keyOfPair({ from: parentOf(from.name), to: parentOf(to.name) });
}

/** How many segments two paths start with in common. */
function sharedStart(a: readonly string[], b: readonly string[]): number {
  const difference = a.findIndex((segment, at) => segment !== b[at]);
  return difference < 0 ? a.length : difference;
}

/** Two people may each write a `load` or a `Result`, but hardly a `load_table` or a `ResultProxy`. */
function isDistinctive(name: string): boolean {
  return name.length >= 10 || /[^_]_[^_]|[a-z][A-Z]|[A-Z]{2}[a-z]/.test(name);
}
