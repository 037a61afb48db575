import { describe, expect, test } from "vitest";
import { aliasesOf, aliasRun } from "../../support/alias.js";

const BASE = "import collections, os, threading\nclass Base:\n  def run(self): ...\n  def stop(self): ...\n";
const DOCUMENTED = ["class pack.Base", "method pack.Base.run", "method pack.Base.stop", "class pack.Child"];
const [RUN, STOP] = ["pack.Child.run -> pack.Base.run", "pack.Child.stop -> pack.Base.stop"];

const inherited = (source: string) => aliasesOf({ "pack.py": BASE + source }, DOCUMENTED, { inherited: true });

describe("a base that cannot be read", () => {
  const doubtful = "class Mid(Base): ...\nclass Gas(Base):\n  def run(self): ...\nOther = eval('Gas')\n";

  test("may derive from a class that seems to come before it, so nothing is linked past it", async () => {
    expect(await inherited(`${doubtful}class Child(Mid, Other): ...`)).toEqual([]);
    expect(await inherited(`${doubtful}class Both(Mid, Other): ...\nclass Child(Both): ...`)).toEqual([]);
  });

  test("cannot derive from a base that is listed before it", async () => {
    expect(await inherited("class Child(Base, eval('dict')): ...")).toEqual([RUN, STOP]);
  });

  test("derives from no class of the project when it is in the standard library", async () => {
    expect(await inherited("class Mid(Base): ...\nclass Child(Mid, threading.Thread): ...")).toEqual([RUN, STOP]);
  });

  test("may override what a documented class takes from another outside class", async () => {
    const source = "import collections\nclass Tally(dict): ...\nclass Child(Tally, collections.Counter): ...";
    const documented = ["class pack.Tally", "method pack.Tally.update", "class pack.Child"];
    expect(await aliasesOf({ "pack.py": source }, documented, { inherited: true })).toEqual([]);
  });

  test("is read after all where a standard module decides it", async () => {
    const guard = "try:\n  import ssl\n  Error = ssl.SSLError\nexcept (ImportError, AttributeError):\n  ssl = None\n";
    expect(await inherited(`${guard}class Child(Base): ...\nif not ssl: Child = None`)).toEqual([RUN, STOP]);
  });
});

describe("a member that code sets at import is not linked", () => {
  const child = "class Child(Base): ...\n";
  const addMethod = "def add(cls):\n  def wrap(f): setattr(cls, f.__name__, f)\n  return wrap\n";

  test.each([
    ["by a decorator, on a class that cannot be told", `${child}${addMethod}@add(eval('Child'))\ndef run(self): ...`],
    ["in a loop over classes that cannot be told", `${child}for cls in eval('[Child]'): cls.run = lambda self: 1`],
    ["by a function that is given the class", `${child}def patch(cls):\n  cls.run = print\npatch(Child)`],
    [
      "by a class method",
      "class Child(Base):\n  @classmethod\n  def patch(cls): setattr(cls, 'run', print)\nChild.patch()",
    ],
    [
      "by a decorator that returns a subclass",
      `def wrap(cls):\n  class New(cls):\n    def run(self): ...\n  return New\n@wrap\n${child}`,
    ],
    ["at a step that may be skipped", `${child}for n in ['run']:\n  if os.getpid(): setattr(Child, n, print)`],
  ])("%s", async (_, source) => {
    expect(await inherited(source)).toEqual([STOP]);
  });

  test.each([
    ["under a name that cannot be told", `${child}for name in eval("['run']"): setattr(Child, name, print)`],
    [
      "by a metaclass that wraps every method",
      `class Meta(type):
  def __init__(cls, *args):
    for name in dir(Base):
      if name[0] != "_": setattr(cls, name, staticmethod(getattr(cls, name)))
class Child(Base, metaclass=Meta): ...`,
    ],
  ])("%s", async (_, source) => {
    expect(await inherited(source)).toEqual([]);
  });

  test("nor is a second name for a method that a metaclass wraps", async () => {
    const source = `
      class Meta(type):
          def __new__(meta, name, bases, namespace):
              for key, value in list(namespace.items()):
                  if callable(value): namespace[key] = staticmethod(value)
              return super().__new__(meta, name, bases, namespace)
      class Frame(metaclass=Meta):
          def aggregate(self): ...
          agg = aggregate`;
    expect(await aliasesOf({ "pack.py": source }, ["class pack.Frame", "method pack.Frame.aggregate"])).toEqual([]);
  });
});

test("a metaclass that wraps a member only where the body has it overrides nothing", async () => {
  const source = `class Meta(type):
  def __new__(meta, name, bases, d):
    if "run" in d:
      d["run"] = staticmethod(d["run"])
    return type.__new__(meta, name, bases, d)
class Child(Base, metaclass=Meta): ...`;
  expect(await inherited(source)).toEqual([RUN, STOP]);
});

test("a base from threading overrides only its own members", async () => {
  expect(await inherited("class Child(threading.Thread, Base): ...")).toEqual([STOP]);
});

test("what is documented of an inherited inner class, which a metaclass may make anew, says nothing of the base's", async () => {
  const source = `class Maker(type):
  def __init__(cls, *args): renew(cls)
def renew(cls):
  if cls.__name__ != "Base": cls.Meta = type("Meta", (cls.Meta,), {"owner": cls})
class Base(metaclass=Maker):
  class Meta: ...
class Child(Base): ...`;
  const documented = ["class pack.Child", "class pack.Child.Meta", "attribute pack.Child.Meta.owner"];
  expect(await aliasesOf({ "pack.py": source }, documented)).toEqual([]);
  expect(await aliasesOf({ "pack.py": source }, [...documented, "class pack.Base.Meta"])).toEqual([]);
});

test("an interface has no attribute for what it inherits", async () => {
  const source =
    "from zope.interface import Interface\nclass Base(Interface):\n  def run(): ...\nclass Child(Base): ...";
  expect((await aliasRun({ "pack.py": source }, DOCUMENTED, { inherited: true })).links).toEqual([]);
});
