// `resolve` and `search`, held against real Sphinx builds.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { mystPython } from "../../scripts/venv.mjs";
import { resolveReference } from "../../src/inspect/resolve.js";
import { searchInventory } from "../../src/inspect/search.js";
import { decodeInventory } from "../../src/inventory/decode.js";
import { run } from "../support/cli.js";
import { inv, tree } from "../support/files.js";
import { DOMAINS } from "../support/sphinx.js";

let python: string;
let types: string[];
let roles: string[];

beforeAll(async () => {
  python = mystPython();
  ({ types, roles } = JSON.parse((await run(python, ["-B", "-c", DOMAINS, tree()])).stdout));
});

/** An inventory of `[name, type]` pairs, each with a URI of its own. */
const listing = (entries: string[][]) => inv(entries.map(([name, type], at) => `${name} ${type} 1 page#${at} -`));
const nameOf = (type: string) => type.replaceAll(":", "_").toLowerCase();

/** Where each reference leads in a project with default settings, and what Sphinx warned of. */
async function build(file: Uint8Array, references: string[], markup = "rst", conf = "") {
  const folder = tree({
    "kit.inv": file,
    "conf.py": `extensions = ["sphinx.ext.intersphinx"${markup === "myst" ? ', "myst_parser"' : ""}]
intersphinx_mapping = {"kit": ("https://kit.example/", "kit.inv")}\n${conf}`,
    [markup === "myst" ? "index.md" : "index.rst"]: references.map((one) => `CASE ${one}\n`).join("\n"),
  });
  const out = join(folder, "out");
  const { status, stderr } = await run(python, ["-B", "-m", "sphinx", "-q", "-b", "xml", folder, out]);
  expect(status, stderr).toBe(0);
  const cases = readFileSync(join(out, "index.xml"), "utf8").split("CASE ").slice(1);
  expect(cases).toHaveLength(references.length);
  return { uris: cases.map((part) => /refuri="https:\/\/kit\.example\/([^"]*)"/.exec(part)?.[1]), stderr };
}

async function expectAgreement(file: Uint8Array, references: string[], markup = "rst") {
  const inventory = decodeInventory(file);
  const { uris } = await build(file, references, markup);
  const ours = references.map((reference) => {
    const result = resolveReference(inventory, reference);
    return `${reference} -> ${result.found ? result.entry.uri : undefined}`;
  });
  expect(ours).toEqual(references.map((reference, at) => `${reference} -> ${uris[at]}`));
  const found = uris.filter(Boolean).length;
  expect(Math.min(found, references.length - found)).toBeGreaterThan(10);
}

