// The main job, on the example in inventories/: `diff` finds the links that a refactor killed, and `alias` mends them.
import { spawnSync } from "node:child_process";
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

/** Shows a command, runs it in the root of the new release, and returns its exit code. */
function objinv(...args) {
  console.log(`\n$ objinv ${args.join(" ")}`);
  return spawnSync(process.execPath, [CLI, ...args], { cwd: "wardrobe-2.0", stdio: "inherit" }).status;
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

// The aliases go to a temporary file, so that the release's own objects.inv stays as Sphinx built it.
const folder = mkdtempSync(join(tmpdir(), "objinv-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const output = join(folder, "objects.inv");
const previous = "../wardrobe-1.0/objects.inv";

console.log("\n$ cd inventories/wardrobe-2.0");
const before = objinv("diff", previous, "objects.inv");
const isWritten = objinv("alias", "objects.inv", "--previous", previous, "-o", output) === 0;
const after = objinv("diff", previous, output);

const aliased = isWritten ? resolverFor(output) : refactored;
console.log(`\n${died.filter(aliased).length} of outfitter's ${died.length} dead links resolve again:\n`);
show(died, aliased);

if (before !== 1 || after !== 0 || died.length === 0 || !live.every(aliased)) {
  console.error("\nThe demo failed: links should die in 2.0, and all of them resolve after `objinv alias`.");
  process.exitCode = 1;
}
