// `--save`: downloads an entry's inventory into its saved copy, and into the local files that the entry names.

import { basename, dirname, join } from "node:path";
import { goOnWithout, ObjinvError } from "../../errors.js";
import { compareInventories, type LostEntry } from "../../inspect/diff.js";
import { addressOf, isRemote, isUsable, type MappingEntry, remoteAddressesOf } from "../../inspect/mapping/entries.js";
import { differsFromCopy, haveSameEntries, samplePages } from "../../inspect/mapping/same-project.js";
import { isReadBySphinx } from "../../inventory/model.js";
import { percentDecode } from "../../inventory/uri.js";
import type { Conf } from "../../io/conf.js";
import { statOf } from "../../io/files.js";
import { loadInventory } from "../../io/load.js";
import type { LoadedInventory } from "../../io/loaded.js";
import { realPathInside, repositoryOf } from "../../io/repository.js";
import { copyPathOf, type Saver, tidyCopies } from "../../io/saved-copies.js";
import { writeAtomically } from "../../io/write.js";
import { filesFor } from "../../site/url.js";
import { type Attempt, isOutage, loadLocation, localPath, type MappingContext } from "./locations.js";

export interface SavedFile {
  readonly file: string;
  /** `down` and `failed` leave the file as it was. */
  readonly outcome: "created" | "updated" | "unchanged" | "down" | "failed";
  /** Why it was not written. */
  readonly reason?: string;
  /** The project and version of the download. */
  readonly project?: string;
  readonly version?: string;
  /** What resolved with the old file, and does not with the new. */
  readonly lost: readonly LostEntry[];
}

/**
 * Asks for the inventory at each of the entry's URLs until one gives it. A URL among the `earlier` attempts is not
 * asked again. `("https://kit.example/", "kit.inv")` names no URL, and then stands for the objects.inv at its target.
 */
export async function download(
  entry: MappingEntry,
  earlier: readonly Attempt[],
  context: MappingContext,
): Promise<Attempt[]> {
  const locations = remoteAddressesOf(entry).length > 0 ? entry.locations : [...entry.locations, null];
  const tried: Attempt[] = [];
  for (const [index, location] of locations.entries()) {
    const address = addressOf(location, entry.target);
    if (!isRemote(address)) continue;
    const attempt = earlier.find((one) => one.address === address);
    tried.push(attempt ?? { index, address, ...(await loadLocation(address, context)) });
    const { loaded } = tried.at(-1) as Attempt;
    if (loaded && !loaded.stale) break;
  }
  return tried;
}

/** The files that an entry names, apart from another project's build, which is that project's to write. */
export async function ownFilesOf(entry: MappingEntry, conf: Conf): Promise<{ files: string[]; builds: string[] }> {
  const [files, builds]: [string[], string[]] = [[], []];
  const [first] = entry.locations;
  for (const file of filesOf(entry, conf)) {
    const isFirst = typeof first === "string" && localPath(first, conf.sourceDir) === file;
    if (await isBuilt(file, isFirst && remoteAddressesOf(entry).length > 0)) builds.push(file);
    else files.push(file);
  }
  return { files, builds };
}

/**
 * A build's inventory lies beside its pages. One that is missing counts too if the entry prefers it to the site, as
 * `("../kit/_build/html/objects.inv", None)` does: a file saved there would hide the site from then on.
 */
async function isBuilt(file: string, isPreferred: boolean): Promise<boolean> {
  if (basename(file) !== "objects.inv") return false;
  if (!statOf(file)) return isPreferred;
  const old = await loadInventory(file).catch(goOnWithout);
  const pages = old ? samplePages(old.inventory).flatMap((page) => filesFor(percentDecode(page))) : [];
  return [".buildinfo", ...pages].some((name) => statOf(join(dirname(file), name))?.isFile());
}

function filesOf({ locations }: MappingEntry, conf: Conf): string[] {
  const paths = locations.flatMap((one) => (one === null || isRemote(one) ? [] : [localPath(one, conf.sourceDir)]));
  return [...new Set(paths)];
}

