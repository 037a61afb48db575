// Timeouts, which users give in seconds.
import { ObjinvError } from "../errors.js";
import { optionName } from "../option-names.js";

/** In milliseconds. A longer timer would overflow, and fire at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

export function checkSeconds(option: "timeout" | "pythonTimeout", seconds: unknown): number | undefined {
  if (seconds === undefined || (typeof seconds === "number" && seconds > 0)) return seconds;
  throw new ObjinvError(`${optionName(option)} must be a number of seconds above 0, such as 60`);
}

export function toMilliseconds(seconds: number): number {
  return Math.min(Math.ceil(seconds * 1000), LONGEST_TIMER);
}
