// The baseline in real builds.
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { saveSnapshot } from "../../src/tasks/snapshot.js";
import { inv, tree, writeTree } from "../support/files.js";
import { site } from "../support/http.js";
import { built } from "../support/redirect.js";
import { docs } from "./kit.js";
import type { Installed } from "./site.js";

const STRICT = ["-n", "-W", "--keep-going"];
const ACCEPT = [...STRICT, "-D", "objinv_accept=1"];
const PRUNE = ["-D", "objinv_accept=prune"];
const SET = 'objinv_baseline = "baseline.txt"\n';
const HEADER = "# objinv baseline, version 1\n";
const linesIn = (root: string) => readFileSync(join(root, "docs/baseline.txt"), "utf8").replace(HEADER, "");
const warningsOf = ({ stderr }: { stderr: string }) => stderr.match(/WARNING: .*/g) ?? [];

const EVERY_KIND = {
  "kit/__init__.py": 'def seal(box: "Crate"):\n    """Tapes a :class:`Slab` to `the lid`."""\n',
  "README.md": "# Kit\n",
  "docs/dep.inv": inv(["dep.Bag py:class 1 api.html#$ -"]),
  "docs/conf.py": `
    import os, sys
    sys.path.insert(0, os.path.abspath(".."))
    project = "kit"
    extensions = ["sphinx.ext.autodoc", "sphinx.ext.intersphinx", "myst_parser", "objinv"]
    intersphinx_mapping = {"dep": ("https://dep.example/", "dep.inv")}
    default_role = "any"
    nitpick_ignore = [("py:class", "Ignored")]
    suppress_warnings = ["ref.option"]
    ${SET}
    def setup(app):
        app.connect("missing-reference", lambda app, env, node, text: text if node["reftarget"] == "Plain" else None)
        app.connect("warn-missing-reference", lambda app, domain, node: node["reftarget"] == "Hushed" or None)
  `,
  "docs/index.rst": `
    Kit
    ===

    .. toctree::

       api
       more/notes

    :ref:\`no label\` :doc:\`nowhere\` :term:\`hot path\` :cpp:class:\`ns::T\` [CIT]_ :external+dep:py:class:\`dep.Sack\`
    :class:\`Ignored\` :class:\`Plain\` :class:\`Hushed\` :option:\`--quiet\`
  `,
  "docs/api.rst": "API\n===\n\n.. automodule:: kit\n   :members:\n\n.. function:: weigh(box: Missing)\n",
  "docs/more/notes.md":
    "# Notes\n\n{py:class}`Gone` [a](#top-shelf) [b](../api.rst#id) [c](../../README.md) <inv:dep#Z>\n",
};

const EVERY_LINE = `dead-reference docstring kit.seal any "the lid"
dead-reference docstring kit.seal py:class Crate
dead-reference docstring kit.seal py:class Slab
dead-reference document api py:class Missing
dead-reference document index citation:ref CIT
dead-reference document index cpp:class ns::T
dead-reference document index external+dep:py:class dep.Sack
dead-reference document index std:doc nowhere
dead-reference document index std:ref "no label"
dead-reference document index std:term "hot path"
dead-reference document more/notes myst ../README
dead-reference document more/notes myst api#id
dead-reference document more/notes myst top-shelf
dead-reference document more/notes myst:inv dep:*:*:Z
dead-reference document more/notes py:class Gone
`;

