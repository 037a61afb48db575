// The whole of `mapping`: read conf.py, and judge every entry at once.

import { compareInventories } from "../../inspect/diff.js";
import {
  addressOf,
  isRemote,
  isUsable,
  type MappingEntry,
  remoteAddressesOf,
  toPython,
  type UnusableEntry,
} from "../../inspect/mapping/entries.js";
import { differsFromCopy } from "../../inspect/mapping/same-project.js";
import { type Inventory, titleOf } from "../../inventory/model.js";
import { type Conf, readConf } from "../../io/conf.js";
import { statOf } from "../../io/files.js";
import type { LoadedInventory } from "../../io/loaded.js";
import { checkCopyFolder, copyPathOf } from "../../io/saved-copies.js";
import { checkSeconds } from "../../io/timeouts.js";
import { withoutSecrets } from "../../io/urls.js";
import { count, digits } from "../../text.js";
import { describeStale } from "../open.js";
import {
  type Attempt,
  baseUrlOf,
  isOutage,
  labelOf,
  loadLocation,
  type MappingContext,
  type MappingOptions,
  missingPages,
  tryLocations,
  trySavedCopy,
  undecidedBy,
} from "./locations.js";
import { movedTo, type ProposedRepair, proposeRepair, type RepairKind } from "./repair.js";
import { download, ownFilesOf, removeOldCopies, type SavedFile, saveFile } from "./save.js";

/**
 * - `ok`: intersphinx loads it.
 * - `moved`: it loads, but by a permanent redirect, or from a fallback because its URL is gone.
 * - `outdated`: it loads, in a form that only Sphinx 7 takes.
 * - `broken`: it does not load.
 * - `down`: a host is out of reach or turns the request away, so the entry could not be judged.
 * - `unknown`: the text of conf.py does not tell what it is, or objinv cannot ask as Sphinx would.
 */
export type MappingStatus = "ok" | "moved" | "outdated" | "broken" | "down" | "unknown";

interface MappingRepair {
  readonly kind: RepairKind;
  /** The Python to paste in place of the entry. */
  readonly line: string;
  readonly url: string;
  readonly project: string;
  readonly version: string;
  /** Why it may be another project's. */
  readonly doubt?: string;
}

/** One entry, judged. No URL in it has a password or a query. */
export interface MappingRow {
  /** For an entry with no name, its URL. */
  readonly key: string;
  readonly status: MappingStatus;
  readonly url?: string;
  readonly locations?: readonly (string | null)[];
  /** The inventory that intersphinx would use. */
  readonly inventory?: {
    readonly project: string;
    readonly version: string;
    readonly entries: number;
    readonly origin: string;
    /** What the links begin with. */
    readonly baseUrl: string;
  };
  /** The reasons for a status other than `ok`. */
  readonly problems: readonly string[];
  readonly notes: readonly string[];
  readonly repair?: MappingRepair;
  readonly saved: readonly SavedFile[];
}

export interface MappingReport {
  /** The conf.py that was read. */
  readonly file: string;
  /** In the order of conf.py. */
  readonly rows: readonly MappingRow[];
  /** A line of conf.py that may add or change entries. If it is set, the rows may not be the whole mapping. */
  readonly unknownLine?: number;
  /** The saved copies that `save` removed, since their entry is gone. */
  readonly removed: readonly string[];
  readonly warnings: readonly string[];
}

export interface CheckMappingOptions extends MappingOptions {
  /** Refresh the saved copies, and the local files that the entries name. */
  readonly save?: boolean;
  /** Called as soon as a row is ready, with its place in the mapping. */
  readonly onRow?: (row: MappingRow, index: number) => void;
}

/** Checks the `intersphinx_mapping` of a conf.py, or of the one in a folder. */
export async function checkMapping(location?: string, options: CheckMappingOptions = {}): Promise<MappingReport> {
  return checkConf(await readConf(location, options), options);
}

export async function checkConf(conf: Conf, options: CheckMappingOptions): Promise<MappingReport> {
  checkSeconds("timeout", options.timeout);
  if (options.save && conf.inventories !== undefined) checkCopyFolder(conf.inventories, conf.file);
  const usable = conf.entries.filter(isUsable);
  const check: Check = {
    conf,
    options,
    targets: new Map(usable.map((entry) => [entry.target, entry])),
    keys: new Set(conf.entries.map(({ key }) => key)),
  };
  const rows = await Promise.all(
    conf.entries.map(async (entry, index) => {
      const row = await checkEntry(entry, check);
      options.onRow?.(row, index);
      return row;
    }),
  );
  const removed = options.save ? removeOldCopies(conf, "mapping") : [];
  return { file: conf.file, rows, removed, unknownLine: conf.unknownLine, warnings: conf.warnings };
}

