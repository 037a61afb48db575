// Runs a conf.py in the user's Python, by way of run_conf.py.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { ObjinvError } from "../errors.js";
import { optionName } from "../option-names.js";
import type { ConfValues } from "../python/conf/setting.js";
import { printable } from "../text.js";
import { assetPath } from "./assets.js";
import { fileError, statOf } from "./files.js";
import { checkSeconds, toMilliseconds } from "./timeouts.js";
import { maskUrl } from "./urls.js";

/** A conf.py often imports its whole project. */
const DEFAULT_CONF_TIMEOUT = 120;

type Report = { readonly settings: ConfValues } | { readonly error: string; readonly line: number | null };

export async function runConf(
  file: string,
  names: readonly string[],
  python: string,
  seconds = DEFAULT_CONF_TIMEOUT,
): Promise<ConfValues> {
  const takes = `${optionName("python")} takes the Python that builds your docs, such as .venv/bin/python`;
  if (python === "") throw new ObjinvError(`the interpreter's name is empty; ${takes}`);
  if (/[\\/]/.test(python) && statOf(python)?.isDirectory())
    throw new ObjinvError(`${python}: it is a folder; ${takes}`);
  checkSeconds("pythonTimeout", seconds);
  const folder = mkdtempSync(join(tmpdir(), "objinv-"));
  try {
    // The report goes to a file, since conf.py may print anything.
    const path = join(folder, "report.json");
    const ending = await run(python, ["-B", assetPath("run_conf.py"), resolve(file), path, ...names], seconds);
    if (!statOf(path)?.size) throw new ObjinvError(`${file}: ${python} ${ending}`);
    const report = JSON.parse(readFileSync(path, "utf8")) as Report;
    if ("settings" in report) return report.settings;
    const advice = /^(?:ModuleNotFound|PackageNotFound|Import)Error/.test(report.error) ? `; ${takes}` : "";
    const cause = printable(report.error.replace(/\w+:\/\/\S+/g, maskUrl).slice(0, 500));
    throw new ObjinvError(`${file}${report.line ? `:${report.line}` : ""}: running it failed with ${cause}${advice}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Gives the words for how the process ended, in case that it wrote no report. */
async function run(program: string, args: readonly string[], seconds: number): Promise<string> {
  const deadline = AbortSignal.timeout(toMilliseconds(seconds));
  try {
    const child = spawn(program, args, { stdio: "ignore", signal: deadline, killSignal: "SIGKILL" });
    const [code, signal] = await once(child, "exit");
    const how = signal ? `crashed with ${signal}` : `ended with exit code ${code}`;
    return `${how} before it had run the file; ${optionName("python")} takes Python 3.9 or later`;
  } catch (error) {
    if (!deadline.aborted) throw fileError(program, "run", error);
    return `was still running it after ${seconds} s; ${optionName("pythonTimeout")} gives it longer`;
  }
}
