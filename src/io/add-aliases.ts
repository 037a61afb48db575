import { isModule, isPython } from "../alias/built.js";
import { type AliasResult, type Evidence, planAliases } from "../alias/plan.js";
import type { Inventory } from "../inventory/model.js";
import { type Mount, mountsAt } from "./packages.js";
import { DiskTree } from "./source-tree.js";

export interface AliasOptions extends Omit<Evidence, "source"> {
  /** Package folders, single modules, or folders that hold packages. They are read as text, and never run. */
  readonly source?: readonly string[];
}

/** Adds an alias for each name that reaches a documented object. It writes nothing. */
export function addAliases(inventory: Inventory, options: AliasOptions = {}): Promise<AliasResult> {
  const names = pythonNames([inventory]);
  return addAliasesFrom(
    inventory,
    (options.source ?? []).flatMap((path) => mountsAt(path, names)),
    options,
  );
}

/** Like `addAliases`, for packages that have been found already. */
export async function addAliasesFrom(
  inventory: Inventory,
  mounts: readonly Mount[],
  options: Omit<AliasOptions, "source">,
): Promise<AliasResult> {
  if (mounts.length === 0) return planAliases(inventory, { ...options, source: undefined });
  const { readSource } = await import("./read-source.js");
  const entries = inventory.entries.filter((entry) => isPython(entry));
  const questions = {
    documented: entries.filter((entry) => !isModule(entry)).map(({ name }) => name),
    doubtful: [],
  };
  return planAliases(inventory, { ...options, source: await readSource(new DiskTree(mounts), questions) });
}

export function pythonNames(inventories: readonly Inventory[]): string[] {
  return inventories.flatMap(({ entries }) => entries.filter(isPython).map(({ name }) => name));
}
