import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { decodeInventory } from "../../src/inventory/decode.js";
import { ROOT, run } from "../support/cli.js";
import { INVENTORIES } from "../support/example.js";
import { tree } from "../support/files.js";
import { filesIn } from "../support/redirect.js";

// Entries, not bytes: a Python that is linked to zlib-ng packs the same lines differently.
function builtFilesIn(folder: string) {
  return Object.entries(filesIn(folder)).flatMap(([path, text]) => {
    if (path.endsWith(".inv")) return [[path, decodeInventory(readFileSync(join(folder, path)))]];
    return /\.(?:html|json)$/.test(path) ? [[path, text]] : [];
  });
}

test("the example's inventories and pages are what `npm run inventories` would put there", async () => {
  const copy = tree();
  cpSync(INVENTORIES, copy, {
    recursive: true,
    filter: (path) => !/(?:objects\.inv|published\.json|[\\/]html)$/.test(path),
  });
  const { status, stderr } = await run(process.execPath, [join(ROOT, "scripts/inventories.mjs"), copy]);
  expect(status, stderr).toBe(0);
  expect(Object.fromEntries(builtFilesIn(copy))).toEqual(Object.fromEntries(builtFilesIn(INVENTORIES)));
});
