// Two releases built by a real Sphinx, whose old URLs are opened in Chromium and checked by `linkcheck`.
import { once } from "node:events";
import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "../../scripts/browser.mjs";
import { isolated, objinv } from "../support/cli.js";
import { tree, writeTree } from "../support/files.js";
import { filesIn, stub } from "../support/redirect.js";
import { sphinxBuild } from "../support/sphinx.js";

const FILLER = "Words.\n\n".repeat(40);
const document = (title: string, ...parts: string[]) =>
  `:orphan:\n\n${title}\n${"=".repeat(30)}\n\n${parts.join("\n")}`;
const classes = (...names: string[]) => names.map((name) => `.. py:class:: ${name}\n\n${FILLER}`).join("");
const section = (title: string) => `${title}\n${"-".repeat(30)}\n\n${FILLER}`;

const FIRST = {
  "conf.py": 'project = "kit"',
  "index.rst": document("Kit"),
  "api.rst": document("Reference", classes("kit.Stays", "kit.old.Box", "kit.Leaves")),
  "usage.rst": document("Usage", section("Caching"), section("Notes"), section("Notes")),
  "tips.rst": document("Tips", classes("kit.Tip"), section("Pitfalls")),
  "split.rst": document("Both", classes("kit.Left", "kit.Right")),
  "scripted.rst": document("Scripted", classes("kit.Scripted")),
  "refreshed.rst": document("Refreshed", classes("kit.Refreshed")),
};
const SECOND = {
  "conf.py": 'project = "kit"\nhtml_extra_path = ["extra"]\nhtml_css_files = ["../first.css"]',
  // Themes style by position: Furo colours a signature's first word.
  "extra/first.css": ":is(dl, dt, section) > :first-child { color: red }",
  "index.rst": document("Kit"),
  "api.rst": document("Reference", classes("kit.Stays", "kit.new.Box", "kit.Left", "kit.Tip"), section("Pitfalls")),
  "guide/use.rst": document("Usage", section("Caching"), section("Notes"), section("Notes"), section("Later")),
  "more.rst": document("More", classes("kit.Right", "kit.Leaves", "kit.Scripted", "kit.Refreshed")),
  "extra/scripted.html": `<html><head><noscript>${/<meta.*?>/.exec(stub("api.html"))}</noscript><script>location.replace("api.html" + location.hash)</script></head></html>`,
  "extra/refreshed.html": stub("api.html"),
  "objinv.toml": '[aliases]\n"kit.old" = "kit.new"\n[urls]\n"api.html#größe" = "kit.Right"',
};
const MOVES = {
  "api.html#kit.old.Box": "api.html#kit.new.Box",
  "api.html#kit.Leaves": "more.html#kit.Leaves",
  "api.html#gr%C3%B6%C3%9Fe": "more.html#kit.Right",
  "usage.html": "guide/use.html",
  "usage.html#caching": "guide/use.html#caching",
  "usage.html#notes": "guide/use.html#notes",
  "split.html#kit.Right": "more.html#kit.Right",
  "scripted.html#kit.Scripted": "more.html#kit.Scripted",
  "refreshed.html#kit.Refreshed": "more.html#kit.Refreshed",
};

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
/** Serves `sites` by name, and under /csp/ with a strict policy. */
const server = createServer((request, response) => {
  const [, csp, path] = /^(\/csp)?([^?]*)/.exec(request.url);
  const file = join(sites, path.replace(/\/$/, "/index.html"));
  if (!existsSync(file)) return void response.writeHead(404).end();
  const policy = csp && { "content-security-policy": "default-src 'self'" };
  response.writeHead(200, { "content-type": TYPES[extname(file)] ?? "text/plain", ...policy }).end(readFileSync(file));
});

const sites = tree();
const source = tree(FIRST);
let origin: string;
let browser: Awaited<ReturnType<typeof launchBrowser>>;

async function build(from: string, name: string, builder = "html") {
  const flags = ["-W", "-b", builder, "-d", join(from, "_doctrees")];
  expect(await sphinxBuild(from, join(sites, name), flags)).toMatchObject({ status: 0, stderr: "" });
}

async function aliasAndRedirect(name: string) {
  for (const command of ["alias", "redirect"]) {
    const { status, stderr } = await objinv([command, join(sites, name), "--previous", join(sites, "first")], {
      cwd: source,
    });
    expect(status, stderr).toBe(0);
  }
}

beforeAll(async () => {
  await build(source, "first");
  cpSync(join(sites, "first"), join(sites, "incremental"), { recursive: true, preserveTimestamps: true });
  for (const name of Object.keys(FIRST)) if (!(name in SECOND)) rmSync(join(source, name));
  await build(writeTree(source, SECOND), "incremental");
  const fresh = tree(SECOND);
  await build(fresh, "plain");
  await build(fresh, "dirhtml", "dirhtml");
  cpSync(join(sites, "plain"), join(sites, "redirected"), { recursive: true });
  for (const name of ["redirected", "incremental", "dirhtml"]) await aliasAndRedirect(name);

  await once(server.listen(0, "127.0.0.1"), "listening");
  origin = `http://127.0.0.1:${server.address().port}`;
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  server.close();
});

