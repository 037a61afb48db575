// The start of a Sphinx build: the evidence is read once, and serves both the project's own references and its objects.inv.

import { once } from "../collections.js";
import { concerning, ObjinvError, type Warning } from "../errors.js";
import type { Inventory } from "../inventory/model.js";
import { BuildCache } from "../io/build-cache.js";
import { checkExtensionOptions, type ExtensionOptions } from "../io/extension-options.js";
import { parseHeaders } from "../io/http/headers.js";
import { type CaBundles, caBundleFor } from "../io/http/options.js";
import { type IntersphinxEntries, readEntries } from "../io/intersphinx-entries.js";
import type { PackageLocation } from "../io/packages.js";
import { foldersAround } from "../io/repository.js";
import type { Environment } from "../io/search-path.js";
import type { Settings } from "../io/settings.js";
import { DiskTree } from "../io/source-tree.js";
import { findSettings, findSource } from "../io/sphinx-project.js";
import { rootOf } from "../names.js";
import type { ExternalEntry } from "../references/dependencies.js";
import { ExternalRules } from "../references/external-rules.js";
import { few } from "../text.js";
import { type AliasRun, runAlias, sourcesFor } from "./alias.js";
import { describeStale, type Open, type Opened, openPrevious, openWith } from "./open.js";
import { pythonNames } from "./read-code.js";

export interface SphinxProject {
  /** The folder of conf.py. */
  readonly folder: string;
  /** Where a build keeps its results for the next one. */
  readonly cacheFile?: string;
  /** The settings that conf.py gives, and its other `objinv_` values. */
  readonly overrides: Readonly<Record<string, unknown>>;
  readonly options: Readonly<Record<string, unknown>>;
  /** Where Sphinx's interpreter would import the documented packages from. */
  readonly importable: readonly PackageLocation[];
  readonly environment: Environment;
  readonly caBundles: CaBundles;
  /** What Sphinx has read, as it would write it. */
  readonly inventory: Inventory;
  readonly writesInventory: boolean;
  /** Whether each document becomes a page with a URL of its own. */
  readonly writesSite: boolean;
  /** `html_extra_path`, as absolute paths. */
  readonly extraPaths: readonly string[];
  readonly intersphinx: IntersphinxEntries;
}

export interface SphinxBuild extends Pick<AliasRun, "sources" | "result"> {
  /** Reads the source and plans the aliases, once. A rebuild has its `result` from the cache, and may never need this. */
  readonly plan: () => Promise<AliasRun>;
  readonly cache: BuildCache;
  readonly project: SphinxProject;
  readonly settings: Settings;
  readonly options: ExtensionOptions;
  readonly releases: readonly Opened[];
  readonly external: { readonly entries: () => readonly ExternalEntry[]; readonly rules: ExternalRules };
  /** What there is to tell beside the planner's warnings. */
  readonly warnings: readonly Warning[];
  /** The documented packages, when none has any source. */
  readonly withoutSource: readonly string[];
}

export const PREVIOUS_ADVICE =
  'This is the earlier release in "previous". To build with no network, name a file saved with objinv snapshot, ' +
  "or pass -D objinv_previous= for a build that will not be published.";

export async function openBuild(project: SphinxProject): Promise<SphinxBuild> {
  const { folder, overrides, importable, inventory, environment } = project;
  // Frozen, as a decoded inventory is, its entries are indexed once for all the steps below.
  Object.freeze(inventory.entries);
  const folders = foldersAround(folder);
  const settings = findSettings(folders, overrides);
  const options = checkExtensionOptions(project.options);
  const { releases, warnings } = await openReleases(project, settings, options);
  const previous = releases.map(({ inventory }) => inventory);

  const entries = once(() => readEntries(project.intersphinx));
  const isIncomplete = project.intersphinx.unloaded.length > 0;
  const rules = new ExternalRules(settings.aliases ?? {}, inventory.entries, entries, isIncomplete);
  if (rules.unchecked.length > 0) {
    const message = `no target for the rule of ${few(rules.unchecked)}; it may be in an inventory that intersphinx could not load`;
    warnings.push({ message, isNote: true });
  }

  const job = {
    ...settings,
    ...options,
    file: fileOfRules("aliases", { project, settings }),
    aliases: rules.internal,
    previous: releases,
    pythonVersion: environment.version,
    importable,
    awaitsPages: project.writesSite,
    findSource: (names: string[]) => findSource(folders, importable, environment.path, names),
  };
  const sources = sourcesFor(inventory, job);
  // The file of intersphinx's entries has a new path in each build. Its digest stands for it.
  const described = { ...project, intersphinx: { ...project.intersphinx, file: undefined } };
  const inputs = [JSON.stringify([described, settings, sources]), ...releases.map(({ bytes }) => bytes)];
  // What an interpreter finds may depend on anything.
  const cacheFile = options.python === undefined ? project.cacheFile : undefined;
  const cache = new BuildCache(cacheFile, inputs, new DiskTree(sources), environment);
  const plan = once(() => runAlias(inventory, job, sources, cache.own));
  const result = await cache.obtain("aliases", async () => (await plan()).result);
  const hasNoSource = sources.length === 0 && settings.source === undefined;
  const withoutSource = hasNoSource ? [...new Set(pythonNames([inventory, ...previous]).map(rootOf))] : [];
  const external = { entries, rules };
  return { sources, result, plan, cache, project, settings, options, releases, external, warnings, withoutSource };
}

async function openReleases(
  project: SphinxProject,
  settings: Settings,
  options: ExtensionOptions,
): Promise<{ releases: Opened[]; warnings: Warning[] }> {
  const { overrides, writesInventory, caBundles } = project;
  const { previous = [] } = settings;
  const warnings: Warning[] = [];
  // A header with no host is for the URLs of conf.py, and never for those of a settings file.
  const headers = concerning("conf.py", () => parseHeaders(options.headers, overrides.previous ? previous : []));
  const open: Open = (location) =>
    openWith(location, { ...options, headers, caBundle: caBundleFor(location, caBundles) }, (message) =>
      warnings.push({ message, isRequested: true }),
    );
  try {
    const releases = await openPrevious(
      previous,
      open,
      writesInventory ? PREVIOUS_ADVICE : "This build goes on without it.",
    );
    const stale = releases.flatMap((release) => describeStale(release) ?? []);
    return { releases, warnings: [...warnings, ...stale.map((message) => ({ message }))] };
  } catch (error) {
    // Only a published inventory can lose the aliases that the earlier release carries.
    if (writesInventory || !(error instanceof ObjinvError)) throw error;
    return { releases: [], warnings: [{ message: error.message.replaceAll("\n", " ") }] };
  }
}

export function fileOfRules(
  table: "aliases" | "urls",
  { project, settings }: Pick<SphinxBuild, "project" | "settings">,
): string | undefined {
  return project.overrides[table] === undefined ? settings.file : "conf.py";
}
