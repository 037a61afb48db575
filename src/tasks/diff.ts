// The whole of `diff`: load two releases, and compare them.
import { warnIfUnrelated } from "../alias/evidence/wrong-input.js";
import { ObjinvError } from "../errors.js";
import { type Diff, type DiffOptions, diffInventories } from "../inspect/diff.js";
import type { LoadedInventory } from "../io/loaded.js";
import type { UrlCheck } from "../redirect/dead-urls.js";
import type { Open } from "./open.js";
import { COMPANIONS, toRelease } from "./release.js";

export interface DiffJob extends DiffOptions {
  /** Also find the old release's URLs that do not arrive in the new one, which must be a build folder. */
  readonly urls?: boolean;
}

export interface DiffReport extends Diff {
  readonly urls?: UrlCheck;
}

export interface DiffRun {
  readonly old: LoadedInventory;
  readonly now: LoadedInventory;
  readonly diff: DiffReport;
  readonly warnings: readonly string[];
}

export async function runDiff(
  oldLocation: string,
  newLocation: string,
  options: DiffJob,
  open: Open,
): Promise<DiffRun> {
  if (oldLocation === "-" && newLocation === "-")
    throw new ObjinvError("standard input can hold only one of the two inventories; name a file for the other");
  const old = await open(oldLocation, options.urls ? COMPANIONS : undefined);
  const now = await open(newLocation);
  // Against a landing page's inventory, the comparison would pass whatever was lost.
  const unrelated = warnIfUnrelated(old.inventory, now.inventory);
  const urls = options.urls ? await checkUrls(old, now, options) : undefined;
  return {
    old,
    now,
    diff: { ...diffInventories(old.inventory, now.inventory, options), urls },
    warnings: [...(unrelated ? [unrelated] : []), ...(urls?.warnings ?? [])].map(
      ({ message }) => `${old.origin}: ${message}`,
    ),
  };
}

async function checkUrls(old: LoadedInventory, now: LoadedInventory, { removed = [] }: DiffOptions): Promise<UrlCheck> {
  if (now.folder === undefined)
    throw new ObjinvError(`${now.origin}: URLs are checked against pages, so name the new release's build folder`);
  const { openSiteFolder } = await import("../io/site-files.js");
  const { findDeadUrls } = await import("../redirect/dead-urls.js");
  return findDeadUrls(toRelease(old), openSiteFolder(now.folder), removed);
}
