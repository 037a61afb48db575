// The inventory for a URL, from its server or from the cache.

import { concerning, ObjinvError } from "../../errors.js";
import { decodeFile } from "../../inventory/decode.js";
import type { Entry } from "../../inventory/model.js";
import { percentDecode, splitUri } from "../../inventory/uri.js";
import { optionName } from "../../option-names.js";
import { barePathOf } from "../../site/url.js";
import { inflateNatively } from "../inflate.js";
import type { LoadedInventory } from "../loaded.js";
import { checkSeconds } from "../timeouts.js";
import { showUrl } from "../urls.js";
import { Cache } from "./cache.js";
import { Failure, isDown } from "./failure.js";
import type { FetchOptions } from "./options.js";
import { folderOf, namesInventory, pathBelow, placesAbove } from "./places.js";
import type { Hit } from "./search.js";
import { toTarget, withNetrc } from "./target.js";

/** A fetch that gave no inventory. Its message has the URL, and `failure` has the cause and the advice apart. */
export class FetchError extends ObjinvError {
  readonly failure?: Failure;

  constructor(message: string, error: ObjinvError) {
    super(message, error.kind);
    this.failure = error instanceof Failure ? error : undefined;
  }
}

/** With `exactly`, only the URL itself is asked for, as intersphinx does. Otherwise it may be any page in the docs. */
export async function fetchInventory(
  location: string,
  options: FetchOptions,
  { exactly = false } = {},
): Promise<LoadedInventory> {
  checkSeconds("timeout", options.timeout);
  const given = toTarget(location, options.headers);
  const target = withNetrc(given);
  const subject = showUrl(target.url);
  const cache = options.cache === "off" ? undefined : new Cache(target);
  // A copy that was fetched before the host had a line in .netrc is still this user's.
  const find = exactly ? findCachedExactly : findCached;
  const cached = (): Hit | undefined =>
    cache && concerning(subject, () => find(cache, target.url) ?? find(new Cache(given), target.url));
  const failed = (error: ObjinvError, offer = ""): FetchError =>
    new FetchError(`${subject}: ${error.message}${offer}`, error);

  if (options.cache === "offline") {
    const hit = cached();
    if (hit) return toLoaded(hit, target.url, "offline");
    throw failed(new Failure("down", "not in the cache", `run once without ${optionName("offline")}`));
  }
  try {
    const { findInventory } = await import("./search.js");
    return toLoaded(await findInventory(target, cache, options, exactly), target.url);
  } catch (error) {
    if (!(error instanceof ObjinvError)) throw error;
    // A URL that has given an inventory, and now gives a bot check or a login page, is as good as down.
    const type = error instanceof Failure ? error.type : undefined;
    const isShutOut = exactly && (type === "blocked" || type === "unexpected");
    const outage = error instanceof Failure && (isDown(type) || isShutOut) ? error.reason : undefined;
    const hit = outage === undefined ? undefined : cached();
    if (hit && options.cache === "fallback") return toLoaded(hit, target.url, outage);
    const offer = hit
      ? `\nThere is a cached copy from ${hit.copy.fetchedAt.slice(0, 10)}; ${optionName("allowStale")} uses it.`
      : "";
    throw failed(error, offer);
  }
}

/**
 * The copy that this URL led to before, or else one from a folder above it. Since one project's docs can lie below
 * another's, a copy from further up counts only if it lists the page.
 */
function findCached(cache: Cache, url: URL): Hit | undefined {
  const page = url.origin + url.pathname;
  for (const place of namesInventory(url) ? [url] : [url, ...placesAbove(url)]) {
    const copy = cache.read(place);
    if (!copy) continue;
    const file = decodeFile(copy.bytes, inflateNatively);
    const path = barePathOf(page.slice(new URL(".", place).href.length));
    if (
      place === url ||
      path === "" ||
      file.inventory.entries.some(({ uri }) => barePathOf(splitUri(uri).page) === path)
    )
      return { copy, file };
  }
  return undefined;
}

function findCachedExactly(cache: Cache, url: URL): Hit | undefined {
  const copy = cache.read(url);
  const isOwn = copy && (namesInventory(url) || copy.askedUrl === showUrl(url));
  return isOwn ? { copy, file: decodeFile(copy.bytes, inflateNatively) } : undefined;
}

function toLoaded(hit: Hit, url: URL, reason?: string): LoadedInventory {
  const { bytes, origin, baseUrl, permanentUrl = origin, fetchedAt } = hit.copy;
  const stale = reason !== undefined && { stale: { fetchedAt, reason } };
  return { ...hit.file, bytes, origin, baseUrl, permanentUrl, unlistedPath: unlistedPath(hit, url), ...stale };
}

/**
 * A search from a mistyped `/projects/kti/` ends at the parent project's `/objects.inv`. The sign of it is that the
 * inventory lists no page in `projects/kti`. A page that is gone from a folder that remains is no such sign.
 */
function unlistedPath({ copy: { askedUrl }, file }: Hit, url: URL): string | undefined {
  if (askedUrl === undefined || askedUrl === showUrl(url)) return undefined;
  const path = pathBelow(folderOf(new URL(askedUrl)), url)?.replace(/[^/]*\.html?$/i, "");
  const folder = percentDecode(barePathOf(path ?? ""));
  const isInFolder = ({ uri }: Entry): boolean =>
    `${percentDecode(barePathOf(splitUri(uri).page))}/`.startsWith(`${folder}/`);
  return folder === "" || file.inventory.entries.some(isInFolder) ? undefined : path;
}
