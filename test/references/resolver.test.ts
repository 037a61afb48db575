// The extension's other end, asked directly: above all, the links that must not be made.
import { join } from "node:path";
import { expect, test } from "vitest";
import { objinv } from "../support/cli.js";
import { tree } from "../support/files.js";
import { intersphinxWith } from "../support/intersphinx.js";

const SOURCE = {
  "objinv.toml": 'removed = ["kit.gone.*"]\n',
  "kit/__init__.py": "from kit.a import Box, Fault as TimeoutError, Child\nfrom kit.b import make\n",
  "kit/a.py": `
    from dataclasses import dataclass
    class Box:
        def __init__(self): ...
        def open(self): ...
        def shut(self): ...
    class Child(Box):
        def shut(self): ...
    @dataclass(frozen=True)
    class Data(Box): ...
    class Fault(Exception): ...
    Tin = Box
  `,
  "kit/b.py": "from dep import Box\nclass Hidden: ...\ndef make():\n  'Box'\nclass Can: ...\nTin = Can\n",
  "kit/c.py": "from kit.b import Hidden as Box\nimport dep\ndef use():\n  'Box'\n",
  "kit/d.py": `
    'Case.open, ds.Thing, StrPath'
    from typing import TYPE_CHECKING, Any
    if TYPE_CHECKING:
        import dep.sub as ds
        from _typeshed import StrPath
        from .a import Box as Case
    else:
        Case = Any
  `,
  "kit/bags.py": "class Bag[T: (int, str), *Ts]:\n    def swap[U](self, a: T, b: U): ...\ndef other(a: T): ...\n",
  "kit/e.py": `
    from kit.a import Box, Child
    from kit.b import make
    from dep.sub import *
    def local():
        "Child"
        from kit.b import Child
    def same():
        "Child"
        from kit.a import Child
    def starred():
        "Box"
    class Recipe:
        make: bool
        def run(self):
            "make"
  `,
  "site/dep/sub.py": "from dep import Box\n",
  "kit/gone.py": "from kit.a import Box\n",
};

const ENTRIES = [
  "class kit.a.Box",
  "method kit.a.Box.__init__",
  "method kit.a.Box.open",
  "method kit.a.Box.shut",
  "class kit.a.Child",
  "exception kit.a.Fault",
  "class kit.b.Can",
  "function kit.make",
  "function kit.c.use",
].map((line) => {
  const [type, name] = line.split(" ");
  return { name, type: `py:${type}`, priority: 1, uri: `api.html#${name}`, title: name };
});

const folder = tree(SOURCE);

const DEP = ["dep.Box", "dep.sub.Thing"].map((name) => `py:class\thttps://dep.example/#${name}\t${name}`).join("\n");

async function ask(verb: string, given: object) {
  const project = {
    folder,
    overrides: {},
    options: {},
    importable: [],
    environment: {
      path: [join(folder, "site")],
      builtinModules: ["_io", "builtins"],
      standardModules: ["_io", "builtins"],
      version: [3, 12, 1],
    },
    inventory: { project: "kit", version: "1", entries: ENTRIES },
    intersphinx: intersphinxWith({ dep: DEP }),
  };
  const reference = {
    role: "py:class",
    module: "",
    cls: "",
    docstring: "",
    owner: "",
    position: "prose",
    declaredAs: "",
  };
  const asked = { ...reference, isFromSource: "docstring" in given, ...given };
  const requests = [
    { verb: "open", subject: project },
    { verb, subject: verb === "resolve" ? [asked] : asked },
  ];
  const { stdout, stderr } = await objinv(["sphinx"], { input: requests.map((one) => JSON.stringify(one)).join("\n") });
  expect(stderr).toBe("");
  const { reply } = JSON.parse(stdout.trimEnd().split("\n")[1]);
  return verb === "resolve" ? reply[0] : reply;
}

