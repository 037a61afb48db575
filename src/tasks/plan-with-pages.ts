// Plans the aliases of a build folder, whose pages can say where the lost pages and labels of an earlier release went.

import type { PageMoves } from "../alias/evidence/pages.js";
import { type AliasResult, type Evidence, planAliases } from "../alias/plan-aliases.js";
import { ObjinvError, type Warning } from "../errors.js";
import type { Inventory } from "../inventory/model.js";
import { type BuildFolder, openBuildFolder } from "../io/site-files.js";
import { BuiltSite } from "../redirect/built-site.js";
import { type OldUrls, oldUrlsOf } from "../redirect/old-urls.js";
import { pageMovesOf } from "../redirect/page-moves.js";
import { PublishedUrlRules } from "../redirect/published-rules.js";
import { UrlRuleBook, type UrlRules } from "../redirect/rules.js";
import type { BuiltPages } from "../site/built-pages.js";
import { type EarlierRelease, loadRelease } from "./open.js";

interface PageInputs {
  readonly folder: () => BuildFolder;
  readonly previous: readonly EarlierRelease[];
  readonly urls?: UrlRules;
}

/** Most runs ask nothing of the build folder, so it is opened at the first question. */
export function openWhenAsked(folder: string, inventory: Inventory): () => BuildFolder {
  let opened: BuildFolder | undefined;
  return () => (opened ??= openBuildFolder(folder, inventory));
}

/** The pages of both releases are read only if a link is lost without them. */
export async function planWithPages(
  inventory: Inventory,
  evidence: Evidence,
  inputs: PageInputs,
): Promise<AliasResult> {
  const { folder, previous, urls = {} } = inputs;
  // As built, since what `redirect` wrote came from the aliases, and must not become their proof.
  const pages = (): BuiltPages => folder().pages;
  const arrives = (uri: string): boolean => {
    const url = pages().urlOf(uri);
    return url !== undefined && pages().arrives(url);
  };
  const proved = planAliases(inventory, { ...evidence, arrives, guess: false, awaitsPages: true });
  if (proved.lost.length + proved.lacking.length === 0) return proved;

  const warnings: Warning[] = [];
  const moves: PageMoves[] = [];
  try {
    const site = new BuiltSite(pages(), proved.inventory);
    const earlier: OldUrls[] = [];
    for (const one of previous) earlier.push(oldUrlsOf(await loadRelease(one), site.pages));
    const rules = new UrlRuleBook(urls, site, earlier);
    // A bad rule is an error only in `redirect`, which is the command that they are written for.
    for (const { message } of new PublishedUrlRules(rules, site.pages, earlier[0]).errors)
      warnings.push({ message: `went on without the ${message}`, isNote: true });
    for (const old of earlier) moves.push(pageMovesOf(old, site, rules, evidence.removed ?? []));
  } catch (error) {
    if (!(error instanceof ObjinvError)) throw error;
    warnings.push({ message: `did not follow the lost links through the pages: ${error.message}` });
  }
  const result = planAliases(inventory, { ...evidence, arrives, moves, awaitsPages: false });
  return { ...result, warnings: [...result.warnings, ...warnings] };
}
