import { parse } from "smol-toml";
import { describe, expect, test } from "vitest";
import { objinv } from "../../support/cli.js";
import { inv, tree } from "../../support/files.js";
import { lines } from "../../support/listing.js";

function releases(old: string[], now: string[], files = {}) {
  const file = (items: string[]) => inv(items.flatMap((item) => lines(item)));
  const cwd = tree({ "old.inv": file(old), "new.inv": file(now), ...files });
  return { cwd, diff: (...flags: string[]) => objinv(["diff", "old.inv", "new.inv", ...flags], { cwd }) };
}

const OLD = [
  "class kit.a.BigBox: open shut",
  "class kit.T: size",
  "class kit.Oops",
  "function kit.gone",
  "kit.f py:function 1 a.html#$ -",
];
const NEW = [
  "class kit.b.BigBox: open shut",
  "class kit.T",
  "property kit.T.size",
  "exception kit.Oops",
  "kit.f py:function 1 b.html#$ -",
];

test("text tells what was lost, retyped, moved and added, with members under their class", async () => {
  const { status, stdout, stderr } = await releases(OLD, NEW).diff();
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
  expect(stdout.split("\n").slice(0, 15)).toEqual([
    "Lost (5 entries)",
    "  py:class kit.a.BigBox and 2 names below it: perhaps kit.b.BigBox (most of what kit.a defined is in kit.b)",
    "  py:method kit.T.size: now py:property, which :meth: does not find",
    "  py:function kit.gone",
    "",
    "Retyped, and found as before (1 entry)",
    "  py:class kit.Oops: now py:exception",
    "",
    "Moved to another URL (1 entry)",
    "  py:function kit.f: from a.html#kit.f to b.html#kit.f",
    "",
    "Added (3 entries)",
    "  py:class kit.b.BigBox and 2 names below it",
    "",
    "5 links lost; 1 retyped, 1 moved, 3 added.",
  ]);
});

test("JSON has every entry, under either flag", async () => {
  const { diff } = releases(OLD, NEW);
  const { stdout } = await diff("--json");
  expect((await diff("--format", "json")).stdout).toBe(stdout);
  const report = JSON.parse(stdout);
  expect(report.counts).toEqual({ lost: 5, removed: 0, retyped: 1, moved: 1, added: 3 });
  expect(report.lost[0]).toMatchObject({ name: "kit.T.size", roles: ["py:meth"], guess: { type: "py:property" } });
  expect(report.lost[4]).toMatchObject({ name: "kit.gone", guess: null });
  expect(report.moved).toEqual([{ name: "kit.f", type: "py:function", uri: "a.html#kit.f", newUri: "b.html#kit.f" }]);
});

test.each(["text", "json", "markdown", "github", "rules"])(
  "%s exits 0 for changes that break no link",
  async (format) => {
    const old = ["class kit.E", "Hot std:term -1 a.html#term-$ -", "function kit.f"];
    const now = ["exception kit.E", "hot std:term -1 a.html#term-$ -", "kit.f py:function 1 b.html#$ -", "data kit.X"];
    const { status, stdout } = await releases(old, now).diff("--format", format);
    expect(status).toBe(0);
    expect(stdout).not.toMatch(/Lost|::error/);
  },
);

test.each(["markdown", "rules"])("%s, which usually goes to a file, leaves the verdict in the log", async (format) => {
  const { status, stderr } = await releases(OLD, NEW).diff("--format", format);
  expect([status, stderr]).toEqual([1, "5 links lost; 1 retyped, 1 moved, 3 added.\n"]);
});

test("removed patterns silence what went on purpose, from the project's settings or from --rules", async () => {
  const files = {
    "objinv.toml": 'removed = ["kit.a.*"]',
    "all.toml": 'removed = ["kit.a", "kit.gone", "py:method *.size"]',
  };
  const { diff } = releases(OLD, NEW, files);
  expect(await diff()).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("2 links lost; 3 removed on purpose"),
  });
  expect(await diff("--rules", "all.toml")).toMatchObject({
    status: 0,
    stdout: expect.not.stringContaining("kit.gone"),
  });
});

test("an alias that the old inventory had is a link like any other", async () => {
  const { diff } = releases(["class kit.T", "class kit.core.T = kit.T"], ["class kit.T"]);
  expect(await diff()).toMatchObject({ status: 1, stdout: expect.stringContaining("1 of them was an alias") });
  expect(JSON.parse((await diff("--json")).stdout).lost).toMatchObject([
    { aliasOf: "kit.T", guess: { name: "kit.T" } },
  ]);
});

