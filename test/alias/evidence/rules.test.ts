import { describe, expect, test } from "vitest";
import { aliasRun, inventory } from "../../support/alias.js";

const DOCUMENTED = [
  "module pack.new",
  "class pack.new.A",
  "method pack.new.A.run",
  "class pack.newer.B",
  "install std:label -1 guide.html#$ Installing kit",
  "guide std:doc -1 guide.html The guide",
  "FLAG c:macro 1 c.html#c.$ -",
];
const withRules = (aliases: Record<string, string>, removed?: string[]) =>
  aliasRun({}, DOCUMENTED, { aliases, removed });

describe("a rule", () => {
  test("takes a module and all below it, by whole segments", async () => {
    const { links } = await withRules({ "pack.old": "pack.new" });
    expect(links).toEqual(["pack.old -> pack.new", "pack.old.A -> pack.new.A", "pack.old.A.run -> pack.new.A.run"]);
  });

  test("may move a module into itself", async () => {
    expect((await withRules({ pack: "pack.newer" })).links).toEqual(["pack.B -> pack.newer.B"]);
  });

  test("gives labels and pages their target's title, and other entries none", async () => {
    const { aliases } = await withRules({
      "std:label setup": "std:label Install",
      "std:doc intro": "std:doc guide",
      "py:data FLAG": "c:macro FLAG",
    });
    expect(aliases.map(({ entry }) => Object.values(entry).join(" "))).toEqual([
      "FLAG py:data -1 c.html#c.FLAG FLAG",
      "intro std:doc -1 guide.html The guide",
      "setup std:label -1 guide.html#install Installing kit",
    ]);
  });

  test("for one entry takes no members", async () => {
    expect((await withRules({ "py:class pack.Old": "py:class pack.new.A" })).links).toEqual(["pack.Old -> pack.new.A"]);
  });

  test.each([
    [{ "pack.a": "pack.b", "pack.b": "pack.newer" }, "pack.a.B -> pack.newer.B"],
    [{ "pack.X": "pack.b.B", "pack.b": "pack.newer" }, "pack.X -> pack.newer.B"],
    [{ "pack.old": "pack.new", "pack.new.Moved": "pack.newer.B" }, "pack.old.Moved -> pack.newer.B"],
    [{ "std:label a": "std:label b", "std:label b": "std:label install" }, "a -> install"],
    [{ "py:func pack.f": "pack.b.B", "pack.b": "pack.newer" }, "pack.f -> pack.newer.B"],
  ])("is followed along a chain: %j", async (rules, link) => {
    expect((await withRules(rules)).links).toContain(link);
    expect((await withRules(Object.fromEntries(Object.entries(rules).reverse()))).links).toContain(link);
  });

  test("for a deeper name beats one for its module", async () => {
    const { links } = await withRules({ "pack.old": "pack.new", "pack.old.A": "pack.newer.B" });
    expect(links).toEqual(["pack.old -> pack.new", "pack.old.A -> pack.newer.B"].sort());
  });

  test("for a module leaves alone a class that is still documented there", async () => {
    const { links } = await aliasRun({}, [...DOCUMENTED, "class pack.old.A"], { aliases: { "pack.old": "pack.new" } });
    expect(links).toEqual(["pack.old -> pack.new"]);
  });

  test.each([
    [{ "pack.a": "pack.b", "pack.b": "pack.a" }, /cycle \(pack\.a -> pack\.b -> pack\.a\)/],
    [{ "pack.new": "pack.new" }, /cycle/],
    [{ "pack.old": "pack.nwe" }, /pack\.nwe is not in the inventory; the nearest names are: pack\.new/],
    [{ "pack.x": "pack.x.y" }, /pack\.x\.y is not in the inventory/],
    [{ "std:label a": "std:label instal" }, /nearest names are: std:label install/],
    [{ "std:label a": "std:label guide" }, /nearest names are: std:doc guide/],
    [{ "pack.old.*": "pack.new" }, /"pack\.old\.\*" is neither a Python name/],
    [{ setup: "std:label install" }, /give the old name a type too/],
  ])("is refused, with the cause: %j", async (rules, message) => {
    await expect(withRules(rules)).rejects.toThrow(message);
  });
});

