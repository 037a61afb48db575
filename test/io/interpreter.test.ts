import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { systemPython } from "../../scripts/system-python.mjs";
import { aliasesOf, aliasRun } from "../support/alias.js";

const python = systemPython();
const GENERATED = {
  "pack/__init__.py": "from . import impl\nfor name in impl.names():\n  exec(f'New{name} = impl.{name}')",
  "pack/impl.py": "class A:\n  def run(self): ...\ndef names(): return list('A')",
};
const DOCUMENTED = ["class pack.impl.A"];

test("it finds generated names that the text cannot show, and leaves no bytecode", async () => {
  expect((await aliasRun(GENERATED, DOCUMENTED)).links).toEqual([]);
  const { links, folder } = await aliasRun(GENERATED, DOCUMENTED, { python });
  expect([links, existsSync(join(folder, "pack/__pycache__"))]).toEqual([["pack.NewA -> pack.impl.A"], false]);
});

test("it sees the bases and overrides that a metaclass makes", async () => {
  const source = `
    class Base:
        def run(self): ...
        def stop(self): ...
    class Meta(type):
        def __new__(cls, name, bases, members):
            return super().__new__(cls, name, (Base,), {"ST".lower() + "op": print})
    class Child(metaclass=Meta): pass
    class Other(Base, metaclass=Meta): pass`;
  const documented = [
    "class pack.Base",
    "method pack.Base.run",
    "method pack.Base.stop",
    "class pack.Child",
    "class pack.Other",
  ];
  expect(await aliasesOf({ "pack.py": source }, documented, { python, inherited: true })).toEqual([
    "pack.Child.run -> pack.Base.run",
    "pack.Other.run -> pack.Base.run",
  ]);
});

test("it overrules the source", async () => {
  const init =
    "import os\nfrom .impl import A, A as Z\nif not os.sep:\n  from .impl import A as Never\nexec('Z = dict')";
  expect(await aliasesOf({ ...GENERATED, "pack/__init__.py": init }, DOCUMENTED, { python })).toEqual([
    "pack.A -> pack.impl.A",
  ]);
});

test("equal constants, and cached types, are not aliases of each other", async () => {
  const files = {
    "pack/__init__.py":
      "from typing import Optional\nA = None\nB = None\nC = 0\nD = 0\nE = Optional[int]\nF = Optional[int]",
  };
  const { typed } = await aliasRun(files, ["data pack.A", "data pack.C", "data pack.E"], { python });
  expect(typed).toEqual(["py:class pack.E -> pack.E"]);
});

test("a ctypes union is a class, though its metaclass is called UnionType", async () => {
  const files = { "pack.py": "import ctypes\nclass Cell(ctypes.Union): ...\nexec('Slot = Cell')" };
  const { links, messages } = await aliasRun(files, ["class pack.Cell"], { python });
  expect([links, messages]).toEqual([["pack.Slot -> pack.Cell"], []]);
});

test("two classes that borrow one built-in method do not share its docs", async () => {
  const files = { "pack.py": "class A:\n  __str__ = object.__str__\nclass B:\n  __str__ = object.__str__" };
  const documented = ["class pack.A", "method pack.A.__str__", "class pack.B"];
  expect((await aliasRun(files, documented, { python })).links).toEqual([]);
});

test("a function that is patched into another project's class is not the method that a subclass documents", async () => {
  const files = {
    "pack/__init__.py": "import textwrap\nclass Wrapper(textwrap.TextWrapper): ...",
    "pack/patch.py": "import textwrap\ndef fill(self, text): ...\ntextwrap.TextWrapper.fill = fill",
  };
  expect((await aliasRun(files, ["class pack.Wrapper", "method pack.Wrapper.fill"], { python })).links).toEqual([]);
});

test("it imports neither __main__ nor tests", async () => {
  const mark = "open(__file__ + '.ran', 'w').close()";
  const scripts = ["pack/__main__.py", "pack/tests/__init__.py", "pack/test_a.py", "pack/plain.py"];
  const { folder } = await aliasRun(
    { ...GENERATED, ...Object.fromEntries(scripts.map((path) => [path, mark])) },
    DOCUMENTED,
    { python },
  );
  expect(scripts.filter((path) => existsSync(join(folder, `${path}.ran`)))).toEqual(["pack/plain.py"]);
});

describe("it names a module that misbehaves, and goes on", () => {
  test.each([
    ["raises", "1 / 0", /ZeroDivisionError/],
    ["exits", "import sys; sys.exit(3)", /SystemExit: 3/],
    ["reads its input", "input()", /EOFError/],
    ["ends the process", "import os; os._exit(0)", /exit code 0/],
    ["crashes", "import os, signal; os.kill(os.getpid(), signal.SIGSEGV)", /SIGSEGV/],
    ["hangs", "import time; time.sleep(600)", /hung for 3 s/],
  ])("one that %s", async (_, source, cause) => {
    const files = { ...GENERATED, "pack/a_user.py": "from . import bad", "pack/bad.py": source };
    const { links, messages } = await aliasRun(files, DOCUMENTED, { python, pythonTimeout: 3 });
    expect(links).toEqual(["pack.NewA -> pack.impl.A"]);
    expect(messages.find((message) => message.startsWith("pack.bad: cannot be imported"))).toMatch(cause);
  });

  test("one that prints, starts a thread or forks does no harm at all", async () => {
    const noisy =
      "import os, threading, time\nprint('{\"modules\": {}, \"objects\": []}', flush=True)\nos.write(2, b'x')\nos.fork()\nthreading.Thread(target=time.sleep, args=(5,)).start()";
    expect((await aliasRun({ ...GENERATED, "pack/noisy.py": noisy }, DOCUMENTED, { python })).links).toEqual([
      "pack.NewA -> pack.impl.A",
    ]);
  });
});

test.each([
  ["is not there", "/no/such/python", /\/no\/such\/python: cannot run: no such file/],
  ["is a folder", tmpdir(), /it is a folder; `python` takes the interpreter/],
  ["is no Python", process.execPath, /`python` takes Python 3\.9 or later/],
])("an interpreter that %s is an error", async (_, executable, message) => {
  await expect(aliasRun(GENERATED, DOCUMENTED, { python: executable })).rejects.toThrow(message);
});
