// Plans the aliases of a build folder, whose pages can say where the lost pages and labels of an earlier release went.

import type { PageMoves } from "../alias/evidence/pages.js";
import { type AliasResult, type Evidence, planAliases } from "../alias/plan-aliases.js";
import { ifPossible, ObjinvError, type Warning } from "../errors.js";
import type { Inventory } from "../inventory/model.js";
import { type BuildFolder, openBuildFolder } from "../io/site-files.js";
import { BuiltSite } from "../redirect/built-site.js";
import { pageMovesOf } from "../redirect/page-moves.js";
import { UrlRuleBook, type UrlRules } from "../redirect/rules.js";
import type { BuiltPages } from "../site/built-pages.js";
import type { EarlierRelease } from "./open.js";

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
  const proved = planAliases(inventory, { ...evidence, arrives, guess: false });
  if (proved.lost.length + proved.lacking.length === 0) return proved;

  const warnings: Warning[] = [];
  const moves: PageMoves[] = [];
  try {
    const site = new BuiltSite(pages(), proved.inventory);
    // A bad rule is for `redirect` to report, which is the command that they are written for.
    const rules = ifPossible(() => new UrlRuleBook(urls, site)) ?? new UrlRuleBook({}, site);
    for (const earlier of previous)
      moves.push(pageMovesOf(await earlier.release(), site, rules, evidence.removed ?? []));
  } catch (error) {
    if (!(error instanceof ObjinvError)) throw error;
    warnings.push({ message: `did not follow the lost links through the pages: ${error.message}` });
  }
  const result = planAliases(inventory, { ...evidence, arrives, moves });
  return { ...result, warnings: [...result.warnings, ...warnings] };
}
