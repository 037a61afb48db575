import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { decodeInventory } from "../../src/inventory/decode.js";
import { buildRelease, INVENTORIES } from "../support/example.js";

const RELEASES = readdirSync(INVENTORIES).filter((name) => name.startsWith("wardrobe-"));

// Entries, not bytes: a Python that is linked to zlib-ng packs the same lines differently.
const inventoryIn = (folder: string) => decodeInventory(readFileSync(join(folder, "objects.inv")));

test.each(RELEASES)("the objects.inv of %s holds what `npm run inventories` would put there", async (release) => {
  const { html } = await buildRelease(release);
  expect(inventoryIn(join(INVENTORIES, release))).toEqual(inventoryIn(html));
});
