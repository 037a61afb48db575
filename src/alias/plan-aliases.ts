// Gathers each kind of evidence, and puts it to the planner.

import type { Warning } from "../errors.js";
import { IndexedInventory } from "../inventory/indexed.js";
import type { Entry, Inventory } from "../inventory/model.js";
import { appendEntries } from "../inventory/verbatim.js";
import type { RuntimeProgram } from "../python/probe-report.js";
import type { Program } from "../python/program.js";
import { acceleratorClaims, acceleratorOf } from "./evidence/accelerators.js";
import { CodeEvidence, type CodeOptions } from "./evidence/code.js";
import { DocumentedObjects } from "./evidence/documented-objects.js";
import type { Guess } from "./evidence/guess/guess.js";
import { warningsAboutSource } from "./evidence/missed-aliases.js";
import type { PageMoves } from "./evidence/pages.js";
import { meansSomethingElse } from "./evidence/previous.js";
import { PublishedRules } from "./evidence/published-rules.js";
import { LinkRestorer } from "./evidence/restore-links.js";
import { applyRules, parseRules, type Rules } from "./evidence/rules.js";
import { correctedAtRuntime, isSettledAtRuntime } from "./evidence/runtime-check.js";
import { methodTypeClaims, standardTypeClaims } from "./evidence/standard-types.js";
import { type Arrives, splitUrlRules, urlRuleClaims } from "./evidence/url-rules.js";
import { warnIfUndocumented, warnIfUnrelated } from "./evidence/wrong-input.js";
import type { Alias, Claim } from "./plan/claim.js";
import { Planner } from "./plan/planner.js";
import { lostOnPurposeBy, removedBy, warnOfWithheld } from "./plan/removed.js";

export interface Evidence extends CodeOptions {
  /** What the source text shows. */
  readonly source?: Program;
  /** What an interpreter saw. */
  readonly runtime?: RuntimeProgram;
  readonly aliases?: Rules;
  /** Earlier releases' inventories, the newest first. */
  readonly previous?: readonly Inventory[];
  /** Apply the guesses, rather than only report them. */
  readonly guess?: boolean;
  /** Patterns for the names that went on purpose. */
  readonly removed?: readonly string[];
}

/** What is known only once the pages are built, and whether to guess. */
interface LateEvidence extends Pick<Evidence, "guess"> {
  /** Looks in the built pages, where the inventory is a build folder's. */
  readonly arrives?: Arrives;
  /** What the pages say of each of the `previous`. */
  readonly moves?: readonly PageMoves[];
  /** A later result will have the `moves`. So this one reports no guess, and lets pass a rule whose target may only have moved. */
  readonly awaitsPages?: boolean;
}

/** What the code and the rules for names come to. That is most of the work, and does not depend on the pages. */
export interface AliasDraft {
  /** Adds the rules for URLs, and restores the links of earlier releases. After a result that `awaitsPages`, it keeps that one's proofs. */
  finish(late?: LateEvidence): AliasResult;
}

export interface AliasResult {
  /** The inventory with the aliases at its end. */
  readonly inventory: Inventory;
  readonly aliases: readonly Alias[];
  /** The entries of earlier releases that some reference still cannot find. */
  readonly lost: readonly Entry[];
  /** With a baseline, the lost entries that it lists. They are not among the `lost`. */
  readonly accepted?: readonly Entry[];
  /** The entries that the build lacks of a release with a later version, as a backport does. They are not `lost`. */
  readonly lacking: readonly Entry[];
  /** Where lost entries may have gone, with no proof. They are among the aliases only with `guess`. */
  readonly guesses: readonly Guess[];
  /** The old names of the rules that can be deleted, since an earlier release carries their aliases on. */
  readonly deletableRules?: readonly string[];
  readonly warnings: readonly Warning[];
}

export function losesNothing({ lost, lacking }: AliasResult): boolean {
  return lost.length + lacking.length === 0;
}

export function planAliases(inventory: Inventory, evidence: Evidence): AliasResult {
  return draftAliases(inventory, evidence).finish();
}

