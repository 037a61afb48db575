// Finds each old page and section in the new site, by the surest evidence first: a rule, a name, the text, and then
// what is known of the parts around it. docs/redirect.md says the same for users.
import { formatUrl, type SiteUrl } from "../../site/url.js";
import type { Successor } from "../kinds.js";
import {
  type FollowAnchors,
  matchMembers,
  matchObjectPages,
  matchPagesByContents,
  matchSectionsByContents,
} from "./by-contents.js";
import { matchRenamedFolders, matchSamePaths } from "./by-path.js";
import { guessByText, matchByText, matchByTitleAndText, matchSiblingsByText } from "./by-text.js";
import { isSameDocument, lastingIdsOf, matchPageTitles, matchUniqueTitles, matchWithinParent } from "./by-title.js";
import { compareSections } from "./compare-text.js";
import type { Matches } from "./matches.js";
import { guessReworded } from "./reworded.js";
import { type Part, urlsOf } from "./tree.js";

/** Where a URL leads by one kind of evidence, if that has anything to say. */
type Lead = (url: SiteUrl) => Successor | undefined;

/** What is known from outside the pages. */
export interface Leads {
  /** A rule, or a redirect that the site already has. */
  readonly declared: Lead;
  readonly name: Lead;
  /** A label that was made from a title, which is no more of a name than the title is. */
  readonly titleLabel: Lead;
  readonly anchors: FollowAnchors;
  readonly isRemoved: (page: SiteUrl) => boolean;
}

/** Each round follows the tree one level further, and real pages are not this deep. */
const MOST_ROUNDS = 8;

export function matchSites(matches: Matches, leads: Leads): void {
  const stays: Lead = (to) =>
    matches.now.at(to) && { to, kind: "anchor", reason: `it was at ${formatUrl(to)} too, which is still there` };
  // A heading's id, label or module can pass to another section, as when the first section of a page is deleted.
  const isFree = (_: Part, to: Part): boolean => !matches.isTaken(to);
  const isBorneOut = (from: Part, to: Part): boolean => {
    const text = from.kind === "heading" ? compareSections(from, to) : "alike";
    return text === "alike" || (text !== "unlike" && isFree(from, to));
  };

  follow(matches, leads.declared);
  follow(matches, leads.name, ({ kind }) => kind !== "heading");
  follow(matches, stays, (from, to) => from.titleKey === to.titleKey && isBorneOut(from, to));
  follow(matches, stays, (from, to) => from.kind !== "heading" || compareSections(from, to) === "alike");
  for (const page of matches.openPages()) if (leads.isRemoved(page.page)) matches.close(page);
  matchObjectPages(matches);
  matchMembers(matches);

  // A label's own URL always follows the label. The heading's other ids do so only if title and text are not elsewhere.
  matchByTitleAndText(matches);
  follow(matches, leads.name, isBorneOut);
  matchUniqueTitles(matches, (text) => text === "alike" || text === "unread");
  matchByText(matches);
  matchSamePaths(matches);
  spread(matches, leads, () => false);

  // The text is nowhere else, so these were rewritten where they stand.
  follow(matches, stays, (from, to) => from.titleKey === to.titleKey || isFree(from, to));
  follow(matches, leads.name, isFree);
  spread(matches, leads, isSameDocument);
  follow(matches, leads.titleLabel, (from, to) => ["alike", "unread"].includes(compareSections(from, to)));
}

/** Goes on from `matchSites` with what cannot be proved. `lead` has the guesses from the inventories. */
export function guessMatches(matches: Matches, leads: Leads, lead: Lead): void {
  matches.startGuessing();
  follow(matches, lead, (from, to) => from.kind === "object" || compareSections(from, to) !== "unlike");
  matchUniqueTitles(matches, (_, { titleKey }) => titleKey.split(" ").length > 2);
  spread(matches, leads, () => true);
  guessReworded(matches);
  guessByText(matches);
}

/** Each match tells something of the parts in it and around it, until no more come. */
function spread(matches: Matches, leads: Leads, trustUnlike: Parameters<typeof matchWithinParent>[1]): void {
  for (let round = 0, before = -1; round < MOST_ROUNDS && matches.size > before; round++) {
    before = matches.size;
    matchSectionsByContents(matches);
    matchMembers(matches);
    matchObjectPages(matches);
    matchPagesByContents(matches, leads.anchors);
    matchRenamedFolders(matches);
    matchSiblingsByText(matches);
    matchWithinParent(matches, trustUnlike);
    matchPageTitles(matches);
  }
}

/** Matches each part that has a URL with a lead. */
function follow(matches: Matches, lead: Lead, isAccepted: (from: Part, to: Part) => boolean = () => true): void {
  for (const from of [...matches.openPages(), ...matches.openSections()]) {
    const urls = from.kind === "page" ? urlsOf(from) : urlsOf({ ...from, ids: lastingIdsOf(from) });
    // An id that a page has twice is the first section's.
    const own = urls.filter((url) => matches.old.at(url) === from);
    for (const successor of own.flatMap((url) => lead(url) ?? [])) {
      if (typeof successor.to === "string") matches.close(from);
      const to = typeof successor.to === "string" ? undefined : matches.now.at(successor.to);
      if (to && isAccepted(from, to)) matches.add({ ...successor, from, to });
    }
  }
}
