// When one version of some docs is gone, the site's root often leads to a version that is still there.
import { goOnWithout } from "../../errors.js";
import type { LoadedInventory } from "../loaded.js";
import { type Client, withClient } from "./client.js";
import { fetchInventory } from "./fetch-inventory.js";
import { DEFAULT_TIMEOUT, type FetchOptions } from "./options.js";
import { placesAbove, refreshTarget } from "./places.js";
import { toTarget, withNetrc } from "./target.js";

/** A static host may send `/` to `/en/`, and that to `/en/stable/`. */
const MOST_REFRESHES = 3;

/**
 * The inventory that a folder above the URL redirects to. The nearest folder is asked first, since the root of
 * `/projects/kit/en/latest/` is `/projects/kit/`, and `/` is another project's. The whole search has one deadline.
 */
export async function findOtherVersion(location: string, options: FetchOptions): Promise<LoadedInventory | undefined> {
  if (options.cache === "offline") return undefined;
  const target = withNetrc(toTarget(location, options.headers));
  const deadline = performance.now() + (options.timeout ?? DEFAULT_TIMEOUT) * 1000;
  const above = placesAbove(target.url);
  const tried = new Set(above.map(({ href }) => href));
  return withClient(target, options, async (client) => {
    for (const folder of above.map((place) => new URL(".", place))) {
      const redirects = (await redirectsFrom(folder, client).catch(goOnWithout)) ?? [];
      for (const place of redirects.flatMap(placesAbove)) {
        const timeout = (deadline - performance.now()) / 1000;
        if (tried.has(place.href) || timeout <= 0) continue;
        tried.add(place.href);
        const headers = place.origin === target.url.origin ? target.headers : undefined;
        const fetching = fetchInventory(place.href, { ...options, headers, timeout }, { exactly: true });
        const found = await fetching.catch(goOnWithout);
        if (found && !found.stale) return found;
      }
    }
    return undefined;
  });
}

/** Where a page leads, by HTTP and by `<meta>`. They are in order, so `/stable/` comes before the release that it stands for. */
async function redirectsFrom(page: URL, client: Client, refreshes = 0): Promise<URL[]> {
  const reply = await client.get(page);
  const { redirects = [] } = reply;
  const next = refreshes < MOST_REFRESHES ? await refreshTarget(reply) : undefined;
  return next ? [...redirects, next, ...(await redirectsFrom(next, client, refreshes + 1))] : [...redirects];
}
