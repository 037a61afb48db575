import { expect, test } from "vitest";
import { aliasRun } from "../../support/alias.js";

const IMPL = { "pack/impl.py": "class A:\n  def run(self): ...\nclass B: ..." };
const ADVICE = "; a rule or `python` can settle it";

async function affected(source: string, documented: string[], options = {}) {
  const { warnings, messages } = await aliasRun({ ...IMPL, "pack/__init__.py": source }, documented, options);
  return warnings.flatMap(({ affects }, at) => (affects ? `${affects} @ ${messages[at]}` : []));
}

test.each([
  [
    "a documented name that only exec makes",
    "exec('from pack.impl import A')",
    "pack.A",
    "pack.A @ pack/__init__.py:1: cannot tell which names this binds, so pack.A may lack an alias",
  ],
  [
    "a documented name that __getattr__ works out",
    "def __getattr__(name): return eval(name)",
    "pack.A",
    "pack.A @ pack/__init__.py:1: cannot tell all that this __getattr__ supplies, so pack.A may lack an alias",
  ],
  [
    "a documented object under a computed name",
    "from . import impl\nglobals()[input()] = impl.A",
    "pack.impl.A",
    "pack.impl.A @ pack/__init__.py:2: cannot tell which names this binds, so pack.impl.A may lack an alias",
  ],
  [
    "an import for type checkers in a module that replaces itself",
    "import sys, other\nif False: from .impl import A\nsys.modules[__name__] = other.Lazy()",
    "pack.impl.A",
    "pack.impl.A @ pack/__init__.py:3: cannot follow the object that replaces pack in sys.modules, so pack.impl.A may lack an alias",
  ],
  [
    "a name that may be a documented object",
    "from . import impl\nX = impl.A if input() else impl.B",
    "pack.impl.A",
    "pack.impl.A @ pack/__init__.py:2: no alias pack.X: only a running program can tell whether it is pack.impl.A or something else",
  ],
  [
    "a documented name that may be either of two classes",
    "from . import impl\nX = impl.A if input() else impl.B",
    "pack.X",
    "pack.X @ pack/__init__.py:2: no alias for where pack.X is defined: only a running program can tell whether it is pack.impl.A or pack.impl.B",
  ],
])("%s is reported, with advice", async (_, source, name, expected) => {
  expect(await affected(source, [`class ${name}`])).toEqual([expected + ADVICE]);
});

test("an inherited member that an unread base may override is reported", async () => {
  const source = "from . import impl\nimport other\nclass C(other.Base, impl.A): ...";
  const documented = ["class pack.C", "class pack.impl.A", "method pack.impl.A.run"];
  expect(await affected(source, documented, { inherited: true })).toEqual([
    expect.stringMatching(/^pack\.C @ pack\/__init__\.py:3: no alias pack\.C\.run: a base that cannot be read/),
  ]);
  expect(await affected(source, documented)).toEqual([]);
});

test("an override in plain sight is not reported", async () => {
  const source = "from . import impl\nclass C(impl.A):\n  def run(self): ...\nclass D(C): ...";
  const documented = ["class pack.D", "class pack.impl.A", "method pack.impl.A.run"];
  expect(await affected(source, documented, { inherited: true })).toEqual([]);
});

test("code that cannot be followed affects nothing while each documented name is found", async () => {
  expect(await affected("from .impl import A\nexec('x = 1')", ["class pack.A"])).toEqual([]);
});

test.each([
  ["exec('from pack.impl import A')", "pack.A", { "pack.impl.A": "pack.A" }],
  ["from . import impl\nX = impl.A if input() else impl.B", "pack.impl.A", { "pack.X": "pack.impl.A" }],
])("a rule settles %s", async (source, name, aliases) => {
  expect(await affected(source, [`class ${name}`], { aliases })).toEqual([]);
});
