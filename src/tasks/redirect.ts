// The whole of `redirect`: load the earlier releases, plan where their URLs lead, and change the build folder to suit.
// The command and the library come through `runRedirect`. The Sphinx extension has the releases already, and joins them
// at `writeRedirects`.
import { readFileSync } from "node:fs";
import { namingRulesFile } from "../alias/evidence/rules.js";
import { warnIfUnrelated } from "../alias/evidence/wrong-input.js";
import { ObjinvError } from "../errors.js";
import type { Inventory } from "../inventory/model.js";
import { assetPath } from "../io/assets.js";
import { statOf } from "../io/files.js";
import type { FetchOptions } from "../io/http/options.js";
import { loadInventory } from "../io/load.js";
import { openSiteFolder } from "../io/site-files.js";
import { maskUrl } from "../io/urls.js";
import { BuiltPages } from "../redirect/built-pages.js";
import { BuiltSite } from "../redirect/built-site.js";
import { changesFor, restorePages } from "../redirect/changes.js";
import type { Release } from "../redirect/old-urls.js";
import { planRedirects, type RedirectPlan, type RedirectSettings } from "../redirect/plan-redirects.js";
import { type Open, openPrevious } from "./open.js";
import { COMPANIONS, toRelease } from "./release.js";

interface Job extends RedirectSettings {
  /** The earlier releases, the newest first: each a build folder, an inventory or a URL. */
  readonly previous?: readonly string[];
  /** Work everything out, and write nothing. */
  readonly dryRun?: boolean;
}

export interface RedirectOptions extends Job, FetchOptions {}

export interface RedirectJob extends Job {
  /** The settings file that the rules came from. An error in one names it. */
  readonly file?: string;
}

export interface RedirectResult extends Omit<RedirectPlan, "pages" | "history"> {
  /** The files that were written and removed, from the site's root; on a dry run, those that would be. */
  readonly written: readonly string[];
  readonly deleted: readonly string[];
}

export interface RedirectRun {
  readonly releases: readonly Release[];
  readonly result: RedirectResult;
}

const PREVIOUS_ADVICE =
  "Nothing was written: without this earlier release, the redirects that it carries would be lost for good.";

/** Makes the URLs of earlier releases arrive in the build folder `site`, by adding stubs and anchors to it. */
export async function addRedirects(site: string, options: RedirectOptions = {}): Promise<RedirectResult> {
  const open: Open = (location, companions) => loadInventory(location, { ...options, companions });
  return (await runRedirect(site, options, open)).result;
}

export async function runRedirect(folder: string, job: RedirectJob, open: Open): Promise<RedirectRun> {
  if (!statOf(folder)?.isDirectory())
    throw new ObjinvError(`${maskUrl(folder)}: not a folder; name the output folder of an html or dirhtml build`);
  const { inventory } = await loadInventory(folder);
  const openRelease = async (location: string): Promise<Release> => toRelease(await open(location, COMPANIONS));
  const releases = await openPrevious(job.previous ?? [], openRelease, PREVIOUS_ADVICE);
  const result = writeRedirects(folder, inventory, releases, job);
  const unrelated = releases.flatMap((release) => warnIfUnrelated(release.inventory, inventory) ?? []);
  return { releases, result: { ...result, warnings: [...unrelated, ...result.warnings] } };
}

/** The work itself, for a build folder whose inventory has its aliases. */
export function writeRedirects(
  folder: string,
  inventory: Inventory,
  releases: readonly Release[],
  job: Omit<RedirectJob, "previous">,
): RedirectResult {
  const files = openSiteFolder(folder);
  const site = new BuiltSite(files, inventory);
  const plan = namingRulesFile(job.file, () => planRedirects(site, releases, job));
  const [written, deleted]: [string[], string[]] = [[], []];
  for (const change of changesFor(plan, site, (name) => readFileSync(assetPath(name), "utf8"))) {
    if (!job.dryRun) files.apply(change);
    (change.content === undefined ? deleted : written).push(change.path);
  }
  const { redirects, dead, removed, warnings } = plan;
  return { redirects, dead, removed, warnings, written, deleted };
}

/** Takes objinv's stubs and anchors out of a build folder. */
export function removeRedirects(folder: string, inventory: Inventory): void {
  const files = openSiteFolder(folder);
  for (const change of restorePages(new BuiltPages(files, inventory))) files.apply(change);
}
