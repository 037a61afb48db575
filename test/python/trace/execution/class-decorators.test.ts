import { expect, test } from "vitest";
import { aliasesOf, aliasRun } from "../../../support/alias.js";

const DOCUMENTED = ["class pack.Base", "method pack.Base.run", "class pack.Child"];
const INHERITED = { inherited: true };

function decorated(helper: string, decorator = "deco") {
  const base = "import functools\nclass Base:\n  def run(self): ...";
  return { "pack.py": `${base}\n${helper}\n@${decorator}\nclass Child(Base): ...\nShort = Child` };
}

test.each([
  ["a function", "def deco(cls):\n  @functools.wraps(cls)\n  def make(): return cls()\n  return make", "deco"],
  ["a lambda", "def deco(cls): return lambda: cls()", "deco"],
  ["an instance", "def deco(cls): return cls()", "deco"],
  ["a proxy", "class deco:\n  def __init__(self, cls): ...", "deco"],
  ["a helper's result", "def hide(c): return lambda: c()\ndef deco(cls): return hide(cls)", "deco"],
  [
    "a function, from a factory",
    "def deco(why):\n  def apply(cls): return lambda: cls()\n  return apply",
    "deco('old')",
  ],
])("a class that a decorator replaces with %s inherits nothing, and is reported", async (_, helper, decorator) => {
  const files = decorated(helper, decorator);
  expect(await aliasesOf(files, DOCUMENTED, INHERITED)).toEqual(["pack.Short -> pack.Child"]);
  expect((await aliasRun(files, DOCUMENTED)).warnings).toMatchObject([
    { affects: "pack.Child", message: expect.stringContaining("a decorator replaces the class Child") },
  ]);
});

test.each([
  ["the class", "def deco(cls): return cls"],
  ["a class, and wraps only functions", "def deco(x):\n  if isinstance(x, type): return x\n  return lambda: x()"],
  ["the class under another name", "def deco(cls):\n  def same(): ...\n  same = cls\n  return same"],
  ["the class from __new__", "class deco:\n  def __new__(_, cls): return cls"],
  [
    "the class, with or without arguments",
    "def deco(cls=None):\n  def apply(c): return c\n  return apply(cls) if cls else apply",
  ],
  ["a subclass", "def deco(cls):\n  class Logged(cls): ...\n  return Logged"],
])("a decorator that returns %s keeps what is inherited", async (_, helper) => {
  expect(await aliasesOf(decorated(helper), DOCUMENTED, INHERITED)).toContain("pack.Child.run -> pack.Base.run");
  expect((await aliasRun(decorated(helper), DOCUMENTED)).warnings).toEqual([]);
});

test("a decorator that returns another class makes the name an alias of that class", async () => {
  const files = decorated("class New: ...\ndef deco(new): return lambda old: new", "deco(New)");
  expect(await aliasesOf(files, ["class pack.New", "class pack.Base", "method pack.Base.run"], INHERITED)).toEqual([
    "pack.Child -> pack.New",
    "pack.Short -> pack.New",
  ]);
});

test("the class that a decorator keeps is not the subclass that it returns", async () => {
  const files = decorated("def deco(cls):\n  globals()['Raw'] = cls\n  class Logged(cls): ...\n  return Logged");
  expect(await aliasesOf(files, ["class pack.Child"])).toEqual(["pack.Short -> pack.Child"]);
});
