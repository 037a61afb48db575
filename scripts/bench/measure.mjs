// Times whole processes, with GNU time for their memory.
import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";

// Node reads every certificate in this file before it starts, which would make a bare `node` look slow.
const { NODE_EXTRA_CA_CERTS, ...ENV } = process.env;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export class Stopwatch {
  constructor(scratch) {
    this.scratch = scratch;
  }

  /** The median milliseconds of each command. They take turns, so that a busy moment hits them all alike. */
  race(commands, runs) {
    const times = commands.map(() => []);
    for (let run = 0; run < runs; run++)
      for (const [at, command] of commands.entries()) times[at].push(this.once(command));
    return times.map(median);
  }

  megabytes(command) {
    const report = join(this.scratch, "memory");
    this.once(["time", "--quiet", "--format=%M", `--output=${report}`, ...command]);
    return (Number(readFileSync(report, "utf8")) * 1024) / 1e6;
  }

  /** What a command prints. */
  output(command) {
    this.once(command);
    return readFileSync(join(this.scratch, "stdout"), "utf8");
  }

  once([program, ...args]) {
    // To a file, since one of the peers stops early when it writes to a pipe.
    const stdout = openSync(join(this.scratch, "stdout"), "w");
    const start = performance.now();
    const { status, stderr, error } = spawnSync(program, args, {
      cwd: this.scratch,
      env: ENV,
      stdio: ["ignore", stdout, "pipe"],
      maxBuffer: 1e9,
    });
    const elapsed = performance.now() - start;
    closeSync(stdout);
    // Exit 1 with no traceback is a finding, as from `diff`.
    if (status !== 0 && (status !== 1 || /Traceback|Error/.test(stderr)))
      throw new Error(`${program} ${args.join(" ")}: ${error ?? stderr}`);
    return elapsed;
  }
}
