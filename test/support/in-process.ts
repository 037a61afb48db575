// Runs the built command inside the test's own process, which spares it the start of Node and the compiling of the bundle.
import fs from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import v8 from "node:v8";
import { compileFunction } from "node:vm";

const BUNDLE = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const requireForBundle = createRequire(BUNDLE);
const PARAMETERS = ["require", "process", "__filename", "__dirname"];

/** Each call runs the bundle from its first line, so no state is left over from the call before. */
let runBundle: ReturnType<typeof compileFunction> | undefined;

/** The command gets its own arguments, environment and standard streams. The current folder is shared, so runs cannot overlap. */
export async function runInProcess(args: string[], { cwd = ".", env, input = "" }) {
  const output = { 1: [], 2: [] };
  const writeSync = (descriptor: number, bytes: Uint8Array, ...rest) => {
    if (!(descriptor in output)) return fs.writeSync(descriptor, bytes, ...rest);
    output[descriptor].push(Buffer.from(bytes));
    return bytes.length;
  };
  // V8's flags would outlast the run.
  const modules = { "node:fs": { ...fs, writeSync }, "node:v8": { ...v8, setFlagsFromString() {} } };

  const home = process.cwd();
  process.chdir(cwd);
  const status = await new Promise<number>((exit) => {
    const ownProcess = Object.create(process, {
      argv: { value: [process.execPath, BUNDLE, ...args] },
      env: { value: Object.fromEntries(Object.entries(env).filter(([, value]) => value !== undefined)) },
      stdin: { value: Readable.from([Buffer.from(input)]) },
      stdout: { value: {} },
      stderr: { value: {} },
      exitCode: { set: exit },
    });
    runBundle ??= compileFunction(fs.readFileSync(BUNDLE, "utf8"), PARAMETERS, { filename: BUNDLE });
    runBundle((name: string) => modules[name] ?? requireForBundle(name), ownProcess, BUNDLE, dirname(BUNDLE));
  }).finally(() => process.chdir(home));

  const bytes = Buffer.concat(output[1]);
  return { status, bytes, stdout: bytes.toString(), stderr: Buffer.concat(output[2]).toString() };
}
