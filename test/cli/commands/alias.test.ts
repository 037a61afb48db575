import { chmodSync, existsSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { decodeInventory } from "../../../src/index.js";
import { lines } from "../../support/alias.js";
import { objinv } from "../../support/cli.js";
import { inv, tree, writeTree } from "../../support/files.js";

const BUILT = inv(lines(["class pack.impl.A", "method pack.impl.A.run"]));
const INVENTORY = "docs/_build/html/objects.inv";
const SOURCE = { "src/pack/__init__.py": "from .impl import A", "src/pack/impl.py": "class A:\n  def run(self): ..." };

const project = (files = {}) => tree({ [INVENTORY]: BUILT, ...files });
const alias = (cwd: string, ...flags: string[]) => objinv(["alias", "docs/_build/html", ...flags], { cwd });
const read = (cwd: string, file = INVENTORY) => readFileSync(join(cwd, file));
const added = (cwd: string, file?: string) =>
  decodeInventory(read(cwd, file))
    .entries.slice(2)
    .map(({ name }) => name);

test("in a project's root it needs no flags, and says what it used and added", async () => {
  const cwd = project({ ...SOURCE, "pyproject.toml": '[tool.objinv.aliases]\n"pack.Old" = "pack.impl.A"' });
  const { status, stdout, stderr } = await alias(cwd);
  expect([status, stdout]).toEqual([0, ""]);
  expect(stderr.split("\n")).toEqual([
    "Read pack from src/pack, settings from pyproject.toml.",
    `Added 4 aliases to ${INVENTORY} (2 entries grew to 6, 3.0 times as many):`,
    "  2 names from rules",
    "  1 re-export",
    "  1 member",
    "",
  ]);
  expect(added(cwd)).toEqual(["pack.A", "pack.A.run", "pack.Old", "pack.Old.run"]);
});

test("an inventory that barely grew is not called 1.0 times as large", async () => {
  const entries = Array.from({ length: 50 }, (_, at) => `class pack.C${at}`);
  const cwd = tree({ [INVENTORY]: inv(lines(entries)), "objinv.toml": '[aliases]\n"pack.Old" = "pack.C0"' });
  expect((await alias(cwd)).stderr).toContain("(50 entries grew to 51):");
});

test("many packages from one folder are counted, and not listed", async () => {
  const names = [..."abcde"];
  const modules = Object.fromEntries(names.map((name) => [`lib/${name}.py`, ""]));
  const cwd = tree({ ...modules, [INVENTORY]: inv(lines(names.map((name) => `module ${name}`))) });
  expect((await alias(cwd)).stderr).toMatch(/^Read 5 packages from lib\.\n/);
});

test("another generator's file is never rewritten in place", async () => {
  const json = JSON.stringify({ project: "pack", version: "1", items: [] });
  const cwd = project({ ...SOURCE, "objects.json": json });
  const { status, stderr } = await objinv(["alias", "objects.json"], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining("pass -o objects.inv")]);
  expect(read(cwd, "objects.json").toString()).toBe(json);
});

test("a second run changes nothing", async () => {
  const cwd = project(SOURCE);
  await alias(cwd);
  const first = read(cwd);
  expect((await alias(cwd)).stderr).toContain("is unchanged");
  expect(read(cwd)).toEqual(first);
});

test("with no evidence it says what to pass", async () => {
  const { status, stderr } = await alias(project());
  expect([status, stderr]).toEqual([2, expect.stringMatching(/--source PATH.*--previous INVENTORY.*--config FILE/)]);
});

test("--dry-run lists each alias with its target and reason, and writes nothing", async () => {
  const cwd = project({ ...SOURCE, "objinv.toml": '[aliases]\n"py:class pack.Old" = "pack.impl.A"' });
  expect((await alias(cwd, "--dry-run")).stdout.split("\n")).toEqual([
    "pack.A (py:class) -> pack.impl.A  [re-export: src/pack/__init__.py:1]",
    "pack.A.run (py:method) -> pack.impl.A.run  [member: src/pack/__init__.py:1]",
    'pack.Old (py:class) -> pack.impl.A  [rule "py:class pack.Old" = "pack.impl.A"]',
    "",
  ]);
  expect(read(cwd)).toEqual(BUILT);
});

test("code that could not be followed is counted in a note, and --verbose says where it is", async () => {
  const cwd = project({ ...SOURCE, "src/pack/other.py": "exec(input())" });
  expect((await alias(cwd, "--dry-run")).stderr).toContain("note: could not follow the code in 1 place,");
  const { stderr } = await alias(cwd, "--dry-run", "--verbose");
  expect(stderr).toContain("warning: src/pack/other.py:1: ");
  expect(stderr).not.toContain("note:");
});

test("--json reports on standard output", async () => {
  const report = JSON.parse((await alias(project(SOURCE), "--json")).stdout);
  expect(report).toMatchObject({
    entries: { before: 2, after: 4 },
    counts: { "re-export": 1, member: 1 },
    lost: [],
    warnings: [],
  });
  expect(report.aliases[0]).toMatchObject({
    name: "pack.A",
    type: "py:class",
    uri: "api.html#pack.impl.A",
    target: "pack.impl.A",
  });
});

test("-o leaves the input alone, and a pipe goes to standard output", async () => {
  const cwd = project(SOURCE);
  await alias(cwd, "-o", "out.inv");
  expect([read(cwd), added(cwd, "out.inv")]).toEqual([BUILT, ["pack.A", "pack.A.run"]]);
  expect((await objinv(["alias", "-"], { cwd, input: BUILT })).bytes).toEqual(read(cwd, "out.inv"));
});

test("the inventory and --json cannot both go to standard output", async () => {
  const { status, stdout, stderr } = await alias(project(SOURCE), "-o", "-", "--json");
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining("pass -o FILE")]);
});

