// What a bare word means, and why a reference is dead. A second meaning gives no link, and a doubt gives no cause.
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { objinv } from "../support/cli.js";
import { tree } from "../support/files.js";
import { intersphinxWith } from "../support/intersphinx.js";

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
  "kit/words.py": `
    """LIMIT, retries

    Attributes
    ----------
    retries : int
    """
    from dep import LIMIT, URL, Base, Order, copy, retries, timeout, verbose
    from dep.parts import Slab
    from stray import Sheep, graze
    from tools import record
    from kit.net import send
    def prose(depth, *rest, **options):
        """copy, LIMIT, URL, Base, send, graze, depth, options, depth.real, record._asdict, Order, Order.size"""
    def numpy_style():
        """copy, timeout, Base

        Returns
        -------
        copy, other : list
        Base
            Not a name.
        """
    def google_style():
        """copy, Base

        Yields:
            copy (list): A name.
            Base: A type.
        """
    def starred(*values, **options):
        """copy, retries

        Other Parameters
        ----------------
        *copy, **retries
        """
    def sphinx_style():
        """:returns copy: A name."""
    def lay(tile):
        """width"""
    class Tile(Slab):
        width = 1
        lay = lay
  `,
  "kit/other.py":
    "import dep as d, wire\nfrom dep.parts import Slab as School\nfrom stray import Sheep as Bag\nBuffer = d.Base\n",
  "kit/forwarded.py": "from sunset import forward\nforward(__name__, to='kit.raw')\n",
  "kit/logged.py": "import logging\nlog = logging.getLogger(__name__)\n",
  "site/dep/parts.py": "from dep._slab import Slab\n",
  "site/dep/_slab.py": "class Slab:\n    def flip(self): ...\n",
  "site/tools.py": "def record(): ...\n",
  "site/wire.py": "from _wire import *\nclass wire: ...\ndef connect(): ...\n",
  "site/_wire.so": "",
  "site/guide.py": "class Step: ...\n",
  "site/space/mapped/__init__.py": "class Hidden: ...\n",
  "site/space/unmapped/__init__.py": "class Thing: ...\n",
  "site/dep/__init__.py": `
    from .typing import Grid
    class timeout(Exception): ...
    from stray import Sheep
    class Base:
        "Holds a Sheep, for a Client."
        def close(self): ...
        def copy(self): ...
    def copy(): ...
    def retries(): ...
    def verbose(): ...
  `,
  "site/stray.py": "class Sheep: ...\ndef graze(): ...\n",
  "site/dep/_native.so": "",
  "site/dep/typing.py": "type Grid[T] = list[list[T]]\n",
};

const listing = (text: string) => text.split(/,\s*/).map((item) => item.trim().split(" "));
const OWN =
  listing(`class kit.raw.Raw, method kit.raw.Raw.read, class kit.raw.School, class kit.net.Client, method kit.net.Client.get,
  method kit.net.Client.post, class kit.net.Bag, function kit.net.send, class kit.elsewhere.Lost,
  class kit.words.Tile`);
const DEP =
  listing(`module dep, exception dep.timeout, attribute dep.timeout.errno, class dep.Base, data dep.typing.Grid,
  method dep.Base.close, method dep.Base.copy, function dep.copy, function dep.retries, function dep.verbose,
  data dep.LIMIT, class dep.URL, pydantic_model dep.Order, pydantic_field dep.Order.size, class dep.Unused,
  class dep.api.Slab, method dep.api.Slab.flip, class dep._slab.Slab dep.api.Slab, method Slab.stray`);

const inGet = { role: "py:obj", module: "kit.net", cls: "Client", docstring: "kit.net.Client.get" };
const inSend = { role: "py:obj", module: "kit.net", docstring: "kit.net.send" };
const inWords = (name: string, target: string) => ({
  role: "py:obj",
  module: "kit.words",
  docstring: `kit.words${name && `.${name}`}`,
  isDefaultRole: true,
  target,
});
const method = (target: string) => ({ role: "py:meth", target });

