// The main job, on the example in inventories/: links that a refactor killed, `objinv alias`, and the links alive again.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { decodeInventory } from "../dist/lib/codec.js";
import { Lookup } from "../dist/lib/inventory/lookup.js";

const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
process.chdir(fileURLToPath(new URL("../inventories", import.meta.url)));

const page = readFileSync("outfitter/index.rst", "utf8");
const references = [...page.matchAll(/:(\w+):`([^`]+)`/g)].map(([text, role, name]) => ({ text, role, name }));

/** A function that gives the URI at which intersphinx finds a reference in this inventory. */
function resolverFor(path) {
  const lookup = new Lookup(decodeInventory(readFileSync(path)).entries);
  return ({ role, name }) => (lookup.resolve(`py:${role}`, name) ?? lookup.resolve(`std:${role}`, name))?.uri;
}

/** Runs `objinv alias` in the root of a release, and leaves that release's own objects.inv as it is. */
function resolverAfterAlias(release) {
  const folder = mkdtempSync(join(tmpdir(), "objinv-"));
  const output = join(folder, "objects.inv");
  try {
    console.log(`\n$ cd inventories/${release}\n$ objinv alias objects.inv -o ${output}`);
    execFileSync(process.execPath, [CLI, "alias", "objects.inv", "-o", output], { cwd: release, stdio: "inherit" });
    return resolverFor(output);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function show(links, resolve) {
  const width = Math.max(...links.map(({ text }) => text.length));
  for (const link of links) console.log(`  ${link.text.padEnd(width)}  ${resolve(link) ?? "dead"}`);
}

const live = references.filter(resolverFor("wardrobe-1.0/objects.inv"));
const refactored = resolverFor("wardrobe-2.0/objects.inv");
const died = live.filter((link) => !refactored(link));
console.log(`outfitter's docs have ${live.length} links to wardrobe 1.0. The refactor in 2.0 kills ${died.length}:\n`);
show(died, refactored);

const aliased = resolverAfterAlias("wardrobe-2.0");
const mended = died.filter(aliased);
console.log(`\n${mended.length} of the ${died.length} resolve again:\n`);
show(died, aliased);

if (died.length === 0 || !live.every(aliased)) {
  console.error("\nThe demo failed: links should die in 2.0, and all of them resolve after `objinv alias`.");
  process.exitCode = 1;
}
