// What `objinv alias` says about its work.

import { type Alias, KINDS } from "../../alias/plan/claim.js";
import type { AliasResult } from "../../alias/plan-aliases.js";
import { countByKind } from "../../collections.js";
import { isLeading, type Warning } from "../../errors.js";
import type { LoadedInventory } from "../../io/loaded.js";
import type { PackageLocation } from "../../io/packages.js";
import { describeLacking } from "../../redirect/summary.js";
import { describeInputs } from "../../tasks/alias.js";
import { apartFrom } from "./baseline.js";
import { briefJson } from "./entries.js";
import { count, digits, firstLines, print, printable, printJson, printLines, printMessage } from "./print.js";
import { describeDeletable, renderGuesses, whereToPaste } from "./toml.js";
import { printWarnings, warningJson } from "./warnings.js";

interface AliasReport {
  readonly loaded: LoadedInventory;
  readonly settingsFile?: string;
  readonly sources: readonly PackageLocation[];
  readonly previous: readonly LoadedInventory[];
  readonly result: AliasResult;
  /** None on a dry run. */
  readonly destination?: string;
  /** Nothing was added in place, so the file was left alone. */
  readonly isUnchanged: boolean;
}

interface Options {
  readonly guess?: boolean;
  readonly json?: boolean;
  readonly verbose?: boolean;
}

const MOST_LOST_SHOWN = 10;

export function reportAliases(run: AliasReport, { guess, json, verbose }: Options): void {
  const { aliases, warnings } = run.result;
  if (json) printJson(toJson(run));
  else if (run.destination === undefined) printLines(aliases.map(describeAlias));

  const used = describeInputs(run.sources, run.settingsFile);
  if (used) printMessage(`Read ${used}.`);
  reportWarnings(warnings, verbose === true);
  printMessage(summarise(run));
  const { lost, lacking, inventory, deletableRules } = run.result;
  if (deletableRules) printMessage(`note: ${describeDeletable("aliases", deletableRules)}`);
  if (lacking.length > 0)
    printMessage(printable(`note: ${describeLacking({ links: lacking.length }, inventory.version)}`));
  if (run.previous.length > 0 && (lost.length > 0 || lacking.length === 0))
    printMessage(describeLost(run.result, verbose));
  if (!json && run.result.guesses.length > 0) reportGuesses(run, guess === true);
}

/** First those that cost a documented object an alias, or that concern what the user asked for. */
function reportWarnings(warnings: readonly Warning[], verbose: boolean): void {
  const [leading, rest] = [warnings.filter(isLeading), warnings.filter((warning) => !isLeading(warning))];
  printWarnings(verbose ? [...leading, ...rest] : leading, verbose);
  if (!verbose && rest.length > 0) {
    const places = count(rest.length, leading.length > 0 ? "other place" : "place");
    printMessage(`note: could not follow the code in ${places}, at no known cost to an alias; --verbose lists them`);
  }
}

function reportGuesses({ result: { guesses }, destination, settingsFile }: AliasReport, isApplied: boolean): void {
  const made = count(guesses.length, "guess", "guesses");
  printMessage(
    isApplied
      ? `Applied ${made}; as rules:`
      : `Not applied: ${made}. Pass --guess, or paste the right ones into ${whereToPaste(["aliases"], settingsFile)}:`,
  );
  const rules = renderGuesses(guesses);
  if (destination === "-") printMessage(rules.trimEnd());
  else print(rules);
}

function describeLost({ lost, accepted }: AliasResult, verbose: boolean | undefined): string {
  if (lost.length === 0) return `No link of an earlier release is lost${apartFrom([], accepted)}.`;
  const lines = lost.map(({ type, name }) => printable(`${type} ${name}`));
  return [
    `${count(lost.length, "link")} of an earlier release ${lost.length === 1 ? "remains" : "remain"} lost${apartFrom([], accepted)}:`,
    ...firstLines(lines, verbose ? Infinity : MOST_LOST_SHOWN).map((line) => `  ${line}`),
  ].join("\n");
}

function describeAlias({ entry, target, kind, reason }: Alias): string {
  return printable(
    `${entry.name} (${entry.type}) -> ${target.name}  [${reason.startsWith(kind) ? reason : `${kind}: ${reason}`}]`,
  );
}

function summarise({ loaded, result, destination, isUnchanged }: AliasReport): string {
  const [before, after] = [loaded.inventory.entries.length, result.inventory.entries.length];
  const where = printable(destination === "-" ? "standard output" : (destination ?? loaded.origin));
  if (isUnchanged) return `No aliases to add; ${where} is unchanged.`;
  const verb = destination === undefined ? "Would add" : "Added";
  const growth = before > 0 && after / before >= 1.1 ? `, ${(after / before).toFixed(1)} times as many` : "";
  const size = `${count(before, "entry", "entries")} grew to ${digits(after)}${growth}`;
  return [
    `${verb} ${count(result.aliases.length, "alias", "aliases")} to ${where}${after > before ? ` (${size}):` : "."}`,
    ...countByKind(result.aliases, KINDS).map(([kind, amount]) => `  ${count(amount, KINDS[kind][0], KINDS[kind][1])}`),
  ].join("\n");
}

function toJson({ loaded, settingsFile, sources, result, destination }: AliasReport): unknown {
  return {
    inventory: loaded.origin,
    output: destination ?? null,
    settings: settingsFile ?? null,
    sources: sources,
    entries: { before: loaded.inventory.entries.length, after: result.inventory.entries.length },
    counts: Object.fromEntries(countByKind(result.aliases, KINDS)),
    aliases: result.aliases.map(({ entry: { name, type, uri }, target, kind, reason }) => ({
      name,
      type,
      uri,
      target: target.name,
      targetType: target.type,
      kind,
      reason,
    })),
    lost: result.lost.map(briefJson),
    accepted: result.accepted?.map(briefJson),
    deletableRules: result.deletableRules,
    lacking: result.lacking.map(briefJson),
    guesses: result.guesses.map(({ from, to, reason }) => ({ from, to, reason })),
    warnings: result.warnings.map(warningJson),
  };
}
