import { describe, expect, test } from "vitest";
import { aliasRun, inventory } from "../../support/alias.js";

async function restore(before: string[], now: string[], files = {}, options = {}) {
  const result = await aliasRun(files, now, { previous: [inventory(before, "0.9")], ...options });
  return { ...result, stillLost: result.lost.map(({ name }) => name) };
}

describe("an old name that still reaches a documented object", () => {
  const now = ["class pack.new.Base", "method pack.new.Base.run", "class pack.new.Child"];
  const files = {
    "pack/__init__.py": "",
    "pack/new.py": "class Base:\n  def run(self): ...\nclass Child(Base): pass\nclass Own(Base):\n  def run(self): ...",
  };

  test("by a plain import is restored, with the members that it had and no others", async () => {
    const { links, aliases } = await restore(["class pack.old.Base"], now, {
      ...files,
      "pack/old.py": "from .new import Base, Child\nx = 1",
    });
    expect(links).toEqual(["pack.old.Base -> pack.new.Base"]);
    expect(aliases[0].reason).toMatch(/^in kit 0\.9; it still reaches pack\.new\.Base \(.*old\.py:1\)/);
  });

  test("by inheritance is restored without --inherited, but not past an override", async () => {
    const { links, stillLost } = await restore(["method pack.new.Child.run", "method pack.new.Own.run"], now, files);
    expect([links, stillLost]).toEqual([["pack.new.Child.run -> pack.new.Base.run"], ["pack.new.Own.run"]]);
  });

  test("through a __getattr__ that lists no names is restored", async () => {
    const shim = "from . import new\ndef __getattr__(name):\n  return getattr(new, name.removeprefix('Old'))";
    expect((await restore(["class pack.old.OldChild"], now, { ...files, "pack/old.py": shim })).links).toEqual([
      "pack.old.OldChild -> pack.new.Child",
    ]);
  });
});

describe("a change of type", () => {
  test.each([
    ["method", "property"],
    ["data", "class"],
    ["method", "classmethod"],
    ["function", "data"],
  ])("from %s to %s adds the old type", async (before, now) => {
    expect((await restore([`${before} pack.A.x`], [`${now} pack.A.x`])).typed).toEqual([
      `py:${before} pack.A.x -> pack.A.x`,
    ]);
  });

  test.each([
    ["class", "exception"],
    ["attribute", "property"],
  ])("from %s to %s loses no role, and adds nothing", async (before, now) => {
    const { typed, stillLost } = await restore([`${before} pack.A.x`], [`${now} pack.A.x`]);
    expect([typed, stillLost]).toEqual([[], []]);
  });

  test("from module to class is another thing", async () => {
    expect((await restore(["module pack.x"], ["class pack.x"])).stillLost).toEqual(["pack.x"]);
  });
});

describe("a shared anchor", () => {
  const before = ["class pack.T", "pack.core.T py:class -1 api.html#pack.T -"];

  test("carries an alias on, to its target's new page", async () => {
    const { aliases } = await restore(before, ["pack.T py:class 1 types.html#$ -"]);
    expect(aliases.map(({ entry }) => [entry.name, entry.uri])).toEqual([["pack.core.T", "types.html#pack.T"]]);
  });

  test("carries on along a rule for the name that it shared with", async () => {
    const { links } = await restore(before, ["class pack.U"], {}, { aliases: { "pack.T": "pack.U" } });
    expect(links).toEqual(["pack.T -> pack.U", "pack.core.T -> pack.U"]);
  });

  test("carries labels and pages on", async () => {
    const old = [
      "a std:label -1 p.html#a A",
      "b std:label -1 p.html#a A",
      "p std:doc -1 p.html P",
      "q std:doc -1 p.html P",
    ];
    expect((await restore(old, ["a std:label -1 r.html#a A", "p std:doc -1 p/ P"])).links).toEqual([
      "b -> a",
      "q -> p",
    ]);
  });

  test("proves nothing when it is just a page", async () => {
    const { links } = await restore(
      ["pack.f py:function 1 api.html -", "pack.g py:function 1 api.html -"],
      ["pack.f py:function 1 api.html -"],
    );
    expect(links).toEqual([]);
  });

  test("proves nothing when the names that shared it have parted", async () => {
    expect(
      (await restore([...before, "pack.V py:class -1 api.html#pack.T -"], ["class pack.T", "class pack.V"])).links,
    ).toEqual([]);
  });

  test.each([
    ["another class of the project", "class T: pass", ["class pack.core.T"]],
    ["another project's class", "from pathlib import Path as T", []],
  ])("proves nothing for a member when its class's name has gone to %s", async (_, core, documented) => {
    const members = ["method pack.T.run", "pack.core.T.run py:method -1 api.html#pack.T.run -"];
    const files = { "pack/__init__.py": "class T:\n  def run(self): ...", "pack/core.py": core };
    expect((await restore([...before, ...members], ["class pack.T", members[0], ...documented], files)).links).toEqual(
      [],
    );
  });

  test("proves nothing for an inherited member that has since been overridden", async () => {
    const now = ["class pack.A", "attribute pack.A.size", "class pack.B"];
    const files = { "pack.py": "class A:\n  size = 1\nclass B(A):\n  size = 2" };
    expect(
      (await restore([...now, "pack.B.size py:attribute -1 api.html#pack.A.size -"], now, files)).stillLost,
    ).toEqual(["pack.B.size"]);
  });

  test("proves nothing when the code gives the old name to another object", async () => {
    const files = { "pack/__init__.py": "class T: pass", "pack/core.py": "class T: pass" };
    expect((await restore(before, ["class pack.T"], files)).stillLost).toEqual(["pack.core.T"]);
  });
});