async function newTab(options = {}) {
  const tab = await browser.newPage(options);
  onTestFinished(() => tab.close());
  return tab;
}

/** Follows a link, as a reader does, and waits to be at `end`. */
async function follow(tab, url: string, end: string) {
  await tab.evaluate((to) => void setTimeout(() => location.assign(to)), url);
  await expect.poll(() => tab.url(), { timeout: 20_000, interval: 20 }).toBe(end);
  await tab.waitForLoadState();
}

const withQuery = (url: string) => url.replace(/#|$/, "?from=mail$&");

describe.each([
  ["over HTTP", () => `${origin}/`],
  ["under a strict Content-Security-Policy", () => `${origin}/csp/`],
  ["from file://", () => `${pathToFileURL(sites)}/`],
])("%s", (_, root) => {
  test("a reader ends at the right anchor with the query kept, and one step back is where they came from", async () => {
    const [tab, base] = [await newTab(), `${root()}redirected/`];
    await tab.goto(`${base}index.html`);
    for (const [from, to] of Object.entries(MOVES)) {
      await follow(tab, base + withQuery(from), base + withQuery(to));
      const top = await tab.evaluate(() => document.querySelector(":target")?.getBoundingClientRect().top ?? scrollY);
      expect(Math.abs(top), from).toBeLessThan(5);
      await tab.goBack();
      expect(tab.url(), from).toBe(`${base}index.html`);
    }
  });

  test("an html URL ends in the dirhtml site", async () => {
    const [tab, base] = [await newTab(), `${root()}dirhtml/`];
    await tab.goto(`${base}index.html`);
    const page = base.startsWith("file:") ? "more/index.html" : "more/";
    await follow(tab, `${base}api.html#kit.Leaves`, `${base}${page}#kit.Leaves`);
  });
});

test.each([
  ["an old anchor that is reached within its page is followed too", "api.html#kit.Leaves", "more.html#kit.Leaves"],
  ["an unknown anchor passes on to the page's successor", "usage.html#later", "guide/use.html#later"],
  ["a numbered anchor does not", "usage.html#id1", "guide/use.html"],
  ["another tool's stub still does its own work", "scripted.html#kit.Stays", "api.html#kit.Stays"],
  ["a split page stays a list", "split.html#unknown", "split.html#unknown"],
])("%s", async (_, from, to) => {
  const [tab, base] = [await newTab(), `${origin}/redirected/`];
  await tab.goto(`${base}api.html#kit.Stays`);
  await follow(tab, base + from, base + to);
});

test("with no JavaScript, a reader sees a link to follow, or is already there", async () => {
  const [tab, base] = [await newTab({ javaScriptEnabled: false }), `${origin}/csp/redirected/`];
  for (const from of ["api.html#kit.Leaves", "usage.html#caching", "split.html#kit.Right"]) {
    await tab.goto(base + from);
    const { x, y, width, height } = await tab.locator("a:target").boundingBox();
    await Promise.all([tab.waitForURL(base + MOVES[from]), tab.mouse.click(x + width / 2, y + height / 2)]);
  }
  await tab.goto(`${base}api.html#kit.old.Box`);
  expect(Math.abs((await tab.locator('[id="kit.new.Box"]').boundingBox()).y)).toBeLessThan(20);
});

test("a page opened at a live anchor looks and reads as it did", async () => {
  const tab = await newTab();
  const look = async (site: string) => {
    await tab.goto(`${origin}/${site}/api.html#kit.new.Box`);
    return [
      await tab.screenshot({ fullPage: true }),
      await tab.locator("body").ariaSnapshot(),
      new URL(tab.url()).hash,
    ];
  };
  const [[picture, ...plain], [redirectedPicture, ...redirected]] = [await look("plain"), await look("redirected")];
  expect(redirected).toEqual(plain);
  expect(redirectedPicture.equals(picture)).toBe(true);
});

test("linkcheck finds the old URLs broken before, and working after", async () => {
  const urls = ["plain", "redirected"].flatMap((site) => Object.keys(MOVES).map((url) => `${origin}/${site}/${url}`));
  const project = tree({ "conf.py": "", "index.rst": urls.map((url) => `\`link <${url}>\`__\n\n`).join("") });
  await sphinxBuild(project, join(project, "out"), ["-b", "linkcheck"], { env: isolated() });
  const results = readFileSync(join(project, "out/output.json"), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(Object.fromEntries(results.map(({ uri, status }) => [uri, status]))).toEqual(
    Object.fromEntries(urls.map((url) => [url, url.includes("/plain/") ? "broken" : "working"])),
  );
});

test("an incremental build, which leaves deleted pages behind, ends as a clean one does", () => {
  const pages = (site: string) =>
    Object.entries(filesIn(join(sites, site)))
      .filter(([path]) => /\.html$|^objinv/.test(path))
      // Sphinx's own search index keeps the words of deleted pages, so its checksum differs.
      .map(([path, text]) => [path, text.replace(/^"searchIndex": .*/m, "")]);
  expect(Object.fromEntries(pages("incremental"))).toEqual(Object.fromEntries(pages("redirected")));
});