test.each([
  [
    "a name means what its docstring's module imports",
    { target: "Box", module: "kit", docstring: "kit.make" },
    ["dep.Box"],
  ],
  ["a name bound to an undocumented class stays dead", { target: "Box", module: "kit", docstring: "kit.c.use" }, []],
  ["the same name on a page means the package's", { target: "Box", module: "kit" }, ["kit.a.Box"]],
  ["a builtin is not taken for an alias of its name", { target: "TimeoutError", module: "kit", isBuiltin: true }, []],
  ["an inherited method leads to its base", { role: "py:meth", target: "kit.Child.open" }, ["kit.a.Box.open"]],
  ["so does an inherited constructor", { role: "py:meth", target: "kit.Child.__init__" }, ["kit.a.Box.__init__"]],
  ["a dataclass has a constructor of its own", { role: "py:meth", target: "kit.a.Data.__init__" }, []],
  ["an undocumented override does not", { role: "py:meth", target: "kit.Child.shut" }, []],
  ["a suffix of one alias is that alias", { target: "a.Tin", isSpecific: true }, ["kit.a.Box"]],
  ["a suffix of two different aliases is neither", { target: "Tin", isSpecific: true }, []],
  ["an import for type checkers counts", { target: "Case.open", docstring: "kit.d" }, ["kit.a.Box.open"]],
  ["so does one from another project", { target: "ds.Thing", docstring: "kit.d" }, ["dep.sub.Thing"]],
  [
    "a name that the function imports again from elsewhere stays dead",
    { target: "Child", docstring: "kit.e.local" },
    [],
  ],
  ["imported again from the same place, it links", { target: "Child", docstring: "kit.e.same" }, ["kit.a.Child"]],
  ["a later * from a dependency rebinds a name", { target: "Box", docstring: "kit.e.starred" }, ["dep.Box"]],
  [
    "a field of the class hides the module's function",
    { role: "py:obj", target: "make", module: "kit.e", cls: "Recipe", docstring: "kit.e.Recipe.run" },
    [],
  ],
  ["a removed name stays dead", { target: "kit.gone.Box" }, []],
  [":mod: finds no class", { role: "py:mod", target: "kit.Box" }, []],
  ["another domain finds no Python name", { role: "cpp:class", target: "kit.Box" }, []],
  ["a very long name is no burden", { target: "kit.".repeat(100_000).concat("Box") }, []],
])("%s", async (_, reference, names) => {
  const { entry } = await ask("resolve", reference);
  expect(entry ? [entry.name] : []).toEqual(names);
});

test.each([
  ["kit.a.Chlid", ["kit.a.Child"]],
  ["kit.a.Chil", ["kit.a.Child"]],
  ["kit.old.Fault", ["kit.a.Fault"]],
  ["http.client.Fault", []],
  ["Bot", []],
])("the hint for %s is %j", async (target, names) => {
  expect(await ask("suggest", { target })).toEqual(names);
});

test.each([
  ["T", "kit.bags.Bag.swap", true],
  ["U", "kit.bags.Bag.swap", true],
  ["typing.Ts", "kit.bags.Bag", true],
  ["str", "kit.bags.Bag", false],
  ["T.typo", "kit.bags.Bag", false],
  ["T", "kit.bags.other", false],
])("%s in %s is quieted as a type parameter: %s", async (target, owner, isQuiet) => {
  expect((await ask("resolve", { target, owner, position: "signature" })).cause.isQuiet).toBe(isQuiet);
});

test("a name from _typeshed is quiet, and no package to add to intersphinx_mapping", async () => {
  const { cause } = await ask("resolve", { target: "StrPath", docstring: "kit.d" });
  expect(cause).toMatchObject({ kind: "typeshed", isQuiet: true });
});

test.each([{ target: "_io.BytesIO" }, { role: "py:func", target: "print", isBuiltin: true }])(
  "$target is said to be in the standard library",
  async (reference) => {
    const { cause } = await ask("resolve", reference);
    expect(cause.text).toBe("in the standard library, which intersphinx_mapping lacks");
  },
);
