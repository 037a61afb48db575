// The inventory for a URL, from its server or from the cache.
import { concerning, ObjinvError } from "../../errors.js";
import { decodeFile } from "../../inventory/decode.js";
import type { LoadedInventory } from "../loaded.js";
import { showUrl } from "../urls.js";
import { Cache } from "./cache.js";
import { Failure } from "./failure.js";
import { checkTimeout, type FetchOptions } from "./options.js";
import { namesInventory, placesAbove } from "./places.js";
import type { Hit } from "./search.js";
import { toTarget } from "./target.js";

export async function fetchInventory(location: string, options: FetchOptions): Promise<LoadedInventory> {
  if (options.timeout !== undefined) checkTimeout(options.timeout);
  const target = toTarget(location, options.headers);
  const subject = showUrl(target.url);
  const cache = options.cache === "off" ? undefined : new Cache(target);
  const recalled = (): Hit | undefined => cache && concerning(subject, () => recall(cache, target.url));

  if (options.cache === "offline") {
    const hit = recalled();
    if (hit) return toLoaded(hit, "offline");
    throw new ObjinvError(`${subject}: not in the cache; run once without --offline`, "unreachable");
  }
  try {
    const { search } = await import("./search.js");
    return toLoaded(await search(target, cache, options));
  } catch (error) {
    if (!(error instanceof ObjinvError)) throw error;
    const outage = error instanceof Failure && error.nature !== "refused" ? error.reason : undefined;
    const hit = outage === undefined ? undefined : recalled();
    if (hit && options.cache === "fallback") return toLoaded(hit, outage);
    const offer = hit ? `\nThere is a cached copy from ${hit.copy.fetchedAt.slice(0, 10)}; --allow-stale uses it.` : "";
    throw new ObjinvError(`${subject}: ${error.message}${offer}`, error.kind);
  }
}

/**
 * The copy that this URL led to before, or else one from a folder above it. Since one project's docs can lie below
 * another's, a copy from further up counts only if it lists the page.
 */
function recall(cache: Cache, url: URL): Hit | undefined {
  const page = url.origin + url.pathname;
  for (const place of namesInventory(url) ? [url] : [url, ...placesAbove(url)]) {
    const copy = cache.read(place);
    if (!copy) continue;
    const file = decodeFile(copy.bytes);
    const path = pagePath(page.slice(new URL(".", place).href.length));
    if (place === url || path === "" || file.inventory.entries.some(({ uri }) => pagePath(uri) === path))
      return { copy, file };
  }
  return undefined;
}

/** One spelling for `guide/`, `guide/index.html` and `guide/#top`. */
function pagePath(uri: string): string {
  return uri.replace(/#.*/s, "").replace(/(?:^|\/)(?:index\.html)?$/, "");
}

function toLoaded({ copy, file }: Hit, reason?: string): LoadedInventory {
  const { bytes, origin, baseUrl, fetchedAt } = copy;
  return { ...file, bytes, origin, baseUrl, ...(reason !== undefined && { stale: { fetchedAt, reason } }) };
}
