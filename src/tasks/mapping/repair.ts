// The entry to write in place of one that is broken or has moved. Its inventory has always just been fetched.

import { isAbsolute, relative, sep } from "node:path";
import { goOnWithout } from "../../errors.js";
import { addressOf, isRemote, keyFor, liesAtTarget, type MappingEntry } from "../../inspect/mapping/entries.js";
import { differsFromCopy, differsFromEntry } from "../../inspect/mapping/same-project.js";
import { type Inventory, isReadBySphinx } from "../../inventory/model.js";
import { mayBeElsewhere } from "../../io/http/failure.js";
import { fetchInventory } from "../../io/http/fetch-inventory.js";
import { originOf } from "../../io/http/headers.js";
import { findOtherVersion } from "../../io/http/other-version.js";
import { folderOf } from "../../io/http/places.js";
import { toTarget } from "../../io/http/target.js";
import { realPathInside, repositoryOf } from "../../io/repository.js";
import { isUrl, parseUrl, showUrl, withoutSecrets } from "../../io/urls.js";
import { type Attempt, fetchOptionsFor, loadLocation, type MappingContext, missingPages } from "./locations.js";

/**
 * - `redirect`: the site redirects for good.
 * - `root`: the entry's URL is within the docs, or leads there, and is not their root.
 * - `version`: the URL is gone, and the site leads to other docs.
 * - `location`: the entry's own locations fail, and the inventory at its URL works.
 * - `form`: the entry is in a form that only Sphinx 7 takes.
 */
export type RepairKind = "redirect" | "root" | "version" | "location" | "form";

export interface ProposedRepair {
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
  context: MappingContext,
): Promise<ProposedRepair | undefined> {
  const found = await findRepair(entry, attempts, context);
  if (!found) return undefined;
  const { kind, inventory, holdsOldUrl } = found;
  const repaired = kind === "form" ? found.entry : await withPages(found, entry, context);
  if (!repaired) return undefined;
  const { key, target, locations } = repaired;
  const needsProof = kind !== "form" && kind !== "location" && !holdsOldUrl;
  const byName = needsProof ? differsFromEntry(entry.key, parseUrl(entry.target), inventory) : undefined;
  return {
    kind,
    inventory,
    entry: {
      key: key || keyFor(inventory.project),
      target,
      locations: locations.map((one) => one && portable(one, context)),
    },
    doubt: saved ? differsFromCopy(saved, inventory) : byName,
  };
}

interface Found extends Omit<ProposedRepair, "doubt"> {
  /** The entry's old URL lies among this inventory's pages, so it is of the project that was meant. */
  readonly holdsOldUrl?: boolean;
}

/**
 * The repaired entry, if its links lead to pages. Where only the inventory has moved, as to a mirror, the entry keeps
 * its old URL for the links, and names the new one as the inventory's location.
 */
async function withPages(
  { entry, inventory }: Found,
  old: MappingEntry,
  context: MappingContext,
): Promise<MappingEntry | undefined> {
  const hasPages = async (target: string): Promise<boolean> =>
    !(await missingPages(inventory, withoutSecrets(target).replace(/\/?$/, "/"), old, context));
  if (await hasPages(entry.target)) return entry;
  if (entry.target === old.target || !(await hasPages(old.target))) return undefined;
  return { ...entry, target: old.target, locations: entry.locations.map((one) => addressOf(one, entry.target)) };
}

async function findRepair(
  entry: MappingEntry,
  attempts: readonly Attempt[],
  context: MappingContext,
): Promise<Found | undefined> {
  const last = attempts.at(-1) as Attempt;
  const url = movedTo(last);
  if (last.loaded && url)
    return { kind: "redirect", entry: withLocation(entry, last, url), inventory: last.loaded.inventory };
  // An entry that gets its inventory from a later URL needs no search for the earlier ones.
  const isServed = last.loaded !== undefined && isRemote(last.address);
  const maySearch = !isServed && context.options.cache !== "offline";
  for (const attempt of maySearch ? attempts.filter(({ fault }) => mayBeElsewhere(fault?.type)) : []) {
    const found = await searchFor(entry, attempt, context);
    if (found) return found;
  }
  if (!last.loaded) return maySearch ? tryOwnUrl(entry, attempts, context) : undefined;
  const isRewritable = entry.outdated !== undefined && entry.target !== "";
  return isRewritable ? { kind: "form", entry, inventory: last.loaded.inventory } : undefined;
}

