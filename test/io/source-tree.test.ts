import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { addAliases } from "../../src/index.js";
import { aliasesOf, aliasRun, inventory } from "../support/alias.js";
import { tree } from "../support/files.js";

const PACK = { "pack/__init__.py": "from .impl import A", "pack/impl.py": "class A: pass" };
const DOCUMENTED = ["class pack.impl.A"];
const FOUND = ["pack.A -> pack.impl.A"];

/** Long enough that function bodies are skipped rather than parsed. */
const PADDING = "# padding\n".repeat(300);

describe.each([
  ["short", ""],
  ["long", PADDING],
])("a %s source file", (_, padding) => {
  const source = `class Café:\n\tdef f(self):\n\t\treturn 1\n\n\tg = f\nAlias = Café\n${padding}`;
  test.each([
    ["with tabs", Buffer.from(source)],
    ["with a BOM", Buffer.from(`\ufeff${source}`)],
    ["with CRLF", Buffer.from(source.replaceAll("\n", "\r\n"))],
    ["with CR", Buffer.from(source.replaceAll("\n", "\r"))],
    ["in UTF-16", Buffer.from(`\ufeff${source}`, "utf16le")],
    ["in a declared encoding", Buffer.from(`#!/usr/bin/python\n# -*- coding: latin-1 -*-\n${source}`, "latin1")],
    ["with a name in another normal form", Buffer.from(source.normalize("NFD"))],
  ])("%s reads as the clean one does", async (_, bytes) => {
    const { links, messages } = await aliasRun({ "pack.py": bytes }, ["class pack.Café", "method pack.Café.f"]);
    expect(links).toEqual([
      "pack.Alias -> pack.Café",
      "pack.Alias.f -> pack.Café.f",
      "pack.Alias.g -> pack.Café.f",
      "pack.Café.g -> pack.Café.f",
    ]);
    expect(messages).toEqual([]);
  });

  test.each([
    [
      "type parameters with defaults",
      "class Box[T = int, *Ts = *tuple[int]]: pass\ndef f[T: (int, str) = int](x: T): pass\ntype L[T = int] = list[T]",
    ],
    ["nested f-strings and t-strings", "def f(d):\n  return f\"{d[\"(\"]!r:'>{9}} {{\" + t'{d}' + rf'\\{d}'"],
    ["except without brackets, and except*", "try: pass\nexcept A, B: pass\ntry: pass\nexcept* C: pass"],
    ["a continuation line with less indentation", "class C:\n  x = (1 +\n2)\n  y = [x]"],
    ["lazy imports", "lazy import json\nlazy from os import path"],
    ["a string that holds a def", 'def f():\n  """\ndef g(:\n  \\"""\n  """\n  return (1,\n2)\n# comment\n  x = 1'],
  ])("with %s is read", async (_, syntax) => {
    const { links, messages } = await aliasRun(
      { ...PACK, "pack/__init__.py": `${syntax}\nfrom .impl import A\n${padding}` },
      DOCUMENTED,
    );
    expect([links, messages]).toEqual([FOUND, []]);
  });

  test("gives each alias its true line", async () => {
    const init = `"""Two\nlines."""\ndef f(\n  a,\n):\n  pass\n\nfrom .impl import A\n${padding}`;
    const { aliases, folder } = await aliasRun({ ...PACK, "pack/__init__.py": init }, DOCUMENTED);
    expect(aliases.map(({ reason }) => reason)).toEqual([`${folder}/pack/__init__.py:8`]);
  });
});

test("bytes that are not in the file's encoding are a warning, and the rest is read", async () => {
  const init = Buffer.from("from .impl import A\n# caf\xe9\n", "latin1");
  const { links, messages } = await aliasRun({ ...PACK, "pack/__init__.py": init }, DOCUMENTED);
  expect([links, messages]).toEqual([
    FOUND,
    [expect.stringContaining("pack/__init__.py:2: cannot be decoded as UTF-8")],
  ]);
});

