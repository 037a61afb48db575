// The whole of `diff`: load two releases, and compare them.
import { join } from "node:path";
import { warnIfUnrelated } from "../alias/evidence/wrong-input.js";
import { describeWarning, ObjinvError } from "../errors.js";
import { type Diff, type DiffOptions, diffInventories } from "../inspect/diff.js";
import { domainOf, type Inventory } from "../inventory/model.js";
import { findOriginals } from "../inventory/originals.js";
import { statOf } from "../io/files.js";
import type { LoadedInventory } from "../io/loaded.js";
import type { Verdict } from "../redirect/verdict.js";
import { HISTORY_FILE } from "../site/history.js";
import type { Open, Opened } from "./open.js";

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
  const urls = options.urls ? await checkUrls(old, now, options) : undefined;
  const diff = diffInventories(old.inventory, now.inventory, options);
  const redirect = now.folder !== undefined && statOf(join(now.folder, HISTORY_FILE)) !== undefined;
  const alias =
    diff.lost.length > 0 && (redirect || endsInAliases(now.inventory)) && !(await canRestore(old, now, diff));
  return {
    old,
    now,
    diff: { ...diff, urls, hasRun: { alias, redirect } },
    warnings: [...(unrelated ? [{ ...unrelated, place: old.origin }] : []), ...(urls?.warnings ?? [])].map(
      describeWarning,
    ),
  };
}

/** Sphinx sorts its entries by domain and name, and `alias` adds its own after them all. */
function endsInAliases({ entries }: Inventory): boolean {
  const last = entries.at(-1);
  if (!last || !findOriginals(entries).has(last)) return false;
  const names = entries.filter(({ type }) => domainOf(type) === "std").map(({ name }) => name);
  return domainOf(last.type) !== "std" || names.some((name, at) => name < (names[at - 1] ?? name));
}

/** It can where `alias` ran without this release as previous. */
async function canRestore(old: LoadedInventory, now: LoadedInventory, { lost }: Diff): Promise<boolean> {
  const { planAliases } = await import("../alias/plan-aliases.js");
  const restored = new Set(
    planAliases(now.inventory, { previous: [old.inventory] }).aliases.map(({ entry }) => entry.name),
  );
  return lost.some(({ entry }) => restored.has(entry.name));
}

/** It compares no versions, since a shallow clone can give a build a lower one than the release before it. */
async function checkUrls(old: Opened, now: LoadedInventory, { removed }: DiffOptions): Promise<Verdict> {
  if (now.folder === undefined)
    throw new ObjinvError(`${now.origin}: URLs are checked against pages, so name the new release's build folder`);
  const { openBuildFolder } = await import("../io/site-files.js");
  const { PublishedPages } = await import("../site/published-pages.js");
  const { oldUrlsOf } = await import("../redirect/old-urls.js");
  const { verdictOn } = await import("../redirect/verdict.js");
  const site = new PublishedPages(openBuildFolder(now.folder, now.inventory).pages);
  return verdictOn(site, [oldUrlsOf(await old.release(), site)], { removed });
}
