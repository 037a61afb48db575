import { describe, expect, test } from "vitest";
import { systemPython } from "../../../scripts/system-python.mjs";
import { aliasesOf, aliasRun } from "../../support/alias.js";

describe("re-exports", () => {
  const files = {
    "pack/__init__.py": "from ._core import Bar, LIMIT",
    "pack/_core.py": `
      LIMIT = 3
      class Bar:
          size = 1
          async def run(self): ...
          @property
          def name(self): ...
          class Inner:
              def go(self): ...`,
  };

  test("the defining path is added, private module and all, with every member", async () => {
    const members = [
      "class Bar",
      "attribute Bar.size",
      "method Bar.run",
      "property Bar.name",
      "class Bar.Inner",
      "method Bar.Inner.go",
      "data LIMIT",
    ];
    const documented = members.map((member) => member.replace(" ", " pack."));
    const names = members.map((member) => member.split(" ")[1]).sort();
    expect(await aliasesOf(files, documented)).toEqual(names.map((name) => `pack._core.${name} -> pack.${name}`));
  });

  test("an alias has its target's type and expanded URI, priority -1, and no title", async () => {
    const { aliases } = await aliasRun(files, [
      "pack.Bar py:exception 1 api.html#$ Title",
      "parameter pack.Bar.params.x",
    ]);
    expect(aliases.map(({ entry }) => Object.values(entry).join(" "))).toEqual([
      "pack._core.Bar py:exception -1 api.html#pack.Bar pack._core.Bar",
      "pack._core.Bar.params.x py:parameter -1 api.html#pack.Bar.params.x pack._core.Bar.params.x",
    ]);
  });

  test("Sphinx's own canonical alias gains the members", async () => {
    const canonical = "pack._core.Bar py:class -1 api.html#pack.Bar -";
    expect(await aliasesOf(files, ["class pack.Bar", "method pack.Bar.run", canonical])).toEqual([
      "pack._core.Bar.run -> pack.Bar.run",
    ]);
  });

  test("a class that is documented twice shares its members between both names", async () => {
    expect(await aliasesOf(files, ["class pack.Bar", "class pack._core.Bar", "method pack._core.Bar.run"])).toEqual([
      "pack.Bar.run -> pack._core.Bar.run",
    ]);
  });

  test("--imports adds plain imports, and a module's own entry but nothing below it", async () => {
    const user = { ...files, "pack/user.py": "from pack import Bar, _core\nimport pack\ndef f(): pass" };
    const documented = ["module pack", "module pack._core", "class pack._core.Bar"];
    expect(await aliasesOf(user, documented)).toEqual(["pack.Bar -> pack._core.Bar"]);
    expect(await aliasesOf(user, documented, { imports: true })).toEqual([
      "pack.Bar -> pack._core.Bar",
      "pack.user.Bar -> pack._core.Bar",
      "pack.user._core -> pack._core",
    ]);
  });

  test.each([
    [
      "a decorator of the project's",
      "def home(name):\n  def mark(f):\n    f.__module__ = name\n    return f\n  return mark\n@home('pack.api')\nclass Bar: pass",
    ],
    ["an assignment", "class Bar: pass\nBar.__module__ = 'pack.api'"],
    ["the class body", "class Bar:\n  __module__ = 'pack.api'"],
  ])("a __module__ set by %s is a name, since annotations use it", async (_, core) => {
    const rehomed = { "pack/__init__.py": "", "pack/_core.py": core, "pack/api.py": "from ._core import Bar\nx = 1" };
    expect(await aliasesOf(rehomed, ["class pack._core.Bar"])).toEqual(["pack.api.Bar -> pack._core.Bar"]);
  });

  test("a __module__ in another project is not", async () => {
    expect(await aliasesOf({ "pack.py": "class Bar:\n  __module__ = 'builtins'" }, ["class pack.Bar"])).toEqual([]);
  });
});