/** Looks for the inventory that a location lacks: in the folders above it, and where the site's root leads. */
async function searchFor(entry: MappingEntry, attempt: Attempt, context: MappingContext): Promise<Found | undefined> {
  const url = entry.locations[attempt.index] ?? entry.target;
  const given = fetchOptionsFor(url, context);
  const options = { ...given, cache: given.cache === "off" ? "off" : "revalidate" } as const;
  // An inventory's URL is meant exactly, so if nothing is there, the search starts from its folder.
  const start = url.replace(/[^/]*\.inv$/i, "");
  let above = await fetchInventory(url, options).catch(goOnWithout);
  if (!above && start !== url) above = await fetchInventory(start, options).catch(goOnWithout);
  // An inventory from above that lists no page in the entry's folder may be a landing page's, or a parent project's.
  const listsFolder = above !== undefined && above.unlistedPath === undefined;
  const candidates = [
    ["version", listsFolder ? undefined : await findOtherVersion(start, options)],
    ["root", above],
  ] as const;
  for (const [kind, candidate] of candidates) {
    const address = candidate?.permanentUrl;
    if (address === undefined || address.includes("?")) continue;
    // The search takes more than Sphinx does, so the address is asked for once more, as Sphinx will ask for it.
    const { headers } =
      originOf(address) === originOf(url) ? toTarget(url, given.headers) : fetchOptionsFor(address, context);
    const loaded = await fetchInventory(address, { ...options, headers }, { exactly: true }).catch(goOnWithout);
    if (!loaded || !isReadBySphinx(loaded)) continue;
    const holdsOldUrl = listsFolder && withoutSecrets(url).startsWith(folderOf(new URL(address)));
    return { kind, entry: withLocation(entry, attempt, address), inventory: loaded.inventory, holdsOldUrl };
  }
  return undefined;
}

/** An entry that names only a missing file, or a URL that is gone, may still have an objects.inv at its target. */
async function tryOwnUrl(
  entry: MappingEntry,
  attempts: readonly Attempt[],
  context: MappingContext,
): Promise<Found | undefined> {
  const own = addressOf(null, entry.target);
  const isGone = ({ address, fault }: Attempt): boolean =>
    address !== own && (!isRemote(address) || mayBeElsewhere(fault?.type));
  const { loaded } = isUrl(own) && attempts.every(isGone) ? await loadLocation(own, context) : {};
  if (!loaded || loaded.stale) return undefined;
  const files = entry.locations.filter((location) => location !== null && !isRemote(location));
  const live = { ...entry, locations: [null, ...files] };
  const attempt = { index: 0, address: own, loaded };
  const url = movedTo(attempt);
  return {
    kind: url ? "redirect" : "location",
    entry: url ? withLocation(live, attempt, url) : live,
    inventory: loaded.inventory,
  };
}

/** The entry with one location at a new URL. If the inventory lay at the target, the target moves with it. */
function withLocation(entry: MappingEntry, { index, address, loaded }: Attempt, url: string): MappingEntry {
  const folder = folderOf(new URL(url));
  const isUsualName = url === `${folder}objects.inv`;
  // A redirect to a file of another name is to a download, and says nothing of where the pages are.
  const movesTarget = liesAtTarget(withoutSecrets(address), withoutSecrets(entry.target)) && (isUsualName || !loaded);
  const location = movesTarget && isUsualName ? null : url;
  const locations = entry.locations.map((old, at) => (at === index ? location : old));
  return { key: entry.key, target: movesTarget ? folder : entry.target, locations: [...new Set(locations)] };
}

/** A path that conf.py works out from `__file__` is absolute, and written down it would hold on this computer alone. */
function portable(location: string, { conf }: MappingContext): string {
  const isOwn = !isRemote(location) && isAbsolute(location) && realPathInside(repositoryOf(conf.file), location);
  return isOwn ? relative(conf.sourceDir, location).replaceAll(sep, "/") : location;
}
