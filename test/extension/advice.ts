// What the end of a build says must be true of that build, and following it must not fail the next.
import { beforeAll, describe, expect, test } from "vitest";
import { inv, tree } from "../support/files.js";
import type { Installed, Site } from "./site.js";

const CLAY = inv(
  [
    "slow-drying std:label -1 topics/drying.html#$ Drying slowly",
    "howto/trim std:doc -1 howto/trim.html Trimming",
    "clay.tools.Wheel py:class 1 api.html#$ -",
    "clay.Lump py:class 1 api.html#$ -",
    "clay.Kiln py:class 1 api.html#$ -",
  ],
  "clay",
);

const CONF = `
import logging, os, sys
from sphinx.errors import NoUri
sys.path.insert(0, os.path.abspath(".."))
html_theme = "basic"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.intersphinx"]
intersphinx_mapping = {"clay": ("https://clay.example/", "clay.inv")}
if not os.environ.get("WITHOUT"):
    extensions.append("objinv")
    objinv_aliases = {
        "std:label drying": "std:label slow-drying",
        "std:doc topics/trim": "std:doc howto/trim",
        "clay.wheel": "clay.tools",
        "py:class clay.Slab": "std:doc howto/trim",
        "py:klass clay.Typo": "py:class clay.Lump",
        "py:class clay.Kiln": "py:class clay.Lump",
    }
nitpick_ignore = [
    ("py:class", "Retried"), ("py:obj", "ReadByHandler"), ("py:class", "Refused"), ("py:class", "Ignored"),
    ("py:class", "mug.Handle"), ("py:class", "Unused"), ("myst", "ignored-link"), ("myst", "unused-link"),
]
nitpick_ignore_regex = [(".*", "by-pattern.*"), ("py:.*", "Nothing.*")]
exec(os.environ.get("EDIT", ""))

def handler(app, env, node, text):
    if node["reftarget"] == "Retried":
        node["reftype"], node["reftarget"] = "obj", "clay.Retried"
    elif ("py:obj", node["reftarget"]) in app.config.nitpick_ignore:
        return text
    elif node["reftarget"] == "Refused" and ("py:class", "Refused") in app.config.nitpick_ignore:
        raise NoUri

def setup(app):
    app.connect("missing-reference", handler)
    for one in logging.getLogger("sphinx").handlers:
        one.filters.insert(0, lambda record: "Filtered" not in record.getMessage())
`;

const PROJECT = {
  "mug/__init__.py": "from mug.parts import Handle\n",
  "mug/parts.py": `
    from __future__ import annotations
    from typing import TypeVar, Union
    import glaze, slip
    T = TypeVar("T")
    Size = Union[int, str]
    class Handle:
        """A handle."""
    def fill(width: Size, height: Size, depth: Size, item: T, coat: glaze.Coat | Filtered):
        """Fills with :class:\`slip.Slip\`."""
  `,
  "glaze/__init__.py": "class Coat: ...\n",
  "glaze-1.0.dist-info/METADATA": "Name: glaze\nProject-URL: Docs, https://glaze.example/intro.html?a=1&b=$HOME\n",
  "slip/__init__.py": "class Slip: ...\n",
  "slip-1.0.dist-info/METADATA": "Name: slip\nProject-URL: Docs, https://code.example/slip/blob/main/README.rst\n",
  "docs/conf.py": CONF,
  "docs/clay.inv": CLAY,
  "docs/index.rst": `
    Mug
    ===

    .. toctree::

       notes

    .. autoclass:: mug.parts.Handle
    .. autofunction:: mug.parts.fill

    :class:\`Retried\` :class:\`ReadByHandler\` :class:\`Refused\` :class:\`Ignored\` :class:\`mug.Handle\`
    :ref:\`clay:dry-slow\` :ref:\`clay:slow\` :doc:\`clay:old/trim\` :external+clay:class:\`clay.Lamp\`

    .. _prefixed:

    Prefixed
    --------

    :ref:\`clay:drying\` :doc:\`clay:topics/trim\` :class:\`clay:clay.wheel.Wheel\` :data:\`clay:clay.Lump\`
    :external+clay:ref:\`drying\` :external:py:data:\`clay.Lump\` :class:\`clay.Slab\`
  `,
  "docs/notes.md": "# Notes\n\n[](#mug.Handle) [](#mug.parts.Size) [](#ignored-link) [](#by-pattern) [](gone.md)\n",
};

