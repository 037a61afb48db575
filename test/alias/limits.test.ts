import { truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { addAliases } from "../../src/index.js";
import { aliasRun, inventory, lines } from "../support/alias.js";
import { objinv } from "../support/cli.js";
import { inv, tree } from "../support/files.js";

const range = (length: number) => Array.from({ length }, (_, at) => at);
const repeat = (length: number, text: (at: number) => string) => range(length).map(text).join("");
const A = "class A:\n  def run(self): pass\n";

describe("past a limit, alias exits 2 and names it", () => {
  const failure = async (cwd: string) => {
    const { status, stderr } = await objinv(["alias", "objects.inv", "--dry-run"], { cwd });
    return `${status} ${stderr}`;
  };
  const project = (files, documented = ["class pack.A"]) => tree({ "objects.inv": inv(lines(documented)), ...files });

  test.each([
    [
      "brackets",
      { "pack.py": `x = ${"(".repeat(5000)}${")".repeat(5000)}` },
      /pack\.py: past the limit of 200 levels of nesting/,
    ],
    [
      "blocks",
      { "pack.py": `${repeat(300, (at) => `${" ".repeat(at)}if x:\n`)}${" ".repeat(300)}pass` },
      /200 levels of nesting/,
    ],
    [
      "ancestors",
      { "pack.py": `class C0: pass\n${repeat(1100, (at) => `class C${at + 1}(C${at}): pass\n`)}` },
      /pack\.py:1001: .*1,000 ancestors/,
    ],
    [
      "a chain of imports",
      {
        "pack/__init__.py": "from .m0 import A",
        ...Object.fromEntries(range(300).map((at) => [`pack/m${at}.py`, `from .m${at + 1} import A`])),
      },
      /250 modules that import one another/,
    ],
  ])("%s", async (_, files, message) => {
    expect(await failure(project(files))).toMatch(new RegExp(`^2 error: .*${message.source}`));
  });

  test.each([
    ["pack.py", /32 MiB for a source file/],
    ["objinv.toml", /16 MiB for a settings file/],
  ])("the size of %s", async (file, message) => {
    const cwd = project({ "pack.py": "", [file]: "" });
    truncateSync(join(cwd, file), 2 ** 30);
    expect(await failure(cwd)).toMatch(new RegExp(`^2 error: ${file}: .*${message.source}`));
  });

  test("the number of aliases", async () => {
    const cwd = project({ "pack.py": A + repeat(1500, (at) => `B${at} = A\n`) }, [
      "class pack.A",
      ...range(1500).map((at) => `method pack.A.m${at}`),
    ]);
    expect(await failure(cwd)).toMatch(/^2 error: past the limit of 2,000,000 aliases/);
  });
});

// None of these is timed: each would take far longer than the test's limit if its cost were exponential or quadratic.
describe("below the limits, awkward code ends with the right aliases", () => {
  test("a lattice of star imports", async () => {
    const module = (level: number) =>
      level < 40 ? repeat(3, (side) => `from .m${level + 1}_${side} import *\n`) : "from .core import A";
    const lattice = range(41).flatMap((level) =>
      range(3).map((side) => [`pack/m${level}_${side}.py`, `${module(level)}\nx = 1`]),
    );
    const files = { "pack/__init__.py": "from .m0_0 import *", "pack/core.py": A, ...Object.fromEntries(lattice) };
    expect((await aliasRun(files, ["class pack.core.A"])).links).toEqual(["pack.A -> pack.core.A"]);
  });

  test("a tower of diamonds", async () => {
    const tower = repeat(
      100,
      (at) => `class L${at}(C${at}): pass\nclass R${at}(C${at}): pass\nclass C${at + 1}(L${at}, R${at}): pass\n`,
    );
    const { links } = await aliasRun(
      { "pack.py": `${A}class C0(A): pass\n${tower}` },
      ["method pack.A.run", "class pack.C100"],
      { inherited: true },
    );
    expect(links).toEqual(["pack.C100.run -> pack.A.run"]);
  });

  test("classes nested in their own aliases", async () => {
    // Only each X is a second name for a nested class. Y and Z are attributes that hold a class.
    const source = `class A:\n  class B: pass\n${repeat(50, (at) => `A.X${at} = A.B.Y${at} = A.B\nA.B.Z${at} = A\n`)}`;
    expect((await aliasRun({ "pack.py": source }, ["class pack.A", "class pack.A.B"])).aliases).toHaveLength(50);
  });

  test.each([
    ["a list that doubles", `a = ['x']\n${"a = a + a\n".repeat(3000)}`],
    ["a call that multiplies", "def f():\n  globals(); f(); f(); f(); f(); f(); f(); f()\nf()"],
    ["loops in loops", `L = dir()\n${repeat(30, (at) => `${" ".repeat(at)}for a${at} in L:\n`)}${" ".repeat(30)}x = 1`],
  ])("%s is given up on, with a warning", async (_, source) => {
    const { links, messages } = await aliasRun({ "pack.py": `${A}${source}\nB = A` }, ["class pack.A"]);
    expect([links, messages]).toEqual([["pack.B -> pack.A"], [expect.stringContaining("too much computation")]]);
  });

  test("a long chain of calls or operators, and a long run of spaces", async () => {
    const source = `${A}x = a${".b()".repeat(1000)}\ny = 1${" + 1".repeat(1000)}\nB =${" ".repeat(300_000)}A`;
    expect((await aliasRun({ "pack.py": source }, ["class pack.A"])).links).toEqual(["pack.B -> pack.A"]);
  });

  test("a long chain of rules", async () => {
    const aliases = Object.fromEntries(range(20_000).map((at) => [`pack.a${at}`, `pack.a${at + 1}`]));
    expect((await addAliases(inventory(["class pack.a20000"]), { aliases })).aliases).toHaveLength(20_000);
  });
});
