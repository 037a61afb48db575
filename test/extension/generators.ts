// One word may be a type, a function or a parameter. Each generator of API docs marks the difference in its own way.
import { beforeAll, describe, expect, test } from "vitest";
import { inv, tree } from "../support/files.js";
import type { Installed, Site } from "./site.js";

const PYTHON = inv(
  ["array py:function", "Fraction py:class", "limit py:data", "Order py:pydantic_model"].map(
    (line) => `maths.${line} 1 #$ -`,
  ),
  "maths",
);

const IMPORTS = "from maths import Fraction, array, limit\n";

const project = (source: Record<string, string>, conf: string, page: string) =>
  tree({
    ...source,
    "maths.py": "class Fraction: ...\ndef array(): ...\nlimit = 1\n",
    "docs/maths.inv": PYTHON,
    "docs/conf.py": `
import os, sys
sys.path.insert(0, os.path.abspath(".."))
html_theme, default_role = "basic", "py:obj"
extensions = ["sphinx.ext.autodoc", "sphinx.ext.intersphinx", "objinv"]
intersphinx_mapping = {"maths": ("https://maths.example/", "maths.inv")}
${conf}`,
    "docs/index.rst": `Kit\n===\n\n${page}\n`,
  });

const namesLinked = (site: Site, page = "index.html") => site.read(page).match(/(?<=maths.example\/#maths\.)\w+/g);

const NUMPY_STYLE = `${IMPORTS}
def mix(x, y, z):
    """Mixes.

    Parameters
    ----------
    x : array
        Not below :data:\`limit\`.
    y : Fraction or limit
        A share.

    Returns
    -------
    array
        The mix.
    """
`;

export function describeGenerators(sphinx: () => Installed) {
  test.each([
    ["napoleon", 'extensions.append("sphinx.ext.napoleon")'],
    ["napoleon's roles", 'extensions.append("sphinx.ext.napoleon"); napoleon_preprocess_types = True'],
    ["numpydoc", 'extensions.append("numpydoc"); numpydoc_xref_param_type = True'],
  ])("in a type field of %s, a word links to a class, and to no function or value", async (_, conf) => {
    const site = await sphinx().build(project({ "kit.py": NUMPY_STYLE }, conf, ".. autofunction:: kit.mix"));
    expect(namesLinked(site)).toEqual(["limit", "Fraction"]);
  });

  test("in numpydoc's list of attributes, an inherited docstring means what it does in its own module", async () => {
    const source = {
      "base.py": `${IMPORTS}class Base:\n  @property\n  def share(self):\n    "A :class:\`Fraction\`."\n`,
      "kit.py": 'from base import Base\nclass Pot(Base):\n  "A pot."\n',
    };
    const conf = 'extensions.append("numpydoc"); numpydoc_class_members_toctree = False';
    expect(namesLinked(await sphinx().build(project(source, conf, ".. autoclass:: kit.Pot")))).toEqual(["Fraction"]);
  });

  test("in autodoc2's summary table, a docstring means what it does in its own entry", async () => {
    const source = {
      "kit/__init__.py": '"""Kit."""\nfrom ._io import read\nfrom maths import array as Share\n__all__ = ["read"]\n',
      "kit/_io.py": 'from maths import Fraction as Share\ndef read():\n    """Reads a :class:`Share`."""\n',
    };
    const conf = `extensions.append("autodoc2")
autodoc2_packages, autodoc2_module_all_regexes, autodoc2_skip_module_regexes = ["../kit"], ["kit"], [r"kit\\._.*"]`;
    const site = await sphinx().build(project(source, conf, ".. toctree::\n\n   apidocs/index"));
    expect(namesLinked(site, "apidocs/kit/kit.html")).toEqual(["Fraction", "Fraction"]);
  });

  describe("words in single backticks", () => {
    const source = `${IMPORTS}
def mix(share):
    """An \`array\` from \`array()\`, of which \`share\` is a \`Fraction\`. See :class:\`maths.Order\`."""
`;
    const build = (conf: string) =>
      sphinx().build(project({ "kit.py": source }, conf, ".. autofunction:: kit.mix"), { flags: ["-n", "-W"] });

    test.each(["py:obj", "any"])("with %s, a noun and a parameter are plain text, and code links", async (role) => {
      const site = await build(`default_role = "${role}"`);
      expect([site.status, site.stderr]).toEqual([0, ""]);
      expect(namesLinked(site)).toEqual(["array", "Fraction", "Order"]);
      expect(site.read("index.html")).toContain('#maths.Order" title="(in maths');
      expect(site.stdout).toContain("quieted 2 references: plain word (1), name of a parameter (1)");
    });

    test("the settings bring back the parameter's warning, and can refuse a link", async () => {
      const { stderr } = await sphinx().build(
        project(
          { "kit.py": source },
          'objinv_quiet_types, intersphinx_disabled_reftypes = "none", ["py:pydantic_model"]',
          ".. autofunction:: kit.mix",
        ),
        { flags: ["-n"] },
      );
      expect(stderr.match(/(?<=not found: ).*\)/g)).toEqual([
        "share (the name of a parameter)",
        expect.stringMatching(/^maths.Order .* intersphinx_disabled_reftypes has that type/),
      ]);
    });
  });

  test("a signature that Sphinx has cut apart keeps its warning, which names the object", async () => {
    const source = `
from dataclasses import dataclass, field
from typing import Annotated
from maths import Fraction
@dataclass
class Load:
    "A load."
    pots: dict[Fraction, Fraction] = field(default_factory=dict)
def heat(x: Annotated[Fraction, "kelvin"] = object()):
    "Heats."
`;
    const page = ".. autoclass:: kit.Load\n.. autofunction:: kit.heat";
    const site = await sphinx().build(project({ "kit.py": source }, "", page), { flags: ["-n"] });
    // Before Sphinx 9, such a signature is plain text.
    const isCut = Number(/Sphinx v(\d+)/.exec(site.stdout)[1]) >= 9;
    expect(site.stderr.match(/(?<=could not parse the signature of )[\w.]+/g)).toEqual(
      isCut ? ["kit.Load", "kit.heat"] : null,
    );
  });

  test("in a namespace package, a name from a sibling with docs of its own links there", async () => {
    const source = {
      "works/clay/__init__.py": "from ._lump import Lump\n",
      "works/clay/_lump.py": "class Lump:\n    def cut(self): ...\n",
      "works/oven.py": 'from works.clay import Lump\ndef fire():\n    "A :class:`Lump`; see :meth:`Lump.cut`."\n',
      "docs/clay.inv": inv(["works.clay.Lump py:class 1 #$ -", "works.clay.Lump.cut py:method 1 #$ -"]),
    };
    const conf = 'intersphinx_mapping["clay"] = ("../clay/", "clay.inv")';
    const files = { ...source, "docs/api/oven.rst": ":orphan:\n\n.. autofunction:: works.oven.fire\n" };
    const site = await sphinx().build(project(files, conf, ""));
    expect(site.links("api/oven.html")).toEqual([
      "Lump -> ../../clay/#works.clay.Lump",
      "Lump.cut() -> ../../clay/#works.clay.Lump.cut",
    ]);
  });

  describe("one module", () => {
    let site: Site;
    beforeAll(async () => {
      const source = `${IMPORTS}
from typing import Annotated
class Limit:
    def __repr__(self): return "Limit(check=kit.tidy, default=Unset)"
def tidy():
    """Tidies."""
def order(count: Annotated[int, Limit()], other: "Annotated[Lost, 1]"):
    """Orders."""
class Pot:
    def __init__(self): self.limit = 1
    def fill(self):
        """Up to \`limit\`."""
`;
      const page = ".. autofunction:: kit.tidy\n.. autofunction:: kit.order\n.. autosummary::\n\n   kit.Pot.fill";
      const root = project({ "kit.py": source }, 'extensions.append("sphinx.ext.autosummary")', page);
      site = await sphinx().build(root, { flags: ["-n"] });
    });

    test("a value in Annotated links or is quiet, while its type still warns", () => {
      expect(site.stderr.match(/(?<=not found: )\S+/g)).toEqual(["Lost", "kit.Pot.fill", "limit"]);
      // Sphinx 7 leaves the values out of an annotation that it has evaluated.
      if (site.read("index.html").includes("Unset"))
        expect(site.links("index.html", "kit.order")).toEqual(["kit.tidy -> #kit.tidy"]);
    });

    test("in a summary table, a word is still the attribute of its class", () => {
      expect(namesLinked(site)).toBeNull();
      expect(site.stderr).toMatch(/limit \(defined at .*kit.py:11, but not documented/);
    });
  });
}
