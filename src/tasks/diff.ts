// The whole of `diff`: load two releases, and compare them.
import { warnIfUnrelated } from "../alias/evidence/wrong-input.js";
import { ObjinvError } from "../errors.js";
import { type Diff, type DiffOptions, diffInventories } from "../inspect/diff.js";
import type { LoadedInventory } from "../io/loaded.js";
import type { Open } from "./open.js";

export interface DiffRun {
  readonly old: LoadedInventory;
  readonly now: LoadedInventory;
  readonly diff: Diff;
  readonly warnings: readonly string[];
}

export async function runDiff(
  oldLocation: string,
  newLocation: string,
  options: DiffOptions,
  open: Open,
): Promise<DiffRun> {
  if (oldLocation === "-" && newLocation === "-")
    throw new ObjinvError("standard input can hold only one of the two inventories; name a file for the other");
  const old = await open(oldLocation);
  const now = await open(newLocation);
  // Against a landing page's inventory, the comparison would pass whatever was lost.
  const unrelated = warnIfUnrelated(old.inventory, now.inventory);
  return {
    old,
    now,
    diff: diffInventories(old.inventory, now.inventory, options),
    warnings: unrelated ? [`${old.origin}: ${unrelated.message}`] : [],
  };
}
