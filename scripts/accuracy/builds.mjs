// `npm run accuracy:builds`: starts builds.py in the machine's Python.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { systemPython } from "../system-python.mjs";

const cwd = fileURLToPath(new URL("..", import.meta.url));
const args = ["-B", "-m", "accuracy.builds", ...process.argv.slice(2)];
process.exitCode = spawnSync(systemPython(), args, { cwd, stdio: "inherit" }).status ?? 1;
