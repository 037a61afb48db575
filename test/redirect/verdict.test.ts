// `diff --urls` and `redirect` give one verdict.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runDiff } from "../../src/tasks/diff.js";
import { openInventoryAt } from "../../src/tasks/open.js";
import { addRedirects } from "../../src/tasks/redirect.js";
import { saveSnapshot } from "../../src/tasks/snapshot.js";
import { inv, tree, writeTree } from "../support/files.js";
import { built, page, redirected, saved, stub } from "../support/redirect.js";

const diffed = async (old: string, now: string) =>
  (await runDiff(old, now, { urls: true }, (location) => openInventoryAt(location, {}))).diff.urls;

/** The dead URLs, on which a dry run, a real one, `diff` and a second run must agree. */
async function agreedDead(old: string, now: string) {
  const { dead } = await redirected(now, old, { dryRun: true });
  expect((await redirected(now, old)).dead).toEqual(dead);
  expect((await diffed(old, now)).dead.map(({ url }) => url)).toEqual(dead);
  expect((await redirected(now, old)).dead).toEqual(dead);
  return dead;
}

describe("the commands agree", () => {
  test("that a page which an earlier build left behind is dead", async () => {
    const left = {
      "tape.html": '<section id="tape"><h1>Tape<a class="headerlink"></a></h1></section>',
      "_sources/tape.rst.txt": "",
    };
    const old = built({ "glue.html": ["^Glue"], "tape.html": ["^Tape"] });
    expect(await agreedDead(old, built({ "glue.html": ["^Glue"] }, left))).toEqual(["tape.html", "tape.html#tape"]);
  });

  test("that a meta refresh to an anchor is dead, once the page there is only a list", async () => {
    const old = built({ "faq.html": [], "api.html": ["kit.A", "kit.B"] });
    const now = built({ "a.html": ["kit.A"], "b.html": ["kit.B"] }, { "faq.html": stub("api.html#faq") });
    expect(await agreedDead(old, now)).toEqual(["faq.html"]);
  });

  test("that a meta refresh to an anchor is dead, if the stub there says that the anchor is", async () => {
    const old = built({ "faq.html": [], "api.html": ["kit.A", "kit.B", "@faq"] });
    const now = built({ "new.html": ["kit.A", "kit.B"] }, { "faq.html": stub("api.html#faq") });
    expect(await agreedDead(old, now)).toEqual(["api.html#faq", "faq.html"]);
  });

  test("on a line of _redirects within a folder that is gone", async () => {
    const old = built({ "guide/setup.html": ["kit.A"], "guide/index.html": ["kit.B"] });
    const lines = { _redirects: "/guide/setup.html /guide/index.html 302!" };
    const now = built({ "index.html": [], "a.html": ["kit.A"], "b.html": ["kit.B"] }, lines);
    expect(await agreedDead(old, now)).toEqual(["guide/setup.html#kit.A"]);
  });

  test("on the anchors of a stub", async () => {
    const old = built({ "api.html": ["kit.A", "kit.B", "kit.Gone"] });
    expect(await agreedDead(old, built({ "boxes.html": ["kit.A", "kit.B"] }))).toEqual(["api.html#kit.Gone"]);
  });
});

test("a redirect whose target a later build took away is dead", async () => {
  const old = built({ "a.html": ["kit.A"], "b.html": ["kit.B"], "c.html": [] });
  const now = built({ "b.html": [], "x.html": ["kit.A"], "y.html": ["kit.B"] }, { "c.html": stub("x.html") });
  expect((await redirected(now, old)).dead).toEqual([]);
  rmSync(join(writeTree(now, { "y.html": page() }), "x.html"));
  expect((await diffed(old, now)).dead.map(({ url }) => url)).toEqual([
    "a.html",
    "a.html#kit.A",
    "b.html#kit.B",
    "c.html",
  ]);
});

test("no redirect is made to a document whose meta refresh leads nowhere", async () => {
  const now = built({ "faq/": [] }, { "faq/index.html": stub("../nowhere/") });
  expect(await redirected(now, built({ "faq.html": [] }))).toMatchObject({ redirects: [], dead: ["faq.html"] });
});

