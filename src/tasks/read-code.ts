// Learns what a project's names are: from its source as text, and on request from an interpreter.
import { warnOfMissingSource } from "../alias/evidence/missing-source.js";
import { ObjinvError } from "../errors.js";
import { isPython } from "../inventory/entry-types.js";
import { IndexedInventory } from "../inventory/indexed.js";
import type { Inventory } from "../inventory/model.js";
import type { PackageLocation } from "../io/packages.js";
import { optionName } from "../option-names.js";
import type { RuntimeProgram } from "../python/probe-report.js";
import type { Program, PythonVersion } from "../python/program.js";
import type { SourceTree } from "../python/source-tree.js";

export interface ReadOptions {
  /** An interpreter to import the packages with. This runs their code. */
  readonly python?: string;
  /** How many seconds one module may hang for. */
  readonly pythonTimeout?: number;
  /** Follow the branches that this Python takes, such as `[3, 12, 1]`. By default, those that all current ones take. */
  readonly pythonVersion?: PythonVersion;
}

/** What the packages' source shows, and with `python` what the interpreter sees. */
export async function readCode(
  inventory: Inventory,
  previous: readonly Inventory[],
  sources: readonly PackageLocation[],
  tree: SourceTree,
  { python, pythonTimeout, pythonVersion }: ReadOptions,
): Promise<{ readonly source: Program | undefined; readonly runtime?: RuntimeProgram }> {
  if (sources.length === 0 && python !== undefined)
    throw new ObjinvError(
      `${optionName("python")} needs the packages to import; name them with ${optionName("source")}`,
    );
  if (sources.length === 0) return { source: undefined };
  const entries = IndexedInventory.of(inventory).originals.filter(isPython);
  const documented = entries.map(({ name }) => name);
  const possible = pythonNames(previous);
  const { traceProgram } = await import("../python/trace/trace.js");
  const { loadParser } = await import("../io/python-parser.js");
  const read = traceProgram(tree, await loadParser(), { documented, possible }, pythonVersion);
  const source = { ...read, warnings: [...warnOfMissingSource(entries, tree, read), ...read.warnings] };
  if (python === undefined) return { source };

  const { askInterpreter } = await import("../io/interpreter.js");
  const supplied = [...source.modules].flatMap(([module, { object }]) =>
    [...object.members]
      .filter(([, { route }]) => route === "shim" || route === "export")
      .map(([leaf]) => `${module}.${leaf}`),
  );
  const questions = { documented, possible: [...possible, ...supplied] };
  return {
    source,
    runtime: await askInterpreter({ executable: python, timeoutSeconds: pythonTimeout }, tree, sources, questions),
  };
}

export function pythonNames(inventories: readonly Inventory[]): string[] {
  return inventories.flatMap(({ entries }) => entries.filter(isPython).map(({ name }) => name));
}
