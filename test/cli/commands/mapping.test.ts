import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { systemPython } from "../../../scripts/system-python.mjs";
import { checkMapping, loadMapping, resolveInMapping, searchMapping } from "../../../src/index.js";
import { authority } from "../../support/certificates.js";
import { CLI, isolated, objinv, ROOT, run } from "../../support/cli.js";
import { inv, tree, writeTree } from "../../support/files.js";
import { site as bareSite, type Handler, KIT, OTHER, PAGE, redirect, reply } from "../../support/http.js";
import { sphinxBuild } from "../../support/sphinx.js";

const conf = (entries: string[], more = "") =>
  `extensions = ["sphinx.ext.intersphinx"]\nintersphinx_mapping = {\n${entries.join("\n")}\n}\n${more}\n`;
const repository = (entries: string[], files = {}, more = "") =>
  tree({ ".git/HEAD": "", "docs/conf.py": conf(entries, more), ...files });

/** A site that has every page, since a repair is offered only where the links would work. */
const site: typeof bareSite = (routes, tls) =>
  bareSite(
    {
      "*": (request, response) => reply(/\.html$|guide\/$/.test(request.url) ? 200 : 404, PAGE)(request, response),
      ...routes,
    },
    tls,
  );

async function checked(cwd: string, flags: string[] = [], env = {}) {
  const result = await objinv(["mapping", "--json", ...flags], { cwd, env });
  return { ...result, rows: JSON.parse(result.stdout).rows };
}

async function downUrl() {
  const { url, stop } = await site({});
  stop();
  return url;
}

