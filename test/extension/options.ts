// What conf.py can ask for, and what may fail a build.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { inv, tree, writeTree } from "../support/files.js";
import { reply, site as serve } from "../support/http.js";
import { BOX, docs, kit } from "./kit.js";
import type { Installed } from "./site.js";

const UNCLEAR = {
  "src/kit/__init__.py": `
    import errno, os
    from kit.core import Box, Crate
    globals().update({name: 1 for name in dir(errno)})
    Either = Box if os.getpid() % 2 else Crate
  `,
};

export function describeOptions(sphinx: () => Installed) {
  describe("under -W", () => {
    test("unclear source is information, until objinv_warn_all makes it a warning", async () => {
      const root = tree({ ...kit("src"), ...UNCLEAR, ...docs("") });
      const site = await sphinx().build(root, { flags: ["-W"] });
      expect([site.status, site.stderr]).toEqual([0, ""]);
      expect(site.stdout).toMatch(/objinv: .*no alias kit.Either.*\nobjinv: 1 more note on the source/);

      const strict = await sphinx().build(root, { flags: ["-D", "objinv_warn_all=1"] });
      expect(strict.stderr.match(/__init__.py:\d: WARNING/g)).toHaveLength(2);
    });

    test("a project's own ways to silence a warning still work", async () => {
      const conf = `
import logging, os, sys
sys.path.insert(0, os.path.abspath("../src"))
extensions.append("sphinx.ext.autodoc")
autodoc_type_aliases = {"Size": "kit.Gone"}
nitpick_ignore = [("py:class", "TypeAliasForwardRef"), ("py:class", "sphinx.util.inspect.TypeAliasForwardRef")]
def setup(app):
    for handler in logging.getLogger("sphinx").handlers:
        handler.filters.insert(0, lambda record: not record.getMessage().endswith("not found: kit.core.Crat"))`;
      const root = tree({
        ...kit("src"),
        "src/kit/sizes.py": "from __future__ import annotations\ndef many(x: list[Size]): ...\n",
        ...docs(":class:`kit.core.Crat`\n\n.. autofunction:: kit.sizes.many", conf),
      });
      const { stderr } = await sphinx().build(root, { flags: ["-n"] });
      const { stdout: version } = await sphinx().start("sphinx-build", ["--version"]);
      // Before release 8.2, Sphinx itself names the alias, and warns of it.
      expect(stderr.match(/(?<=not found: )\S+/g)).toEqual(/ 7\./.test(version) ? ["kit.Gone"] : null);
    });

    test("a name that stops being a type variable warns in the next incremental build", async () => {
      const root = tree({
        ...kit("src"),
        "src/kit/inner.py": "import typing\nV = typing.TypeVar('V')\n",
        ...docs(":class:`kit.inner.V`"),
      });
      expect((await sphinx().build(root, { flags: ["-n"] })).stderr).toBe("");
      writeTree(root, { "src/kit/inner.py": "class V: ...\n" });
      expect((await sphinx().build(root, { flags: ["-n"] })).stderr).toContain("kit.inner.V (defined at");
    });

    test("a renamed package with a rule is not taken for another project", async () => {
      const root = tree({
        ...kit("src"),
        ...docs(""),
        "old.inv": inv(["oldkit.core.Box py:class 1 a.html#$ -"], "oldkit"),
        "objinv.toml": 'previous = ["old.inv"]\n[aliases]\n"oldkit" = "kit"\n',
      });
      const { status, stderr, inventory } = await sphinx().build(root, { flags: ["-W"] });
      expect([status, stderr]).toEqual([0, ""]);
      expect(inventory()).toContain(`oldkit.core.Box py:class -1 ${BOX} -`);
    });

    test("a builder that writes no inventory goes on without an earlier release", async () => {
      const root = tree({ ...kit("src"), ...docs(":class:`kit.Box`", 'objinv_previous = ["gone.inv"]') });
      const { status, stderr, stdout } = await sphinx().build(root, { builder: "man", flags: ["-n", "-W"] });
      expect([status, stderr]).toEqual([0, ""]);
      expect(stdout).toMatch(/gone.inv: cannot read.*goes on without it/);
    });

    test("with no setting to honour, a Node that cannot run does not fail the build", async () => {
      const root = tree({ ...kit("src"), ...docs("") });
      const env = { NODE_OPTIONS: "--no-such-option" };
      const site = await sphinx().build(root, { flags: ["-W"], env });
      expect([site.status, site.stderr]).toEqual([0, ""]);
      expect(site.stdout).toContain("the build goes on without it");
      expect(site.inventory()).toContain("kit.core.Box py:class 1 api.html#$ -");

      writeTree(root, { "pyproject.toml": '[tool.objinv.aliases]\n"kit.Bin" = "kit.core.Box"\n' });
      expect((await sphinx().build(root, { env })).status).toBe(1);

      // Those settings are another project's once the docs are a repository of their own.
      writeTree(root, { "docs/.git": "" });
      expect((await sphinx().build(root, { env })).status).toBe(0);
    });
  });

  describe("conf.py", () => {
    test("sends headers, and rides out an outage only when told to, in words that it can use", async () => {
      const published = await serve({
        "/objects.inv": reply(200, inv(["kit.gone.Crate py:class 1 a.html#$ -", "kit.gone.Box py:class 1 a.html#$ -"])),
      });
      const conf = `objinv_previous = ["${published.url}/objects.inv"]\nobjinv_headers = {"X-Key": "$KEY"}\nobjinv_guess = True`;
      const root = tree({ ...kit("src"), ...docs("", conf) });
      const env = { KEY: "secret" };
      const guessed = `kit.gone.Box py:class -1 ${BOX} -`;
      expect((await sphinx().build(root, { env })).inventory()).toContain(guessed);
      expect(published.requests[0].headers["x-key"]).toBe("secret");

      published.routes["/objects.inv"] = () => {};
      const down = await sphinx().build(root, { env, flags: ["-D", "objinv_timeout=0.5"] });
      expect(down.status).toBe(1);
      expect(down.stderr).toMatch(/timed out after 0.5 s.*objinv_timeout.*objinv_allow_stale = True/s);
      expect(down.stderr).not.toMatch(/ --[a-z]/);

      const flags = ["-W", "-D", "objinv_timeout=0.5", "-D", "objinv_allow_stale=1"];
      const stale = await sphinx().build(root, { env, flags });
      expect([stale.status, stale.stderr]).toEqual([0, ""]);
      expect(stale.inventory()).toContain(guessed);
    });

    test("objinv_python = True imports with the build's own sys.path", async () => {
      const root = tree({
        ...kit("src"),
        "src/kit/__init__.py": "import helper, kit.core\nTin = helper.same(kit.core.Box)\n__all__ = ['Tin']\n",
        "elsewhere/helper.py": "def same(x): return x\n",
        ...docs("", 'import os, sys\nsys.path.append(os.path.abspath("../elsewhere"))'),
      });
      const alias = `kit.Tin py:class -1 ${BOX} -`;
      expect((await sphinx().build(root)).inventory()).not.toContain(alias);
      expect((await sphinx().build(root, { flags: ["-D", "objinv_python=1"] })).inventory()).toContain(alias);
    });

    test("a branch on the Python version follows the build's interpreter", async () => {
      const { stdout } = await sphinx().start("python", ["-c", "import sys; print(sys.version_info[1])"]);
      const init = `import sys\nif sys.version_info[:2] == (3, ${stdout.trim()}):\n  from kit.core import Box as Tin\nelse:\n  from kit.core import Crate as Tin\n`;
      const site = await sphinx().build(
        tree({ ...kit("src"), "src/kit/__init__.py": init, ...docs(":class:`kit.Tin`") }),
      );
      expect(site.links("index.html")).toEqual([`kit.Tin -> ${BOX}`]);
    });
  });

  test("aliases are planned anew when another extension changes objects.inv", async () => {
    const conf = `
def edit(app, error):
    path = app.outdir / "objects.inv"
    head, mark, body = path.read_bytes().partition(b"zlib.\\n")
    path.write_bytes(head + mark + zlib.compress(zlib.decompress(body).replace(b"api.html", b"moved.html")))
def setup(app):
    app.connect("build-finished", edit)
import zlib`;
    const site = await sphinx().build(tree({ ...kit("src"), ...docs("", conf) }));
    expect(site.inventory()).toContain("kit.Box py:class -1 moved.html#kit.core.Box -");
  });

  test("answers that were saved with fewer fields are read, and only their pages are written again", async () => {
    const root = tree({ ...kit("src"), ...docs(":class:`kit.Box`") });
    await sphinx().build(root);
    const folder = join(root, "out/doctrees");
    const file = join(
      folder,
      readdirSync(folder).find((name) => /^objinv-.*json$/.test(name)),
    );
    const [digest] = JSON.parse(readFileSync(file, "utf8"));
    const asked = ["py:class", "kit.Box", "", "", "", false, false];
    writeFileSync(file, JSON.stringify([digest, { index: [[asked, "[]"]] }]));

    const again = await sphinx().build(root);
    expect(again.stdout).toMatch(/writing output.*index/);
    expect(again.stdout).not.toMatch(/writing output.*api/);
  });
}
