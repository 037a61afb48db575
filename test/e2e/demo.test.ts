import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, run } from "../support/cli.js";
import { tree } from "../support/files.js";

/** A copy of what the demo needs, which a test is free to spoil. */
function checkout() {
  const root = tree();
  for (const path of ["package.json", "dist", "scripts", "inventories"]) {
    cpSync(join(ROOT, path), join(root, path), { recursive: true, dereference: true });
  }
  symlinkSync(join(ROOT, "node_modules"), join(root, "node_modules"), "junction");
  return root;
}

/** With nothing on PATH, there is no Python to lean on. */
const demo = (root: string) => run(process.execPath, ["scripts/demo.mjs"], { cwd: root, env: { PATH: "" } });

function contents(folder: string) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => [join(parentPath, name), readFileSync(join(parentPath, name), "latin1")]);
}

test("the demo shows a reference and a URL dead and then alive, with Node alone, and changes no file", async () => {
  const root = checkout();
  const before = contents(join(root, "inventories"));
  const { status, stdout, stderr } = await demo(root);
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/Tee\.fold` +dead\n.*objinv alias.*Tee\.fold` +garments\.html#\S+\.TShirt\.fold\n/s);
  expect(stdout).toMatch(/objinv diff.*\d+ links lost.*--previous.*objinv diff.*No link is lost/s);
  expect(stdout).toMatch(
    /api\.html#\S+Tee\.fold +dead\n.*objinv redirect.*Tee\.fold +garments\.html#\S+\.TShirt\.fold\n/s,
  );
  expect(contents(join(root, "inventories"))).toEqual(before);
});

test("the demo fails when a link stays dead", async () => {
  const root = checkout();
  rmSync(join(root, "inventories/wardrobe-2.0/pyproject.toml"));
  expect(await demo(root)).toMatchObject({ status: 1, stderr: expect.stringContaining("The demo failed") });
});
