// Every URL that an earlier release published: its inventory's, its headings', and those that its history carried.
import { obtain } from "../collections.js";
import type { Warning } from "../errors.js";
import { isOptionalIndex } from "../inventory/entry-types.js";
import type { Entry, Inventory } from "../inventory/model.js";
import { formatSelector } from "../inventory/selector.js";
import { isNumbered } from "../inventory/uri.js";
import { type Heading, idOfTitle } from "./headings.js";
import type { History } from "./history.js";
import type { Pages } from "./pages.js";
import { formatUrl, isExternal, keyOf, pageOf, type SiteUrl, type Target } from "./url.js";

export interface Release {
  readonly inventory: Inventory;
  /** Where it came from, for messages. */
  readonly origin?: string;
  /** Undefined when it has no search index that lists them. */
  readonly headings?: readonly Heading[];
  readonly history?: History;
}

export interface OldUrl {
  readonly url: SiteUrl;
  /** The inventory's entries at this URL. */
  readonly entries: readonly Entry[];
  /** The heading at this URL. */
  readonly title?: string;
  /** Where the release's history sent it. Null for a page whose stub was only a list. */
  readonly ledTo?: Target | null;
}

/** A URL that nothing lists, though it all but surely existed. It is redirected where it can be, and never reported. */
export function isPresumed({ entries, title, ledTo }: OldUrl): boolean {
  return entries.length === 0 && title === undefined && ledTo === undefined;
}

/** Whether the URL is known to have worked, and so is a loss if it no longer does. */
export function isPublished(old: OldUrl): boolean {
  return !isPresumed(old) && !isNumbered(old.url.anchor) && !old.entries.some(isOptionalIndex);
}

/** What was at the URL. */
export function describeOld({ entries: [entry], title, ledTo }: OldUrl): string {
  if (entry) return formatSelector(entry);
  if (title !== undefined) return `the heading ${JSON.stringify(title)}`;
  return ledTo ? `a redirect to ${formatUrl(ledTo)}` : "a page";
}

export interface OldUrls {
  /** By `keyOf`. */
  readonly urls: ReadonlyMap<string, OldUrl>;
  readonly warnings: readonly Warning[];
}

type Draft = { -readonly [K in keyof OldUrl]: OldUrl[K] } & { entries: Entry[] };

export function oldUrlsOf({ inventory, origin, headings = [], history }: Release, pages: Pages): OldUrls {
  const urls = new Map<string, Draft>();
  const skipped = new Map<string, Warning>();
  const add = (url: SiteUrl): Draft => obtain(urls, keyOf(url), () => ({ url, entries: [] }));
  const parse = (uri: string): SiteUrl | undefined => {
    const url = pages.parse(uri);
    if (!("fault" in url)) return url;
    const message = `skipped the URL ${JSON.stringify(uri.slice(0, 200))}: ${url.fault}`;
    skipped.set(uri, { place: origin, message, isRequested: true });
    return undefined;
  };

  for (const entry of inventory.entries) {
    // An inventory may list a page of another site, which is not this site's to keep.
    const url = isExternal(entry.uri) ? undefined : parse(entry.uri);
    if (url) add(url).entries.push(entry);
  }
  for (const { title, uri } of headings) {
    const url = parse(uri);
    if (!url) continue;
    add(url).title ??= title;
    if (url.anchor === "") add({ ...url, anchor: idOfTitle(title) });
  }
  for (const [from, to] of history ?? []) {
    const url = parse(from);
    const ledTo = to === null || isExternal(to) ? to : parse(to);
    if (!url || ledTo === undefined) continue;
    const old = add(url);
    if (isPresumed(old)) old.ledTo = ledTo;
  }
  for (const { url } of [...urls.values()]) add(pageOf(url));
  return { urls, warnings: [...skipped.values()] };
}
