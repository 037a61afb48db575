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
import { decodeFile } from "../../inventory/decode.js";
import type { InventoryFile } from "../../inventory/model.js";
import type { Conf, ConfOptions } from "../../io/conf.js";
import { readBytes } from "../../io/files.js";
import { NoInventory } from "../../io/http/failure.js";
import { FetchError, fetchInventory } from "../../io/http/fetch-inventory.js";
import { originOf } from "../../io/http/headers.js";
import type { FetchOptions, Headers } from "../../io/http/options.js";
import { folderOf } from "../../io/http/places.js";
import { inflateNatively } from "../../io/inflate.js";
import type { LoadedInventory } from "../../io/loaded.js";
import { isUrl, maskUrl, parseUrl, showUrl } from "../../io/urls.js";

export interface MappingOptions extends ConfOptions, Pick<FetchOptions, "timeout" | "caBundle" | "cache"> {
  /** By origin, as in `{ "https://kit.example": { "X-Key": "…" } }`. Each set is sent to that origin alone. */
  readonly headers?: Readonly<Record<string, Headers>>;
}

export interface Context {
  readonly conf: Conf;
  readonly options: MappingOptions;
}

/** Why a location gave no inventory. */
export interface Fault {
  /**
   * - `down`: the host is out of reach or failing.
   * - `absent`: the server works and has no inventory there, so it may have one elsewhere.
   * - `unverified`: objinv refused a certificate that Sphinx is told not to verify.
   * - `other`: a login, a bad certificate, a damaged or missing file.
   */
  readonly kind: "down" | "absent" | "unverified" | "other";
  /** The location, fit to show, and what is wrong with it. */
  readonly message: string;
}

export interface Attempt {
  /** The location's place among the entry's. It is past their end for the objects.inv at the target, if the entry does not name that. */
  readonly index: number;
  /** The path or URL, which may hold a password. */
  readonly address: string;
  readonly loaded?: LoadedInventory;
  readonly fault?: Fault;
}

/** The attempts up to the first that gave an inventory. */
export async function tryLocations({ target, locations }: MappingEntry, context: Context): Promise<Attempt[]> {
  const attempts: Attempt[] = [];
  for (const [index, location] of locations.entries()) {
    const address = addressOf(location, target);
    attempts.push({ index, address, ...(await load(address, context)) });
    if (attempts.at(-1)?.loaded) break;
  }
  return attempts;
}

/** The status of an entry that these faults kept from being judged, if they did. */
export function undecidedBy(faults: readonly Fault[]): "down" | "unknown" | undefined {
  if (faults.some(({ kind }) => kind === "down")) return "down";
  return faults.some(({ kind }) => kind === "unverified") ? "unknown" : undefined;
}

export async function load(address: string, context: Context): Promise<Pick<Attempt, "loaded" | "fault">> {
  try {
    const loaded = isRemote(address) ? await fetchExactly(address, context) : readLocal(address, context.conf);
    if (isReadBySphinx(loaded)) return { loaded };
    const message = `${loaded.origin}: Sphinx cannot read this file as it is; objinv check says why`;
    return { fault: { kind: "other", message } };
  } catch (error) {
    if (!(error instanceof ObjinvError)) throw error;
    return { fault: toFault(error, address, context.conf) };
  }
}

export function isReadBySphinx({ format, flaws }: InventoryFile): boolean {
  return format.startsWith("inv") && flaws.length === 0;
}

export function fetchOptionsFor(url: string, { conf, options }: Context): FetchOptions {
  const { timeout, cache, caBundle = conf.caBundleFor(parseUrl(url)?.host ?? ""), headers = {} } = options;
  const own = Object.entries(headers).find(([origin]) => originOf(origin) === originOf(url));
  return { timeout, cache, caBundle, headers: own?.[1] };
}

/** Sphinx opens a relative path from its source folder. `join` would cancel `link/..`, where the system follows the link. */
export function localPath(address: string, { sourceDir }: Conf): string {
  return isAbsolute(address) || sourceDir === "." ? address : `${sourceDir.replace(/[\\/]$/, "")}${sep}${address}`;
}

/** A key, a target or a location without its password and query. */
export function show(text: string): string {
  if (!isRemote(text)) return text;
  const url = parseUrl(text);
  if (!url || !isUrl(text)) return maskUrl(text);
  return url.username || url.password || url.search ? showUrl(url) : text;
}

/** An entry's key, or its URL if it has no name, fit to show. */
export function labelOf(entry: MappingEntry | UnusableEntry): string {
  return show(entry.key || (isUsable(entry) ? entry.target : ""));
}

/** What Sphinx begins the links with. If the inventory lies at the target and was redirected, the links follow it. */
export function baseUrlOf({ target }: MappingEntry, { address, loaded }: Attempt): string {
  const isMoved = loaded && isRemote(address) && liesAtTarget(address, show(target)) && loaded.origin !== show(address);
  const base = isMoved ? folderOf(new URL(loaded.origin)) : show(target);
  return base === "" || base.endsWith("/") ? base : `${base}/`;
}

function fetchExactly(url: string, context: Context): Promise<LoadedInventory> {
  if (!isUrl(url))
    throw new ObjinvError(`${maskUrl(url)}: Sphinx fetches only http and https; for a file, give its path`);
  return fetchInventory(url, fetchOptionsFor(url, context), { exactly: true });
}

function readLocal(address: string, conf: Conf): LoadedInventory {
  const path = localPath(address, conf);
  // A URL that lacks its scheme is a path to Sphinx, and may still hold a password.
  if (/^[^\\/]*:[^\\/]*@/.test(address))
    throw new ObjinvError(`${maskUrl(address)}: a URL must start with https:// or http://`);
  const bytes = readBytes(path, "inventoryBytes");
  return { ...concerning(path, () => decodeFile(bytes, inflateNatively)), bytes, origin: path, path };
}

function toFault(error: ObjinvError, address: string, conf: Conf): Fault {
  const failure = error instanceof FetchError ? error.failure : undefined;
  if (!failure) return { kind: "other", message: error.message };
  const cause = `${show(address)}: ${failure.reason}`;
  if (failure.type !== "refused") return { kind: "down", message: cause };
  if (failure instanceof NoInventory) return { kind: "absent", message: cause };
  if (!conf.verifiesTls && failure.reason.includes("bad TLS certificate"))
    return {
      kind: "unverified",
      message: `${cause}; objinv verifies it even with tls_verify = False; ${failure.advice}`,
    };
  return { kind: "other", message: `${cause}; ${failure.advice}` };
}
