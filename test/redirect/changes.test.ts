// What is written to the build folder, and what never is.
import { lstatSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { decodeInventory } from "../../src/inventory/decode.js";
import { openBuildFolder } from "../../src/io/site-files.js";
import { changesFor } from "../../src/redirect/changes.js";
import { Comparison } from "../../src/redirect/comparison.js";
import { planRedirects } from "../../src/redirect/plan-redirects.js";
import { loadRelease, openInventoryAt } from "../../src/tasks/open.js";
import { inv, tree, writeTree } from "../support/files.js";
import { built, filesIn, page, prose, redirected, saved, stub } from "../support/redirect.js";

const OLD = { "api.html": ["kit.A", "kit.B"], "deep/gone.html": ["kit.C"] };
const NOW = { "api.html": ["kit.A=kit.x.A"], "more.html": ["kit.B", "kit.C"] };
const OWN = { "objinv-redirects.json": expect.any(String), "objinv-pages.json": expect.any(String) };
const inventoryIn = (folder: string) => decodeInventory(readFileSync(join(folder, "objects.inv")));
const releaseAt = (...uris: string[]) => tree({ "objects.inv": inv(uris.map((uri) => `kit.B py:class 1 ${uri} -`)) });

describe("running again", () => {
  test("a second run changes nothing, and a dry run writes nothing", async () => {
    const [site, old] = [built(NOW), built(OLD)];
    const clean = filesIn(site);
    const dry = await redirected(site, old, { dryRun: true });
    expect(filesIn(site)).toEqual(clean);
    const first = await redirected(site, old);
    expect(first.written).toEqual(dry.written);
    expect(await redirected(site, old)).toMatchObject({ redirects: first.redirects, written: [], deleted: [] });
  });

  test("a second run changes nothing where a stub stands for a page that is listed but missing", async () => {
    const site = built(NOW);
    rmSync(join(site, "api.html"));
    const { redirects } = await redirected(site, built(OLD));
    expect(await redirected(site, built(OLD))).toMatchObject({ redirects, written: [] });
  });

  test.each([
    ["whole", () => {}],
    ["damaged", (path: string) => writeTree(path, { "objinv-redirects.json": "{" })],
    ["deleted", (path: string) => rmSync(join(path, "objinv-redirects.json"))],
  ])("what is no longer wanted is taken out to the byte, with the site's own history %s", async (_, spoil) => {
    const site = built(NOW);
    const clean = filesIn(site);
    await redirected(site, built(OLD));
    spoil(site);
    await redirected(site, built(NOW));
    expect(filesIn(site)).toEqual({ ...clean, ...OWN });
  });

  test("a run that stops after any of its writes leaves nothing that the next cannot undo", async () => {
    const [first, second] = [built(OLD), built({ "other.html": ["kit.A"], "more.html": ["kit.A=x"] })];
    const wanted = filesIn((await redirected(built(NOW), first)).site);
    for (let steps = 1, isDone = false; !isDone; steps++) {
      const { site } = await redirected(built(NOW), first);
      const { files, pages } = openBuildFolder(site, inventoryIn(site));
      const earlier = await loadRelease(await openInventoryAt(second, {}));
      const comparison = new Comparison(pages, inventoryIn(site), [earlier], {});
      const changes = [...changesFor(planRedirects(comparison, {}), comparison.site, () => "")];
      for (const change of changes.slice(0, steps)) files.apply(change);
      await redirected(site, first);
      expect(filesIn(site)).toEqual(wanted);
      isDone = steps === changes.length;
    }
  });

  test.each([
    ["Latin-1", Buffer.from(`caf\xe9\r\n${page("kit.x.A")}`, "latin1")],
    ["UTF-8 with a mark", Buffer.from(`\ufeffcafé 😀\r\n${page("kit.x.A")}`)],
    ["UTF-16", Buffer.from(`\ufeffcafé\r\n${page("kit.x.A")}`, "utf16le")],
  ])("a page in %s keeps its bytes", async (_, bytes) => {
    const site = built(NOW, { "api.html": bytes });
    expect((await redirected(site, built(OLD))).written).toContain("api.html");
    expect(readFileSync(join(site, "api.html")).subarray(0, 12)).toEqual(bytes.subarray(0, 12));
    await redirected(site, built(NOW));
    expect(readFileSync(join(site, "api.html"))).toEqual(bytes);
  });
});

describe("a page that the inventory no longer lists", () => {
  const GONE = "deep/gone.html";
  const THEME = '<link href="../_static/a.css">';
  const COPY = { "_sources/deep/gone.rst.txt": "" };
  const contents = (topic: string) => ["^Gone", `kit.C | ${prose(topic)}`];
  const old = () => built({ ...OLD, [GONE]: contents("glue") });
  const [same, other] = ["glue", "tape"].map((topic) => filesIn(built({ [GONE]: contents(topic) }))[GONE]);
  const isReplaced = async (site: string, previous: string | string[] = old(), file = GONE) =>
    (await redirected(site, previous)).read(file).includes("objinv stub");

  test.each([
    ["left by an older build, with its source", { [GONE]: same, ...COPY }, true],
    ["left by an older build that keeps no sources", { [GONE]: same }, true],
    ["with the site's theme", { [GONE]: THEME + same, "_static/a.css": "" }, true],
    ["copied in, with no source", { [GONE]: same, "_sources/api.rst.txt": "" }, false],
    ["copied in, with a theme of its own", { [GONE]: same, "_static/a.css": "" }, false],
    ["of other docs in a subfolder", { [GONE]: same, "deep/objects.inv": "" }, false],
    ["that is another tool's stub", { [GONE]: stub("../more.html") + same }, false],
  ])("is replaced by a stub only if it was left behind: %s", async (_, files, expected) => {
    expect(await isReplaced(built(NOW, files))).toBe(expected);
  });

  test.each([
    ["the site keeps no sources", {}],
    ["the document's source was left behind", COPY],
  ])("stays as it is, with a note, if it has other text and %s", async (_, files) => {
    const html = `${THEME}<a class="headerlink"></a>${other}`;
    const site = built(NOW, { [GONE]: html, "_static/a.css": "", ...files });
    const { read, unchecked, warnings, dead } = await redirected(
      site,
      built({ ...OLD, [GONE]: [...contents("glue"), "kit.B"] }),
    );
    expect(read(GONE)).toBe(html);
    expect(unchecked).toMatchObject([{ kind: "leftover", subjects: [GONE] }]);
    expect([dead, warnings]).toEqual([[`${GONE}#kit.B`], [expect.stringContaining("could not be told from")]]);
  });

  test("stays if the earlier release's page was not read, or was no document", async () => {
    expect(await isReplaced(built(NOW, { [GONE]: same }), saved(old(), "objects.inv"))).toBe(false);
    const withExtra = () => built(NOW, { [GONE]: `<a class="headerlink"></a>${same}` });
    expect(await redirected(withExtra(), withExtra())).toMatchObject({ redirects: [], dead: [], unchecked: [] });
  });

  test("stays if only an alias made it look like a document in the earlier release", async () => {
    const before = built(NOW, { [GONE]: same });
    const lines = ["api std:doc -1 api.html -", `deep/gone std:doc -1 ${GONE} Gone`, `kit.C py:class 1 ${GONE}#$ -`];
    expect(await isReplaced(built(NOW, { [GONE]: same }), writeTree(before, { "objects.inv": inv(lines) }))).toBe(
      false,
    );
  });

  test("is deleted if it was left behind, and would hide a line of _redirects", async () => {
    const deleted = async (html: string) =>
      (await redirected(built(NOW, { [GONE]: html, _redirects: `/${GONE} /more.html 301` }), old())).deleted;
    expect([await deleted(same), await deleted(other)]).toEqual([[GONE], []]);
  });

  test.each([
    ["it has permalinks", '<a class="headerlink"></a>', [], ["a.html#glue"]],
    ["html left its source behind", "", ["b/index"], ["a.html#glue"]],
    ["dirhtml left its source behind", "", ["b"], ["a.html#glue"]],
    ["it has no permalinks", "", [], []],
    ["only other pages have a source", '<a class="headerlink"></a>', ["a"], []],
  ])("is a target for a redirect unless it looks left behind: %s", async (_, start, sources, dead) => {
    const glue = `Glue | ${prose("glue")}`;
    const html = start + filesIn(built({ "b.html": [glue] }))["b.html"];
    const copies = Object.fromEntries(sources.map((name) => [`_sources/${name}.rst.txt`, ""]));
    const site = built({ "a.html": ["^A"] }, { "b/index.html": html, ...copies });
    expect((await redirected(site, built({ "a.html": ["^A", glue] }))).dead).toEqual(dead);
  });

  test("is replaced if it is as any of the earlier releases had it", async () => {
    const releases = [built({ [GONE]: contents("tape") }), old()];
    expect(await isReplaced(built(NOW, { [GONE]: same }), releases)).toBe(true);
  });

  test("stays if it has no section by which to tell", async () => {
    const empty = { [GONE]: filesIn(built({ [GONE]: [] }))[GONE] };
    const site = built(NOW, empty);
    const { read } = await redirected(site, built({ [GONE]: [] }), { urls: { [GONE]: "more.html" } });
    expect(read(GONE)).toBe(empty[GONE]);
  });

  test("is not reported again by the next release, once it was proved to be left behind", async () => {
    const html = `<a class="headerlink"></a>${same}`;
    const { site, dead } = await redirected(
      built({ "api.html": [] }, { [GONE]: html }),
      built({ [GONE]: contents("glue") }),
    );
    expect(dead).toContain(GONE);
    expect((await redirected(built({ "api.html": [] }), site)).dead).toEqual([]);
  });

  test("is replaced if dirhtml left it beside the page that html makes of the same document", async () => {
    const before = built({ "faq/": contents("glue") });
    const left = { "faq/index.html": filesIn(before)["faq/index.html"], "_sources/faq.rst.txt": "" };
    const { read } = await redirected(built({ "faq.html": contents("tape") }, left), before);
    expect(read("faq/index.html")).toContain("data-copy-of");
  });

  test.each([
    ["has no search index", (site: string) => rmSync(join(site, "searchindex.js"))],
    [
      "lists no documents",
      (site: string) => writeTree(site, { "objects.inv": inv(["kit.C py:class 1 more.html#$ -"]) }),
    ],
  ])("is no leftover in a site that %s, since Sphinx did not build that", async (_, change) => {
    const site = built(NOW, { [GONE]: same });
    change(site);
    expect(await isReplaced(site)).toBe(false);
  });
});

describe("a page of another generator", () => {
  const foreign = (...ids: string[]) => ({ "c/index.html": page(...ids), "_static/a.css": "" });

  test("that took a document's URL stays as it is, and the document's anchors are reported", async () => {
    const site = built({ "api.html": ["kit.A"] }, foreign());
    expect(await redirected(site, built({ "c/index.html": ["kit.A"] }))).toMatchObject({
      dead: ["c/index.html#kit.A"],
      warnings: ["no redirect from c/index.html: c/index.html is now a page of another generator"],
    });
    expect(filesIn(site)["c/index.html"]).toBe(page());
  });

  test("is none that the inventory lists, whatever its theme", async () => {
    const site = built({ "c/index.html": [], "api.html": ["kit.A"] }, foreign());
    expect((await redirected(site, built({ "c/index.html": ["kit.A"] }))).dead).toEqual([]);
  });

  test("that was there before can get its own old anchors", async () => {
    const [old, site] = [built({ "api.html": [] }, foreign("old")), built({ "api.html": [] }, foreign("new"))];
    const { read } = await redirected(site, old, { urls: { "c/index.html#old": "c/index.html#new" } });
    expect(read("c/index.html")).toContain('id="old"');
  });

  test.each([
    ["has the site's theme", `<link href="../_static/a.css">${page()}`],
    ["is a redirect", stub("../api.html")],
  ])("is none that %s", async (_, html) => {
    const site = built({ "api.html": ["kit.A"] }, { ...foreign(), "c/index.html": html, "_sources/api.rst.txt": "" });
    expect((await redirected(site, built({ "c/index.html": ["kit.A"] }))).dead).toEqual([]);
  });
});

describe("taking out what an earlier run wrote", () => {
  test("spares a page that a later build put where a stub was", async () => {
    const { site } = await redirected(built(NOW), built(OLD));
    writeTree(site, { "deep/gone.html": page("mine"), "api.html": page() });
    const { written, deleted, read } = await redirected(site, built(NOW));
    expect(read("deep/gone.html")).toBe(page("mine"));
    expect([written, deleted]).toEqual([Object.keys(OWN), ["objinv-redirects.js", "objinv-redirects.css"]]);
  });

  test("spares a symbolic link to a stub, and passes over a stub that is gone", async () => {
    const { site, read } = await redirected(built(NOW), built(OLD));
    writeTree(site, { "kept.txt": read("deep/gone.html") });
    for (const path of ["deep/gone.html", "api.html"]) rmSync(join(site, path));
    symlinkSync("../kept.txt", join(site, "deep/gone.html"));
    const { written, deleted } = await redirected(site, built(NOW));
    expect([...written, ...deleted].filter((path) => !path.startsWith("objinv-"))).toEqual([]);
  });

  test("spares the stubs of other docs in a subfolder, even with no history to go by", async () => {
    const inner = filesIn((await redirected(built(NOW), built(OLD))).site)["deep/gone.html"];
    const site = built(NOW, { "v1/objects.inv": "", "v1/gone.html": inner, "objinv-redirects.json": "{" });
    expect((await redirected(site, built(NOW))).deleted).toEqual([]);
  });

  test("spares a stub that was copied into a site which objinv has not been through", async () => {
    const copied = filesIn((await redirected(built(NOW), built(OLD))).site)["deep/gone.html"];
    expect((await redirected(built(NOW, { "extra.html": copied }), built(NOW))).deleted).toEqual([]);
  });
});

test("a stub is a copy only of a live page, and then keeps that page's old anchors", async () => {
  const old = built({ "faq.html": ["kit.A"], "faq/": ["kit.B"], "tips.html": ["kit.C"], "news.htm": ["kit.D"] });
  const now = built(
    { "faq/": [], "news/": [], "x.html": ["kit.A", "kit.B", "kit.C", "kit.D"] },
    { "tips/index.html": stub("../x.html") },
  );
  const { read } = await redirected(now, old);
  expect(read("faq.html")).toMatch(/id="kit.B" class="objinv-moved".*data-copy-of="faq\/"/s);
  for (const file of ["tips.html", "news.htm"]) expect(read(file)).toContain('class="objinv-stub"');
});

test("a page at api/index.html is no leftover of the document api", async () => {
  const old = built({ "api/index.html": ["^API"] });
  const files = { "api/index.html": filesIn(old)["api/index.html"], "_sources/api.rst.txt": "" };
  const { read } = await redirected(built({ "api.html": ["^API"] }, files), old);
  expect(read("api/index.html")).toBe(files["api/index.html"]);
});

test.each([
  ["git", (html: string) => html.replaceAll("\n", "\r\n")],
  ["a minifier", (html: string) => html.replace(/<!--.*?-->|\n/g, "").replace(/="([\w./-]+)"/g, "=$1")],
])("objinv knows its stubs and anchors after %s has changed them", async (_, change) => {
  const { site, read, map } = await redirected(built(NOW), built(OLD));
  writeTree(site, Object.fromEntries(["api.html", "deep/gone.html"].map((path) => [path, change(read(path))])));
  expect((await redirected(built(NOW), site)).map).toEqual(map);
  expect(await redirected(site, built(NOW))).toMatchObject({ deleted: expect.arrayContaining(["deep/gone.html"]) });
  expect(read("api.html")).not.toContain("objinv");
});

describe("an earlier release is not trusted", () => {
  test.each([
    "../out.html",
    "a/../../out.html",
    "%2e%2e/out.html",
    "..%2fout.html",
    "..\\out.html",
    "/out.html",
    "//host/out.html",
    "C:/out.html",
    "javascript:alert(1)",
    ".git/x.html",
    "a%00.html",
    "a.html#%0a",
    'api.html#"><script>alert(1)</script>',
    `${"long".repeat(80)}.html`,
  ])("the URI %s is skipped, with a warning", async (uri) => {
    const parent = tree();
    const site = writeTree(join(parent, "site"), {
      "objects.inv": inv(["kit.B py:class 1 b.html#x -"]),
      "b.html": page("x"),
    });
    const before = filesIn(parent);
    expect((await redirected(site, releaseAt(uri))).warnings).toContainEqual(
      expect.stringContaining("skipped the URL"),
    );
    expect(filesIn(parent)).toEqual({
      ...before,
      "site/objinv-redirects.json": expect.any(String),
      "site/objinv-pages.json": expect.any(String),
    });
  });

  test("so is such a URL in its history", async () => {
    const urls = { "../out.html": "more.html", "a.html": "javascript:alert(1)" };
    const old = built(NOW, {
      "objinv-redirects.json": JSON.stringify({ format: "objinv-redirects", version: 1, urls }),
    });
    expect(await redirected(built(NOW), old)).toMatchObject({ redirects: [], warnings: { length: 2 } });
  });

  test("characters that mean something in HTML stay text", async () => {
    const site = built({ "new.html": ["^A <b>title", "kit.B"] });
    const { read } = await redirected(site, releaseAt("a.html#x<'&é"));
    expect(read("a.html")).toContain('id="x&#60;&#39;&#38;&#233;"');
    expect(read("a.html")).not.toContain("<b>");
  });

  test("nothing is written through a symbolic link", async () => {
    const [site, outside] = [built(NOW), tree({ "page.html": page(), "stub.html": stub("more.html") })];
    const links = { folder: outside, "a.html": join(outside, "page.html"), "b.html": join(outside, "none.html") };
    for (const [name, target] of Object.entries({
      ...links,
      "c.html": join(outside, "stub.html"),
      "d.html": "api.html",
    }))
      symlinkSync(target, join(site, name));
    const before = [filesIn(site), filesIn(outside)];
    const old = releaseAt(...["folder/new", "folder/page", "a", "b", "c", "d"].map((name) => `${name}.html#x`));
    const { warnings, redirects } = await redirected(site, old);
    expect(warnings.filter((warning) => warning.endsWith("is a symbolic link"))).toHaveLength(6);
    expect(redirects).toEqual([]);
    expect([filesIn(site), filesIn(outside)]).toMatchObject(before);
  });

  test("a link to another of the site's stubs gives way to a copy with the anchors", async () => {
    const site = built(NOW, { "twin.html": stub("more.html") });
    symlinkSync("twin.html", join(site, "a.html"));
    const { read } = await redirected(site, releaseAt("a.html#x"));
    expect(lstatSync(join(site, "a.html")).isFile()).toBe(true);
    expect([read("a.html"), read("twin.html")]).toEqual([expect.stringContaining('id="x"'), stub("more.html")]);
  });

  test("a symbolic link in place of the history is an error", async () => {
    const site = built(NOW);
    symlinkSync(join(tree(), "out.json"), join(site, "objinv-redirects.json"));
    await expect(redirected(site, built(OLD))).rejects.toThrow("objinv-redirects.json is a symbolic link");
  });

  test("so is a folder in place of the script, before anything is written", async () => {
    const site = built(NOW, { "objinv-redirects.js/a": "" });
    const before = filesIn(site);
    await expect(redirected(site, built(OLD))).rejects.toThrow("objinv-redirects.js is a symbolic link or a folder");
    expect(filesIn(site)).toEqual(before);
  });

  test("stubs share a folder, and a folder keeps its name", async () => {
    const site = built(NOW, { "d/a.txt": "", "e.html/a.txt": "" });
    const { map, warnings } = await redirected(site, releaseAt("d/a.html#x", "n/a.html#x", "n/b.html#x", "e.html#x"));
    expect(Object.keys(map).filter((url) => url.endsWith("#x"))).toEqual(["d/a.html#x", "n/a.html#x", "n/b.html#x"]);
    expect(warnings).toContain("no redirect from e.html: e.html is taken by a folder");
  });

  test.each([
    [["API.html#x"], "API.html differs only in letter case from api.html"],
    [["Gone.html#x", "gone.html#x"], "gone.html differs only in letter case from Gone.html"],
    [["api.html/#x"], "api.html is taken by a file"],
    [["a.html#x", "a.html/#x"], "a.html is taken by a file"],
    [["objinv-redirects.js/#x"], "objinv-redirects.js is taken by a file"],
    [["objects.inv#x"], "objects.inv: only a page can be redirected"],
  ])("the file for %j is not taken", async (uris, obstacle) => {
    const [site, old] = [built(NOW), releaseAt(...uris)];
    const first = await redirected(site, old);
    expect(first).toMatchObject({
      warnings: expect.arrayContaining([expect.stringContaining(obstacle)]),
      redirects: expect.not.arrayContaining([expect.objectContaining({ from: uris.at(-1) })]),
    });
    expect(await redirected(site, old)).toMatchObject({ warnings: first.warnings, written: [] });
  });
});