test("nor does a rule make a stub that a meta refresh would lead back to", async () => {
  const now = built({ "index.html": [] }, { "api.html": stub("faq.html") });
  expect(await redirected(now, built({ "faq.html": [] }), { urls: { "faq.html": "api.html" } })).toMatchObject({
    redirects: [],
    dead: ["faq.html"],
    warnings: ["no redirect from faq.html: api.html has a meta refresh that leads back to it"],
  });
});

describe("the verdict", () => {
  test("counts a URL once however many releases had it, in the words of the newest, and lists the dead in order", async () => {
    const [newer, older] = [built({ "b.html": ["^B", "Why=x"] }), built({ "b.html": ["^B", "How=x"], "a.html": [] })];
    const { checked, dead } = await addRedirects(built({ "b.html": ["^B"] }), { previous: [newer, older] });
    expect(checked).toBe(4);
    expect(dead).toMatchObject([{ url: "a.html" }, { url: "b.html#x", was: 'the heading "Why"' }]);
  });

  test("leaves out an id that Sphinx numbers, and an entry that never reached the HTML", async () => {
    const old = built({ "a.html": ["kit.Unseen", "Notes=id3"] }, { "a.html": page("id3") });
    expect(await redirected(built({ "a.html": [] }), old)).toMatchObject({ checked: 1, dead: [], doubt: undefined });
  });

  test("puts each missing URL under one of removed, lacking and dead, and diff knows no backport", async () => {
    const old = built({ "a.html": [], "b.html": [], "c.html": [] });
    const withVersion = (version: string) =>
      built({ "a.html": [] }, { "objects.inv": inv(["a std:doc -1 a.html -"], "kit", version) });
    const verdictAt = (version: string) => redirected(withVersion(version), old, { removed: ["b.html"] });
    expect(await verdictAt("1.1")).toMatchObject({ removed: ["b.html"], lacking: [], dead: ["c.html"] });
    expect(await verdictAt("0.9")).toMatchObject({ removed: ["b.html"], lacking: ["c.html"], dead: [] });
    expect(await diffed(old, withVersion("0.9"))).toMatchObject({ removed: [], lacking: [], dead: { length: 2 } });
  });

  test("says why a URL could get no redirect", async () => {
    const { dead } = await addRedirects(built({ "api.html": [] }), {
      previous: [built({ "api.html": [], "API.html": [] })],
    });
    expect(dead).toMatchObject([{ url: "API.html", obstacle: "API.html differs only in letter case from api.html" }]);
  });

  test("is in doubt if any one of the releases is", async () => {
    const site = () => built({ "a.html": [], "b.html": [], "c.html": [] });
    const withUnread = async (...unread: string[]) => {
      const file = join(site(), "published.json");
      await saveSnapshot(site(), file);
      writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, "utf8")), unread }));
      return file;
    };
    const [one, two, bare] = [
      await withUnread("a.html"),
      await withUnread("c.html", "b.html"),
      saved(site(), "objects.inv"),
    ];
    expect(await redirected(site(), [site(), one, two])).toMatchObject({
      doubt: "3 old pages were not read, so others may be",
      unreadPages: ["a.html", "b.html", "c.html"],
      warnings: [
        expect.stringContaining(
          "could not read 1 page (a.html), so not every old URL is known: they could not be read",
        ),
        expect.stringContaining("could not read 2 pages (b.html, c.html)"),
      ],
    });
    expect(await redirected(site(), [one, bare])).toMatchObject({
      doubt: "the old pages were not read, so others may be",
      warnings: [
        expect.anything(),
        expect.stringContaining("could not read its pages"),
        expect.stringContaining("without a history"),
      ],
    });
    const stale = writeTree((await redirected(site(), site())).site, { "searchindex.js": "another build's" });
    expect((await redirected(site(), [site(), stale])).doubt).toContain("may be out of date");
  });
});

test("redirects that go round in a circle are dead, and one that leaves the site is taken on trust", async () => {
  const stubs = { "a.html": stub("b.html"), "b.html": stub("a.html"), "c.html": stub("https://other.example/") };
  const old = built({ "a.html": [], "c.html": [], "x.html": [] });
  expect((await diffed(old, built({ "x.html": [] }, stubs))).dead).toMatchObject([{ url: "a.html" }]);
});

