import { spawnSync } from "node:child_process";

/** The interpreter for tests and virtual environments: $PYTHON, else the one on PATH. */
export function systemPython() {
  const candidates = process.env.PYTHON ? [process.env.PYTHON] : ["python3", "python"];
  // Its own path, since a wrapper on PATH such as pyenv's takes longer to start than Python does.
  const pathIfRecent = "import sys; print(sys.executable if sys.version_info >= (3, 11) else '')";
  for (const python of candidates) {
    const path = spawnSync(python, ["-c", pathIfRecent], { encoding: "utf8" }).stdout?.trim();
    if (path) return path;
  }
  throw new Error(`Python 3.11 or later is needed (tried ${candidates.join(", ")}). Install it, or set PYTHON.`);
}
