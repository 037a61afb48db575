// No wrong link, no new warning, and a cause for what stays dead.

import { beforeAll, describe, expect, test } from "vitest";
import { tree } from "../support/files.js";
import { kiln, kilnByAutoapi } from "./kiln.js";
import { docs } from "./kit.js";
import type { Installed, Site } from "./site.js";

const python = (text: string, name: string) => `${text} -> https://python.example/#${name}`;
const dep = (text: string, name: string) => `${text} -> https://dep.example/#dep.${name}`;
const DECIMAL = python("Context", "decimal.Context");
const FRACTION = python("Fraction", "fractions.Fraction");

/** A behaviour, the object in whose description it shows, and all the links there. */
const CASES: [string, string, string[]][] = [
  ["an inherited constructor's annotation is the base's", "subclasses.Oven", [DECIMAL]],
  ["so is an inherited docstring", "subclasses.Oven.heat", [DECIMAL]],
  ["so is a base dataclass's field", "subclasses.Firing", [DECIMAL, FRACTION]],
  [
    "a docstring from a dependency means that dependency's names",
    "subclasses.Store.drop",
    [dep("Cache.keep()", "Cache.keep")],
  ],
  ["a member inherited from a dependency links there", "subclasses.Store", [dep("keep()", "Cache.keep")]],
  [
    "a docstring that is copied from elsewhere stays dead, though the annotation links",
    "subclasses.copied",
    [python("Context", "contextvars.Context")],
  ],
  ["a nested class hides the module's name from the class's docstring", "subclasses.Runner", []],
  ["and from its methods' annotations", "subclasses.Runner.run", []],
  ["a parameter hides a module of its name too", "booking.dotted", []],
  ["a bare word is no builtin or import of another type", "booking.words", []],
  ["a parameter hides the module's name", "booking.book", []],
  ["so does a constructor's", "booking.Booking", []],
  ["but not from an annotation or :class:", "booking.typed", Array(2).fill(python("date", "datetime.date"))],
  ["nor in another function", "booking.free", [python("repeat()", "itertools.repeat")]],
  ["an undocumented method is not the imported function of its name", "booking.Booking.cancel", []],
  ["a re-exported function keeps its own module", "glaze", [FRACTION, DECIMAL]],
  ["a method with no docstring has its own module too", "Tray.bare", [FRACTION]],
  ["a signature written on the page means the page's module", "by_hand", [python("Context", "contextvars.Context")]],
  [
    "a dependency's private path links to its public name",
    "uses.private",
    [dep("Cache", "Cache"), dep("Queue", "Queue")],
  ],
  [
    "so does the standard library's",
    "uses.standard",
    [
      python("AbstractEventLoop", "asyncio.AbstractEventLoop"),
      python("Task", "asyncio.Task"),
      python("BytesIO", "io.BytesIO"),
      python("_local", "threading.local"),
    ],
  ],
  ["another class of that name does not, nor one that is listed in two places", "uses.namesake", []],
  [
    "an exact name links under another type, unless it is a module or a bare word",
    "uses.retyped",
    [dep("dep.inf", "inf"), dep("dep.Cache()", "Cache"), python("True", "True")],
  ],
  [
    "a rule may point into another project",
    "uses.ruled",
    [
      dep("oldname.Cache", "Cache"),
      dep("oldname.Cache.keep()", "Cache.keep"),
      "The guide -> https://dep.example/#guide",
    ],
  ],
];

/** Each dead reference's target, with what follows it in its warning. */
const hintsOf = ({ stderr }: Site) =>
  Object.fromEntries(
    [...stderr.matchAll(/target not found: (\S+)(?: \((.*)\))?/g)].map(([, name, hint]) => [name, hint]),
  );

