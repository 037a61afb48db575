import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { packed } from "../../support/bytes.js";
import { CLI, isolated, objinv, ROOT, run } from "../../support/cli.js";
import { header, inv, tree } from "../../support/files.js";
import { fetched, type Handler, KIT, OTHER, redirect, site } from "../../support/http.js";
import { python, sphinxBuild } from "../../support/sphinx.js";

describe("saving", () => {
  test("writes the server's own bytes, and prints the entry alone on stdout", async () => {
    const unusual = packed("kit.Box py:class 1 box.html#kit.Box kit.Box", header(), 0);
    const { url } = await site({ "/en/objects.inv": unusual });
    const cwd = tree();
    expect(await objinv(["fetch", `${url}/en`], { cwd })).toMatchObject({
      status: 0,
      stdout: `"kit": ("${url}/en/", (None, "objects.inv")),\n`,
      stderr: expect.stringContaining(`Saved kit 1.0 (1 entry) from ${url}/en/objects.inv to objects.inv`),
    });
    expect(readFileSync(join(cwd, "objects.inv"))).toEqual(unusual);
  });

  test("-o - leaves stdout to the inventory", async () => {
    const { url } = await site({ "/objects.inv": KIT });
    const { bytes, stderr } = await objinv(["fetch", url, "-o", "-"]);
    expect([bytes, stderr]).toEqual([KIT, expect.stringContaining(`"kit": ("${url}/", None),`)]);
    expect((await fetched(url, ["-o", "-"])).status).toBe(2);
  });

  test("for a version that is gone, names the one that the project's root leads to, and saves nothing", async () => {
    const { url } = await site({
      "/": redirect("/other/"),
      "/other/objects.inv": OTHER,
      "/projects/kit/": '<html><meta http-equiv="refresh" content="0; url=stable/">',
      "/projects/kit/stable/": redirect("/projects/kit/1.0/"),
      "/projects/kit/stable/objects.inv": redirect("/projects/kit/1.0/objects.inv"),
      "/projects/kit/1.0/objects.inv": KIT,
    });
    const { status, stderr, cwd } = await fetched(`${url}/projects/kit/latest/`);
    expect([status, readdirSync(cwd)]).toEqual([3, []]);
    expect(stderr).toContain(`"kit": ("${url}/projects/kit/stable/", None),`);
  });

  test("a reply that does not parse leaves the earlier file as it was", async () => {
    const { url } = await site({ "/objects.inv": KIT.subarray(0, -4) });
    const cwd = tree({ "kit.inv": KIT });
    expect((await objinv(["fetch", url, "-o", "kit.inv"], { cwd })).status).toBe(2);
    expect([readdirSync(cwd), readFileSync(join(cwd, "kit.inv"))]).toEqual([["kit.inv"], KIT]);
  });

  test("another project's objects.inv is replaced only when -o names it", async () => {
    const { url } = await site({ "/objects.inv": KIT });
    const cwd = tree({ "objects.inv": OTHER, "old/objects.inv": inv([], "kit", "0.9") });
    const fetch = async (...flags: string[]) => (await objinv(["fetch", url, ...flags], { cwd })).status;
    expect([await fetch(), readFileSync(join(cwd, "objects.inv"))]).toEqual([2, OTHER]);
    expect([await fetch("-o", "objects.inv"), await fetch("-o", "old"), await fetch("-o", "new/")]).toEqual([0, 0, 0]);
    for (const folder of [".", "old", "new"]) expect(readFileSync(join(cwd, folder, "objects.inv"))).toEqual(KIT);
  });

  test("a form that Sphinx cannot read is saved with a warning", async () => {
    const { url } = await site({ "/objects.txt": `${header()}kit.Box py:class 1 box.html#$ -\n` });
    expect(await fetched(`${url}/objects.txt`)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("Sphinx cannot read this file"),
    });
  });
});

