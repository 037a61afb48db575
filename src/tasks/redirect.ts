// The whole of `redirect`: load the earlier releases, plan where their URLs lead, and change the build folder to suit.
// The command, the library and the Sphinx extension all come through `runRedirect`.
import { readFileSync } from "node:fs";
import { RuleError } from "../alias/evidence/rules.js";
import { warnIfUnrelated } from "../alias/evidence/wrong-input.js";
import { ObjinvError } from "../errors.js";
import { assetPath } from "../io/assets.js";
import type { FetchOptions } from "../io/http/options.js";
import { loadInventory } from "../io/load.js";
import { openSiteFolder } from "../io/site-files.js";
import { BuiltSite } from "../redirect/built-site.js";
import { changesFor } from "../redirect/changes.js";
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
  const files = openSiteFolder(folder);
  const { inventory } = await loadInventory(folder);
  const openRelease = async (location: string): Promise<Release> => toRelease(await open(location, COMPANIONS));
  const releases = await openPrevious(job.previous ?? [], openRelease, PREVIOUS_ADVICE);

  const site = new BuiltSite(files, inventory);
  const plan = planNamingFile(site, releases, job);
  const [written, deleted]: [string[], string[]] = [[], []];
  for (const change of changesFor(plan, site, (name) => readFileSync(assetPath(name), "utf8"))) {
    if (!job.dryRun) files.apply(change);
    (change.content === undefined ? deleted : written).push(change.path);
  }

  const unrelated = releases.flatMap((release) => warnIfUnrelated(release.inventory, inventory) ?? []);
  const { redirects, dead, removed, warnings } = plan;
  return { releases, result: { redirects, dead, removed, warnings: [...unrelated, ...warnings], written, deleted } };
}

function planNamingFile(site: BuiltSite, releases: readonly Release[], job: RedirectJob): RedirectPlan {
  try {
    return planRedirects(site, releases, job);
  } catch (error) {
    throw error instanceof RuleError && job.file ? new ObjinvError(`${job.file}: ${error.message}`) : error;
  }
}
