// For randomly generated packages, the trace of the source text must agree with a real interpreter, name for name.
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadParser } from "../../../src/io/python-parser.js";
import { DiskTree } from "../../../src/io/source-tree.js";
import { definerOf } from "../../../src/python/name-resolver.js";
import { traceProgram } from "../../../src/python/trace/trace.js";
import { ROOT } from "../../support/cli.js";
import { tree } from "../../support/files.js";
import { python } from "../../support/python.js";
import { runs } from "../../support/runs.js";

const RUNS = runs(600);
/** `@` stands for the package's own name. The name `a` is both a submodule and something to bind. */
const MODULES = {
  "@": "@/__init__.py",
  "@.a": "@/a.py",
  "@.b": "@/b.py",
  "@.s": "@/s/__init__.py",
  "@.s.c": "@/s/c.py",
};

const name = fc.constantFrom("A", "B", "C", "_D", "a");
const module = fc.constantFrom(...Object.keys(MODULES));
const names = fc.uniqueArray(name, { maxLength: 3 }).map((list) => JSON.stringify(list));
const fill = (template: string, ...parts: fc.Arbitrary<string>[]) =>
  fc.tuple(...parts).map((values) => template.replace(/\$(\d)/g, (_, at) => values[at]));
const indent = (block: string) => block.replace(/^/gm, "  ");
/** Code that may fail says so, as real code does. The interpreter then decides whether it did. */
const guarded = (block: string) => `try:\n${indent(block)}\nexcept (ImportError, NameError, AttributeError):\n  pass`;
const method = fc.constantFrom("x", "y");

const simple = fc.oneof(
  fill("class $0:\n  def $1(self): pass", name, method),
  fill("def $0(): pass", name),
  fill("from $0 import *", module),
  fill("import $0 as m", module),
  fill("def unused():\n  from $0 import $1", module, name),
  fill("if TYPE_CHECKING:\n  from $0 import $1", module, name),
  fill("__all__ = [n for n in $0 if n in globals()]", names),
  fc.constant("__all__ = [n for n in dir() if n in ('A', 'B', '_D')]"),
  fc
    .oneof(
      fill("from $0 import $1", module, name),
      fill("from $0 import $1 as $2", module, name, name),
      fill("from . import $0", name),
      fill("$0 = $1", name, name),
      fill("$0 = $1 = $2", name, name, name),
      fill("$0, $1 = $1, $0", name, name),
      fill("$0 = m.$1", name, name),
      fill("$0\ndel $0", name),
      fill("for n in $0:\n  globals()[n] = getattr(m, n)", names),
      fill("if isinstance($1, type):\n  class $0($1):\n    def $2(self): pass", name, name, method),
      fill("if isinstance($1, type) and isinstance($2, type):\n  class $0($1, $2): pass", name, name, name),
    )
    .map(guarded),
);
const statement = fc.oneof(
  { weight: 8, arbitrary: simple },
  fill("if sys.version_info >= (3, 8):\n$0\nelse:\n$1", simple.map(indent), simple.map(indent)),
  fill("try:\n  from $0 import $1\nexcept ImportError:\n$2", module, name, simple.map(indent)),
);
const source = fc
  .array(statement, { maxLength: 8, size: "max" })
  .map((body) => `import sys\nfrom typing import TYPE_CHECKING\n${body.join("\n")}\n`);

type Description = Record<string, string>;

/** What each name is, as its full name and a number for its identity, and which class each class takes each method from. */
async function traced(folder: string, root: string) {
  const { modules } = traceProgram(new DiskTree([{ name: root, path: join(folder, root) }]), await loadParser(), {
    documented: [],
    possible: [],
  });
  const numbers = new Map<unknown, number>();
  const describe = (object) => `${object.name}#${numbers.get(object) ?? numbers.set(object, numbers.size).size - 1}`;
  const found: Description = {};
  for (const path of Object.keys(MODULES).map((one) => one.replace("@", root))) {
    for (const leaf of ["A", "B", "C", "_D", "a"]) {
      const object = modules.get(path)?.object.members.get(leaf)?.object;
      if (object) found[`${path}.${leaf}`] = describe(object);
      for (const member of object?.kind === "class" ? ["x", "y"] : []) {
        const definer = definerOf(object, member);
        if (definer) found[`${path}.${leaf}.${member}`] = describe(definer);
      }
    }
  }
  return found;
}

test("the trace binds each name to the object that the interpreter does", async () => {
  const packages = fc.sample(fc.array(source, { minLength: 5, maxLength: 5 }), { seed: 20_26, numRuns: RUNS });
  const filesOf = (sources: string[], root: string) =>
    Object.values(MODULES).map((path, at) => [path.replace("@", root), sources[at].replaceAll("@", root)]);
  const folder = tree(Object.fromEntries(packages.flatMap((sources, at) => filesOf(sources, `p${at}`))));
  const { stdout, stderr } = await python([join(ROOT, "test/support/describe_packages.py"), String(RUNS)], {
    cwd: folder,
  });
  expect(stderr).toBe("");

  // A package that Python cannot import, such as one with an impossible order of bases, has no names to agree on.
  const importable = Object.entries<Description>(JSON.parse(stdout));
  expect(importable.length).toBeGreaterThan(RUNS / 2);
  for (const [root, real] of importable) {
    const listing = filesOf(packages[Number(root.slice(1))], root).map(([path, text]) => `# ${path}\n${text}`);
    expect(await traced(folder, root), listing.join("")).toEqual(real);
  }
});