test("alias takes the rules as they are, and they restore what has a guess but not what was removed", async () => {
  const { cwd, diff } = releases(OLD, NEW, { "objinv.toml": 'removed = ["*.shut"]' });
  const { stdout } = await diff("--format", "rules");
  expect(stdout).toContain('# "py:function kit.gone"');
  const rules = `${tree({ "rules.toml": stdout })}/rules.toml`;
  expect(await objinv(["alias", "new.inv", "--rules", rules], { cwd })).toMatchObject({ status: 0 });
  expect(JSON.parse((await diff("--json")).stdout)).toMatchObject({
    lost: [{ name: "kit.gone" }],
    removed: [{ name: "kit.a.BigBox.shut" }],
    rules: [],
  });
});

describe("a name stays text", () => {
  const name = '`a``|<b>@all %0A "\\ \x1b[31m';
  const { diff } = releases(
    [`${name} std:label -1 a.html#a T`, "class kit.T"],
    ["b std:label -1 b.html#b T", "class kit.T"],
  );
  const shown = name.replace("\x1b", "\\u001b");

  test("in a terminal", async () => {
    expect((await diff()).stdout).toContain(`  std:label ${shown}: perhaps b`);
  });
  test("in Markdown", async () => {
    expect((await diff("--format", "markdown")).stdout).toContain(`- \`\`\`std:label ${shown}\`\`\`: perhaps \`b\``);
  });
  test("in an annotation", async () => {
    expect((await diff("--format", "github")).stdout).toContain(
      `::error title=Lost link::std:label ${shown.replace("%", "%25")}:`,
    );
  });
  test("in TOML", async () => {
    expect(parse((await diff("--format", "rules")).stdout)).toEqual({
      aliases: { [`std:label ${name}`]: "std:label b" },
    });
  });
});

describe("thousands of changes", () => {
  const many = (make: (at: number) => string) => Array.from({ length: 3000 }, (_, at) => make(at));
  const scattered = (root: string) => many((at) => `function kit.${root}${at}.${root.repeat(90)}`);
  const { diff } = releases(scattered("a"), scattered("b"));

  test("fold to a line where they share a class, and --verbose unfolds them", async () => {
    const { diff } = releases(["class kit.T", ...many((at) => `method kit.T.m${at}`)], ["class kit.T"]);
    expect((await diff()).stdout).toContain("Lost (3,000 entries)\n  kit.T.*, 3,000 names (m0, m1, m10, …)\n\n");
    expect((await diff("--verbose")).stdout.match(/^ {2}py:method/gm)).toHaveLength(3000);
  });

  test("fit in a comment, which says how many it leaves out", async () => {
    const { stdout } = await diff("--format", "markdown");
    expect(stdout.length).toBeLessThan(65_536);
    const left = Number(/and ([\d,]+) more entries/.exec(stdout)[1].replace(",", ""));
    expect(stdout.match(/^- `py:function kit\.a/gm).length + left).toBe(3000);
  });

  test("fit in a step's annotations", async () => {
    const output = (await diff("--format", "github")).stdout.trimEnd().split("\n");
    expect(output.map((line) => line.split(" ")[0])).toEqual([...Array(9).fill("::error"), "::notice"]);
    expect(output[8]).toMatch(/and 2,9\d\d more entries/);
    expect(output[8].length).toBeLessThan(4096);
  });
});

test("an old inventory that would let anything pass gets a warning", async () => {
  const { stderr } = await releases(
    ["index std:doc -1 index.html Home"],
    ["index std:doc -1 index.html Home", ...NEW],
  ).diff();
  expect(stderr).toMatch(/^warning: old\.inv: .*landing page/);
});

test.each([
  [["missing.inv", "new.inv"], /missing\.inv/],
  [["-", "-"], /standard input can hold only one/],
  [["old.inv", "new.inv", "--format", "html"], /text, json, markdown, github, rules/],
  [["old.inv", "new.inv", "--json", "--format", "rules"], /--json/],
])("%j is bad usage, and no finding", async (args, message) => {
  const result = await objinv(["diff", ...args], { cwd: releases(OLD, NEW).cwd });
  expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
