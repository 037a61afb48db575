// Each case gives a package in which `pack.impl` defines the documented classes A and B. A real interpreter confirms
// every alias; the list says that none is missing and none is extra.
import { describe, expect, test } from "vitest";
import { aliasesOf, aliasRun } from "../../support/alias.js";

const IMPL = { "pack/__init__.py": "", "pack/impl.py": "class A: pass\nclass B: pass\n" };
const DOCUMENTED = ["class pack.impl.A", "class pack.impl.B"];

type Case = [behaviour: string, files: string | Record<string, string>, expected: string];

/** A string for `files` is `pack/__init__.py`. `X=A` in `expected` is short for `pack.X -> pack.impl.A`. */
function cases(table: Case[]) {
  test.each(table)("%s", async (_, files, expected) => {
    const all = { ...IMPL, ...(typeof files === "string" ? { "pack/__init__.py": files } : files) };
    const links = expected
      .split(" ")
      .filter(Boolean)
      .map((pair) => pair.split("="));
    const wanted = links.map(([name, target]) => `pack.${name} -> pack.impl.${target ?? name.split(".").at(-1)}`);
    expect(await aliasesOf(all, DOCUMENTED)).toEqual(wanted.sort());
  });
}

const both = "from .impl import A, B\n";
const old = (source: string) => ({ "pack/old.py": source });

describe("what a module exports", () => {
  cases([
    ["an __init__ exports its public names", "from pack.impl import A, B as _B", "A"],
    ["an __init__ with __all__ exports only that", `${both}__all__ = ['B']`, "B"],
    ["`as` renames", "from .impl import A as Z", "Z=A"],
    ["another module does not export its imports", old(`${both}def f(): pass`), ""],
    ["another module exports its __all__", old(`${both}__all__ = ('A',)\ndef f(): pass`), "old.A"],
    ["another module exports `import x as x`", old("from .impl import A as A, B\ndef f(): pass"), "old.A"],
    ["`import a.b as b` is a plain import", old("import pack.impl as impl\ndef f(): pass"), ""],
    [
      "a chain is followed through a module that exports nothing",
      { ...old(`${both}x = 1`), "pack/__init__.py": "from .old import A" },
      "A",
    ],
    [
      "a relative import climbs",
      { "pack/a/__init__.py": "", "pack/a/b/__init__.py": "from ...impl import A" },
      "a.b.A",
    ],
    ["* takes the public names", "from .impl import *", "A B"],
    ["* takes only __all__", { ...old(`${both}__all__ = ['A']`), "pack/__init__.py": "from .old import *" }, "A old.A"],
    [
      "star imports that go round in a circle bind what Python binds",
      {
        "pack/a/__init__.py": "from ..impl import A\nfrom ..b import *",
        "pack/b/__init__.py": "from ..a import *\nfrom ..impl import B",
      },
      "a.A a.B b.A b.B",
    ],
    [
      "a star import in a circle does not see what is bound after it",
      { "pack/a/__init__.py": "from ..b import *\nfrom ..impl import A", "pack/b/__init__.py": "from ..a import *" },
      "a.A",
    ],
  ]);
});

