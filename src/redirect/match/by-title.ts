// Matches sections by a title or an id. Many sections are called "Examples", so either needs something to bear it out.
import { groupBy } from "../../collections.js";
import { isNumbered } from "../../inventory/uri.js";
import { only, uniquePairs } from "../../pairing.js";
import { barePathOf, formatUrl } from "../../site/url.js";
import { isSure } from "../kinds.js";
import { compareSections, shareOfText, type TextAgreement } from "./compare-text.js";
import type { Match, Matches, Proposal } from "./matches.js";
import { isHeading, isPageTitle, type Part, partsAround, partsWithin, titleHeadingOf, urlOf } from "./tree.js";

/** A title or an id that one heading has in each release. An id outlasts a translation, and a title a change of generator. */
export function matchUniqueTitles(matches: Matches, isEnough: (text: TextAgreement, old: Part) => boolean): void {
  const [old, now] = [matches.old.sections.filter(isHeading), matches.now.sections.filter(isHeading)];
  for (const keyOf of [({ titleKey }: Part) => titleKey, (part: Part) => lastingIdsOf(part)[0] ?? ""]) {
    for (const { from, to } of uniquePairs(old, now, keyOf)) {
      if (matches.isOpen(from) && !matches.isTaken(to) && isEnough(compareSections(from, to), from))
        matches.add({ from, to, kind: "title", reason: JSON.stringify(from.title) });
    }
  }
}

/**
 * With no text to go by, one title may be another section's. Two that went from one page to one other bear each other out.
 * A page's own title needs no second, since it names the whole page.
 */
export function matchUnreadTitles(matches: Matches): void {
  const [old, now] = [matches.old.sections.filter(isHeading), matches.now.sections.filter(isHeading)];
  const pairs = uniquePairs(old, now, ({ titleKey }) => titleKey).filter(({ from }) => !from.fingerprint);
  const routes = groupBy(pairs, ({ from, to }) => `${from.page.file} ${to.page.file}`);
  const borneOut = new Set(
    [...routes.values()].flatMap((route) => (route.length > 1 ? route.map(({ from }) => from) : [])),
  );
  matchUniqueTitles(matches, (text, from) => borneOut.has(from) || (text === "unread" && isPageTitle(from)));
}

/** Whether a page's match is so sure that its sections keep their ids and titles, whatever their text says now. */
export type TrustsPage = (page: Part, match: Match) => boolean;

/** The same id or title, within whatever took over the section's parent, unless the text speaks against it. */
export function matchWithinParent(matches: Matches, trustsPage: TrustsPage): void {
  const proposals = matches.openSections().flatMap((from): Proposal[] => {
    const page = matches.old.pageOf(from);
    const pageMatch = matches.of(page);
    const parent = from.parent && isPageTitle(from.parent) && !matches.of(from.parent) ? page : from.parent;
    const underParent = findWithin(matches.of(parent)?.to, from, matches);
    const found = underParent ?? findWithin(pageMatch?.to, from, matches);
    if (!found) return [];
    const text = compareSections(from, found.to);
    const isTrusted = pageMatch !== undefined && trustsPage(page, pageMatch);
    const isBorneOut =
      text === "unread"
        ? !hasGainedNamesake(found, matches)
        : text === "alike" || (underParent !== undefined && text === "unclear");
    return isBorneOut || isTrusted ? [found] : [];
  });
  matches.addUncontested(proposals);
}

/** A page that has gained a second "Notes" gives the id `notes` to whichever comes first, and only text can tell which. */
export function hasGainedNamesake({ from, to }: Pick<Proposal, "from" | "to">, { old, now }: Matches): boolean {
  const before = old.titledWithin(old.pageOf(from), to.titleKey).length;
  return isHeading(to) && now.titledWithin(now.pageOf(to), to.titleKey).length > Math.max(before, 1);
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
    if (from && match) matches.add({ from, to: headingOf(match.to), kind: "title", reason: WAS_TITLE });
  }
}

const WAS_TITLE = "it was the page's title";

/** A page's title if it has one, and any other part itself. */
function headingOf(part: Part): Part {
  return (part.kind === "page" && titleHeadingOf(part)) || part;
}

/**
 * Where a link to an old page or section should lead. That is its match, except for a page's title, which stands for
 * the page. The title's own match only says where the page's introduction went, which may be a subsection or another page.
 */
export function whereLinksLead(part: Part, matches: Matches): Match | undefined {
  const [own, page] = [matches.of(part), isPageTitle(part) ? matches.of(part.parent) : undefined];
  // A guess for the page does not overrule what is sure of its title.
  if (!own || !page || own.kind === "rule" || (isSure(own) && !isSure(page))) return own;
  const top = headingOf(page.to);
  // Where two pages became one, its title is the other's, and this title heads a section of it.
  const isMerged = page.to.kind === "page" && matches.isTaken(top) && matches.predecessorOf(top)?.page !== part.page;
  const isOwnBetter =
    own.to.page === top.page
      ? own.to === top || isMerged || own.to.titleKey === part.titleKey
      : belongsElsewhere(part, own.to, page);
  return isOwnBetter ? own : { to: top, kind: isSure(page) ? "title" : "guess", reason: WAS_TITLE };
}

/** Whether a title belongs on another page than the one that was found for its own. */
function belongsElsewhere(title: Part, to: Part, page: Match): boolean {
  if (page.kind === "rule" || page.kind === "stub") return false;
  const hasSameWords = to.titleKey === title.titleKey;
  // A page that is gone may have been split, with its title in the smaller part.
  if (hasSameWords && !isSameDocument(title, page)) return true;
  // When a chapter is inserted, `ch2.html` is still there but shows other text, and the page that it was is `ch3.html`.
  if (compareSections(title, page.to) === "alike") return false;
  return hasSameWords || shareOfText(partsWithin(title), partsWithin(to)) > 1 / 2;
}

/** Whether the page is the same document as before, or the maintainer says so. Its anchors then hold as if it had not moved. */
export function isSameDocument(page: Part, { to, kind }: Match): boolean {
  return kind === "rule" || kind === "stub" || barePathOf(to.page.file) === barePathOf(page.page.file);
}

/** Its ids, less those that Sphinx numbers afresh in each build. */
export function lastingIdsOf({ ids }: Part): string[] {
  return ids.filter((id) => !isNumbered(id));
}
