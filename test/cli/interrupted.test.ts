// Whatever happens to `alias`, the file holds the old inventory or the new one, whole.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { lines } from "../support/alias.js";
import { CLI, objinv, objinvProcess, run } from "../support/cli.js";
import { inv, tree } from "../support/files.js";

const OLD = inv(lines(Array.from({ length: 500 }, (_, at) => `function pack.new.f${at * 7919}`)));
const ARGS = ["alias", "html/objects.inv"];

/** Kills the process at its Nth call that changes a file, and half way through if that call is a write. */
const SABOTEUR = `
  const fs = require("node:fs");
  const { writeSync } = fs;
  let left = Number(process.env.KILL_AT);
  for (const name of ["openSync", "fchmodSync", "writeSync", "writeFileSync", "fsyncSync", "closeSync", "renameSync"]) {
    const real = fs[name];
    fs[name] = (...args) => {
      if (left-- > 0) return real(...args);
      if (name === "writeFileSync") writeSync(args[0], args[1].subarray(0, 100));
      process.kill(process.pid, "SIGKILL");
    };
  }
  require("node:module").syncBuiltinESMExports();`;

const project = () =>
  tree({ "html/objects.inv": OLD, "objinv.toml": '[aliases]\n"pack.old" = "pack.new"', "saboteur.cjs": SABOTEUR });
const contentOf = (cwd: string) => readFileSync(join(cwd, "html/objects.inv"));

let NEW: Buffer;
beforeAll(async () => {
  const cwd = project();
  await objinv(ARGS, { cwd });
  NEW = contentOf(cwd);
});

test("killed at each of its file operations in turn", async () => {
  const outcomes = new Set<string>();
  for (let step = 0, status: number | null = null; status === null; step++) {
    const cwd = project();
    ({ status } = await run(process.execPath, ["--require", "./saboteur.cjs", CLI, ...ARGS], {
      cwd,
      env: { KILL_AT: String(step) },
    }));
    const content = contentOf(cwd);
    const state = content.equals(OLD) ? "old" : content.equals(NEW) ? "new" : "broken";
    outcomes.add(
      `${status === null ? "killed" : "done"}: ${state}${readdirSync(join(cwd, "html")).length > 1 ? ", half written beside it" : ""}`,
    );
  }
  expect([...outcomes]).toEqual(["killed: old", "killed: old, half written beside it", "killed: new", "done: new"]);
});

test("with no room to write, it exits 2 and leaves the old file alone", async () => {
  const cwd = project();
  const { status, stderr } = await run("sh", ["-c", 'ulimit -f 2; exec "$@"', "sh", process.execPath, CLI, ...ARGS], {
    cwd,
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: html\/objects\.inv: cannot write: .*\n$/)]);
  expect([contentOf(cwd), readdirSync(join(cwd, "html"))]).toEqual([OLD, ["objects.inv"]]);
});

test("run several times at once, each ends well and a reader never sees a part", async () => {
  const cwd = project();
  let isWhole = true;
  const reader = setInterval(() => {
    const content = contentOf(cwd);
    isWhole &&= content.equals(OLD) || content.equals(NEW);
  }, 1);
  const results = await Promise.all(Array.from({ length: 6 }, () => objinvProcess(ARGS, { cwd })));
  clearInterval(reader);
  expect([results.map(({ status }) => status), isWhole]).toEqual([[0, 0, 0, 0, 0, 0], true]);
  expect([contentOf(cwd), readdirSync(join(cwd, "html"))]).toEqual([NEW, ["objects.inv"]]);
});
