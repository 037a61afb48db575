// The whole of `alias`: find the source, gather the evidence, and plan the aliases.
// The command, the library and the Sphinx extension all come through `runAlias`.

import { dirname } from "node:path";
import { namingRulesFile } from "../alias/evidence/rules.js";
import { type AliasDraft, type AliasResult, draftAliases, type Evidence } from "../alias/plan-aliases.js";
import { acceptLinks } from "../baseline/accepted.js";
import { groupBy, once } from "../collections.js";
import type { Inventory } from "../inventory/model.js";
import { acceptedBy } from "../io/baseline-file.js";
import type { FetchOptions } from "../io/http/options.js";
import { namedPackages } from "../io/named-source.js";
import type { PackageLocation } from "../io/packages.js";
import { DiskTree } from "../io/source-tree.js";
import type { SourceTree } from "../python/source-tree.js";
import type { UrlRules } from "../redirect/rules.js";
import type { ReleaseReading } from "../site/reading.js";
import { printable } from "../text.js";
import { type EarlierRelease, openInventoryAt } from "./open.js";
import { pythonNames, type ReadOptions, readCode } from "./read-code.js";

interface Job extends Omit<Evidence, "source" | "runtime" | "previous">, ReadOptions {
  /** Package folders, single modules, or folders that hold packages; each may be a glob, or `NAME=PATH`. */
  readonly source?: readonly string[];
  /** The inventory's build folder. Its pages say where lost pages and labels went, and a rule's URL must arrive in it. */
  readonly site?: string;
  /** The `[urls]` rules. A page or a label that one of them redirects keeps its name too. */
  readonly urls?: UrlRules;
}

export interface AliasOptions extends Job, FetchOptions {
  /** The earlier releases, the newest first: each an inventory, or the name of a snapshot, a build folder or a URL. */
  readonly previous?: readonly (Inventory | string)[];
  /** The file of accepted faults. */
  readonly baseline?: string;
}

interface AliasJob extends Job {
  readonly previous: readonly EarlierRelease[];
  /** The settings file that the rules came from. An error in one names it. */
  readonly file?: string;
  /** The caller will finish the draft again, once there are pages. */
  readonly awaitsPages?: boolean;
  /** Where an interpreter would import the packages from. */
  readonly importable?: readonly PackageLocation[];
  /** Finds the packages that hold these names, when `source` names none. */
  readonly findSource?: (names: string[]) => readonly PackageLocation[];
}

export interface AliasRun {
  readonly sources: readonly PackageLocation[];
  readonly evidence: Evidence;
  readonly draft: AliasDraft;
  readonly result: AliasResult;
}

/** Adds an alias for each name that reaches a documented object, or did in an earlier release. It writes nothing. */
export async function addAliases(inventory: Inventory, options: AliasOptions = {}): Promise<AliasResult> {
  const isAccepted = acceptedBy(options.baseline);
  const previous: EarlierRelease[] = [];
  for (const one of options.previous ?? [])
    previous.push(typeof one === "string" ? await openInventoryAt(one, options) : withoutPages(one));
  return acceptLinks((await runAlias(inventory, { ...options, previous })).result, isAccepted);
}

function withoutPages(inventory: Inventory): EarlierRelease {
  const readRelease = async (): Promise<ReleaseReading> =>
    (await import("../site/reading.js")).onlyInventory({ inventory, origin: "the earlier release" });
  return { inventory, readRelease };
}

/** The packages to read. */
export function sourcesFor(inventory: Inventory, job: AliasJob): readonly PackageLocation[] {
  const names = pythonNames([inventory, ...job.previous.map((release) => release.inventory)]);
  return job.source ? namedPackages(job.source, names, job.importable) : (job.findSource?.(names) ?? []);
}

export async function runAlias(
  inventory: Inventory,
  job: AliasJob,
  sources = sourcesFor(inventory, job),
  tree: SourceTree = new DiskTree(sources),
): Promise<AliasRun> {
  const previous = job.previous.map((release) => release.inventory);
  const evidence = { ...job, previous, ...(await readCode(inventory, previous, sources, tree, job)) };
  const plan = async (): Promise<AliasRun> => {
    const draft = draftAliases(inventory, evidence);
    const { site } = job;
    if (!site || (previous.length === 0 && !job.aliases))
      return { sources, evidence, draft, result: draft.finish({ awaitsPages: job.awaitsPages }) };
    const { openBuildFolder } = await import("../io/site-files.js");
    const { planWithPages } = await import("./plan-with-pages.js");
    const { result } = await planWithPages(draft, { ...job, folder: once(() => openBuildFolder(site, inventory)) });
    return { sources, evidence, draft, result };
  };
  return plan().catch(namingRulesFile(job.file));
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
