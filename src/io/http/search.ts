// Finds the inventory that a URL stands for, by asking for the URL itself and then for objects.inv in each folder above.
import { concerning, goOnWithout, ObjinvError } from "../../errors.js";
import { decodeFile, sniff } from "../../inventory/decode.js";
import type { InventoryFile } from "../../inventory/model.js";
import { LimitError } from "../../limits.js";
import { inflateNatively } from "../inflate.js";
import { showUrl } from "../urls.js";
import { type Cache, type Copy, digest } from "./cache.js";
import { type Client, isBusy, type Reply, withClient } from "./client.js";
import { conditionalGet, mayStore } from "./conditional-get.js";
import { explain, type MissedRequest } from "./miss.js";
import type { FetchOptions } from "./options.js";
import {
  folderOf,
  namesInventory,
  namesPage,
  placeBeforeRedirect,
  placesAbove,
  placesFor,
  refreshTarget,
} from "./places.js";
import type { Target } from "./target.js";

export interface Hit {
  readonly copy: Copy;
  readonly file: InventoryFile;
}

interface Download extends Hit {
  readonly place: URL;
  readonly reply: Reply;
  readonly mayBeKept: boolean;
}

/** Gives the inventory at a URL, or else the reply that came in its place. */
type Ask = (place: URL) => Promise<Download | Reply>;

/** With `exactly`, it asks for the URL alone and, like intersphinx, takes nothing that comes with an error's status. */
export function findInventory(
  target: Target,
  cache: Cache | undefined,
  options: FetchOptions,
  exactly: boolean,
): Promise<Hit> {
  return withClient(target, options, async (client) => {
    const askFor: Ask = (place) => ask(client, cache?.read(place), target.url, place);
    const answer = await (exactly ? askExactly : search)(target, askFor);
    if (answer.mayBeKept) cache?.write(target.url, answer.place, answer.copy);
    return answer;
  });
}

async function askExactly(target: Target, askFor: Ask): Promise<Download> {
  const outcome = await askFor(target.url);
  if ("file" in outcome && outcome.reply.status < 400) return outcome;
  throw explain(target, [{ asked: target.url, reply: "file" in outcome ? outcome.reply : outcome }]);
}

async function search(target: Target, askFor: Ask): Promise<Download> {
  const given = target.url;
  // Given a folder, Sphinx asks for the objects.inv in it. That is the usual case, and takes one request.
  const isFolder = given.pathname.endsWith("/") && !given.search;
  const queue = [...(isFolder ? placesAbove(given).slice(0, 1) : []), given];
  const misses: MissedRequest[] = [];
  for (const asked of queue) {
    const outcome = await askFor(asked);
    if ("file" in outcome) {
      if (isAboveBlockedProject(outcome, given, misses)) break;
      return preferPermanent(outcome, given, misses, askFor);
    }
    // Its start tells what it was, and the rest may be large.
    misses.push({ asked, reply: { ...outcome, body: new Uint8Array(outcome.body.subarray(0, 1024)) } });
    if (asked === given && !namesInventory(given)) {
      const tried = new Set(misses.map((miss) => miss.asked.href));
      const refresh = await refreshTarget(outcome);
      const redirects = refresh ? [refresh, outcome.url] : [outcome.url];
      queue.push(...placesFor(given, redirects).filter(({ href }) => !tried.has(href)));
    }
    // Behind a login or a server's error may be the very inventory, and the next one up may be another project's.
    const mayHideIt = (isBusy(outcome.status) || outcome.status === 401) && !(asked === given && namesPage(given));
    if (mayHideIt) break;
  }
  throw explain(target, misses);
}

async function ask(client: Client, cached: Copy | undefined, given: URL, place: URL): Promise<Download | Reply> {
  const { reply, confirmed } = await conditionalGet(client, place, cached);
  const urls = { askedUrl: showUrl(place), permanentUrl: showUrl(reply.permanentUrl) };
  const copy = { ...(confirmed ?? toCopy(reply)), ...urls, fetchedAt: new Date().toISOString() };
  const file =
    reply.url.href === given.href ? decodeIfAny(copy.bytes) : concerning(copy.origin, () => decodeIfAny(copy.bytes));
  return file ? { copy, file, place, reply, mayBeKept: mayStore(reply) } : reply;
}

/**
 * A page in `/stable/` may have led the search into `/2.3.0/` by a temporary redirect. If `/stable/` serves the same
 * inventory, that is the URL to keep using.
 */
async function preferPermanent(
  answer: Download,
  given: URL,
  misses: readonly MissedRequest[],
  askFor: Ask,
): Promise<Download> {
  const page = misses.find(({ asked }) => asked === given)?.reply;
  const place = page && placeBeforeRedirect(answer.place, page.permanentUrl, page.url);
  const tried = [answer.place, ...misses.map(({ asked }) => asked)];
  if (!place || tried.some(({ href }) => href === place.href)) return answer;
  const other = await askFor(place).catch(goOnWithout);
  return other && "file" in other && other.copy.source === answer.copy.source ? other : answer;
}

/**
 * A storage bucket answers 403 for a file that it lacks, so the search goes on past one. But if the URL as given was
 * blocked too, it may be a private project below a public one. The inventory must then have pages in that folder.
 */
function isAboveBlockedProject({ file, place }: Download, given: URL, misses: readonly MissedRequest[]): boolean {
  const blocked = misses.filter(({ reply }) => reply.status === 403).map(({ asked }) => asked);
  const passed = blocked.findLast((url) => url !== given && folderOf(url).startsWith(folderOf(place)));
  if (!passed || !blocked.includes(given)) return false;
  const folder = folderOf(passed).slice(folderOf(place).length);
  return !file.inventory.entries.some(({ uri }) => uri.startsWith(folder));
}

export function toCopy({ url, headers, body }: Reply): Omit<Copy, "fetchedAt"> {
  const { etag, "last-modified": modified } = headers;
  const conditions = { ...(etag && { "if-none-match": etag }), ...(modified && { "if-modified-since": modified }) };
  return { bytes: body, origin: showUrl(url), source: digest(url.href), baseUrl: folderOf(url), conditions };
}

/** Undefined for what is no inventory at all. A damaged inventory is an error, so that the search does not go on to a wrong one. */
function decodeIfAny(bytes: Uint8Array): InventoryFile | undefined {
  const unpacked = sniff(bytes) === "gzip" ? inflateNatively(bytes) : bytes;
  const content = typeof unpacked === "string" ? "gzip" : sniff(unpacked);
  if (content === "empty" || content === "html" || content === "unknown") return undefined;
  try {
    return decodeFile(bytes, inflateNatively);
  } catch (error) {
    // Servers word their own errors in JSON too.
    if (content === "json" && error instanceof ObjinvError && !(error instanceof LimitError)) return undefined;
    throw error;
  }
}
