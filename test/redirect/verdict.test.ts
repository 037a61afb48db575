// `diff --urls` and `redirect` give one verdict.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runDiff } from "../../src/tasks/diff.js";
import { openInventoryAt } from "../../src/tasks/open.js";
import { writeTree } from "../support/files.js";
import { built, page, redirected, stub } from "../support/redirect.js";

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

  test.each([
    ["fr", { language: ["it is in en and this build in fr"] }],
    ["en_GB", {}],
  ])("a build in %s, against a release in English", async (language, notes) => {
    expect(await unchecked(withHtml('<html lang="en">'), withHtml(`<html lang="${language}">`))).toEqual(notes);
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
