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
import { built, filesIn, page, redirected, stub } from "../support/redirect.js";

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
      const changes = [...changesFor(planRedirects(comparison, {}), comparison.site, inventoryIn(site), () => "")];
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

describe("a page that the inventory does not list", () => {
  const document = `<a class="headerlink"></a>${page("kit.C")}`;
  test.each([
    ["left by an older build, with its source", { "deep/gone.html": document, "_sources/deep/gone.rst.txt": "" }, true],
    ["left by an older build that keeps no sources", { "deep/gone.html": document }, true],
    ["copied in", { "deep/gone.html": document, "_sources/api.rst.txt": "" }, false],
    ["copied in, with a theme of its own", { "deep/gone.html": document, "_static/a.css": "" }, false],
    [
      "with the site's theme",
      { "deep/gone.html": `<link href="../_static/a.css">${document}`, "_static/a.css": "" },
      true,
    ],
    ["copied to where a document was", { "deep/gone.html": page("kit.C"), "_sources/deep/gone.rst.txt": "" }, false],
    ["made from a template", { "deep/gone.html": page("kit.C") }, false],
    ["of other docs in a subfolder", { "deep/gone.html": document, "deep/objects.inv": "" }, false],
  ])("is replaced by a stub only if it was left behind: %s", async (_, files, isReplaced) => {
    const { read } = await redirected(built(NOW, files), built(OLD));
    expect(read("deep/gone.html") !== files["deep/gone.html"]).toBe(isReplaced);
  });
});

test("a page at api/index.html is no leftover of the document api", async () => {
  const files = { "api/index.html": '<a class="headerlink"></a>', "_sources/api.rst.txt": "" };
  const { read } = await redirected(built({ "api.html": ["^API"] }, files), built({ "api/index.html": ["^API"] }));
  expect(read("api/index.html")).toContain(files["api/index.html"]);
  expect(read("api/index.html")).not.toContain("objinv stub");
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
