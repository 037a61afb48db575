// Finds where old texts are now, as git finds a renamed file. It pairs two only when no third comes close to either.
import { append } from "../../collections.js";
import { type Fingerprint, type Phrases, shareIn } from "../../site/fingerprint.js";
import type { Part } from "./tree.js";

type OldText = Part & { readonly fingerprint: Fingerprint };
type NewText = Part & { readonly phrases: Phrases };

export interface TextPair {
  readonly from: OldText;
  readonly to: NewText;
  readonly score: number;
}

/** How alike two texts are, from 0 to 1. */
export type Measure = (old: Fingerprint, now: Phrases) => number;

/** A rival whose score is more than this much of the best one's makes the best unsure. Chosen by eye. */
const CLOSE = 2 / 3;
/** A phrase that more sections than this have is boilerplate. Chosen by eye, as a bound that keeps the time linear. */
const MOST_HOLDERS = 16;

/** For each of `wanted`, its clear counterpart among `now`, if it has one. `old` holds `wanted` and all their rivals. */
export function pairTexts(
  wanted: readonly Part[],
  old: readonly Part[],
  now: readonly Part[],
  measure: Measure,
): TextPair[] {
  const texts = wanted.filter(isOldText);
  const hashes = new Set(texts.flatMap(({ fingerprint }) => fingerprint.sample));
  const before = holdersOf(hashes, old.filter(isOldText), ({ fingerprint }) => fingerprint.sample);
  const after = holdersOf(hashes, now as readonly NewText[], ({ phrases }) => phrases);
  const isRare = (hash: number): boolean =>
    [before, after].every((holders) => (holders.get(hash)?.length ?? 0) <= MOST_HOLDERS);

  return texts.flatMap((from) => {
    const { sample } = from.fingerprint;
    const rare = sample.filter(isRare);
    const sharing = <T>(holders: Map<number, T[]>): T[] => [
      ...new Set(rare.flatMap((hash) => holders.get(hash) ?? [])),
    ];
    const [best, second] = sharing(after)
      .map((to) => ({ from, to, score: measure(from.fingerprint, to.phrases) }))
      .sort((a, b) => b.score - a.score);
    if (!best) return [];

    const comesClose = (score: number): boolean => score > best.score * CLOSE;
    const hasNewRival = second !== undefined && comesClose(second.score);
    const hasOldRival = sharing(before).some(
      (twin) => twin !== from && isTwin(from, twin) && comesClose(measure(twin.fingerprint, best.to.phrases)),
    );
    // Any of the sections that have the boilerplate may be a rival, though none was looked at.
    const mayHaveRival =
      (sample.length - rare.length) / sample.length > shareIn(from.fingerprint, best.to.phrases) * CLOSE;
    return hasNewRival || hasOldRival || mayHaveRival ? [] : [best];
  });
}

/**
 * Two old sections that share text are rivals for a new one. Two that do not may both have been merged into it.
 * A quarter of the shorter text was chosen by eye.
 */
function isTwin({ fingerprint: { sample: own } }: OldText, { fingerprint: { sample: other } }: OldText): boolean {
  return own.filter((hash) => other.includes(hash)).length * 4 >= Math.min(own.length, other.length);
}

/** A section of a page that could not be read has no text. */
function isOldText(part: Part): part is OldText {
  return part.fingerprint !== undefined;
}

/** For each of these hashes, the sections that have it. */
function holdersOf<T>(
  hashes: ReadonlySet<number>,
  parts: readonly T[],
  hashesOf: (part: T) => Iterable<number>,
): Map<number, T[]> {
  const holders = new Map<number, T[]>();
  for (const part of parts) for (const hash of hashesOf(part)) if (hashes.has(hash)) append(holders, hash, part);
  return holders;
}