describe("resolve agrees with Sphinx", () => {
  test("on every role against every type, in its own domain and outside it", async () => {
    const references = ["any", ...roles].flatMap((role) => types.map((type) => `:${role}:\`${nameOf(type)}\``));
    await expectAgreement(listing(types.map((type) => [nameOf(type), type])), references);
  });

  const TARGETS = ["a.b", "~a.b", "~~a.b", ".a.b", "..a.b", "~.a.b", ".~a.b", "!a.b", "a.b()", "a.b()()", "A.B"].concat(
    ["t <a.b>", "t<a.b>", "t <~a.b>", "t <.a.b>", "t <a.b()>", "!t <a.b>", "t < a.b>", "<a.b>", "t \\<a.b>"],
    ["a\\.b", "a\\ .b", "kit:a.b", "~kit:a.b", "kit:~a.b", "t <kit:a.b>", "x  y", "a b"],
  );
  const everyType = () => listing(types.flatMap((type) => ["a.b", "x y"].map((name) => [name, type])));

  test.each(["rst", "myst"])("on what each role makes of its target, in %s", async (markup) => {
    const write = (role: string, target: string) =>
      markup === "rst" ? `:${role}:\`${target}\`` : `{${role}}\`${target}\``;
    const references = ["any", ...roles.filter((role) => !role.endsWith("expr"))].flatMap((role) => [
      ...TARGETS.map((target) => write(role, target)),
      ...["external:", "external+kit:"].flatMap((how) =>
        ["~a.b()", "a.b", "kit:a.b"].map((to) => write(how + role, to)),
      ),
    ]);
    await expectAgreement(everyType(), references, markup);
  });

  test("on how roles are spelt", async () => {
    const bare = [...new Set(roles.map((role) => role.split(":")[1]))];
    const spellings = bare.flatMap((role) => [role, role.toUpperCase(), `external:${role}`, `py:${role}`]);
    const others = ["function", "py:function", "std:label", "std:class", "external:py:ref", "external:Class"];
    const references = [...spellings, ...others].map((role) => `:${role}:\`a.b\``);
    await expectAgreement(everyType(), [...references, "`a.b`:class:", "`~a.b`:py:func:"]);
  });

  test("on options, letter case, pages, and the labels that every project has", async () => {
    const file = listing([
      ...["git-remote.--verbose", "-x", "run.-q"].map((name) => [name, "std:cmdoption"]),
      ...["Set-Up", "twin", "Twin", "genindex", "search", "modindex", "py-modindex"].map((name) => [name, "std:label"]),
      ...["Hot Path", "hot path"].map((name) => [name, "std:term"]),
      ["guide/Intro", "std:doc"],
      ["--old", "std:option"],
    ]);
    const targets = ["git remote --verbose", "git-remote --verbose", "git-remote.--verbose", "--verbose", "-x"].concat(
      ["kit:run -q", "run  -q", "run -q=1", "--old", "SET-UP", "Set-Up", "Twin", "TWIN", "HOT PATH", "hot path"],
      ["genindex", "Search", "modindex", "py-modindex", "kit:search", "guide/Intro", "guide/intro", "/guide/Intro"],
      ["kit:guide/Intro"],
    );
    const stdRoles = ["option", "ref", "keyword", "term", "doc", "any"].flatMap((role) => [role, `external:${role}`]);
    await expectAgreement(
      file,
      stdRoles.flatMap((role) => targets.map((target) => `:${role}:\`${target}\``)),
    );
  });
});

describe.each(["rst", "myst"] as const)("a search result pasted into %s", (markup) => {
  test("leads to its entry, with no warning, for every type and for awkward names", async () => {
    const file = listing([
      ...types.map((type) => [nameOf(type), type]),
      ...["genindex", "search", "Mixed-Case", "/api/kit.rst#kit", "guide:first steps"].map((name) => [
        name,
        "std:label",
      ]),
      ...["!bang", "<stdin>", "a `tick`", "back\\slash", "*args", ">>>", "...", "~home", "end\\", "größe"].map(
        (name) => [name, "std:term"],
      ),
      ["git-remote.--verbose", "std:cmdoption"],
      ["-x", "std:cmdoption"],
      ["guide/first steps", "std:doc"],
      ["kit::Box<T>", "cpp:class"],
      ["kit::Box::operator()", "cpp:function"],
      ["kit::Box::operator<=>", "cpp:function"],
      ["kit::Box::~Box", "cpp:function"],
      [".hidden", "js:data"],
      ["kit.Box.__init__", "py:method"],
      ["code-block:caption", "rst:directive:option"],
      ["DEBUG", "std:setting"],
    ]);
    const inventory = decodeInventory(file);
    const results = inventory.entries.map(({ name }) => searchInventory(inventory, name, { markup })[0]);
    expect(results.map(({ entry }) => entry)).toEqual(inventory.entries);

    const conf = 'nitpicky = True\ndef setup(app):\n    app.add_crossref_type("setting", "setting")\n';
    const references = results.map(({ reference }) => reference);
    const { uris, stderr } = await build(file, references, markup, conf);
    expect(stderr).toBe("");
    expect(uris).toEqual(inventory.entries.map(({ uri }) => uri));
  });
});
