// `objinv_redirect`, and the extension beside other tools that redirect.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { addRedirects } from "../../src/tasks/redirect.js";
import { inv, tree, writeTree } from "../support/files.js";
import { docs, kit } from "./kit.js";
import type { Installed } from "./site.js";

const OLD = inv([
  "index std:doc -1 index.html Kit",
  "reference std:doc -1 reference.html Reference",
  "kit.Box py:class 1 reference.html#$ -",
]);
const PREVIOUS = 'objinv_previous = ["../old"]\n';
const REMOVED = 'objinv_removed = ["std:doc reference"]\n';
const flags = ["-W"];
const project = (conf: string, files = {}) =>
  tree({ ...kit("src"), "old/objects.inv": OLD, ...docs("Text.", PREVIOUS + conf), ...files });

export function describeRedirects(installed: () => Installed) {
  describe("redirects", () => {
    test("are off by default; on, they follow the aliases and rules, and a dead heading is no warning", async () => {
      const headings = { docnames: ["index"], alltitles: { Gone: [[0, "gone"]] } };
      const root = project(`${REMOVED}objinv_urls = {"faq.html": "kit.Box"}`, {
        "old/searchindex.js": `Search.setIndex(${JSON.stringify(headings)})`,
      });
      const off = await installed().build(root, { flags });
      expect([off.status, existsSync(join(off.out, "objinv-redirects.json"))]).toEqual([0, false]);

      writeTree(root, { "objinv.toml": "redirect = true" });
      const on = await installed().build(root, { flags });
      expect(on).toMatchObject({
        status: 0,
        stderr: "",
        stdout: expect.stringContaining("1 old URL dead: index.html#gone"),
      });
      expect(on.read("reference.html")).toContain('id="kit.Box" class="objinv-moved" href="api.html#kit.core.Box"');
      expect(on.read("faq.html")).toContain('href="api.html#kit.core.Box"');

      const single = await installed().build(root, { flags, builder: "singlehtml" });
      expect([single.status, existsSync(join(single.out, "reference.html"))]).toEqual([0, false]);
    });

    test("are those that the two commands make, where only the pages show what moved", async () => {
      const WORDS =
        "Open the valve slowly, and wait until the pilot flame burns blue before you close the door of the kiln.";
      const edition = (name: string, title: string, conf = "") => ({
        ...docs(`.. toctree::\n\n   ${name}`, conf),
        [`docs/${name}.rst`]: `Kiln\n====\n\n.. _${name}-label:\n\n${title}\n--------\n\n${WORDS}\n`,
      });
      const old = await installed().build(tree(edition("guide", "Lighting")));
      const conf = `objinv_previous = [${JSON.stringify(old.out)}]\nobjinv_redirect = True\n`;
      const { out, read } = await installed().build(tree(edition("manual", "Ignition", conf)));
      expect(read("guide.html")).toContain('id="guide-label" class="objinv-moved" href="manual.html#');
      expect(await addRedirects(out, { previous: [old.out] })).toMatchObject({ dead: [], written: [], deleted: [] });
    });

    test.each([
      ['objinv_urls = {"a.html": "b.html"}', {}, 'conf.py: rule "a.html" = "b.html": the site has no page b.html'],
      ["", { "old/objinv-redirects.json": "{" }, "objinv-redirects.json: not a history"],
      [
        'objinv_aliases = {"std:label a": "api.html#nope"}',
        {},
        'conf.py: rule "std:label a" = "api.html#nope": that page',
      ],
    ])("a build fails, and publishes no inventory, on a bad rule or history: %#", async (conf, files, message) => {
      const { status, stderr, out } = await installed().build(project(`objinv_redirect = True\n${conf}`, files));
      expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
      expect(existsSync(join(out, "objects.inv"))).toBe(false);
    });

    test("a page that went to another project takes along only the anchors that are there", async () => {
      const conf = `
extensions += ["sphinx.ext.intersphinx"]
intersphinx_mapping = {"bags": ("https://bags.example/", "../bags.inv")}
objinv_redirect = True
objinv_aliases = {"kit.bags": "bags"}
objinv_urls = {"bags.html": "https://bags.example/api.html"}`;
      const root = project(conf, {
        "bags.inv": inv(["bags py:module 0 api.html#module-$ -", "bags.Sack py:class 1 api.html#$ -"], "bags"),
        "old/objects.inv": inv(["kit.bags.Sack py:class 1 bags.html#$ -", "kit.bags.Purse py:class 1 bags.html#$ -"]),
      });
      const { read, stdout } = await installed().build(root);
      expect(read("bags.html")).toMatch(/id="kit.bags.Sack"[^>]* href="https:\/\/bags.example\/api.html#bags.Sack"/);
      expect(stdout).toContain("1 old URL dead: bags.html#kit.bags.Purse");
    });

    test("a page that sphinx-reredirects redirects is not lost, in the next build either", async () => {
      const root = project('extensions += ["sphinx_reredirects"]\nredirects = {"reference": "api.html"}');
      for (const _ of [1, 2]) {
        const site = await installed().build(root, { flags });
        expect(site).toMatchObject({ status: 0, stderr: "" });
        expect(site.inventory()).toContain("reference std:doc -1 api.html API");
      }
    });

    test("spare a page that html_extra_path copies in, though it is the very page that the document had", async () => {
      const guide = (name: string, conf: string) => ({
        ...docs(`.. toctree::\n\n   ${name}`, `html_copy_source = False\n${conf}`),
        [`docs/${name}.rst`]: ".. _lighting:\n\nLighting\n========\n\nOpen the valve.\n",
      });
      const old = await installed().build(tree(guide("guide", "")));
      const conf = `objinv_previous = [${JSON.stringify(old.out)}]\nobjinv_redirect = True\nhtml_extra_path = ["kept"]`;
      const root = tree({ ...guide("manual", conf), "docs/kept/guide.html": old.read("guide.html") });
      const { status, read } = await installed().build(root);
      expect([status, read("guide.html")]).toEqual([0, old.read("guide.html")]);
    });

    test("rediraffe can take over a path that held objinv's stub, and its stub gets the old anchors", async () => {
      const root = project(`${REMOVED}objinv_redirect = True`);
      const { out } = await installed().build(root, { flags });
      expect(existsSync(join(out, "reference.html"))).toBe(true);
      const conf =
        'objinv_redirect = True\nextensions += ["sphinxext.rediraffe"]\nrediraffe_redirects = {"reference.rst": "api.rst"}';
      const site = await installed().build(writeTree(root, docs("Text.", PREVIOUS + conf)), { flags });
      expect(site).toMatchObject({ status: 0, stderr: "" });
      expect(site.read("reference.html")).toMatch(/You should have been redirected.*id="kit\.Box"/s);
    });
  });
}
