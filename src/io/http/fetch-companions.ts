// Files that a site may publish beside its inventory. That one is absent is normal, and must be told from a failure.
import { sniff } from "../../inventory/decode.js";
import { ABSENT, type Reading, there } from "../../site/reading.js";
import type { Copy } from "./cache.js";
import type { Reply } from "./client.js";
import { conditionalGet, mayStore } from "./conditional-get.js";
import { statusText } from "./failure.js";
import { type Host, isNotFound, refusal } from "./host.js";
import type { PageClient } from "./page-client.js";
import { toCopy } from "./search.js";

/** In the cache, the `source` of a file that its server does not have. */
const NO_SOURCE = "absent";

/** What `decode` refuses is unknown, and so does not get into the cache. */
export async function fetchCompanion<T>(
  host: Host,
  name: string,
  decode: (bytes: Uint8Array) => T,
): Promise<Reading<T>> {
  const { client, cache, inventoryDigest } = host;
  const url = host.urlOf(name);
  const cached = cache?.read(url);
  const standIn = cached && (cached.inventoryDigest ?? inventoryDigest) === inventoryDigest ? cached : undefined;
  const readingOf = ({ source, bytes }: Copy): Reading<T> => {
    try {
      return source === NO_SOURCE ? ABSENT : there(decode(bytes));
    } catch (error) {
      return host.unknownFor(error);
    }
  };
  if (!client) return standIn ? readingOf(standIn) : host.notInCache();
  try {
    const { reply, confirmed } = await conditionalGet(client, url, cached);
    const isGone = !confirmed && (await isAbsent(reply, host, client));
    const fresh = confirmed ?? { ...toCopy(reply), ...(isGone && { source: NO_SOURCE }) };
    const copy = { ...fresh, inventoryDigest, fetchedAt: new Date().toISOString() };
    const reading = readingOf(copy);
    // A file that this very release had is more likely lost than taken away, so its copy stays.
    const isLost = isGone && standIn !== undefined && standIn.source !== NO_SOURCE;
    if (reading.state !== "unknown" && !isLost && mayStore(reply)) cache?.write(url, url, copy);
    return reading;
  } catch (error) {
    const failed = host.unknownFor(error);
    return standIn && host.mayFallBack(failed) ? readingOf(standIn) : failed;
  }
}

/** A 403 or an HTML page counts as absence only if it is how the host answers for any file that it lacks. */
async function isAbsent(reply: Reply, host: Host, client: PageClient): Promise<boolean> {
  const { status, body } = reply;
  if (isNotFound(reply)) return true;
  if (status === 200 && sniff(body) !== "html") return false;
  if ((status === 200 || status === 403) && (await host.answerForMissing(client)).status === status) return true;
  throw refusal(status === 200 ? "an HTML page came in its place" : `the server answered ${statusText(status)}`);
}
