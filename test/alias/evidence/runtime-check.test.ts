// With an interpreter, `alias` keeps every true alias that the text gives, and only the warnings that still matter.
import { describe, expect, test } from "vitest";
import { systemPython } from "../../../scripts/system-python.mjs";
import { aliasRun } from "../../support/alias.js";

const python = systemPython();
const CORE = { "pack/core.py": "class Box: ..." };

describe("it keeps", () => {
  test.each([
    ["a Callable alias", "from collections.abc import Callable\nHook = Callable[[str], None]"],
    ["a quoted alias", "from typing import TypeAlias\nHook: TypeAlias = 'int | str'"],
    ["a quoted alias that is imported", "from .types import Hook"],
  ])("%s", async (_, source) => {
    const files = { "pack/__init__.py": source, "pack/types.py": "import typing\nHook: typing.TypeAlias = 'int'" };
    expect((await aliasRun(files, ["data pack.Hook"], { python })).typed).toContain("py:class pack.Hook -> pack.Hook");
  });

  test("a name for another platform", async () => {
    const files = {
      "pack/__init__.py": "import sys\nif sys.platform == 'win32':\n  from ._windows import wait",
      "pack/_windows.py": "import msvcrt\ndef wait(): ...",
      "pack/lowlevel/__init__.py": "import sys\nif sys.platform == 'win32':\n  from .._windows import wait",
    };
    const { links } = await aliasRun(files, ["function pack.lowlevel.wait"], { python });
    expect(links).toContain("pack.wait -> pack.lowlevel.wait");
  });

  test("an inherited member under a name that only the text offers, and corrects its base", async () => {
    const files = {
      "pack/__init__.py": "",
      "pack/core.py": `
        class Old:
            def run(self): ...
        class New:
            def run(self): ...
        class Job(Old): ...
        eval("setattr")(Job, "__BASES__".lower(), (New,))`,
      "pack/compat.py": "from .core import Job as Job",
    };
    const documented = ["Old", "New"].flatMap((name) => [`class pack.core.${name}`, `method pack.core.${name}.run`]);
    const run = (options = {}) =>
      aliasRun(files, [...documented, "class pack.core.Job"], { inherited: true, ...options });
    expect((await run()).links).toContain("pack.compat.Job.run -> pack.core.Old.run");
    expect((await run({ python })).links).toContain("pack.compat.Job.run -> pack.core.New.run");
  });

  test("a lazy name whose module needs a package that is not installed", async () => {
    const files = {
      "pack/__init__.py": `
        def __getattr__(name):
            if name == "Box":
                from .core import Box
                return Box
            raise AttributeError(name)`,
      "pack/core.py": "import not_installed\nclass Box: ...",
    };
    expect((await aliasRun(files, ["class pack.core.Box"], { python })).links).toEqual(["pack.Box -> pack.core.Box"]);
  });
});

test("it sees a quoted alias that the text cannot, and takes no other string for one", async () => {
  const source = "from typing import TypeAlias\nexec(\"Id: TypeAlias = 'int'\")\nNAME: str = 'int'";
  const { typed } = await aliasRun({ "pack.py": source }, ["data pack.Id", "data pack.NAME"], { python });
  expect(typed).toEqual(["py:class pack.Id -> pack.Id"]);
});

test("it sees through a placeholder that is resolved on first use, as Python 3.15's `lazy import` leaves", async () => {
  const init = `
    import importlib, sys, types
    class Lazy(types.ModuleType):
        def __getattribute__(self, name):
            value = super().__getattribute__(name)
            return getattr(importlib.import_module("pack.core"), name) if value is ... else value
    sys.modules[__name__].__class__ = Lazy
    Box = ...`;
  const { links } = await aliasRun({ ...CORE, "pack/__init__.py": init }, ["class pack.core.Box"], { python });
  expect(links).toEqual(["pack.Box -> pack.core.Box"]);
});

describe("its warnings", () => {
  const messagesFor = async (files: Record<string, string>, documented: string[] = []) =>
    (await aliasRun({ "pack/__init__.py": "", ...CORE, ...files }, ["class pack.core.Box", ...documented], { python }))
      .messages;

  test("leave out C files, lone stubs and test packages", async () => {
    expect(await messagesFor({ "pack/src/glue.c": "", "pack/hints.pyi": "", "pack/_tests/util.py": "1 / 0" })).toEqual(
      [],
    );
  });

  test("name a documented module that is not built", async () => {
    expect(await messagesFor({ "pack/fast.pyi": "def run(): ..." }, ["function pack.fast.run"])).toEqual([
      expect.stringMatching(/^pack.fast: cannot be imported \(ModuleNotFoundError/),
    ]);
  });

  test.each([
    ["assert False", "(AssertionError)"],
    ["raise ImportError('\\n\\nInstall the extra.\\nMore.')", "(ImportError: Install the extra.)"],
  ])("give the reason for %s", async (source, reason) => {
    expect(await messagesFor({ "pack/bad.py": source })).toContainEqual(expect.stringContaining(reason));
  });

  test("give one cause once", async () => {
    const files = Object.fromEntries([..."abcdef"].map((name) => [`pack/${name}.py`, "import absent"]));
    expect(await messagesFor(files)).toEqual([
      expect.stringMatching(/^pack.a: .*'absent'.*the same goes for pack.b, pack.c, pack.d and 2 more$/),
    ]);
  });

  test("keep a doubt about the text only where the module could not be imported", async () => {
    const source = "import os\nfrom .core import Box\nMaybe = Box if os.getpid() % 2 else dict\nexec('')\n";
    const messages = await messagesFor({ "pack/good.py": source, "pack/bad.py": `${source}1 / 0` });
    expect(messages.map((message) => message.split(": ")[0])).toEqual(["pack.bad", "pack/bad.py:4", "pack/bad.py:3"]);
  });
});