describe("__all__", () => {
  const other = { "pack/other.py": "__all__ = ['A']\nA = 1" };
  const built = (all: string) => ({ ...other, ...old(`from . import other\n${both}${all}\ndef f(): pass`) });
  cases([
    ["+", built("__all__ = ['f'] + ['A']"), "old.A"],
    ["+=", built("__all__ = ['f']\n__all__ += ('B',)"), "old.B"],
    ["*other", built("__all__ = [*other.__all__, 'f']"), "old.A"],
    ["mod.__all__", built("__all__ = other.__all__ + ['B']"), "old.A old.B"],
    [".extend", built("__all__ = []\n__all__.extend(other.__all__)"), "old.A"],
    [".append", built("__all__ = []\n__all__.append('B')"), "old.B"],
    [".remove", built("__all__ = ['A', 'B']\n__all__.remove('A')"), "old.B"],
    ["del", built("__all__ = ['A', 'B']\ndel __all__[1]"), "old.A"],
    ["an annotation", built("__all__: list = ['A']"), "old.A"],
    ["a split string", built("__all__ = '''\nA\nf\n'''.split()"), "old.A"],
    ["a comprehension over dir()", built("__all__ = [s for s in dir() if not s.startswith('_')]"), "old.A old.B"],
    [
      "a comprehension that leaves one out",
      built("__all__ = [s for s in dir() if s[0] != '_' and s not in ('A',)]"),
      "old.B",
    ],
    ["sets", built("__all__ = sorted({'A', 'B'} - {'A'})"), "old.B"],
    [
      "a helper that is handed locals()",
      built("def go(names):\n  global __all__\n  __all__ = [n for n in names if n == 'A']\ngo(locals())"),
      "old.A",
    ],
    [
      "one that cannot be worked out means the public names",
      built('import json\n__all__ = json.loads(\'["A", "B"]\')'),
      "old.A old.B",
    ],
  ]);

  cases([
    [
      "is computed with issubclass and a tuple",
      {
        ...old(`${both}__all__ = [name for name in ("A", "B") if issubclass(globals()[name], (A,))]`),
        "pack/__init__.py": "from .old import *",
      },
      "A old.A",
    ],
    ["is computed with map", `${both}__all__ = list(map("".join, [("A",)]))`, "A"],
    ["is computed with zip", `${both}__all__ = [name for name, on in zip(["A", "B"], [0, 1]) if on]`, "B"],
    [
      "is computed with product",
      `${both}import itertools\n__all__ = [a + b for a, b in itertools.product([""], ["A"])]`,
      "A",
    ],
    [
      "is computed with chain.from_iterable",
      `${both}import itertools\n__all__ = list(itertools.chain.from_iterable([["B"]]))`,
      "B",
    ],
  ]);

  test("a decorator can add to it", async () => {
    const files = {
      "pack/__init__.py": "from ._a import *",
      "pack/_a.py":
        "__all__ = []\ndef export(f):\n  __all__.append(f.__name__)\n  return f\n@export\ndef f(): pass\ndef g(): pass",
    };
    expect(await aliasesOf(files, ["function pack._a.f", "function pack._a.g"])).toEqual(["pack.f -> pack._a.f"]);
  });
});

describe("statement order", () => {
  cases([
    ["the last binding wins", "from .impl import A as X\nfrom .impl import B as X", "X=B"],
    ["a definition replaces an import", "from .impl import A\nclass A(A): pass", ""],
    ["a wrapper is another object", "from .impl import A\nimport functools\nA = functools.partial(A)", ""],
    [
      "an alias keeps the object that it was given",
      "from .impl import A as X\nY = X\nfrom .impl import B as X",
      "X=B Y=A",
    ],
    ["del unbinds", `${both}del A`, "B"],
    ["chained assignment", "from . import impl\nX = Y = impl.A", "X=A Y=A"],
    ["tuple assignment swaps", `${both}A, B = B, A`, "A=B B=A"],
    ["starred assignment", "from . import impl\nX, *_, [Y] = impl.A, 1, 2, [impl.B]", "X=A Y=B"],
    ["a dotted right-hand side", "import pack.impl\nX = pack.impl.A", "X=A"],
    ["an import inside a function binds nothing", "def f():\n  from .impl import A", ""],
    ["an import inside a class binds nothing in the module", "class C:\n  from .impl import A", ""],
    ["a loop over names", "from . import impl\nfor name in ['A']:\n  globals()[name] = getattr(impl, name)", "A"],
    [
      "a loop that may skip a step binds nothing",
      "import os\nfrom . import impl\nfor n in ['A']:\n  if os.sep: continue\n  globals()[n] = impl.A",
      "",
    ],
    ["a loop's leftover variable is no alias", "from . import impl\nfor cls in (impl.A, impl.B): pass", ""],
    ["globals().update", "from . import impl\nglobals().update({'X': impl.A}, Y=impl.B)", "X=A Y=B"],
  ]);
});

