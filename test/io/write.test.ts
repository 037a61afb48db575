import {
  chmodSync,
  closeSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { writeAtomically } from "../../src/io/write.js";
import { CLI, run } from "../support/cli.js";
import { inv, tree } from "../support/files.js";

const NEW = Buffer.from("new");
const read = (...path: string[]) => readFileSync(join(...path), "utf8");

test("it replaces a file and leaves nothing else behind", () => {
  const folder = tree({ "objects.inv": "old, and longer" });
  writeAtomically(join(folder, "objects.inv"), NEW);
  expect(read(folder, "objects.inv")).toBe("new");
  expect(readdirSync(folder)).toEqual(["objects.inv"]);
});

test("it makes the folders that are missing", () => {
  const folder = tree();
  writeAtomically(join(folder, "a/b/objects.inv"), NEW);
  expect(read(folder, "a/b/objects.inv")).toBe("new");
});

test("it writes a file whose name is as long as a name can be", () => {
  const path = join(tree(), "漢".repeat(85));
  writeAtomically(path, NEW);
  expect(read(path)).toBe("new");
});

test("it says so when the path is a folder", () => {
  const folder = tree();
  expect(() => writeAtomically(folder, NEW)).toThrow(`${folder}: cannot write: it is a folder`);
});

describe.skipIf(process.platform === "win32")("on POSIX", () => {
  test("a reader that has the file open still gets the old content, whole", () => {
    const path = join(tree({ "objects.inv": "old" }), "objects.inv");
    const reader = openSync(path, "r");
    writeAtomically(path, NEW);
    expect(readFileSync(reader, "utf8")).toBe("old");
    closeSync(reader);
  });

  test.each(["600", "664", "444", "755"])("it keeps mode %s", (mode) => {
    const path = join(tree({ "objects.inv": "old" }), "objects.inv");
    chmodSync(path, mode);
    writeAtomically(path, NEW);
    expect([read(path), (statSync(path).mode & 0o777).toString(8)]).toEqual(["new", mode]);
  });

  test("a new file gets the mode that any other would", () => {
    const folder = tree({ other: "" });
    writeAtomically(join(folder, "objects.inv"), NEW);
    expect(statSync(join(folder, "objects.inv")).mode).toBe(statSync(join(folder, "other")).mode);
  });

  test("it follows a chain of links, and leaves them links", () => {
    const folder = tree({ "store/real.inv": "old" });
    symlinkSync("real.inv", join(folder, "store/latest.inv"));
    symlinkSync("store/latest.inv", join(folder, "objects.inv"));
    writeAtomically(join(folder, "objects.inv"), NEW);
    expect(read(folder, "store/real.inv")).toBe("new");
    expect(readlinkSync(join(folder, "objects.inv"))).toBe("store/latest.inv");
  });

  test("it follows a link to a file that is yet to be made", () => {
    const folder = tree();
    symlinkSync("real.inv", join(folder, "objects.inv"));
    writeAtomically(join(folder, "objects.inv"), NEW);
    expect(read(folder, "real.inv")).toBe("new");
  });

  test("a link's .. starts from where its folder really is", () => {
    const folder = tree({ "site/real.inv": "old", "site/v2/index.html": "" });
    symlinkSync("site/v2", join(folder, "stable"));
    symlinkSync("../real.inv", join(folder, "site/v2/objects.inv"));
    writeAtomically(join(folder, "stable/objects.inv"), NEW);
    expect(read(folder, "site/real.inv")).toBe("new");
  });

  test("a link that leads through a linked folder and back up is followed as the system follows it", () => {
    const folder = tree({ "site/real.inv": "old", "site/v2/index.html": "" });
    symlinkSync("site/v2", join(folder, "stable"));
    symlinkSync("stable/../real.inv", join(folder, "objects.inv"));
    writeAtomically(join(folder, "objects.inv"), NEW);
    expect(read(folder, "objects.inv")).toBe("new");
  });

  test("a loop of links is an error", () => {
    const path = join(tree(), "objects.inv");
    symlinkSync("objects.inv", path);
    expect(() => writeAtomically(path, NEW)).toThrow("cannot write: its symbolic links go round in a loop");
  });

  test("a pipe is written to, not replaced", async () => {
    const path = join(tree(), "pipe");
    await run("mkfifo", [path]);
    const reader = run("cat", [path]);
    writeAtomically(path, NEW);
    expect((await reader).stdout).toBe("new");
    expect(statSync(path).isFIFO()).toBe(true);
  });

  test("a write that fails half way leaves the old file, and no other", async () => {
    const lines = Array.from({ length: 1000 }, (_, at) => `kit.f${at} py:function 1 api.html#$ -`);
    const cwd = tree({ "objects.inv": inv(lines), "objects.txt": "old" });
    const command = [process.execPath, CLI, "convert", "objects.inv", "--to", "text", "-o", "objects.txt"];
    const result = await run("sh", ["-c", 'ulimit -f 8 && exec "$@"', "sh", ...command], { cwd });
    expect(result.stderr).toBe("error: objects.txt: cannot write: the file would be larger than the system allows\n");
    expect(result.status).toBe(2);
    expect(read(cwd, "objects.txt")).toBe("old");
    expect(readdirSync(cwd).sort()).toEqual(["objects.inv", "objects.txt"]);
  });
});
