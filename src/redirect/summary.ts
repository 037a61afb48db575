// What came of a plan, in words for the command and the Sphinx extension.
import type { Warning } from "../errors.js";
import type { Release, UnreadPages } from "../site/model.js";
import { count, few } from "../text.js";

/** `docs/html: could not read 2 pages (a.html, b.html)`. */
export function couldNotRead(origin: string, { isAll, uris }: UnreadPages): string {
  return `${origin}: could not read ${isAll ? "its pages" : `${count(uris.length, "page")} (${few(uris)})`}`;
}

/** That not every URL of a release is known, since some of its pages were not there to read. */
export function warnOfUnread({ origin, unread }: Release): Warning[] {
  return unread ? [{ message: `${couldNotRead(origin, unread)}, so not every old URL is known: ${unread.cause}` }] : [];
}

/** An inventory does not tell whether its site has a history. */
export function warnOfBareCopy({ origin, unread, history }: Release): Warning[] {
  if (!unread?.isBareCopy || history) return [];
  const loss = `${origin}: this inventory comes without a history, so if its site has redirects, this release drops them`;
  return [{ message: `${loss}; name the site itself, or a file saved with objinv snapshot` }];
}

/** Goes after "No old URL is dead", which may be said plainly only of releases whose pages were all read. */
export function describeUnread(unread: readonly UnreadPages[]): string {
  const pages = unread.reduce((sum, { uris }) => sum + uris.length, 0);
  const which = unread.some(({ isAll }) => isAll)
    ? "the old pages were"
    : count(pages, "old page was", "old pages were");
  return `${which} not read, so others may be`;
}

/** The one line for what a build lacks of a release that is newer than itself. */
export function describeLacking({ links = 0, urls = 0 }, version: string): string {
  const amounts = [links > 0 && count(links, "link"), urls > 0 && count(urls, "URL")].filter(Boolean).join(" and ");
  return `previous is newer than this build (${version}), which lacks ${amounts} of it; that is not counted as a loss`;
}
