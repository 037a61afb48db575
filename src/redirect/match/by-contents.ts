// Matches a page, a heading or a class by where the things in it went, and a member by where its class went.
import { groupBy, largestGroup } from "../../collections.js";
import { leafOf } from "../../names.js";
import { only } from "../../pairing.js";
import { barePathOf } from "../../site/url.js";
import { count } from "../../text.js";
import { ENOUGH_PHRASES, hasLostOwnText, sizeOf } from "./compare-text.js";
import type { Matches, Proposal } from "./matches.js";
import { isPageTitle, type Part, partsAround, partsWithin, titleHeadingOf } from "./tree.js";

/** `Base.open` is `Box.open` once `Base` is `Box`, whatever its text says now. */
export function matchMembers(matches: Matches): void {
  for (const from of matches.openSections()) {
    const owner = matches.old.ownerOf(from);
    const successor = matches.of(owner)?.to;
    const to = successor && counterpartIn(successor, from, matches);
    if (owner && to) matches.add({ from, to, kind: "member", reason: describeOwner(owner, successor) });
  }
}

/** The reason for following a member: what became of the object that it belongs to. */
export function describeOwner(old: Part, now: Part): string {
  return old.name === now.name ? `it is part of ${now.name}` : `${old.name} is now ${now.name}`;
}

function counterpartIn({ name: owner }: Part, { name = "" }: Part, { now }: Matches): Part | undefined {
  return owner === undefined ? undefined : now.named(`${owner}.${leafOf(name)}`);
}

/** A heading or a class goes where more than half of its contents went. Children come first, so a whole branch can follow its leaves. */
export function matchSectionsByContents(matches: Matches): void {
  for (const from of matches.openSections().reverse()) {
    const to = from.kind === "object" ? classThatTookOver(from, matches) : headingThatTookOver(from, matches);
    if (to) matches.add({ from, to, kind: "contents", reason: "most of what it held is there" });
  }
}

/** The class that has most of its members now. That may be one that was there before, since classes get merged. */
function classThatTookOver(from: Part, matches: Matches): Part | undefined {
  const members = matches.old.membersOf(from);
  const moved = members.flatMap((member) => matches.of(member)?.to ?? []);
  const [to, votes = []] = largestGroup(moved, (member) => matches.now.ownerOf(member)) ?? [];
  if (!to || (to.titleKey !== from.titleKey && hasNamesake(from, matches))) return undefined;
  const traceable = members.filter((member) => matches.of(member) || sizeOf(member) >= ENOUGH_PHRASES);
  const present = members.filter((member) => counterpartIn(to, member, matches));
  return votes.length * 2 > traceable.length && present.length * 2 > members.length ? to : undefined;
}

/** Text can move while the name stays: the new `pack.Box` may be the old `pack.core.Box`, though `Crate` has its docstring. */
export function hasNamesake(from: Part, matches: Matches): boolean {
  if (from.kind !== "object" || matches.old.ownerOf(from)) return false;
  return matches.now.namesakesOf(from).some((object) => !matches.isTaken(object));
}

/** A page's title is left to follow its page, or it would go to whichever subsection got most of its children. */
function headingThatTookOver(from: Part, matches: Matches): Part | undefined {
  if (isPageTitle(from)) return undefined;
  const moved = new Set(from.children.flatMap((child) => matches.of(child)?.to ?? []));
  const [to, votes = []] = largestGroup(moved, ({ parent }) => parent) ?? [];
  if (to?.kind !== "heading" || matches.isTaken(to) || !from.fingerprint || hasLostOwnText(from, to)) return undefined;
  return votes.length * 2 > Math.max(from.children.length, to.children.length) ? to : undefined;
}

