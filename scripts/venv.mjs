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
export function ensureVenv(name, requirements, findPython = systemPython) {
  const folder = fileURLToPath(new URL(`../.venvs/${name}`, import.meta.url));
  const python = venvProgram(folder, "python");
  const stamp = join(folder, "requirements.txt");
  const wanted = requirements.join("\n");
  if (existsSync(python) && existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return python;

  const base = findPython();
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

/** The interpreter that has MyST too. */
export function mystPython() {
  return ensureVenv("myst", [SPHINX, "myst-parser==5.2.1"]);
}

/** An interpreter of this version or later: the usual one, one that pyenv or uv knows, or else one that uv downloads. */
export function pythonFrom(version) {
  const check = `import sys; sys.version_info >= (${version.replace(".", ", ")}) and print(sys.executable)`;
  const env = { ...process.env, PYENV_VERSION: version };
  const ask = (python) => spawnSync(python, ["-c", check], { env, encoding: "utf8" }).stdout?.trim();
  const found = ask(systemPython()) || ask(`python${version}`);
  if (found) return found;

  const uv = ["-m", "uv", "run", "--quiet", "--no-project", "--python", version, "python", "-c", check];
  const { stdout } = spawnSync(ensureVenv("uv", ["uv"]), uv, { encoding: "utf8", stdio: ["ignore", "pipe", 2] });
  if (!stdout?.trim())
    throw new Error(`Python ${version} is needed, and uv could not get it. Install it, or set PYTHON.`);
  return stdout.trim();
}

function run(program, args) {
  const { status } = spawnSync(program, args, { stdio: ["ignore", 2, 2] });
  if (status !== 0) throw new Error(`Failed: ${program} ${args.join(" ")}`);
}
