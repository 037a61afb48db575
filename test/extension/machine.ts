// The extension on a user's own machine and repository: private authorities, monorepos and editable installs.
import { delimiter, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { authority } from "../support/certificates.js";
import { inv, tree } from "../support/files.js";
import { site as serve } from "../support/http.js";
import { BOX, CONF, docs, kit } from "./kit.js";
import type { Installed } from "./site.js";

const EXTEND = "from pkgutil import extend_path\n__path__ = extend_path(__path__, __name__)\n";

/** Docs with this text alone. They import nothing, as with sphinx-autoapi or in an incremental build. */
const page = (text: string, conf = "") => ({ "docs/conf.py": CONF + conf, "docs/index.rst": `Kit\n===\n\n${text}\n` });

export function describeMachine(sphinx: () => Installed) {
  test("an earlier release is fetched with the authority in tls_cacerts, given for all hosts or for its own", async () => {
    const ca = authority();
    const old = inv(["kit.Old py:class -1 a.html#kit.core.Box -", "kit.core.Box py:class 1 a.html#$ -"]);
    const { url, host } = await serve({ "/objects.inv": old }, ca.issue("IP:127.0.0.1"));
    const build = (bundles: unknown) => {
      const conf = `objinv_previous = ["${url}/"]\ntls_cacerts = ${JSON.stringify(bundles)}`;
      return sphinx().build(tree({ ...kit("src"), ...docs("", conf) }), { env: { no_proxy: "*" } });
    };
    for (const bundles of [ca.file, { [host]: ca.file }])
      expect((await build(bundles)).inventory()).toContain(`kit.Old py:class -1 ${BOX} -`);
    expect((await build({ "other.example": ca.file })).stderr).toContain("bad TLS certificate");
  });

  describe("a package that extends its path", () => {
    async function buildWith(...projects: string[]) {
      const root = tree({
        ".git/HEAD": "",
        ...kit("packages/core"),
        "packages/core/kit/__init__.py": `${EXTEND}from kit.core import Box\n`,
        "packages/addon/kit/__init__.py": EXTEND,
        "packages/addon/kit/addon/__init__.py": "from .lid import Lid\n",
        "packages/addon/kit/addon/lid.py": "class Lid: ...\n",
        ...page(".. class:: kit.core.Box\n\n.. class:: kit.addon.lid.Lid"),
      });
      const PYTHONPATH = projects.map((project) => join(root, "packages", project)).join(delimiter);
      const site = await sphinx().build(root, { flags: ["-W"], env: { PYTHONPATH } });
      expect([site.status, site.stderr]).toEqual([0, ""]);
      return site;
    }

    test("is read from each of its folders", async () => {
      const { inventory, stdout } = await buildWith("core", "addon");
      expect(inventory().join("\n")).toMatch(/^kit.Box py:class -1 .*^kit.addon.Lid py:class -1 /ms);
      expect(stdout).not.toContain("found no source");
    });

    test("has the part that cannot be found named in the log", async () => {
      expect((await buildWith("core")).stdout).toContain("objinv: found no source for kit.addon; ");
    });
  });

  test("after an editable install, a folder with another name is found, and may be named in objinv_source", async () => {
    const root = tree({
      "setup.py":
        'from setuptools import setup\nsetup(name="ns-kit", packages=["ns.kit"], package_dir={"ns.kit": "code"})',
      "code/__init__.py": "from ._impl import Box\n",
      "code/_impl.py": "class Box: ...\n",
      ...page(".. class:: ns.kit.Box"),
    });
    const pip = (...args: string[]) => sphinx().start("python", ["-m", "pip", "--quiet", ...args]);
    onTestFinished(async () => void (await pip("uninstall", "--yes", "ns-kit")));
    expect(await pip("install", "--use-pep517", "--editable", root)).toMatchObject({ status: 0 });
    for (const flags of [[], ["-E", "-D", "objinv_source=../code"]]) {
      const { inventory, stdout } = await sphinx().build(root, { flags });
      expect(stdout).toContain(`objinv: read ns.kit from ${join(root, "code")}\n`);
      expect(inventory()).toContain("ns.kit._impl.Box py:class -1 index.html#ns.kit.Box -");
    }
  });
}
