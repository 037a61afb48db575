// Where each old URL is sent, and where it must not be.
import { describe, expect, test } from "vitest";
import { inv, tree, writeTree } from "../support/files.js";
import { built, page, prose, redirected, saved, stub } from "../support/redirect.js";

type Pages = Record<string, string[]>;
const between = (old: Pages, now: Pages, options = {}) => redirected(built(now), built(old), options);

describe("names", () => {
  test("a URL follows its name to another anchor or another page", async () => {
    const old = { "api.html": ["kit.A", "kit.B", "kit.C"] };
    const { map, dead } = await between(old, { "api.html": ["kit.A", "kit.B=kit.core.B"], "more.html": ["kit.C"] });
    expect(map).toEqual({ "api.html#kit.B": "api.html#kit.core.B", "api.html#kit.C": "more.html#kit.C" });
    expect(dead).toEqual([]);
  });

  test("a name is followed though its type has changed", async () => {
    const old = tree({ "objects.inv": inv(["kit.A py:function 1 old.html#$ -"]) });
    expect((await redirected(built({ "new.html": ["kit.A"] }), old)).map["old.html#kit.A"]).toBe("new.html#kit.A");
  });

  test("a change between html and dirhtml is redirected both ways, with links of the right depth", async () => {
    const things = ["^Usage", "kit.A", "Examples"];
    const [flat, nested] = [
      { "a/usage.html": things, "index.html": [] },
      { "a/usage/": things, "": [] },
    ];
    const there = await between(flat, nested);
    expect(there.map).toEqual({
      "a/usage.html": "a/usage/",
      "a/usage.html#examples": "a/usage/#examples",
      "a/usage.html#kit.A": "a/usage/#kit.A",
      "a/usage.html#usage": "a/usage/#usage",
    });
    expect(there.read("a/usage.html")).toContain('href="usage/#kit.A"');
    const back = await between(nested, flat);
    expect(back.read("a/usage/index.html")).toContain('href="../usage.html#kit.A"');
    expect(back.read("a/usage/index.html")).toContain('src="../../objinv-redirects.js"');
  });

  test("a URL with no suffix arrives at its .html file or its folder, and otherwise gets a stub", async () => {
    const old = tree({ "objects.inv": inv(["a std:doc -1 a -", "b std:doc -1 b -", "c std:doc -1 c.d -"]) });
    const { map, written } = await redirected(built({ "a.html": [], "b/": [], "c.html": [] }), old);
    expect(map).toEqual({ "c.d": "c.html" });
    expect(written).toContain("c.d.html");
  });

  test("a live id is never shadowed, though its name has moved", async () => {
    const now = { "a.html": ["Install"], "b.html": ["@install"] };
    expect(await between({ "a.html": ["@install"] }, now)).toMatchObject({ redirects: [], dead: [] });
  });

  test("a target that is not in the HTML is not used", async () => {
    const site = built({ "a.html": [], "b.html": ["kit.A"] }, { "b.html": `${page()}<!-- <a id="kit.A"> -->` });
    expect(await redirected(site, built({ "a.html": ["kit.A"] }))).toMatchObject({
      redirects: [],
      dead: ["a.html#kit.A"],
    });
  });

  test("names that shared an anchor and have parted give no redirect, unless the anchor spells one of them", async () => {
    const old = { "a.html": ["kit.A=both", "kit.B=both", "kit.C", "kit.D=kit.C"] };
    const { map, dead } = await between(old, { "a.html": [], "b.html": ["kit.A", "kit.B", "kit.C", "kit.D"] });
    expect(map).toEqual({ "a.html#kit.C": "b.html#kit.C" });
    expect(dead).toEqual(["a.html#both"]);
  });

  test("a numbered id is neither followed nor reported, but a name may lead to one", async () => {
    const old = { "a.html": ["@x=id1", "Notes=id2", "kit.A", "@y"] };
    const { map, dead } = await between(old, { "a/": ["@x=id1", "Notes=id2", "kit.A", "@y=index-3"] });
    expect(map).toEqual({ "a.html": "a/", "a.html#kit.A": "a/#kit.A", "a.html#y": "a/#index-3" });
    expect(dead).toEqual([]);
  });

  test("of two releases that had a URL, the newer says what it means", async () => {
    const releases = [built({ "a.html": ["@new=x"] }), built({ "a.html": ["@old=x", "@other"] })];
    const { map } = await redirected(built({ "a.html": [], "b.html": ["@new", "@old", "@other"] }), releases);
    expect(map).toEqual({ "a.html#x": "b.html#new", "a.html#other": "b.html#other" });
  });
});

