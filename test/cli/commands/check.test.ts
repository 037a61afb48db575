import { readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CLI, objinv, run } from "../../support/cli.js";
import { inv, tree } from "../../support/files.js";
import { sphinxBuild } from "../../support/sphinx.js";

const PROJECT = {
  "conf.py": `
    html_use_index = False
    def setup(app):
        app.add_object_type("setting", "setting")
  `,
  "index.rst": `
    .. _home:

    Home
    ====

    .. toctree::

       guide/index
       größe

    .. glossary::

       hot path
       R&D <b>
          Words.

       SQL
          One.

       sql
          Another.

    .. setting:: DEBUG
    .. envvar:: KIT_HOME
    .. confval:: colour
    .. program:: kit run
    .. option:: -f, --fast

    .. productionlist:: kit
       sum: "1" "+" "1"
  `,
  "größe.rst": ".. _größe:\n\nGröße\n=====\n\n.. py:function:: größe()\n",
  "guide/index.rst": `
    Guide
    =====

    .. py:class:: kit.Box
       :canonical: kit._impl.Box

       .. py:method:: open()

    .. c:function:: int kit_open(int flags)
    .. cpp:function:: template<typename T> void put(T item)
    .. cpp:function:: template<typename T> void put(T item, int times)
    .. js:function:: $.get(url)
    .. rst:directive:: box

       .. rst:directive:option:: lid
  `,
};

async function problemsIn(location: string) {
  const { status, stdout } = await objinv(["check", location, "--json"]);
  const problems = JSON.parse(stdout).problems.map(({ kind, name }) => `${kind} ${name}`);
  expect(status).toBe(problems.length > 0 ? 1 : 0);
  return problems;
}

describe.each([
  ["html", "größe.html"],
  ["dirhtml", "größe/index.html"],
])("a %s build", (builder, page) => {
  test("raises no alarm when clean, and one for each page and anchor that goes", async () => {
    const html = tree();
    expect(await sphinxBuild(tree(PROJECT), html, ["-W", "-b", builder])).toMatchObject({ status: 0, stderr: "" });
    expect(await objinv(["check", html])).toMatchObject({
      status: 0,
      stdout: "",
      stderr: expect.stringMatching(/no problems in \d\d entries, their pages and anchors included/),
    });

    rmSync(join(html, page));
    const guide = join(html, "guide/index.html");
    writeFileSync(guide, readFileSync(guide, "utf8").replace('id="kit.Box.open"', ""));
    expect(await problemsIn(html)).toEqual([...Array(3).fill("missing-page größe"), "missing-anchor kit.Box.open"]);
    expect(await problemsIn(join(html, "objects.inv"))).toEqual([]);
  });
});

test("a singlehtml build gets one note for its doubled anchors, and an alarm only for an anchor that goes", async () => {
  const html = tree();
  expect(await sphinxBuild(tree(PROJECT), html, ["-W", "-b", "singlehtml"])).toMatchObject({ status: 0 });
  expect(await objinv(["check", html])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/URIs hold two #.*\n {2}#document-\S+ and \d\d more\n.*singlehtml/),
  });
  const page = join(html, "index.html");
  writeFileSync(page, readFileSync(page, "utf8").replace('id="kit.Box.open"', ""));
  expect(await problemsIn(html)).toEqual(["missing-anchor kit.Box.open"]);
});

test("a page or folder that is on disk in another letter case is named", async () => {
  const uris = ["api/kit.Box.html", "api/kit.box.html", "API/kit.Box", "guide/", "api/gone.html"];
  const html = tree({
    "objects.inv": inv(uris.map((uri) => `${uri} std:doc -1 ${uri} -`)),
    "api/kit.Box.html": "",
    "Guide/index.html": "",
  });
  const { problems } = JSON.parse((await objinv(["check", html, "--json"])).stdout);
  expect(problems.map(({ kind, message }) => `${kind} ${message.replace(/, for .*\)/, "")}`)).toEqual([
    "missing-page api/gone.html",
    "page-case api/kit.box.html, is api/kit.Box.html on disk",
    "page-case API/kit.Box, is api/kit.Box.html on disk",
    "page-case guide/, is Guide/index.html on disk",
  ]);
});

test("the advice names Sphinx's own options only for an inventory that Sphinx wrote", async () => {
  const twice = ["More std:label -1 a#More -", "More std:label -1 b#More -"];
  const report = async (lines: string[]) => (await objinv(["check", "-"], { input: inv(lines) })).stdout;
  expect(await report([...twice, "genindex std:label -1 genindex.html Index"])).toContain(":no-index:");
  expect(await report(twice)).toMatch(/^Duplicates.*\n.*\nGive each name one place[^:]*: rename[^:]*$/);
});

test("opens nothing outside the build folder, whatever a URI says", async () => {
  const root = tree({ "other.html": '<p id="x">', "html/in.html": '<p id="x">', "html-2/a.html": '<p id="x">' });
  const html = join(root, "html");
  symlinkSync(join(root, "other.html"), join(html, "link.html"));
  symlinkSync(root, join(html, "up"));
  symlinkSync(join(root, "html-2/a.html"), join(html, "beside.html"));
  symlinkSync("in.html", join(html, "same.html"));
  symlinkSync(html, join(root, "current"));
  const outside = [
    "../other.html",
    "a/../../other.html",
    "%2e%2e/other.html",
    "..%2Fother.html",
    "../html-2/a.html",
  ].concat([
    "../html/in.html",
    join(root, "other.html"),
    `file://${root}/other.html`,
    "link.html",
    "link",
    "up/other.html",
    "beside.html",
  ]);
  const uris = [...outside, "in%00.html", "%zz.html", "same.html", "a/../in.html", "in.html?q=1", "in"];
  writeFileSync(join(html, "objects.inv"), inv(uris.map((uri) => `${uri} py:data 1 ${uri}#x -`)));
  expect(await problemsIn(join(root, "current"))).toEqual([
    ...outside.map((uri) => `outside-folder ${uri}`),
    "missing-page in%00.html",
    "missing-page %zz.html",
  ]);

  const spy = `
    const fs = require("node:fs"), { openSync } = fs;
    fs.openSync = (path, ...rest) => (console.error("OPEN", String(path)), openSync(path, ...rest));
    require("node:module").syncBuiltinESMExports();
  `;
  const { stderr } = await run(process.execPath, ["-r", join(tree({ "spy.cjs": spy }), "spy.cjs"), CLI, "check", html]);
  const opened = stderr.split("\n").filter((line) => line.startsWith(`OPEN ${root}`));
  expect(opened).toEqual([`OPEN ${html}/objects.inv`, `OPEN ${html}/in.html`]);
});

test("the report names each cause with advice, and cuts a long list short", async () => {
  const input = inv(Array.from({ length: 25 }, (_, at) => `f${at} js:method 0.5 f -`));
  const { status, stdout, stderr } = await objinv(["check", "-"], { input });
  expect(status).toBe(1);
  expect(stdout).toMatch(/^Sphinx skips lines whose priority is not an integer:\n {2}f0 \(js:method\)/);
  expect(stdout).toContain("  and 5 more; --verbose prints them all\nHave the generator write");
  expect(stderr).toContain("standard input: 25 problems in 25 entries");
  expect((await objinv(["check", "-", "--verbose"], { input })).stdout).toContain("f24 (js:method)");
});
