// Loads every inventory of a conf.py, for `search` and `resolve`.

import { isUsable, type MappingEntry, type UnusableEntry } from "../../inspect/mapping/entries.js";
import type { MappedProject, Mapping, UnloadedProject } from "../../inspect/mapping/merged.js";
import { type Conf, readConf } from "../../io/conf.js";
import { checkSeconds } from "../../io/timeouts.js";
import { describeStale } from "../open.js";
import {
  type Attempt,
  baseUrlOf,
  labelOf,
  type MappingContext,
  type MappingOptions,
  tryLocations,
  undecidedBy,
} from "./locations.js";

/** Loads the inventories that the `intersphinx_mapping` of a conf.py names, as intersphinx would. */
export async function loadMapping(location?: string, options: MappingOptions = {}): Promise<Mapping> {
  return loadProjects(await readConf(location, options), options);
}

export async function loadProjects(
  conf: Conf,
  options: MappingOptions,
  onDone?: (index: number) => void,
): Promise<Mapping> {
  checkSeconds("timeout", options.timeout);
  const warnings = [...conf.warnings];
  const results = await Promise.all(
    conf.entries.map(async (entry, index) => {
      const result = await loadProject(entry, { conf, options }, warnings);
      onDone?.(index);
      return result;
    }),
  );
  const { file, disabledTypes, ownKey, unknownLine } = conf;
  return {
    file,
    projects: results.filter((result) => "inventory" in result),
    unloaded: results.filter((result) => "problem" in result),
    disabledTypes,
    ownKey,
    unknownLine,
    warnings,
  };
}

async function loadProject(
  entry: MappingEntry | UnusableEntry,
  context: MappingContext,
  warnings: string[],
): Promise<MappedProject | UnloadedProject> {
  if (!isUsable(entry)) return { ...entry, key: labelOf(entry) };
  const attempts = await tryLocations(entry, context);
  const last = attempts.at(-1) as Attempt;
  if (last.loaded) {
    const stale = describeStale(last.loaded);
    if (stale) warnings.push(stale);
    return { key: entry.key, baseUrl: baseUrlOf(entry, last), inventory: last.loaded.inventory };
  }
  const faults = attempts.flatMap(({ fault }) => fault ?? []);
  const status = undecidedBy(faults) ?? "broken";
  return { key: labelOf(entry), status, problem: faults.map(({ message }) => message).join("; ") };
}
