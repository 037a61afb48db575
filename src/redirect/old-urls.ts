// Every URL that an earlier release published: its pages, their sections' ids, its entries, and its history.
// `redirect` and `diff --urls` both count these.

import { obtain } from "../collections.js";
import type { Warning } from "../errors.js";
import { isPython } from "../inventory/entry-types.js";
import { IndexedInventory } from "../inventory/indexed.js";
import { compareEntries, type Entry } from "../inventory/model.js";
import { formatSelector } from "../inventory/selector.js";
import { isNumbered } from "../inventory/uri.js";
import type { Release, Section } from "../site/model.js";
import type { Pages } from "../site/pages.js";
import { faultIn, formatUrl, isExternal, keyOf, pageOf, type RedirectTarget, type SiteUrl } from "../site/url.js";
import { type Part, SiteTree, urlOf } from "./match/tree.js";

export interface OldUrl {
  readonly url: SiteUrl;
  /** The inventory's entries at this URL, an original before its aliases. */
  readonly entries: readonly Entry[];
  /** The section that had its anchor as an id. */
  readonly section?: Section;
  /** The Python name that was documented there, or that its page was named after, or that it led to. */
  readonly name?: string;
  /** Where the release's history or a stub sent it. Null for a page whose stub was only a list. */
  readonly ledTo?: RedirectTarget | null;
  /** Whether that redirect was a guess. */
  readonly wasGuess?: boolean;
  /**
   * Whether it is known to have worked, and so is a loss if it no longer does. Any other, such as a label that never
   * reached the HTML, or one of Sphinx's indexes, is redirected if its name leads somewhere, and is never reported.
   */
  readonly isPublished: boolean;
}

export interface OldUrls {
  readonly release: Release;
  /** By `keyOf`. */
  readonly urls: ReadonlyMap<string, OldUrl>;
  readonly tree: SiteTree;
  readonly warnings: readonly Warning[];
}

type Draft = { -readonly [K in keyof OldUrl]: OldUrl[K] } & { entries: Entry[] };

/** `site` is the new one, which says what file a path with no `.html` stands for. */
export function oldUrlsOf(release: Release, site: Pages): OldUrls {
  const { inventory, origin, pages, history } = release;
  const urls = new Map<string, Draft>();
  const skipped = new Map<string, Warning>();
  const add = (url: SiteUrl): Draft => obtain(urls, keyOf(url), () => ({ url, entries: [], isPublished: false }));
  const publish = (url: SiteUrl): Draft => Object.assign(add(url), { isPublished: !isNumbered(url.anchor) });
  const parse = (uri: string): SiteUrl | undefined => {
    const url = site.parse(uri);
    if (!("fault" in url)) return url;
    const message = `skipped the URL ${JSON.stringify(uri.slice(0, 200))}: ${url.fault}`;
    skipped.set(uri, { place: origin, message, isRequested: true });
    return undefined;
  };

  const indexed = IndexedInventory.of(inventory);
  for (const entry of inventory.entries.filter((one) => !indexed.isFormerPageName(one))) {
    // An inventory may list a page of another site, which is not this site's to keep.
    const url = isExternal(entry.uri) ? undefined : parse(entry.uri);
    if (url) add(url).entries.push(entry);
  }
  for (const { entries } of urls.values()) entries.sort(originalsFirst);

  const placed = pages.flatMap((page) => {
    const url = parse(page.uri);
    return url ? { ...page, url: pageOf(url) } : [];
  });
  const files = new Set(placed.map(({ url }) => url.file));
  for (const { url, sections, anchors, redirect } of placed) {
    if (redirect !== undefined) {
      const ledTo = isExternal(redirect) ? redirect : site.urlOf(redirect);
      if (typeof ledTo === "string" || (ledTo && files.has(ledTo.file))) publish(url).ledTo = ledTo;
      continue;
    }
    publish(url);
    for (const anchor of anchors) if (!faultIn(anchor)) publish({ ...url, anchor });
    for (const section of sections)
      for (const anchor of section.ids) if (!faultIn(anchor)) publish({ ...url, anchor }).section ??= section;
  }

  for (const [from, to] of history?.urls ?? []) {
    const url = parse(from);
    const ledTo = to === null || isExternal(to) ? to : parse(to);
    // objinv once took a pattern in a rule for the name of a file.
    if (!url || ledTo === undefined || url.path.includes("*") || add(url).isPublished) continue;
    Object.assign(publish(url), { ledTo, wasGuess: history?.guesses.has(from) });
  }
  for (const { url } of [...urls.values()]) add(pageOf(url));

  const documents = placed.filter(({ redirect }) => redirect === undefined);
  const tree = new SiteTree(documents, (url) => urls.get(keyOf(url))?.entries ?? []);
  const pageNames = new Map(tree.pages.map((page) => [page.page.file, pythonNameOf(page.soleObject, urls)]));
  for (const old of urls.values()) old.name = old.entries.find(isPython)?.name ?? pageNames.get(old.url.file);
  for (const old of urls.values())
    old.name ??= typeof old.ledTo === "object" && old.ledTo ? urls.get(keyOf(old.ledTo))?.name : undefined;
  return { release, urls, tree, warnings: [...skipped.values()] };
}

function pythonNameOf(object: Part | undefined, urls: ReadonlyMap<string, OldUrl>): string | undefined {
  return object && urls.get(keyOf(urlOf(object)))?.entries.find(isPython)?.name;
}

/** It does not depend on the file's order, which a snapshot does not keep. */
function originalsFirst(a: Entry, b: Entry): number {
  const rank = ({ priority, type }: Entry): number => (priority !== -1 ? 0 : type === "std:doc" ? 1 : 2);
  return rank(a) - rank(b) || compareEntries(a, b);
}

/** What was at the URL. */
export function describeOld({ url, entries: [entry], section, ledTo }: OldUrl): string {
  if (entry) return formatSelector(entry);
  if (section)
    return `the ${section.kind === "heading" ? "heading" : "description of"} ${JSON.stringify(section.title)}`;
  if (ledTo) return `a redirect to ${formatUrl(ledTo)}`;
  return url.anchor ? "an anchor" : "a page";
}
