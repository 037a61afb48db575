// Runs the command, with its own flags, output and exit codes, without the cost of starting a process. Unlike
// support/in-process.ts, it loads the command once for all runs, from any checkout, and can kill it or skip its waits.
import fs from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { ROOT } from "../support/cli.js";

export type Run = { command: string; status: number; stdout: string; stderr: string };

/** OBJINV_CHECKOUT names another built checkout to test, such as an earlier release. */
const ENTRY = resolve(process.env.OBJINV_CHECKOUT ?? ROOT, "src/cli/main.ts");

/** The state of the run that is under way. */
const current = { output: { 1: "", 2: "" }, changesLeft: 0, skipped: 0, env: { OBJINV_CACHE_DIR: "", NETRC: "" } };

function unlessKilled(change: (...args: never[]) => unknown) {
  return (...args: never[]) => {
    if (current.changesLeft-- <= 0) throw new Error("killed");
    return change(...args);
  };
}

/** What the command gets in place of Node's own modules. */
const STAND_INS = {
  "node:fs": {
    ...fs,
    renameSync: unlessKilled(fs.renameSync),
    rmSync: unlessKilled(fs.rmSync),
    rmdirSync: unlessKilled(fs.rmdirSync),
    fsyncSync() {},
    writeSync(descriptor: 1 | 2, bytes: Uint8Array) {
      current.output[descriptor] += Buffer.from(bytes);
      return bytes.length;
    },
  },
  // A wait between retries only puts the clock forward.
  "node:timers/promises": {
    async setTimeout(milliseconds: number) {
      current.skipped += milliseconds;
    },
  },
  // The test's own V8 keeps its settings.
  "node:v8": { setFlagsFromString() {} },
};

function loadCommand(): (args: string[]) => Promise<number> {
  const { outputFiles } = buildSync({
    entryPoints: [ENTRY],
    bundle: true,
    packages: "external",
    platform: "node",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": JSON.stringify(pathToFileURL(ENTRY)) },
    write: false,
  });
  const [module, require] = [{ exports: { main: undefined } }, createRequire(ENTRY)];
  // With no terminal, and none of the user's proxies or logins.
  const ownProcess = Object.create(process, {
    env: { value: current.env },
    stdout: { value: {} },
    stderr: { value: {} },
  });
  const evaluate = new Function("module", "require", "process", "performance", outputFiles[0].text);
  evaluate(module, (name: string) => STAND_INS[name] ?? require(name), ownProcess, {
    now: () => performance.now() + current.skipped,
  });
  return module.exports.main;
}

const main = loadCommand();

/** With `killAfter`, the run replaces or deletes that many files, and can then change no more. */
export async function objinv(args: string[], cache: string, killAfter = Number.POSITIVE_INFINITY): Promise<Run> {
  Object.assign(current, { output: { 1: "", 2: "" }, changesLeft: killAfter });
  current.env.OBJINV_CACHE_DIR = cache;
  const status = await main(args);
  return { command: args[0], status, stdout: current.output[1], stderr: current.output[2] };
}

/** Whether the checkout has a command. Release 0.1.0 has no `accept`. */
export async function hasCommand(name: string) {
  return (await objinv(["--help"], "")).stdout.includes(`\n  ${name} `);
}

/** Exit code 1 only means that a command has findings. */
export const hasFailed = ({ status }: Run) => status > 1;

export const hasWarned = ({ stderr }: Run) => /^warning: /m.test(stderr);
