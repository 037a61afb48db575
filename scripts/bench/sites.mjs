// Real sites in two releases each, from Debian's documentation packages.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { systemPython } from "../system-python.mjs";

/** The HTML folder of a package in a suite. It is downloaded once, into .corpus/. */
export function siteOf(suite, name) {
  const options = {
    cwd: fileURLToPath(new URL("..", import.meta.url)),
    encoding: "utf8",
    stdio: ["ignore", "pipe", 2],
  };
  return execFileSync(systemPython(), ["-B", "-m", "accuracy.sites", suite, name], options).trim();
}

/** objinv replaces a file and never writes into it, so hard links do for a copy, where the file system allows them. */
export function copy(from, to) {
  rmSync(to, { recursive: true, force: true });
  try {
    execFileSync("cp", ["--archive", "--link", from, to], { stdio: "ignore" });
  } catch {
    rmSync(to, { recursive: true, force: true });
    execFileSync("cp", ["--archive", from, to]);
  }
  return to;
}