describe("against a real build", () => {
  test("an entry is broken exactly when Sphinx warns of it, and each repair makes the warning go", async () => {
    const project = (name: string) => inv([`${name}.Box py:class 1 api/box.html#$ -`], name);
    const { url } = await site({
      "/fine/objects.inv": project("fine"),
      "/old/objects.inv": redirect("/moved/objects.inv", 301),
      "/moved/objects.inv": project("moved"),
      "/page/objects.inv": project("page"),
      "/folder/objects.inv": project("folder"),
      "/file/objects.inv": project("file"),
      "/gone/": redirect("/gone/en/stable/"),
      "/gone/en/stable/objects.inv": project("gone"),
      "/named/": redirect("/named/2/"),
      "/named/2/objects.inv": project("named"),
      "/local/objects.inv": project("local"),
      "/status/objects.inv": reply(404, project("status")),
      "/zipped/objects.inv": gzipSync(project("zipped")),
    });
    const entries = {
      fine: `("${url}/fine", None)`,
      fallback: `("${url}/nowhere/", (None, "saved/fallback.inv"))`,
      moved: `("${url}/old/", None)`,
      page: `("${url}/page/api/box.html#page.Box", None)`,
      folder: `("${url}/folder/api/", None)`,
      file: `("${url}/file/objects.inv", None)`,
      gone: `("${url}/gone/en/latest/", None)`,
      named: `("${url}/named/1/", "${url}/named/1/objects.inv")`,
      local: `("${url}/local/", "missing.inv")`,
      status: `("${url}/status/", None)`,
      zipped: `("${url}/zipped/", None)`,
    };
    const keys = Object.keys(entries);
    const lines = Object.entries(entries).map(([key, value]) => `"${key}": ${value},`);
    const cwd = repository(lines, {
      "docs/saved/fallback.inv": project("fallback"),
      "docs/index.rst": keys.map((key) => `:class:\`${key}.Box\``).join("\n"),
    });
    const build = async (folder: string) =>
      (await sphinxBuild("docs", folder, ["-n", "-b", "dummy"], { cwd, env: isolated() })).stderr;
    const unlinked = (warnings: string) => keys.filter((key) => warnings.includes(`not found: ${key}.Box`));

    const [{ status, rows }, before] = await Promise.all([checked(cwd), build("before")]);
    const having = (wanted: string) => rows.filter((row) => row.status === wanted).map(({ key }) => key);
    expect([status, having("broken"), having("moved")]).toEqual([1, unlinked(before), ["fallback", "moved"]]);
    expect(rows.filter(({ repair }) => repair).map(({ key, repair }) => [key, repair.kind, repair.doubt])).toEqual([
      ["moved", "redirect", null],
      ["page", "root", null],
      ["folder", "root", null],
      ["file", "root", null],
      ["gone", "version", null],
      ["named", "version", null],
      ["local", "location", null],
    ]);

    const repaired = rows.slice(0, -2).map(({ repair }, at) => repair?.line ?? lines[at]);
    writeTree(cwd, { "docs/conf.py": conf(repaired) });
    const [again, after] = await Promise.all([checked(cwd), build("after")]);
    expect([again.status, again.rows.filter(({ repair }) => repair)]).toEqual([0, []]);
    expect([unlinked(after), after.trim().split("\n").length]).toEqual([["status", "zipped"], 2]);
  });

  test.each(["", 'intersphinx_disabled_reftypes = ["std:*", "py:function"]', 'intersphinx_disabled_reftypes = ["*"]'])(
    "resolve and search pick the project that intersphinx picks: %j",
    async (setting) => {
      const shared = ["x.Box py:class 1 box.html -", "x py:module 0 x.html -", "x.f py:function 1 f.html -"];
      const prose = ["guide std:doc -1 guide.html Guide", "intro std:label -1 intro.html Intro"];
      const inventories = {
        beta: [...shared, ...prose, "x.Error py:exception 1 e.html -"],
        Zeta: [...shared, ...prose, "x.Error py:class 1 e.html -"],
        "a b": [...shared, "beta:intro std:label -1 odd.html Odd"],
      };
      const entries = Object.keys(inventories).map((key, at) => `"${key}": ("https://p${at}.example/", "${key}.inv"),`);
      const files = Object.entries(inventories).map(([key, lines]) => [`docs/${key}.inv`, inv(lines, key)]);
      const cwd = repository(entries, Object.fromEntries(files), setting);
      const mapping = await loadMapping(cwd);
      const found = ["x", "guide", "intro"].flatMap((query) => searchMapping(mapping, query, { limit: 20 }));
      const written = `:class:x.Box :mod:x :func:x.f :exc:x.Error :obj:x.Error :any:x.Box :doc:guide :ref:intro
        :class:Zeta:x.Box :doc:Zeta:guide :ref:beta:intro :class:none:x.Box :external:func:x.f :external:class:Zeta:x.Box
        :external+Zeta:mod:x :external+none:mod:x`;
      const typed = written.split(/\s+/).map((one) => one.replace(/^((?::external[^:]*)?:\w+:)(.*)/, "$1`$2`"));
      const references = [...typed, ...found.map(({ reference }) => reference)];
      writeTree(cwd, { "docs/index.rst": references.map((one, at) => `Case${at} ${one}\n`).join("\n") });
      await sphinxBuild("docs", "out", ["-b", "xml"], { cwd });

      const paragraphs = readFileSync(join(cwd, "out/index.xml"), "utf8").match(/<paragraph>Case.*?<\/paragraph>/gs);
      const bySphinx = paragraphs.map((paragraph) => /refuri="([^"]*)"/.exec(paragraph)?.[1]);
      const linkOf = ({ project, entry }) => project && project.baseUrl + entry.uri;
      const byObjinv = references.map((one) => linkOf(resolveInMapping(mapping, one) as never));
      expect(references.map((one, at) => [one, byObjinv[at]])).toEqual(
        references.map((one, at) => [one, bySphinx[at]]),
      );
      expect(bySphinx.slice(typed.length)).toEqual(found.map(linkOf));
      expect(new Set(found.map(({ project }) => project.key)).size).toBe(3);
    },
  );
});

