import { describe, expect, test } from "vitest";
import { addAliases, loadInventory } from "../../src/index.js";
import { inv, tree } from "../support/files.js";
import { built, filesIn, page, prose, redirected } from "../support/redirect.js";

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
  const before = filesIn(folder);
  await expect(redirected(folder, [], { urls })).rejects.toThrow(message);
  expect(filesIn(folder)).toEqual(before);
});

describe("a rule for many URLs", () => {
  const pages = (folder: string) => ({
    [`${folder}/setup.html`]: ["^Setup", "Tips"],
    [`${folder}/deep/use.html`]: ["^Use"],
  });
  const old = () => built({ ...pages("gas"), ...pages("wood"), "gas/gone.html": ["Why"] });
  const now = () => built({ ...pages("burners"), ...pages("logs"), "index.html": [] });
  const MOVED = {
    "gas/setup.html": "burners/setup.html",
    "gas/setup.html#tips": "burners/setup.html#tips",
    "gas/deep/use.html": "burners/deep/use.html",
  };

  test.each([{ "gas/": "burners/" }, { "gas/*": "burners/*" }, { "gas/*.html": "burners/*.html" }])(
    "%j takes each page to its own",
    async (urls) => {
      const { map, dead } = await redirected(now(), old(), { urls });
      expect(map).toMatchObject(MOVED);
      expect(dead).toEqual(expect.arrayContaining(["gas/gone.html", "wood/setup.html"]));
    },
  );

  test("a pattern with one target takes all that it matches there, and no file is named after it", async () => {
    const { map, written } = await redirected(now(), old(), {
      urls: { "gas/*": "index.html", "wood/*#ti?s": "logs/setup.html" },
    });
    expect(map).toMatchObject({
      "gas/gone.html": "index.html",
      "gas/gone.html#why": "index.html",
      "wood/setup.html#tips": "logs/setup.html",
    });
    expect(written.join()).not.toContain("*");
  });

  test.each([
    [{ "gas/*": "nowhere.html" }, "the site has no page nowhere.html"],
    [{ "gas/*": "burnres/*" }, "no page of the site starts with burnres/"],
    [{ "*/*": "burners/*" }, "only if the old URL has just one"],
    [{ "gas/*": "https://*.example/" }, "cannot be part of a host's name"],
  ])("%j is an error", async (urls, message) => {
    await expect(redirected(now(), old(), { urls })).rejects.toThrow(message);
  });

  test("a rule for a class takes its members, on its page or on their own", async () => {
    const before = built({
      "api.html": ["kit.Base", ">kit.Base.fold", ">kit.Base.gone", "kit.Box"],
      "glue.html": ["kit.Base.glue"],
    });
    const after = built({ "api.html": ["kit.Box", ">kit.Box.fold", ">kit.Box.glue"] });
    const { map, dead } = await redirected(after, before, { urls: { "api.html#kit.Base": "kit.Box" } });
    expect(map).toMatchObject({
      "api.html#kit.Base.fold": "api.html#kit.Box.fold",
      "glue.html": "api.html#kit.Box.glue",
    });
    expect(dead).toEqual(["api.html#kit.Base.gone"]);
  });
});

