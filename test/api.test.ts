// What the package exports must keep working in every later release. A change here is a change to that promise.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { ROOT } from "./support/cli.js";
import { inv } from "./support/files.js";

const CODEC = {
  values: "ObjinvError decodeInventory encodeInventory",
  types: "Entry ErrorKind Format Inventory StrayLine",
};
const MAIN = {
  values:
    "acceptLosses addAliases addRedirects checkInventory checkMapping diffInventories loadInventory loadMapping resolveInMapping resolveReference saveSnapshot searchInventory searchMapping",
  types:
    "AcceptOptions AcceptResult Alias AliasKind AliasOptions AliasResult CheckMappingOptions CheckResult Citation DeadUrl Diff DiffOptions Guess LoadOptions LoadedInventory MappedProject Mapping MappingOptions MappingReport MappingResolution MappingRow Problem ProjectCitation Redirect RedirectOptions RedirectResult Resolution SearchOptions SnapshotOptions SnapshotResult Warning",
};
const words = (...lists: string[]) => lists.join(" ").split(" ").sort();

function declaredIn(file: string) {
  const lists = readFileSync(join(ROOT, "dist/lib", file), "utf8").matchAll(/export (?:type )?\{([^}]*)\}/g);
  return [...lists].flatMap(([, list]) => list.match(/\b(?!type\b)\w+/g)).sort();
}

test.each([
  ["codec", CODEC, ""],
  ["index", MAIN, CODEC.values],
])("%s exports exactly its public names", async (entry, own, inherited) => {
  expect(Object.keys(await import(join(ROOT, `dist/lib/${entry}.js`))).sort()).toEqual(
    words(`${own.values} ${inherited}`.trim()),
  );
  expect(declaredIn(`${entry}.d.ts`)).toEqual(words(own.values, own.types));
});

test("objinv/codec bundles for a browser, and runs with none of Node's globals", async () => {
  const { outputFiles } = await build({
    stdin: { contents: 'export * from "objinv/codec";', resolveDir: ROOT },
    bundle: true,
    platform: "browser",
    globalName: "codec",
    write: false,
  });
  const script = `${outputFiles[0].text}; codec.decodeInventory(codec.encodeInventory(codec.decodeInventory(bytes))).entries[0].uri`;
  const bytes = new Uint8Array(inv(["kit.f py:function 1 api.html#$ -"]));
  expect(runInNewContext(script, { TextDecoder, TextEncoder, Uint8Array, bytes })).toBe("api.html#kit.f");
});