export function draftAliases(inventory: Inventory, evidence: Evidence): AliasDraft {
  const built = IndexedInventory.of(inventory);
  const [runtime, source] = [evidence.runtime, evidence.source].map(
    (program) => program && new DocumentedObjects(program, built),
  );
  const code = [runtime, source].filter((docs) => docs !== undefined);
  const isRemoved = removedBy(evidence.removed ?? []);
  const packages = code.flatMap(({ program }) => program.packages);
  const planner = new Planner(built, [...packages, ...packages.map(acceleratorOf)], isRemoved);

  const read = proposeFromCode(planner, built, { runtime, source }, evidence);
  const { previous = [] } = evidence;
  const { byName, byUrl } = splitUrlRules(evidence.aliases ?? {});
  const rules = parseRules(byName);
  const published = new PublishedRules(previous);
  const stale = applyRules(rules, planner, (rule) => published.entriesOf(rule).length > 0);

  const earlier = { code, isRemoved, previous, version: inventory.version };
  let unfinished: { readonly ruleTargets: string; readonly restorer: LinkRestorer } | undefined;

  const finish = ({ guess = evidence.guess ?? false, ...pages }: LateEvidence = {}): AliasResult => {
    const claims = urlRuleClaims(byUrl, built, { ...pages, previous });
    // A proof may rest on a rule for a URL, so it holds only if the pages have not changed that rule's target.
    const ruleTargets = JSON.stringify(claims);
    const restorer =
      unfinished?.ruleTargets === ruleTargets ? unfinished.restorer : new LinkRestorer(planner.settle(claims), earlier);
    const guessing = guess ? "apply" : pages.awaitsPages ? "skip" : "report";
    const { lost, lacking, guesses, withheld } = restorer.restore({ moves: pages.moves, guessing });
    unfinished = pages.awaitsPages && guesses.length === 0 ? { ruleTargets, restorer } : undefined;
    const planned = restorer.now;
    if (!pages.awaitsPages) for (const [rule, error] of stale) published.checkFollowed(rule, error, planned);
    const isLostOnPurpose = lostOnPurposeBy(evidence.removed ?? []);
    const plan = planned.plan();
    // The rule "oldpack" = "pack" says that a release with another package's name is this project's.
    const byRule = plan.aliases.filter(({ kind }) => kind === "rule");
    const withRules = { ...inventory, entries: inventory.entries.concat(byRule.map(({ entry }) => entry)) };
    // Only a rule can give an alias to a name that is removed, or that means another object in the code.
    const needsRule = ({ entry, target }: Alias): boolean =>
      isRemoved(entry) || meansSomethingElse(entry, target, code);
    const deletable = published.deletable(rules, stale, byRule, needsRule);
    const unlisted = [...planner.withheld, ...withheld].filter(({ type, name }) => !planned.match(type, name));
    const aboutText = source && read ? warningsAboutSource(source, plan.aliases, read.unprovenMembers) : [];

    return {
      inventory: appendEntries(
        inventory,
        plan.aliases.map(({ entry }) => entry),
      ),
      aliases: plan.aliases,
      lost: lost.filter((entry) => !isLostOnPurpose(entry)),
      lacking,
      guesses,
      ...(deletable.length > 0 && { deletableRules: deletable.map(({ name }) => name) }),
      warnings: [
        ...previous.flatMap((release) => warnIfUnrelated(release, withRules) ?? []),
        ...(source ? warnIfUndocumented(source.program.packages, built) : []),
        ...(evidence.runtime?.warnings ?? []),
        ...aboutText.filter((warning) => !evidence.runtime || !isSettledAtRuntime(warning, evidence.runtime)),
        ...plan.warnings,
        ...warnOfWithheld(evidence.removed ?? [], unlisted),
      ],
    };
  };
  return { finish };
}

/** Gives the planner what the inventory and the code show. Returns what was read from the source text. */
function proposeFromCode(
  planner: Planner,
  built: IndexedInventory,
  { runtime, source }: Record<"runtime" | "source", DocumentedObjects | undefined>,
  options: CodeOptions,
): CodeEvidence | undefined {
  const seen = runtime && new CodeEvidence(runtime, "interpreter", options);
  const read = source && new CodeEvidence(source, "source", options);
  const upheld = (claims: readonly Claim[] = []): readonly Claim[] =>
    runtime ? claims.flatMap((claim) => correctedAtRuntime(claim, runtime) ?? []) : claims;
  // These come first, so that each alias of a class gets its methods under both types.
  planner.propose(methodTypeClaims(built));
  planner.propose([
    ...standardTypeClaims(built),
    ...(seen?.objects ?? []),
    ...upheld(read?.objects),
    ...(runtime ? acceleratorClaims(runtime, "interpreter") : []),
    ...(source ? acceleratorClaims(source, "source") : []),
  ]);
  planner.propose([...(seen?.modules ?? []), ...upheld(read?.modules)]);
  return read;
}
