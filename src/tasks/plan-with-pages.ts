// Finishes the aliases of a build folder, whose pages can say where the lost pages and labels of an earlier release went.
import { type AliasDraft, type AliasResult, losesNothing } from "../alias/plan-aliases.js";
import { ObjinvError, type Warning } from "../errors.js";
import type { BuildFolder } from "../io/site-files.js";
import { Comparison, type UrlEvidence } from "../redirect/comparison.js";
import { pageMovesOf } from "../redirect/page-moves.js";
import type { Release } from "../site/model.js";
import { type EarlierRelease, loadRelease } from "./open.js";

interface PageInputs extends UrlEvidence {
  /** Most runs ask nothing of the build folder, so it is opened at the first question. */
  readonly folder: () => BuildFolder;
  readonly previous: readonly EarlierRelease[];
  /** What the draft comes to with neither pages nor guesses, if the caller has that already. */
  readonly proved?: AliasResult;
}

export interface PlanWithPages {
  readonly result: AliasResult;
  /** Set if the pages were read, and the redirects can be planned from the same matches. */
  readonly comparison?: Comparison;
}

/** The pages of both releases are read only if a link is lost without them. */
export async function planWithPages(draft: AliasDraft, inputs: PageInputs): Promise<PlanWithPages> {
  const { folder, previous } = inputs;
  const arrives = (uri: string): boolean => {
    const url = folder().pages.urlOf(uri);
    return url !== undefined && folder().pages.arrives(url) && !folder().pages.mayBeLeftOver(url.file);
  };
  const proved = inputs.proved ?? draft.finish({ arrives, guess: false, awaitsPages: true });
  if (losesNothing(proved)) return { result: proved };

  const warnings: Warning[] = [];
  let comparison: Comparison | undefined;
  try {
    const releases: Release[] = [];
    for (const one of previous) releases.push(await loadRelease(one));
    comparison = new Comparison(folder().pages, proved.inventory, releases, inputs);
  } catch (error) {
    if (!(error instanceof ObjinvError)) throw error;
    warnings.push({ message: `did not follow the lost links through the pages: ${error.message}` });
  }
  // A bad rule is an error only in `redirect`, which is the command that they are written for.
  for (const { message } of comparison?.publishedRules.errors ?? [])
    warnings.push({ message: `went on without the ${message}`, isNote: true });
  const result = draft.finish({ arrives, moves: comparison && pageMovesOf(comparison) });
  // An alias that came from the matches tells them nothing new. A guess does, and so may the target that a rule lacked.
  const isCurrent = comparison?.rules.errors.size === 0 && result.aliases.every(({ kind }) => kind !== "guess");
  return {
    result: { ...result, warnings: [...result.warnings, ...warnings] },
    comparison: isCurrent ? comparison : undefined,
  };
}