describe("an overloaded function", () => {
  /** As Sphinx writes C++: each overload's id spells its signature, and the inventory has the name once for each. */
  const site = (path: string, overloads: Record<string, string>) => {
    const ids = Object.keys(overloads);
    const describe = (id: string) =>
      `<dl><dt id="${id}"><span class="sig-name">heat</span></dt><dd>${overloads[id]}</dd></dl>`;
    return tree({
      "objects.inv": inv(ids.map((id) => `heat cpp:function 1 ${path}#${id} -`)),
      "a.html": page(),
      [path]: ids.map(describe).join(""),
    });
  };
  const [fast, slow] = [prose("fast"), prose("slow")];

  test("is told from the others by its id", async () => {
    const { map } = await redirected(site("b.html", { i: "", ii: "" }), site("a.html", { i: "", ii: "" }));
    expect(map).toEqual({ "a.html#i": "b.html#i", "a.html#ii": "b.html#ii" });
    const alone = await redirected(site("b.html", { i: "" }), site("a.html", { i: "", ii: "" }));
    expect(alone.map).toEqual({ "a.html#i": "b.html#i" });
  });

  test("is told by its text when its signature has changed", async () => {
    const { map } = await redirected(site("a.html", { d: fast, ii: slow }), site("a.html", { i: fast, ii: slow }));
    expect(map).toEqual({ "a.html#i": "a.html#d" });
  });

  test.each([
    ["it has no text", { i: "", ii: "" }, { d: "", ii: "" }],
    ["only another is left", { i: fast, ii: slow }, { ii: slow }],
    ["it was the only one, and there are two now", { i: "" }, { d: "", ii: "" }],
  ])("stays dead, with no guess, when %s", async (_, old, now) => {
    const result = await redirected(site("a.html", now), site("a.html", old), { guess: true });
    expect(result).toMatchObject({ redirects: [], dead: ["a.html#i"] });
  });

  test("that is the only one in both releases is followed by its name", async () => {
    expect((await redirected(site("a.html", { d: "" }), site("a.html", { i: "" }))).map).toEqual({
      "a.html#i": "a.html#d",
    });
  });
});

describe("a member that is no longer documented", () => {
  const old = { "api.html": ["kit.Box", ">kit.Box.fold", ">kit.Box.size", "kit.weigh", "kit.Bag", ">kit.Bag.tie"] };
  const now = { "api.html": [], "boxes.html": ["kit.Box", ">kit.Box.fold"] };

  test("goes to its class, as a guess, if the class is left", async () => {
    const guess = { "api.html#kit.Box.size": "boxes.html#kit.Box" };
    const { map, guesses } = await between(old, now);
    expect([guesses, map["api.html#kit.Box.size"]]).toEqual([guess, undefined]);
    expect(await between(old, now, { guess: true })).toMatchObject({
      map: guess,
      dead: ["api.html#kit.Bag", "api.html#kit.Bag.tie", "api.html#kit.weigh"],
    });
  });

  test("takes along the page that it had to itself", async () => {
    const box = { "box.html": ["^Box", "kit.Box"] };
    const { guesses } = await between({ ...box, "size.html": ["^Box.size=title", "kit.Box.size"] }, box);
    expect(guesses).toEqual({
      "size.html": "box.html#kit.Box",
      "size.html#title": "box.html#kit.Box",
      "size.html#kit.Box.size": "box.html#kit.Box",
    });
  });
});

