// The entry to write in place of one that is broken or has moved. Its inventory has always just been fetched.
import { isAbsolute, relative, sep } from "node:path";
import { addressOf, isRemote, keyFor, liesAtTarget, type MappingEntry } from "../../inspect/mapping/entries.js";
import { differsFromCopy, differsFromEntry } from "../../inspect/mapping/same-project.js";
import type { Inventory } from "../../inventory/model.js";
import { fetchInventory } from "../../io/http/fetch-inventory.js";
import { findOtherVersion, unlessFailing } from "../../io/http/other-version.js";
import { folderOf } from "../../io/http/places.js";
import { toTarget } from "../../io/http/target.js";
import type { LoadedInventory } from "../../io/loaded.js";
import { realPathInside, repositoryOf } from "../../io/repository.js";
import { isUrl, parseUrl, showUrl } from "../../io/urls.js";
import { type Attempt, type Context, fetchOptionsFor, isReadBySphinx, load, show } from "./locations.js";

/**
 * - `redirect`: the site redirects for good.
 * - `root`: the entry's URL is within the docs, or leads there, and is not their root.
 * - `version`: the URL is gone, and the site leads to other docs.
 * - `location`: the entry's own locations fail, and the inventory at its URL works.
 * - `form`: the entry is in a form that only Sphinx 7 takes.
 */
export type RepairKind = "redirect" | "root" | "version" | "location" | "form";

export interface Proposal {
  readonly kind: RepairKind;
  readonly entry: MappingEntry;
  readonly inventory: Inventory;
  /** Why it may be another project's. */
  readonly doubt?: string;
}

/** Where a location that works redirects to for good, if it does. */
export function movedTo({ address, loaded }: Attempt): string | undefined {
  const asked = isUrl(address) ? parseUrl(address) : undefined;
  const url = loaded?.permanentUrl;
  // A redirect to a signed URL cannot be written down.
  return asked && url !== undefined && url !== showUrl(asked) && !url.includes("?") ? url : undefined;
}

/** `saved` is the entry's local copy, if it has one. */
export async function proposeRepair(
  entry: MappingEntry,
  attempts: readonly Attempt[],
  saved: Inventory | undefined,
  context: Context,
): Promise<Proposal | undefined> {
  const proposal = await findRepair(entry, attempts, context);
  if (!proposal) return undefined;
  const { kind, inventory } = proposal;
  const { key, target, locations } = proposal.entry;
  const compared = saved
    ? differsFromCopy(saved, inventory)
    : differsFromEntry(entry.key, parseUrl(entry.target), inventory);
  return {
    ...proposal,
    entry: {
      key: key || keyFor(inventory.project),
      target,
      locations: locations.map((one) => one && portable(one, context)),
    },
    doubt: kind === "form" ? undefined : compared,
  };
}

async function findRepair(
  entry: MappingEntry,
  attempts: readonly Attempt[],
  context: Context,
): Promise<Proposal | undefined> {
  const relocate = (kind: RepairKind, attempt: Attempt, found: LoadedInventory): Proposal => ({
    kind,
    entry: withLocation(entry, attempt, found.permanentUrl ?? found.origin),
    inventory: found.inventory,
  });
  const last = attempts.at(-1) as Attempt;
  // An entry that gets its inventory from a later URL needs no search for the earlier ones.
  const isServed = last.loaded !== undefined && isRemote(last.address);
  if (last.loaded && movedTo(last)) return relocate("redirect", last, last.loaded);
  const maySearch = !isServed && context.options.cache !== "offline";
  for (const attempt of maySearch ? attempts.filter(({ fault }) => fault?.kind === "absent") : []) {
    const found = await searchFrom(entry.locations[attempt.index] ?? entry.target, context);
    if (found) return relocate(found.kind, attempt, found.loaded);
  }
  if (last.loaded) {
    const isRewritable = entry.outdated !== undefined && entry.target !== "";
    return isRewritable ? { kind: "form", entry, inventory: last.loaded.inventory } : undefined;
  }
  const own = addressOf(null, entry.target);
  const mayWork =
    maySearch && isUrl(own) && attempts.every(({ address, fault }) => address !== own && fault?.kind !== "down");
  const { loaded } = mayWork ? await load(own, context) : {};
  if (!loaded || loaded.stale) return undefined;
  const files = entry.locations.filter((location) => location !== null && !isRemote(location));
  return { kind: "location", entry: { ...entry, locations: [null, ...files] }, inventory: loaded.inventory };
}

async function searchFrom(
  url: string,
  context: Context,
): Promise<{ kind: RepairKind; loaded: LoadedInventory } | undefined> {
  const given = fetchOptionsFor(url, context);
  const options = { ...given, cache: given.cache === "off" ? "off" : "revalidate" } as const;
  // An inventory's URL is meant exactly, so if nothing is there, the search starts from its folder.
  const start = url.replace(/[^/]*\.inv$/i, "");
  const isInventory = start !== url;
  const above =
    (await unlessFailing(fetchInventory(url, options))) ??
    (isInventory ? await unlessFailing(fetchInventory(start, options)) : undefined);
  // An inventory from above that lists no page in the entry's folder may be a landing page's, or a parent project's.
  const isSure = above !== undefined && above.unlistedPath === undefined;
  const candidates = [
    ["version", isSure ? undefined : await findOtherVersion(start, options)],
    ["root", above],
  ] as const;
  for (const [kind, candidate] of candidates) {
    const address = candidate?.permanentUrl;
    if (address === undefined || address.includes("?")) continue;
    // The search takes more than Sphinx does, so the address is asked for once more, as Sphinx will ask for it.
    const headers =
      parseUrl(address)?.origin === parseUrl(url)?.origin
        ? toTarget(url, given.headers).headers
        : fetchOptionsFor(address, context).headers;
    const loaded = await unlessFailing(fetchInventory(address, { ...options, headers }, { exactly: true }));
    if (loaded && isReadBySphinx(loaded)) return { kind, loaded };
  }
  return undefined;
}

/** The entry with one location at a new URL. If the inventory lay at the target, the target moves with it. */
function withLocation(entry: MappingEntry, { index, address, loaded }: Attempt, url: string): MappingEntry {
  const folder = folderOf(new URL(url));
  const isUsualName = url === `${folder}objects.inv`;
  // A redirect to a file of another name is to a download, and says nothing of where the pages are.
  const movesTarget = liesAtTarget(show(address), show(entry.target)) && (isUsualName || !loaded);
  const location = movesTarget && isUsualName ? null : url;
  const locations = entry.locations.map((old, at) => (at === index ? location : old));
  return { key: entry.key, target: movesTarget ? folder : entry.target, locations: [...new Set(locations)] };
}

/** A path that conf.py works out from `__file__` is absolute, and written down it would hold on this computer alone. */
function portable(location: string, { conf }: Context): string {
  const isOwn = !isRemote(location) && isAbsolute(location) && realPathInside(repositoryOf(conf.file), location);
  return isOwn ? relative(conf.sourceDir, location).replaceAll(sep, "/") : location;
}
