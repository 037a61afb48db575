import { systemPython } from "../../scripts/system-python.mjs";
import { run } from "./cli.js";

const interpreter = systemPython();

/** Runs the machine's own Python, for a test that needs only the standard library. */
export function python(args: string[], options: Parameters<typeof run>[2] = {}) {
  // With -S it skips site-packages, which can take longer than the test does.
  return run(interpreter, ["-B", "-S", ...args], options);
}
