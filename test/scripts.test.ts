// Most scripts are too slow for the suite, so a renamed export would break them unseen.
import { readdirSync } from "node:fs";
import { build } from "esbuild";
import { expect, test } from "vitest";

test("every name that a script imports exists, in a file that Node can run", async () => {
  const entryPoints = readdirSync("scripts", { recursive: true })
    .map((name) => `scripts/${name}`)
    .filter((path) => path.endsWith(".mjs"));
  const { warnings, metafile } = await build({
    entryPoints,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    outdir: "unused",
    write: false,
    metafile: true,
  });
  expect(warnings).toEqual([]);
  expect(Object.keys(metafile.inputs).filter((path) => path.endsWith(".ts"))).toEqual([]);
});
