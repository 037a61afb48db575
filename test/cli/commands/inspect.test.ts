import { describe, expect, test } from "vitest";
import { objinv } from "../../support/cli.js";
import { inv } from "../../support/files.js";
import { site } from "../../support/http.js";

const input = inv([
  "kit py:module 0 api.html#module-$ -",
  "kit.Box py:class 1 api.html#$ -",
  "kit.old.Box py:class -1 api.html#kit.Box -",
  "kit.LIMIT py:data 1 api.html#$ -",
  "index std:doc -1 index.html Home",
  "guide/größe std:doc -1 guide/gr%C3%B6%C3%9Fe/ Sizes",
  "setup std:label -1 index.html#$ Setting up",
  "SQL std:term -1 index.html#term-a -",
  "sql std:term -1 index.html#term-b -",
  "DEBUG std:setting 1 index.html#debug -",
  "build step 2 std:label -1 index.html#step Step",
]);
const BASE = ["--base-url", "https://kit.example/en/1.0"];
const ask = (command: string, ...args: string[]) => objinv([command, "-", ...args], { input });
const json = async (command: string, ...args: string[]) => JSON.parse((await ask(command, ...args, "--json")).stdout);

describe("info", () => {
  test("shows the project, its origin, and counts by type", async () => {
    const { status, stdout } = await ask("info");
    expect(status).toBe(0);
    expect(stdout).toMatch(/^Project +kit\nVersion +1\.0\nFrom +standard input\n.*\nEntries +11\nAliases +1\n/);
    expect(stdout).toMatch(/^ +2 +py:class +\(1 alias\)$/m);
  });

  test("gives the same as JSON", async () => {
    expect(await json("info")).toMatchObject({ project: "kit", entries: 11, aliases: 1, types: { "py:class": 2 } });
  });
});

describe("list", () => {
  test("one huge name does not swell the rows of the others", async () => {
    const aliases = Array.from({ length: 100 }, (_, at) => `alias${at} py:class -1 page -`);
    const huge = inv([`${"a".repeat(100_000)} py:class 1 page -`, ...aliases]);
    for (const flags of [[], ["--json"]]) {
      const { stdout } = await objinv(["list", "-", ...flags], { input: huge });
      expect(stdout).toContain("alias99");
      expect(stdout.length).toBeLessThan(400_000);
    }
  });

  test("aligns names, types and URLs", async () => {
    expect((await ask("list", "kit.*", ...BASE)).stdout.split("\n")).toEqual([
      "kit.Box      py:class  https://kit.example/en/1.0/api.html#kit.Box",
      "kit.old.Box  py:class  https://kit.example/en/1.0/api.html#kit.Box    (alias of kit.Box)",
      "kit.LIMIT    py:data   https://kit.example/en/1.0/api.html#kit.LIMIT",
      "",
    ]);
  });

  test.each([
    [
      ["--type", "py:*"],
      ["kit", "kit.Box", "kit.old.Box", "kit.LIMIT"],
    ],
    [
      ["--type", "py:module", "--type", "data"],
      ["kit", "kit.LIMIT"],
    ],
    [["*.???.*", "--type", "py:class"], ["kit.old.Box"]],
  ])("selects by %j", async (args, names) => {
    expect((await json("list", ...args)).map(({ name }) => name)).toEqual(names);
  });

  test.each([
    [["Box"], "try '*Box*'"],
    [["--type", "py:func"], "the types are py:class, py:data, py:module,"],
  ])("exits 1 and says why %j finds nothing", async (args, why) => {
    expect(await ask("list", ...args)).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(why) });
  });
});