describe("both commands name what they did not check", () => {
  async function unchecked(old: string, now: string) {
    const { unchecked } = await redirected(now, old);
    expect((await diffed(old, now)).unchecked).toEqual(unchecked);
    return Object.fromEntries(unchecked.map(({ kind, subjects }) => [kind, subjects]));
  }
  const withHtml = (html: string) => built({ "a.html": [] }, { "a.html": html });

  test("source pages and downloads, which only the old release need have had", async () => {
    const old = withHtml('<a href="_modules/kit.html"></a><a href="_downloads/1f/a.py"></a>');
    expect(await unchecked(old, withHtml(""))).toEqual({ files: ["_downloads/", "_modules/"] });
  });

  test("once, though several releases had them, and also where only the new site shows them", async () => {
    const now = withHtml('<a href="_modules/kit.html"></a>');
    expect((await redirected(now, [withHtml(""), withHtml("")])).unchecked).toEqual([
      {
        kind: "files",
        message: "the URLs of source pages are neither checked nor redirected",
        subjects: ["_modules/"],
      },
    ]);
  });

  test.each([
    ["", {}],
    ["fr", { language: ["it is in en and this build in fr"] }],
    ["en_GB", {}],
  ])("a build in %s, against a release in English", async (language, notes) => {
    expect(await unchecked(withHtml('<html lang="en">'), withHtml(`<html lang="${language}">`))).toEqual(notes);
  });

  test.each([
    [
      "that the old release had twice",
      { "a.html": ["^Notes"], "b.html": ["^Notes"] },
      { "a.html": ["^New"], "c.html": ["^Notes"] },
    ],
    [
      "that the new one has twice",
      { "a.html": ["^Notes"] },
      { "a.html": ["^New"], "b.html": ["^Notes"], "c.html": ["^Notes"] },
    ],
    ["that is only a number", { "a.html": ["^1"] }, { "a.html": ["^New"], "b.html": ["^2"] }],
    ["that stayed", { "a.html": ["^Notes"] }, { "a.html": ["^Notes"] }],
  ])("but take no page for replaced by a title %s", async (_, old, now) => {
    expect(await unchecked(built(old), built(now))).toEqual({});
  });

  test("a URL that now shows another page", async () => {
    const old = built({ "ch2.html": ["^2 Firing"], "a.html": ["^Old title"], "b.html": ["^Moved"] });
    const now = built({
      "ch2.html": ["^2 Glazing"],
      "ch3.html": ["^3 Firing"],
      "a.html": ["^New"],
      "c.html": ["^Moved"],
    });
    expect(await unchecked(old, now)).toEqual({ replaced: ["ch2.html (its old page is at ch3.html)"] });
  });
});

test("a snapshot is not refused for a redirect to a page of which only a list is left", async () => {
  const [file, urls] = [join(tree(), "s.json"), { "api.html#old": "api.html" }];
  const first = await redirected(built({ "api.html": ["kit.A", "kit.B"] }), built({ "api.html": ["Old"] }), { urls });
  await saveSnapshot(first.site, file);
  const { site, dead } = await redirected(built({ "a.html": ["kit.A"], "b.html": ["kit.B"] }), file);
  expect(dead).toEqual(["api.html#old"]);
  expect((await saveSnapshot(site, file)).warnings).toMatchObject([
    { message: expect.stringContaining("api.html#old") },
  ]);
});

test("a snapshot is not refused for a redirect to a leftover that has no permalinks", async () => {
  const file = join(tree(), "s.json");
  const first = await redirected(built({ "a.html": [], "b.html": ["kit.B"] }), built({ "old.html": ["kit.B"] }));
  await saveSnapshot(first.site, file);
  const left = { "b.html": first.read("b.html"), "_sources/b.rst.txt": "" };
  const { site, dead } = await redirected(built({ "a.html": [] }, left), file);
  expect(dead).toContain("old.html");
  expect((await saveSnapshot(site, file)).warnings).toMatchObject([{ message: expect.stringContaining("old.html") }]);
});

test("the URLs of a page are known after an upload has put the next release's stub in its place, and stopped", async () => {
  const pages = { "a.html": ["^A"], "b.html": ["^B", "kit.B", "Limits"] };
  const { site: published } = await redirected(built(pages), built(pages));
  const next = () => built({ "a.html": ["^A", "kit.B"] });
  const { read, dead } = await redirected(next(), published);
  expect(dead).toContain("b.html#limits");
  writeTree(published, { "b.html": read("b.html") });
  expect((await redirected(next(), published)).dead).toEqual(dead);
});
