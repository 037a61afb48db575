// The whole of `redirect`: load the earlier releases, plan where their URLs lead, and change the build folder to suit.
// The command and the library come through `runRedirect`. The Sphinx extension has the releases already, and joins them
// at `writeRedirects`.
import { readFileSync } from "node:fs";
import { namingRulesFile } from "../alias/evidence/rules.js";
import { warnIfUnrelated } from "../alias/evidence/wrong-input.js";
import { acceptUrls } from "../baseline/accepted.js";
import { ObjinvError } from "../errors.js";
import type { Inventory } from "../inventory/model.js";
import { isNewer } from "../inventory/versions.js";
import { assetPath } from "../io/assets.js";
import { acceptedBy } from "../io/baseline-file.js";
import { statOf } from "../io/files.js";
import type { FetchOptions } from "../io/http/options.js";
import { loadInventory } from "../io/load.js";
import type { LoadedInventory } from "../io/loaded.js";
import { type BuildFolder, openBuildFolder } from "../io/site-files.js";
import { maskUrl } from "../io/urls.js";
import { changesFor, restorePages } from "../redirect/changes.js";
import { Comparison, type UrlEvidence } from "../redirect/comparison.js";
import type { Redirect } from "../redirect/kinds.js";
import { planRedirects } from "../redirect/plan-redirects.js";
import { type Verdict, verdictOn } from "../redirect/verdict.js";
import type { Release } from "../site/model.js";
import { PublishedPages } from "../site/published-pages.js";
import { loadRelease, type Open, openInventoryAt, openPrevious } from "./open.js";

interface Job extends Pick<UrlEvidence, "urls" | "removed"> {
  /** Apply the guesses, rather than only report them. */
  readonly guess?: boolean;
  /** The earlier releases, the newest first: each a snapshot, a build folder, an inventory or a URL. */
  readonly previous?: readonly string[];
  /** The file of accepted faults. */
  readonly baseline?: string;
  /** Work everything out, and write nothing. */
  readonly dryRun?: boolean;
}

export interface RedirectOptions extends Job, FetchOptions {}

interface RedirectJob extends Job {
  /** The settings file that the rules came from. An error in one names it. */
  readonly file?: string;
}

export interface RedirectResult extends Verdict {
  readonly redirects: readonly Redirect[];
  /** The old URLs of the rules that can be deleted, since the history holds their redirects. */
  readonly deletableRules?: readonly string[];
  /** The files that were written and removed, from the site's root; on a dry run, those that would be. */
  readonly written: readonly string[];
  readonly deleted: readonly string[];
}

export interface RedirectRun {
  readonly releases: readonly Release[];
  /** The build's own. */
  readonly inventory: Inventory;
  readonly result: RedirectResult;
}

const PREVIOUS_ADVICE =
  "Nothing was written: without this earlier release, the redirects that it carries would be lost for good.";

/** Makes the URLs of earlier releases arrive in the build folder `site`, by adding stubs and anchors to it. */
export async function addRedirects(site: string, options: RedirectOptions = {}): Promise<RedirectResult> {
  return (await runRedirect(site, options, (location) => openInventoryAt(location, options))).result;
}

/** The inventory of a build folder. */
export function loadBuild(folder: string): Promise<LoadedInventory> {
  if (!statOf(folder)?.isDirectory())
    throw new ObjinvError(`${maskUrl(folder)}: not a folder; name the output folder of an html or dirhtml build`);
  return loadInventory(folder);
}

export async function runRedirect(folder: string, job: RedirectJob, open: Open): Promise<RedirectRun> {
  const isAccepted = acceptedBy(job.baseline);
  const { inventory } = await loadBuild(folder);
  const openRelease = async (location: string): Promise<Release> => loadRelease(await open(location));
  const releases = await openPrevious(job.previous ?? [], openRelease, PREVIOUS_ADVICE);
  const built = openBuildFolder(folder, inventory);
  const result = await writeRedirects(built, inventory, releases, job).catch(namingRulesFile(job.file));
  const unrelated = releases.flatMap((release) => warnIfUnrelated(release.inventory, inventory) ?? []);
  const warnings = [...unrelated, ...result.warnings];
  return { releases, inventory, result: { ...acceptUrls(result, isAccepted), warnings } };
}

/** The work itself, for a build folder whose inventory has its aliases. `job.comparison` saves matching the sites again. */
export async function writeRedirects(
  { files, pages }: BuildFolder,
  inventory: Inventory,
  releases: readonly Release[],
  job: UrlEvidence & Pick<Job, "guess" | "dryRun"> & { readonly comparison?: Comparison },
): Promise<RedirectResult> {
  job.comparison?.site.useInventory(inventory);
  const comparison = job.comparison ?? new Comparison(pages, inventory, releases, job);
  const plan = planRedirects(comparison, job);
  const published = new PublishedPages(pages);
  const [written, deleted]: [string[], string[]] = [[], []];
  for (const change of changesFor(plan, comparison.site, (name) => readFileSync(assetPath(name), "utf8"))) {
    if (!job.dryRun) files.apply(change);
    published.change(change.path, change.content);
    (change.content === undefined ? deleted : written).push(change.path);
  }
  const verdict = verdictOn(published, comparison.earlier, {
    removed: job.removed,
    isNewer: (release) => isNewer(release.inventory, inventory),
    diagnoses: plan.diagnoses,
  });
  const { redirects, deletableRules } = plan;
  const warnings = [...verdict.warnings, ...plan.warnings];
  return { ...verdict, redirects, ...(deletableRules.length > 0 && { deletableRules }), warnings, written, deleted };
}

/** Takes objinv's stubs and anchors out of a build folder. */
export function removeRedirects(folder: string, inventory: Inventory): void {
  const { files, pages } = openBuildFolder(folder, inventory);
  for (const change of restorePages(pages)) files.apply(change);
}