export function describeBaseline(installed: () => Installed) {
  describe("the baseline", () => {
    const build = (root: string, flags: string[], builder = "html") => installed().build(root, { flags, builder });

    test("one build accepts every kind of dead reference that warns, for any builder, and changes no page", async () => {
      const root = tree(EVERY_KIND);
      const before = await build(root, STRICT);
      const page = before.read("api.html");
      expect([before.status, existsSync(join(root, "docs/baseline.txt"))]).toEqual([1, false]);
      expect(before.stdout).toContain(`docs/baseline.txt:\n${EVERY_LINE}`);

      const accepting = await build(root, [...ACCEPT, "-j", "2"]);
      expect([accepting.status, accepting.stderr, linesIn(root)]).toEqual([0, "", EVERY_LINE]);
      expect(accepting.stdout).toContain("objinv: added 15 dead references to ");
      expect(accepting.read("api.html")).toBe(page);

      for (const builder of ["latex", "singlehtml"]) {
        const other = await build(root, [...STRICT, "-E"], builder);
        expect([other.status, other.stderr]).toEqual([0, ""]);
        expect(other.stdout).toContain("has accepted 15 dead references; 0 lines can be pruned\n");
      }
    });

    test("an edit above a reference changes nothing, and the same slip on another page fails", async () => {
      const root = tree(docs(":class:`Slab` :class:`Mended`", SET));
      await build(root, ACCEPT);
      writeTree(root, { "docs/index.rst": "Kit\n===\n\nMore.\n\n:class:`Slab`, and :class:`Slab` again.\n" });
      const edited = await build(root, STRICT);
      expect([edited.status, edited.stderr]).toEqual([0, ""]);
      expect(edited.stdout).toContain("accepted 1 dead reference; 1 line can be pruned, with -D objinv_accept=prune");

      writeTree(root, { "docs/faq.rst": ":orphan:\n\nFAQ\n===\n\n:class:`Slab`\n" });
      const slipped = await build(root, [...STRICT, "-q"]);
      expect([slipped.status, warningsOf(slipped)]).toEqual([1, [expect.stringContaining("Slab")]]);
      expect(slipped.stderr).toMatch(
        /run: sphinx-build -n -D objinv_accept=1 .*\n.*baseline.txt:\ndead-reference document faq py:class Slab\n$/,
      );

      await build(root, PRUNE);
      expect(linesIn(root)).toBe("dead-reference document index py:class Slab\n");
      writeTree(root, { "docs/baseline.txt": "" });
      expect(warningsOf(await build(root, STRICT))).toHaveLength(3);
    });

    test("a type in a signature keeps its line when its object gets a docstring", async () => {
      const conf = `${SET}import os, sys\nsys.path.insert(0, os.path.abspath(".."))\nextensions += ["sphinx.ext.autodoc"]\n`;
      const root = tree({
        ...docs(".. autofunction:: kit.seal", `${conf}autodoc_typehints = "both"`),
        "kit/__init__.py": "from kit._tape import seal\n",
        "kit/_tape.py": 'def seal(box: "Slab"): ...\n',
      });
      await build(root, ACCEPT);
      expect(linesIn(root)).toBe("dead-reference docstring kit.seal py:class Slab\n");
      writeTree(root, { "kit/_tape.py": 'def seal(box: "Slab"):\n    """Tapes it.\n\n    :param box: Any."""\n' });
      expect(await build(root, [...STRICT, "-E"])).toMatchObject({ status: 0, stderr: "" });
    });

    test("a build that fails on a lost link prints its line, and a command with its own tags and values", async () => {
      const root = tree(docs("", SET));
      const old = built({ "index.html": ["kit.Gone"], "api.html": [] });
      const values = [`previous=${old}`, "headers=https://kit.example Key: hush", "source="];
      const flags = [
        "-W",
        "-t",
        "internal",
        "-D",
        "copyright=hush",
        ...values.flatMap((one) => ["-D", `objinv_${one}`]),
      ];
      const { status, stdout } = await build(root, flags);
      expect([status > 0, stdout]).toEqual([true, expect.stringContaining(":\nlost-link py:class kit.Gone\n")]);
      expect(stdout).toContain(`-D objinv_accept=1 -D objinv_source= -D objinv_previous=${old} -t internal -d `);
    });

    test("the printed command has no secret of a URL", async () => {
      const { host } = await site({});
      const flags = ["-n", "-D", `objinv_previous=http://me:hush@${host}/?key=hush`];
      const { stdout } = await build(tree(docs(":class:`Slab`", SET)), flags, "text");
      expect(stdout).toContain(`-D objinv_previous=http://${host}/ -d `);
    });

    test("what a build held back and then could not accept warns in the next one", async () => {
      const root = tree(docs(":class:`Slab`", 'objinv_baseline = "index.rst/baseline.txt"\n'));
      const { status, stderr } = await build(root, ["-n", "-D", "objinv_accept=1"]);
      expect([status, stderr]).toEqual([1, expect.stringContaining("baseline.txt")]);
      expect(warningsOf(await build(root, ["-n"]))).toEqual([expect.stringContaining("Slab")]);
    });

    test("a builder that leaves out a document prunes no reference", async () => {
      const line = "dead-reference document faq py:class Slab\n";
      const root = tree({ ...docs("", SET), "docs/faq.rst": ":orphan:\n\n:class:`Slab`\n", "docs/baseline.txt": line });
      const { stdout } = await build(root, PRUNE, "latex");
      expect([linesIn(root), stdout]).toEqual([line, expect.stringContaining("cannot check its other lines")]);
    });

    test("lost links and dead URLs are accepted with the references, and pruned only by a build that looked", async () => {
      const old = await build(tree(docs(".. function:: kit.seal")), []);
      const root = tree(docs("", `${SET}objinv_previous = [${JSON.stringify(old.out)}]\nobjinv_redirect = True\n`));
      expect(warningsOf(await build(root, STRICT))).toEqual([expect.stringContaining("with -D objinv_accept=1")]);
      expect(await build(root, ACCEPT)).toMatchObject({ status: 0, stderr: "" });
      const lines = "dead-url index.html#kit.seal\nlost-link py:function kit.seal\n";
      expect(linesIn(root)).toBe(lines);
      expect(await build(root, [...STRICT, "-E", "-D", "objinv_warn_all=1", "-D", "objinv_source="])).toMatchObject({
        status: 0,
        stderr: "",
      });

      await build(root, [...PRUNE, "-D", "objinv_previous="]);
      expect(linesIn(root)).toBe(lines);
      rmSync(old.out, { recursive: true });
      const blind = await build(root, ACCEPT, "text");
      expect([blind.status, blind.stderr]).toEqual([1, expect.stringContaining('"previous" did not load')]);
    });

    test.each([
      [
        "an inventory did not load",
        `${SET}extensions += ["sphinx.ext.intersphinx"]\nintersphinx_mapping = {"dep": ("https://dep.example/", "no.inv")}\n`,
        "intersphinx has no inventory for dep",
      ],
      ["no baseline is named", "", 'set objinv_baseline = "objinv-baseline.txt" in conf.py'],
    ])("accepting refuses when %s", async (_, conf, cause) => {
      const root = tree(docs(":class:`dep.Bag`", conf));
      const { status, stderr } = await build(root, ["-n", "-D", "objinv_accept=1"]);
      expect([status, existsSync(join(root, "docs/baseline.txt"))]).toEqual([1, false]);
      expect(stderr).toContain("target not found: dep.Bag");
      expect(stderr).toContain(cause);
    });

    test.each([
      ["a page", { unread: ["index.html"] }, "could not read its pages"],
      ["the history", { history: {} }, "a damaged history"],
    ])("accepting refuses when %s of the last release is unknown", async (_, change, cause) => {
      const root = tree(docs("", `${SET}objinv_previous = ["published.json"]\n`));
      const file = join(root, "docs/published.json");
      await saveSnapshot(built({ "index.html": ["kit.Gone"] }), file);
      writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, "utf8")), ...change }));
      const { status, stderr } = await build(root, ["-D", "objinv_accept=1"]);
      expect([status, existsSync(join(root, "docs/baseline.txt"))]).toEqual([1, false]);
      expect(stderr).toContain(cause);
    });

    test("a damaged file fails the build with its line, and is left as it is", async () => {
      const root = tree({ ...docs(":class:`Slab`", SET), "docs/baseline.txt": `${HEADER}=======\n` });
      const { status, stderr } = await build(root, ["-n", "-D", "objinv_accept=1"]);
      expect([status, linesIn(root)]).toEqual([1, "=======\n"]);
      expect(stderr).toContain("baseline.txt:2: a merge conflict marker");
    });

    test("a strict build with no baseline says how to get one, even if its first warning ends it", async () => {
      const { stdout } = await build(tree(docs(":class:`Slab`")), ["-n", "-W"]);
      expect(stdout).toContain('to accept 1 dead reference for now, set objinv_baseline = "objinv-baseline.txt"');
    });
  });
}