describe("the report", () => {
  test("has a row for each key, with its repair, and leaves conf.py alone", async () => {
    const { url } = await site({ "/kit/objects.inv": KIT, "/": redirect("/other/"), "/other/objects.inv": OTHER });
    const entries = [`"kit": ("${url}/kit/", None),`, `"clay": ("${url}/clay/", None),`];
    const cwd = repository(entries);
    const { status, stdout, stderr } = await objinv(["mapping"], { cwd });
    expect(stdout.replaceAll(url, "URL").split("\n")).toEqual([
      "kit   ok       kit 1.0, 2 entries",
      "clay  broken   URL/clay/objects.inv: not found (404 Not Found)",
      expect.stringContaining("other 2.0 looks like another project"),
      "    The site now leads to other 2.0. If it is the right one, replace the entry with:",
      '    "clay": ("URL/other/", None),',
      "",
    ]);
    expect([status, stderr]).toEqual([1, `${join("docs", "conf.py")}: 2 entries: 1 ok, 1 broken\n`]);
    expect(readFileSync(join(cwd, "docs/conf.py"), "utf8")).toBe(conf(entries));
  });

  test("the exit code tells broken from down, moved and unknown", async () => {
    const { url } = await site({
      "/objects.inv": KIT,
      "/old/objects.inv": redirect("/objects.inv", 308),
      "/stable/objects.inv": redirect("/objects.inv"),
      "/private/objects.inv": reply(401),
    });
    const at = (path: string) => `"${path}": ("${url}/${path}", None),`;
    const down = `"down": ("${await downUrl()}", None),`;
    const unknown = '"env": (__import__("os").getenv("URL"), None),';
    const cases = [
      [[at("stable")], ["--strict"], 0],
      [[at("old")], [], 0],
      [[at("old")], ["--strict"], 1],
      [[at("old"), down, unknown], [], 3],
      [[at("private"), down], [], 1],
      [[at("stable"), unknown], [], 2],
    ] as const;
    const results = await Promise.all(cases.map(([entries, flags]) => checked(repository([...entries]), [...flags])));
    expect(results.map(({ status }) => status)).toEqual(cases.map(([, , status]) => status));
    expect(JSON.parse(results.at(-1).stdout).complete).toBe(false);
  });

  test("all hosts are asked at once, and a slow one holds up no other row", async () => {
    const held: (() => void)[] = [];
    const together: Handler = (request, response) => {
      if (!request.url.endsWith(".inv")) response.end(PAGE);
      else if (held.push(() => reply(200, KIT)(request, response)) === 20) for (const answer of held) answer();
    };
    const { url } = await site({ "/slow/objects.inv": () => {}, "*": together });
    const keys = ["slow", ...Array.from({ length: 20 }, (_, at) => `kit${at}`)];
    const cwd = repository(keys.map((key) => `"${key}": ("${url}/${key}/", None),`));
    const child = spawn(process.execPath, [CLI, "mapping"], { cwd, env: { ...process.env, ...isolated() } });
    onTestFinished(() => void child.kill());
    let output = "";
    child.stdout.on("data", (chunk) => (output += chunk));
    while ((output.match(/ ok /g) ?? []).length < 20) await once(child.stdout, "data");
    expect(output).not.toContain("slow");
  });

  test("a password reaches its server, also in the search for a repair, and is never printed", async () => {
    const guarded: Handler = (request, response) =>
      (request.headers.authorization ? reply(200, KIT) : reply(401))(request, response);
    const { host } = await site({ "/": redirect("/2/"), "/2/objects.inv": guarded });
    const cwd = repository([`"kit": ("http://me:secret@${host}/1/", None),`, `"http://me:secret@${host}/x/y": 1,`]);
    const results = [
      await checked(cwd),
      await objinv(["mapping"], { cwd }),
      await objinv(["search", "docs", "x"], { cwd }),
    ];
    expect(results[1].stdout).toContain(`"kit": ("http://${host}/2/", None),`);
    expect(results[1].stdout).toContain("the repair leaves out the login");
    expect(results.map(({ stdout, stderr }) => stdout + stderr).join()).not.toContain("secret");
  });

  test("a header goes only to the origin that it names", async () => {
    const servers = [await site({ "*": KIT }), await site({ "*": OTHER })];
    const cwd = repository(servers.map(({ url }, at) => `"k${at}": ("${url}/", None),`));
    await checked(cwd, ["--header", `${servers[0].url} X-Key: secret`]);
    expect(servers.map(({ requests }) => requests[0].headers["x-key"])).toEqual(["secret", undefined]);
  });

  test("an empty inventory loads, with a note that nothing can link to it", async () => {
    const cwd = repository(['"kit": ("https://kit.example/", "kit.inv"),'], { "docs/kit.inv": inv([]) });
    expect((await checked(cwd, ["--offline"])).rows).toMatchObject([
      { status: "ok", notes: [expect.stringContaining("the inventory is empty")] },
    ]);
  });

  test("takes Sphinx 7's entry with no name, and reports what Sphinx refuses", async () => {
    const { url } = await site({ "/objects.inv": KIT, "/old/objects.inv": redirect("/objects.inv", 301) });
    const entries = [`"${url}/": None,`, `"twin": ("${url}/", None),`, `"old": ("${url}/old/", None),`, '"a": ("x",),'];
    const { rows } = await checkMapping(repository(entries), { cache: "off" });
    expect(rows.map(({ status, repair }) => [status, repair?.line])).toEqual([
      ["outdated", `"kit": ("${url}/", None),`],
      ["broken", undefined],
      // Its repair would be a second entry for one URL, which stops a build.
      ["moved", undefined],
      ["broken", undefined],
    ]);
  });

  test("trusts tls_cacerts, and does not call broken what tls_verify = False would load", async () => {
    const ca = authority();
    const { url } = await site({ "/objects.inv": KIT }, ca.issue("IP:127.0.0.1"));
    const settings = ["", "tls_verify = False", `tls_cacerts = ${JSON.stringify(ca.file.replaceAll("\\", "/"))}`];
    const results = await Promise.all(
      settings.map((one) => checked(repository([`"kit": ("${url}", None),`], {}, one))),
    );
    expect(results.map(({ rows }) => rows[0].status)).toEqual(["broken", "unknown", "ok"]);
  });
});

