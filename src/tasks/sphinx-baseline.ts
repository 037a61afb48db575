// The baseline in a Sphinx build: which of the build's faults it accepts, and what `objinv_accept` changes in the file.
import type { AliasResult } from "../alias/plan-aliases.js";
import { acceptLinks, acceptUrls, type IsAccepted } from "../baseline/accepted.js";
import { type BaselineChange, faultsNotIn, faultsOf, lists, UNCHANGED } from "../baseline/baseline.js";
import { deadUrl, type Fault, type FaultKind, lostLink, type ReferenceFault } from "../baseline/fault.js";
import { ObjinvError } from "../errors.js";
import { changeBaseline, loadBaseline } from "../io/baseline-file.js";
import { few } from "../text.js";
import { loadRelease, openPrevious } from "./open.js";
import type { RedirectResult } from "./redirect.js";
import type { SphinxBuild } from "./sphinx-build.js";

/** What python/objinv/_baseline.py has seen of the build. */
export interface Findings {
  /** The dead references that this build warns of, or would without the baseline. */
  readonly warned: readonly ReferenceFault[];
  /** The baseline's dead references that are still dead, in this build or in the pages that it did not write again. */
  readonly needed: readonly ReferenceFault[];
  /** A builder such as LaTeX leaves out the documents that no toctree lists. */
  readonly sawAllDocuments: boolean;
  /** An exception ended the build, as the first warning does with `-W` before Sphinx 8.1. */
  readonly isCutShort: boolean;
  readonly failsOnWarnings: boolean;
  /** The command line that would accept the build's faults. */
  readonly command: string;
}

export interface BaselineOutcome {
  readonly file?: string;
  /** The lines that are needed. */
  readonly accepted: readonly Fault[];
  readonly prunable: readonly Fault[];
  /** The other lines, which are of a kind that this build did not check in full. */
  readonly unchecked: readonly Fault[];
  /** The faults that gave a warning. */
  readonly unaccepted: readonly Fault[];
  /** With `objinv_accept`: what it changed, or else why it could not. */
  readonly change?: BaselineChange;
  readonly refusal?: string;
}

/** The faults of one kind. */
interface Found {
  /** Those to accept. */
  readonly reported: readonly Fault[];
  /** Those whose lines must stay, if they have any. */
  readonly needed: readonly Fault[];
  /** The build looked everywhere, so any other line of this kind can be pruned. */
  readonly isComplete: boolean;
  /** They are only a line in the log, and no warning. */
  readonly isQuiet?: boolean;
}

export class BuildBaseline {
  readonly #build: SphinxBuild;
  readonly #listed: readonly Fault[];
  /** Why `objinv_accept` cannot do its work, if that is known from the start. */
  readonly #refusal: string | undefined;
  readonly #acceptsAll: boolean;
  readonly #isAccepted: IsAccepted;
  readonly #found = new Map<FaultKind, Found>();

  constructor(build: SphinxBuild) {
    const { settings, options } = build;
    const baseline = settings.baseline === undefined ? undefined : loadBaseline(settings.baseline);
    this.#build = build;
    this.#listed = baseline ? faultsOf(baseline) : [];
    this.#refusal = options.accept ? refusalFor(build) : undefined;
    this.#acceptsAll = options.accept === true && this.#refusal === undefined;
    this.#isAccepted = baseline && ((fault) => this.#acceptsAll || lists(baseline, fault));
  }

  /** What the extension needs to hold back Sphinx's warnings. */
  references(): { listed: Fault[]; acceptsAll: boolean } {
    return { listed: this.#listed.filter(([kind]) => kind === "dead-reference"), acceptsAll: this.#acceptsAll };
  }

  /** Takes note of the lost links, in place of any noted before, and returns the result to report. */
  acceptLinks<T extends AliasResult>(result: T): T {
    const { project, options, releases } = this.#build;
    // A builder with no pages cannot follow a label that moved, so its lost links count only if it warns of them.
    if (project.writesInventory || options.warnAll)
      this.#found.set("lost-link", {
        reported: result.lost.map(lostLink),
        needed: [...result.lost, ...result.lacking].map(lostLink),
        isComplete: releases.length > 0,
      });
    return acceptLinks(result, this.#isAccepted);
  }

