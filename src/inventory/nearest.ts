import { distance } from "fastest-levenshtein";
import { compareText } from "../collections.js";
import { leafOf } from "../names.js";

/** Edit distance takes quadratic time, and no name that a person mistyped is longer than this. */
const LONGEST = 300;

/** The few names most like `wanted`, for a "did you mean": a slip of the keys, or the same last segment elsewhere. */
export function nearestNames(wanted: string, names: Iterable<string>, most = 3): string[] {
  const query = wanted.slice(0, LONGEST).toLowerCase();
  const leaf = leafOf(query);
  const tolerance = Math.max(2, Math.floor(query.length / 3));
  const near: { name: string; cost: number }[] = [];
  for (const name of new Set(names)) {
    if (name === wanted || name.length > LONGEST) continue;
    const candidate = name.toLowerCase();
    const sameLeaf = leafOf(candidate) === leaf;
    if (!sameLeaf && Math.abs(candidate.length - query.length) > tolerance) continue;
    const edits = distance(query, candidate);
    // A moved name ranks below a one-letter slip, and above anything looser.
    if (sameLeaf) near.push({ name, cost: Math.min(edits, 1.5 + edits / LONGEST) });
    else if (edits <= tolerance) near.push({ name, cost: edits });
  }
  near.sort((a, b) => a.cost - b.cost || compareText(a.name, b.name));
  return near.slice(0, most).map(({ name }) => name);
}

/**
 * Whether a word is likely to be a slip of the keys for another: one wrong key or swapped pair, or two in a long word.
 * A wrong first letter or digit makes another word more often than a slip: `host` and `post`, `v1.2` and `v1.3`.
 */
export function isLikelySlip(word: string, other: string): boolean {
  const most = word.length < 4 ? 0 : word.length < 16 ? 1 : 2;
  if (word === other || word.length > LONGEST || Math.abs(word.length - other.length) > most) return false;
  if (word.replace(/\D/g, "") !== other.replace(/\D/g, "")) return false;
  const at = [...word].findIndex((letter, index) => letter !== other[index]);
  const swapped = word.slice(0, at) + word.charAt(at + 1) + word.charAt(at) + word.slice(at + 2);
  if (most > 0 && at >= 0 && swapped === other) return true;
  const hasOtherFirstLetter = at === 0 && word.slice(1) !== other && other.slice(1) !== word;
  return !hasOtherFirstLetter && distance(word, other) <= most;
}

/** Orders two names by how like `wanted` they are. */
export function byNearness(wanted: string, a: string, b: string): number {
  const edits = (name: string): number => distance(wanted.slice(0, LONGEST), name.slice(0, LONGEST));
  return edits(a) - edits(b) || compareText(a, b);
}
