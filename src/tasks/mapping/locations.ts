// Loads an entry's inventory as intersphinx does: from each of its locations in turn, and from exactly there.

import { isAbsolute, sep } from "node:path";
import { concerning, ObjinvError } from "../../errors.js";
import {
  addressOf,
  isRemote,
  isUsable,
  liesAtTarget,
  type MappingEntry,
  type UnusableEntry,
} from "../../inspect/mapping/entries.js";
import { samplePages } from "../../inspect/mapping/same-project.js";
import { decodeFile } from "../../inventory/decode.js";
import { type Inventory, isReadBySphinx } from "../../inventory/model.js";
import type { Conf, ConfOptions } from "../../io/conf.js";
import { readBytes, statOf } from "../../io/files.js";
import { type FailureType, isDown } from "../../io/http/failure.js";
import { FetchError, fetchInventory } from "../../io/http/fetch-inventory.js";
import { originOf } from "../../io/http/headers.js";
import { caBundleFor, type FetchOptions, type Headers } from "../../io/http/options.js";
import { folderOf } from "../../io/http/places.js";
import { toTarget, withNetrc } from "../../io/http/target.js";
import { inflateNatively } from "../../io/inflate.js";
import type { LoadedInventory } from "../../io/loaded.js";
import { copyPathOf } from "../../io/saved-copies.js";
import { isUrl, maskUrl, withoutSecrets } from "../../io/urls.js";

export interface MappingOptions extends ConfOptions, Pick<FetchOptions, "timeout" | "caBundle" | "cache"> {
  /** By origin, as in `{ "https://kit.example": { "X-Key": "…" } }`. Each set is sent to that origin alone. */
  readonly headers?: Readonly<Record<string, Headers>>;
}

/** What Sphinx sends where conf.py has no `user_agent`. Some hosts answer only a client that looks like a browser. */
const SPHINX_USER_AGENT = "Mozilla/5.0 (X11; Linux x86_64; rv:100.0) Gecko/20100101 Firefox/100.0 Sphinx/9.2.0";

export interface MappingContext {
  readonly conf: Conf;
  readonly options: MappingOptions;
}

/** Why a location gave no inventory. */
export interface LocationFault {
  /** A file that is missing or damaged counts as `refused`. */
  readonly type: FailureType;
  /** objinv refused a certificate that Sphinx is told not to verify. */
  readonly isUnverified?: boolean;
  /** The location, fit to show, and what is wrong with it. */
  readonly message: string;
}

export interface Attempt {
  /** The location's place among the entry's. It is past their end for one that the entry does not name. */
  readonly index: number;
  /** The path or URL, which may hold a password. */
  readonly address: string;
  readonly loaded?: LoadedInventory;
  readonly fault?: LocationFault;
}

/** The attempts up to the first that gave an inventory. As in the extension, the entry's saved copy comes last. */
export async function tryLocations(entry: MappingEntry, context: MappingContext): Promise<Attempt[]> {
  const attempts: Attempt[] = [];
  for (const [index, location] of entry.locations.entries()) {
    const address = addressOf(location, entry.target);
    attempts.push({ index, address, ...(await loadLocation(address, context)) });
    if (attempts.at(-1)?.loaded) return attempts;
  }
  return [...attempts, ...(await trySavedCopy(entry, context))];
}

/** No attempt if the entry has no saved copy. */
export async function trySavedCopy(entry: MappingEntry, context: MappingContext): Promise<Attempt[]> {
  const address = copyPathOf(entry, context.conf.inventories);
  if (address === undefined || !statOf(address)) return [];
  return [{ index: entry.locations.length, address, ...(await loadLocation(address, context, ".")) }];
}

/** Whether the fault says nothing of the entry, and may pass by itself. */
export function isOutage({ type }: LocationFault): boolean {
  return isDown(type) || type === "blocked";
}

/** The status of an entry that these faults kept from being judged, if they did. */
export function undecidedBy(faults: readonly LocationFault[]): "down" | "unknown" | undefined {
  if (faults.some(isOutage)) return "down";
  return faults.some(({ isUnverified }) => isUnverified) ? "unknown" : undefined;
}