describe("a label that was made from its page's path", () => {
  const example = (folder: string, label = `@download_${folder}_plot_crawl.py=download-${folder}-plot-crawl-py`) => ({
    [`${folder}/plot_crawl.html`]: [`^Crawling | ${prose("c")}`, label],
  });
  const url = "firing/plot_crawl.html#download-firing-plot-crawl-py";

  test("goes to the label that the new path makes", async () => {
    const { map, dead } = await between(example("firing"), example("glazing"));
    expect([map[url], dead]).toEqual(["glazing/plot_crawl.html#download-glazing-plot-crawl-py", []]);
  });

  test("stays dead if the new page has no such label, or had it already", async () => {
    expect((await between(example("firing"), example("glazing", "@other"))).dead).toEqual([url]);
    const old = { "lids.html": ["^Lids", "@lids-table"], "zips.html": ["^Zips", "@zips-table"] };
    const merged = await between(old, { "zips.html": old["zips.html"] }, { urls: { "lids.html": "zips.html" } });
    expect(merged.dead).toEqual(["lids.html#lids-table"]);
  });
});

test("the reason for following a member does not say that its class is now itself", async () => {
  const site = (path: string) =>
    tree({
      "objects.inv": inv([`kit.Box py:class 1 ${path}#$ -`]),
      [path]: '<dl><dt id="kit.Box">Box</dt><dd><dl><dt id="kit.Box.open">open</dt><dd></dd></dl></dd></dl>',
    });
  const { redirects } = await redirected(site("b.html"), site("a.html"));
  expect(redirects.at(-1)).toMatchObject({ to: "b.html#kit.Box.open", reason: "it is part of kit.Box" });
});