describe("the entry", () => {
  test("is accepted by Sphinx whatever the project is called, and works with the site up or down", async () => {
    const projects = ["scikit-learn", `It's "a" \\ ../b {c}\x1b[31m`, "Café Ñu_2", "漢字"];
    const file = (at: number) => inv([`kit.Box${at} py:class 1 box.html#$ -`], projects[at]);
    const docs = await site(
      Object.fromEntries(projects.map((_, at) => [`/${at}'/${at % 2 ? "api" : "objects"}.inv`, file(at)])),
    );
    const cwd = tree({ "docs/conf.py": "" });
    const entries: string[] = [];
    for (const [at, path] of Object.keys(docs.routes).entries()) {
      const { stdout, stderr } = await objinv(["fetch", docs.url + path, "-o", `saved/é '🧥${at}.inv`], { cwd });
      expect(stderr).not.toContain("\x1b");
      entries.push(stdout);
    }
    const names = entries.map((entry) => entry.split('"')[1]);
    expect(names).toEqual(["scikit-learn", "it-s-a-b-c-31m", "cafe-nu_2", "project"]);
    const source = join(cwd, "docs");
    writeFileSync(
      join(source, "conf.py"),
      `extensions = ["sphinx.ext.intersphinx"]\nintersphinx_mapping = {\n${entries.join("")}}`,
    );
    writeFileSync(
      join(source, "index.rst"),
      names.map((name, at) => `:external+${name}:py:class:\`kit.Box${at}\`\n`).join("\n"),
    );

    const build = async () => {
      const output = tree();
      expect(await sphinxBuild(source, output, ["-n", "-W"], { env: isolated() })).toMatchObject({
        status: 0,
        stderr: "",
      });
      const page = readFileSync(join(output, "index.html"), "utf8");
      for (const at of projects.keys()) expect(page).toContain(`href="${docs.url}/${at}'/box.html#kit.Box${at}"`);
    };
    await build();
    expect(docs.requests).toHaveLength(2 * projects.length);
    docs.stop();
    await build();
  });

  test("leaves out a URL that needs its query", async () => {
    const { url } = await site({ "/objects.inv": KIT });
    const { report } = await fetched(`${url}/objects.inv?sig=1`);
    expect(report.mapping.entry).toBe(`"kit": ("${url}/", "objects.inv"),`);
  });
});

describe("progress", () => {
  const slow: Handler = (_, response) => {
    response.writeHead(200, { "content-length": KIT.length }).write(KIT.subarray(0, 100));
    setTimeout(() => response.end(KIT.subarray(100)), 1200);
  };

  test.skipIf(process.platform === "win32")("shows on a terminal, and is wiped before the result", async () => {
    const { url } = await site({ "/objects.inv": slow });
    const onTerminal = ["-c", "import pty, sys; pty.spawn(sys.argv[1:])", process.execPath, CLI, "fetch", url];
    const { stdout } = await python(onTerminal, { cwd: tree(), env: { ...isolated(), TERM: "xterm" } });
    expect(stdout).toContain(`Received 0.1 kB of 0.2 kB from ${url}`);
    expect(stdout).toContain("\r\x1b[KSaved kit");
  });

  test("does not show in a pipe", async () => {
    const { url } = await site({ "/objects.inv": slow });
    expect(await fetched(url)).toMatchObject({ status: 0, stderr: "" });
  });
});

test("the bundle fetches with no node_modules, and needs undici for a URL alone", async () => {
  const { url } = await site({ "/objects.inv": KIT });
  const cwd = tree({ "objects.inv": KIT });
  for (const part of ["cli", "cli.js", "package.json"])
    cpSync(join(ROOT, "dist", part), join(cwd, part), { recursive: true });
  const convert = async (location: string) =>
    (await run(process.execPath, ["cli.js", "convert", location, "--to", "text"], { cwd, env: isolated() })).status;
  expect(await convert(url)).toBe(0);
  rmSync(join(cwd, "cli/undici.js"));
  expect([await convert("objects.inv"), await convert(url)]).toEqual([0, 2]);
});