describe("search", () => {
  test("prints a reference and its URL on each line", async () => {
    expect((await ask("search", "box", ...BASE)).stdout.split("\n")).toEqual([
      ":class:`kit.Box`      https://kit.example/en/1.0/api.html#kit.Box",
      ":class:`kit.old.Box`  https://kit.example/en/1.0/api.html#kit.Box  (alias of kit.Box)",
      "",
    ]);
  });

  test("takes several words, and spells for MyST", async () => {
    const { stdout } = await ask("search", "setting", "up", "--myst", "-n", "1");
    expect(stdout).toBe("{ref}`setup`  index.html#setup  Setting up\n");
  });

  test("says when a reference needs an extension", async () => {
    expect((await ask("search", "debug")).stdout).toMatch(/^:setting:`DEBUG` .*needs an extension's role/);
  });

  test("exits 1 when nothing is found, and 2 for bad usage", async () => {
    expect(await ask("search", "zebra", "--json")).toMatchObject({ status: 1, stdout: "[]\n" });
    expect(await ask("search", " ")).toMatchObject({ status: 2, stderr: expect.stringContaining("query is empty") });
    expect(await ask("search", "box", "-n", "0")).toMatchObject({ status: 2 });
  });
});

describe("resolve", () => {
  test("says under which type a name is documented, where it was found by a second one", async () => {
    const input = inv(["kit.Id py:data 1 api.html#$ -", "kit.Id py:class -1 api.html#$ -"]);
    const { stdout } = await objinv(["resolve", "-", ":class:kit.Id"], { input });
    expect(stdout).toBe("api.html#kit.Id  kit.Id  py:class  (documented as py:data)\n");
  });

  test.each([":class:`~kit.Box`", "{py:class}`kit.Box`", ":class:kit.Box", "kit.Box"])("follows %s", async (text) => {
    const stdout = "https://kit.example/en/1.0/api.html#kit.Box  kit.Box  py:class\n";
    expect(await ask("resolve", text, ...BASE)).toMatchObject({ status: 0, stdout, stderr: "" });
  });

  test.each([
    [":class:`kit.LIMIT`", "it is listed as py:data, which :class: does not find", ":data:`kit.LIMIT`"],
    [":class:`kit.Bxo`", 'nothing is listed as "kit.Bxo"', ":class:`kit.Box`"],
    [":class:`elsewhere-entirely:kit.Bxo`", "nothing is listed", ":class:`kit.Box`"],
    ["{class}`kit.box`", "nothing is listed", "{class}`kit.Box`"],
    [":py:module:`kit`", "the role for that type is :mod:", ":mod:`kit`"],
    [":const:`kit.LIMIT`", "which :const: does not find", ":data:`kit.LIMIT`"],
    [":doc:`index`", "intersphinx_disabled_reftypes", ":external:doc:`index`"],
    [":class:`!kit.Box`", "make no link", ":class:`kit.Box`"],
    [":ref:`genindex`", "its own label", ""],
    [":ref:`build step 2`", "Sphinx skips the line", ""],
  ])("says why %s does not resolve", async (text, why, nearest) => {
    const { status, stdout, stderr } = await ask("resolve", text);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toContain(why);
    if (nearest) expect(stderr).toContain(`Nearest:\n  ${nearest}`);
  });

  test.each([
    [":class:`dep:kit.Box`", 'calls the inventory "dep"'],
    [":setting:`DEBUG`", "an extension defines the role"],
    [":term:`Sql`", "multiple matches: SQL, sql"],
  ])("notes what %s depends on", async (text, note) => {
    expect(await json("resolve", text)).toMatchObject({ found: true, notes: [expect.stringContaining(note)] });
  });

  test("declines to judge a whole expression", async () => {
    const stderr = expect.stringContaining("one name at a time");
    expect(await ask("resolve", ":cpp:expr:`a + b`")).toMatchObject({ status: 2, stderr });
  });

  test.each(["func:kit.Box", "py:class:`kit.Box`"])("says that %s lacks its first colon", async (text) => {
    expect(await ask("resolve", text)).toMatchObject({ status: 2, stderr: expect.stringContaining(`':${text}'`) });
  });

  test("finds a label whose name only looks like a role", async () => {
    const labelled = inv(["ref:intro std:label -1 a.html#intro Intro"]);
    expect(await objinv(["resolve", "-", "ref:intro"], { input: labelled })).toMatchObject({ status: 0, stderr: "" });
  });

  test("knows a reference whose backticks the shell took", async () => {
    expect(await ask("resolve", ":class:")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/single quotes/),
    });
  });

  test.each([
    ["https://kit.example/en/1.0/api.html?highlight=box#kit.Box", [":class:`kit.Box`", ":class:`kit.old.Box`"]],
    ["http://kit.example/en/1.0/#setup", [":ref:`setup`"]],
    ["https://kit.example/en/1.0", [":external:doc:`index`"]],
    ["https://kit.example/en/1.0/guide/größe/index.html", [":external:doc:`guide/größe`"]],
    ["https://kit.example/en/1.0/api#kit.LIMIT", [":data:`kit.LIMIT`"]],
    ["api.html#module-kit", [":mod:`kit`"]],
  ])("finds the references that lead to %s", async (url, references) => {
    expect((await json("resolve", url, ...BASE)).references.map(({ reference }) => reference)).toEqual(references);
  });

  test("with no base URL, says what it took for the root of the docs", async () => {
    expect(await ask("resolve", "https://kit.example/v2/api.html#kit.LIMIT", "--myst")).toMatchObject({
      status: 0,
      stdout: "{data}`kit.LIMIT`  api.html#kit.LIMIT\n",
      stderr: "note: this holds if the root of the docs is kit.example/v2/\n",
    });
    expect(await ask("resolve", "https://kit.example/v2/unlisted/")).toMatchObject({ status: 1 });
  });

  test.each([
    ["https://kit.example/en/1.0/index.html#unlabelled", "not-listed", ":external:doc:`index`"],
    ["https://kit.example/en/1.0/old.html#kit.LIMIT", "not-listed", ":data:`kit.LIMIT`"],
    ["https://kit.example/en/1.01/api.html#kit.LIMIT", "elsewhere", ":data:`kit.LIMIT`"],
  ])("offers the nearest reference when none leads to %s", async (url, reason, reference) => {
    expect(await json("resolve", url, ...BASE)).toMatchObject({ found: false, reason, nearest: [{ reference }] });
  });
});

test("an inventory from a URL gives links under the root of its docs", async () => {
  const { url } = await site({ "/en/objects.inv": input });
  const page = `${url}/en/api.html#kit.LIMIT`;
  const from = async (command: string, ...args: string[]) =>
    (await objinv([command, page, ...args, "--no-cache"], { env: { NO_PROXY: "*", no_proxy: "*" } })).stdout;
  expect(await from("info")).toContain(`From      ${url}/en/objects.inv\nLinks to  ${url}/en/\n`);
  expect(await from("search", "limit")).toBe(`:data:\`kit.LIMIT\`  ${page}\n`);
  expect(await from("resolve", page)).toBe(`:data:\`kit.LIMIT\`  ${page}\n`);
});
