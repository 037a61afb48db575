// Finds each old page and section in the new site. A match is never taken back, so the passes run with the surest
// evidence first: a rule, a name, the text, and then what is known of the parts nearby. docs/redirect.md has the same order.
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
import {
  hasGainedNamesake,
  isSameDocument,
  lastingIdsOf,
  matchPageTitles,
  matchUniqueTitles,
  matchUnreadTitles,
  matchWithinParent,
  type TrustsPage,
} from "./by-title.js";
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
  /** What the two inventories suggest. */
  readonly guess: Lead;
  readonly anchors: FollowAnchors;
  readonly isRemoved: (page: SiteUrl) => boolean;
}

/** Passes by name, in the order in which they run. */
type Passes = Readonly<Record<string, (matches: Matches, leads: Leads) => void>>;

const SURE: Passes = {
  // `"setup.html" = "install.html"`. What the maintainer says outweighs all that the pages show.
  rules: (matches, { declared }) => follow(matches, declared),

  // `pack.Box` is on another page. Before any text, since a docstring can move to another object while the name stays.
  pageAndObjectNames: (matches, { name }) => follow(matches, name, ({ kind }) => kind !== "heading"),

  // `faq.html#why` is still there, and still "Why". What has not moved takes its place before anything else can.
  sameUrlAndTitle: (matches) => follow(matches, sameUrl(matches), (from, to) => isInPlace(from, to, matches)),

  // `faq.html#why` has a new title over the same text. Only then, since an id can pass to the next heading when one is deleted.
  sameUrlAndText: (matches) =>
    follow(matches, sameUrl(matches), (from, to) => from.kind !== "heading" || compareSections(from, to) === "alike"),

  // `removed = ["faq.html"]`. A page that went on purpose and has no name elsewhere is not looked for by weaker signs.
  removedPages: (matches, { isRemoved }) => {
    for (const page of matches.openPages()) if (isRemoved(page.page)) matches.close(page);
  },

  // `pack.Box.html` leads to wherever `pack.Box` is. It rests on names alone, so it comes before the text.
  objectPages: matchObjectPages,

  // `Base.open` is `Box.open` once `Base` is `Box`. Before the text, which a method often shares with its namesakes.
  members: matchMembers,

  // "Caching" has much of its text on another page. Before labels, which an author may move to another section.
  titleAndText: matchByTitleAndText,

  // The heading with the label `install` goes where that label is. Before a title or text alone: a label is a name.
  headingNames: (matches, { name }) => follow(matches, name, (from, to) => isBorneOut(from, to, matches)),

  // Each release has one "Caching", with a little text in common. Before text alone, which a split sends to a subsection.
  uniqueTitles: (matches) => matchUniqueTitles(matches, (text) => text === "alike"),

  // The old page was not read, and another now has both its "Caching" and its "Proxies".
  unreadTitles: matchUnreadTitles,

  // "Who counts" is now "Tallies", over the same text. Last of a section's own signs, since it has only the text to go by.
  text: matchByText,

  // `guide.html` is now `guide/`. After the text, which can show that the path has passed to another page.
  samePaths: matchSamePaths,

  // A page goes where most of its sections went, and its other sections follow. It builds on all the passes above.
  nearby: (matches, leads) => spread(matches, leads, () => false),

  // `faq.html#why` has all new text. Only now is it known that the old text is nowhere else.
  rewrittenInPlace: (matches) =>
    follow(matches, sameUrl(matches), (from, to) => from.titleKey === to.titleKey || !matches.isTaken(to)),

  // The label `install` is on a heading with all new text. It waits for the same reason.
  rewrittenUnderName: (matches, { name }) => follow(matches, name, (_, to) => !matches.isTaken(to)),

  // `guide.html#usage` is `guide/#usage`, with all new text. It waits for the same reason, and builds on the last two.
  rewrittenNearby: (matches, leads) => spread(matches, leads, isSameDocument),

  // autosectionlabel's `examples` is on another page. Last, since any of the site's "Examples" may have got that label.
  titleLabels: (matches, { titleLabel }) =>
    follow(matches, titleLabel, (from, to) => ["alike", "unread"].includes(compareSections(from, to))),
};

