import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { tree } from "../support/files.js";
import type { Installed, Site } from "./site.js";
import { wardrobe } from "./wardrobe.js";

const JEANS = "api.html#wardrobe.clothes.pants.Jeans";
const BOOT = "api.html#wardrobe.shoes.boots.Boot";
const FOLD = "api.html#wardrobe.Garment.fold";
const LOOM = "https://loom.example/l.html#loom";
const TYPES = "api.html#wardrobe.types";

/** What is linked, by which page, in which element, and all the links there. */
const CASES: [string, string, string | undefined, string[]][] = [
  [
    "a re-export",
    "cases",
    "re-export",
    [`wardrobe.clothes.Jeans -> ${JEANS}`, `Jeans -> ${JEANS}`, `blue -> ${JEANS}`],
  ],
  ["a name relative to the current module", "cases", "relative", [`clothes.Jeans -> ${JEANS}`]],
  ["the default role obj", "cases", "default-obj", [`wardrobe.clothes.Jeans -> ${JEANS}`, `clothes.Jeans -> ${JEANS}`]],
  [
    "the default role any",
    "any",
    undefined,
    [`wardrobe.clothes.Jeans -> ${JEANS}`, "Installing -> index.html#install", `clothes.Jeans -> ${JEANS}`],
  ],
  ["a name with a leading dot", "cases", "suffix", [`Denims -> ${JEANS}`]],
  ["a class alias's method", "cases", "class-alias", [`wardrobe.clothes.pants.Denims.wash() -> ${JEANS}.wash`]],
  ["a class alias's method in the current module", "cases", "short-alias", [`Denims.wash() -> ${JEANS}.wash`]],
  [
    "an inherited method",
    "cases",
    "inherited",
    [`wardrobe.clothes.pants.Jeans.fold() -> ${FOLD}`, `wardrobe.clothes.Jeans.fold() -> ${FOLD}`],
  ],
  [
    "what the rules rename",
    "cases",
    "rules",
    [
      `wardrobe.Slacks -> ${JEANS}`,
      `wardrobe.Slacks.fold() -> ${FOLD}`,
      "Installing -> index.html#install",
      "API -> api.html",
      "here -> index.html#install",
    ],
  ],
  [
    "autosummary rows",
    "cases",
    "summary",
    [
      `wardrobe.clothes.Jeans -> ${JEANS}`,
      "wardrobe.Closet -> api.html#wardrobe.Closet.Closet",
      "wardrobe.Closet.Closet -> api.html#wardrobe.Closet.Closet",
    ],
  ],
  [
    "the imports that an autosummary row's docstring names",
    "cases",
    "summary-text",
    ["wardrobe.mend -> api.html#wardrobe.mend", `Trousers -> ${JEANS}`, `Thread -> ${LOOM}.Thread`],
  ],
  [
    "MyST roles and links",
    "markdown",
    undefined,
    [
      `wardrobe.clothes.Jeans -> ${JEANS}`,
      `wardrobe.shoes.Boot -> ${BOOT}`,
      `a boot -> ${BOOT}`,
      "wardrobe.Garment -> api.html#wardrobe.Garment",
    ],
  ],
  [
    "an annotation's defining path, and a docstring's old path",
    "care",
    "wardrobe.care.hang",
    ["Hanger -> api.html#wardrobe.Hanger", `wardrobe.shoes.Boot -> ${BOOT}`],
  ],
  ["a Bases: line", "api", "wardrobe.clothes.pants.Clip", ["Hanger -> #wardrobe.Hanger"]],
  [
    "an inherited method in its class's docstring",
    "api",
    "wardrobe.clothes.pants.Jeans",
    ["Garment -> #wardrobe.Garment", "fold() -> #wardrobe.Garment.fold"],
  ],
  [
    "an unqualified TypeVar and type alias",
    "care",
    "wardrobe.fit.resize",
    [`Item -> ${TYPES}.Item`, `Size -> ${TYPES}.Size`],
  ],
  [
    "a qualified TypeVar and type alias",
    "care",
    "wardrobe.fit.measure",
    [`wardrobe.types.Item -> ${TYPES}.Item`, `wardrobe.types.Size -> ${TYPES}.Size`],
  ],
  ["an import in a module's docstring", "care", "module-wardrobe.care", [`Boot -> ${BOOT}`]],
  [
    "imports from here and from intersphinx in a class's docstring",
    "care",
    "wardrobe.care.Tailor",
    [
      `Trousers -> ${JEANS}`,
      `Thread -> ${LOOM}.Thread`,
      `lm.weave() -> ${LOOM}.weave`,
      `snap() -> ${LOOM}.Thread.snap`,
    ],
  ],
  ["an import in a method's docstring", "care", "wardrobe.care.Tailor.sew", [`Trousers.wash() -> ${JEANS}.wash`]],
  [
    "the imports of the module that defines a re-exported function",
    "api",
    "wardrobe.mend",
    ["Shoe -> #wardrobe.shoes.boots.Boot", "Trousers -> #wardrobe.clothes.pants.Jeans", `Thread -> ${LOOM}.Thread`],
  ],
  ["an import in a :param: field", "care", "wardrobe.care.polish", [`Trousers -> ${JEANS}`]],
];