describe("a loop that may be left early", () => {
  const prelude = `${both}import os\nyes = os.getpid()\n__all__ = ['X']\n`;
  cases([
    ["may leave its variable at any item", `${prelude}for c in (A, B):\n  if yes: break\nX = c`, ""],
    ["may not reach its last step", `${prelude}for c in (A, B):\n  X = c\n  if yes: break`, ""],
    ["keeps what it binds before `break`", `${prelude}X = B\nfor c in (A,):\n  if yes:\n    X = c\n    break`, ""],
    [
      "keeps what it binds before `continue`",
      `${prelude}X = B\nfor c in (A,):\n  if yes:\n    X = c\n    continue`,
      "",
    ],
    ["may skip its `else`", `${prelude}X = A\nfor c in (A, B):\n  if yes: break\nelse:\n  raise ImportError`, "X=A"],
    [
      "is not left by an inner loop's `break`",
      `${prelude}for c in (A, B):\n  X = c\n  for d in (1, 2):\n    if yes: break`,
      "X=B",
    ],
  ]);

  test.each([
    ["that one path deletes", "for c in (impl.A, impl.B):\n  if os.getpid():\n    del c\n    break"],
    ["of a loop that may not run", "if not os.getpid():\n  for c in (impl.A, impl.B): pass"],
  ])("`imports` leaves out a variable %s", async (_, loop) => {
    const files = { ...IMPL, ...old(`import os\nfrom . import impl\n${loop}\ndel impl`) };
    expect(await aliasesOf(files, DOCUMENTED, { imports: true })).toEqual([]);
  });
});

describe("conditions", () => {
  const fallback = (first: string) => `try:\n  ${first}\nexcept ImportError:\n  from .impl import B as X`;
  const version = (check: string) =>
    `import sys\nif ${check}:\n  from .impl import A as X\nelse:\n  from .impl import B as X`;
  cases([
    ["an import that works skips its fallback", fallback("from .impl import A as X"), "X=A"],
    ["the standard library is there", fallback("import json; from .impl import A as X"), "X=A"],
    ["a name that only the fallback for another package binds gets no alias", fallback("import docutils"), ""],
    ["a module that is not there takes the fallback", fallback("from ._speedups import X"), "X=B"],
    ["a name that is not there takes the fallback", fallback("from .impl import X"), "X=B"],
    [
      "a module that raises ImportError takes the fallback",
      { ...old("raise ImportError\nX = 1"), "pack/__init__.py": fallback("from .old import X") },
      "X=B",
    ],
    [
      "an optional import beats its placeholder",
      "try:\n  import colorsys\n  from .impl import A\nexcept ImportError:\n  A = None",
      "A",
    ],
    [
      "suppress(ImportError)",
      "from contextlib import suppress\nwith suppress(ImportError):\n  from .impl import A\n  from .gone import B",
      "A",
    ],
    ["a version that every Python has reached", version("sys.version_info >= (3, 8)"), "X=A"],
    ["a version that none has", version("sys.version_info[:2] >= (4, 0)"), "X=B"],
    ["sys.hexversion and sys.version", version("sys.hexversion < 0x03080000 or sys.version[0] == '2'"), "X=B"],
    ["Python 2", version("sys.version_info[0] == 2 or sys.version_info.major < 3"), "X=B"],
    ["a flag made from the version", version("(PY3 := sys.version_info[0] >= 3) and PY3"), "X=A"],
    ["TYPE_CHECKING binds nothing", `from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n  ${both}`, ""],
    [
      "its else branch runs",
      "import typing as t\nif t.TYPE_CHECKING:\n  from .impl import A\nelse:\n  from .impl import B",
      "B",
    ],
    ["`not TYPE_CHECKING` runs", `from typing import TYPE_CHECKING as TC\nif not TC:\n  ${both}`, "A B"],
    ["a script's main block does not run", `if __name__ == '__main__':\n  ${both}`, ""],
    [
      "an environment variable is not set",
      `import os\n${version("os.getenv('OLD', '0') == '0' and 'OLD' not in os.environ")}`,
      "X=A",
    ],
    ["branches that agree", "import os\nif os.sep:\n  from .impl import A\nelse:\n  from pack.impl import A", "A"],
  ]);

  test.each([
    ["the platform", version("sys.platform == 'win32'")],
    ["a version that Pythons in support differ on", version("sys.version_info >= (3, 13)")],
    ["another package being installed", fallback("import elsewhere; from .impl import A as X")],
  ])("a name that depends on %s is reported, and gets no alias", async (_, init) => {
    const { links, messages } = await aliasRun({ ...IMPL, "pack/__init__.py": init }, DOCUMENTED);
    expect(links).toEqual([]);
    expect(messages).toEqual([
      expect.stringMatching(/^pack\/__init__\.py:\d: no alias pack\.X: .*impl\.A or pack\.impl\.B/),
    ]);
  });
});

