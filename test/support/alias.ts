import { join } from "node:path";
import { expect } from "vitest";
import { type AliasOptions, addAliases, decodeInventory } from "../../src/index.js";
import { ROOT } from "./cli.js";
import { inv, tree } from "./files.js";
import { python } from "./python.js";

/** `class pack.A` stands for a whole inventory line. A line that has a domain is taken as it is. */
export function lines(documented: string[]) {
  return documented.map((short) => {
    const [type, name] = short.split(" ");
    if (short.split(" ").length > 2) return short;
    return type === "module" ? `${name} py:module 0 api.html#module-$ -` : `${name} py:${type} 1 api.html#$ -`;
  });
}

export function inventory(documented: string[], version?: string) {
  return decodeInventory(inv(lines(documented), "kit", version));
}

type Files = Parameters<typeof tree>[0];

/** Runs `alias` on a package written inline, and checks on the way that a second run would add nothing. */
export async function aliasRun(files: Files, documented: string[], options: AliasOptions = {}) {
  const folder = tree(files);
  const source = options.source?.map((path) => join(folder, path)) ?? (Object.keys(files).length > 0 ? [folder] : []);
  const result = await addAliases(inventory(documented), { ...options, source });
  if (!options.python) expect((await addAliases(result.inventory, { ...options, source })).aliases).toEqual([]);
  return {
    ...result,
    folder,
    links: [...new Set(result.aliases.map(({ entry, target }) => `${entry.name} -> ${target.name}`))],
    typed: result.aliases.map(({ entry, target }) => `${entry.type} ${entry.name} -> ${target.name}`),
    messages: result.warnings.map(({ place, message }) => `${place ?? ""}: ${message}`.replaceAll(`${folder}/`, "")),
  };
}

/** The aliases as `name -> target`, each of them confirmed by a real interpreter. */
export async function aliasesOf(files: Files, documented: string[], options: AliasOptions = {}) {
  const { aliases, links, folder } = await aliasRun(files, documented, options);
  if (aliases.length === 0) return links;
  const input = JSON.stringify(aliases.map(({ entry, target }) => [entry.name, target.name]));
  const { stdout, stderr } = await python([join(ROOT, "test/support/same_object.py")], { cwd: folder, input });
  expect(stdout + stderr).toBe("");
  return links;
}
