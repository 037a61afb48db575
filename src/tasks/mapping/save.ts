// Refreshes the local files that an entry names, from its URL.
import { ObjinvError } from "../../errors.js";
import { diffInventories, type LostEntry } from "../../inspect/diff.js";
import { addressOf, isRemote, isUsable, type MappingEntry } from "../../inspect/mapping/entries.js";
import { differsFromCopy } from "../../inspect/mapping/same-project.js";
import { statOf } from "../../io/files.js";
import { loadInventory } from "../../io/load.js";
import type { LoadedInventory } from "../../io/loaded.js";
import { realPathInside, repositoryOf } from "../../io/repository.js";
import { writeAtomically } from "../../io/write.js";
import { type Attempt, type Context, type Fault, load, localPath } from "./locations.js";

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

interface Saving {
  readonly saved: readonly SavedFile[];
  /** The downloads that were tried for saving alone, since Sphinx does not come to their URLs. */
  readonly downloads: readonly Attempt[];
}

/** An entry whose target is a path, and which names no URL, is for docs built alongside. It has nothing to refresh from. */
export async function saveCopies(entry: MappingEntry, attempts: readonly Attempt[], context: Context): Promise<Saving> {
  const files = filesOf(entry, context);
  const tried: Attempt[] = [];
  for (const source of files.length > 0 ? sourcesOf(entry) : []) {
    const earlier = attempts.find(({ address }) => address === source.address);
    tried.push(earlier ?? { ...source, ...(await load(source.address, context)) });
    if (isFresh(tried.at(-1)?.loaded)) break;
  }
  const download = tried.map(({ loaded }) => loaded).find(isFresh);
  const faults = tried.map(
    ({ loaded, fault }): Fault => fault ?? { kind: "down", message: `${loaded?.origin}: ${loaded?.stale?.reason}` },
  );
  const fault = faults.find(({ kind }) => kind === "down") ?? faults[0];
  const saved: SavedFile[] = [];
  for (const file of files) {
    if (download) saved.push(await saveCopy(file, download, entry, context));
    else if (fault)
      saved.push({ file, outcome: fault.kind === "down" ? "down" : "failed", reason: fault.message, lost: [] });
  }
  return { saved, downloads: tried.filter((attempt) => !attempts.includes(attempt)) };
}

/** A cached copy that its server has not confirmed may be older than the saved one. */
function isFresh(loaded: LoadedInventory | undefined): boolean {
  return loaded !== undefined && !loaded.stale;
}

function filesOf({ locations }: MappingEntry, { conf }: Context): string[] {
  const paths = locations.flatMap((location) =>
    location === null || isRemote(location) ? [] : [localPath(location, conf)],
  );
  return [...new Set(paths)];
}

/** `("https://kit.example/", "kit.inv")` names no URL for the inventory, which is then the objects.inv at its target. */
function sourcesOf({ target, locations }: MappingEntry): Pick<Attempt, "index" | "address">[] {
  const named = locations.map((location, index) => ({ index, address: addressOf(location, target) }));
  const own = { index: locations.length, address: addressOf(null, target) };
  return (named.some(({ address }) => isRemote(address)) ? named : [own]).filter(({ address }) => isRemote(address));
}

async function saveCopy(
  file: string,
  download: LoadedInventory,
  entry: MappingEntry,
  context: Context,
): Promise<SavedFile> {
  const { inventory, bytes } = download;
  const { project, version } = inventory;
  const result = (outcome: SavedFile["outcome"], more: Partial<SavedFile> = {}): SavedFile => ({
    file,
    outcome,
    project,
    version,
    lost: [],
    ...more,
  });
  const refuse = (reason: string): SavedFile => result("failed", { reason });

  const repository = repositoryOf(context.conf.file);
  const path = realPathInside(repository, file);
  if (path === undefined) return refuse(`it is not among the files of the repository at ${repository}`);
  const isShared = context.conf.entries.some(
    (other) =>
      other !== entry &&
      isUsable(other) &&
      filesOf(other, context).some((one) => realPathInside(repository, one) === path),
  );
  if (isShared) return refuse("another entry names the same file; give each its own");
  const stats = statOf(path);
  if (stats && !stats.isFile()) return refuse("it is not a file");
  const old = stats && (await loadInventory(path).catch(() => undefined));
  if (old && Buffer.from(old.bytes).equals(bytes)) return result("unchanged");
  if (stats && stats.size > 0 && !old && !/\.inv$/i.test(path))
    return refuse("it is not an inventory; to replace it, delete it first");
  const doubt = old && differsFromCopy(old.inventory, inventory);
  if (doubt)
    return refuse(
      `${download.origin} looks like another project's (${project || "unnamed"}): ${doubt}; to take it all the same, delete the file first`,
    );
  try {
    writeAtomically(path, bytes);
  } catch (error) {
    if (error instanceof ObjinvError) return refuse(error.message);
    throw error;
  }
  return result(stats ? "updated" : "created", { lost: old ? diffInventories(old.inventory, inventory).lost : [] });
}
