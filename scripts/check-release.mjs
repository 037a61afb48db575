// Builds the npm tarball, the sdist and the wheel into wheelhouse/release/, and checks each as its registry would.
// It publishes nothing.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { ensureVenv, HATCHLING } from "./venv.mjs";

const PUBLINT = "publint@0.3.25";
const PYTHON_TOOLS = [HATCHLING, "build==1.6.1", "twine==7.0.0"];
const FOLDER = "wheelhouse/release";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const files = [".tgz", ".tar.gz", "-py3-none-any.whl"].map((ending) => `${FOLDER}/objinv-${version}${ending}`);
const [tarball, ...forPypi] = files;

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER, { recursive: true });
const python = ensureVenv("release", PYTHON_TOOLS);
// `npm pack` builds dist/ afresh. `build` makes the wheel from the sdist, which shows that the sdist is whole.
run("npm", "pack", "--silent", "--pack-destination", FOLDER);
run(python, "-B", "-m", "build", "--no-isolation", "--outdir", FOLDER, "python");
const missing = files.find((file) => !existsSync(file));
if (missing) fail(`${missing} was not built`);

run("npm", "exec", "--yes", "--", PUBLINT, "run", "--strict", tarball);
run(python, "-m", "twine", "check", "--strict", ...forPypi);
console.log(`Ready to publish:\n${files.join("\n")}`);

function run(program, ...args) {
  // On Windows, npm is a batch file.
  const shell = program === "npm" && process.platform === "win32";
  if (spawnSync(program, args, { stdio: "inherit", shell }).status !== 0) fail(`Failed: ${program} ${args.join(" ")}`);
}

function fail(message) {
  console.error(message);
  process.exit(1);
}
