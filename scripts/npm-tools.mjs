// npm packages that only the tests or a script need. They are no devDependencies, since installing objinv from git installs those.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

/** Installs the packages in a folder of .venvs/ and calls `finish`, unless an earlier run got to the end of both. */
export function ensureNpmTools(folder, packages, { flags = [], finish = () => {} } = {}) {
  const [stamp, wanted] = [join(folder, "requirements.txt"), packages.join("\n")];
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;

  console.error(`Setting up .venvs/${basename(folder)}: ${packages.join(" ")}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "private": true }\n');
  const options = { cwd: folder, stdio: ["ignore", 2, 2], shell: process.platform === "win32" };
  execFileSync(
    "npm",
    ["install", "--silent", "--ignore-scripts", "--no-audit", "--no-fund", ...flags, ...packages],
    options,
  );
  finish();
  writeFileSync(stamp, wanted);
}