test.each([
  [{ "v?.html": "changes.html" }, "v1.html", "changes.html"],
  [{ "./v*.html": "changes.html" }, "v1.html", "changes.html"],
  [{ "v1.html?highlight=box": "changes.html" }, "v1.html", "changes.html"],
  [{ "v?/*.html": "new/*.html" }, "v2/use.html", "new/use.html"],
  [{ "*.html": "new/*.html" }, "use.html", "new/use.html"],
  [{ "./": "new/" }, "use.html", "new/use.html"],
  [{ "gas/": "./" }, "gas/changes.html", "changes.html"],
  [{ "gas/*": "./*" }, "gas/changes.html", "changes.html"],
  [{ "gas/*.html": "*.html" }, "gas/changes.html", "changes.html"],
  [{ "gas/": "./" }, "gas/tips/", "tips/"],
  [{ "gas/": "./" }, "gas/", "./"],
  [{ "./#old-?": "changes.html" }, "index.html#old-1", "changes.html"],
  [{ "index.html#old-*": "changes.html" }, "index.html#old-1", "changes.html"],
])("%j sends %s to %s", async (urls, from, to) => {
  const [page, anchor] = from.split("#");
  const old = built({ [page]: anchor ? [`Old=${anchor}`] : [] });
  const now = built({ "index.html": [], "changes.html": [], "new/use.html": [], "tips/": [] });
  const { map, kinds, written } = await redirected(now, old, { urls });
  expect([map[from], kinds[from]]).toEqual([to, "rule"]);
  expect(written).toContain(page.replace(/\/$/, "/index.html"));
});

describe("a page that a rule merges into another", () => {
  const old = () =>
    built({
      "pack.html": ["^Pack", `Glass | ${prose("wrap")}`],
      "unpack.html": ["^Unpack", `Glass | ${prose("lift")}`],
    });
  const GLASS = `Glass | ${prose("wrap")}`;

  test.each([
    ["takes its anchors along, whatever their text", "unpack.html", [GLASS], "guide.html#glass"],
    ["but not to one of several sections with that title", "unpack.html", [GLASS, "Glass=id1"], undefined],
    ["nor by a pattern for many pages", "un*", [GLASS], "guide.html"],
  ])("%s", async (_, rule, sections, to) => {
    const { map } = await redirected(built({ "guide.html": ["^Guide", ...sections] }), old(), {
      urls: { [rule]: "guide.html" },
    });
    expect(map["unpack.html#glass"]).toBe(to);
  });
});

test("alias keeps the names that good rules lead to, and names the bad rule", async () => {
  const now = built({ "start.html": [], "help.html": [] });
  const { aliases, warnings } = await addAliases((await loadInventory(now)).inventory, {
    site: now,
    previous: [built({ "setup.html": [], "faq.html": [], "help.html": [] })],
    urls: { "faq.html": "hlep.html", "setup.html": "start.html" },
  });
  expect(aliases.map(({ entry }) => `${entry.name} ${entry.uri}`)).toEqual(["setup start.html"]);
  expect(warnings).toMatchObject([{ message: expect.stringContaining("the site has no page hlep.html") }]);
});

describe("a file that is no page", () => {
  test.each(["_downloads/1a/sample.toml", "_downloads/*", "_downloads/1a/", "manual.pdf", "*.pdf"])(
    "gets no stub from a rule for %s, which is reported",
    async (old) => {
      const now = built({ "index.html": [] }, { "_downloads/2b/sample.toml": "" });
      const { redirects, written, warnings } = await redirected(now, [], {
        urls: { [old]: "_downloads/2b/sample.toml" },
      });
      expect([redirects, written.filter((file) => file.endsWith(".html"))]).toEqual([[], []]);
      expect(warnings).toEqual([expect.stringContaining("does nothing: only a page can be redirected")]);
    },
  );

  test("is not taken for a page with a dot in its name, where links leave out .html", async () => {
    const now = tree({ "objects.inv": inv(["api std:doc -1 api API"]), "api.html": page() });
    expect((await redirected(now, [], { urls: { "kit.core": "api" } })).written).toContain("kit.core.html");
  });
});

test("a chain of rules through a folder that is gone is the same in a second run", async () => {
  const urls = { "faq/": "api/", "api/": "guide/" };
  const old = built({ "faq/": [], "api/": [], "guide/": [] });
  const { site, map } = await redirected(built({ "guide/": [] }), old, { urls });
  expect(map).toEqual({ "faq/": "guide/", "api/": "guide/" });
  expect(await redirected(site, old, { urls })).toMatchObject({ map, written: [], deleted: [] });
});