describe("a class named like its module", () => {
  const files = {
    "pkg/__init__.py": "",
    "pkg/log/__init__.py": "from pkg.log.Logger import Logger",
    "pkg/log/Logger.py":
      "import pkg.log\nfrom pkg import log as log\nclass Logger:\n  def info(self): ...\ndef helper(): ...",
  };

  test("is a class as well as a module, with its methods", async () => {
    const documented = [
      "module pkg.log",
      "module pkg.log.Logger",
      "class pkg.log.Logger.Logger",
      "method pkg.log.Logger.Logger.info",
    ];
    expect((await aliasRun(files, documented)).typed).toEqual([
      "py:class pkg.log.Logger -> pkg.log.Logger.Logger",
      "py:method pkg.log.Logger.info -> pkg.log.Logger.Logger.info",
    ]);
  });

  test("does not take the module's functions along to its defining path", async () => {
    const documented = [
      "module pkg.log.Logger",
      "class pkg.log.Logger",
      "method pkg.log.Logger.info",
      "function pkg.log.Logger.helper",
    ];
    expect(await aliasesOf(files, documented)).toEqual([
      "pkg.log.Logger.Logger -> pkg.log.Logger",
      "pkg.log.Logger.Logger.info -> pkg.log.Logger.info",
    ]);
  });
});

describe("assignments", () => {
  const source = {
    "pack.py": "class Long:\n  def foo(self): ...\ndef run(): ...\nShort = Long\ngo = run\n_Private = Long",
  };
  const documented = ["class pack.Long", "method pack.Long.foo", "function pack.run"];

  test("alias a class with its members, and a function", async () => {
    expect(await aliasesOf(source, documented)).toEqual([
      "pack.Short -> pack.Long",
      "pack.Short.foo -> pack.Long.foo",
      "pack.go -> pack.run",
    ]);
  });

  test("make a documented alias a class or function at its own anchor, so that :obj: stays where it was", async () => {
    expect((await aliasRun(source, [...documented, "attribute pack.Short", "data pack.go"])).typed).toEqual([
      "py:class pack.Short -> pack.Short",
      "py:method pack.Short.foo -> pack.Long.foo",
      "py:function pack.go -> pack.go",
    ]);
  });

  test("alias a module, with its re-exports, but not the submodules that a function hides", async () => {
    const files = {
      "pack/__init__.py": "from . import new\nold = new",
      "pack/new/__init__.py": "from .run import run",
      "pack/new/run.py": "def run(): ...",
    };
    expect(await aliasesOf(files, ["module pack.new", "function pack.new.run.run"])).toEqual([
      "pack.new.run -> pack.new.run.run",
      "pack.old -> pack.new",
      "pack.old.run -> pack.new.run.run",
    ]);
  });

  test("inside a class alias a method, under every name of the class", async () => {
    const files = { "pack.py": "class Frame:\n  def aggregate(self): ...\n  agg = aggregate\nTable = Frame" };
    expect(await aliasesOf(files, ["class pack.Frame", "method pack.Frame.aggregate"])).toEqual([
      "pack.Frame.agg -> pack.Frame.aggregate",
      "pack.Table -> pack.Frame",
      "pack.Table.agg -> pack.Frame.aggregate",
      "pack.Table.aggregate -> pack.Frame.aggregate",
    ]);
  });

  test("of a public function to a method link the function to it", async () => {
    const files = {
      "pack/__init__.py": "from ._plot import draw\nclass Frame:\n  plot = draw",
      "pack/_plot.py": "def draw(frame): ...",
    };
    expect((await aliasRun(files, ["method pack.Frame.plot"])).typed).toEqual([
      "py:function pack._plot.draw -> pack.Frame.plot",
      "py:function pack.draw -> pack.Frame.plot",
    ]);
  });

  test("of one helper to several methods do not link those methods to each other", async () => {
    const files = {
      "pack.py":
        "def _refuse(self): ...\nclass Frozen(list):\n  append = pop = _refuse\nclass Other(dict):\n  clear = _refuse",
    };
    expect(await aliasesOf(files, ["class pack.Frozen", "method pack.Frozen.append", "class pack.Other"])).toEqual([]);
  });

  test.each([undefined, systemPython()])(
    "of one outside class to two names do not link those names (python: %s)",
    async (python) => {
      const files = {
        "pack/__init__.py": "Path = str\nScore = int | None",
        "pack/a.py": "Name = str\nScore = int | None",
      };
      expect((await aliasRun(files, ["class pack.a.Name", "class pack.a.Score"], { python })).links).toEqual([]);
    },
  );

  test.each([undefined, systemPython()])("of a default to an attribute are no alias (python: %s)", async (python) => {
    const source = `
      import dataclasses, typing
      class Context: ...
      def identity(x): ...
      @dataclasses.dataclass
      class Job:
          class Meta: ...
          Options = Meta
          Settings: typing.TypeAlias = Meta
          meta_class = Meta
          context_type = Context
          Channel = Context
          key: typing.Callable = identity
      class Task(Job):
          Config = Job.Meta
          hook = identity
          def __init__(self, hook): self.hook = hook
      Job.Again = Job`;
    const documented = ["class Context", "function identity", "class Job", "class Job.Meta", "class Task"];
    const inPack = documented.map((line) => line.replace(" ", " pack."));
    expect(await aliasesOf({ "pack.py": source }, inPack, { python })).toEqual([
      "pack.Job.Options -> pack.Job.Meta",
      "pack.Job.Settings -> pack.Job.Meta",
      "pack.Task.Config -> pack.Job.Meta",
    ]);
  });

  test("of a documented constant from another does not alias the other", async () => {
    expect((await aliasRun({ "pack.py": "BLOCK = 1024 * 1024\nCHUNK = BLOCK" }, ["data pack.CHUNK"])).links).toEqual(
      [],
    );
  });

  test("of constants and of outside classes alias nothing", async () => {
    const files = {
      "pack.py": "MAX = 3\nLIMIT = MAX\nSAME = 3\nId = int\nAge = int\nSIZE = len('a' * 9)\nWIDTH = SIZE",
    };
    expect((await aliasRun(files, ["data pack.MAX", "data pack.Id", "data pack.SIZE"])).typed).toEqual([
      "py:class pack.Id -> pack.Id",
    ]);
  });
});

