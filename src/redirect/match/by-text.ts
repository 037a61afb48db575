// Matches sections by their own text. The more else two have in common, the less text it takes.
import { groupBy } from "../../collections.js";
import { likenessOf, shareIn } from "../../site/fingerprint.js";
import { hasNamesake } from "./by-contents.js";
import { ENOUGH_PHRASES, numbersIn, sizeOf } from "./compare-text.js";
import type { Matches } from "./matches.js";
import { type Measure, pairTexts, type TextPair } from "./pair-texts.js";
import { type Part, partsAround } from "./tree.js";

/** What it takes for a pair: so many phrases in the old text, and so high a score. */
interface Bar {
  readonly phrases: number;
  readonly score: number;
}

interface Search {
  /** Only sections with the same key are compared. */
  readonly keyOf: (part: Part) => string;
  readonly measure: Measure;
  /** For each kind of section that it looks for. Docstrings are often made from one template, so objects need more. */
  readonly bars: Partial<Record<Part["kind"], Bar>>;
}

// The bars were chosen by eye, and tightened on real sites. docs/accuracy.md says what other numbers would give.
const SAME_TITLE: Search = {
  keyOf: ({ kind, titleKey }) => `${kind} ${titleKey}`,
  measure: likenessOf,
  bars: { heading: { phrases: 1, score: 0.2 }, object: { phrases: 5, score: 0.35 } },
};
const ANY_TITLE: Search = {
  keyOf: ({ kind }) => kind,
  measure: likenessOf,
  bars: { heading: { phrases: ENOUGH_PHRASES, score: 0.35 }, object: { phrases: ENOUGH_PHRASES, score: 0.5 } },
};
/** A section that lost its heading is now a part of a longer one. */
const ABSORBED: Search = {
  ...ANY_TITLE,
  measure: shareIn,
  bars: { heading: { phrases: 2 * ENOUGH_PHRASES, score: 0.7 } },
};
/** Under one parent, a few words tell a heading from its siblings. */
const SIBLING: Search = { ...ANY_TITLE, bars: { ...ANY_TITLE.bars, heading: { phrases: 4, score: 0.5 } } };

/** Too little to be sure of, and more than chance. It only gives guesses. */
const FAINT: Search = { ...ANY_TITLE, bars: { heading: { phrases: ENOUGH_PHRASES, score: 0.15 } } };

export function guessByText(matches: Matches): void {
  search(matches, FAINT, matches.old.sections, matches.now.sections, { onlyFree: true });
}

export function matchByTitleAndText(matches: Matches): void {
  search(matches, SAME_TITLE, matches.old.sections, matches.now.sections);
}

export function matchByText(matches: Matches): void {
  for (const kind of [ANY_TITLE, ABSORBED]) search(matches, kind, matches.old.sections, matches.now.sections);
}

/** Twins, such as the same paragraph on a page for threads and on one for asyncio, are told apart by their parents. */
export function matchSiblingsByText(matches: Matches): void {
  const parents = new Set(matches.openSections().flatMap(({ parent }) => (parent && matches.of(parent) ? parent : [])));
  for (const [successor, merged] of groupBy(parents, (parent) => matches.of(parent)?.to as Part)) {
    const children = merged.flatMap((parent) => parent.children);
    for (const kind of [SAME_TITLE, SIBLING]) search(matches, kind, children, successor.children, { onlyFree: true });
  }
}

function search(
  matches: Matches,
  how: Search,
  old: readonly Part[],
  now: readonly Part[],
  { onlyFree = false } = {},
): void {
  const reaches = (bar: keyof Bar, { kind }: Part, value: number): boolean =>
    value >= (how.bars[kind]?.[bar] ?? Infinity);
  const wanted = old.filter((part) => matches.isOpen(part) && reaches("phrases", part, sizeOf(part)));
  const [before, after] = [groupBy(old, how.keyOf), groupBy(now, how.keyOf)];
  const pairs = [...groupBy(wanted, how.keyOf)]
    .flatMap(([key, group]) => pairTexts(group, before.get(key) ?? [], after.get(key) ?? [], how.measure))
    .filter((pair) => reaches("score", pair.from, pair.score) && !isAnotherVersion(pair))
    .filter(({ from, to }) => from.titleKey === to.titleKey || !hasNamesake(from, matches))
    .filter((pair) => !matches.isTaken(pair.to) || (!onlyFree && hasGainedText(pair, how, matches)));
  for (const pair of pairs) {
    const reason = `${pair.score >= 0.95 ? "nearly all" : `about ${Math.round(pair.score * 20) * 5}%`} of its text is the same`;
    matches.add({ from: pair.from, to: withOwnTitle(pair, matches), kind: "text", reason });
  }
}

/** A section that was there before took over another's text only if it did not have it already, as release notes may. */
function hasGainedText({ from, to }: TextPair, { measure }: Search, matches: Matches): boolean {
  const before = matches.predecessorOf(to)?.fingerprint;
  if (!before) return true;
  // The sample of a long text is too coarse to show a short addition, so that must show in its length.
  const kept = measure === shareIn ? before.size : shareIn(before, to.phrases) * before.size;
  const shared = shareIn(from.fingerprint, to.phrases) * from.fingerprint.size;
  return (to.phrases.length - kept) * 2 >= shared;
}

/**
 * The notes for "Version 1.2" and "Version 1.3" can be much alike, and are still about different things. "Step 2" that
 * became "Step 3" keeps nearly all its text. Nine tenths was chosen by eye.
 */
function isAnotherVersion({ from, to, score }: TextPair): boolean {
  const [before, after] = [numbersIn(from), numbersIn(to)];
  return before !== "" && after !== "" && before !== after && score < 0.9;
}

/** When a section is split, most of its text may go to a subsection of the one that keeps its title. */
function withOwnTitle({ from, to }: TextPair, matches: Matches): Part {
  const keepsTitle = (part: Part): boolean =>
    part.kind === "heading" && part.titleKey === from.titleKey && !matches.isTaken(part);
  return (from.kind === "heading" && partsAround(to).find(keepsTitle)) || to;
}
