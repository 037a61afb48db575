// The whole of `diff`: load two releases, and compare them.

import { join } from "node:path";
import { warnIfUnrelated } from "../alias/evidence/wrong-input.js";
import { acceptLinks, acceptUrls } from "../baseline/accepted.js";
import { describeWarning, ObjinvError } from "../errors.js";
import { compareInventories, type Diff } from "../inspect/diff.js";
import { hasAddedAliases } from "../inventory/added-aliases.js";
import type { Inventory } from "../inventory/model.js";
import { acceptedBy } from "../io/baseline-file.js";
import { statOf } from "../io/files.js";
import type { LoadedInventory } from "../io/loaded.js";
import type { Verdict } from "../redirect/verdict.js";
import type { BuiltPages } from "../site/built-pages.js";
import { HISTORY_FILE } from "../site/history.js";
import type { Release } from "../site/model.js";
import { loadRelease, type Open, type Opened } from "./open.js";

export interface DiffOptions {
  /** Patterns for the names that went on purpose. */
  readonly removed?: readonly string[];
  /** The file of accepted faults. */
  readonly baseline?: string;
}

interface DiffJob extends DiffOptions {
  /** Also find the old release's URLs that do not arrive in the new one, which must be a build folder. */
  readonly urls?: boolean;
}

export interface DiffReport extends Diff {
  readonly urls?: Verdict;
  /** Whether `alias` or `redirect` has done what it can for the new release, so that running it again would not help. */
  readonly hasRun: { readonly alias: boolean; readonly redirect: boolean };
}

interface DiffRun {
  readonly old: LoadedInventory;
  readonly now: LoadedInventory;
  readonly diff: DiffReport;
  readonly warnings: readonly string[];
}

/** What the inventory `now` does to the references that resolved in `old`. */
export function diffInventories(old: Inventory, now: Inventory, { removed, baseline }: DiffOptions = {}): Diff {
  return acceptLinks(compareInventories(old, now, removed), acceptedBy(baseline));
}

export async function runDiff(
  oldLocation: string,
  newLocation: string,
  options: DiffJob,
  open: Open,
): Promise<DiffRun> {
  if (oldLocation === "-" && newLocation === "-")
    throw new ObjinvError("standard input can hold only one of the two inventories; name a file for the other");
  const old = await open(oldLocation);
  const now = await open(newLocation);
  // Against a landing page's inventory, the comparison would pass whatever was lost.
  const unrelated = warnIfUnrelated(old.inventory, now.inventory);
  const urls = options.urls ? await diffUrls(old, now, options) : undefined;
  const diff = diffInventories(old.inventory, now.inventory, options);
  const redirect = now.folder !== undefined && statOf(join(now.folder, HISTORY_FILE)) !== undefined;
  const alias =
    diff.lost.length > 0 && (redirect || hasAddedAliases(now.inventory)) && !(await canRestore(old, now, diff));
  return {
    old,
    now,
    diff: { ...diff, urls, hasRun: { alias, redirect } },
    warnings: [...(unrelated ? [{ ...unrelated, place: old.origin }] : []), ...(urls?.warnings ?? [])].map(
      describeWarning,
    ),
  };
}

/** Whether `alias` would restore a lost link, as when it ran without `old` among its earlier releases. */
async function canRestore(old: LoadedInventory, now: LoadedInventory, { lost }: Diff): Promise<boolean> {
  const { planAliases } = await import("../alias/plan-aliases.js");
  const restored = new Set(
    planAliases(now.inventory, { previous: [old.inventory] }).aliases.map(({ entry }) => entry.name),
  );
  return lost.some(({ entry }) => restored.has(entry.name));
}

async function diffUrls(
  old: Opened,
  { folder, origin, inventory }: LoadedInventory,
  options: DiffOptions,
): Promise<Verdict> {
  if (folder === undefined)
    throw new ObjinvError(`${origin}: URLs are checked against pages, so name the new release's build folder`);
  const { openBuildFolder } = await import("../io/site-files.js");
  const verdict = await checkUrls([await loadRelease(old)], openBuildFolder(folder, inventory).pages, options.removed);
  return acceptUrls(verdict, acceptedBy(options.baseline));
}

/** The verdict on a build folder as it is. No build counts as a backport here: a shallow clone can make any look like one. */
export async function checkUrls(
  releases: readonly Release[],
  pages: BuiltPages,
  removed: DiffOptions["removed"],
): Promise<Verdict> {
  const { PublishedPages } = await import("../site/published-pages.js");
  const { oldUrlsOf } = await import("../redirect/old-urls.js");
  const { verdictOn } = await import("../redirect/verdict.js");
  const site = new PublishedPages(pages.compareWith(releases));
  return verdictOn(
    site,
    releases.map((release) => oldUrlsOf(release, site.built)),
    { removed },
  );
}
