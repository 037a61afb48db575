// How often a guess from two inventories is right, as an interpreter that has the new release sees it.
//
//   node scripts/measure-guesses.mjs OLD NEW PYTHON
//
// It imports the package, so it runs the package's code. Build first.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { guessMoves } from "../dist/lib/alias/evidence/guess/guess.js";
import { loadInventory } from "../dist/lib/index.js";
import { Lookup } from "../dist/lib/inventory/lookup.js";
import { isLost } from "../dist/lib/inventory/lost.js";
import { findOriginals } from "../dist/lib/inventory/originals.js";
import { lineageOf } from "../dist/lib/names.js";

const [oldLocation, newLocation, python] = process.argv.slice(2);
if (!python) {
  console.error("usage: node scripts/measure-guesses.mjs OLD NEW PYTHON");
  process.exit(2);
}

const old = (await loadInventory(oldLocation)).inventory.entries;
const now = (await loadInventory(newLocation)).inventory.entries;
const lookup = new Lookup(now);
const lost = new Lookup(old).entries().filter((entry) => isLost(entry, lookup));
const guesses = guessMoves(old, now, lost);
const links = guesses.flatMap(({ reason, mends }) => mends.map((link) => ({ ...link, reason })));

// A name that only changed its type is the same object by definition, and would flatter the figure.
const moved = links.filter(({ lost, target }) => lost.type.startsWith("py:") && lost.name !== target.name);
const input = JSON.stringify(moved.map(({ lost, target }) => [lost.name, target.name]));
const script = fileURLToPath(new URL("measure-guesses.py", import.meta.url));
const verdicts = JSON.parse(execFileSync(python, ["-B", script], { input, maxBuffer: 2 ** 28 }));

// What lies at or below an alias in the new inventory is all but proven, so it is counted apart.
const aliases = new Set([...findOriginals(now).keys()].map(({ name }) => name));
const counts = { lost: lost.length, guessed: links.length, rules: guesses.length, byAlias: {}, byLikeness: {} };
for (const [at, verdict] of verdicts.entries()) {
  const { lost, target, reason } = moved[at];
  const tally = lineageOf(lost.name).some((name) => aliases.has(name)) ? counts.byAlias : counts.byLikeness;
  tally[verdict] = (tally[verdict] ?? 0) + 1;
  if (verdict === "different") console.error(`different: ${lost.name} -> ${target.name} (${reason})`);
}
console.log(JSON.stringify(counts));
