// `npm run fuzz [-- SECONDS [SEED]]`: feeds mutated inputs to each of objinv's parsers. Any failure but an ObjinvError is
// a find, and so is a slow run, or an inventory that changes when it is written and read again. Finds go to .fuzz/.
import { deepStrictEqual } from "node:assert";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { deflateSync, gzipSync } from "node:zlib";
import * as objinv from "../dist/lib/index.js";
import { locate } from "../dist/lib/inspect/locate.js";
import { decodeFile } from "../dist/lib/inventory/decode.js";
import { loadSettings } from "../dist/lib/io/settings.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const [seconds = 300, seed = Date.now() % 1e9] = process.argv.slice(2).map(Number);
const scratch = mkdtempSync(join(tmpdir(), "objinv-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

let state = seed || 1;
/** xorshift32, so that a seed gives the same run again. */
function below(bound) {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (state >>> 0) % bound;
}
const pick = (list) => list[below(list.length)];

const TOKENS = [
  ..." \t\r\n\f\0\x85\u2028\ufeff\u0663$-:.,#*`<>()[]{}\"'\\~!%=|@",
  "__proto__",
  "constructor",
  "\\ud800",
  "null",
  "1e999",
  "-1",
  "py:module",
  "std:label",
  " ".repeat(3000),
];

function mutate(original, donors) {
  let bytes = Buffer.from(original);
  for (let edits = 1 + below(4); edits > 0; edits--) {
    const at = below(bytes.length + 1);
    const donor = Buffer.from(pick(donors));
    const from = below(donor.length + 1);
    const lines = donor.toString().split("\n");
    const inserted = pick([
      [],
      [below(256)],
      pick(TOKENS),
      donor.subarray(from, from + below(60)),
      `\n${pick(lines)}\n`,
    ]);
    bytes = Buffer.concat([
      bytes.subarray(0, at),
      Buffer.from(inserted),
      bytes.subarray(at + pick([0, 0, 1, below(20), below(2) * 1e6])),
    ]);
  }
  return bytes;
}

const example = "inventories/wardrobe-2.0";
const file = readFileSync(`${example}/objects.inv`);
const built = objinv.decodeInventory(file);
const earlier = objinv.decodeInventory(readFileSync("inventories/wardrobe-1.0/objects.inv"));
const asText = (format) => Buffer.from(objinv.encodeInventory(built, format));
const sources = [`${example}/src`, "src/python"].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".py"))
    .map((name) => readFileSync(join(folder, name))),
);

async function useInventory(bytes) {
  const read = decodeFile(bytes);
  const { inventory } = read;
  deepStrictEqual(objinv.decodeInventory(objinv.encodeInventory(inventory)).entries, inventory.entries);
  objinv.decodeInventory(objinv.encodeInventory(inventory, pick(["json", "sphobjinv-json"])));
  objinv.checkInventory(read);
  objinv.diffInventories(earlier, inventory);
  const options = { previous: [earlier], guess: true };
  const once = await objinv.addAliases(inventory, options);
  deepStrictEqual((await objinv.addAliases(once.inventory, options)).aliases, []);
}

/** Mutating compressed data seldom gets past its checksum, so the text is also compressed after the change. */
function compressed(text) {
  const end = text.indexOf("zlib.\n") + 6;
  return Buffer.concat([text.subarray(0, end), deflateSync(text.subarray(end))]);
}

const TARGETS = {
  inventory: {
    seeds: [
      file,
      gzipSync(file),
      asText("text"),
      "# Sphinx inventory version 1\n# Project: kit\n# Version: 1\nkit mod a.html\nkit.f function a.html\n",
    ],
    run: (bytes) => useInventory(bytes.includes("py:") && bytes.length % 2 ? compressed(bytes) : bytes),
  },
  json: { seeds: [asText("json"), asText("sphobjinv-json")], run: useInventory },
  settings: {
    seeds: [
      readFileSync(`${example}/pyproject.toml`),
      'removed = ["a.*"]\ninherited = true\n[aliases]\na.b = "wardrobe.care"\n"py:data X" = "a.b.wash"\n',
    ],
    run(bytes) {
      writeFileSync(join(scratch, "objinv.toml"), bytes);
      const { aliases, removed } = loadSettings(undefined, scratch);
      return objinv.addAliases(built, { aliases, removed });
    },
  },
  reference: {
    seeds: [
      ":py:class:`Title <~wardrobe.Garment>`",
      "{external+kit:py:func}`wardrobe.care.wash()`",
      ":ref:kit:install",
      "https://kit.example/en/care.html?q=1#wardrobe.care.wash",
    ],
    run(bytes) {
      objinv.searchInventory(built, bytes.toString());
      if (bytes.includes("/")) locate(built, bytes.toString());
      else objinv.resolveReference(built, bytes.toString());
    },
  },
  python: {
    seeds: sources,
    run(bytes) {
      writeFileSync(join(scratch, "wardrobe.py"), bytes);
      return objinv.addAliases(built, { source: [join(scratch, "wardrobe.py")], inherited: true, imports: true });
    },
  },
};

const runs = Object.fromEntries(Object.keys(TARGETS).map((name) => [name, 0]));
const finds = new Set();
for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; ) {
  const [name, { seeds, run }] = pick(Object.entries(TARGETS));
  const bytes = mutate(pick(seeds), seeds);
  const start = performance.now();
  runs[name]++;
  const failure = await (async () => run(bytes))().then(
    () => performance.now() - start > 2000 && new Error("took over 2 s"),
    (error) => !(error instanceof objinv.ObjinvError) && error,
  );
  const place = failure && `${name}: ${failure.message.split("\n")[0]} ${/\n\s+at .*/.exec(failure.stack)?.[0].trim()}`;
  if (!failure || finds.has(place)) continue;
  finds.add(place);
  mkdirSync(".fuzz", { recursive: true });
  writeFileSync(`.fuzz/${name}-${finds.size}`, bytes);
  console.log(`.fuzz/${name}-${finds.size}: ${place}`);
}
console.log(`Seed ${seed}: ${finds.size} finds in`, runs);
process.exitCode = finds.size > 0 ? 1 : 0;
