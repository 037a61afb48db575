// Files that a site may publish beside its inventory. That one is absent is normal, and must be told from a failure.
import { ObjinvError } from "../../errors.js";
import { sniff } from "../../inventory/decode.js";
import { optionName } from "../../option-names.js";
import type { Companion, LoadedInventory } from "../loaded.js";
import { showUrl } from "../urls.js";
import { Cache, type Copy } from "./cache.js";
import { Client, isBusy, type Reply } from "./client.js";
import { conditionalGet, mayStore } from "./conditional-get.js";
import { Failure, statusText } from "./failure.js";
import type { FetchOptions, Headers } from "./options.js";
import { toCopy } from "./search.js";
import { type Target, toTarget, withNetrc } from "./target.js";

/** In the cache, the `source` of a file that its server does not have. */
const ABSENT = "absent";

/** Where a site's files are. */
export interface SiteAddress {
  readonly target: Target;
  urlOf(uri: string): URL;
}

/** The site of `inventory`, which was fetched from `location`. Undefined for a copy with a name of its own. */
export function siteAddressOf(
  location: string,
  inventory: LoadedInventory,
  headers?: Headers,
): SiteAddress | undefined {
  const target = withNetrc(toTarget(location, headers));
  // A redirect may end at a signed URL, which is good for that one file.
  const place = [inventory.origin, inventory.permanentUrl, showUrl(target.url).replace(/\?.*/, "")].find((url) =>
    url?.endsWith("/objects.inv"),
  );
  const query = place === target.url.origin + target.url.pathname ? target.url.search : "";
  return place === undefined ? undefined : { target, urlOf: (uri) => new URL(`./${uri}${query}`, place) };
}

/** The files of these names beside `inventory`. */
export async function fetchCompanions(
  location: string,
  inventory: LoadedInventory,
  names: readonly string[],
  options: FetchOptions,
): Promise<Map<string, Companion>> {
  const companions = new Map<string, Companion>();
  const address = siteAddressOf(location, inventory, options.headers);
  if (!address) return companions;
  const { target } = address;
  const cache = options.cache === "off" ? undefined : new Cache(target);
  // Beside a cached inventory go the cached files, which are of the same release.
  const client = inventory.stale ? undefined : new Client(target, options);
  try {
    for (const name of names) {
      const url = address.urlOf(name);
      const copy = await fetchCopy(url, client, cache, options).catch((error: unknown) => {
        throw error instanceof ObjinvError ? new ObjinvError(`${showUrl(url)}: ${error.message}`, error.kind) : error;
      });
      if (copy.source !== ABSENT) companions.set(name, { bytes: copy.bytes, origin: showUrl(url) });
    }
    return companions;
  } finally {
    await client?.close();
  }
}

async function fetchCopy(
  url: URL,
  client: Client | undefined,
  cache: Cache | undefined,
  options: FetchOptions,
): Promise<Copy> {
  const cached = cache?.read(url);
  if (!client) {
    if (cached) return cached;
    const advice =
      options.cache === "offline" ? `run once without ${optionName("offline")}` : "try again when the host is up";
    throw new ObjinvError(`not in the cache; ${advice}`, "unreachable");
  }
  try {
    const { reply, confirmed } = await conditionalGet(client, url, cached);
    const fresh = confirmed ?? { ...toCopy(reply), ...((await isAbsent(url, reply, client)) && { source: ABSENT }) };
    const copy = { ...fresh, fetchedAt: new Date().toISOString() };
    if (mayStore(reply)) cache?.write(url, url, copy);
    return copy;
  } catch (error) {
    if (cached && options.cache === "fallback" && error instanceof Failure && error.type !== "refused") return cached;
    throw error;
  }
}

/**
 * For a file that it lacks, a storage bucket answers 403, and some hosts send their home page. Either could also be a
 * block or a login, so it counts as absence only if a file that cannot exist gets the same answer.
 */
async function isAbsent(url: URL, reply: Reply, client: Client): Promise<boolean> {
  const kindOf = ({ status, body }: Reply): number | "page" =>
    status === 200 && sniff(body) === "html" ? "page" : status;
  const kind = kindOf(reply);
  if (kind === 200) return false;
  if (kind === 404 || kind === 410) return true;
  if (kind === 403 || kind === "page") {
    const nowhere = new URL(url.href.replace(/\/(?=[^/?]*(?:\?|$))/, "/no-such-"));
    if (kindOf(await client.get(nowhere, () => undefined)) === kind) return true;
  }
  const cause = kind === "page" ? "an HTML page came in its place" : `the server answered ${statusText(kind)}`;
  throw isBusy(reply.status)
    ? new Failure("down", cause, "try again later")
    : new Failure("refused", cause, "see that it can be read by whoever can read objects.inv");
}
