// Shared login nodes and batch jobs limit a process's addresses, with `ulimit -v`. Node reserves some 10 GB of them for
// each WebAssembly module, unless it is told at its start to check bounds in code instead. objinv uses several modules.
import { readFileSync } from "node:fs";

const CHECK_BOUNDS_IN_CODE = "--disable-wasm-trap-handler";
/** Each thread reserves 8 MB for its stack, and by default 64 MB for a heap of its own. */
const FEW_ADDRESSES = { UV_THREADPOOL_SIZE: "4", MALLOC_ARENA_MAX: "1" };
/** How Node ends when it is refused memory that it cannot do without. */
const CRASHES = ["SIGABRT", "SIGTRAP", "SIGILL", "SIGSEGV"];

/** What to tell a user whose run has failed for lack of memory. Undefined with no limit; only Linux enforces one. */
export function describeAddressLimit(): string | undefined {
  try {
    const [, bytes] = /^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1")) ?? [];
    return bytes && `ulimit -v limits the address space to ${Number(bytes) / 1024} KiB; try a higher limit`;
  } catch {
    return undefined;
  }
}

/** Whether this process may run out of addresses, and one that `restart` starts would not. */
export function needsRestart(): boolean {
  return !process.execArgv.includes(CHECK_BOUNDS_IN_CODE) && describeAddressLimit() !== undefined;
}

/** Runs the same command in a Node that fits the limit, and ends as that one does. */
export function restart(): void {
  // Loaded here, since it would slow down the start of every run.
  const { spawn } = process.getBuiltinModule("node:child_process");
  const args = [CHECK_BOUNDS_IN_CODE, ...process.execArgv, ...process.argv.slice(1)];
  const child = spawn(process.execPath, args, { stdio: "inherit", env: { ...FEW_ADDRESSES, ...process.env } });
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  for (const signal of signals) process.on(signal, () => child.kill(signal));
  child.on("exit", (code, signal) => {
    for (const one of signals) process.removeAllListeners(one);
    if (signal && CRASHES.includes(signal)) process.stderr.write(`error: Node crashed; ${describeAddressLimit()}\n`);
    else if (signal) process.kill(process.pid, signal);
    process.exitCode = code ?? 2;
  });
}