/** The page that autosummary gives an object leads to that object, or to its new page if it has one. */
export function matchObjectPages(matches: Matches): void {
  for (const page of matches.old.pages) {
    const object = page.soleObject;
    const [objectMatch, pageMatch] = [matches.of(object), matches.of(page)];
    if (object && objectMatch) {
      const newPage = matches.now.pageOf(objectMatch.to);
      const to = newPage.soleObject === objectMatch.to ? newPage : objectMatch.to;
      matches.add({ from: page, to, kind: "contents", reason: `it was the page of ${object.name}` });
    } else if (object && pageMatch?.kind === "rule") {
      const to = pageMatch.to.kind === "object" ? pageMatch.to : pageMatch.to.soleObject;
      if (to) matches.add({ ...pageMatch, from: object, to });
    }
  }
}

/** What became of a page's anchors that are no section's, such as a figure's label. Undefined for one that is lost. */
export type FollowAnchors = (page: Part) => readonly (Part | undefined)[];

/** The page that has more than half of what this one held, or else whatever its title became. */
export function matchPagesByContents(matches: Matches, followAnchors: FollowAnchors): void {
  const proposals = matches.openPages().flatMap((page) => pageThatTookOver(page, matches, followAnchors) ?? []);
  for (const [newPage, merged] of groupBy(proposals, ({ to }) => matches.now.pageOf(to))) {
    const isShared = merged.length > 1 || matches.isTaken(newPage);
    for (const proposal of merged) matches.add({ ...proposal, to: entranceOf(proposal, isShared, matches) });
  }
  for (const from of matches.openPages()) {
    const title = matches.of(titleHeadingOf(from));
    if (title) matches.add({ ...title, from });
  }
}

/**
 * A page that shares its new page with another old one leads to its own part of that. Any other leads to the top,
 * unless a section there still has the page's title.
 */
function entranceOf({ from, to: holder }: Proposal, isShared: boolean, matches: Matches): Part {
  const title = titleHeadingOf(from);
  const heading = matches.of(title)?.to;
  if (heading?.page === holder.page && (isShared || heading.titleKey === title?.titleKey)) return heading;
  return isShared ? holder : matches.now.pageOf(holder);
}

function pageThatTookOver(from: Part, matches: Matches, followAnchors: FollowAnchors): Proposal | undefined {
  const title = titleHeadingOf(from);
  // A short section such as "Examples" cannot be followed, so it says nothing either way.
  const canBeFollowed = (section: Part): boolean =>
    section.kind === "object" || matches.of(section) !== undefined || matches.old.namesakesOf(section).length === 1;
  const sections = partsWithin(from)
    .slice(1)
    .filter((section) => sizeOf(section) >= ENOUGH_PHRASES || (section !== title && canBeFollowed(section)));
  const held = [...sections.map((section) => matches.of(section)?.to), ...followAnchors(from)];
  const moved = held.filter((part) => part !== undefined);
  const [newPage, votes = []] = largestGroup(moved, (part) => matches.now.pageOf(part)) ?? [];
  if (!newPage) return undefined;

  // Under the same file name, what is gone altogether does not count against it.
  const whole = fileNameOf(newPage) === fileNameOf(from) ? moved.length : held.length;
  const lone = held.length === 1 ? only(sections) : undefined;
  // One title whose text was not read is too little to send a whole page by.
  const isByTitleAlone = matches.of(lone)?.kind === "title" && !lone?.fingerprint;
  if (votes.length * 2 <= whole || isByTitleAlone) return undefined;
  const reason = `it holds ${votes.length} of the page's ${count(held.length, "anchor")}`;
  return { from, to: partThatHolds(votes), kind: "contents", reason };
}

/** The smallest part that holds all of these, with any heading above it that holds nothing else. */
function partThatHolds(parts: readonly Part[]): Part {
  let [shared = [], ...others] = parts.map(partsAround);
  for (const around of others) shared = shared.filter((part) => around.includes(part));
  return shared.find(({ parent }) => parent?.children.length !== 1) as Part;
}

function fileNameOf({ page }: Part): string {
  return barePathOf(page.file).replace(/.*\//, "");
}
