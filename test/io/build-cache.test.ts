import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BuildCache } from "../../src/io/build-cache.js";
import { DiskTree } from "../../src/io/source-tree.js";
import { tree, writeTree } from "../support/files.js";

const FILES = { "kit/__init__.py": "", "kit/core.py": "", "site/dep.py": "", "site/other.py": "" };

/** Whether a build in `root` has to do its work, which reads `kit`, `kit.core`, `dep` and `absent`. */
async function works(root: string, input = "settings", file = join(root, "cache")) {
  const environment = { path: [join(root, "site")], builtinModules: [], standardModules: [], version: [3, 13, 0] };
  const cache = new BuildCache(file, [input], new DiskTree([{ name: "kit", path: join(root, "kit") }]), environment);
  let hasWorked = false;
  const result = await cache.obtain("key", async () => {
    hasWorked = true;
    for (const module of ["kit", "kit.core"]) cache.own.find(module);
    for (const module of ["dep", "absent"]) cache.path.find(module);
    return { aliases: ["kit.Box"] };
  });
  expect(result).toEqual({ aliases: ["kit.Box"] });
  cache.save();
  return hasWorked;
}

test.each([
  ["one of the project's modules is edited", { "kit/core.py": "class Box: ..." }],
  ["the project gains a module", { "kit/old.py": "" }],
  ["a module gains a stub", { "kit/core.pyi": "" }],
  ["a dependency is edited", { "site/dep.py": "class Pot: ..." }],
  ["a missing dependency is installed", { "site/absent.py": "" }],
  ["the cache is damaged", { cache: "not a cache" }],
])("the work is done again, once, after %s", async (_, change) => {
  const root = tree(FILES);
  expect([await works(root), await works(root)]).toEqual([true, false]);
  writeTree(root, change);
  expect([await works(root), await works(root)]).toEqual([true, false]);
});

test("a deleted module, or another input, is a change, and a module that was never read is none", async () => {
  const root = tree(FILES);
  await works(root);
  writeTree(root, { "site/other.py": "class Pot: ..." });
  expect(await works(root)).toBe(false);
  rmSync(join(root, "kit/core.py"));
  expect(await works(root)).toBe(true);
  expect(await works(root, "other settings")).toBe(true);
});

test("a cache that cannot be written is no error", async () => {
  const root = tree(FILES);
  writeFileSync(join(root, "file"), "");
  const file = join(root, "file/cache");
  expect([await works(root, "", file), await works(root, "", file)]).toEqual([true, true]);
});
