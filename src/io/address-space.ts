// Shared login nodes and batch jobs limit a process's addresses, with `ulimit -v`. Node reserves some 10 GB of them for
// each WebAssembly module, unless it is told at its start to check bounds in code instead. objinv uses several modules.
import { readFileSync } from "node:fs";

const CHECK_BOUNDS_IN_CODE = "--disable-wasm-trap-handler";

/** Whether this process may run out of addresses, and one that `restart` starts would not. Only Linux enforces the limit. */
export function needsRestart(): boolean {
  if (process.platform !== "linux" || process.execArgv.includes(CHECK_BOUNDS_IN_CODE)) return false;
  try {
    return /^Max address space +\d/m.test(readFileSync("/proc/self/limits", "latin1"));
  } catch {
    return false;
  }
}

/** Runs the same command in a Node that fits the limit, and ends as that one does. */
export function restart(): void {
  // Loaded here, since it would slow down the start of every run.
  const { spawn } = process.getBuiltinModule("node:child_process");
  const args = [CHECK_BOUNDS_IN_CODE, ...process.execArgv, ...process.argv.slice(1)];
  const child = spawn(process.execPath, args, { stdio: "inherit" });
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  for (const signal of signals) process.on(signal, () => child.kill(signal));
  child.on("exit", (code, signal) => {
    for (const one of signals) process.removeAllListeners(one);
    if (signal) process.kill(process.pid, signal);
    process.exitCode = code ?? 1;
  });
}
