import { describeWarning, type Warning } from "../../errors.js";
import { firstLines, printWarning } from "./print.js";

const MOST_SHOWN = 20;

/** Prints the first warnings and counts the others, or with `--verbose` prints them all. */
export function printWarnings(warnings: readonly Warning[], verbose: boolean | undefined): void {
  for (const line of firstLines(warnings.map(describeWarning), verbose ? Infinity : MOST_SHOWN)) printWarning(line);
}

export function warningJson({ place, message }: Warning): object {
  return { place: place ?? null, message };
}