/** These run only if some URL is still dead, and what they find is a guess. */
const UNSURE: Passes = {
  // `pack.a.Box` may be `pack.b.Box`. First, since it rests on names.
  similarNames: (matches, { guess }) =>
    follow(matches, guess, (from, to) => from.kind === "object" || compareSections(from, to) !== "unlike"),

  // Each release has one "Moving to version 2", with other text. Two authors may each write a title of one or two words,
  // so that is offered only where no text speaks against it.
  longTitles: (matches) =>
    matchUniqueTitles(matches, (text, { titleKey }) => text === "unread" || titleKey.split(" ").length > 2),

  // A renamed page still has an "Examples", with other text. It builds on the two above.
  nearby: (matches, leads) => spread(matches, leads, () => true),

  // "Using the cache" may be "Using the disk cache". It looks within a page, so it waits for the pages to be found.
  rewordedTitles: guessReworded,

  // A heading anywhere in the site has a little of the text. Last, since nothing else speaks for it.
  faintText: guessByText,
};

export function matchSites(matches: Matches, leads: Leads): void {
  for (const pass of Object.values(SURE)) pass(matches, leads);
}

/** Goes on from `matchSites` with what cannot be proved. */
export function guessMatches(matches: Matches, leads: Leads): void {
  matches.startGuessing();
  for (const pass of Object.values(UNSURE)) pass(matches, leads);
}

/** Only a bound. On eight real sites, no round after the first changed a redirect. */
const MOST_ROUNDS = 8;

/** Each match tells something of the parts in it and around it. A round goes up from members to folders, and down again. */
function spread(matches: Matches, leads: Leads, trustsPage: TrustsPage): void {
  for (let round = 0, before = -1; round < MOST_ROUNDS && matches.size > before; round++) {
    before = matches.size;
    matchSectionsByContents(matches); // `Base` is `Box`, which has its methods.
    matchMembers(matches); // So are the methods that have no text,
    matchObjectPages(matches); // and `Base.html` leads there.
    matchPagesByContents(matches, leads.anchors); // `gas/flues.html` is `oil/flues.html`, which has its sections.
    matchRenamedFolders(matches); // So `gas/` is `oil/`.
    matchSiblingsByText(matches); // Within a page that is found, a little text is enough,
    matchWithinParent(matches, trustsPage); // or else an id or a title.
    matchPageTitles(matches); // A title that nothing else has placed goes with its page.
  }
}

function sameUrl({ now }: Matches): Lead {
  return (to) => now.at(to) && { to, kind: "anchor", reason: `it was at ${formatUrl(to)} too, which is still there` };
}

/** Of two "Fixes" in a changelog, the newer takes the id. So where a page has gained a namesake, the text must agree. */
function isInPlace(from: Part, to: Part, matches: Matches): boolean {
  if (from.titleKey !== to.titleKey || !isBorneOut(from, to, matches)) return false;
  return !hasGainedNamesake({ from, to }, matches) || compareSections(from, to) === "alike";
}

/** A heading's id or label can pass to another section. So their texts must agree, or be unable to tell and have no rival. */
function isBorneOut(from: Part, to: Part, matches: Matches): boolean {
  const text = from.kind === "heading" ? compareSections(from, to) : "alike";
  return text === "alike" || (text !== "unlike" && !matches.isTaken(to));
}

/** Matches each part that has a URL with a lead. */
function follow(matches: Matches, lead: Lead, isAccepted: (from: Part, to: Part) => boolean = () => true): void {
  for (const from of [...matches.openPages(), ...matches.openSections()]) {
    // An id that a page has twice is the first section's.
    const urls = urlsOf({ ...from, ids: lastingIdsOf(from) }).filter((url) => matches.old.at(url) === from);
    for (const successor of urls.flatMap((url) => lead(url) ?? [])) {
      if (typeof successor.to === "string") matches.close(from);
      const to = typeof successor.to === "string" ? undefined : matches.now.at(successor.to);
      if (to && isAccepted(from, to)) matches.add({ ...successor, from, to });
    }
  }
}
