// Builds the Python wheel from python/, into wheelhouse/ or the folder given. It builds its own copy of dist/.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { ensureVenv, HATCHLING } from "./venv.mjs";

const project = fileURLToPath(new URL("../python", import.meta.url));
const output = process.argv[2] ? resolve(process.argv[2]) : resolve(project, "../wheelhouse");

const python = ensureVenv("wheel", [HATCHLING]);
const build = ["-B", "-m", "hatchling", "build", "--target", "wheel", "--directory", output];
const { status } = spawnSync(python, build, { cwd: project, stdio: "inherit" });
process.exitCode = status ?? 1;