describe("what is said of a site", () => {
  const rowOf = async (entry: string, files = {}, more = "") =>
    (await checkMapping(repository([entry], files, more), { cache: "off" })).rows[0];

  test("it gets the User-Agent that Sphinx sends", async () => {
    const { url, requests } = await site({ "/objects.inv": KIT });
    const cwd = repository([`"kit": ("${url}/", None),`], { "docs/index.rst": "" });
    await sphinxBuild("docs", "out", ["-b", "dummy"], { cwd, env: isolated() });
    await checkMapping(cwd, { cache: "off" });
    await rowOf(`"kit": ("${url}/", None),`, {}, 'user_agent = "Our docs"');
    const sent = requests
      .filter((request) => request.url === "/objects.inv")
      .map(({ headers }) => headers["user-agent"]);
    const [bySphinx, ...byObjinv] = sent.map((agent) => agent.replace(/Sphinx\/.*/, "Sphinx"));
    expect(byObjinv).toEqual([bySphinx, "Our docs"]);
  });

  test.each([
    ["a bot check with 403", reply(403, PAGE), "down", "down"],
    ["a bot check with 415", reply(415, PAGE), "down", "down"],
    ["a login page", reply(200, PAGE), "broken", "down"],
    ["a demand for a login", reply(401), "broken", "down"],
    ["a 404", reply(404, PAGE), "broken", "moved"],
    ["a bucket's 403", reply(403, "<Error><Code>AccessDenied</Code></Error>"), "broken", "moved"],
  ])("%s, without a fallback and with one", async (_, handler, ...statuses) => {
    const { url } = await site({ "*": handler });
    const rows = await Promise.all(
      ["None", '(None, "kit.inv")'].map((where) => rowOf(`"kit": ("${url}/", ${where}),`, { "docs/kit.inv": KIT })),
    );
    expect(rows.map(({ status }) => status)).toEqual(statuses);
  });

  test("an entry with only a saved file hears when the site has moved on from it", async () => {
    const { url, routes } = await site({ "/objects.inv": KIT });
    const notes = async () => (await rowOf(`"kit": ("${url}/", "kit.inv"),`, { "docs/kit.inv": KIT })).notes;
    expect(await notes()).toEqual([]);
    routes["/objects.inv"] = inv(["kit.Box py:class 1 box.html#$ -"], "kit", "2.0");
    expect(await notes()).toEqual([expect.stringMatching(/moved on from .*kit.inv, to kit 2.0: 1 link lost, 1 moved/)]);
  });

  test("a mirror of the inventory alone gets a warning, and is never a repair's URL", async () => {
    const moved = redirect("/mirror/objects.inv", 301);
    const pages = { "/docs/guide/": PAGE, "/half/guide/": PAGE, "/half/objects.inv": KIT };
    const { url } = await bareSite({
      "/mirror/objects.inv": KIT,
      "/docs/objects.inv": moved,
      "/bare/objects.inv": moved,
      ...pages,
    });
    const rows = await Promise.all(
      ["mirror", "docs", "bare", "half"].map((at) => rowOf(`"kit": ("${url}/${at}/", None),`)),
    );
    const warning = `warning: its links seem to lead nowhere; there is no page at ${url}/mirror/api/box.html or ${url}/mirror/guide/`;
    expect(rows.map(({ notes, repair }) => [notes, repair?.line])).toEqual([
      [[warning], undefined],
      [[warning], `"kit": ("${url}/docs/", "${url}/mirror/objects.inv"),`],
      [[warning], undefined],
      [[], undefined],
    ]);
  });
});