test("a helper that skips duplicates adds its names to an __all__ that is partly unknown", async () => {
  const source = `${both}__all__ = ["B", *eval("[]")]
def adopt(names):
  seen = set(__all__)
  for name in names:
    if name not in seen: __all__.append(name)
adopt(["A"])`;
  const files = { ...IMPL, ...old(source), "pack/__init__.py": "from .old import *" };
  expect(await aliasesOf(files, DOCUMENTED)).toContain("pack.A -> pack.impl.A");
});

test("a function that one path imports hides the submodule of its name", async () => {
  const files = {
    "pack/__init__.py": "import os\nif os.getpid():\n  from .run import run",
    "pack/run.py": "def run(): ...",
  };
  expect(await aliasesOf(files, ["function pack.run"])).toEqual(["pack.run.run -> pack.run"]);
});

describe("a class that a call makes", () => {
  const documented = ["class pack.Base", "method pack.Base.run", "method pack.Base.stop", "class pack.Made"];
  const made = (call: string) => ({
    "pack.py": `import json\nclass Meta(type): ...\nclass Base:\n  def run(self): ...\n  def stop(self): ...\nMade = ${call}`,
  });

  test.each(["type", "Meta"])("inherits what the namespace given to %s does not override", async (callee) => {
    const files = made(`${callee}("Made", (Base,), {"stop": None})`);
    expect(await aliasesOf(files, documented, { inherited: true })).toEqual(["pack.Made.run -> pack.Base.run"]);
  });

  test("inherits nothing where the namespace is unknown", async () => {
    const files = made(`type("Made", (Base,), json.loads('{"stop": 1}'))`);
    expect(await aliasesOf(files, documented, { inherited: true })).toEqual([]);
  });
});

describe("a module that becomes an instance of a class", () => {
  const lazy = `import sys, types
__all__ = ["A"]
class Lazy(types.ModuleType):
  def __getattr__(self, name):
    if name == "A": return __import__(self.__name__ + ".impl", None, None, ["A"]).A
    raise AttributeError(name)
`;
  cases([
    [
      "has its __getattr__, through sys.modules",
      `${lazy}new = Lazy(__name__)\nnew.__dict__.update(globals())\nsys.modules[__name__] = new`,
      "A",
    ],
    [
      "does not vouch for an import for type checkers, where its answer is unknown",
      `if False: from .impl import B as A\n${lazy.replace('["A"]).A', "['A']).__dict__[chr(65)]")}sys.modules[__name__] = Lazy(__name__)`,
      "",
    ],
    ["has its __getattr__, through __class__", `${lazy}sys.modules[__name__].__class__ = Lazy`, "A"],
  ]);
});

