// What the path of a page proves, and which paths and anchors need care.
import { expect, test } from "vitest";
import { HostRedirects } from "../../src/site/host-redirects.js";
import { built, prose, redirected } from "../support/redirect.js";

type Pages = Record<string, string[]>;
const between = (old: Pages, now: Pages) => redirected(built(now), built(old));

test("a page follows its title and text, though another page now has its path", async () => {
  const guide = `^Guide | ${prose("guide")}`;
  const { map } = await between(
    { "guide.html": [guide] },
    { "guide/index.html": [`^Index | ${prose("index")}`], "manual.html": [guide] },
  );
  expect(map["guide.html"]).toBe("manual.html");
});

test("one page that moved does not show that its folder was renamed, but two do", async () => {
  const old = { "old/a.html": ["kit.A"], "old/b.html": ["kit.B"], "old/notes.html": [], "old/gone.html": [] };
  const now = { "new/a.html": ["kit.A"], "new/notes.html": [] };
  expect((await between(old, now)).dead).toContain("old/notes.html");
  expect((await between(old, { ...now, "new/b.html": ["kit.B"] })).map["old/notes.html"]).toBe("new/notes.html");
});

test("no stub is written where macOS would take it for a page whose accent is encoded another way", async () => {
  const { map, warnings } = await between({ "cafe\u0301.html": ["kit.A"] }, { "caf\u00e9.html": ["kit.A"] });
  expect([map, warnings]).toEqual([{}, [expect.stringContaining("from caf\u00e9.html")]]);
});

test("a percent sign in an anchor is encoded in the redirect", async () => {
  const page = '<html><body><p id="op-%41"></p></body></html>';
  const site = built({ "new.html": [] }, { "new.html": page });
  const { map } = await redirected(site, [], { urls: { "old.html": "new.html#op-%2541" } });
  expect(map).toEqual({ "old.html": "new.html#op-%2541" });
});

test("in _redirects, the first line that matches applies, be it a pattern or not", () => {
  const lines = ["/old/a.html /exact.html", "/old/* /new/:splat"];
  const targets = [lines, lines.toReversed()].map(
    (one) => new HostRedirects(one.join("\n"), () => true).at("old/a.html")[0].to,
  );
  expect(targets).toEqual(["exact.html", "new/a.html"]);
});

test("a numbered id that has passed to another heading does not show where its old heading went", async () => {
  const { map } = await between({ "a.html": ["^A", "First=id1", "Second"] }, { "a.html": ["^A", "Second=id1"] });
  expect(map).toEqual({ "a.html#second": "a.html#id1" });
});
