import { sphinxPython } from "../../scripts/venv.mjs";
import { run } from "./cli.js";

/** Runs the interpreter that has the pinned Sphinx. */
export function python(args: string[], options: Parameters<typeof run>[2] = {}) {
  return run(sphinxPython(), ["-B", ...args], options);
}

/** Runs a real `sphinx-build`, quietly: stderr holds its warnings. */
export function sphinxBuild(
  source: string,
  output: string,
  flags: string[] = [],
  options: Parameters<typeof run>[2] = {},
) {
  return python(["-m", "sphinx", "-q", "--no-color", ...flags, source, output], options);
}
