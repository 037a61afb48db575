// "Did you mean": what counts as a slip of the keys, and which names are nearest to one that does not exist.
// The errors of rules and settings, the extension's hints and `search` all measure with `slipsBetween`.
import { distance } from "fastest-levenshtein";
import { compareText } from "../collections.js";
import { leafOf } from "../names.js";

/** Edit distance takes quadratic time, and no name that a person mistyped is longer than this. */
export const LONGEST_TYPED = 200;

/** How many keys were missed, added, mistaken or swapped; Infinity when that is more than `most`. */
export function slipsBetween(typed: string, meant: string, most = slipsAllowed(typed)): number {
  if (typed.length > LONGEST_TYPED || Math.abs(typed.length - meant.length) > most) return Infinity;
  const edits = distance(typed, meant);
  const slips = edits === 2 && isSwap(typed, meant) ? 1 : edits;
  return slips <= most ? slips : Infinity;
}

/** With more slips than this, a text of that length is another word. */
function slipsAllowed({ length }: string): number {
  return length < 3 ? 0 : length < 7 ? 1 : length < 16 ? 2 : 3;
}

/**
 * A stricter test, for a word that need not be a slip at all: it takes one slip, or two in a long word.
 * A wrong first letter or digit makes another word more often than a slip: `host` and `post`, `v1.2` and `v1.3`.
 */
export function isLikelySlip(word: string, other: string): boolean {
  const startsAlike = word[0] === other[0] || word[1] === other[0] || word[0] === other[1];
  if (!startsAlike || word === other || word.length < 4) return false;
  const isNear = slipsBetween(word, other, word.length < 16 ? 1 : 2) < Infinity;
  return isNear && word.replace(/\D/g, "") === other.replace(/\D/g, "");
}

/** The few names most like `wanted`: those that it may be a slip for, and those with the same last segment. */
export function nearestNames(wanted: string, names: Iterable<string>, most = 3): string[] {
  const typed = wanted.toLowerCase();
  // The user has to correct something, so a loose hint is better than none.
  const isNear = (name: string): boolean =>
    leafOf(name) === leafOf(typed) || slipsBetween(typed, name, slipsAllowed(typed) + 1) < Infinity;
  const near = [...new Set(names)].filter((name) => name !== wanted && isNear(name.toLowerCase()));
  return nearestFirst(wanted, near).slice(0, most);
}

/** Orders names by how like `wanted` they are. */
export function nearestFirst(wanted: string, names: Iterable<string>): string[] {
  const typed = wanted.slice(0, LONGEST_TYPED).toLowerCase();
  const measured = [...names].map((name) => {
    const slips = slipsBetween(typed, name.slice(0, LONGEST_TYPED).toLowerCase(), Infinity);
    // A name that has moved ranks below one slip, and above two.
    return { name, slips, rank: leafOf(name).toLowerCase() === leafOf(typed) ? Math.min(slips, 1.5) : slips };
  });
  measured.sort((a, b) => a.rank - b.rank || a.slips - b.slips || compareText(a.name, b.name));
  return measured.map(({ name }) => name);
}

function isSwap(a: string, b: string): boolean {
  let at = 0;
  while (a[at] === b[at]) at++;
  return a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2);
}