test("the write keeps the file's mode and follows a symbolic link", async () => {
  const cwd = project(SOURCE);
  chmodSync(join(cwd, INVENTORY), 0o640);
  symlinkSync(INVENTORY, join(cwd, "link.inv"));
  await objinv(["alias", "link.inv"], { cwd });
  expect([lstatSync(join(cwd, "link.inv")).isSymbolicLink(), statSync(join(cwd, INVENTORY)).mode & 0o777]).toEqual([
    true,
    0o640,
  ]);
  expect(added(cwd)).toHaveLength(2);
});

describe("settings", () => {
  const toml = '# Café\nsource = ["../src/pack"]\n[aliases]\npack.Old = "pack.impl.A"\n';

  test.each([
    ["with unquoted dotted keys", Buffer.from(toml)],
    ["with a BOM and CRLF", Buffer.from(`\ufeff${toml.replaceAll("\n", "\r\n")}`)],
    ["in UTF-16", Buffer.from(`\ufeff${toml}`, "utf16le")],
  ])("%s are read, and their paths are relative to the file", async (_, bytes) => {
    const cwd = project({ ...SOURCE, "docs/rules.toml": bytes });
    await alias(cwd, "--rules", "docs/rules.toml");
    expect(added(cwd)).toEqual(["pack.A", "pack.A.run", "pack.Old", "pack.Old.run"]);
  });

  test("objinv.toml comes before pyproject.toml, and flags before both", async () => {
    const cwd = project({
      ...SOURCE,
      "objinv.toml": 'source = "nowhere"',
      "pyproject.toml": "[tool.objinv]\nnonsense = 1",
    });
    expect((await alias(cwd)).stderr).toContain("nowhere: no such source");
    expect((await alias(cwd, "--source", "src")).status).toBe(0);
  });

  test.each([
    ["inherited", "pack.impl.Sub.run"],
    ["imports", "pack.user.A"],
  ])("%s = true holds until the flag with no- turns it off", async (setting, name) => {
    const cwd = project({
      ...SOURCE,
      [INVENTORY]: inv(lines(["class pack.impl.A", "method pack.impl.A.run", "class pack.impl.Sub"])),
      "src/pack/impl.py": "class A:\n  def run(self): ...\nclass Sub(A): ...",
      "src/pack/user.py": "from .impl import A\ndef make(): return A()",
      "objinv.toml": `${setting} = true`,
    });
    expect((await alias(cwd, "--dry-run")).stdout).toContain(`${name} (`);
    const { status, stdout } = await alias(cwd, "--dry-run", `--no-${setting}`);
    expect([status, stdout]).toEqual([0, expect.not.stringContaining(`${name} (`)]);
  });

  test.each([
    ['sources = ["src"]', /objinv\.toml: unknown setting "sources"; did you mean "source"\?/],
    ['python = "python3"', /"python" is no setting, since it runs code/],
    ["source = [1]", /"source" must be a list of strings/],
    ['[aliases]\nsource = ["src"]', /move this setting above the \[aliases\] line/],
    ['[aliases]\npack.a = "x"\n"pack.a" = "y"', /"pack\.a" is given twice/],
    ["source = []\n[aliases", /objinv\.toml: line 2: not valid TOML/],
    ['[aliases]\n"pack.Old" = "pack.impl.B"', /objinv\.toml: rule "pack\.Old" = .*nearest names are: pack\.impl\.A/],
  ])("%j is exit 2 with the cause, and nothing is written", async (text, message) => {
    const cwd = project({ ...SOURCE, "objinv.toml": text });
    const { status, stderr } = await alias(cwd);
    expect([status, stderr, read(cwd)]).toEqual([2, expect.stringMatching(message), BUILT]);
  });
});

describe("--previous", () => {
  const old = { "old.inv": inv(lines(["property pack.impl.A.run", "function pack.gone"])) };

  test("says how many links remain lost, which only --strict makes exit 1", async () => {
    const cwd = project(old);
    const { status, stderr } = await alias(cwd, "--previous", "old.inv");
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/1 link of an earlier release remains lost:\n {2}py:function pack\.gone/),
    ]);
    expect((await alias(cwd, "--previous", "old.inv", "--strict")).status).toBe(1);
  });

  test("prints guesses as rules that can be pasted, and applies them only with --guess", async () => {
    const moved = {
      "old.inv": inv(
        lines(["class pack.old.A", "method pack.old.A.run", "function pack.old.f", "function pack.old.g"]),
      ),
    };
    const now = inv(lines(["class pack.new.A", "method pack.new.A.run", "function pack.new.f", "function pack.new.g"]));
    const cwd = project({ ...moved, [INVENTORY]: now });
    const strictly = (...flags: string[]) => alias(cwd, "--previous", "old.inv", "--strict", "-o", "out.inv", ...flags);

    const { status, stdout } = await strictly();
    expect([status, stdout]).toEqual([1, expect.stringContaining('"pack.old" = "pack.new"')]);
    expect((await strictly("--guess")).status).toBe(0);
    const guessed = read(cwd, "out.inv");
    writeTree(cwd, { "objinv.toml": stdout });
    expect([(await strictly()).status, read(cwd, "out.inv")]).toEqual([0, guessed]);
  });

  test("that cannot be loaded is an error, and nothing is written", async () => {
    const cwd = project({ ...SOURCE, "old.inv": "<html>" });
    const { status, stderr } = await alias(cwd, "--previous", "old.inv", "-o", "out.inv");
    expect([status, stderr, existsSync(join(cwd, "out.inv"))]).toEqual([
      2,
      expect.stringMatching(/old\.inv: an HTML page.*\nNothing was written/),
      false,
    ]);
  });
});
