// Strict builds against sites that fail, with the copies that `objinv mapping --save` keeps.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { isolated, objinv } from "../support/cli.js";
import { inv, tree, writeTree } from "../support/files.js";
import { type Handler, PAGE, redirect, reply, site } from "../support/http.js";
import { docs } from "./kit.js";
import type { Installed } from "./site.js";

const SETTING = 'objinv_inventories = "inventories"';
/** Each release has its class on another page, so a link shows which inventory it came from. */
const release = (key: string, version: string) => inv([`${key}.Box py:class 1 ${version}.html#$ -`], key, version);
const confWith = (entries: Record<string, string>, more = SETTING) => {
  const pairs = Object.entries(entries).map(([key, url]) => `"${key}": ("${url}", None)`);
  return `extensions = ["sphinx.ext.intersphinx", "objinv"]\nintersphinx_mapping = {${pairs.join(", ")}}\n${more}\n`;
};
const pageFor = (keys: string[]) =>
  `:orphan:\n\n${keys.map((key) => `:py:class:\`${key}.Box\` :external+${key}:py:class:\`${key}.Box\``).join("\n")}\n`;

export function describeCopies(sphinx: () => Installed) {
  /** A project that links to a site of its own for each key, at release 1. */
  async function project(keys: string[], more = SETTING) {
    const servers = await Promise.all(keys.map((key) => site({ "/objects.inv": release(key, "1"), "*": PAGE })));
    const sites = Object.fromEntries(keys.map((key, at) => [key, servers[at]]));
    const root = tree({
      ".git/HEAD": "",
      "docs/conf.py": confWith(Object.fromEntries(keys.map((key) => [key, `${sites[key].url}/`])), more),
      "docs/index.rst": "Docs\n====\n",
      "docs/links.rst": pageFor(keys),
    });
    const save = async () => expect((await objinv(["mapping", "--save"], { cwd: root })).status).toBe(0);
    const build = async (...flags: string[]) => {
      const built = await sphinx().build(root, { flags: ["-n", "-W", "--keep-going", ...flags], env: isolated() });
      return { ...built, hrefs: () => built.links("links.html").map((link) => link.split(" -> ")[1]) };
    };
    const hrefsAt = (version: string) =>
      keys.flatMap((key) => Array(2).fill(`${sites[key].url}/${version}.html#${key}.Box`));
    const passesWith = async (version: string, ...flags: string[]) => {
      const built = await build(...flags);
      expect([built.status, built.stderr, built.hrefs()]).toEqual([0, "", hrefsAt(version)]);
      return built;
    };
    return { root, sites, save, build, passesWith };
  }

  describe("saved copies", () => {
    test("a strict build has the copies' links however a site fails, and says why in one line", async () => {
      const drips: Handler = (_, response) => {
        const timer = setInterval(() => response.write("#"), 200);
        response.on("close", () => clearInterval(timer));
      };
      const failures: Record<string, [Handler | undefined, string]> = {
        stopped: [undefined, "the request failed (ConnectionError)"],
        failing: [reply(503), "its host answered 503 Service Unavailable"],
        forbidding: [reply(403, PAGE), "its host answered 403 Forbidden"],
        private: [reply(401), "its host answered 401 Unauthorized"],
        login: [redirect("/login"), "its host sent something other than an inventory, such as a login page"],
        cut: [reply(200, release("cut", "2").subarray(0, -6)), "its host sent an inventory that is damaged or empty"],
        hanging: [() => {}, "its host did not answer within 15 s"],
        dripping: [drips, "its host did not answer within 15 s"],
      };
      const { sites, save, passesWith } = await project(Object.keys(failures));
      await save();
      for (const [key, [handler]] of Object.entries(failures)) {
        if (handler) sites[key].routes["/objects.inv"] = handler;
        else sites[key].stop();
      }
      const { stdout } = await passesWith("1");
      expect(stdout.split(/\r?\n/).filter((line) => line.includes("saved copy"))).toEqual(
        Object.entries(failures).map(
          ([key, [, cause]]) => `objinv: "${key}" uses its saved copy of ${key} 1, since ${cause}`,
        ),
      );
    });

    test("a rebuild has the links of a clean build, as the site goes down and comes back", async () => {
      const { sites, save, passesWith } = await project(["kit"]);
      const { routes, requests } = sites.kit;
      await save();
      routes["/objects.inv"] = PAGE;
      await passesWith("1");
      routes["/objects.inv"] = release("kit", "2");
      await passesWith("2");

      // Intersphinx's own cache serves the next one. With `-a`, a copy that took its place would show.
      const asked = requests.length;
      expect((await passesWith("2", "-a")).stdout).toContain("0 added, 0 changed");
      expect((await passesWith("1", "-D", "objinv_offline=1")).stdout).toContain("since objinv_offline is set");
      expect(requests.length).toBe(asked);
      await passesWith("2");
    });

    test("a rule that points to a site which did not load is a line in the log, and no warning", async () => {
      const conf = `
extensions += ["sphinx.ext.intersphinx"]
intersphinx_mapping = {"yarn": ("https://yarn.example/", "missing.inv")}
objinv_aliases = {"yn.Skein": "yarn.Skein"}`;
      const { stdout, stderr } = await sphinx().build(tree(docs(":class:`yn.Skein`", conf)));
      expect(stderr).not.toContain("yn.Skein");
      expect(stdout).toMatch(/^objinv: no target for the rule of yn.Skein; .* could not load/m);
    });

    test("a copy serves only its own URL, and intersphinx_timeout is the project's to set", async () => {
      const { root, sites, save, build, passesWith } = await project(["kit"], "intersphinx_timeout = 0.5");
      writeTree(root, { "pyproject.toml": '[tool.objinv]\ninventories = "docs/saved"\n' });
      await save();
      sites.kit.routes["/objects.inv"] = () => {};
      expect((await passesWith("1")).stdout).toContain("did not answer within 0.5 s");

      writeTree(root, { "docs/conf.py": confWith({ kit: `${sites.kit.url}/v2/` }, "") });
      sites.kit.routes["/v2/objects.inv"] = reply(503);
      const { status, stdout, stderr, hrefs } = await build();
      expect([status, hrefs()]).toEqual([1, []]);
      expect(stderr).toContain("failed to reach any of the inventories");
      expect(stdout).toContain('no saved copy for the URL of "kit"; to save one, run objinv mapping --save');
      expect(readdirSync(join(root, "docs/saved")).filter((name) => name.endsWith(".inv"))).toHaveLength(1);
    });

    test("an entry that its copy serves has loaded, so the baseline accepts only the project's own faults", async () => {
      const { root, sites, save, build, passesWith } = await project(
        ["kit"],
        `${SETTING}\nobjinv_baseline = "faults.txt"`,
      );
      writeTree(root, { "docs/index.rst": "Docs\n====\n\n:py:class:`own.Gone`\n" });
      sites.kit.routes["/objects.inv"] = reply(503);
      expect((await build("-D", "objinv_accept=1")).stderr).toContain("intersphinx has no inventory for kit");
      sites.kit.routes["/objects.inv"] = release("kit", "1");
      await save();
      sites.kit.stop();
      await passesWith("1", "-D", "objinv_accept=1");
      expect(readFileSync(join(root, "docs/faults.txt"), "utf8").match(/\w+\.(?:Gone|Box)/g)).toEqual(["own.Gone"]);
    });

    test("an offline build asks for nothing, even for an entry that has no copy", async () => {
      const { sites, build } = await project(["kit"]);
      const { stderr } = await build("-D", "objinv_offline=1");
      expect([sites.kit.requests, stderr]).toEqual([[], expect.stringContaining("objinv_offline is set")]);
    });

    test("only a build with objinv_save_inventories saves, and it sees the entries that setup adds", async () => {
      const { root, sites, save, passesWith } = await project(["kit"]);
      const setup = `def setup(app):\n    app.connect("config-inited", add)
def add(app, config):\n    getattr(config, "intersphinx_" + "mapping")["kit"] = ("${sites.kit.url}/", None)`;
      writeFileSync(join(root, "docs/conf.py"), confWith({}, `${SETTING}\n${setup}`));
      await passesWith("1");
      expect(readdirSync(join(root, "docs"))).not.toContain("inventories");
      expect((await passesWith("1", "-D", "objinv_save_inventories=1")).stdout).toContain("objinv: Saved kit 1 to");

      const list = readFileSync(join(root, "docs/inventories/objinv-copies.json"), "utf8");
      await save();
      expect(readFileSync(join(root, "docs/inventories/objinv-copies.json"), "utf8")).toBe(list);
      sites.kit.stop();
      rmSync(join(root, "out"), { recursive: true });
      await passesWith("1");
    });
  });
}
