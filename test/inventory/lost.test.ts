import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { decodeInventory } from "../../src/inventory/decode.js";
import { domainOf } from "../../src/inventory/model.js";
import { rolesFor, typesFor } from "../../src/inventory/roles.js";
import { diffInventories } from "../../src/tasks/diff.js";
import { inv, tree } from "../support/files.js";
import { sphinxBuild } from "../support/sphinx.js";

type Case = { name: string; from: string; to: string; newName: string };

/** The references that a real build resolves against these lines. */
async function resolved(lines: string[], references: string[]) {
  const folder = tree({
    "kit.inv": inv(lines),
    "conf.py": `
      extensions = ["sphinx.ext.intersphinx"]
      intersphinx_mapping = {"kit": ("https://kit.example/", "kit.inv")}
      intersphinx_disabled_reftypes = []
    `,
    "index.rst": references.join("\n\n"),
  });
  const build = await sphinxBuild(folder, join(folder, "out"), ["-b", "xml"]);
  expect(build.status, build.stderr).toBe(0);
  const paragraphs = readFileSync(join(folder, "out/index.xml"), "utf8").split("<paragraph").slice(1);
  expect(paragraphs).toHaveLength(references.length);
  return new Set(references.filter((_, at) => paragraphs[at].includes("https://kit.example/")));
}

test("an entry is lost exactly when Sphinx resolved a reference to it and no longer does", async () => {
  const types = typesFor("any");
  const retypings = types.flatMap((from) =>
    types.filter((to) => domainOf(to) === domainOf(from)).map((to) => ({ from, to })),
  );
  const cases: Case[] = [
    ...retypings.map((pair, at) => ({ ...pair, name: `n${at}`, newName: `n${at}` })),
    ...types.map((type, at) => ({ from: type, to: type, name: `Cased${at}`, newName: `cased${at}` })),
    { from: "py:attr", to: "py:data", name: "misspelt", newName: "misspelt" },
  ];
  const old = cases.map(({ name, from }) => `${name} ${from} 1 old.html#$ Title`);
  const now = cases.map(({ newName, to }) => `${newName} ${to} 1 new.html#$ Title`);
  const roles = [...new Set(types.flatMap(rolesFor))];
  const referencesTo = ({ name, from }: Case) =>
    roles.filter((role) => domainOf(role) === domainOf(from)).map((role) => `:${role}:\`${name}\``);

  const [before, after] = await Promise.all([old, now].map((lines) => resolved(lines, cases.flatMap(referencesTo))));
  const broken = cases.filter((one) =>
    referencesTo(one).some((reference) => before.has(reference) && !after.has(reference)),
  );
  const lost = new Set(
    diffInventories(decodeInventory(inv(old)), decodeInventory(inv(now))).lost.map(({ entry }) => entry.name),
  );
  expect(cases.filter(({ name }) => lost.has(name))).toEqual(broken);
  expect(broken).toContainEqual(expect.objectContaining({ from: "py:method", to: "py:property" }));
  expect(broken).not.toContainEqual(expect.objectContaining({ from: "py:class", to: "py:exception" }));
}, 120_000);
