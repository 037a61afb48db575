// The whole of `accept`: find a site's lost links and dead URLs as `diff --urls` does, and change the baseline to suit.

import { join } from "node:path";
import { warnIfUnrelated } from "../alias/evidence/wrong-input.js";
import { type BaselineChange, faultsNotIn, faultsOf, UNCHANGED } from "../baseline/baseline.js";
import { deadUrl, type Fault, lostLink } from "../baseline/fault.js";
import { ObjinvError, type Warning } from "../errors.js";
import { compareInventories } from "../inspect/diff.js";
import { changeBaseline, loadBaseline } from "../io/baseline-file.js";
import { statOf } from "../io/files.js";
import type { FetchOptions } from "../io/http/options.js";
import { findPackages, type PackageLocation } from "../io/packages.js";
import type { Settings } from "../io/settings.js";
import { openBuildFolder } from "../io/site-files.js";
import { optionName } from "../option-names.js";
import { aliasesIn } from "../redirect/snapshot-losses.js";
import { couldNotRead } from "../redirect/summary.js";
import { HISTORY_FILE } from "../site/history.js";
import type { Release } from "../site/model.js";
import { errorFor } from "../site/reading.js";
import { count, few } from "../text.js";
import { runAlias } from "./alias.js";
import { checkUrls } from "./diff.js";
import { loadRelease, type Open, openInventoryAt, openPrevious } from "./open.js";
import { loadBuild, writeRedirects } from "./redirect.js";

interface Job extends Omit<Settings, "file" | "redirect"> {
  /** Remove the lines that are no longer needed, and add none. */
  readonly prune?: boolean;
  /** Work everything out, and write nothing. */
  readonly dryRun?: boolean;
}

export interface AcceptOptions extends Job, FetchOptions {
  /** The file to change. */
  readonly baseline: string;
  /** The earlier releases, the newest first: each a snapshot, a build folder, an inventory or a URL. */
  readonly previous: readonly string[];
}

/** Each fault is the words of its line, such as `["lost-link", "py:class", "pack.Box"]`. */
export interface AcceptResult extends BaselineChange {
  readonly warnings: readonly Warning[];
}

const RUN_BOTH_FIRST = `${UNCHANGED} Run objinv alias and objinv redirect on the site first, since the last release has aliases or redirects.`;

/** Adds the lost links and dead URLs of the build folder `site` to the baseline. */
export function acceptLosses(site: string, options: AcceptOptions): Promise<AcceptResult> {
  return runAccept(site, options, (location) => openInventoryAt(location, options));
}

export async function runAccept(folder: string, job: Job, open: Open): Promise<AcceptResult> {
  const { baseline: file, previous: locations = [], removed } = job;
  if (!file)
    throw new ObjinvError(
      `no baseline is named; add baseline = "docs/objinv-baseline.txt" to the settings, or pass ${optionName("baseline")}`,
    );
  if (locations.length === 0)
    throw new ObjinvError('nothing to compare the site with; name the last release in the setting "previous"');
  const listed = faultsOf(loadBaseline(file));
  const { inventory } = await loadBuild(folder);
  const previous = await openPrevious(locations, open, UNCHANGED);
  const releases = await openPrevious(previous, loadRelease, UNCHANGED);
  checkAllRead(releases);

  const hadRedirect = releases.some(({ history }) => history);
  if (hadRedirect && !statOf(join(folder, HISTORY_FILE)))
    throw new ObjinvError(`${folder} has no ${HISTORY_FILE}\n${RUN_BOTH_FIRST}`);

  const lost = releases.flatMap((release) => compareInventories(release.inventory, inventory, removed).lost);
  const built = openBuildFolder(folder, inventory);
  const verdict = await checkUrls(releases, built.pages, removed);
  const [links, urls] = [lost.map(({ entry }) => lostLink(entry)), verdict.dead.map(({ url }) => deadUrl(url))];
  const found = [...links, ...urls];
  // The commands are tried out only if there is something that they could keep.
  const findSource = (names: string[]): PackageLocation[] => findPackages(".", names);
  const aliased =
    links.length > 0 && (await runAlias(inventory, { ...job, previous, site: folder, findSource })).result;
  const redirected = urls.length > 0 && (await writeRedirects(built, inventory, releases, { ...job, dryRun: true }));
  const keptLinks = aliased ? faultsNotIn(links, [...aliased.lost, ...aliased.lacking].map(lostLink)) : [];
  const keptUrls = redirected
    ? faultsNotIn(urls, [...redirected.dead.map(({ url }) => url), ...redirected.lacking].map(deadUrl))
    : [];
  // Sphinx writes aliases too, as for `:canonical:`. So only the loss of one is a sign that `alias` was left out.
  const losesAlias = faultsNotIn(keptLinks, releases.flatMap(aliasesIn).map(lostLink)).length < keptLinks.length;
  const warnings = [
    ...releases.flatMap((release) => warnIfUnrelated(release.inventory, inventory) ?? []),
    ...verdict.warnings,
    ...reportKept("alias", keptLinks, hadRedirect || losesAlias),
    ...reportKept("redirect", keptUrls, hadRedirect),
  ];

  const isChecked = ([kind]: Fault): boolean =>
    kind === "lost-link" || (kind === "dead-url" && verdict.doubt === undefined);
  const change = job.prune
    ? { added: [], pruned: faultsNotIn(listed.filter(isChecked), found) }
    : { added: faultsNotIn(found, listed), pruned: [] };
  if (!job.dryRun) changeBaseline(file, change);
  return { ...change, warnings };
}

/** A page that did not load may be the only sign of where a link went. An inventory alone has no pages to load. */
export function checkAllRead(releases: readonly Release[]): void {
  for (const { origin, unread } of releases)
    if (unread && unread.obstacle !== "copy")
      throw errorFor({ ...unread, cause: `${couldNotRead(origin, unread)}: ${unread.cause}\n${UNCHANGED}` });
}

/** What a command would still mend is an error if the last release went through that command, and else a warning. */
function reportKept(command: "alias" | "redirect", kept: readonly Fault[], wasUsed: boolean): Warning[] {
  if (kept.length === 0) return [];
  const names = few(kept.map((fault) => fault.slice(1).join(" ")));
  const message = `objinv ${command} would keep ${count(kept.length, command === "alias" ? "lost link" : "dead URL")}: ${names}`;
  if (wasUsed) throw new ObjinvError(`${message}\n${RUN_BOTH_FIRST}`);
  return [{ message }];
}