const warningsOf = ({ stderr }: Site) => stderr.match(/(?<=WARNING: ).*/g) ?? [];
const numberAfter = ({ stdout }: Site, words: string) => Number(new RegExp(`${words} (\\d+)`).exec(stdout)?.[1]);

export function describeAdvice(sphinx: () => Installed) {
  describe("a build's advice", () => {
    let site: Site;
    let plain: Site;
    beforeAll(async () => {
      [site, plain] = await Promise.all(
        [{}, { WITHOUT: "1" }].map((env) => sphinx().build(tree(PROJECT), { flags: ["-n"], env })),
      );
    });

    test("the counts are those of the warnings with and without the extension", () => {
      const [now, before] = [warningsOf(site).length, warningsOf(plain).length];
      const [linked, quieted, dead] = ["linked", "quieted", "left dead"].map((words) => numberAfter(site, words));
      expect([dead, linked + quieted + dead]).toEqual([now, before]);
      expect(site.stdout).toContain(`dead references give ${now} warnings, down from ${before}; not counted`);
    });

    test("without -n, it counts the warnings that are given, and says how to see the rest", async () => {
      const quiet = await sphinx().build(tree(PROJECT));
      expect(numberAfter(quiet, "dead references give")).toBe(warningsOf(quiet).length);
      expect(quiet.stdout).toMatch(/run with -n to see \d+ more/);
    });

    test("removing the ignore entries that it calls unneeded adds no warning", async () => {
      const lists = [...site.stdout.matchAll(/these entries of (\w+) match no dead reference: (.*)/g)];
      expect(lists.map(([, , entries]) => entries)).toEqual([
        "('myst', 'unused-link'), ('py:class', 'Unused')",
        "('py:.*', 'Nothing.*')",
      ]);
      const EDIT = lists.map(([, name, entries]) => `${name} = list(set(${name}) - {${entries}})`).join("\n");
      const edited = await sphinx().build(tree(PROJECT), { flags: ["-n"], env: { EDIT } });
      expect(edited.stdout).not.toContain("match no dead reference");
      expect(warningsOf(edited)).toHaveLength(warningsOf(site).length);
    });

    test("it names objinv_quiet_types, and the command that checks a package's URL", () => {
      expect(site.stdout).toContain('objinv_quiet_types = "all" would quiet 3 references');
      expect(site.stdout).toContain("run: objinv fetch 'https://glaze.example/intro.html?a=1&b=$HOME' -o glaze.inv");
    });

    test("it prints no command for a package whose docs are a README", () => {
      expect(site.stdout).toMatch(/intersphinx_mapping lacks slip \(1 reference\)$/m);
    });

    test("a dead MyST link, label, page or :external: name gets a cause, or the nearest in the project named", () => {
      expect(site.stderr).toMatch(/'mug.parts.Size'.* \(an undocumented type alias/);
      expect(site.stderr).toContain("'clay:slow' (not listed by the inventory of clay; nearest: slow-drying)");
      expect(site.stderr).toContain("'clay:dry-slow' (not listed by the inventory of clay)");
      expect(site.stderr).toContain("'clay:old/trim' (not listed by the inventory of clay; nearest: howto/trim)");
      expect(site.stderr).toContain("clay.Lamp (not listed by the inventory of clay; nearest: clay.Lump)");
    });

    test("rules and names of another type work with a project's prefix, and a rule may lead to a page", () => {
      expect(site.links("index.html", "prefixed").map((link) => link.replace("https://clay.example/", ""))).toEqual([
        "Drying slowly -> topics/drying.html#slow-drying",
        "Trimming -> howto/trim.html",
        "clay.wheel.Wheel -> api.html#clay.tools.Wheel",
        "clay.Lump -> api.html#clay.Lump",
        "Drying slowly -> topics/drying.html#slow-drying",
        "clay.Lump -> api.html#clay.Lump",
        "clay.Slab -> howto/trim.html",
      ]);
    });

    test("a rule that can have no effect says so", () => {
      expect(site.stdout.match(/the rule for .*/g)).toEqual([
        "the rule for py:klass clay.Typo has no effect: objinv knows no role that finds a py:klass",
        "the rule for py:class clay.Kiln has no effect: clay lists that name, and Sphinx links there first",
      ]);
    });
  });
}