  acceptUrls(result: RedirectResult): RedirectResult {
    const { options, releases } = this.#build;
    const reported = result.dead.map(({ url }) => deadUrl(url));
    this.#found.set("dead-url", {
      reported,
      needed: [...reported, ...result.lacking.map(deadUrl)],
      isComplete: releases.length > 0 && result.doubt === undefined,
      isQuiet: !options.warnAll,
    });
    return acceptUrls(result, this.#isAccepted);
  }

  /** Ends the build. This is the one place where a build writes the file. */
  async settle(findings: Findings): Promise<BaselineOutcome> {
    const { settings, options } = this.#build;
    const { warned, needed, sawAllDocuments, isCutShort } = findings;
    // The lost links that were noted before there were pages may be too many.
    if (isCutShort) this.#found.clear();
    this.#found.set("dead-reference", { reported: warned, needed, isComplete: sawAllDocuments && !isCutShort });
    const outcome = this.#compare();
    if (!options.accept) return outcome;

    const refusal = this.#refusal ?? (isCutShort ? `the build stopped early. ${UNCHANGED}` : await this.#unreadPages());
    if (refusal !== undefined || settings.baseline === undefined) return { ...outcome, refusal };
    if (options.accept === "prune") {
      const change = { added: [], pruned: outcome.prunable };
      changeBaseline(settings.baseline, change);
      return { ...outcome, prunable: [], change };
    }
    const reported = [...this.#found.values()].flatMap(({ reported }) => reported);
    const change = { added: faultsNotIn(reported, this.#listed), pruned: [] };
    changeBaseline(settings.baseline, change);
    return { ...outcome, accepted: [...outcome.accepted, ...change.added], unaccepted: [], change };
  }

  /** Sets what the build found against the lines as they were when it began. */
  #compare(): BaselineOutcome {
    const found = [...this.#found.values()];
    const needed = found.flatMap(({ needed }) => needed);
    const warned = found.flatMap(({ reported, isQuiet }) => (isQuiet ? [] : reported));
    const unneeded = faultsNotIn(this.#listed, needed);
    const prunable = unneeded.filter(([kind]) => this.#found.get(kind)?.isComplete);
    return {
      file: this.#build.settings.baseline,
      accepted: faultsNotIn(this.#listed, unneeded),
      prunable,
      unchecked: faultsNotIn(unneeded, prunable),
      unaccepted: faultsNotIn(warned, this.#listed),
    };
  }

  /** Why a page or the history of an earlier release is unknown, if one is. */
  async #unreadPages(): Promise<string | undefined> {
    const { checkAllRead } = await import("./accept.js");
    try {
      checkAllRead(await openPrevious(this.#build.releases, loadRelease, UNCHANGED));
      return undefined;
    } catch (error) {
      if (!(error instanceof ObjinvError)) throw error;
      return error.message.replaceAll("\n", ". ");
    }
  }
}

/** What is dead only because something did not load is not the project's fault, and must not be accepted. */
function refusalFor({ project, settings, releases }: SphinxBuild): string | undefined {
  const { unloaded } = project.intersphinx;
  if (settings.baseline === undefined)
    return 'no baseline is named; set objinv_baseline = "objinv-baseline.txt" in conf.py';
  if (unloaded.length > 0)
    return `intersphinx has no inventory for ${few(unloaded)}, so references to it look dead. ${UNCHANGED}`;
  const isMissing = releases.length < (settings.previous?.length ?? 0);
  return isMissing ? `"previous" did not load, so references to its names look dead. ${UNCHANGED}` : undefined;
}
