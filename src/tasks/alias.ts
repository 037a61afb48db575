// The whole of `alias`: find the source, gather the evidence, and plan the aliases.
// The command, the library and the Sphinx extension all come through `runAlias`.

import { dirname } from "node:path";
import { namingRulesFile } from "../alias/evidence/rules.js";
import { type AliasResult, type Evidence, planAliases } from "../alias/plan-aliases.js";
import { groupBy } from "../collections.js";
import type { Inventory } from "../inventory/model.js";
import { namedPackages } from "../io/named-source.js";
import type { PackageLocation } from "../io/packages.js";
import { printable } from "../text.js";
import { pythonNames, type ReadOptions, readCode } from "./read-code.js";

export interface AliasOptions extends Omit<Evidence, "source" | "runtime" | "site">, ReadOptions {
  /** Package folders, single modules, or folders that hold packages; each may be a glob, or `NAME=PATH`. */
  readonly source?: readonly string[];
  /** The inventory's build folder. Its stubs say where pages went, and a rule's URL must arrive in it. */
  readonly site?: string;
}

export interface AliasJob extends AliasOptions {
  /** The settings file that the rules came from. An error in one names it. */
  readonly file?: string;
  /** Where an interpreter would import the packages from. */
  readonly importable?: readonly PackageLocation[];
  /** Finds the packages that hold these names, when `source` names none. */
  readonly findSource?: (names: string[]) => readonly PackageLocation[];
}

export interface AliasRun {
  readonly sources: readonly PackageLocation[];
  readonly evidence: Evidence;
  readonly result: AliasResult;
}

/** Adds an alias for each name that reaches a documented object, or did in an earlier release. It writes nothing. */
export async function addAliases(inventory: Inventory, options: AliasOptions = {}): Promise<AliasResult> {
  return (await runAlias(inventory, options)).result;
}

export async function runAlias(inventory: Inventory, job: AliasJob): Promise<AliasRun> {
  const { previous = [] } = job;
  const names = pythonNames([inventory, ...previous]);
  const sources = job.source ? namedPackages(job.source, names, job.importable) : (job.findSource?.(names) ?? []);
  const site =
    job.site && (previous.length > 0 || job.aliases)
      ? (await import("./site-pages.js")).openSitePages(job.site, inventory)
      : undefined;
  const evidence = { ...job, site, ...(await readCode(inventory, previous, sources, job)) };
  return { sources, evidence, result: namingRulesFile(job.file, () => planAliases(inventory, evidence)) };
}

/** More packages than this in one folder, or folders of one package, are counted, and not named. */
const MOST_LISTED = 4;

/** The packages and the settings that a run used; empty when it used neither. */
export function describeInputs(sources: readonly PackageLocation[], settingsFile: string | undefined): string {
  const split = [...groupBy(sources, ({ name }) => name)].filter(([, folders]) => folders.length > MOST_LISTED);
  const others = sources.filter((source) => !split.some(([name]) => name === source.name));
  const packages = [
    ...split.map(([name, folders]) => `${name} from ${folders.length} folders`),
    ...[...groupBy(others, ({ path }) => dirname(path))].flatMap(([folder, held]) =>
      held.length > MOST_LISTED
        ? `${held.length} packages from ${folder}`
        : held.map(({ name, path }) => `${name} from ${path === "." ? "this folder" : path}`),
    ),
  ];
  return printable([...packages, ...(settingsFile ? [`settings from ${settingsFile}`] : [])].join(", "));
}
