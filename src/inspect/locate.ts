// From a URL in the docs to the references that lead there.

import { Lookup } from "../inventory/lookup.js";
import type { Entry, Inventory } from "../inventory/model.js";
import { findOriginals } from "../inventory/originals.js";
import { percentDecode, SCHEME, splitUri } from "../inventory/uri.js";
import { cleanPathOf } from "../site/url.js";
import { type Citation, cite } from "./cite.js";
import type { Markup } from "./reference.js";

export type Location<Cited extends Citation = Citation> =
  | {
      readonly found: true;
      /** What leads to the very place: real entries first, then aliases. */
      readonly citations: readonly Cited[];
      /** The part of the URL that was taken for the root of the docs, when no base URL was there to say. */
      readonly assumedRoot?: string;
    }
  | {
      readonly found: false;
      readonly reason: "elsewhere" | "not-listed";
      readonly message: string;
      /** What leads to the same place in this version of the docs, to the anchor on another page, or to the page. */
      readonly nearest: readonly Cited[];
    };

/** The most references to offer in place of one that was not found. */
export const NEAREST = 5;

/** Tells a URL, whole or from the root of the docs, from a reference or a name. */
export function namesPlace(text: string): boolean {
  return SCHEME.test(text) || (!/^[:{`]/.test(text) && /#|\.html($|\?)|\w\/$/.test(text));
}

export function locate(inventory: Inventory, url: string, baseUrl?: string, markup: Markup = "rst"): Location {
  const lookup = new Lookup(inventory.entries);
  return locateWith(inventory, url, baseUrl, (entry, original) => cite(lookup, entry, markup, original));
}

/** Like `locate`, with each reference written by `citeEntry`. */
export function locateWith<Cited extends Citation>(
  inventory: Inventory,
  url: string,
  baseUrl: string | undefined,
  citeEntry: (entry: Entry, original: Entry | undefined) => Cited,
): Location<Cited> {
  const { page, anchor } = bareUrl(url);
  const base = baseUrl ? bareUrl(baseUrl).page.replace(/\/?$/, "/") : undefined;
  const placed = new Lookup(inventory.entries).entries().map((entry) => ({ entry, ...bareUrl(entry.uri) }));
  const isRelative = !SCHEME.test(url) && placed.some((place) => place.page === page);
  const root = base !== undefined && `${page}/`.startsWith(base) ? base : isRelative ? "" : undefined;
  const path = root === undefined ? longestEnding(page, anchor, placed) : page.slice(root.length);
  const originals = findOriginals(inventory.entries);
  const citeAll = (isWanted: (place: Place) => boolean): Cited[] =>
    placed
      .filter(isWanted)
      .map(({ entry }) => citeEntry(entry, originals.get(entry)))
      .sort((a, b) => rank(a) - rank(b));

  const exact = citeAll((place) => place.page === path && place.anchor === anchor);
  const toPage = citeAll((place) => place.page === path && place.anchor === "");
  if (root === undefined && base !== undefined) {
    const message = `it is not under ${baseUrl}, where this inventory's links go`;
    return { found: false, reason: "elsewhere", message, nearest: exact.length > 0 ? exact : toPage };
  }
  if (exact.length > 0) {
    const assumedRoot = root === undefined ? page.slice(0, page.length - (path?.length ?? 0)) : undefined;
    return { found: true, citations: exact, assumedRoot };
  }
  const moved = citeAll((place) => anchor !== "" && place.anchor === anchor).slice(0, NEAREST);
  const message = explain(toPage.length > 0, moved.length > 0);
  return { found: false, reason: "not-listed", message, nearest: [...moved, ...toPage] };
}

function explain(hasPage: boolean, hasAnchor: boolean): string {
  if (hasAnchor) return "its anchor is listed, but on another page";
  return hasPage ? "its page is listed, but not its anchor" : "no entry has its page and anchor";
}

interface Place {
  readonly page: string;
  readonly anchor: string;
}

/** One spelling for a place: no scheme, credentials, query or percent-encoding, nor the `index` and `.html` that hosts drop. */
export function bareUrl(url: string): Place {
  const { page, anchor } = splitUri(url);
  const bare = SCHEME.test(page) ? page.replace(SCHEME, "").replace(/^[^/]*@/, "") : page;
  return { page: cleanPathOf(percentDecode(bare)), anchor: percentDecode(anchor) };
}

/** The longest page that the URL's path ends in. Any folder ends in the home page, so that needs its anchor too. */
function longestEnding(path: string, anchor: string, places: readonly Place[]): string | undefined {
  const endings = places.filter(
    (place) => path.endsWith(`/${place.page}`) && (place.page !== "" || (anchor !== "" && place.anchor === anchor)),
  );
  return endings.sort((a, b) => b.page.length - a.page.length)[0]?.page;
}

/** A module's section often has a label too, and a page may have one; the label comes second. */
function rank({ entry, reference, original }: Citation): number {
  return (reference ? 0 : 4) + (original ? 2 : 0) + (entry.type === "std:label" ? 1 : 0);
}
