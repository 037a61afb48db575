import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { decodeInventory } from "../../src/inventory/decode.js";
import { Lookup } from "../../src/inventory/lookup.js";
import { rolesFor, standardType, typesFor } from "../../src/inventory/roles.js";
import { inv, tree } from "../support/files.js";
import { DOMAINS, python, sphinxBuild } from "../support/sphinx.js";

/** These take an expression or an equation, or need a numbered figure: none is a plain reference. */
const NOT_REFERENCES = /:(t?expr|numref)$/;
const FOREIGN_TYPES = ["py:attr", "py:typealias", "py:func", "py:meth", "py:mod", "py:exc"];

let types: string[];
let roles: string[];

beforeAll(async () => {
  const sphinx = JSON.parse((await python(["-c", DOMAINS, tree()])).stdout);
  types = [...sphinx.types, "std:option"];
  roles = ["any", ...sphinx.roles.filter((role: string) => !NOT_REFERENCES.test(role))];
});

/** Where each reference lands in a real build against these lines, and where `Lookup` says that it does. */
async function resolveBothWays(lines: string[], references: [role: string, name: string][]) {
  const file = inv(lines);
  const folder = tree({
    "kit.inv": file,
    "conf.py": `
      extensions = ["sphinx.ext.intersphinx"]
      intersphinx_mapping = {"kit": ("https://kit.example/", "kit.inv")}
      intersphinx_disabled_reftypes = []
    `,
    "index.rst": references.map(([role, name]) => `:${role}:\`${name}\`\n`).join("\n"),
  });
  const build = await sphinxBuild(folder, join(folder, "out"), ["-b", "xml"]);
  expect(build.status, build.stderr).toBe(0);
  const paragraphs = readFileSync(join(folder, "out/index.xml"), "utf8").split("<paragraph").slice(1);
  const lookup = new Lookup(decodeInventory(file).entries);
  const table = (uriOf: (at: number) => string | undefined) =>
    references.map(([role, name], at) => `${role} ${name} -> ${uriOf(at) ?? "nothing"}`);
  return {
    sphinx: table((at) => /refuri="https:\/\/kit\.example\/([^"]*)"/.exec(paragraphs[at])?.[1]),
    ours: table((at) => lookup.resolve(...references[at])?.uri),
  };
}

test("the table has each of Sphinx's types, and only roles that Sphinx has", () => {
  expect(typesFor("any").toSorted()).toEqual(types.toSorted());
  expect(roles).toEqual(expect.arrayContaining(types.flatMap(rolesFor)));
});

test("each role finds the types that it finds in Sphinx, and no other", async () => {
  const all = [...types, ...FOREIGN_TYPES];
  const nameOf = (type: string) => type.replaceAll(":", "_").toLowerCase();
  const references = roles.flatMap((role) =>
    all
      .filter((type) => role.endsWith("any") || type.split(":")[0] === role.split(":")[0])
      .map((type): [string, string] => [role, nameOf(type)]),
  );
  const { ours, sphinx } = await resolveBothWays(
    all.map((type) => `${nameOf(type)} ${type} 1 ${type} -`),
    references,
  );
  expect(sphinx).toContain("py:class py_exception -> py:exception");
  expect(ours).toEqual(sphinx);
});

test("each role tries its types in Sphinx's order", async () => {
  // One name for each two neighbours in a role's order, listed the wrong way round.
  const pairs = roles.flatMap((role) =>
    typesFor(role).flatMap((second, at, order) => (at === 0 ? [] : [{ role, both: [second, order[at - 1]] }])),
  );
  const { ours, sphinx } = await resolveBothWays(
    pairs.flatMap(({ both }, at) => both.map((type) => `name${at} ${type} 1 ${type} -`)),
    pairs.map(({ role }, at) => [role, `name${at}`]),
  );
  expect(pairs.length).toBeGreaterThan(types.length);
  expect(ours).toEqual(sphinx);
});

test("labels and terms match in any letter case, and nothing else does", async () => {
  const { ours, sphinx } = await resolveBothWays(
    [
      "Hot Path std:term -1 first -",
      "hot path std:term -1 second -",
      "Set-Up std:label -1 label Setting up",
      "Guide std:doc -1 page Guide",
      "kit.Box py:class 1 class -",
    ],
    [
      ["std:term", "hot path"],
      ["std:term", "HOT PATH"],
      ["std:ref", "set-up"],
      ["std:doc", "guide"],
      ["py:class", "kit.box"],
    ],
  );
  expect(sphinx.map((row) => row.split(" -> ")[1])).toEqual(["second", "first", "label", "nothing", "nothing"]);
  expect(ours).toEqual(sphinx);
});

test("a type from another generator stands for one that a role finds", () => {
  expect(FOREIGN_TYPES.map(standardType)).toEqual([
    "py:attribute",
    "py:type",
    "py:function",
    "py:method",
    "py:module",
    "py:exception",
  ]);
  expect(types.map(standardType)).toEqual(types);
});
