// Guesses which new heading an old one was reworded as, where there is too little text to be sure.
import { groupBy } from "../../collections.js";
import { unrivalled } from "../../pairing.js";
import { likenessOf } from "../../site/fingerprint.js";
import { numbersIn } from "./compare-text.js";
import type { Matches } from "./matches.js";
import { type Part, partsWithin } from "./tree.js";

/** Pairing is quadratic, so a page that has lost or gained more headings than this gets no guesses. It is only a bound. */
const MOST_REWORDED = 30;

export function guessReworded(matches: Matches): void {
  const open = matches.openSections().filter(({ kind, titleKey }) => kind === "heading" && titleKey !== "");
  for (const [scope, went] of groupBy(open, (section) => matches.of(matches.old.pageOf(section))?.to)) {
    const came = scope ? partsWithin(scope).filter((part) => part.kind === "heading" && !matches.isTaken(part)) : [];
    if (Math.max(went.length, came.length) > MOST_REWORDED) continue;
    // The only heading that went and the only one that came need no more than a word in common.
    const enough = went.length === 1 && came.length === 1 ? 0 : 0.5;
    const pairs = went.flatMap((from) => came.map((to) => ({ from, to, scores: [likeness(from, to)] })));
    for (const { from, to } of unrivalled(pairs.filter(({ scores: [score = 0] }) => score > enough))) {
      const [was, is] = [JSON.stringify(from.title), JSON.stringify(to.title)];
      const reason = was === is ? `the same title, ${is}` : `${was} may be reworded as ${is}`;
      matches.add({ from, to, kind: "guess", reason });
    }
  }
}

/**
 * Above a half if most of the titles' words are the same, or more than a fifth of the text. "Version 1.2" is not
 * "Version 1.3". The weights, and the length of a stem, were chosen by eye.
 */
function likeness(from: Part, to: Part): number {
  if (numbersIn(from) !== numbersIn(to)) return 0;
  const [own, other] = [stemsOf(from), stemsOf(to)];
  const title = (2 * [...own].filter((stem) => other.has(stem)).length) / (own.size + other.size || 1);
  const text = from.fingerprint && to.phrases ? likenessOf(from.fingerprint, to.phrases) : 0;
  return title + (text >= 0.1 ? 2.5 * text : 0);
}

/** The start of each word, so that "counts" is "counting". Words as short as "the" are in any title. */
function stemsOf({ titleKey }: Part): Set<string> {
  const words = titleKey.split(" ").filter((word) => !/^[a-z]{1,3}$/.test(word));
  return new Set(words.map((word) => word.slice(0, 5)));
}
