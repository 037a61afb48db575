// How often `search` puts the wanted entry first: node scripts/measure-search.mjs FOLDER [--seed N] [--misses]
// Run `npm run build` first. FOLDER holds .inv files.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { searchInventory } from "../dist/lib/inspect/search.js";
import { decodeInventory } from "../dist/lib/inventory/decode.js";

const ENTRIES_PER_INVENTORY = 4;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seed: { type: "string", default: "1" }, misses: { type: "boolean" } },
});
const [folder] = positionals;
if (!folder) {
  console.error("usage: node scripts/measure-search.mjs FOLDER [--seed N] [--misses]");
  process.exit(2);
}

let state = Number(values.seed);
/** A whole number below `bound`, from a linear congruential generator. */
function random(bound) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * bound);
}
const pick = (items) => items[random(items.length)];

const leafOf = (name) => name.split(/[./:]/).at(-1);
const endsIn = (name, ending) => `.${name.replace(/[/:]/g, ".")}`.endsWith(`.${ending.replace(/[/:]/g, ".")}`);

/** Drops, adds, replaces or swaps one character, anywhere. */
function mistype(text) {
  const at = random(text.length - 1);
  const [before, after, letter] = [text.slice(0, at), text.slice(at), pick("abcdefghijklmnopqrstuvwxyz")];
  const typed =
    before + pick([after.slice(1), letter + after, letter + after.slice(1), after[1] + after[0] + after.slice(2)]);
  return typed.toLowerCase() === text.toLowerCase() ? mistype(text) : typed;
}

/** Whether one such slip, or none, turns one text into the other. */
function withinOneSlip(a, b) {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const same = (fromA, fromB) => a.slice(at + fromA) === b.slice(at + fromB);
  return same(1, 1) || same(1, 0) || same(0, 1) || (a[at] === b[at + 1] && a[at + 1] === b[at] && same(2, 2));
}

/** How each kind of query is made from a name, and which names it could have been made from. All in lower case. */
const KINDS = {
  "a typo in the whole name": { make: mistype, fits: withinOneSlip },
  "the last segment": { make: leafOf, fits: endsIn },
  "a typo in the last segment": {
    make: (name) => mistype(leafOf(name)),
    fits: (name, query) => withinOneSlip(leafOf(name), query),
  },
  "the wrong case": {
    make: (name) => (name === name.toLowerCase() ? name.toUpperCase() : name.toLowerCase()),
    fits: (name, query) => name === query,
  },
};

const tallies = Object.fromEntries(Object.keys(KINDS).map((kind) => [kind, []]));
const files = readdirSync(folder).filter((file) => file.endsWith(".inv"));
for (const file of files.sort()) {
  const inventory = decodeInventory(readFileSync(join(folder, file)));
  const names = [...new Set(inventory.entries.filter(({ unseen }) => !unseen).map(({ name }) => name))];
  const usable = names.filter((name) => /[a-z]{3}/i.test(leafOf(name)));
  for (let drawn = 0; drawn < ENTRIES_PER_INVENTORY && usable.length > 0; drawn++) {
    const wanted = pick(usable);
    for (const [kind, { make, fits }] of Object.entries(KINDS)) {
      const query = make(wanted);
      const isUnique = !names.some((name) => name !== wanted && fits(name.toLowerCase(), query.toLowerCase()));
      const found = searchInventory(inventory, query).map(({ entry }) => entry.name);
      tallies[kind].push({ isUnique, rank: found.indexOf(wanted) });
      if (values.misses && isUnique && found[0] !== wanted)
        console.error(`${file}: "${query}" gave ${found[0]}, not ${wanted}`);
    }
  }
}

const share = (queries, test) => `${((100 * queries.filter(test).length) / queries.length).toFixed(1)}%`;
console.log(`${files.length} inventories, seed ${values.seed}\n`);
console.log("| Query | Fit one name | Of those, first | All queries | Of those, first | In the top ten |");
console.log("|---|--:|--:|--:|--:|--:|");
for (const [kind, all] of [...Object.entries(tallies), ["all", Object.values(tallies).flat()]]) {
  const unique = all.filter(({ isUnique }) => isUnique);
  const isFirst = ({ rank }) => rank === 0;
  const cells = [
    unique.length,
    share(unique, isFirst),
    all.length,
    share(all, isFirst),
    share(all, ({ rank }) => rank >= 0),
  ];
  console.log(`| ${kind} | ${cells.join(" | ")} |`);
}
