// Python virtual environments under .venvs/, made on first use and remade when their requirements change.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { systemPython } from "./system-python.mjs";

/** The newest Sphinx that Python 3.11 takes. */
export const SPHINX = "sphinx==9.0.4";

/** Builds the wheel. */
export const HATCHLING = "hatchling==1.33.0";

const WINDOWS = process.platform === "win32";

/** The path of a program in a virtual environment. */
export function venvProgram(folder, program) {
  return WINDOWS ? join(folder, "Scripts", `${program}.exe`) : join(folder, "bin", program);
}

/** Makes sure that .venvs/NAME holds the requirements, and returns its interpreter. */
export function ensureVenv(name, requirements) {
  const folder = fileURLToPath(new URL(`../.venvs/${name}`, import.meta.url));
  const python = venvProgram(folder, "python");
  const stamp = join(folder, "requirements.txt");
  const wanted = requirements.join("\n");
  if (existsSync(python) && existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return python;

  const base = systemPython();
  console.error(`Setting up .venvs/${name}: ${requirements.join(" ")}`);
  rmSync(folder, { recursive: true, force: true });
  run(base, ["-m", "venv", folder]);
  run(python, ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", ...requirements]);
  writeFileSync(stamp, wanted);
  return python;
}

/** The interpreter that has the pinned Sphinx. */
export function sphinxPython() {
  return ensureVenv("sphinx", [SPHINX]);
}

function run(program, args) {
  const { status } = spawnSync(program, args, { stdio: ["ignore", 2, 2] });
  if (status !== 0) throw new Error(`Failed: ${program} ${args.join(" ")}`);
}
