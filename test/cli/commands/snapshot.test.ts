import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { decodeInventory } from "../../../src/inventory/decode.js";
import { isNewer } from "../../../src/inventory/versions.js";
import { saveSnapshot } from "../../../src/tasks/snapshot.js";
import { objinv } from "../../support/cli.js";
import { inv, tree, writeTree } from "../../support/files.js";
import { built, filesIn, prose, redirected, saved } from "../../support/redirect.js";

const first = () => built({ "a.html": ["^Guide", `Storage | ${prose("secret")}`, "kit.Old", "kit.Spare", "@figure"] });
const second = () => built({ "b.html": ["^Guide", `Disks | ${prose("secret")}`, "kit.New", "kit.Spare", "@figure"] });
const run = (cwd: string, ...args: string[]) => objinv(args, { cwd });

/** A release with an alias and redirects, saved as published.json in a new folder. */
async function published() {
  const [site, cwd] = [second(), tree({ "rules.toml": '[aliases]\n"kit.Old" = "kit.New"' })];
  for (const command of ["alias", "redirect"])
    await run(cwd, command, site, "--previous", first(), "--config", "rules.toml");
  expect((await run(cwd, "snapshot", site, "-o", ".")).status).toBe(0);
  const file = join(cwd, "published.json");
  return { site, cwd, file, text: readFileSync(file, "utf8") };
}

test("it has the documented form, with a record on each line and no prose", async () => {
  const { text } = await published();
  expect(
    text
      .replace(/"[\w+/]{80}"/, '"HASHES"')
      .split("\n")
      .slice(0, 24),
  ).toEqual([
    "{",
    '"format": "objinv-snapshot",',
    '"version": 1,',
    '"project": "kit",',
    '"release": "1.0",',
    '"entries": {',
    '"b.html": [',
    '["b std:doc -1  Guide","a"],',
    '["figure std:label -1 #$ -"],',
    '["kit.New py:class 1 #$ -","kit.Old"],',
    '["kit.Spare py:class 1 #$ -"]',
    "]",
    "},",
    '"pages": {',
    '"b.html": [',
    '["heading",0,"Guide",["guide"],0,""],',
    '["heading",1,"Disks",["disks"],28,"HASHES"],',
    '["object",1,"New",["kit.New"],0,""],',
    '["object",1,"Spare",["kit.Spare"],0,""],',
    '["anchor","figure"]',
    "]",
    "},",
    '"history": {',
    '"urls": {',
  ]);
  expect(text).not.toContain("secret");
});

test("it gives what its folder gives, however it was saved, and is the same when taken again", async () => {
  const { site, cwd, file, text } = await published();
  const results = async (previous: string) => {
    const third = built({ "c.html": ["^Handbook", `Drives | ${prose("secret")}`, "kit.New"] });
    const outputs = [];
    for (const args of [
      ["diff", previous, third, "--urls"],
      ["alias", third, "--previous", previous],
      ["redirect", third, "--previous", previous],
    ])
      outputs.push((await run(cwd, ...args)).stdout);
    return [outputs, filesIn(third)];
  };
  const wanted = await results(site);
  expect(wanted[1]["a.html"]).toContain('id="storage" class="objinv-moved" href="c.html#drives"');
  expect(await results(file)).toEqual(wanted);

  const windows = `\ufeff${text.replaceAll("\n", "\r\n")}`;
  writeTree(cwd, { "bom.json": Buffer.from(windows), "wide.json": Buffer.from(windows, "utf16le") });
  for (const from of [site, "bom.json", "wide.json"]) expect((await run(cwd, "snapshot", from)).stdout).toBe(text);
});

test("the commands that inspect an inventory read it, and alias does not overwrite it", async () => {
  const { cwd, file, text } = await published();
  expect((await run(cwd, "info", file)).stdout).toContain("snapshot");
  expect((await run(cwd, "resolve", file, ":class:kit.Old")).stdout).toContain("alias of kit.New");
  expect((await run(cwd, "resolve", file, "a.html#storage")).stdout).toBe("b.html#disks\n");
  expect(await run(cwd, "alias", file, "--config", "rules.toml")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("would lose its pages"),
  });
  expect(readFileSync(file, "utf8")).toBe(text);
});

