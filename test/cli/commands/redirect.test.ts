import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { objinv } from "../../support/cli.js";
import { inv, tree, writeTree } from "../../support/files.js";
import { built, filesIn, saved } from "../../support/redirect.js";

const old = () => built({ "api.html": ["kit.A", "kit.B"], "faq.html": ["^Questions", "Who counts"], "gone.html": [] });
const now = () => built({ "api.html": ["kit.A"], "more.html": ["kit.B"], "faq.html": ["^Questions", "How we count"] });

describe("redirect", () => {
  test("says how it redirected URLs, and prints rules for the rest that work once they are filled in", async () => {
    const [site, cwd] = [now(), tree()];
    const command = ["redirect", site, "--previous", old(), "--strict"];
    const { status, stdout, stderr } = await objinv(command, { cwd });
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /\(3 pages, no history\).*Redirected 1 old URL in .*\n {2}1 by following a name\n.*\n2 old URLs stay dead.\n$/s,
    );
    expect(stdout).toMatch(
      /^\[urls]\n# "faq.html#who-counts" = "faq.html#how-we-count" {2}# a guess: .*\n"gone.html" = "" {2}# std:doc gone\n$/,
    );

    writeTree(cwd, { "objinv.toml": stdout });
    expect((await objinv(command, { cwd })).stderr).toContain("2 old URLs stay dead");
    writeTree(cwd, { "objinv.toml": stdout.replace('# "faq', '"faq').replace('""', '"kit.A"') });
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

  test("prints the first 20 warnings and counts the rest, or with --verbose prints them all", async () => {
    const previous = Array.from({ length: 11 }, () => saved(old(), "objects.inv")).map((at) => join(at, "objects.inv"));
    const warnings = async (...flags: string[]) =>
      (await objinv(["redirect", now(), ...flags, "--previous", ...previous], { cwd: tree() })).stderr.match(
        /^warning: .*/gm,
      );
    const all = await warnings("--verbose");
    expect(all).toContainEqual(expect.stringContaining(`${previous[0]}: could not read its pages`));
    expect(await warnings()).toEqual([...all.slice(0, 20), "warning: and 2 more; --verbose prints them all"]);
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

  test.each([
    [["--previous", "A", "SITE"]],
    [["--previous", "A", "B", "SITE"]],
    [["SITE", "--previous", "A", "B"]],
    [["--previous", "A", "SITE", "--previous", "B"]],
    [["--previous", "A", "B", "--strict", "SITE"]],
    [["--previous=A", "--previous", "B", "SITE"]],
  ])("%j reads the same for alias and redirect", async (args) => {
    const folders = { A: built({ "a.html": ["kit.A"] }), B: built({ "b.html": ["kit.B"] }), SITE: now() };
    const filled = args.map((arg) => arg.replace(/A$|B$|SITE$/, (name) => folders[name]));
    const report = async (command: string) =>
      JSON.parse((await objinv([command, "--json", ...filled], { cwd: tree() })).stdout);
    const previous = args.includes("B") ? ["a", "b"] : ["a"];
    const { inventory, aliases } = await report("alias");
    expect([inventory, aliases.map(({ name }) => name)]).toEqual([join(folders.SITE, "objects.inv"), previous]);
    expect((await report("redirect")).previous).toMatchObject(
      previous.map((name) => ({ inventory: join(folders[name.toUpperCase()], "objects.inv") })),
    );
  });

  test.each(["alias", "redirect"])("%s takes no lone release for its operand", async (command) => {
    const result = await objinv([command, "--previous", old()], { cwd: tree() });
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("missing required argument") });
  });

  test.each(["--config", "--rules"])("%s names the settings", async (flag) => {
    const cwd = tree({ "links.toml": 'removed = ["gone.html", "faq.html#*"]' });
    expect(
      (await objinv(["redirect", now(), "--previous", old(), "--strict", flag, "links.toml"], { cwd })).status,
    ).toBe(0);
  });

  test("offers no rule for a package that is still there, nor for a file that cannot be written", async () => {
    const before = built({ "api.html": ["kit", "kit.weigh", "kit.Box"], "API.html": [] });
    const args = ["redirect", built({ "api.html": ["kit.Box"] }), "--previous", before];
    expect((await objinv(args, { cwd: tree() })).stdout.match(/^(?:".*?"|# no rule can redirect \S+)/gm)).toEqual([
      '"kit.weigh"',
      "# no rule can redirect API.html",
      '"api.html#kit"',
    ]);
  });

  test("folds what stays dead, and offers an alias for a class, which mends all its members", async () => {
    const members = (owner: string) => ["fold", "stack", "glue"].map((name) => `>${owner}.${name}`);
    const many = Array.from({ length: 25 }, (_, at) => `kit.util.f${at}`);
    const before = built({
      "api.html": ["kit.Base", ...members("kit.Base"), "kit.Box", ...many],
      "faq.html": ["Why", "How"],
    });
    const [site, cwd] = [built({ "api.html": ["kit.Box", ...members("kit.Box")] }), tree()];
    const run = (...args: string[]) => objinv([...args, site, "--previous", before], { cwd });
    const { stdout, stderr } = await run("redirect");
    expect(stdout.split("\n")).toEqual([
      "[aliases]",
      "# 25 names in kit.util (f0, f1, f10, …)",
      '"kit.Base" = ""  # py:class kit.Base, and 3 more URLs',
      "[urls]",
      '"faq.html" = ""  # std:doc faq, and 2 anchors',
      "",
    ]);
    expect(stderr).toMatch(/\n32 old URLs stay dead.\n$/);
    expect((await run("redirect", "--verbose")).stdout).toContain('"kit.util.f24" = ""');

    writeTree(cwd, { "objinv.toml": stdout });
    expect((await run("alias")).status).toBe(0);
    writeTree(cwd, { "objinv.toml": stdout.replace('""', '"kit.Box"') });
    await run("alias");
    expect((await run("redirect")).stderr).toContain("28 old URLs stay dead.");
  });

  test("gives no all-clear for pages that it could not read, and still exits 0", async () => {
    const [site, before] = [old(), saved(old(), "objects.inv")];
    for (const args of [
      ["redirect", site, "--previous", before, "--strict"],
      ["diff", before, site, "--urls"],
    ]) {
      const { status, stdout, stderr } = await objinv(args, { cwd: tree() });
      expect(status).toBe(0);
      expect(stderr).toMatch(/warning: .*could not read its pages/);
      expect(stdout + stderr).toMatch(/known URLs is dead; the old pages were not read, so others may be.$/m);
    }
  });

  test("takes what a backport lacks of a newer release for no loss, and still redirects the rest", async () => {
    const versioned = (folder: string, version: string, ...lines: string[]) =>
      writeTree(folder, { "objects.inv": inv(lines, "kit", version) });
    const newer = versioned(
      built({ "b.html": ["kit.A", "kit.New"] }),
      "2.0",
      "kit.A py:class 1 b.html#$ -",
      "kit.New py:class 1 b.html#$ -",
    );
    const site = versioned(built({ "a.html": ["kit.A"] }), "2.0rc1", "kit.A py:class 1 a.html#$ -");
    for (const command of ["alias", "redirect"]) {
      const { status, stderr } = await objinv([command, site, "--previous", newer, "--strict"], { cwd: tree() });
      expect([status, stderr.match(/^(?:note|warning).*/gm)]).toEqual([
        0,
        [expect.stringContaining("previous is newer than this build (2.0rc1)")],
      ]);
    }
    expect(filesIn(site)["b.html"]).toContain('href="a.html#kit.A"');
    expect((await objinv(["diff", newer, site], { cwd: tree() })).status).toBe(1);
  });

  test("--dry-run lists each redirect with its reason, and writes nothing", async () => {
    const site = now();
    const before = filesIn(site);
    const { stdout } = await objinv(["redirect", site, "--previous", old(), "--dry-run"], { cwd: tree() });
    expect(stdout).toContain("api.html#kit.B -> more.html#kit.B  [name: py:class kit.B]\n");
    expect(filesIn(site)).toEqual(before);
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

  test("passes on an unchanged site, though a label never reached its HTML, and counts as redirect does", async () => {
    const lines = ["a std:doc -1 a.html A", "pdf-only std:label -1 a.html#$ -", "café std:label -1 a.html#café -"];
    const site = () => built({ "a.html": ["Coffee=caf%C3%A9", "Tea"] }, { "objects.inv": inv(lines) });
    const json = async (...args: string[]) => JSON.parse((await objinv([...args, "--json"], { cwd: tree() })).stdout);
    expect((await json("diff", site(), site(), "--urls")).urls).toMatchObject({ checked: 3, dead: [] });
    expect(await json("redirect", site(), "--previous", site())).toMatchObject({ checked: 3, dead: [] });
    expect((await json("check", site())).problems).toMatchObject([{ kind: "missing-anchor", name: "pdf-only" }]);
  });

  test("passes after alias and redirect when a page was renamed, and does not advise what has been run", async () => {
    const page = ["With glue", "With nails", "@by-nails=with-nails"];
    const before = built({ "glue.html": ["^Setting up", ...page], "api.html": ["kit.Gone"] });
    const [site, cwd] = [built({ "api.html": [], "install.html": ["^Installing", "With glue", "With nails"] }), tree()];
    const diff = () => objinv(["diff", before, site, "--urls"], { cwd });
    expect((await diff()).stdout).toMatch(/run objinv alias NEW.*run objinv redirect NEW/s);
    await objinv(["alias", site, "--previous", before], { cwd });
    expect((await diff()).stdout).toMatch(/\n1 link lost;.*\nTo keep these links, give each a rule/);
    await objinv(["redirect", site, "--previous", before], { cwd });
    expect((await diff()).stdout).not.toMatch(/run objinv (?:alias|redirect)/);
    writeTree(cwd, { "objinv.toml": 'removed = ["kit.Gone"]' });
    expect((await diff()).status).toBe(0);
  });

  test("takes a page's URL under removed for its name and its labels too", async () => {
    const [before, site] = [built({ "a.html": [], "faq.html": ["@why"] }), built({ "a.html": [] })];
    const cwd = tree({ "objinv.toml": 'removed = ["faq.html"]' });
    for (const args of [
      ["alias", site, "--previous", before, "--strict"],
      ["diff", before, site, "--urls"],
    ])
      expect((await objinv(args, { cwd })).status).toBe(0);
  });

  test("needs a build folder", async () => {
    const result = await objinv(["diff", old(), join(now(), "objects.inv"), "--urls"], { cwd: tree() });
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("name the new release's build folder") });
  });
});