describe("--source", () => {
  const inSource = Object.fromEntries(Object.entries(PACK).map(([path, text]) => [`src/${path}`, text]));
  test.each([".", "src", "src/pack", "src/pack/", "src/pack/impl.py", "src/pack/__init__.py"])(
    "takes %s",
    async (path) => {
      expect((await aliasRun(inSource, DOCUMENTED, { source: [path] })).links).toEqual(FOUND);
    },
  );

  test("takes a single module", async () => {
    const { links } = await aliasRun({ "one.py": "class A: pass\nB = A" }, ["class one.A"], { source: ["one.py"] });
    expect(links).toEqual(["one.B -> one.A"]);
  });

  test.each([".", "ns", "ns/pack"])("takes a namespace package as %s", async (path) => {
    const files = { "ns/pack/__init__.py": "from ns.pack.sub.impl import A", "ns/pack/sub/impl.py": "class A: pass" };
    expect(await aliasesOf(files, ["class ns.pack.A"], { source: [path] })).toEqual([
      "ns.pack.sub.impl.A -> ns.pack.A",
    ]);
  });

  test("leaves alone another project in the same installed namespace", async () => {
    const files = {
      "site-packages/ns/ours/__init__.py": "class A: pass",
      "site-packages/ns/theirs/__init__.py": "from ns.ours import A",
    };
    expect((await aliasRun(files, ["class ns.ours.A"], { source: ["site-packages"] })).links).toEqual([]);
  });

  test("joins several top-level packages of one inventory", async () => {
    const files = { ...PACK, "packs/__init__.py": "from pack import A" };
    expect(await aliasesOf(files, [...DOCUMENTED, "module packs"])).toEqual([...FOUND, "packs.A -> pack.impl.A"]);
  });

  test("never takes a name of another project", async () => {
    const files = { "pack/__init__.py": "from dep import Thing", "dep/__init__.py": "class Thing: pass" };
    expect(await aliasesOf(files, ["class pack.Thing"], { imports: true })).toEqual([]);
  });

  test("takes no names from tests, scripts, virtual environments and build folders, and does not read them", async () => {
    const trap = "from pack.impl import A\n__all__ = ['A']\ndef broken(:";
    const paths = [
      "tests/__init__.py",
      "test_a.py",
      "conftest.py",
      "__main__.py",
      "build/lib/a.py",
      "myenv/a.py",
      ".tox/a.py",
    ];
    const files = {
      ...PACK,
      ...Object.fromEntries(paths.map((path) => [`pack/${path}`, trap])),
      "pack/myenv/pyvenv.cfg": "",
    };
    const { links, messages } = await aliasRun(files, DOCUMENTED);
    expect([links, messages]).toEqual([FOUND, []]);
  });

  test("reads a package named test or build when it is part of the library", async () => {
    const files = {
      ...PACK,
      "pack/test/__init__.py": "from .case import Case",
      "pack/test/case.py": "class Case: pass",
      "pack/build/__init__.py": "from pack import A",
    };
    expect(await aliasesOf(files, [...DOCUMENTED, "class pack.test.Case"])).toEqual([
      ...FOUND,
      "pack.build.A -> pack.impl.A",
      "pack.test.case.Case -> pack.test.Case",
    ]);
  });

  test("ends a loop of symbolic links", async () => {
    const folder = tree(PACK);
    symlinkSync(".", join(folder, "pack/again"));
    symlinkSync("..", join(folder, "pack/up"));
    symlinkSync("self.py", join(folder, "pack/self.py"));
    const { aliases } = await addAliases(inventory(DOCUMENTED), { source: [folder] });
    expect(aliases.map(({ entry }) => entry.name)).toEqual(["pack.A"]);
  });

  test.each([
    ["missing", /missing: no such source/],
    ["notes.txt", /notes\.txt: not a Python module/],
    ["docs", /docs: holds none of the inventory's packages \(pack\)/],
  ])("refuses %s, naming the cause", async (path, message) => {
    await expect(
      aliasRun({ ...PACK, "notes.txt": "", "docs/conf.py": "" }, DOCUMENTED, { source: [path] }),
    ).rejects.toThrow(message);
  });

  test("warns of a package that the inventory does not name", async () => {
    const { messages } = await aliasRun({ "other/__init__.py": "" }, DOCUMENTED, { source: ["other"] });
    expect(messages).toEqual([expect.stringContaining("the inventory has no name in other")]);
  });

  test("never runs the code", async () => {
    const { links, folder } = await aliasRun({ ...PACK, "pack/boom.py": "open(__file__ + '.ran', 'w')" }, DOCUMENTED);
    expect([links, existsSync(join(folder, "pack/boom.py.ran"))]).toEqual([FOUND, false]);
  });
});
