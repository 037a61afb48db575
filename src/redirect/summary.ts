// What limits a verdict on old URLs, in words for the commands and the Sphinx extension.
import type { Warning } from "../errors.js";
import type { Release, UnreadPages } from "../site/model.js";
import { count, few } from "../text.js";

/** `docs/html: could not read 2 pages (a.html, b.html)`. */
export function couldNotRead(origin: string, { isAll, uris }: UnreadPages): string {
  return `${origin}: could not read ${isAll ? "its pages" : `${count(uris.length, "page")} (${few(uris)})`}`;
}

/** Why not every URL of a release is known. */
export function warnOfUnknown({ origin, unread, doubts = [] }: Release): Warning[] {
  if (!unread) return [...doubts];
  return [{ message: `${couldNotRead(origin, unread)}, so not every old URL is known: ${unread.cause}` }, ...doubts];
}

/** The same in a few words, which go after "None of the known URLs is dead". */
export function doubtAbout(releases: readonly Release[]): string | undefined {
  const unread = releases.flatMap((release) => release.unread ?? []);
  const pages = unread.reduce((sum, { uris }) => sum + uris.length, 0);
  if (unread.some(({ isAll }) => isAll)) return "the old pages were not read, so others may be";
  if (pages > 0) return `${count(pages, "old page was", "old pages were")} not read, so others may be`;
  const isStale = releases.some(({ doubts = [] }) => doubts.length > 0);
  return isStale ? "what was read of the earlier release may be out of date, so others may be" : undefined;
}

/** The one line for what a build lacks of a release that is newer than itself. */
export function describeLacking({ links = 0, urls = 0 }, version: string): string {
  const amounts = [links > 0 && count(links, "link"), urls > 0 && count(urls, "URL")].filter(Boolean).join(" and ");
  return `previous is newer than this build (${version}), which lacks ${amounts} of it; that is not counted as a loss`;
}
