// What a stub says, and what it must not hide.
import { describe, expect, test } from "vitest";
import { objinv } from "../support/cli.js";
import { tree } from "../support/files.js";
import { built, filesIn, prose, redirected } from "../support/redirect.js";

test("a list says that some parts have no new place, offers the front page and the search, and has no name in its <main>", async () => {
  const site = built({ "index.html": [], "x.html": ["kit.A"] }, { "search.html": "" });
  const html = (await redirected(site, built({ "deep/a.html": ["kit.A", "kit.B"] }))).read("deep/a.html");
  expect(html).toContain("No new place is known for the rest");
  expect(html).toMatch(/href="..\/index.html">go to the front page.*href="..\/search.html">search/);
  expect(html).toContain("<main><h1>This page is gone</h1></main>");
});

test.each([
  [
    "faq.html",
    "faq/",
    '<link href="../x.css"><a href="../"></a><img src="a.png"><a href="#why"></a><a href="/top"></a>',
    '<link href="x.css"><a href="./"></a><img src="faq/a.png"><a href="#why"></a><a href="/top"></a>',
  ],
  [
    "faq/",
    "faq.html",
    "<link href='x.css'><a href=https://other.example/>",
    "<link href='../x.css'><a href=https://other.example/>",
  ],
])("the stub %s is a copy of the live page %s, with its links mended", async (from, to, links, mended) => {
  const fileOf = (path: string) => path.replace(/\/$/, "/index.html");
  const site = built(
    { [to]: [] },
    { [fileOf(to)]: Buffer.from(`<!doctype html><body>${links}caf\xe9</body>`, "latin1") },
  );
  const clean = filesIn(site);
  await redirected(site, built({ [from]: [] }));
  expect(filesIn(site)[fileOf(from)]).toContain(`${mended}caf\xe9`);
  expect((await redirected(site, built({ [from]: [] }))).written).toEqual([]);
  await redirected(site, built({ [to]: [] }));
  expect(filesIn(site)).toEqual({
    ...clean,
    "objinv-redirects.json": expect.any(String),
    "objinv-pages.json": expect.any(String),
  });
});

