// `diff --urls` and `redirect` give one verdict.
import { describe, expect, test } from "vitest";
import { runDiff } from "../../src/tasks/diff.js";
import { openInventoryAt } from "../../src/tasks/open.js";
import { built, redirected } from "../support/redirect.js";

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
    const left = { "tape.html": '<section id="tape"><h1>Tape</h1></section>', "_sources/tape.rst.txt": "" };
    const old = built({ "glue.html": ["^Glue"], "tape.html": ["^Tape"] });
    expect(await agreedDead(old, built({ "glue.html": ["^Glue"] }, left))).toEqual(["tape.html", "tape.html#tape"]);
  });

  test("on the anchors of a stub", async () => {
    const old = built({ "api.html": ["kit.A", "kit.B", "kit.Gone"] });
    expect(await agreedDead(old, built({ "boxes.html": ["kit.A", "kit.B"] }))).toEqual(["api.html#kit.Gone"]);
  });
});
