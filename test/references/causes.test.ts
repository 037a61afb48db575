// What a bare word means, and why a reference is dead. A second meaning gives no link, and a doubt gives no cause.
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { objinv } from "../support/cli.js";
import { tree } from "../support/files.js";

const SOURCE = {
  "kit/__init__.py": `
    from typing import TYPE_CHECKING
    from dep import timeout
    if TYPE_CHECKING:
        from kit.raw import Raw
    try:
        from kit import _speedups
    except ImportError:
        pass
  `,
  "kit/raw.py": "class Raw:\n  def read(self): ...\nclass Lost: ...\nclass School: ...\n",
  "kit/late.py": "def setup():\n    global Made\n    Made = type('Made', (), {})\n",
  "kit/open.py": "def add(name):\n    globals()[name] = 1\n",
  "kit/_ext.so": "",
  "kit/tests/__init__.py": "class Case: ...\n",
  "kit/net.py": `
    import dep, dep.typing as dt
    from dep import Base, Grid as G, copy, retries, timeout, verbose
    from kit.raw import Raw
    from typing import Dict
    class Client(Base):
        """A client.

        Attributes:
            verbose (bool): Whether it talks.
        """
        port: int
        raw_type = Raw
        def __init__(self):
            self.timeout, self.close = 3, print
        def get(self):
            """timeout, retries, copy, verbose, timeout.errno"""
        def put(self, retries): ...
    def send(**options):
        """Keyword Args:
            retries (int): How often; see timeout.
        """
    def fill(grid: dt.Grid[int]): ...
    def empty(grid: G): ...
    class Bag(Dict[str, int]): ...
    class Proxy:
        def __getattr__(self, name): ...
    class Open:
        def __init__(self, **values):
            for name in values: setattr(self, name, values[name])
    @dep.decorate
    class Decorated: ...
    class Native(dep._native.Thing): ...
  `,
  "site/dep/__init__.py": `
    from .typing import Grid
    class timeout(Exception): ...
    from stray import Sheep
    class Base:
        "Holds a Sheep."
        def close(self): ...
        def copy(self): ...
    def copy(): ...
    def retries(): ...
    def verbose(): ...
  `,
  "site/stray.py": "class Sheep: ...\n",
  "site/dep/_native.so": "",
  "site/dep/typing.py": "type Grid[T] = list[list[T]]\n",
};

const listing = (text: string) => text.split(/,\s*/).map((item) => item.trim().split(" "));
const OWN =
  listing(`class kit.raw.Raw, method kit.raw.Raw.read, class kit.raw.School, class kit.net.Client, method kit.net.Client.get,
  method kit.net.Client.post, class kit.net.Bag, function kit.net.send, class kit.elsewhere.Lost`);
const DEP =
  listing(`module dep, exception dep.timeout, attribute dep.timeout.errno, class dep.Base, data dep.typing.Grid,
  method dep.Base.close, method dep.Base.copy, function dep.copy, function dep.retries, function dep.verbose`);

const inGet = { role: "py:obj", module: "kit.net", cls: "Client", docstring: "kit.net.Client.get" };
const inSend = { role: "py:obj", module: "kit.net", docstring: "kit.net.send" };
const method = (target: string) => ({ role: "py:meth", target });