describe("platform twins", () => {
  const twins = (test: string) => ({
    "pack/__init__.py": `import os, platform, sys\nWIN = os.name == "nt"\nif ${test}:\n  from ._win import *\nelse:\n  from ._posix import *`,
    "pack/_win.py": "def swing(): ...\ndef handle(): ...",
    "pack/_posix.py": "def swing(): ...",
  });

  test.each([
    "sys.platform == 'win32'",
    "sys.platform.startswith('win')",
    "sys.platform[:3] in ('win', 'cyg')",
    "platform.system() == 'Windows'",
    "WIN and input()",
    "not (os.name == 'posix' or input())",
  ])("are documented as Linux has them, with a name that only another platform has (%s)", async (test) => {
    expect((await aliasRun(twins(test), ["function pack.swing", "function pack.handle"])).links).toEqual([
      "pack._posix.swing -> pack.swing",
      "pack._win.handle -> pack.handle",
    ]);
  });

  test.each([
    ["pack.swing", "no alias pack._win.swing"],
    ["pack._win.swing", "no alias pack.swing"],
  ])("are reported where %s is documented", async (name, missed) => {
    const { messages } = await aliasRun(twins("WIN"), [`function ${name}`]);
    expect(messages).toEqual([expect.stringContaining(`${missed}: ${name} documents another platform's version`)]);
  });

  test("are not reported once a rule links them, or each is documented", async () => {
    const aliases = { "pack._win.swing": "pack.swing" };
    expect((await aliasRun(twins("WIN"), ["function pack.swing"], { aliases })).messages).toEqual([]);
    expect((await aliasRun(twins("WIN"), ["function pack._win.swing", "function pack._posix.swing"])).messages).toEqual(
      [],
    );
  });

  test("get no alias where more than the platform decides", async () => {
    expect((await aliasRun(twins("WIN or input()"), ["function pack.swing"])).links).toEqual([]);
  });
});

describe("a name that unread code may have bound", () => {
  cases([
    [
      "is not the fallback that a test on globals() guards",
      "exec('X = 1')\nif 'X' not in globals():\n  from .impl import A as X",
      "",
    ],
    [
      "is not set by a function of a module that has replaced its globals",
      {
        ...old("def put(cls):\n  global X\n  X = cls\n(lambda g: (g.clear(), g.update(put=id)))(globals())"),
        "pack/__init__.py": "from . import impl, old\nold.put(impl.A)",
      },
      "",
    ],
  ]);
});