/** A behaviour, a reference, and its link or cause. */
const CASES: [string, object, string | RegExp][] = [
  ["an attribute that a method sets hides an import", { ...inGet, target: "timeout" }, /^defined at .*net.py:14,/],
  ["also at the start of a dotted name", { ...inGet, target: "timeout.errno" }, /^it may mean/],
  ["but not from :exc:", { ...inGet, role: "py:exc", target: "timeout" }, "-> dep.timeout"],
  ["so does an attribute that the docstring describes", { ...inGet, target: "verbose" }, /^defined at .*net.py:9,/],
  ["and a keyword that the docstring describes", { ...inSend, target: "retries" }, "the name of a parameter"],
  ["a word in that keyword's text is none", { ...inSend, role: "py:func", target: "timeout" }, "-> dep.timeout"],
  ["self.x is the class's member", { ...inGet, target: "self.get" }, "-> kit.net.Client.get"],
  ["and has its cause", { ...inGet, target: "self.timeout" }, /^defined at .*net.py:14,/],

  ["a plain word does not leave the project", inWords("prose", "copy"), /^quiet: a plain word/],
  ["nor with :any:", { ...inWords("prose", "copy"), role: "any" }, /^quiet: a plain word/],
  ["nor does a constant", inWords("prose", "LIMIT"), /^quiet: a plain word/],
  ["a role shows that it is code", { ...inWords("prose", "copy"), role: "py:func" }, "-> dep.copy"],
  ["so do brackets", inWords("prose", "copy()"), "-> dep.copy"],
  ["and a class's capital letter", inWords("prose", "Base"), "-> dep.Base"],
  ["or capitals, if it is a class", inWords("prose", "URL"), "-> dep.URL"],
  ["a plain word may be the project's own function", inWords("prose", "send"), "-> kit.net.send"],
  ["a plain word is not blamed on the mapping", inWords("prose", "graze"), ""],
  ["a parameter is quiet in the default role", inWords("prose", "depth"), "quiet: the name of a parameter"],
  ["with its stars too", inWords("prose", "**options"), "quiet: the name of a parameter"],
  ["a docstring may describe it with its stars", inWords("starred", "retries"), "quiet: the name of a parameter"],
  ["a function's docstring knows no class that shows it", { ...inWords("lay", "width"), cls: "Tile" }, ""],
  ["a parameter's attribute is no parameter", inWords("prose", "depth.real"), "it starts with the parameter depth"],
  ...["numpy_style", "google_style", "sphinx_style"].map((name): [string, object, RegExp] => [
    `a named result comes first in ${name}`,
    inWords(name, "copy"),
    /^quiet: the name of a result/,
  ]),
  ["but not before a role", { ...inWords("numpy_style", "copy"), role: "py:func" }, "-> dep.copy"],
  ["a result's type is no name in NumPy's style", inWords("numpy_style", "Base"), "-> dep.Base"],
  ["nor in Google's", inWords("google_style", "Base"), "-> dep.Base"],
  ["an attribute that a module describes comes first", inWords("", "retries"), /^quiet: the name of an attribute/],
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
  ["in the default role, a colon need not end a key", inWords("prose", "py:obj"), "not a valid Python name"],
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
  ["and a short name that another module gives a package", { target: "d.Base" }, /write dep.Base$/],
  ["but not a name that the project never uses", { target: "Unused" }, ""],
  ["nor a method that merely has that name", method("get"), ""],
  ["nor a plain word", { role: "py:obj", target: "send" }, ""],
  ["nor a name that also stands for something unlisted", { target: "Bag" }, ""],
  ["nor one module's nickname for a class", { target: "Buffer" }, ""],
  ["nor a name in a dependency's docstring", { target: "Client", docstring: "dep.Base" }, ""],
  ["a name with two meanings gets both", { target: "School" }, /several of that name: dep.\S+, kit.raw.School$/],

  ["a member is found under its class's other name", method("kit.words.Tile.flip"), "-> dep.api.Slab.flip"],
  ["a longer name that ends like that member is not it", method("kit.words.Tile.other.flip"), /no such member$/],
  ["an extension's type of class links", { ...inWords("prose", "Order"), position: "type" }, "-> dep.Order"],
  ["so does its member", { ...inWords("prose", "Order.size"), role: "py:attr" }, "-> dep.Order.size"],
  ["docs with no API are still mapped", { target: "guide.Step" }, "not listed by the inventory of py-guide"],
  ["a class that is listed without its module is no package", { target: "Slab.turn", role: "py:meth" }, ""],
  ["a namespace is no one project's", { target: "space.unmapped.Thing" }, /^in the package space.unmapped,/],
  ["its mapped part is", { target: "space.mapped.Hidden" }, "not listed by the inventory of space"],
  ["a function of an unmapped module is blamed on the mapping", method("wire.connect"), /^in the package wire,/],
  ["a method that is written without its class is not", { role: "py:obj", target: "wire.sendall" }, ""],
  ["nor is an attribute of a function", inWords("prose", "record._asdict"), ""],
  ["nor a member that the class lacks", method("stray.Sheep.fly"), ""],
  ["a module that hands out its __name__ may have any name", { target: "kit.forwarded.Raw" }, ""],
  ["unless it is to a logger", { target: "kit.logged.Raw" }, "no such name"],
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
    intersphinx: intersphinxWith({
      dep: DEP.map(([type, name, anchor = name]) => `py:${type}\thttps://dep.example/#${anchor}\t${name}`).join("\n"),
      "py-guide": "std:doc\thttps://guide.example/\tindex",
      space: "py:module\thttps://space.example/\tspace.mapped",
    }),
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
  const referenceOf = (given: object) => ({
    ...defaults,
    isFromSource: "docstring" in given || "owner" in given,
    ...given,
  });
  const [toResolve, toSuggest] = [CASES.map(([, given]) => given), NEAREST.map(([given]) => given)];
  const requests = [
    { verb: "resolve", subject: toResolve.map(referenceOf) },
    ...toSuggest.map((given) => ({ verb: "suggest", subject: referenceOf(given) })),
  ];
  const input = [{ verb: "open", subject: project }, ...requests].map((one) => JSON.stringify(one)).join("\n");
  const { stdout, stderr } = await objinv(["sphinx"], { input });
  expect(stderr).toBe("");
  const [, answers, ...suggestions] = stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line).reply);
  for (const [at, given] of toResolve.entries()) replies.set(given, answers[at]);
  for (const [at, given] of toSuggest.entries()) replies.set(given, suggestions[at]);
});

test.each(CASES)("%s", (_, reference, expected) => {
  const { entry, cause } = replies.get(reference);
  expect(entry ? `-> ${entry.name}` : `${cause.isQuiet ? "quiet: " : ""}${cause.text}`).toEqual(
    typeof expected === "string" ? expected : expect.stringMatching(expected),
  );
});

test.each(NEAREST)("the nearest names to %j are %j", (reference, names) => {
  expect(replies.get(reference)).toEqual(names);
});