describe("members", () => {
  test("that are documented under one name of their class follow to its other names", async () => {
    const files = {
      "pack/__init__.py": "from .kinds import Kind",
      "pack/kinds.py": "class Kind:\n  def name(self): ...",
    };
    expect(await aliasesOf(files, ["class pack.kinds.Kind", "method pack.Kind.name"])).toEqual([
      "pack.Kind -> pack.kinds.Kind",
      "pack.kinds.Kind.name -> pack.Kind.name",
    ]);
  });

  test.each([-1, 1])("follow Sphinx's own canonical name for their class (priority %d)", async (priority) => {
    const files = {
      "pack/__init__.py": "exec('from pack._stones import Quern')",
      "pack/_stones.py": "class Quern:\n  def turn(self): ...",
    };
    const canonical = `pack._stones.Quern py:class ${priority} api.html#pack.Quern -`;
    expect(await aliasesOf(files, ["class pack.Quern", "method pack.Quern.turn", canonical])).toEqual([
      "pack._stones.Quern.turn -> pack.Quern.turn",
    ]);
  });

  const color = (body: string, base = "enum.Enum") =>
    aliasesOf({ "pack.py": `import enum\nclass Color(${base}):\n  ${body}` }, [
      "class pack.Color",
      "attribute pack.Color.RED",
    ]);

  test.each(["RED = 1; CRIMSON = 1; BLUE = 2", "CRIMSON = 'r'; RED = CRIMSON", "RED = enum.auto(); CRIMSON = RED"])(
    "of an enumeration are one when they have one value (%s)",
    async (body) => {
      expect(await color(body)).toEqual(["pack.Color.CRIMSON -> pack.Color.RED"]);
    },
  );

  test.each([
    ["RED = enum.auto(); BLUE = enum.auto()", undefined],
    ["RED = 1; BLUE = 1", "object"],
    [
      "def __new__(cls, _):\n    one = object.__new__(cls); one._value_ = len(cls.__members__); return one\n  RED = 1; BLUE = 1",
      undefined,
    ],
  ])("are two otherwise (%s)", async (body, base) => {
    expect(await color(body, base)).toEqual([]);
  });
});

