// A generated project at one size and at ten times that, and every command run on both.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeInventory } from "../../dist/lib/codec.js";

const METHODS = Array.from({ length: 17 }, (_, at) => `method_${at}`);

/** Writes a package, its docs, and an earlier release that had each tenth module elsewhere. Gives each command's arguments. */
export function generate(folder, modules) {
  mkdirSync(join(folder, "kit"), { recursive: true });
  mkdirSync(join(folder, "html"), { recursive: true });
  const [now, before, imports] = [[], [], []];
  for (let at = 0; at < modules; at++) {
    const entriesIn = (module) =>
      [
        ["py:module", module],
        ["py:class", `${module}.Box${at}`],
        ["py:function", `${module}.make_box_${at}`],
        ...METHODS.map((method) => ["py:method", `${module}.Box${at}.${method}`]),
      ].map(([type, name]) => ({ name, type, priority: 1, uri: `m${at}.html#${name}`, title: name }));
    const entries = entriesIn(`kit.m${at}`);
    now.push(...entries);
    before.push(...(at % 10 ? entries : entriesIn(`kit.old${at}`)));
    imports.push(`from .m${at} import *\n`);
    const methods = METHODS.map((method) => `    def ${method}(self):\n        return 1\n`).join("");
    writeFileSync(join(folder, `kit/m${at}.py`), `class Box${at}:\n${methods}def make_box_${at}(): pass\n`);
    writeFileSync(
      join(folder, `html/m${at}.html`),
      entries.map(({ name }) => `<dt id="${name}">${name}</dt>\n`).join(""),
    );
  }
  const [html, old, out] = ["html", "old.inv", "out.inv"].map((name) => join(folder, name));
  writeFileSync(join(folder, "kit/__init__.py"), imports.join(""));
  writeFileSync(join(html, "objects.inv"), encodeInventory({ project: "kit", version: "2", entries: now }));
  writeFileSync(old, encodeInventory({ project: "kit", version: "1", entries: before }));
  const alias = ["alias", html, "--source", join(folder, "kit"), "-o", out];
  return (origin) => ({
    alias,
    "alias --previous --guess": [...alias, "--previous", old, "--guess"],
    diff: ["diff", old, html],
    convert: ["convert", html, "--to", "json"],
    fetch: ["fetch", `${origin}/${modules}/html/objects.inv`, "--no-cache", "-o", out],
    info: ["info", html],
    list: ["list", html],
    search: ["search", html, "make_bxo_7"],
    resolve: ["resolve", html, ":class:kit.Box7"],
    check: ["check", html],
  });
}