/** Writes what `download` gave to a file, unless that would lose something. */
export async function saveFile(
  file: string,
  downloads: readonly Attempt[],
  entry: MappingEntry,
  conf: Conf,
): Promise<SavedFile> {
  const source = downloads.findLast(({ loaded }) => loaded)?.loaded;
  if (!source) {
    const faults = downloads.flatMap(({ fault }) => fault ?? []);
    // A copy proves that its URL once gave an inventory. A login page or a bot check there is an outage, even with status 200.
    const isCopy = file === copyPathOf(entry, conf.inventories) && statOf(file) !== undefined;
    const outage = faults.find((fault) => isOutage(fault) || (isCopy && fault.type === "unexpected"));
    return { file, outcome: outage ? "down" : "failed", reason: (outage ?? faults[0])?.message, lost: [] };
  }
  const { project, version } = source.inventory;
  try {
    return { file, project, version, lost: [], ...(await write(file, source, entry, conf)) };
  } catch (error) {
    if (!(error instanceof ObjinvError)) throw error;
    return { file, project, version, lost: [], outcome: "failed", reason: error.message };
  }
}

async function write(
  file: string,
  { inventory, bytes, origin, stale }: LoadedInventory,
  entry: MappingEntry,
  conf: Conf,
): Promise<Pick<SavedFile, "outcome"> & Partial<SavedFile>> {
  const path = writablePath(file, entry, conf);
  const stats = statOf(path);
  if (stats && !stats.isFile()) throw new ObjinvError("it is not a file");
  const old = stats && (await loadInventory(path).catch(goOnWithout));
  if (stats && stats.size > 0 && !old && !/\.inv$/i.test(path))
    throw new ObjinvError("it is not an inventory; to replace it, delete it first");
  if (old) {
    // Many sites put the commit in their version, which would make a new copy to commit every week.
    const isCopy = file === copyPathOf(entry, conf.inventories);
    const isSame = isCopy
      ? isReadBySphinx(old) && haveSameEntries(old.inventory, inventory)
      : Buffer.from(old.bytes).equals(bytes);
    if (isSame) return { outcome: "unchanged" };
    if (stale && isReadBySphinx(old))
      return { outcome: "down", reason: `${origin}: ${stale.reason}, and the cached copy may be older than this file` };
    const doubt = differsFromCopy(old.inventory, inventory);
    if (doubt)
      throw new ObjinvError(
        `${origin} looks like another project's (${inventory.project || "unnamed"}): ${doubt}; to take it all the same, delete the file first`,
      );
  }
  writeAtomically(path, bytes);
  return { outcome: stats ? "updated" : "created", lost: old ? compareInventories(old.inventory, inventory).lost : [] };
}

/** The real path of a file that is the entry's alone, and lies in the repository. */
function writablePath(file: string, entry: MappingEntry, conf: Conf): string {
  const repository = repositoryOf(conf.file);
  const path = realPathInside(repository, file);
  if (path === undefined) throw new ObjinvError(`it is not among the files of the repository at ${repository}`);
  const others = conf.entries.filter(isUsable).filter((other) => other !== entry);
  if (others.flatMap((other) => filesOf(other, conf)).some((one) => realPathInside(repository, one) === path))
    throw new ObjinvError("another entry names the same file; give each its own");
  return path;
}

/** Removes the saved copies whose entry is gone, and returns their paths. In doubt, a copy stays. */
export function removeOldCopies({ inventories, file, entries, unknownLine }: Conf, by: Saver["by"]): string[] {
  if (inventories === undefined) return [];
  // An entry whose new URL gave nothing keeps the copy of its old one, in case the new one is mistyped.
  const unsettled = entries.filter((entry) => {
    const path = isUsable(entry) ? copyPathOf(entry, inventories) : undefined;
    return !isUsable(entry) || (path !== undefined && !statOf(path));
  });
  const keeps = (key: string): boolean => unknownLine !== undefined || unsettled.some((entry) => entry.key === key);
  return tidyCopies(inventories, { conf: file, by }, entries.filter(isUsable), keeps);
}
