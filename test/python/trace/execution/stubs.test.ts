import { describe, expect, test } from "vitest";
import { aliasesOf, aliasRun, inventory } from "../../../support/alias.js";

/** Makes and exports a subclass of Metal for each name, in a way that the trace cannot follow. */
const mint = (names: string[], prelude = "") => `
import json
${prelude}
class Metal:
    def weigh(self): ...
__all__ = ["Metal"]
for word in json.loads('${JSON.stringify(names)}'):
    globals()[word] = type(word, (Metal,), {})
    __all__.append(word)
`;

describe("a stub beside a source file", () => {
  test("declares the classes that the source makes at run time", async () => {
    const files = {
      "coin/__init__.py": "from ._mint import *",
      "coin/__init__.pyi": "class Metal:\n  def weigh(self) -> int: ...\nclass Gold(Metal): ...",
      "coin/_mint.py": mint(["Gold"]),
    };
    const documented = ["class coin.Metal", "method coin.Metal.weigh", "attribute coin.Gold"];
    expect(await aliasesOf(files, documented, { inherited: true })).toContain("coin.Gold.weigh -> coin.Metal.weigh");
    expect((await aliasRun(files, documented)).typed).toContain("py:class coin.Gold -> coin.Gold");
  });

  test("completes __all__, so that a star import hands the names on", async () => {
    const files = {
      "coin/__init__.py": "from ._mint import *",
      "coin/_mint.py": mint(["Gold", "bool"], "from builtins import bool"),
      "coin/_mint.pyi": "__all__ = ['Metal', 'Gold', 'bool']\nclass Metal: ...\nclass Gold: ...\nclass bool: ...",
    };
    expect(await aliasesOf(files, ["class coin.Gold", "class coin.bool"])).toEqual([
      "coin._mint.Gold -> coin.Gold",
      "coin._mint.bool -> coin.bool",
    ]);
  });

  test.each([
    "__all__ = ['Metal']\n__all__.extend(['Gold'])",
    "__all__ = ['Metal', 'Tin']\n__all__.append('Gold')\n__all__.remove('Tin')",
    "__all__ = ['Metal']\nif sys.version_info >= (3, 9):\n  __all__ += ['Gold']\nelse:\n  __all__ += ['Tin']",
    "if sys.version_info >= (3, 9):\n  class Gold: ...\nelse:\n  class Tin: ...",
  ])("follows %j", async (stub) => {
    const files = {
      "coin/__init__.py": "from ._mint import *",
      "coin/_mint.py": mint(["Gold"]).replace(/^ *__all__.*/gm, ""),
      "coin/_mint.pyi": `import sys\n${stub}`,
    };
    expect(await aliasesOf(files, ["class coin._mint.Gold", "class coin._mint.Tin"])).toEqual([
      "coin.Gold -> coin._mint.Gold",
    ]);
  });

  test("says which object a name is that the source fetches from somewhere unknown", async () => {
    const files = {
      "pack/__init__.py": "import pydoc\ndef __getattr__(name): return pydoc.locate('pack.impl.' + name)",
      "pack/__init__.pyi": "from .impl import A as A",
      "pack/impl.py": "class A: ...",
    };
    expect((await aliasRun(files, ["class pack.A"])).links).toEqual(["pack.impl.A -> pack.A"]);
  });

  test.each([
    ["a class of the source", "class Old: ..."],
    ["what a call has made", "import functools\nOld = functools.wraps(New, updated=())(lambda: New())"],
  ])("is not believed against %s", async (_, old) => {
    const files = { "pack.py": `class New: ...\n${old}`, "pack.pyi": "class New: ...\nOld = New" };
    expect(await aliasesOf(files, ["class pack.Old"])).toEqual([]);
  });

  test("does not make a compiled function one with the source's function of that type", async () => {
    const files = {
      "pack/__init__.py": "",
      "pack/_ext.so": "",
      "pack/fast.py": "from ._ext import *\n__all__ = ['count']",
      "pack/fast.pyi": "from .slow import count as count",
      "pack/slow.py": "def count(): ...",
    };
    expect((await aliasRun(files, ["function pack.slow.count"])).links).toEqual([]);
  });

  test("that has a syntax error leaves the source's names as they are", async () => {
    const files = { "coin/__init__.py": "from ._m import *", "coin/_m.py": mint([]), "coin/_m.pyi": "class (" };
    expect(await aliasesOf(files, ["class coin.Metal"])).toEqual(["coin._m.Metal -> coin.Metal"]);
  });
});

describe("a class that only a stub shows", () => {
  const base = "from typing import type_check_only\nclass Base:\n  def size(self): ...\n";
  const inherited = async (stub: string, more: string[] = [], source = "") => {
    const files = {
      "pack/__init__.py": `from ._ext import Base, Child\n${source}`,
      "pack/__init__.pyi": base + stub,
      "pack/_ext.so": "",
    };
    const documented = ["class pack.Base", "method pack.Base.size", "class pack.Child", ...more];
    const { links } = await aliasRun(files, documented, { inherited: true });
    return links.filter((link) => link.startsWith("pack.Child."));
  };

  test.each([
    ["as a generic alias", "Child = Base[int]"],
    [
      "past a base for type checkers, which only narrows a type",
      "@type_check_only\nclass _Empty:\n  def size(self) -> Literal[0]: ...\nclass Child(_Empty, Base): ...",
    ],
  ])("inherits %s", async (_, stub) => {
    expect(await inherited(stub)).toEqual(["pack.Child.size -> pack.Base.size"]);
  });

  test.each([
    ["itself", "class Child(Child, Base): ..."],
    ["a class that derives from it", "class Mid(Child, Base): ...\nclass Child(Mid, Base): ..."],
  ])("may name %s among its bases", async (_, stub) => {
    expect(await inherited(stub)).toEqual(["pack.Child.size -> pack.Base.size"]);
  });

  test("does not inherit what it declares again", async () => {
    expect(await inherited("class Child(Base):\n  def size(self): ...")).toEqual([]);
  });

  test("links to a subclass's copy of a member, since the stub may have left out an override", async () => {
    const more = ["class pack.Last", "method pack.Last.size"];
    expect(await inherited("class Child(Base): ...", more, "class Last(Child): ...")).toEqual([
      "pack.Child.size -> pack.Last.size",
    ]);
  });

  test("keeps a base's old link from a subclass's copy of the member, for the same reason", async () => {
    const files = {
      "pack/__init__.py": "from ._ext import Base, Child\nclass Last(Child): ...",
      "pack/__init__.pyi": `${base}class Child(Base): ...`,
      "pack/_ext.so": "",
    };
    const documented = ["class pack.Base", "class pack.Child", "class pack.Last", "method pack.Last.size"];
    const previous = [inventory(["class pack.Base", "method pack.Base.size"])];
    const { lost } = await aliasRun(files, documented, { previous });
    expect(lost.map(({ name }) => name)).toEqual(["pack.Base.size"]);
  });
});