test.runIf(process.platform === "linux")("it works under a limit on the address space", async () => {
  const { url } = await site({ "/objects.inv": KIT });
  const cwd = repository([`"kit": ("${url}/", None),`, `"gone": ("${url}/gone/", "gone.inv"),`]);
  const args = ["-c", 'ulimit -v 1500000; "$@"', "sh", process.execPath, CLI, "mapping"];
  const { status, stdout } = await run("sh", args, { cwd, env: isolated() });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^kit +ok/m)]);
});

test.runIf(process.platform === "linux")(
  "the wheel's command names a limit under which Node cannot start",
  async () => {
    const args = ["-c", 'ulimit -c 0; ulimit -v 300000; "$@"', "sh", systemPython(), "-B", "-m", "objinv", "--version"];
    const { status, stderr } = await run("sh", args, { cwd: join(ROOT, "python") });
    expect([status, stderr]).toEqual([2, expect.stringContaining("ulimit -v limits the address space to 300000 KiB")]);
  },
);

describe("--save", () => {
  const OLD = inv(["kit.old.Box py:class 1 api/box.html#$ -", "kit.gone py:function 1 api.html#$ -"], "kit", "0.9");

  test("refreshes and creates the files, and says which links are lost", async () => {
    const { url } = await site({ "/kit/objects.inv": KIT, "/other/objects.inv": OTHER });
    const entries = [`"kit": ("${url}/kit/", (None, "kit.inv")),`, `"other": ("${url}/other/", "../saved/other.inv"),`];
    const cwd = repository(entries, { "docs/kit.inv": OLD });
    expect((await checked(cwd)).status).toBe(1);
    expect(readFileSync(join(cwd, "docs/kit.inv"))).toEqual(OLD);
    const { status, stdout } = await objinv(["mapping", "--save"], { cwd });
    expect(stdout).toContain("it loses 2 links:\n      kit.old.Box (py:class), perhaps now kit.Box\n      kit.gone");
    expect([status, ...["docs/kit.inv", "saved/other.inv"].map((file) => readFileSync(join(cwd, file)))]).toEqual([
      0,
      KIT,
      OTHER,
    ]);
  });

  test("a failed or foreign download leaves the old file", async () => {
    const landing = inv(["index std:doc -1 index.html Kit"], "kit");
    const { url } = await site({
      "/foreign/objects.inv": OTHER,
      "/landing/objects.inv": landing,
      "/page/objects.inv": PAGE,
      "/cut/objects.inv": KIT.subarray(0, -9),
    });
    const keys = ["foreign", "landing", "page", "cut", "down"];
    const down = await downUrl();
    const entries = keys.map((key) => `"${key}": ("${key === "down" ? down : url}/${key}/", "${key}.inv"),`);
    const cwd = repository(entries, Object.fromEntries(keys.map((key) => [`docs/${key}.inv`, OLD])));
    const { status, rows } = await checked(cwd, ["--save"]);
    expect([status, ...rows.map(({ saved }) => saved[0].outcome)]).toEqual([
      1,
      "failed",
      "failed",
      "failed",
      "failed",
      "down",
    ]);
    for (const key of keys) expect(readFileSync(join(cwd, `docs/${key}.inv`))).toEqual(OLD);
  });

  test("offers a repair when the URL of a pinned copy is gone, and says when a URL is no longer that copy's", async () => {
    const { url } = await site({
      "/kit/": redirect("/kit/2/"),
      "/kit/2/objects.inv": KIT,
      "/taken/objects.inv": OTHER,
    });
    const entries = [`"k": ("${url}/kit/1/", "a.inv"),`, `"taken": ("${url}/taken/", (None, "b.inv")),`];
    const cwd = repository(entries, { "docs/a.inv": OLD, "docs/b.inv": inv(["index std:doc -1 index.html -"], "kit") });
    expect((await checked(cwd)).rows.map(({ notes }) => notes)).toEqual([
      [expect.stringContaining("could not be compared with the site")],
      [expect.stringContaining("another project")],
    ]);
    const { rows } = await checked(cwd, ["--save"]);
    expect(rows[0].repair).toMatchObject({ line: `"k": ("${url}/kit/2/", "a.inv"),`, doubt: null });
    expect(rows.map(({ saved }) => saved[0].outcome)).toEqual(["failed", "failed"]);
  });

  test("never replaces a file with the cached copy, which may be older", async () => {
    const { url, stop } = await site({ "/objects.inv": KIT });
    const cwd = repository([`"kit": ("${url}/", (None, "kit.inv")),`], { "docs/kit.inv": OLD });
    const env = { OBJINV_CACHE_DIR: tree() };
    await checked(cwd, [], env);
    const offline = await objinv(["mapping", "--save", "--offline"], { cwd, env });
    expect([offline.status, offline.stderr]).toEqual([2, expect.stringContaining("cannot go with --offline")]);
    stop();
    expect((await checked(cwd, ["--save", "--allow-stale"], env)).rows[0].saved).toMatchObject([{ outcome: "down" }]);
    expect(readFileSync(join(cwd, "docs/kit.inv"))).toEqual(OLD);
  });

  test("leaves alone another project's build, made or not, and refreshes a saved file of the same name", async () => {
    const { url } = await site({ "*": KIT });
    const folders = ["sphinx", "other", "unbuilt", "saved"];
    const cwd = repository(
      folders.map((name) => `"${name}": ("${url}/${name}/", ("../${name}/objects.inv", None)),`),
      {
        ...Object.fromEntries(["sphinx", "other", "saved"].map((name) => [`${name}/objects.inv`, OLD])),
        "sphinx/.buildinfo": "",
        "other/api.html": PAGE,
      },
    );
    const { rows } = await checkMapping(cwd, { save: true, cache: "off" });
    expect(rows.map(({ saved }) => saved.length)).toEqual([0, 0, 0, 1]);
    expect(["sphinx", "other", "saved"].map((name) => readFileSync(join(cwd, name, "objects.inv")))).toEqual([
      OLD,
      OLD,
      KIT,
    ]);
    expect(readdirSync(cwd)).not.toContain("unbuilt");
  });

  test("writes no file that two entries name", async () => {
    const { url } = await site({ "*": KIT });
    const cwd = repository(["a", "b"].map((key) => `"${key}": ("${url}/${key}/", (None, "same.inv")),`));
    const { rows } = await checked(cwd, ["--save"]);
    expect(rows.map(({ saved }) => saved[0].reason)).toEqual(Array(2).fill(expect.stringContaining("the same file")));
    expect(readdirSync(join(cwd, "docs"))).toEqual(["conf.py"]);
  });

  test("writes only inventories, and only inside the repository", async () => {
    const { url } = await site({ "*": KIT });
    const outside = tree();
    const paths = [
      join(outside, "a.inv").replaceAll("\\", "/"),
      "link/b.inv",
      "dangling.inv",
      "../.git/c.inv",
      "conf.py",
    ];
    const cwd = repository(paths.map((path, at) => `"k${at}": ("${url}/${at}/", (None, "${path}")),`));
    symlinkSync(outside, join(cwd, "docs/link"));
    symlinkSync(join(outside, "d.inv"), join(cwd, "docs/dangling.inv"));
    const { rows } = await checked(cwd, ["--save"]);
    expect(rows.map(({ saved }) => saved[0].outcome)).toEqual(paths.map(() => "failed"));
    expect([readdirSync(outside), readdirSync(join(cwd, ".git"))]).toEqual([[], ["HEAD"]]);
  });
});

test("search and resolve name the project, and say what they could not look in", async () => {
  const entries = ['"b": ("https://b.example/", "kit.inv"),', '"a": ("https://a.example/", "kit.inv"),'];
  const cwd = repository([...entries, `"down": ("${await downUrl()}", None),`], { "docs/kit.inv": KIT });
  const [search, found, located, missed] = await Promise.all(
    [
      ["search", "Box"],
      ["resolve", ":class:kit.Box"],
      ["resolve", "https://a.example/api/box.html#kit.Box"],
      ["resolve", ":class:kit.Bag"],
    ].map(([command, text]) => objinv([command, "docs/conf.py", text], { cwd })),
  );
  expect(search.stdout).toMatch(/^b {2}:class:`kit.Box` .*\na {2}:external\+a:class:`kit.Box` +https:\/\/a.example\//);
  expect(found.stdout).toBe("https://b.example/api/box.html#kit.Box  kit.Box  py:class  in b\n");
  expect(found.stderr).toMatch(
    /"down" is left out.*have the name too:\n {2}a {2}:external\+a.*not loaded has the name/s,
  );
  expect(located.stdout).toContain(":external+a:class:`kit.Box`");
  expect([found.status, missed.status]).toEqual([0, 3]);
});