describe("the site's _redirects file", () => {
  const old = () => built({ "old/a.html": ["^Title", "Notes", "kit.A", "kit.Gone"], "other.html": ["Notes"] });
  const now = (rules: string) =>
    built(
      { "new/a.html": ["^Heading", "Notes"], "api.html": ["kit.A"], "other.html": ["Notes"] },
      { _redirects: rules },
    );

  test.each([
    "# Moved\r\n/old/a.html /new/a.html 301\r\n",
    "/old/* /new/:splat",
    "/old/:page /between/:page 302\n/between/a.html /new/a.html\n/* /404.html 404",
    "/project/old/a.html /project/new/a.html",
    "/group/project/old/a.html /group/project/new/a.html",
    "/o*/a.html /new/a.html 301!",
    "/old/*/a.html /new/:splat/a.html",
    "/old/a.html /new/a.html 200",
    "\ufeffold/a.html /new/a.html  # no first slash",
    "https://kit.example/* https://www.kit.example/:splat 301!\n/old/* /new/:splat",
  ])("%j is not hidden by a stub, and the page that it leads to gets the old anchors", async (rules) => {
    const { site, map, dead, warnings, read } = await redirected(now(rules), old());
    expect(map).toEqual({ "old/a.html#kit.A": "api.html#kit.A", "old/a.html#title": "new/a.html#heading" });
    expect([dead, warnings, filesIn(site).old]).toEqual([["old/a.html#kit.Gone"], [], undefined]);
    expect(read("new/a.html")).toContain('id="kit.A" class="objinv-moved" href="../api.html#kit.A"');
    const { stdout } = await objinv(["diff", old(), site, "--urls", "--json"], { cwd: tree() });
    expect(JSON.parse(stdout).urls.dead).toMatchObject([{ url: "old/a.html#kit.Gone" }]);
  });

  test("is remembered, so that a stub takes over when its line goes", async () => {
    const { site } = await redirected(now("/old/a.html /new/a.html"), old());
    expect((await redirected(now(""), site)).map).toMatchObject({
      "old/a.html": "new/a.html",
      "old/a.html#notes": "new/a.html#notes",
    });
  });

  test("gets no stub for a page that went to another site", async () => {
    expect(await redirected(now("/old/a.html https://other.example/"), old())).toMatchObject({
      redirects: [],
      dead: [],
    });
  });

  test.each([
    ["/old/a.html /loop.html\n/loop.html /old/a.html", {}, "that is not in the build folder"],
    ["/old/a.html /api.html 302 Country=nz", {}, "line 1 may not redirect every reader"],
    ["/old/a.html id=:id /api.html", {}, "line 1 may not redirect every reader"],
    ["# Gone\n/old/a.html /404.html 410", {}, "line 2 may not redirect every reader"],
    ["https://kit.example/old/* https://other.example/:splat", {}, "line 1 may not redirect every reader"],
    ["/old/a.html /api.html", { "old/a.html": "new/a.html" }, "a rule in [urls] comes first"],
  ])("%j is hidden with a warning", async (rules, urls, cause) => {
    expect((await redirected(now(rules), old(), { urls })).warnings).toEqual([
      expect.stringContaining(`in _redirects, since ${cause}`),
    ]);
  });

  test.each(["/* /api.html", "/* /index.html 200", "/old/* /old/404.html 404", "/old/* 200! Role=admin"])(
    "%j is no evidence",
    async (rules) => {
      const { map, warnings } = await redirected(now(rules), old());
      expect([map["old/a.html"], warnings]).toEqual([null, []]);
    },
  );

  test.each(["/old/a", "https://kit.example/old/a.html", "/project/old/a.html"])(
    "a line for %s may not match the URL, so a stub leads to the same place",
    async (from) => {
      const { map, warnings } = await redirected(now(`${from} https://other.example/`), old());
      expect(map["old/a.html"]).toBe("https://other.example/");
      expect(warnings).toEqual([expect.stringContaining("line 1 may not match /old/a.html")]);
    },
  );

  test("a line that is not understood is named", async () => {
    const { warnings } = await redirected(now("# Moved\n/old/a.html -> /api.html\n/alone"), old());
    expect(warnings.map((warning) => warning.split(": ")[0])).toEqual(["_redirects:2", "_redirects:3"]);
  });

  test("where it leads to no page, the stub goes there, in later releases too", async () => {
    const later = () => built({ "new/b.html": ["^Title", "kit.A"] }, { _redirects: "/old/* /new/:splat 301!" });
    const second = await redirected(later(), built({ "old/a.html": ["^Title", "kit.A"] }));
    expect(second.warnings).toEqual([expect.stringContaining("sends old/a.html to new/a.html")]);
    for (const { site, dead, map, read } of [second, await redirected(later(), second.site)]) {
      expect([dead, map["old/a.html#kit.A"], filesIn(site).old]).toEqual([[], "new/b.html#kit.A", undefined]);
      expect(read("new/a.html").match(/id="kit.A"/g)).toHaveLength(1);
    }
  });

  test.each([
    ["301", []],
    ["301!", ["old/a.html", "old/a.html#kit.A", "old/b.html", "old/b.html#kit.B"]],
  ])("two pages that a %s sends to one missing page keep their own stubs, which it may hide", async (status, dead) => {
    const site = built({ "a.html": ["kit.A"], "b.html": ["kit.B"] }, { _redirects: `/old/* /missing.html ${status}` });
    const result = await redirected(site, built({ "old/a.html": ["kit.A"], "old/b.html": ["kit.B"] }));
    expect([result.dead, filesIn(site)["missing.html"]]).toEqual([dead, undefined]);
  });
});

test("Zensical's redirect of an anchor comes before the text, and is remembered when it goes", async () => {
  const pages = { "guide/": ["^Guide", `By hand | ${prose("valve")}`], "help/": ["^Help", "Safety"] };
  const site = built(pages, { "redirect.json": '{"guide/#lighting": "help/#safety"}' });
  const old = built({ ...pages, "guide/": ["^Guide", `Lighting | ${prose("valve")}`] });
  expect(await redirected(site, old)).toMatchObject({ redirects: [], dead: [] });
  expect((await redirected(built(pages), site)).map).toEqual({ "guide/#lighting": "help/#safety" });
});
