import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { objinv } from "../../support/cli.js";
import { tree, writeTree } from "../../support/files.js";
import { built, snapshot } from "../../support/redirect.js";

const old = () => built({ "api.html": ["kit.A", "kit.B"], "faq.html": ["Who counts"], "gone.html": [] });
const now = () => built({ "api.html": ["kit.A"], "more.html": ["kit.B"], "faq.html": ["How we count"] });

describe("redirect", () => {
  test("says how it redirected URLs, and prints rules for the rest that work once they are filled in", async () => {
    const [site, cwd] = [now(), tree()];
    const command = ["redirect", site, "--previous", old(), "--strict"];
    const { status, stdout, stderr } = await objinv(command, { cwd });
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /\(1 heading, no history\).*Redirected 1 old URL in .*\n {2}1 by following a name\n2 old URLs stay dead/s,
    );
    expect(stdout).toMatch(
      /^\[urls]\n"faq.html#who-counts" = "faq.html#how-we-count" {2}# a guess: .*\n"gone.html" = "" {2}# std:doc gone\n$/,
    );

    writeTree(cwd, { "objinv.toml": stdout.replace('""', '"kit.A"') });
    expect(await objinv(command, { cwd })).toMatchObject({
      status: 0,
      stdout: "",
      stderr: expect.stringContaining("2 by a rule"),
    });
  });

  test.each([
    [{}, "objinv.toml"],
    [{ "pyproject.toml": "[project]\n" }, "objinv.toml"],
    [{ "pyproject.toml": "[tool.objinv]\n" }, "pyproject.toml, under [tool.objinv.urls]"],
  ])("with the files %j, says to paste the rules into %s", async (files, place) => {
    const { stderr } = await objinv(["redirect", now(), "--previous", old()], { cwd: tree(files) });
    expect(stderr).toContain(`paste them into ${place}:`);
  });

  test("takes earlier releases from the settings, or several after one flag, and has the whole map as JSON", async () => {
    const [first, second] = [built({ "first.html": ["kit.A"] }), old()];
    const cwd = tree({ "pyproject.toml": `[tool.objinv]\nprevious = ${JSON.stringify([second, first])}` });
    const { status, stdout } = await objinv(["redirect", now(), "--json"], { cwd });
    const report = JSON.parse(stdout);
    expect(status).toBe(0);
    expect(report).toMatchObject({
      counts: { name: 2, contents: 1 },
      redirects: [{ from: "api.html#kit.B", to: "more.html#kit.B", kind: "name", reason: "py:class kit.B" }, {}, {}],
      dead: [
        { guess: { to: "faq.html#how-we-count" } },
        { url: "gone.html", was: "std:doc gone", obstacle: null, guess: null },
      ],
    });
    const flagged = await objinv(["redirect", now(), "--json", "--previous", second, first], { cwd: tree() });
    expect(JSON.parse(flagged.stdout).redirects).toEqual(report.redirects);
  });

  test("--dry-run lists each redirect with its reason, and writes nothing", async () => {
    const site = now();
    const before = snapshot(site);
    const { stdout } = await objinv(["redirect", site, "--previous", old(), "--dry-run"], { cwd: tree() });
    expect(stdout).toContain("api.html#kit.B -> more.html#kit.B  [name: py:class kit.B]\n");
    expect(snapshot(site)).toEqual(before);
  });

  test.each([
    ["", [], "nothing to make redirects from"],
    ["objects.inv", ["--previous", "old"], "not a folder; name the output folder"],
    ["", ["--previous", "missing"], "missing: cannot read"],
    ["", ["--rules", "bad.toml"], 'bad.toml: rule "a.html" = "b.html": the site has no page b.html'],
    ["", ["--rules", "misplaced.toml"], "move this setting above the [urls] line"],
  ])("SITE/%s with %j exits 2", async (below, flags, message) => {
    const cwd = tree({ "bad.toml": '[urls]\n"a.html" = "b.html"', "misplaced.toml": "[urls]\nredirect = true" });
    const result = await objinv(["redirect", join(now(), below), ...flags], { cwd });
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

describe("diff --urls", () => {
  const moved = () => [
    built({ "a.html": ["kit.A", "Notes", "Notes=id1"] }),
    built({ "a.html": [], "b.html": ["kit.A"] }),
  ];

  test("fails on a moved name and a lost heading, until they are redirected or removed", async () => {
    const [before, after] = moved();
    const cwd = tree();
    const diff = (...flags: string[]) => objinv(["diff", before, after, ...flags], { cwd });
    expect(await diff()).toMatchObject({ status: 0, stdout: expect.not.stringContaining("old URL") });
    expect(await diff("--urls")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(
        'Dead (2 URLs)\n  a.html#kit.A: it was py:class kit.A\n  a.html#notes: it was the heading "Notes"\n',
      ),
    });
    await objinv(["redirect", after, "--previous", before], { cwd });
    expect(JSON.parse((await diff("--urls", "--json")).stdout).urls).toMatchObject({
      checked: 3,
      dead: [{ url: "a.html#notes" }],
    });
    writeTree(cwd, { "objinv.toml": 'removed = ["a.html#notes"]' });
    expect(await diff("--urls")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("None of 3 old URLs is dead, apart from 1"),
    });
  });

  test("fails when a release drops the redirects of the one before", async () => {
    const [first, second] = moved();
    await objinv(["redirect", second, "--previous", first], { cwd: tree() });
    const { status, stdout } = await objinv(["diff", second, moved()[1], "--urls"], { cwd: tree() });
    expect([status, stdout]).toEqual([1, expect.stringContaining("a.html#kit.A: it was a redirect to b.html#kit.A")]);
  });

  test.each([
    ["markdown", "#### Dead (2 URLs)\n\n- `a.html#kit.A`: it was `py:class kit.A`"],
    ["github", "::error title=Lost link::a.html#kit.A: it was"],
    ["rules", '[urls]\n"a.html#kit.A" = ""'],
  ])("has them in the %s format", async (format, text) => {
    expect((await objinv(["diff", ...moved(), "--urls", "--format", format], { cwd: tree() })).stdout).toContain(text);
  });

  test("needs a build folder", async () => {
    const result = await objinv(["diff", old(), join(now(), "objects.inv"), "--urls"], { cwd: tree() });
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("name the new release's build folder") });
  });
});