export function describeReferences(sphinx: () => Installed) {
  describe("a project's own references", () => {
    let root: string;
    let site: Site;
    let plain: Site;

    beforeAll(async () => {
      root = tree(wardrobe());
      [site, plain] = await Promise.all([
        sphinx().build(root, { flags: ["-n", "-W", "--keep-going", "-j", "2"] }),
        sphinx().build(tree(wardrobe()), { env: { WITHOUT_OBJINV: "1" } }),
      ]);
    });

    test("one build with -n -W -j passes", () => {
      expect([site.status, site.stderr]).toEqual([0, ""]);
    });

    test.each(CASES)("links %s", (_, page, id, links) => {
      expect(site.links(`${page}.html`, id)).toEqual(links);
    });

    test("Sphinx alone leaves them dead", () => {
      const alive = CASES.filter(([, page, id, links]) => plain.links(`${page}.html`, id).length >= links.length);
      // Recent releases of Sphinx look for a type alias among the data.
      expect(alive.map(([name]) => name).filter((name) => !name.includes("type alias"))).toEqual([]);
    });

    test("links the boxes of an inheritance diagram", () => {
      const box = /<area [^>]*href="api.html#wardrobe.Hanger"/;
      expect(site.read("cases.html")).toMatch(box);
      expect(plain.read("cases.html")).not.toMatch(box);
    });

    test("leaves the links that Sphinx makes as they are", () => {
      const untouched = (built: Site) => /id="untouched".*?<\/section>/s.exec(built.read("cases.html"))[0];
      expect(site.links("cases.html", "untouched")).toHaveLength(2);
      expect(untouched(site)).toBe(untouched(plain));
      expect(site.links("care.html", "wardrobe.plain.wait")).toEqual(plain.links("care.html", "wardrobe.plain.wait"));
    });

    test("adds nothing to the indexes or to search", () => {
      const objects = (built: Site) => JSON.parse(built.read("searchindex.js").slice(16, -1)).objects;
      expect(objects(site)).toEqual(objects(plain));
      for (const page of ["genindex.html", "py-modindex.html"]) expect(site.read(page)).toBe(plain.read(page));
    });

    test("writes the very inventory that the command would", async () => {
      const output = join(root, "command.inv");
      await sphinx().start("objinv", ["alias", plain.out, "-o", output], { cwd: root });
      expect(site.inventory()).toContain(`wardrobe.clothes.Jeans py:class -1 ${JEANS} -`);
      expect(readFileSync(join(site.out, "objects.inv"))).toEqual(readFileSync(output));
    });

    test("keeps inherited members and plain imports out of the inventory", () => {
      expect(site.inventory().filter((line) => /^\S*(Jeans\.fold|Trousers) /.test(line))).toEqual([]);
    });

    test("works with dirhtml", async () => {
      const { status, links, inventory } = await sphinx().build(root, { builder: "dirhtml", flags: ["-n", "-W"] });
      expect(status).toBe(0);
      expect(links("cases/index.html", "relative")).toEqual(["clothes.Jeans -> ../api/#wardrobe.clothes.pants.Jeans"]);
      expect(inventory()).toContain("wardrobe.clothes.Jeans py:class -1 api/#wardrobe.clothes.pants.Jeans -");
    });

    test("works with a builder that writes no inventory", async () => {
      const { status, stderr, out, read } = await sphinx().build(root, { builder: "latex", flags: ["-n", "-W"] });
      expect([status, stderr]).toEqual([0, ""]);
      expect(read("wardrobe.tex")).toMatch(/\\detokenize\{api:wardrobe.clothes.pants.Jeans\}\]\{[^ ]*Denims/);
      expect(existsSync(join(out, "objects.inv"))).toBe(false);
    });
  });
}
