// What a stub says, and what it must not hide.
import { describe, expect, test } from "vitest";
import { objinv } from "../support/cli.js";
import { tree } from "../support/files.js";
import { built, filesIn, redirected } from "../support/redirect.js";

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
    ["/old/a.html /missing.html", {}, "that is not in the build folder"],
    ["/old/a.html /api.html", { "old/a.html": "new/a.html" }, "a rule in [urls] comes first"],
  ])("%j is hidden with a warning", async (rules, urls, cause) => {
    expect((await redirected(now(rules), old(), { urls })).warnings).toEqual([
      expect.stringContaining(`in _redirects, since ${cause}`),
    ]);
  });

  test.each(["/* /api.html", "/old/a.html /api.html 200", "/old/a.html /api.html 302 Country=nz"])(
    "%j is no evidence",
    async (rules) => {
      const { map, warnings } = await redirected(now(rules), old());
      expect([map["old/a.html"], warnings]).toEqual([null, []]);
    },
  );
});