interface Check extends MappingContext {
  readonly options: CheckMappingOptions;
  /** The targets and keys that entries have, or that repairs have given them. Neither may occur twice. */
  readonly targets: Map<string, MappingEntry>;
  readonly keys: Set<string>;
}

async function checkEntry(entry: MappingEntry | UnusableEntry, check: Check): Promise<MappingRow> {
  if (!isUsable(entry))
    return { key: labelOf(entry), status: entry.status, problems: [entry.problem], notes: [], saved: [] };
  let attempts = await tryLocations(entry, check);
  const { saved, downloads, remarks } = await compareFiles(entry, attempts, check);
  // The row tells of the files as they now are.
  const isRewritten = saved.some(({ outcome }) => outcome === "created" || outcome === "updated");
  if (isRewritten && attempts.some(({ address }) => !isRemote(address))) attempts = await tryLocations(entry, check);

  const last = attempts.at(-1) as Attempt;
  const { loaded } = last;
  const { copy, faults } = await readFallbacks(entry, attempts, check);
  const proposal = await proposeRepair(entry, [...downloads, ...attempts], copy, check);
  const { repair, notes } = proposal ? offer(proposal, entry, check) : { repair: undefined, notes: [] };
  const { status, problems, asides } = judge(entry, attempts, proposal !== undefined && proposal.kind !== "form");
  const mismatch = copy && loaded && differsFromCopy(copy, loaded.inventory);
  if (mismatch && !check.options.save) asides.push(`its URL looks like another project's: ${mismatch}`);
  // A site that has just failed is not asked for more.
  const isUp = [...downloads, ...attempts].every(({ fault, loaded }) => !(fault && isOutage(fault)) && !loaded?.stale);
  const missing = loaded && isUp && (await missingPages(loaded.inventory, baseUrlOf(entry, last), entry, check));
  if (missing) asides.push(`warning: its links seem to lead nowhere; there is no page at ${missing.join(" or ")}`);
  const stale = loaded && describeStale(loaded);
  return {
    key: labelOf(entry),
    status,
    url: withoutSecrets(entry.target),
    locations: locationsToShow(entry),
    inventory: loaded && {
      project: loaded.inventory.project,
      version: loaded.inventory.version,
      entries: loaded.inventory.entries.length,
      origin: loaded.origin,
      baseUrl: baseUrlOf(entry, last),
    },
    problems,
    notes: [...(stale ? [stale] : []), ...asides, ...remarks, ...faults, ...notes],
    repair,
    saved,
  };
}

function locationsToShow({ locations }: MappingEntry): (string | null)[] {
  return locations.map((location) => location && withoutSecrets(location));
}

/** Compares the entry's saved files with its site, and with `save` refreshes them. */
async function compareFiles(
  entry: MappingEntry,
  attempts: readonly Attempt[],
  check: Check,
): Promise<{ saved: SavedFile[]; downloads: Attempt[]; remarks: string[] }> {
  const { conf, options } = check;
  const { files, builds } = await ownFilesOf(entry, conf);
  const copy = copyPathOf(entry, conf.inventories);
  const wanted = copy === undefined ? files : [...files, copy];
  // With `("https://kit.example/", "kit.inv")`, Sphinx never asks the site, and so never sees it change.
  const pinned = remoteAddressesOf(entry).length === 0 && files.length > 0 ? attempts.at(-1)?.loaded : undefined;
  const asksSite = options.save ? wanted.length > 0 : pinned !== undefined && options.cache !== "offline";
  const tried = asksSite ? await download(entry, attempts, check) : [];
  const downloads = tried.filter((attempt) => !attempts.includes(attempt));
  if (options.save) {
    const saved = await Promise.all(tried.length > 0 ? wanted.map((file) => saveFile(file, tried, entry, conf)) : []);
    return { saved, downloads, remarks: builds.map((file) => `${file} is a build's own, so it is left alone`) };
  }
  const remarks = pinned ? tried.flatMap((site) => describeDrift(pinned, site) ?? []) : [];
  if (copy !== undefined && !statOf(copy)) remarks.push("it has no saved copy; --save makes one");
  return { saved: [], downloads, remarks };
}

