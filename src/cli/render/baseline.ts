// What the command and the extension say of the baseline.
import type { BaselineChange } from "../../baseline/baseline.js";
import { FAULT_KINDS, type Fault, type FaultKind } from "../../baseline/fault.js";
import { countByKind } from "../../collections.js";
import { count, printable } from "../../text.js";

export function countFaults(faults: readonly Fault[]): [FaultKind, number][] {
  const kinds = faults.map(([kind]) => ({ kind }));
  return countByKind(kinds, FAULT_KINDS);
}

/** `2 dead references, 1 lost link`. */
export function describeFaults(faults: readonly Fault[]): string {
  return countFaults(faults)
    .map(([kind, amount]) => count(amount, FAULT_KINDS[kind].noun))
    .join(", ");
}

export function describeChange(
  file: string,
  { added, pruned }: BaselineChange,
  isPruning: boolean,
  isDryRun = false,
): string {
  const [faults, verb, past, joint] = isPruning ? [pruned, "prune", "pruned", "from"] : [added, "add", "added", "to"];
  if (faults.length === 0) return printable(`nothing to ${verb}; ${file} is unchanged`);
  return printable(`${isDryRun ? `would ${verb}` : past} ${describeFaults(faults)} ${joint} ${file}`);
}

/** Goes after a verdict: `, apart from 2 removed on purpose and 1 accepted`. */
export function apartFrom(removed: readonly unknown[], accepted: readonly unknown[] = []): string {
  const parts = Object.entries({ "removed on purpose": removed, accepted }).flatMap(([label, { length }]) =>
    length > 0 ? count(length, label, label) : [],
  );
  return parts.length > 0 ? `, apart from ${parts.join(" and ")}` : "";
}
