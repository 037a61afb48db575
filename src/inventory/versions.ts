import { compareNumbers } from "../collections.js";
import type { Inventory } from "./model.js";

/** The numbers of a release, and a stage before it with its own number, as in `v2.1.0rc1` and `2.1.dev3+g1a2b`. */
const VERSION = /^v?(\d+(?:\.\d+)*)(?:[-_.]?(dev|a|b|c|rc|pre)[a-z]*[-_.]?(\d*))?/i;
const STAGES = ["dev", "a", "b", "c", "pre", "rc", "final"];

/** Whether one inventory's version comes after another's, as Python orders them. False if either has no such version. */
export function isNewer(one: Pick<Inventory, "version">, other: Pick<Inventory, "version">): boolean {
  const [own, others] = [one, other].map(({ version }) => VERSION.exec(version.trim()));
  if (!own || !others) return false;
  const length = Math.max(...[own, others].map(([, numbers = ""]) => numbers.split(".").length));
  const keyOf = ([, numbers = "", stage = "final", serial]: RegExpExecArray): number[] => [
    ...Array.from({ length }, (_, at) => Number(numbers.split(".")[at] ?? 0)),
    STAGES.indexOf(stage.toLowerCase()),
    Number(serial || 0),
  ];
  return compareNumbers(keyOf(own), keyOf(others)) > 0;
}
