import { type AliasResult, type Evidence, planAliases } from "../alias/plan-aliases.js";
import { ObjinvError } from "../errors.js";
import { isPython } from "../inventory/entry-types.js";
import { IndexedInventory } from "../inventory/indexed.js";
import type { Inventory } from "../inventory/model.js";
import { type PackageLocation, packagesAt } from "../io/packages.js";
import { DiskTree } from "../io/source-tree.js";
import type { Program } from "../python/program.js";

export interface AliasOptions extends Omit<Evidence, "source" | "runtime"> {
  /** Package folders, single modules, or folders that hold packages. They are read as text. */
  readonly source?: readonly string[];
  /** An interpreter to import those packages with. This runs their code. */
  readonly python?: string;
  /** How many seconds one module may hang for. */
  readonly pythonTimeout?: number;
}

/** Adds an alias for each name that reaches a documented object, or did in an earlier release. It writes nothing. */
export async function addAliases(inventory: Inventory, options: AliasOptions = {}): Promise<AliasResult> {
  const names = pythonNames([inventory, ...(options.previous ?? [])]);
  const sources = (options.source ?? []).flatMap((path) => packagesAt(path, names));
  return planAliases(inventory, { ...options, ...(await readCode(inventory, sources, options)) });
}

/** What the packages' source shows, and with `python` what the interpreter sees. */
export async function readCode(
  inventory: Inventory,
  sources: readonly PackageLocation[],
  { previous = [], python, pythonTimeout }: Pick<AliasOptions, "previous" | "python" | "pythonTimeout">,
): Promise<{ readonly source: Program | undefined; readonly runtime?: Program }> {
  if (sources.length === 0 && python !== undefined)
    throw new ObjinvError("--python needs the packages to import; pass --source PATH");
  if (sources.length === 0) return { source: undefined };
  const tree = new DiskTree(sources);
  const documented = pythonNames([{ ...inventory, entries: IndexedInventory.of(inventory).originals }]);
  const doubtful = pythonNames(previous);
  const source = await (await import("../io/read-source.js")).readSource(tree, { documented, doubtful });
  if (python === undefined) return { source };

  const { askInterpreter } = await import("../io/interpreter.js");
  const supplied = [...source.modules].flatMap(([module, { object }]) =>
    [...object.members]
      .filter(([, { route }]) => route === "shim" || route === "export")
      .map(([leaf]) => `${module}.${leaf}`),
  );
  const questions = { documented, doubtful: [...doubtful, ...supplied] };
  return {
    source,
    runtime: await askInterpreter({ executable: python, timeoutSeconds: pythonTimeout }, tree, sources, questions),
  };
}

export function pythonNames(inventories: readonly Inventory[]): string[] {
  return inventories.flatMap(({ entries }) => entries.filter(isPython).map(({ name }) => name));
}