test("it keeps every line of an irregular inventory, and which of two duplicates Sphinx takes", async () => {
  const lines = [
    "z std:label -1 a.html#z Zed",
    "a std:label -1 a.html#z Another title",
    "twice py:class 1 a.html#2 -",
    "twice py:class -1 a.html#z -",
    "kit.f py:function 1 a.html#$ -",
    "kit.f py:method -1 a.html#kit.f -",
    "hot path std:term 0.5 a.html#t -",
    "api/k.X std:doc -1 api/k.X.html k.X",
    "/api/k.x.rst#$& std:label -1 api/k.X.html#y Why",
    "operator^ cpp:function 1 api/k.X.html#z -",
    "no entry",
  ];
  const [site, file] = [
    built({ "a.html": [], "api/k.X.html": [] }, { "objects.inv": inv(lines) }),
    join(tree(), "published.json"),
  ];
  await saveSnapshot(site, file);
  expect(readFileSync(file, "utf8")).toContain('["/~.rst#$& std:label -1 #y Why"],\n["^ std:doc -1  @"]');
  const [before, after] = [inv(lines), readFileSync(file)].map(decodeInventory);
  expect(after.entries).toEqual(expect.arrayContaining([...before.entries]));
  expect(after.entries.map(({ name, priority }) => `${name} ${priority}`).join()).toMatch(
    /twice 1,twice -1,.*z -1,a -1/,
  );
  expect([after.entries.length, after.strayLines[0].text]).toEqual([10, "no entry"]);
});

