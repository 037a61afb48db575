import { systemPython } from "../../scripts/system-python.mjs";
import { run } from "./cli.js";

const interpreter = systemPython();

/** Runs the machine's own Python, for a test that needs only the standard library. */
export function python(args: string[], options: Parameters<typeof run>[2] = {}) {
  return run(interpreter, ["-B", ...args], options);
}