describe("the planner", () => {
  test("never takes a reference away from a built entry, and says so", async () => {
    const { links, messages } = await withRules({
      "py:function pack.new.A": "py:class pack.newer.B",
      "std:label INSTALL": "std:doc guide",
    });
    expect(links).toEqual([]);
    expect(messages).toEqual([
      expect.stringContaining("away from py:class pack.new.A"),
      expect.stringContaining("away from std:label install"),
    ]);
  });

  test("never makes a name that Sphinx cannot read", async () => {
    const { links, messages } = await withRules({ "std:label build step 2": "std:label install" });
    expect([links, messages]).toEqual([[], [expect.stringContaining("Sphinx cannot read such a name")]]);
  });

  test("lets a rule outrank the source, members and all", async () => {
    const files = { "pack/__init__.py": "from .new import A", "pack/new.py": "class A:\n  def run(self): ..." };
    expect((await aliasRun(files, DOCUMENTED, { aliases: { "pack.A": "pack.newer.B" } })).links).toEqual([
      "pack.A -> pack.newer.B",
    ]);
  });

  test("lets a rule take along what the source re-exports", async () => {
    const files = {
      "pack/__init__.py": "",
      "pack/api/__init__.py": "from ..newer import B",
      "pack/newer.py": "class B: pass",
    };
    expect((await aliasRun(files, DOCUMENTED, { aliases: { "pack.old": "pack.api" } })).links).toContain(
      "pack.old.B -> pack.newer.B",
    );
  });

  test("reports a tie, and adds neither", async () => {
    const { links, messages } = await withRules({
      "py:class pack.X": "pack.new.A",
      "py:function pack.X": "pack.newer.B",
    });
    expect([links, messages]).toEqual([
      [],
      [expect.stringMatching(/no alias pack\.X: it could be pack\.new\.A .* or pack\.newer\.B/)],
    ]);
  });

  test("adds nothing that was removed on purpose", async () => {
    expect((await withRules({ "pack.old": "pack.new" }, ["pack.old.A"])).links).toEqual(["pack.old -> pack.new"]);
  });

  test("adds the standard type for one that no role finds", async () => {
    expect((await aliasRun({}, ["attr kit.A.x", "typealias kit.T"])).typed).toEqual([
      "py:attribute kit.A.x -> kit.A.x",
      "py:class kit.T -> kit.T",
      "py:type kit.T -> kit.T",
    ]);
  });

  test("takes names such as __proto__ and $& as ordinary", async () => {
    const aliases = Object.fromEntries([
      ["__proto__", "constructor"],
      ["std:label $&", "std:label $$"],
    ]);
    const { links } = await aliasRun({}, ["class constructor", "$$ std:label -1 a.html#x T"], { aliases });
    expect(links).toEqual(["$& -> $$", "__proto__ -> constructor"]);
  });
});

describe("a rule outside Python", () => {
  const BOX = [
    "geo::v2::Box cpp:class 1 a.html#box -",
    "geo::v2::Box::open cpp:function 1 a.html#open -",
    "geo::v2::Box::shut cpp:function 1 a.html#shut -",
    "geo::v2::Boxer cpp:class 1 a.html#boxer -",
  ];
  const MOVED = { "cpp:class geo::Box": "cpp:class geo::v2::Box" };

  test("takes the members of a C++ class along", async () => {
    expect((await aliasRun({}, BOX, { aliases: MOVED })).typed).toEqual([
      "cpp:class geo::Box -> geo::v2::Box",
      "cpp:function geo::Box::open -> geo::v2::Box::open",
      "cpp:function geo::Box::shut -> geo::v2::Box::shut",
    ]);
  });

  test("takes the members of a JavaScript class along, and no Python name that looks like one", async () => {
    const documented = ["Text js:class 1 a.html#$ -", "Text.trim js:method 1 a.html#$ -", "method Text.strip"];
    const { typed } = await aliasRun({}, documented, { aliases: { "js:class Label": "js:class Text" } });
    expect(typed).toEqual(["js:class Label -> Text", "js:method Label.trim -> Text.trim"]);
  });

  test("leaves out a member that has its own rule, or was removed", async () => {
    const aliases = { ...MOVED, "cpp:function geo::Box::open": "cpp:function geo::v2::Box::shut" };
    const { links, messages } = await aliasRun({}, BOX, { aliases, removed: ["geo::Box::shut"] });
    expect([links, messages]).toEqual([["geo::Box -> geo::v2::Box", "geo::Box::open -> geo::v2::Box::shut"], []]);
  });

  test("is not needed for a member of an earlier release, where the class has an alias", async () => {
    const previous = [inventory(["geo::Box cpp:class 1 a.html#c -", "geo::Box::open cpp:function 1 a.html#f -"])];
    const { links } = await aliasRun({}, [...BOX, "geo::Box cpp:class -1 a.html#box -"], { previous });
    expect(links).toEqual(["geo::Box::open -> geo::v2::Box::open"]);
  });
});