describe("shims", () => {
  const refuse = "  raise AttributeError(name)";
  cases([
    [
      "a module of nothing but imports",
      old(`"""Moved."""\nimport warnings\n${both}warnings.warn('moved')`),
      "old.A old.B",
    ],
    [
      "one that names its warning's message",
      old(`import warnings\n${both}msg = 'moved'\nwarnings.warn(msg)`),
      "old.A old.B",
    ],
    [
      "__getattr__ that imports relative to __spec__",
      old(
        "import importlib\ndef __getattr__(name):\n  return getattr(importlib.import_module('.impl', __spec__.parent), name)",
      ),
      "old.A old.B",
    ],
    [
      "__getattr__ that uses pkgutil",
      old(
        `import pkgutil\ndef __getattr__(name):\n  if name == 'X': return pkgutil.resolve_name('pack.impl:A')\n${refuse}`,
      ),
      "old.X=A",
    ],
    ["a script is no shim", old(`${both}A()`), ""],
    [
      "a module that replaces itself in sys.modules",
      old("import sys\nfrom . import impl\nsys.modules[__name__] = impl"),
      "old.A old.B",
    ],
    [
      "a package that registers an old name",
      "import sys\nfrom . import impl\nsys.modules[f'{__name__}.old'] = impl",
      "old.A old.B",
    ],
    [
      "__getattr__ with `if name ==`",
      old(`def __getattr__(name):\n  if name == 'X':\n    from .impl import A\n    return A\n${refuse}`),
      "old.X=A",
    ],
    [
      "__getattr__ with match",
      old(`from . import impl\ndef __getattr__(name):\n  match name:\n    case 'X' | 'Y': return impl.B\n${refuse}`),
      "old.X=B old.Y=B",
    ],
    [
      "__getattr__ with a table of objects",
      old(
        `from . import impl\nT = {'X': impl.A}\ndef __getattr__(name):\n  try:\n    return T[name]\n  except KeyError:\n  ${refuse}`,
      ),
      "old.X=A",
    ],
    [
      "__getattr__ with a table of paths",
      old(`
        import importlib
        T = {"X": "pack.impl.B", "Gone": "pack.impl.Nothing"}
        def __getattr__(name):
            if (path := T.get(name)) is None:
                raise AttributeError(name)
            module, _, leaf = path.rpartition(".")
            value = globals()[name] = getattr(importlib.import_module(module), leaf)
            return value`),
      "old.X=B",
    ],
    [
      "__getattr__ that forwards everything",
      old("from . import impl\ndef __getattr__(name):\n  return getattr(impl, name)"),
      "old.A old.B",
    ],
    [
      "__getattr__ that forwards its __all__ through a helper",
      {
        "pack/_util.py": `
          from importlib import import_module
          def forward(*, package, private, all, attribute):
              if attribute not in all:
                  raise AttributeError(attribute)
              for module in private:
                  try:
                      return getattr(import_module(f"{package}.{module}"), attribute)
                  except AttributeError as error:
                      if module == private[-1]:
                          raise error`,
        ...old(`
          from ._util import forward
          __all__ = ["A"]
          def __getattr__(name):
              return forward(package="pack", private=["_util", "impl"], all=__all__, attribute=name)`),
      },
      "old.A",
    ],
    [
      "__getattr__ that calls __import__ with a level that it has counted",
      old(`
        def __getattr__(name):
            if name != "A": raise AttributeError(name)
            place, dots = ".impl", 0
            while place[dots] == ".":
                dots += 1
            return getattr(__import__(place[dots:], globals(), None, [name], dots), name)`),
      "old.A",
    ],
    [
      "a false flag shows the imports that a __getattr__ stands for",
      old(`
        FOR_EDITORS = False
        if FOR_EDITORS:
            from .impl import A
        def __getattr__(name):
            if name == "A": return __import__("pydoc").locate("pack.impl.A")
            raise AttributeError(name)`),
      "old.A",
    ],
    [
      "__getattr__ that tests for a sentinel",
      old(`
        from . import impl
        _MISSING, _MOVED = object(), {"X": impl.B}
        def __getattr__(name):
            found = _MOVED.get(name, _MISSING)
            if found is _MISSING: raise AttributeError(name)
            return found`),
      "old.X=B",
    ],
    [
      "__getattr__ made by a factory",
      old(
        `from . import impl\ndef make(table):\n  def get(name):\n    if name in table: return getattr(impl, table[name])\n  ${refuse}\n  return get\n__getattr__ = make({'X': 'B'})`,
      ),
      "old.X=B",
    ],
    [
      "TYPE_CHECKING says what a __getattr__ gives, where it cannot be followed",
      old(`
        import typing, pydoc
        if typing.TYPE_CHECKING:
            from .impl import A, B
        def __getattr__(name):
            if name == "A":
                return pydoc.locate("pack.impl.A")
            raise AttributeError(name)`),
      "old.A",
    ],
  ]);

  test("a __getattr__ that may refuse a name gives no alias, and a warning with its line", async () => {
    const source = `import os\nfrom . import impl\ndef __getattr__(name):\n  if os.path.exists(name): return getattr(impl, name)\n${refuse}`;
    const { links, messages } = await aliasRun({ ...IMPL, ...old(source) }, DOCUMENTED);
    expect(links).toEqual([]);
    expect(messages).toEqual(["pack/old.py:3: cannot tell all that this __getattr__ supplies"]);
  });

  test.each([
    [
      "attach",
      {
        "pack/__init__.py":
          "import lazy_loader as lazy\n__getattr__, __dir__, __all__ = lazy.attach(__name__, ['impl'], {'impl': ['A']})",
      },
    ],
    [
      "attach_stub",
      {
        "pack/__init__.py":
          "from lazy_loader import attach_stub\n__getattr__, __dir__, __all__ = attach_stub(__name__, __file__)",
        "pack/__init__.pyi": "from . import impl\nfrom .impl import A",
      },
    ],
  ])("lazy_loader.%s supplies its names", async (_, files) => {
    const { links, messages } = await aliasRun({ ...IMPL, ...files }, DOCUMENTED);
    expect([links, messages]).toEqual([["pack.A -> pack.impl.A"], []]);
  });
});