export function describeNoHarm(sphinx: () => Installed) {
  describe("a project that tempts it", () => {
    let site: Site;
    beforeAll(async () => {
      site = await sphinx().build(tree(kiln()), { flags: ["-n"] });
    });

    test.each(CASES)("%s", (_, name, links) => {
      expect(site.links("api.html", `kiln.${name}`)).toEqual(links);
    });

    test("a name that a signature and an inherited docstring mean differently is not guessed", () => {
      expect(site.links("api.html", "kiln.subclasses.Oven.cool")).toEqual([]);
      expect(site.stderr).toContain("Context (it has two possible meanings in kiln.subclasses or kiln.base)");
    });

    test("an autosummary row follows the same rules", () => {
      expect(site.links("index.html", "rows").filter((link) => link.includes("https:"))).toEqual([DECIMAL]);
    });

    test("a Bases: line links to a dependency's public name", () => {
      expect(site.read("api.html")).toMatch(/Bases: <a [^>]*href="https:\/\/dep.example\/#dep.Cache"/);
    });

    test("a type variable, a type parameter and a private alias in a signature are no warning", () => {
      expect(Object.keys(hintsOf(site)).filter((name) => /(?:^|\.)(?:T|P|Ts|Q|args)$/.test(name))).toEqual([]);
      expect(site.stderr.match(/not found: _Size/g)).toHaveLength(1);
      expect(site.links("api.html", "kiln.generic.quiet")).toEqual([]);
    });

    test("what stays dead says why", () => {
      expect(hintsOf(site)).toMatchObject({
        _Secret: expect.stringMatching(/^defined at .*generic.py:10, but not documented$/),
        Shape: expect.stringMatching(/^an undocumented type alias, defined at .*generic.py:6$/),
        "stray.Sheep": "in the package stray, which intersphinx_mapping lacks",
        "dep._lru.Result": "not listed by the inventory of dep",
        "kiln.generic.Bagg": expect.stringMatching(/^no such name; nearest: kiln.generic.Bag\b/),
        "os.close": "it starts with the parameter os",
      });
    });

    test("the build ends with counts, the missing packages, and the ignore entries that can go", () => {
      const lines = site.stdout.match(/(?<=^objinv: ).*/gm).slice(-5);
      expect(lines).toEqual([
        expect.stringMatching(/^linked \d+ references: to other projects \(\d+\), within this project \(1\)$/),
        expect.stringMatching(/^quieted \d+ references: type variable \(\d+\), name of a parameter \(5\), private/),
        expect.stringMatching(/^left dead \d+ references: .*attribute of a parameter \(1\)/),
        "intersphinx_mapping lacks stray (1 reference); to look for its entry, run: objinv fetch https://stray.example/ -o stray.inv",
        "these entries of nitpick_ignore match no dead reference: ('py:class', 'dep._lru.Cache'), ('py:class', 'kiln.generic.T')",
      ]);
    });

    test("a rule into another project adds nothing to objects.inv", () => {
      expect(site.inventory().filter((line) => /^(?:old|dep)/.test(line))).toEqual([]);
    });

    test("with type hints in the description, each annotation keeps its own module; quieting can be widened", async () => {
      const conf = 'autodoc_typehints = "description"\nobjinv_quiet_types = "all"';
      const other = await sphinx().build(tree(kiln(conf)), { flags: ["-n"] });
      expect(other.links("api.html", "kiln.Tray.bare")).toEqual([FRACTION]);
      expect(other.links("api.html", "kiln.subclasses.Oven")).toEqual([DECIMAL]);
      expect(Object.keys(hintsOf(other)).filter((name) => /^(?:Shape|Ts|_Secret)$/.test(name))).toEqual(["_Secret"]);
    });

    test("with quieting off, a type variable warns, and is offered no nearest name", async () => {
      const other = await sphinx().build(tree(kiln()), { flags: ["-n", "-D", "objinv_quiet_types=none"] });
      expect(hintsOf(other).Ts).toMatch(/^a type variable, defined at .*generic.py:9$/);
    });
  });

  test("the summary asks for the standard library once, and not for each of its modules", async () => {
    const { stdout } = await sphinx().build(tree(docs(":class:`pathlib.Path` :func:`shlex.split`")), { flags: ["-n"] });
    expect(stdout.match(/(?<=^objinv: )intersphinx_mapping lacks.*/gm)).toEqual([
      "intersphinx_mapping lacks the standard library (2 references): https://docs.python.org/3/",
    ]);
  });

  test("an alias of autodoc_type_aliases links also inside another type", async () => {
    const conf = `
import os, sys
sys.path.insert(0, os.path.abspath(".."))
extensions.append("sphinx.ext.autodoc")
autodoc_type_aliases = {"Size": "kit.Size"}
autodoc_typehints = "both"`;
    const source =
      'from __future__ import annotations\n#: A size.\nSize = int | str\ndef many(x: list[Size]):\n  "Text."\n';
    const root = tree({ "kit/__init__.py": source, ...docs(".. automodule:: kit\n   :members:", conf) });
    const site = await sphinx().build(root, { flags: ["-n", "-W"] });
    expect([site.status, site.stderr]).toEqual([0, ""]);
    expect(site.read("index.html").match(/href="#kit.Size" title="kit.Size"/g)).toHaveLength(2);
    expect(site.read("index.html")).not.toContain("TypeAliasForwardRef");
  });

  test("sphinx-autoapi's second page for a re-exported function does not change its module", async () => {
    const site = await sphinx().build(tree(kilnByAutoapi()));
    expect(site.links("autoapi/kiln/index.html", "kiln.glaze")).toEqual([`fractions.${FRACTION}`, DECIMAL]);
    expect(site.links("autoapi/kiln/shown/index.html", "kiln.shown.glaze")).toEqual([`fractions.${FRACTION}`, DECIMAL]);
    expect(site.links("autoapi/kiln/subclasses/index.html", "kiln.subclasses.Oven.heat")).toEqual([DECIMAL]);
  });
}