/** A relative path starts from `folder`. */
export async function loadLocation(
  address: string,
  context: MappingContext,
  folder = context.conf.sourceDir,
): Promise<Pick<Attempt, "loaded" | "fault">> {
  try {
    const loaded = isRemote(address) ? await fetchExactly(address, context) : readLocal(address, folder);
    if (isReadBySphinx(loaded)) return { loaded };
    const message = `${loaded.origin}: Sphinx cannot read this file as it is; objinv check says why`;
    return { fault: { type: "refused", message } };
  } catch (error) {
    if (!(error instanceof ObjinvError)) throw error;
    return { fault: toFault(error, address, context.conf) };
  }
}

/**
 * Asks for a page or two of the inventory below `baseUrl`, and returns their URLs if none is there. That shows a
 * mirror which holds the inventory alone. The login in the entry's URL goes to that URL's own origin.
 */
export async function missingPages(
  inventory: Inventory,
  baseUrl: string,
  { target }: MappingEntry,
  context: MappingContext,
): Promise<string[] | undefined> {
  if (originOf(baseUrl) === undefined || context.options.cache === "offline") return undefined;
  const pages = samplePages(inventory).map((page) => baseUrl + page);
  const options = fetchOptionsFor(baseUrl, context);
  const site = withNetrc(toTarget(originOf(target) === originOf(baseUrl) ? target : baseUrl, options.headers));
  const { arePagesMissing } = await import("../../io/http/miss.js");
  return (await arePagesMissing(pages, site, options)) ? pages : undefined;
}

export function fetchOptionsFor(url: string, { conf, options }: MappingContext): FetchOptions {
  const { timeout, cache, caBundle = caBundleFor(url, conf.caBundles), headers = {} } = options;
  const own = Object.entries(headers).find(([origin]) => originOf(origin) === originOf(url));
  return { timeout, cache, caBundle, headers: own?.[1], userAgent: conf.userAgent || SPHINX_USER_AGENT };
}

/** Sphinx opens a relative path from its source folder. `join` would cancel `link/..`, where the system follows the link. */
export function localPath(address: string, sourceDir: string): string {
  return isAbsolute(address) || sourceDir === "." ? address : `${sourceDir.replace(/[\\/]$/, "")}${sep}${address}`;
}

/** An entry's key, or its URL if it has no name, fit to show. */
export function labelOf(entry: MappingEntry | UnusableEntry): string {
  return withoutSecrets(entry.key || (isUsable(entry) ? entry.target : ""));
}

/** What Sphinx begins the links with. If the inventory lies at the target and was redirected, the links follow it. */
export function baseUrlOf(entry: MappingEntry, { address, loaded }: Attempt): string {
  const [target, asked] = [withoutSecrets(entry.target), withoutSecrets(address)];
  const isMoved = loaded && isRemote(address) && liesAtTarget(address, target) && loaded.origin !== asked;
  return isMoved ? folderOf(new URL(loaded.origin)) : target.replace(/[^/]$/, "$&/");
}

function fetchExactly(url: string, context: MappingContext): Promise<LoadedInventory> {
  if (!isUrl(url))
    throw new ObjinvError(`${maskUrl(url)}: Sphinx fetches only http and https; for a file, give its path`);
  return fetchInventory(url, fetchOptionsFor(url, context), { exactly: true });
}

function readLocal(address: string, folder: string): LoadedInventory {
  const path = localPath(address, folder);
  // A URL that lacks its scheme is a path to Sphinx, and may still hold a password.
  if (/^[^\\/]*:[^\\/]*@/.test(address))
    throw new ObjinvError(`${maskUrl(address)}: a URL must start with https:// or http://`);
  const bytes = readBytes(path, "inventoryBytes");
  return { ...concerning(path, () => decodeFile(bytes, inflateNatively)), bytes, origin: path, path };
}

function toFault(error: ObjinvError, address: string, conf: Conf): LocationFault {
  const failure = error instanceof FetchError ? error.failure : undefined;
  if (!failure) return { type: "refused", message: error.message };
  const { type, reason, advice } = failure;
  const cause = `${withoutSecrets(address)}: ${reason}`;
  if (type !== "refused") return { type, message: cause };
  const isUnverified = !conf.verifiesTls && reason.includes("bad TLS certificate");
  const remark = isUnverified ? "; objinv verifies it even with tls_verify = False" : "";
  return { type, isUnverified, message: `${cause}${remark}; ${advice}` };
}
