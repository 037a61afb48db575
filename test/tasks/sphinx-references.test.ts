// What the extension's child process answers, given the inventories that intersphinx loaded.
import { expect, test } from "vitest";
import { objinv } from "../support/cli.js";
import { tree } from "../support/files.js";
import { intersphinxWith } from "../support/intersphinx.js";

async function resolve(reference: object, intersphinx: Record<string, string>, overrides = {}) {
  const entries = [{ name: "kit.Box", type: "py:class", priority: 1, uri: "a.html#kit.Box", title: "kit.Box" }];
  const project = {
    folder: tree(),
    overrides,
    options: {},
    importable: [],
    environment: { path: [], builtinModules: [], standardModules: [], builtinMembers: {}, version: [3, 12, 1] },
    inventory: { project: "kit", version: "1", entries },
    intersphinx: intersphinxWith(intersphinx),
  };
  const blank = { module: "", cls: "", docstring: "", owner: "", position: "prose", declaredAs: "" };
  const requests = [
    { verb: "open", subject: project },
    { verb: "resolve", subject: [{ ...blank, role: "py:class", ...reference }] },
  ];
  const { stdout, stderr } = await objinv(["sphinx"], { input: requests.map((one) => JSON.stringify(one)).join("\n") });
  expect(stderr).toBe("");
  return JSON.parse(stdout.split("\n")[1]).reply[0];
}

test("a reference into an inventory that did not load is blamed on that, and not on its name", async () => {
  const { cause } = await resolve({ target: "dep.Bag", isExternal: true, project: "dep" }, { dep: "" });
  expect(cause).toMatchObject({ kind: "unloaded", subject: "dep" });
});

test("a rule to one of the project's own names stays in it, though another inventory lists that name too", async () => {
  const intersphinx = { stable: "py:class\thttps://kit.example/a.html#kit.Box\tkit.Box" };
  const { entry } = await resolve({ target: "kit.Old" }, intersphinx, { aliases: { "kit.Old": "kit.Box" } });
  expect(entry).toMatchObject({ name: "kit.Box", isExternal: false });
});