describe("a page that is gone", () => {
  const old = { "api.html": ["kit.A", "kit.B", "kit.C", "kit.D"] };

  test("goes to the page that holds most of what it held", async () => {
    const { map, read } = await between(old, { "x.html": ["kit.A", "kit.B", "kit.C"], "y.html": ["kit.D"] });
    expect(map).toMatchObject({ "api.html": "x.html", "api.html#kit.D": "y.html#kit.D" });
    expect(read("api.html")).toContain('<link rel="canonical" href="x.html">');
    expect(read("api.html")).not.toContain("noindex");
  });

  test.each([
    ["was split", { "x.html": ["kit.A", "kit.B"], "y.html": ["kit.C", "kit.D"] }],
    ["has mostly gone", { "x.html": ["kit.A"] }],
  ])("is a list, with no canonical link or refresh, when it %s", async (_, now) => {
    const { map, read } = await between(old, now);
    expect(map["api.html"]).toBeNull();
    expect(read("api.html")).toContain('href="x.html#kit.A"');
    expect(read("api.html")).not.toMatch(/canonical|refresh/);
    expect(read("api.html")).toContain('<meta name="robots" content="noindex">');
  });

  test("goes to a page of the same file name that holds what is left of it", async () => {
    expect((await between(old, { "ref/api.html": ["kit.A"] })).map["api.html"]).toBe("ref/api.html");
  });

  test("goes to the one place that has its title", async () => {
    const { map } = await between({ "a.html": ["^Caching"] }, { "b.html": ["^Guide", "Caching"] });
    expect(map).toEqual({ "a.html": "b.html#caching", "a.html#caching": "b.html#caching" });
  });

  test("has a refresh for readers with no JavaScript only when no anchor would be lost by it", async () => {
    const stubFor = async (things: string[]) =>
      (await between({ "a.html": things }, { "b/": ["kit.A"] }, { urls: { "a.html": "b/" } })).read("a.html");
    expect(await stubFor([])).toMatch(/<noscript><meta[^>]*url=b\/"/);
    expect(await stubFor(["kit.A"])).not.toContain("refresh");
    expect(await stubFor(["kit.Gone"])).not.toContain("refresh");
  });

  test("gets no stub when nothing of it is left", async () => {
    const { dead, written } = await between({ "a.html": ["kit.A"] }, { "b.html": [] });
    expect(dead).toEqual(["a.html", "a.html#kit.A"]);
    expect(written).toEqual(["objinv-redirects.json", "objinv-pages.json"]);
  });
});

describe("headings", () => {
  test("a title that is unique in both releases is followed, and one that is not stays dead", async () => {
    const old = { "a.html": ["Caching", "Notes", "Limits"], "b.html": ["^B", "Notes"] };
    const now = { "a.html": [], "b.html": ["^B"], "c.html": ["Caching", "Notes", "Limits"], "d.html": ["Limits"] };
    const { map, dead } = await between(old, now);
    expect(map).toEqual({ "a.html#caching": "c.html#caching" });
    expect(dead).toEqual(["a.html#limits", "a.html#notes", "b.html#notes"]);
  });

  test("an id that two merged pages both had is followed from neither", async () => {
    const old = { "a.html": ["kit.A", "Notes"], "b.html": ["kit.B", "Notes"] };
    const { map, dead } = await between(old, { "b.html": ["kit.A", "kit.B", "Notes"] });
    expect(map).toEqual({ "a.html": "b.html#kit.A", "a.html#kit.A": "b.html#kit.A" });
    expect(dead).toEqual(["a.html#notes"]);
  });

  test("a reworded heading is a guess, which is applied only when asked for", async () => {
    const [old, now] = [{ "a.html": ["Who counts", "Stays"] }, { "a.html": ["How we count", "Stays"] }];
    const guess = { "a.html#who-counts": "a.html#how-we-count" };
    expect(await between(old, now)).toMatchObject({ redirects: [], guesses: guess });
    expect(await between(old, now, { guess: true })).toMatchObject({ map: guess, redirects: [{ kind: "guess" }] });
  });

  test("a page's title goes to its new title, however that is worded", async () => {
    const { map } = await between({ "a.html": ["^Storage"] }, { "a.html": ["^How to keep things", "Engines"] });
    expect(map).toEqual({ "a.html#storage": "a.html#how-to-keep-things" });
  });

  test("among several reworded headings, the guess is one with most of the words and the same numbers", async () => {
    const old = { "a.html": ["Using the cache", "Changes in version 1", "Odds"] };
    const now = { "a.html": ["Using the disk cache", "Changes in version 2", "Ends"] };
    expect((await between(old, now)).guesses).toEqual({ "a.html#using-the-cache": "a.html#using-the-disk-cache" });
  });
});

test("a page does not follow a label that was only sent to it, when that comes back elsewhere", async () => {
  const text = `^Setup | ${prose("glue")}`;
  const lines = ["setup std:doc -1 setup.html Setup", "reasons std:label -1 setup.html Setup"];
  const old = writeTree(built({ "setup.html": [text] }), { "objects.inv": inv(lines) });
  const { map } = await redirected(built({ "guide.html": [text], "faq.html": ["^FAQ", "Why", "@reasons=why"] }), old);
  expect(map["setup.html"]).toBe("guide.html");
});

describe("a saved inventory", () => {
  const old = () =>
    built({ "setup.html": ["^Setting up", "With glue", "With nails"], "fax.html": ["^Faxes", "Limits"] });
  const now = () =>
    built({ "install.html": ["^Installing", "With glue", "With nails"], "pay.html": ["^Paying", "Limits"] });

  test("has its headings from the search index beside it, though one title alone is only a guess", async () => {
    const { map, guesses, warnings } = await redirected(now(), saved(old(), "objects.inv", "searchindex.js"));
    expect(map).toEqual({
      "setup.html": "install.html",
      "setup.html#with-glue": "install.html#with-glue",
      "setup.html#with-nails": "install.html#with-nails",
    });
    expect(guesses).toEqual({ "fax.html": "pay.html", "fax.html#limits": "pay.html#limits" });
    expect(warnings).toEqual([
      expect.stringContaining("could not read its pages"),
      expect.stringContaining("objinv snapshot"),
    ]);
  });

  test("does not follow an id to a page that has gained a second heading of that title", async () => {
    const before = saved(built({ "a.html": ["^A", "kit.A", "kit.B", "Notes"] }), "objects.inv", "searchindex.js");
    const after = (...more: string[]) => built({ "b.html": ["^A", "kit.A", "kit.B", "Notes", ...more] });
    expect((await redirected(after(), before)).map["a.html#notes"]).toBe("b.html#notes");
    expect((await redirected(after("Notes=id1"), before)).dead).toEqual(["a.html#notes"]);
  });

  test("has them from a search index that lists URLs, as sphinx-immaterial's does", async () => {
    const index = {
      docurls: ["setup.html"],
      alltitles: { "With glue": [[0, "with-glue"]], "With nails": [[0, "with-nails"]], Experimental: [[0, null]] },
    };
    const folder = writeTree(saved(old(), "objects.inv"), {
      "searchindex.js": `Search.setIndex(${JSON.stringify(index)})`,
    });
    expect((await redirected(now(), folder)).map["setup.html#with-glue"]).toBe("install.html#with-glue");
  });

  test.each([
    ["Sphinx before 5.2", 'Search.setIndex({docnames:["a"],titles:["A"]})'],
    ["another shape", 'Search.setIndex({"docnames":["a"],"alltitles":{"A":7,"B":[null,[9,"x"],["0",{}]]}})'],
    ["nothing", ""],
  ])("has no headings, and gives no error, with a search index of %s", async (_, searchIndex) => {
    const folder = saved(
      built({ "a.html": ["Gone", "kit.A"] }, { "searchindex.js": searchIndex }),
      "objects.inv",
      "searchindex.js",
    );
    const { map, dead } = await redirected(built({ "a.html": [], "b.html": ["kit.A"] }), folder);
    expect([map, dead]).toEqual([{ "a.html#kit.A": "b.html#kit.A" }, []]);
  });

  test("is as good as the site with the two files that redirect publishes, unless those are of another build", async () => {
    const { site } = await redirected(old(), old());
    const files = ["objects.inv", "objinv-pages.json", "objinv-redirects.json"];
    const whole = await redirected(now(), site);
    expect(await redirected(now(), saved(site, ...files))).toMatchObject({
      redirects: whole.redirects,
      dead: whole.dead,
      warnings: [],
    });

    const later = writeTree(saved(site, ...files), { "objects.inv": inv(["other std:doc -1 other.html -"]) });
    expect(await redirected(now(), later)).toMatchObject({
      dead: ["other.html"],
      warnings: [expect.stringContaining("could not read"), expect.stringContaining("of another build")],
    });
  });
});

describe("another tool's stub", () => {
  const old = { "a.html": ["kit.A", "Notes"], "other.html": ["Notes"] };
  const now = { "c.html": ["Notes"], "d.html": ["kit.A"], "other.html": ["Notes"] };

  test("is followed to its end, and is kept, with the anchors that it would lose", async () => {
    const site = built(now, { "a.html": stub("sub/b.html"), "sub/b.html": stub("'../c.html'") });
    const { map, read } = await redirected(site, built(old));
    expect(map).toEqual({ "a.html#notes": "c.html#notes", "a.html#kit.A": "d.html#kit.A" });
    expect(read("a.html").replace(/<!--objinv-->.*?<!--\/objinv-->/gs, "")).toBe(stub("sub/b.html"));
    expect(read("sub/b.html")).toBe(stub("'../c.html'"));
  });

  test.each(["a.html", "missing.html", "../c.html", "javascript:alert(1)"])(
    "that leads to %s proves nothing",
    async (to) => {
      const { map } = await redirected(built(now, { "a.html": stub(to) }), built(old));
      expect(map).toEqual({ "a.html#kit.A": "d.html#kit.A" });
    },
  );
});

describe("removed", () => {
  test("a name takes its URL along, and a page its headings", async () => {
    const old = { "a.html": ["kit.A", "kit.B"], "faq.html": ["Why"] };
    const result = await between(old, { "a.html": [] }, { removed: ["kit.A", "std:doc faq"] });
    expect(result).toMatchObject({ dead: ["a.html#kit.B"], removed: ["a.html#kit.A", "faq.html", "faq.html#why"] });
  });

  test("a pattern for URLs also withdraws their redirects", async () => {
    const old = { "a.html": ["Old one", "kit.A", "kit.B"] };
    const options = { removed: ["a.html#old-*", "a.html#kit.A"] };
    const { map, dead } = await between(old, { "a.html": [], "b.html": ["kit.A", "kit.B"] }, options);
    expect([map, dead]).toEqual([{ "a.html#kit.B": "b.html#kit.B" }, []]);
  });
});

test("a page that was not read follows its own title, if each release has that once", async () => {
  const old = saved(built({ "faq.html": ["^Common questions"] }), "objects.inv");
  const { map } = await redirected(built({ "help/answers.html": ["^Common questions"] }), old);
  expect(map["faq.html"]).toBe("help/answers.html");
});