describe("compiled modules", () => {
  const init = { "pack/__init__.py": "from ._ext import X" };

  test.each(["_ext.cpython-311-x86_64-linux-gnu.so", "_ext.pyx", "unrelated.txt"])(
    "with no stub, an import shows where a name is defined (beside %s)",
    async (file) => {
      const { links } = await aliasRun({ ...init, [`pack/${file}`]: "" }, ["class pack.X", "method pack.X.run"]);
      expect(links).toEqual(["pack._ext.X -> pack.X", "pack._ext.X.run -> pack.X.run"]);
    },
  );

  test("a stub gives the definitions, and its plain imports bind nothing", async () => {
    const files = {
      ...IMPL,
      "pack/__init__.py": "from ._ext import *",
      "pack/_ext.pyi": "from .impl import A, B as B\nclass X: ...\nLIMIT: int",
    };
    const { links } = await aliasRun(files, [...DOCUMENTED, "class pack.X", "data pack.LIMIT"], { imports: true });
    expect(links).toEqual(["pack.B -> pack.impl.B", "pack._ext.LIMIT -> pack.LIMIT", "pack._ext.X -> pack.X"]);
  });

  test.each([
    ["is not believed alone", "", "", false],
    ["is believed with __all__", "__all__ = ['A']", "", true],
    ["is believed where source imports it", "", "from ._ext import A as _A", true],
  ])("a stub's `import A as A` %s", async (_, all, init, isLinked) => {
    const files = { ...IMPL, "pack/__init__.py": init, "pack/_ext.pyi": `from .impl import A as A\n${all}` };
    expect((await aliasRun(files, DOCUMENTED)).links).toEqual(isLinked ? ["pack._ext.A -> pack.impl.A"] : []);
  });

  test("a stub's `import A as A` is believed where the docs list it", async () => {
    const files = { ...IMPL, "pack/_ext.pyi": "from .impl import A as A" };
    expect((await aliasRun(files, ["class pack._ext.A"])).links).toEqual(["pack.impl.A -> pack._ext.A"]);
  });

  test("a stub with no module, beside extensions that have been built, is not believed", async () => {
    const files = { ...IMPL, "pack/_ext.so": "", "pack/ghost.pyi": "from .impl import A as A" };
    expect((await aliasRun(files, DOCUMENTED)).links).toEqual([]);
  });

  test("a stub adds no name to a .py file that leaves none unknown", async () => {
    expect(await aliasesOf({ ...IMPL, "pack/__init__.pyi": both }, DOCUMENTED)).toEqual([]);
  });

  test("a compiled module that is there does not take the fallback", async () => {
    const files = {
      ...IMPL,
      "pack/_ext.so": "",
      "pack/__init__.py": "try:\n  from ._ext import A\nexcept ImportError:\n  from .impl import A",
    };
    expect((await aliasRun(files, DOCUMENTED)).links).toEqual([]);
  });
});

describe("what cannot be followed is a warning with its line, and the rest goes on", () => {
  test.each([
    ["a syntax error", "def broken(:\n  pass", /syntax error/],
    ["a syntax error in a function", "def broken(): return = 1", /syntax error/],
    ["an open string in a long file", `def broken(): "\n${"# padding\n".repeat(500)}`, /syntax error/],
    ["a star import from outside", "from os.path import *", /cannot list the names that \* takes from os\.path/],
    ["exec", "exec('C = A')", /cannot tell which names/],
    ["a computed name", "globals()[input()] = A", /cannot tell which names/],
    ["a computed object", "globals()['C'] = eval('A')", /cannot tell which objects/],
    [
      "a __getattr__ that returns one",
      "def __getattr__(name): return {'C': eval('A')}[name]",
      /cannot tell all that this __getattr__/,
    ],
    ["a name that is nowhere", "from .impl import Nothing", /cannot find Nothing in pack\.impl/],
    ["an import above the top", "from ... import x", /climbs out/],
  ])("%s", async (_, statement, message) => {
    const { links, messages } = await aliasRun(
      { ...IMPL, "pack/__init__.py": `from .impl import A\n${statement}\n` },
      DOCUMENTED,
    );
    expect(links).toEqual(["pack.A -> pack.impl.A"]);
    expect(messages).toEqual([expect.stringMatching(new RegExp(`^pack/__init__\\.py:2: .*${message.source}`))]);
  });
});
