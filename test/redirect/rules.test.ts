import { expect, test } from "vitest";
import { built, redirected, snapshot } from "../support/redirect.js";

const site = () => built({ "api.html": ["kit.Box", "@setup=first-steps"], "guide/": ["Notes"], "faq.html": ["Notes"] });

test.each([
  ["api.html", "api.html"],
  ["guide/#notes", "guide/#notes"],
  ["kit.Box", "api.html#kit.Box"],
  ["std:label setup", "api.html#first-steps"],
  ["https://other.example/a?b#c", "https://other.example/a?b#c"],
  ["chained.html", "faq.html"],
])("a rule to %s needs no earlier release", async (target, url) => {
  const { map } = await redirected(site(), [], { urls: { "old.html": target, "chained.html": "faq.html" } });
  expect(map["old.html"]).toBe(url);
});

test("a rule for a page takes its anchors along, except those that a name or a rule leads elsewhere", async () => {
  const old = built({ "old.html": ["Notes", "kit.Box", "Tips", "Gone"] });
  const { map, dead } = await redirected(site(), old, { urls: { "old.html": "guide/", "old.html#tips": "faq.html" } });
  expect(map).toEqual({
    "old.html": "guide/",
    "old.html#notes": "guide/#notes",
    "old.html#kit.Box": "api.html#kit.Box",
    "old.html#tips": "faq.html",
  });
  expect(dead).toEqual(["old.html#gone"]);
});

test("a rule for a URL that still arrives does nothing, and says so", async () => {
  const { redirects, warnings } = await redirected(site(), [], { urls: { "faq.html#notes": "api.html" } });
  expect([redirects, warnings]).toEqual([[], [expect.stringContaining("that URL still arrives")]]);
});

test("a rule that is not filled in yet leaves its URL dead", async () => {
  const { dead } = await redirected(site(), built({ "old.html": [] }), { urls: { "old.html": "" } });
  expect(dead).toEqual(["old.html"]);
});

test.each([
  [{ "a.html": "apy.html" }, "the site has no page apy.html; the nearest are: api.html"],
  [{ "a.html": "faq.html#nodes" }, "faq.html has no anchor nodes; the nearest are: notes"],
  [{ "a.html": "kit.Bax" }, "kit.Bax is not documented on the site; the nearest are: kit.Box"],
  [{ "a.html": "std:label set" }, "std:label set is not documented"],
  [{ "a.html": "javascript:alert(1)" }, "must start with https://"],
  [{ "a.html": "../up.html" }, "it leads out of its folder"],
  [{ "/a.html": "api.html" }, "it is not relative to the site"],
  [{ "a.html": "b.html", "b.html": "a.html" }, "the rules go round in a cycle"],
  [{ "a/": "api.html", "a/index.html": "faq.html" }, "that URL already has the rule"],
])("%j is an error, and nothing is written", async (urls, message) => {
  const folder = site();
  const before = snapshot(folder);
  await expect(redirected(folder, [], { urls })).rejects.toThrow(message);
  expect(snapshot(folder)).toEqual(before);
});