/** A behaviour, a reference, and its link or cause. */
const CASES: [string, object, string | RegExp][] = [
  ["an attribute that a method sets hides an import", { ...inGet, target: "timeout" }, /^defined at .*net.py:14,/],
  ["also at the start of a dotted name", { ...inGet, target: "timeout.errno" }, /^it may mean/],
  ["but not from :exc:", { ...inGet, role: "py:exc", target: "timeout" }, "-> dep.timeout"],
  ["so does an attribute that the docstring describes", { ...inGet, target: "verbose" }, /^defined at .*net.py:9,/],
  ["and another method's parameter", { ...inGet, target: "retries" }, /^it may mean the parameter of Client.put/],
  ["and a keyword that the docstring describes", { ...inSend, target: "retries" }, "the name of a parameter"],
  ["a word in that keyword's text is the import", { ...inSend, target: "timeout" }, "-> dep.timeout"],
  [
    "an inherited member and an import are two meanings",
    { ...inGet, target: "copy" },
    "it may mean dep.Base.copy or dep.copy",
  ],
  ["unless the role decides", { ...inGet, role: "py:meth", target: "copy" }, "-> dep.Base.copy"],
  [
    "a plain word on a page is not the module's import",
    { role: "py:obj", module: "kit", target: "timeout" },
    /^(?!->)/,
  ],
  ["__init__ hides a dependency's method", method("kit.net.Client.close"), /^defined at .*net.py:14,/],
  [
    "an attribute is not its default",
    { role: "py:attr", target: "kit.net.Client.raw_type" },
    /^defined at .*net.py:12,/,
  ],
  ["nor has it that class's members", method("kit.net.Client.raw_type.read"), ""],
  ["a prefix may be no key of the mapping", { target: "np:numpy.ndarray" }, 'intersphinx_mapping has no key "np"'],
  ["an annotation alone defines one", { role: "py:attr", target: "kit.net.Client.port" }, /^defined at .*net.py:11,/],
  ["a name for type checkers leads to its class", { target: "kit.Raw" }, "-> kit.raw.Raw"],
  [
    "a type statement links by its bare name",
    { target: "Grid", owner: "kit.net.fill", position: "signature" },
    "-> dep.typing.Grid",
  ],
  [
    "also when imported as another",
    { target: "Grid", owner: "kit.net.empty", position: "signature" },
    "-> dep.typing.Grid",
  ],

  ["no base has a removed method", method("kit.net.Bag.shake"), "the class kit.net.Bag has no such member"],
  ["a builtin base's method exists", method("kit.net.Bag.items"), /^in the standard library/],
  ["__getattr__ is mentioned", method("kit.net.Proxy.shake"), /its __getattr__ may answer/],
  ["setattr may make any member", method("kit.net.Open.shake"), ""],
  ["so may a decorator", method("kit.net.Decorated.shake"), ""],
  ["and a compiled base may have any", method("kit.net.Native.shake"), ""],
  ["a module that was read in full lacks a name", { target: "kit.raw.Gone" }, "no such name"],
  ["a compiled module may have any", { target: "kit._ext.Gone" }, ""],
  ["so may one that writes to globals()", { target: "kit.open.Gone" }, ""],
  ["a function may bind a global", { target: "kit.late.Made" }, ""],
  ["an optional module may not be built here", { role: "py:mod", target: "kit._speedups" }, ""],
  ["tests exist, though they get no aliases", { target: "kit.tests.Case" }, /^defined at/],
  ["a class may be documented under a path that leads nowhere", { target: "kit.raw.Lost" }, ""],
  [
    "a word of unknown origin is not blamed on a module",
    { target: "dep", owner: "kit.net.Bag", position: "signature" },
    "",
  ],
  [
    "a dependency's import is of the package that it comes from",
    { target: "Sheep", docstring: "dep.Base" },
    /^in the package stray,/,
  ],
  ["prose in a type field is called so", { target: "optional", position: "type" }, /^prose/],
  ["so is a phrase", { target: "list of things", position: "type" }, /^prose/],
  ["a partial name gets the name to write", method("Client.get"), /write kit.net.Client.get$/],
  ["so does an inherited one", method("Client.copy"), /write kit.net.Client.copy$/],
  ["and a dependency's", { target: "Base", position: "type" }, /write dep.Base$/],
];

const NEAREST: [object, string[]][] = [
  [{ target: "Schol" }, ["kit.raw.School"]],
  [{ target: "CBool" }, []],
  [method("kit.net.Client.psot"), ["kit.net.Client.post"]],
  [method("kit.net.Client.host"), []],
  [method("kit.net.Bag.get"), []],
  [method("kit.net.BaseClient.get"), ["kit.net.Client.get"]],
  [{ target: "kit.old.Raw" }, ["kit.raw.Raw"]],
];

const replies = new Map();

beforeAll(async () => {
  const folder = tree(SOURCE);
  const entries = OWN.map(([type, name]) => ({
    name,
    type: `py:${type}`,
    priority: 1,
    uri: `a.html#${name}`,
    title: name,
  }));
  const canonical = { ...entries[0], name: "kit._raw.Raw", priority: -1 };
  const project = {
    folder,
    overrides: {},
    options: {},
    importable: [],
    environment: {
      path: [join(folder, "site")],
      builtinModules: ["builtins"],
      standardModules: ["builtins"],
      builtinMembers: { dict: ["items"] },
      version: [3, 12, 1],
    },
    inventory: { project: "kit", version: "1", entries: [...entries, canonical] },
    intersphinx: { dep: DEP.map(([type, name]) => [name, `py:${type}`, `https://dep.example/#${name}`]) },
  };
  const defaults = {
    role: "py:class",
    module: "",
    cls: "",
    docstring: "",
    owner: "",
    position: "prose",
    declaredAs: "",
  };
  const asked = [...CASES.map(([, given]) => ["resolve", given]), ...NEAREST.map(([given]) => ["suggest", given])];
  const requests = asked.map(([verb, given]: [string, object]) => ({
    verb,
    subject: { ...defaults, isFromSource: "docstring" in given || "owner" in given, ...given },
  }));
  const input = [{ verb: "open", subject: project }, ...requests].map((one) => JSON.stringify(one)).join("\n");
  const { stdout, stderr } = await objinv(["sphinx"], { input });
  expect(stderr).toBe("");
  const lines = stdout.trimEnd().split("\n").slice(1);
  for (const [at, [, given]] of asked.entries()) replies.set(given, JSON.parse(lines[at]).reply);
});

test.each(CASES)("%s", (_, reference, expected) => {
  const { target, cause } = replies.get(reference);
  expect(target ? `-> ${target.name}` : cause.text).toEqual(
    typeof expected === "string" ? expected : expect.stringMatching(expected),
  );
});

test.each(NEAREST)("the nearest names to %j are %j", (reference, names) => {
  expect(replies.get(reference)).toEqual(names);
});
