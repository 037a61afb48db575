import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeFile, decodeInventory } from "../../src/inventory/decode.js";
import { encodeInventory } from "../../src/inventory/encode.js";
import { Lookup } from "../../src/inventory/lookup.js";
import type { Inventory } from "../../src/inventory/model.js";
import { nastyBody, SEED, tidyInventory } from "../support/arbitrary.js";
import { packed } from "../support/bytes.js";
import { header } from "../support/files.js";
import { readWithSphinx } from "../support/reader.js";

/** What objinv says that Sphinx holds. Sphinx keeps the project and version only as a part of each entry. */
function held({ project, version, entries }: Inventory) {
  const rows = new Lookup(entries).entries().map(({ type, name, uri, title }) => [type, name, uri, title]);
  return rows.length > 0 ? { project, version, rows } : { rows };
}

test("a lookup holds what Sphinx's reader returns, in its order, however odd the lines", async () => {
  const bodies = fc.sample(nastyBody, { seed: SEED, numRuns: 3000 });
  const files = bodies.map((body) => packed(body));
  const readings = await readWithSphinx(files);
  const inventories = files.map((file) => decodeInventory(file));
  for (const [at, inventory] of inventories.entries()) {
    expect(held(inventory), JSON.stringify(bodies[at])).toEqual(readings[at]);
  }

  // The comparison is worth something only if the sample has every kind of line.
  const having = (trait: (inventory: Inventory) => unknown) => inventories.filter(trait).length;
  expect(having(({ entries }) => entries.some((entry) => entry.unseen))).toBeGreaterThan(200);
  expect(having(({ strayLines }) => strayLines?.length)).toBeGreaterThan(200);
  expect(
    having(({ entries }) => new Lookup(entries).entries().length < entries.filter((entry) => !entry.unseen).length),
  ).toBeGreaterThan(200);
});

test("Sphinx reads the same from a file that has been through JSON", async () => {
  const bodies = fc.sample(nastyBody, { seed: SEED + 1, numRuns: 1000 });
  const files = bodies.map((body) => packed(body));
  const rewritten = files.map((file) =>
    encodeInventory(decodeInventory(encodeInventory(decodeInventory(file), "json"))),
  );
  const readings = await readWithSphinx([...files, ...rewritten]);
  for (const [at, body] of bodies.entries()) {
    expect(readings[files.length + at], JSON.stringify(body)).toEqual(readings[at]);
  }
});

test("Sphinx reads the entries that were given to the encoder", async () => {
  const inventories = fc.sample(tidyInventory, { seed: SEED, numRuns: 300 });
  expect(await readWithSphinx(inventories.map((inventory) => encodeInventory(inventory)))).toEqual(
    inventories.map(held),
  );
});

test("a version 1 file gives Sphinx's anchors", async () => {
  const file = Buffer.from(
    "# Sphinx inventory version 1\n# Project: kit\n# Version: 1.0\nkit mod api.html\nkit.A  class\tapi.html \nkit.A class b.html\n",
  );
  expect(await readWithSphinx([file])).toEqual([held(decodeInventory(file))]);
});

test("a compressed file has a flaw exactly when Sphinx refuses it", async () => {
  const line = "kit.A py:class 1 api.html#$ -\n";
  const headers = [
    header(),
    header("", ""),
    header("", "").replaceAll(": \n", ":\n"),
    header("  two  words ", "1.0\t"),
    header().replaceAll("\n", "\r\n"),
    header().replace("2\n", "2 \n"),
    header().replace("# Project:", "# PROJECT:"),
    header().replace("zlib", "magic"),
    header().replace("# Version", "\n# Version"),
    `\n${header()}`,
    ` ${header()}`,
    `\ufeff${header()}`,
  ];
  const files = [...headers.map((head) => packed(line, head)), packed(Buffer.from(`caf\xe9${line}`, "latin1"))];
  const ours = files
    .map((file) => decodeFile(file))
    .map(({ inventory, flaws }) => (flaws.length > 0 ? "refused" : held(inventory)));
  expect(ours).toEqual(await readWithSphinx(files));
});
