// Where a dead URL may have gone, with no proof.
import { guessMoves } from "../alias/evidence/guess/guess.js";
import { only, unrivalled } from "../alias/evidence/guess/pairing.js";
import { groupBy } from "../collections.js";
import type { Inventory } from "../inventory/model.js";
import type { BuiltSite, PlacedHeading } from "./built-site.js";
import type { Successor } from "./kinds.js";
import type { OldUrl } from "./old-urls.js";
import type { Successors } from "./successors.js";
import { formatUrl, keyOf, pageOf, type SiteUrl } from "./url.js";

/** Pairing is quadratic, and a page that has lost or gained more headings than this was rewritten. */
const MOST_REWORDED = 30;

/** The guesses for the `dead` URLs of a release, by their `keyOf`. */
export function guessUrls(
  dead: readonly OldUrl[],
  inventory: Inventory,
  successors: Successors,
  site: BuiltSite,
): Map<string, Successor> {
  const guesses = new Map<string, Successor>();
  const guess = (from: SiteUrl, to: SiteUrl | undefined, reason: string): void => {
    if (to && !guesses.has(keyOf(from)) && site.pages.arrives(to))
      guesses.set(keyOf(from), { to, kind: "guess", reason });
  };

  const urlOf = new Map(dead.flatMap(({ url, entries }) => entries.map((entry) => [entry, url])));
  for (const { mends, reason } of guessMoves(inventory.entries, site.inventory.entries, [...urlOf.keys()])) {
    for (const { lost, target } of mends) {
      const from = urlOf.get(lost);
      if (from) guess(from, site.placeOf(target), `${lost.name} may be ${target.name}: ${reason}`);
    }
  }

  const anchored = dead.filter(({ url, ledTo }) => url.anchor !== "" && ledTo === undefined);
  for (const [file, olds] of groupBy(anchored, ({ url }) => url.file)) {
    const [{ url: first }] = olds as [OldUrl];
    const guessed = guesses.get(keyOf(pageOf(first)))?.to;
    if (typeof guessed === "object")
      for (const { url } of olds)
        guess(url, { ...guessed, anchor: url.anchor }, `its page may be ${formatUrl(guessed)}`);
    const heir = successors.heirOf(first)?.to ?? guessed;
    if (typeof heir !== "object") continue;

    // Older Sphinx lists a page's own title with its id.
    const pageTitle = successors.urls.get(keyOf(pageOf(first)))?.entries.find(({ type }) => type === "std:doc")?.title;
    for (const { url, title } of olds)
      if (title !== undefined && title === pageTitle) guess(url, heir, "it was the page's own title");

    const known = new Set([file, heir.file].flatMap((page) => successors.urlsOn(page)).map(({ title }) => title));
    const came = site.headingsOn(heir.file).filter(({ title, url }) => url.anchor !== "" && !known.has(title));
    const went = olds.flatMap(({ url, title }) =>
      title === undefined || guesses.has(keyOf(url)) ? [] : { url, title },
    );
    for (const { from, to } of reworded(went, came))
      guess(from.url, to.url, `${JSON.stringify(from.title)} may be reworded as ${JSON.stringify(to.title)}`);
  }

  for (const { url, ledTo } of dead) {
    const onward = ledTo && guesses.get(keyOf(ledTo));
    if (onward) guesses.set(keyOf(url), onward);
  }
  return guesses;
}

/** On one page: the only heading that went and the only one that came, or else those that share the most words. */
function reworded(
  went: readonly PlacedHeading[],
  came: readonly PlacedHeading[],
): { from: PlacedHeading; to: PlacedHeading }[] {
  const [from, to] = [only(went), only(came)];
  if (from && to) return [{ from, to }];
  if (Math.max(went.length, came.length) > MOST_REWORDED) return [];
  const pairs = went.flatMap((from) => came.map((to) => ({ from, to, scores: [likeness(from.title, to.title)] })));
  return unrivalled(pairs.filter(({ scores: [score = 0] }) => score > 0.5));
}

/** The share of their words that two titles have in common. "Version 1.2" and "Version 1.3" are different things. */
function likeness(a: string, b: string): number {
  if (a.match(/\d+/g)?.join() !== b.match(/\d+/g)?.join()) return 0;
  const wordsOf = (title: string): Set<string> => new Set(title.toLowerCase().match(/[\p{L}\p{N}]+/gu));
  const [own, other] = [wordsOf(a), wordsOf(b)];
  return (2 * [...own].filter((word) => other.has(word)).length) / (own.size + other.size || 1);
}
