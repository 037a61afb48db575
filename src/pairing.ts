// Pairs what went with what came, and only where nothing else is as good.
import { groupBy } from "./collections.js";

export interface Pair<T> {
  readonly from: T;
  readonly to: T;
}

export interface Scored<T> extends Pair<T> {
  /** One number for each kind of evidence; more is better. */
  readonly scores: readonly number[];
}

/** The pairs that beat every rival for either of their two sides. */
export function unrivalled<T, P extends Scored<T>>(pairs: readonly (P & Scored<T>)[]): P[] {
  const winners = (side: "from" | "to"): Set<P | undefined> =>
    new Set([...groupBy(pairs, (pair) => pair[side]).values()].map(winnerOf));
  const [forward, backward] = [winners("from"), winners("to")];
  return pairs.filter((pair) => forward.has(pair) && backward.has(pair));
}

/** Kinds of evidence are not traded against one another: the winner is the only one that is best by all of them. */
function winnerOf<P extends Scored<unknown>>(rivals: readonly P[]): P | undefined {
  const best = rivals
    .map(({ scores }) => scores)
    .reduce((a, b) => a.map((score, at) => Math.max(score, b[at] ?? score)));
  return only(rivals.filter(({ scores }) => scores.every((score, at) => score === best[at])));
}

/** The pairs that share a key which nothing else on either side has. An empty key pairs nothing. */
export function uniquePairs<T>(old: readonly T[], now: readonly T[], keyOf: (item: T) => string): Pair<T>[] {
  const holders = groupBy(now, keyOf);
  return [...groupBy(old, keyOf)].flatMap(([key, group]) => {
    const [from, to] = [only(group), only(holders.get(key) ?? [])];
    return key && from && to ? [{ from, to }] : [];
  });
}

/** The pairs of containers between which most of the one's contents went, to make up most of the other's. */
export function majorityPairs(
  votes: readonly Pair<string>[],
  sizeOf: Record<keyof Pair<string>, (container: string) => number>,
): Pair<string>[] {
  return [...groupBy(votes, keyOfPair).values()].flatMap((group) =>
    group.slice(0, 1).filter(({ from, to }) => group.length * 2 > Math.max(sizeOf.from(from), sizeOf.to(to))),
  );
}

/** No name holds a line break. */
export function keyOfPair({ from, to }: Pair<string>): string {
  return `${from}\n${to}`;
}

export function only<T>(items: readonly T[]): T | undefined {
  return items.length === 1 ? items[0] : undefined;
}
