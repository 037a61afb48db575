// Three releases that Sphinx built, each published with no server from the snapshot of the one before, and then opened
// in Chromium on mocks of real hosts.
import { existsSync, readFileSync, statSync } from "node:fs";
import { extname, join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "../../scripts/browser.mjs";
import { objinv } from "../support/cli.js";
import { tree } from "../support/files.js";
import { type Handler, redirect, reply, site } from "../support/http.js";
import { prose } from "../support/redirect.js";
import { sphinxBuild } from "../support/sphinx.js";

const rst = (title: string, ...parts: string[]) => `:orphan:\n\n${title}\n${"=".repeat(30)}\n\n${parts.join("\n")}`;
const section = (title: string, topic: string) => `${title}\n${"-".repeat(30)}\n\n${prose(topic)}\n`;
const box = (name: string) => `.. py:class:: ${name}\n\n   .. py:method:: fold()\n`;

const RELEASES = [
  {
    "faq.rst": rst("Questions", section("Why boxes", "why"), section("Why lids", "lids")),
    "setup.rst": rst(
      "Setting up",
      ".. _glue:\n",
      section("With glue", "glue"),
      section("With nails", "nails"),
      section("With tape", "tape"),
    ),
    "api.rst": rst("Reference", box("kit.old.Box")),
    "tips/index.rst": rst("Tips", section("Stacking", "stack")),
  },
  {
    "faq/index.rst": rst("Questions", section("Why boxes", "why"), section("Lids, and why", "lids")),
    "install.rst": rst("Installing", section("Gluing", "glue"), section("With nails", "nails")),
    "api.rst": rst("Reference", box("kit.Box")),
    "tips/index.rst": rst("Tips", section("Stacking", "stack")),
    "objinv.toml": '[aliases]\n"kit.old.Box" = "kit.Box"',
  },
  {
    "faq/index.rst": rst(
      "Questions",
      section("Why boxes", "why"),
      section("Lids, and why", "lids"),
      "See :doc:`/tips`.",
    ),
    "guide/start.rst": rst("Getting started", section("Using paste", "glue"), section("With nails", "nails")),
    "boxes.rst": rst("Boxes", box("kit.Box")),
    "tips.rst": rst("Tips", section("Stacking", "stack")),
  },
];

const snapshot = join(tree(), "published.json");
let html: string;
let browser: Awaited<ReturnType<typeof launchBrowser>>;

beforeAll(async () => {
  const builds = RELEASES.map(async (files, at) => {
    const cwd = tree({ "conf.py": `project = "kit"\nversion = "${at + 1}"`, "index.rst": rst("Kit"), ...files });
    expect(await sphinxBuild(cwd, join(cwd, "out"), ["-W"])).toMatchObject({ status: 0, stderr: "" });
    return cwd;
  });
  for (const [at, cwd] of (await Promise.all(builds)).entries()) {
    html = join(cwd, "out");
    const steps =
      at === 0
        ? []
        : [
            ["alias", html, "--previous", snapshot, "--strict"],
            ["redirect", html, "--previous", snapshot],
          ];
    for (const args of [...steps, ["snapshot", html, "-o", snapshot]]) {
      const { status, stderr } = await objinv(args, { cwd });
      expect(status, stderr).toBe(0);
    }
  }
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

test("the first release's names resolve in the third", async () => {
  const source = tree({
    "conf.py": `extensions = ["sphinx.ext.intersphinx"]\nintersphinx_mapping = {"kit": ("/kit/", ${JSON.stringify(join(html, "objects.inv"))})}`,
    "index.rst": ":py:meth:`kit.old.Box.fold` :ref:`kit:glue` :doc:`kit:setup` :doc:`kit:faq`",
  });
  expect(await sphinxBuild(source, join(source, "out"), ["-n", "-W"])).toMatchObject({ status: 0, stderr: "" });
  expect(readFileSync(join(source, "out/index.html"), "utf8").match(/(?<=href="\/kit\/)[^"]*/g)).toEqual([
    "boxes.html#kit.Box.fold",
    "guide/start.html#using-paste",
    "guide/start.html",
    "faq/index.html",
  ]);
});

const isFile = (path: string) => existsSync(join(html, path)) && statSync(join(html, path)).isFile();
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const send = (path: string, headers = {}) =>
  isFile(path)
    ? reply(200, readFileSync(join(html, path)), { "content-type": TYPES[extname(path)] ?? "text/plain", ...headers })
    : reply(404);

function plain(path: string, headers = {}): Handler {
  if (path.endsWith("/")) return send(`${path}index.html`, headers);
  return isFile(`${path}/index.html`) ? redirect(`${path}/`) : send(path, headers);
}
function hidingHtml(path: string, headers = {}): Handler {
  if (path.endsWith(".html")) return redirect(path.replace(/(?<=\/)index\.html$|\.html$/, ""));
  return isFile(`${path}.html`) ? send(`${path}.html`, headers) : plain(path, headers);
}
function preferringFiles(path: string, headers = {}): Handler {
  return path.endsWith("/") && isFile(`${path.slice(0, -1)}.html`)
    ? redirect(path.slice(0, -1))
    : hidingHtml(path, headers);
}
const preferringFolders = (path: string) => (isFile(`${path}/index.html`) ? plain(path) : hidingHtml(path));

/** Opens a URL on a host, and gives the tab once it has stopped moving. */
async function visit(host: (path: string) => Handler, url: string) {
  const server = await site({ "*": (request, response) => host(request.url.split("?")[0])(request, response) });
  const tab = await browser.newPage();
  onTestFinished(() => tab.close());
  await tab.goto(`${server.url}/${url}`, { waitUntil: "commit" });
  await tab.waitForLoadState("networkidle");
  return { tab, visits: server.paths().filter((path) => !/\.(?!html)\w+/.test(path)) };
}

describe.each([
  ["serves plain files", plain],
  ["hides .html", hidingHtml],
  ["prefers a file to a folder", preferringFiles],
  ["does that, and sends no referrer", (path: string) => preferringFiles(path, { "referrer-policy": "no-referrer" })],
  ["prefers a folder to a file", preferringFolders],
])("on a host that %s", (_, host) => {
  test.each([
    ["setup.html#with-glue", "Getting started", "using-paste"],
    ["api.html#kit.old.Box.fold", "Boxes", "kit.Box.fold"],
    ["faq.html#why-lids", "Questions", "lids-and-why"],
    ["faq/index.html#why-boxes", "Questions", "why-boxes"],
    ["tips/#stacking", "Tips", "stacking"],
    ["tips.html", "Tips", undefined],
  ])("%s arrives", async (url, title, target) => {
    const { tab, visits } = await visit(host, url);
    const page = await tab.evaluate(() => ({
      title: document.querySelector("h1").firstChild.textContent,
      target: document.querySelector(":target")?.id,
      isStyled: getComputedStyle(document.querySelector("div.document")).width === "940px",
    }));
    // This host never serves the stub faq.html, so the reader reaches the page, but not a heading that was reworded.
    const skipsStub = host === preferringFolders && url.startsWith("faq.html");
    expect(page).toEqual({ title, target: skipsStub ? undefined : target, isStyled: true });
    expect(visits.length).toBeLessThan(12);
  });
});

test("a link on a live page works where the host serves its copy", async () => {
  const { tab } = await visit(preferringFiles, "faq/");
  await Promise.all([tab.waitForURL(/\/tips$/), tab.locator("a.reference", { hasText: "Tips" }).click()]);
});

test("a stub stops, and shows its link, where the host sends the new page back to the old", async () => {
  const { tab, visits } = await visit(
    (path) => (path === "/boxes.html" ? redirect("/api.html") : plain(path)),
    "api.html",
  );
  expect(visits).toEqual(["/api.html", "/boxes.html", "/api.html"]);
  expect(await tab.locator("a.objinv-heir").isVisible()).toBe(true);
});

test("a stub that is opened at an anchor which leads nowhere says so, and offers the front page and the search", async () => {
  const { tab } = await visit(plain, "setup.html#with-tape");
  expect(await tab.locator("body").innerText()).toMatch(
    /No new place is known for the part.*Getting started.*front page or search/s,
  );
  expect((await tab.locator("body").innerText()).match(/No new place/g)).toHaveLength(1);
  expect(await tab.locator("main").innerText()).toBe("This page has moved");
});
