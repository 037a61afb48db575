// Matches sections by a title or an id. Many sections are called "Examples", so either needs something to bear it out.

import { isNumbered } from "../../inventory/uri.js";
import { only, uniquePairs } from "../../pairing.js";
import { barePathOf, formatUrl } from "../../site/url.js";
import { type Comparison, compareSections } from "./compare-text.js";
import type { Match, Matches, Proposal } from "./matches.js";
import { isPageTitle, type Part, partsAround, titleHeadingOf, urlOf } from "./tree.js";

/** A title or an id that one heading has in each release. An id outlasts a translation, and a title a change of generator. */
export function matchUniqueTitles(matches: Matches, isEnough: (text: Comparison, old: Part) => boolean): void {
  const [old, now] = [matches.old, matches.now].map(({ sections }) =>
    sections.filter(({ kind }) => kind === "heading"),
  );
  for (const keyOf of [({ titleKey }: Part) => titleKey, (part: Part) => lastingIdsOf(part)[0] ?? ""]) {
    for (const { from, to } of uniquePairs(old ?? [], now ?? [], keyOf)) {
      if (matches.isOpen(from) && !matches.isTaken(to) && isEnough(compareSections(from, to), from))
        matches.add({ from, to, kind: "title", reason: JSON.stringify(from.title) });
    }
  }
}

/**
 * The same id or title, within whatever took over the section's parent. Text that is `unlike` overrules that, unless
 * `trustUnlike` says so of the section's page.
 */
export function matchWithinParent(matches: Matches, trustUnlike: (page: Part, match: Match) => boolean): void {
  const proposals = matches.openSections().flatMap((from): Proposal[] => {
    const page = matches.old.pageOf(from);
    const pageMatch = matches.of(page);
    const parent = from.parent && isPageTitle(from.parent) && !matches.of(from.parent) ? page : from.parent;
    const underParent = findWithin(matches.of(parent)?.to, from, matches);
    const found = underParent ?? findWithin(pageMatch?.to, from, matches);
    if (!found) return [];
    const text = compareSections(from, found.to);
    const isTrusted = pageMatch !== undefined && trustUnlike(page, pageMatch);
    const isBorneOut = text === "alike" || text === "unread" || (underParent !== undefined && text === "unclear");
    return isBorneOut || isTrusted ? [found] : [];
  });
  matches.addUncontested(proposals);
}

function findWithin(scope: Part | undefined, from: Part, matches: Matches): Proposal | undefined {
  if (!scope) return undefined;
  const isFree = (part: Part | undefined): part is Part => part !== undefined && !matches.isTaken(part);
  const sameId = lastingIdsOf(from)
    .map((anchor) => matches.now.at({ ...scope.page, anchor }))
    .find((part) => isFree(part) && partsAround(part).includes(scope));
  const where = formatUrl(urlOf(scope));
  if (sameId) return { from, to: sameId, kind: "anchor", reason: `what held it is now ${where}` };
  const sameTitle = from.kind === "heading" && from.titleKey ? matches.now.titledWithin(scope, from.titleKey) : [];
  const to = only(sameTitle);
  return isFree(to) ? { from, to, kind: "title", reason: `${JSON.stringify(from.title)}, in ${where}` } : undefined;
}

/** A page's title goes where the page went, however it is worded now. */
export function matchPageTitles(matches: Matches): void {
  for (const page of matches.old.pages) {
    const [from, match] = [titleHeadingOf(page), matches.of(page)];
    if (!from || !match) continue;
    const to = match.to.kind === "page" ? (titleHeadingOf(match.to) ?? match.to) : match.to;
    matches.add({ from, to, kind: "title", reason: "it was the page's title" });
  }
}

/** Whether the page is the same document as before, or the maintainer says so. Its anchors then hold as if it had not moved. */
export function isSameDocument(page: Part, { to, kind }: Match): boolean {
  return kind === "rule" || kind === "stub" || barePathOf(to.page.file) === barePathOf(page.page.file);
}

/** Its ids, less those that Sphinx numbers afresh in each build. */
export function lastingIdsOf({ ids }: Part): string[] {
  return ids.filter((id) => !isNumbered(id));
}
