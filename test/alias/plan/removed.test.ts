import { describe, expect, test } from "vitest";
import { patternsFor, removedBy } from "../../../src/alias/plan/removed.js";
import { aliasRun, inventory } from "../../support/alias.js";

const entries = (...documented: string[]) => inventory(documented).entries;

describe("the lines for removed", () => {
  test.each([
    ["a class that is gone", ["class kit.Crate", "method kit.Crate.nail"], ["class kit.Box"], ["kit.Crate"]],
    ["a module that is gone", ["module kit.old", "class kit.old.A", "data kit.old.A.b"], ["module kit"], ["kit.old"]],
    ["a function", ["function kit.f"], [], ["py:function kit.f"]],
    [
      "a module's own entry",
      ["module kit", "function kit.f"],
      ["class kit.Box"],
      ["only py:module kit", "py:function kit.f"],
    ],
    ["a class whose nested class stays", ["class kit.A"], ["class kit.A.B"], ["only py:class kit.A"]],
    [
      "a class with a label of its name",
      ["class A", "method A.b"],
      ["A std:label -1 a.html#a A"],
      ["only py:class A", "py:method A.b"],
    ],
    [
      "a name that reads as a pattern",
      ["a* std:term -1 g.html#a -"],
      ["ab std:term -1 g.html#b -"],
      ["only std:term a*"],
    ],
    [
      "a name that reads as a page",
      ["module kit.html", "data kit.html.x"],
      [],
      ["only py:module kit.html", "py:data kit.html.x"],
    ],
  ])("for %s match all that was lost, and no more", (_, lost, kept, patterns) => {
    expect(patternsFor(entries(...lost), entries(...kept))).toEqual(patterns);
    expect(entries(...lost, ...kept).filter(removedBy(patterns))).toEqual(entries(...lost));
  });

  test("for a module do not match a submodule that a later release loses", () => {
    expect(entries("module kit.lids").filter(removedBy(patternsFor(entries("module kit"), [])))).toEqual([]);
  });
});

describe("an entry of removed that takes the alias from a name that still works is named with it", () => {
  const KIT = {
    "kit/__init__.py": "from kit.core import Box",
    "kit/core.py": "class Base:\n    def fold(self): ...\nclass Box(Base): ...",
  };
  const DOCUMENTED = ["class kit.core.Base", "method kit.core.Base.fold", "class kit.core.Box"];

  test("for a re-export", async () => {
    const { links, warnings } = await aliasRun(KIT, DOCUMENTED, { removed: ["kit", "kit.Gone"] });
    expect([links, warnings]).toEqual([
      [],
      [
        {
          message: '"kit" in "removed" takes the alias from kit.Box, which still reaches a documented object',
          isNote: true,
        },
      ],
    ]);
  });

  test("for an old name that only an earlier release would keep, and not for one that is gone", async () => {
    const previous = [inventory(["method kit.core.Box.fold", "method kit.core.Box.glue"])];
    const { messages } = await aliasRun(KIT, DOCUMENTED, { previous, removed: ["py:method kit.core.Box.*"] });
    expect(messages).toEqual([expect.stringContaining("takes the alias from kit.core.Box.fold, which")]);
  });
});