describe("type aliases", () => {
  const prelude =
    "import enum, os, re, typing as t\nfrom typing import *\nfrom other import Array\nclass C: pass\nclass Color(enum.Enum): RED = 1\nA = 1\nB = 2\n";
  const added = async (statement: string, type = "data") =>
    (
      await aliasRun(
        { "pack.py": prelude.replace("*", "TypeVar, ParamSpec, NewType, TypeAlias, Optional") + statement },
        [`${type} pack.X`],
      )
    ).typed;

  test.each([
    "X = int | str",
    "X = C | None",
    "X = Array | os.PathLike",
    "X = list[int]",
    "X = Optional[C]",
    "X = t.Union['C', int]",
    "X = Array[float]",
    "X = TypeVar('X')",
    "X = ParamSpec('X')",
    "X = NewType('X', int)",
    "X: TypeAlias = 'C'",
    "X: t.TypeAlias = C",
    "type X = int",
    "type X[T] = list[T]",
  ])("%s gets a py:class entry", async (statement) => {
    expect(await added(statement)).toContain("py:class pack.X -> pack.X");
  });

  test.each(["attribute", "type"])("one that is documented as %s gets it too", async (type) => {
    expect(await added("type X = int", type)).toEqual(["py:class pack.X -> pack.X"]);
  });

  test.each([
    "X = A | B",
    "X = re.I | re.M",
    "X = Color.RED | Color.RED",
    "X = Color['RED']",
    "X = os.environ['HOME']",
    "X = C()",
    "X: int = 3",
    "X = [int][0:1]",
  ])("%s gets none", async (statement) => {
    expect(await added(statement)).toEqual([]);
  });

  test("a re-export of one is a class too", async () => {
    const { typed } = await aliasRun({ "pack/__init__.py": "from .t import X", "pack/t.py": "X = int | None" }, [
      "data pack.X",
    ]);
    expect(typed).toEqual(["py:class pack.X -> pack.X", "py:class pack.t.X -> pack.X", "py:data pack.t.X -> pack.X"]);
  });
});

describe("--inherited", () => {
  const base = "import typing\nT = typing.TypeVar('T')\nclass Base(typing.Generic[T]):\n  def run(self): ...\n";
  const documented = ["class pack.Base", "method pack.Base.run", "class pack.Child"];
  const inherited = (source: string, more: string[] = []) =>
    aliasesOf({ "pack.py": base + source }, [...documented, ...more], { inherited: true });

  test("is off by default", async () => {
    expect(await aliasesOf({ "pack.py": `${base}class Child(Base): pass` }, documented)).toEqual([]);
  });

  test.each([
    ["a base", "class Child(Base): pass"],
    ["starred bases", "bases = (Base,)\nclass Child(*bases): pass"],
    ["a generic base", "class Child(Base[int]): pass"],
    ["an undocumented class between", "class _Mid(Base[T]): pass\nclass Child(_Mid[int]): pass"],
    ["a built-in class that lacks the member", "class Child(dict, Base): pass"],
    [
      "with_metaclass",
      "def with_metaclass(meta, *bases): return meta('Temp', bases, {})\nclass Child(with_metaclass(type, Base)): pass",
    ],
  ])("links through %s", async (_, source) => {
    expect(await inherited(source)).toEqual(["pack.Child.run -> pack.Base.run"]);
  });

  test.each([undefined, systemPython()])("stops at an attribute that __init__ sets (python: %s)", async (python) => {
    const source = `
      class Base:
          def run(self): ...
          @property
          def size(self): ...
      class Child(Base):
          def __init__(this, run):
              this.size, this.run = 1, run
      class Grandchild(Child): ...
      class Mixin:
          def __init__(self): self.run: object = print
      class Mixed(Base, Mixin): ...
      class Cached(Base):
          def __init__(self):
              """Not this:
              self.run = 1
              """
              self.run = staticmethod(self.run)`;
    const classes = ["Base", "Child", "Grandchild", "Mixed", "Cached"].map((name) => `class pack.${name}`);
    const documented = [...classes, "method pack.Base.run", "property pack.Base.size"];
    const { links, messages } = await aliasRun({ "pack.py": source }, documented, { inherited: true, python });
    expect(links.filter((link) => link.endsWith("run"))).toEqual(["pack.Cached.run -> pack.Base.run"]);
    expect(links.filter((link) => link.endsWith("size"))).toHaveLength(4);
    expect(messages).toEqual([]);
  });

  test("follows C3 order, not depth first", async () => {
    const diamond = "class Left(Base): pass\nclass Right(Base):\n  def run(self): ...\nclass Child(Left, Right): pass";
    expect(await inherited(diamond, ["class pack.Right", "method pack.Right.run"])).toEqual([
      "pack.Child.run -> pack.Right.run",
    ]);
  });

  test.each([
    ["its own undocumented override", "class Child(Base):\n  def run(self): ..."],
    ["an undocumented override between", "class _Mid(Base):\n  run = None\nclass Child(_Mid): pass"],
    ["a slot of that name", "class Child(Base):\n  __slots__ = ('run',)"],
    ["an outside base that may have the member", "import threading\nclass Child(threading.Thread, Base): pass"],
    [
      "a hook that sets the member",
      "class _Mid(Base):\n  def __init_subclass__(cls): cls.run = print\nclass Child(_Mid): pass",
    ],
  ])("does not link past %s", async (_, source) => {
    expect(await inherited(source)).toEqual([]);
  });
});
