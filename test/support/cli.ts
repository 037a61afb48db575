import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { isMainThread } from "node:worker_threads";
import { runInProcess } from "./in-process.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

type Options = { cwd?: string; env?: Record<string, string | undefined>; input?: string | Uint8Array };
type Result = { status: number | null; stdout: string; stderr: string; bytes: Buffer };

/** Runs a program to its end. It does not block, so a server in the test's own process can answer it. */
export function run(program: string, args: string[], { cwd, env, input }: Options = {}) {
  return new Promise<Result>((resolve, reject) => {
    const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
    const out: Buffer[] = [];
    const err: Buffer[] = [];
    child.stdout.on("data", (chunk) => out.push(chunk));
    child.stderr.on("data", (chunk) => err.push(chunk));
    child.stdin.on("error", () => {}).end(input);
    child.on("error", reject).on("close", (status) => {
      const bytes = Buffer.concat(out);
      resolve({ status, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() });
    });
  });
}

/** An empty cache, since a later server may get an earlier one's port, and none of the user's proxies or logins. */
export function isolated() {
  const proxies = ["http_proxy", "https_proxy", "all_proxy", "no_proxy"].flatMap((name) => [name, name.toUpperCase()]);
  const unset = Object.fromEntries(proxies.map((name) => [name, undefined]));
  return { ...unset, NETRC: "", OBJINV_CACHE_DIR: join(process.env.OBJINV_CACHE_DIR, randomUUID()) };
}

/** Runs the built command in a process of its own, for a test in which the process is the point. */
export function objinvProcess(args: string[], options: Options = {}) {
  return run(process.execPath, [CLI, ...args], { ...options, env: { ...isolated(), ...options.env } });
}

/** A thread cannot change its current folder. */
let canRunInProcess = process.env.OBJINV_TESTS === "quick" && isMainThread;

/**
 * Runs the built command. `npm test` always starts a process for it. `npm run test:quick` does so only
 * for a run that sets environment variables, or that overlaps another.
 */
export async function objinv(args: string[], options: Options = {}): Promise<Result> {
  if (!canRunInProcess || options.env) return objinvProcess(args, { ...options, cwd: options.cwd ?? ROOT });
  canRunInProcess = false;
  try {
    return await runInProcess(args, { ...options, env: { ...process.env, ...isolated() } });
  } finally {
    canRunInProcess = true;
  }
}
