import { spawnSync } from "node:child_process";

/** The interpreter for tests and virtual environments: $PYTHON, else the one on PATH. */
export function systemPython() {
  const candidates = process.env.PYTHON ? [process.env.PYTHON] : ["python3", "python"];
  const recent = "import sys; sys.exit(sys.version_info < (3, 11))";
  const found = candidates.find((python) => spawnSync(python, ["-c", recent]).status === 0);
  if (!found)
    throw new Error(`Python 3.11 or later is needed (tried ${candidates.join(", ")}). Install it, or set PYTHON.`);
  return found;
}
