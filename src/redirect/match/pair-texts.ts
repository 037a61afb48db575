// Finds where old texts are now, as git finds a renamed file. It pairs two only when no third comes close to either.
import { append } from "../../collections.js";
import { type Fingerprint, type likenessOf, type Phrases, shareIn } from "../../site/fingerprint.js";
import type { Part } from "./tree.js";

export interface TextPair {
  readonly from: Part;
  readonly to: Part;
  readonly score: number;
}

/** How alike two texts are, from 0 to 1. */
export type Measure = typeof likenessOf | typeof shareIn;

/** A rival whose score is this much of the best one's makes the best unsure. */
const CLOSE = 2 / 3;
/** A phrase that more sections than this have is boilerplate. Leaving it out of the search keeps the time linear. */
const MOST_HOLDERS = 16;

/** For each of `wanted`, its clear counterpart among `now`, if it has one. `old` holds `wanted` and all their rivals. */
export function pairTexts(
  wanted: readonly Part[],
  old: readonly Part[],
  now: readonly Part[],
  measure: Measure,
): TextPair[] {
  if (wanted.length === 0 || now.length === 0) return [];
  const hashes = new Set(wanted.flatMap(sampleOf));
  const before = holdersOf(hashes, old, sampleOf);
  const after = holdersOf(hashes, now, ({ phrases }) => phrases ?? []);
  const scoreOf = (from: Part, to: Part): number => measure(from.fingerprint as Fingerprint, to.phrases as Phrases);

  return wanted.flatMap((from) => {
    const isRare = (hash: number): boolean =>
      [before, after].every((holders) => (holders.get(hash)?.length ?? 0) <= MOST_HOLDERS);
    const rare = sampleOf(from).filter(isRare);
    const sharing = (holders: typeof before): Part[] => [...new Set(rare.flatMap((hash) => holders.get(hash) ?? []))];

    const [best, second] = sharing(after)
      .map((to) => ({ from, to, score: scoreOf(from, to) }))
      .sort((a, b) => b.score - a.score);
    if (!best) return [];
    const bar = best.score * CLOSE;
    // Any of the sections that have the boilerplate may be a rival, though none was looked at.
    const boilerplate = sampleOf(from).length - rare.length;
    const shared = shareIn(from.fingerprint as Fingerprint, best.to.phrases as Phrases) * sampleOf(from).length;
    const hasRival =
      (second !== undefined && second.score > bar) ||
      boilerplate > shared * CLOSE ||
      sharing(before).some((twin) => twin !== from && isTwin(from, twin) && scoreOf(twin, best.to) > bar);
    return hasRival ? [] : [best];
  });
}

/** Two old sections with the same text are rivals for a new one. Two with different texts may have been merged into it. */
function isTwin(one: Part, other: Part): boolean {
  const [own, others] = [sampleOf(one), sampleOf(other)];
  return own.filter((hash) => others.includes(hash)).length * 4 >= Math.min(own.length, others.length);
}

function sampleOf({ fingerprint }: Part): readonly number[] {
  return fingerprint?.sample ?? [];
}

function holdersOf(
  hashes: ReadonlySet<number>,
  parts: readonly Part[],
  hashesOf: (part: Part) => Iterable<number>,
): Map<number, Part[]> {
  const holders = new Map<number, Part[]>();
  for (const part of parts) for (const hash of hashesOf(part)) if (hashes.has(hash)) append(holders, hash, part);
  return holders;
}
