// Where the inventory may be, given any URL within the docs.
import { sniff } from "../../inventory/decode.js";
import { decodeLoosely } from "../../text.js";
import type { Reply } from "./client.js";
import { resolveLink } from "./target.js";

/** No docs have their root further down than this, so a longer path costs no more requests. */
const DEEPEST = 24;

/** Such a URL is meant exactly. */
export function namesInventory({ pathname }: URL): boolean {
  return /\.inv$/i.test(pathname);
}

/** Whether the URL is, by its form, a page or a folder and not an inventory under some other name. */
export function namesPage({ pathname }: URL): boolean {
  return /(?:\/|\.html?)$/i.test(pathname);
}

/** objects.inv in each folder that may hold the URL, nearest first. `/en/3.12` may be a folder itself. */
export function placesAbove(url: URL): URL[] {
  const segments = url.pathname.split("/");
  if (namesPage(url) || namesInventory(url)) segments.pop();
  const folders = segments.slice(0, DEEPEST);
  return folders.map((_, up) => new URL(`${url.origin}${folders.slice(0, folders.length - up).join("/")}/objects.inv`));
}

/**
 * The places for a URL that redirected to others, the last of them first. A folder that they share with the URL as given
 * comes after that URL's nearer folders: a site that sends a missing page to its home page has not moved the docs.
 */
export function placesFor(given: URL, redirects: readonly URL[]): URL[] {
  const own = placesAbove(given);
  const taken = new Set(own.map(({ href }) => href));
  const others = new Map(redirects.flatMap(placesAbove).map((place) => [place.href, place]));
  return [...[...others.values()].filter(({ href }) => !taken.has(href)), ...own];
}

/**
 * The place that is to the page `from` as `place` is to the page `to`.
 * Where `/stable/api.html` leads to `/2.3.0/api.html`, that is `/stable/objects.inv` for `/2.3.0/objects.inv`.
 */
export function placeBeforeRedirect(place: URL, from: URL, to: URL): URL | undefined {
  const page = pathBelow(folderOf(place), to);
  const lacksSlash = to.pathname.endsWith("/") && !namesPage(from);
  const own = `${from.origin}${from.pathname}${lacksSlash ? "/" : ""}`;
  if (page === undefined || !own.endsWith(`/${page}`)) return undefined;
  return new URL(`${own.slice(0, own.length - page.length)}objects.inv`);
}

/** A URL's path from a folder on, if it is in that folder. */
export function pathBelow(folder: string, { origin, pathname }: URL): string | undefined {
  return (origin + pathname).startsWith(folder) ? (origin + pathname).slice(folder.length) : undefined;
}

/** Where a page's `<meta http-equiv="refresh">` leads. A static host has no other way to send `/` to `/stable/`. */
export async function refreshTarget({ url, status, body }: Reply): Promise<URL | undefined> {
  if (status !== 200 || sniff(body) !== "html") return undefined;
  // Loaded here, since most fetches never meet a page.
  const { outlinePage } = await import("../../html.js");
  const link = outlinePage(decodeLoosely(body)).refresh;
  return link === undefined ? undefined : resolveLink(link, url);
}

/** The folder that an inventory's URIs are relative to. One that is served as `/en/_objects/` is in `/en/`. */
export function folderOf({ origin, pathname }: URL): string {
  return new URL(".", origin + pathname.replace(/\/$/, "")).href;
}