function describeDrift(file: LoadedInventory, { loaded, fault }: Attempt): string | undefined {
  if (!loaded) return `${file.origin} could not be compared with the site: ${fault?.message}`;
  const { lost, moved, added } = compareInventories(file.inventory, loaded.inventory);
  if (lost.length + moved.length + added.length === 0) return undefined;
  const changes = `${count(lost.length, "link")} lost, ${digits(moved.length)} moved and ${digits(added.length)} added`;
  return `the site has moved on from ${file.origin}, to ${titleOf(loaded.inventory)}: ${changes}; --save refreshes it`;
}

function judge(
  entry: MappingEntry,
  attempts: readonly Attempt[],
  isFoundElsewhere: boolean,
): Pick<MappingRow, "status" | "problems"> & { asides: string[] } {
  const last = attempts.at(-1) as Attempt;
  // `("../kit/_build/objects.inv", None)` prefers a local build where there is one, so a missing file is no problem.
  const isAside = ({ address }: Attempt): boolean => last.loaded !== undefined && !isRemote(address);
  const faults = attempts.flatMap((attempt) => (isAside(attempt) ? [] : (attempt.fault ?? [])));
  const asides = attempts.flatMap((attempt) => (isAside(attempt) ? (attempt.fault?.message ?? []) : []));
  const url = movedTo(last);
  const problems = [
    ...faults.map(({ message }) => message),
    ...(url ? [`${withoutSecrets(last.address)}: redirects for good to ${url}`] : []),
    ...(entry.outdated ? [`Sphinx 8 and later refuse ${entry.outdated}`] : []),
  ];
  if (last.loaded && attempts.length > 1) asides.push(`Sphinx falls back on ${last.loaded.origin}`);
  if (last.loaded?.inventory.entries.length === 0) asides.push("the inventory is empty, so nothing can link to it");
  if (last.loaded && /\.(?:html?|inv)$/.test(entry.target))
    asides.push("its URL names a file, but Sphinx begins each link with it; give the root of the docs");
  const undecided = undecidedBy(faults.filter(({ type }) => !(type === "blocked" && isFoundElsewhere)));
  if (undecided) return { status: undecided, problems, asides };
  if (!last.loaded) return { status: "broken", problems, asides };
  if (faults.length > 0 || url) {
    // A login page or a bad certificate does not show that anything has moved.
    const hasMoved = url !== undefined || isFoundElsewhere || faults.some(({ type }) => type === "missing");
    return { status: hasMoved ? "moved" : "down", problems, asides };
  }
  return { status: entry.outdated ? "outdated" : "ok", problems, asides };
}

/** The entry's first local inventory, and what is wrong with the local files that Sphinx did not need this time. */
async function readFallbacks(
  entry: MappingEntry,
  attempts: readonly Attempt[],
  check: Check,
): Promise<{ copy?: Inventory; faults: string[] }> {
  const unused = entry.locations.slice(attempts.length).map((location) => addressOf(location, entry.target));
  const fallbacks = [
    ...(await Promise.all(unused.filter((address) => !isRemote(address)).map((path) => loadLocation(path, check)))),
    ...(attempts.length > entry.locations.length ? [] : await trySavedCopy(entry, check)),
  ];
  return {
    copy: [...attempts, ...fallbacks].find(({ loaded }) => loaded?.path !== undefined)?.loaded?.inventory,
    faults: fallbacks.flatMap(({ fault }) => (fault ? [`its fallback would fail: ${fault.message}`] : [])),
  };
}

/** Sphinx 8 and later stop at two entries with one target, so a repair that would make such a pair is not offered. */
function offer(
  { kind, entry, inventory, doubt }: ProposedRepair,
  old: MappingEntry,
  check: Check,
): { repair?: MappingRepair; notes: string[] } {
  const rival = check.targets.get(entry.target);
  const url = withoutSecrets(entry.target);
  if (rival && rival !== old)
    return {
      notes: [`it leads to ${url}, as "${labelOf(rival)}" does; Sphinx 8 and later allow only one entry for a URL`],
    };
  let { key } = entry;
  for (let number = 2; old.key === "" && check.keys.has(key); number++) key = `${entry.key}-${number}`;
  check.targets.set(entry.target, old);
  check.keys.add(key);
  const line = toPython({ key, target: url, locations: locationsToShow(entry) });
  const hasSecrets = [old.target, ...old.locations].some((text) => text !== null && withoutSecrets(text) !== text);
  return {
    repair: { kind, line, url, project: inventory.project, version: inventory.version, doubt },
    notes: hasSecrets
      ? ["the repair leaves out the login or query that the entry has; put it back if it is still needed"]
      : [],
  };
}