test.each([
  ["merge conflict markers at line 8", (text: string) => text.replace('["b std', '<<<<<<< HEAD\n["b std')],
  ["merge conflict markers at line 1", (text: string) => `<<<<<<< HEAD\r\n${text}`],
  ["invalid or truncated JSON", (text: string) => text.slice(0, -30)],
  ["version 2 of the format", (text: string) => text.replace('"version": 1', '"version": 2')],
  ['[7,"a"] is not an entry', (text: string) => text.replace('"b std:doc -1  Guide"', "7")],
  ['the page "b.html" has the record', (text: string) => text.replace('"heading",0', '"heading","0"')],
  ['the record ["objet"', (text: string) => text.replace('["object"', '["objet"')],
  ["a damaged history", (text: string) => text.replace('"urls"', '"links"')],
])("a damaged one gets the error %j, and is not replaced", async (message, spoil) => {
  const { site, cwd, text } = await published();
  writeTree(cwd, { "published.json": spoil(text) });
  for (const args of [
    ["redirect", second(), "--previous", "published.json"],
    ["snapshot", site, "-o", "."],
  ])
    expect(await run(cwd, ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("it speaks of aliases only if objinv added some, and not of those that Sphinx writes", async () => {
  const lines = ["kit.Box py:class 1 a.html#$ -", "kit.core.Box py:class -1 a.html#kit.Box -", "a std:doc -1 a.html A"];
  const said = async (...added: string[]) =>
    (await run(tree(), "snapshot", built({ "a.html": [] }, { "objects.inv": inv([...lines, ...added]) }))).stderr;
  expect(await said()).toContain("(3 entries, 1 page");
  expect(await said("kit.Crate py:class -1 a.html#kit.Box -")).toContain("(4 entries with 2 aliases, 1 page");
  expect(await said("1st-step std:label -1 a.html#unlisted A")).toContain("(4 entries with 1 alias, 1 page");
});

describe("replacing one", () => {
  test("with a build that ran without objinv needs --force, and the error says what would go", async () => {
    const { cwd, file, text } = await published();
    const { status, stderr } = await run(cwd, "snapshot", second(), "-o", file);
    expect([status, readFileSync(file, "utf8")]).toEqual([2, text]);
    expect(stderr).toMatch(/would lose 2 aliases \(std:doc a, py:class kit.Old\) and 6 redirects \(a.html, .*--force/s);
    expect(await run(cwd, "snapshot", second(), "-o", file, "--force")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("warning"),
    });
    expect(readFileSync(file, "utf8")).toContain('"history": null');
  });

  test("with a release that deleted something only says so, and not even that if it went on purpose", async () => {
    const { cwd, file, text } = await published();
    const third = built({ "b.html": ["^Guide", `Disks | ${prose("secret")}`, "kit.Spare", "@figure"] });
    for (const command of ["alias", "redirect"]) await run(cwd, command, third, "--previous", file);
    expect(await run(cwd, "snapshot", third, "-o", file)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/warning: .*dropped 4 .*kit.New/),
    });
    writeTree(cwd, { "published.json": text, "objinv.toml": 'removed = ["kit.New"]' });
    expect((await run(cwd, "snapshot", third, "-o", file)).stderr).not.toContain("warning");
  });

  test("with a release whose rule to another site was deleted only says so", async () => {
    const [site, file] = [() => built({ "b.html": [] }), join(tree(), "published.json")];
    const urls = { "a.html": "https://other.example/" };
    await saveSnapshot((await redirected(site(), built({ "a.html": [], "b.html": [] }), { urls })).site, file);
    const next = await redirected(site(), file);
    expect(next.dead).toEqual(["a.html"]);
    expect((await saveSnapshot(next.site, file)).warnings).toEqual([{ message: expect.stringContaining("a.html") }]);
  });

  test("with a release that has its index page back where it was loses no redirect", async () => {
    const indexAt = (url: string, file = url) =>
      built({}, { "objects.inv": inv([`genindex std:label -1 ${url} Index`]), [file]: "<h1>Index</h1>" });
    const file = join(tree(), "published.json");
    const moved = await redirected(indexAt("genindex/", "genindex/index.html"), indexAt("genindex.html"));
    expect(moved.map).toEqual({ "genindex.html": "genindex/" });
    await saveSnapshot(moved.site, file);
    expect((await saveSnapshot((await redirected(indexAt("genindex.html"), file)).site, file)).warnings).toEqual([]);
  });

  test("with a release in which a redirect's target only seems to work loses no redirect", async () => {
    const pages = (...names: string[]) => ({
      "index.html": [`Notes | ${prose("other")}`],
      ...Object.fromEntries(names.map((name) => [name, ["kit.A", `Notes | ${prose("note")}`]])),
    });
    const file = join(tree(), "published.json");
    await saveSnapshot((await redirected(built(pages("b.html")), built(pages("a.html")))).site, file);
    const next = await redirected(built(pages(), { _redirects: "/b.html /index.html" }), file);
    expect(next.dead).toContain("a.html#notes");
    expect((await saveSnapshot(next.site, file)).warnings).toEqual([{ message: expect.stringContaining("dropped") }]);
  });

  test("never overwrites another kind of file", async () => {
    const site = second();
    await expect(saveSnapshot(site, join(site, "objects.inv"))).rejects.toThrow(/not a snapshot\n.*`force`/);
  });

  test("overwrites another kind of file with --force, and an empty one, as a shell's > leaves it, without", async () => {
    const folder = tree({ "notes.json": "notes", "empty.json": "" });
    await saveSnapshot(second(), join(folder, "notes.json"), { force: true });
    await saveSnapshot(second(), join(folder, "empty.json"));
    expect(Object.values(filesIn(folder))).toEqual(Array(2).fill(expect.stringContaining("objinv-snapshot")));
  });
});

test("an inventory with no pages makes no snapshot, though a site that lacks one page does", async () => {
  const site = built({ "a.html": [], "b.html": [] });
  const file = join(tree(), "published.json");
  await expect(saveSnapshot(saved(site, "objects.inv"), file)).rejects.toThrow("could not read its pages");
  expect(await saveSnapshot(saved(site, "objects.inv", "a.html"), file)).toMatchObject({ pages: 1, entries: 2 });
  expect((await redirected(site, file)).warnings).toEqual([]);
});

test.each([
  ["2.0", "1.9", true],
  ["1.10", "1.9.3", true],
  ["v2.0", "2.0rc1", true],
  ["2.0a1", "2.0.dev9+g1a2b", true],
  ["2.0.0", "2.0", false],
  ["2.0", "2.1.dev1", false],
  ["2.0", "2.0.post1", false],
  ["2.0", "latest", false],
  ["", "1.0", false],
])("that version %j is newer than %j is %s", (one, other, expected) => {
  expect(isNewer({ version: one }, { version: other })).toBe(expected);
});
