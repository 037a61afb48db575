// Opens the inventories that a user names, with that user's options for URLs.
import { ObjinvError } from "../errors.js";
import type { Inventory } from "../inventory/model.js";
import { headersFor, originOf, type RequestHeader } from "../io/http/headers.js";
import type { FetchOptions, OnPage } from "../io/http/options.js";
import { type LoadOptions, loadInventory } from "../io/load.js";
import type { LoadedInventory } from "../io/loaded.js";
import { optionName } from "../option-names.js";
import type { History } from "../site/history.js";
import type { Release } from "../site/model.js";
import type { ReleaseReading } from "../site/reading.js";
import { count, printable } from "../text.js";

/** An inventory, and the way to the rest of its release, which takes longer to load and is often not needed. */
export interface EarlierRelease {
  readonly inventory: Inventory;
  readRelease(onPage?: OnPage): Promise<ReleaseReading>;
}

export interface Opened extends LoadedInventory, EarlierRelease {
  /** The release's history alone. `overrides` replace the options that the inventory was loaded with. */
  history(overrides?: FetchOptions): Promise<History | undefined>;
}

/** How a task loads an inventory. Its caller supplies this, and so decides on credentials, the cache and progress. */
export type Open = (location: string) => Promise<Opened>;

export async function openInventoryAt(location: string, options: LoadOptions): Promise<Opened> {
  const loaded = await loadInventory(location, options);
  let whole: Promise<ReleaseReading> | undefined;
  const read = async (onPage?: OnPage): Promise<ReleaseReading> =>
    (await import("../io/load-release.js")).readRelease(location, loaded, options, onPage);
  const history = async (overrides?: FetchOptions): Promise<History | undefined> =>
    (await import("../io/load-release.js")).loadHistory(location, loaded, { ...options, ...overrides });
  return { ...loaded, readRelease: (onPage) => (whole ??= read(onPage)), history };
}

/** The whole of a release, with its pages and its history. */
export async function loadRelease(earlier: EarlierRelease): Promise<Release> {
  return (await import("../site/reading.js")).releaseFrom(await earlier.readRelease());
}

export interface OpenOptions extends Pick<LoadOptions, "baseUrl" | "timeout" | "caBundle" | "onProgress"> {
  /** Each with the origin that it is for. */
  readonly headers?: readonly RequestHeader[];
  readonly offline?: boolean;
  /** Use the cached copy when the host is down. */
  readonly allowStale?: boolean;
  readonly cache?: boolean;
}

export async function openWith(
  location: string,
  options: OpenOptions,
  warn: (message: string) => void,
): Promise<Opened> {
  const { baseUrl, timeout, caBundle, onProgress, headers: given = [] } = options;
  const origin = originOf(location);
  if (origin === undefined) return openInventoryAt(location, { baseUrl });

  if (given.some((header) => header.origin === undefined)) {
    const option = optionName("headers");
    warn(`${option} is not sent to a URL from the settings; to send it, write ${option} '${origin} Name: value'`);
  }
  const headers = headersFor(location, given);
  const loaded = await openInventoryAt(location, {
    baseUrl,
    timeout,
    caBundle,
    onProgress,
    headers,
    cache: cacheMode(options),
  });
  if (loaded.unlistedPath !== undefined)
    warn(
      `${loaded.origin}: this inventory is from above the URL given, and lists no page in ${loaded.unlistedPath}; ` +
        `if you did not mean ${printable(loaded.inventory.project) || "these docs"}, check the URL`,
    );
  return loaded;
}

/** Opens the earlier releases. `advice` goes under the error for one that cannot be loaded. */
export async function openPrevious<From, T>(
  locations: readonly From[],
  open: (location: From) => Promise<T>,
  advice: string,
): Promise<T[]> {
  const releases: T[] = [];
  try {
    for (const location of locations) releases.push(await open(location));
    return releases;
  } catch (error) {
    throw error instanceof ObjinvError ? new ObjinvError(`${error.message}\n${advice}`, error.kind) : error;
  }
}

export function cacheMode({ cache, offline, allowStale }: OpenOptions): FetchOptions["cache"] {
  if (cache === false) return "off";
  if (offline) return "offline";
  return allowStale ? "fallback" : "revalidate";
}

/** What to tell of a cached copy that its server has not confirmed. */
export function describeStale({ origin, stale }: LoadedInventory): string | undefined {
  return stale && `${origin}: ${stale.reason}; using the cached copy, which is ${ageOf(stale.fetchedAt)} old`;
}

const UNITS = [
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
] as const;

function ageOf(time: string): string {
  const seconds = Math.max(0, (Date.now() - Date.parse(time)) / 1000);
  const [unit, length] = UNITS.find(([, length]) => seconds >= length) ?? ["second", 1];
  return count(Math.floor(seconds / length), unit);
}