test("a member follows its aliased parent, down to parameters, if the parent still has it", async () => {
  const before = [
    "function pack.f",
    "pack.g py:function -1 api.html#pack.f -",
    "parameter pack.f.params.x",
    "parameter pack.f.params.gone",
  ];
  const { links, stillLost } = await restore(before, ["function pack.g", "parameter pack.g.params.x"]);
  expect([links, stillLost]).toEqual([
    ["pack.f -> pack.g", "pack.f.params.x -> pack.g.params.x"],
    ["pack.f.params.gone"],
  ]);
});

test("a removed class's method is not another class's", async () => {
  const frame = ["class pack.DataFrame", "method pack.DataFrame.head"];
  const { links, stillLost } = await restore([...frame, "class pack.Panel", "method pack.Panel.head"], frame);
  expect([links, stillLost]).toEqual([[], ["pack.Panel", "pack.Panel.head"]]);
});

test("the newer of two releases decides", async () => {
  const release = (target: string) =>
    inventory([`class pack.${target}`, `pack.X py:class -1 api.html#pack.${target} -`]);
  const { links } = await aliasRun({}, ["class pack.A", "class pack.B"], { previous: [release("B"), release("A")] });
  expect(links).toEqual(["pack.X -> pack.B"]);
});

test("proofs that disagree about a name leave it to another release", async () => {
  const shared = (type: string, target: string) => `pack.X py:${type} -1 api.html#pack.${target} -`;
  const now = ["class pack.A", "function pack.b"];
  const torn = inventory([...now, shared("class", "A"), shared("function", "b")]);
  expect((await aliasRun({}, now, { previous: [torn] })).links).toEqual([]);
  expect((await aliasRun({}, now, { previous: [torn, inventory([...now, shared("class", "A")])] })).links).toEqual([
    "pack.X -> pack.A",
  ]);
});

test("what was removed on purpose is neither restored nor lost", async () => {
  const before = [
    "module pack.legacy",
    "method pack.legacy.A.x",
    "class pack.Old",
    "method pack.Old.run",
    "old-intro std:label -1 a.html#x T",
  ];
  const { links, stillLost } = await restore(
    before,
    ["property pack.legacy.A.x"],
    {},
    { removed: ["pack.legacy.*", "pack.Old", "std:label old-*"] },
  );
  expect([links, stillLost]).toEqual([[], []]);
});

test("another project's inventory, and a landing page's, are warned of", async () => {
  const other = { ...inventory(["class other.A"]), project: "other" };
  const { messages } = await aliasRun({}, ["class pack.A"], {
    previous: [other, inventory(["index std:doc -1 index.html Home"])],
  });
  expect(messages).toEqual([
    expect.stringContaining("looks like another project's"),
    expect.stringContaining("nearly empty"),
  ]);
});
