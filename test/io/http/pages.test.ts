// Reading the pages of a published release that has no objinv-pages.json.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { objinv } from "../../support/cli.js";
import { inv, tree } from "../../support/files.js";
import { type Handler, inTurn, redirect, reply, site } from "../../support/http.js";
import { built, filesIn, prose, redirected } from "../../support/redirect.js";

const NAMES = Array.from({ length: 12 }, (_, at) => `p${at}`);
/** Each page is longer than the start that is read of a page which comes in place of an inventory. */
const pages = (heading: string) =>
  Object.fromEntries(
    NAMES.map((name) => [`${name}.html`, [`^Title | ${prose(`${name}t`, 4000)}`, `${heading} | ${prose(`${name}x`)}`]]),
  );

/** Serves a folder with ETags. `wrap` stands between the server and each page. */
function serve(folder: string, routes = {}, wrap = (handler: Handler) => handler) {
  const file =
    (path: string): Handler =>
    (request, response) =>
      request.headers["if-none-match"]
        ? reply(304)(request, response)
        : reply(200, readFileSync(join(folder, path)), { etag: '"1"' })(request, response);
  const paths = Object.entries(filesIn(folder)).flatMap(([path, content]) => (content === "folder" ? [] : path));
  const served = paths.map((path) => [
    `/${path.replace(/(^|\/)index.html$/, "$1")}`,
    path.endsWith(".html") ? wrap(file(path)) : file(path),
  ]);
  return site({ ...Object.fromEntries(served), ...routes });
}

async function run(url: string, flags: string[] = [], env = {}) {
  const result = await objinv(["redirect", built(pages("New")), "--previous", url, "--json", "--strict", ...flags], {
    cwd: tree(),
    env,
  });
  return { ...result, report: JSON.parse(result.stdout) };
}

test("it reads a few at a time, and later asks only whether each has changed, or with no server takes the cache", async () => {
  let [open, most] = [0, 0];
  const slowly =
    (handler: Handler): Handler =>
    async (request, response) => {
      most = Math.max(most, ++open);
      await sleep(20);
      open--;
      handler(request, response);
    };
  const [server, env] = [await serve(built(pages("Old")), {}, slowly), { OBJINV_CACHE_DIR: tree() }];
  const first = await run(server.url, [], env);
  expect(first).toMatchObject({ status: 0, report: { counts: { text: 12 }, warnings: [] } });
  expect(most).toBe(4);

  server.requests.length = 0;
  expect((await run(server.url, [], env)).report.redirects).toEqual(first.report.redirects);
  expect(server.requests.filter(({ url, headers }) => /^\/p\d/.test(url) && headers["if-none-match"])).toHaveLength(12);
  server.stop();
  expect((await run(server.url, ["--offline"], env)).report.redirects).toEqual(first.report.redirects);
});

test("it asks for no page of a site that publishes what its pages hold", async () => {
  const server = await serve((await redirected(built(pages("Old")), [], { urls: { "x.html": "p0.html" } })).site);
  expect((await run(server.url)).report.counts).toEqual({ text: 12, history: 1 });
  expect(server.paths().filter((path) => path.endsWith(".html"))).toEqual([]);
});

test("after a 429 it asks for nothing until the time that the server names", async () => {
  const times: number[] = [];
  const limited =
    (handler: Handler): Handler =>
    (request, response) => {
      const isEarly = times.push(performance.now()) <= 4;
      (isEarly ? reply(429, "", { "retry-after": "1" }) : handler)(request, response);
    };
  const { report } = await run((await serve(built(pages("Old")), {}, limited)).url);
  expect(report.counts).toEqual({ text: 12 });
  expect(times[4] - times[0]).toBeGreaterThan(950);
});

test.each([
  ["500", reply(500), "500 Internal Server Error"],
  ["403", reply(403), "403 Forbidden"],
  ["a redirect to a login", redirect("/../login"), undefined],
])(
  "a page that answers %s is named, changes no exit code, and fails a snapshot",
  async (_, answer, cause = "the server redirects") => {
    const old = built(pages("Old"));
    const routes = Object.fromEntries(
      Object.keys(filesIn(old)).map((path) => [`/docs/${path}`, readFileSync(join(old, path))]),
    );
    const url = `${(await site({ ...routes, "/docs/searchindex.js": "", "/docs/p3.html": answer, "/login": "<html>" })).url}/docs/`;
    const { status, stderr, report } = await run(url);
    expect([status, report.previous[0].unreadPages, report.counts]).toEqual([0, ["p3.html"], { text: 11 }]);
    expect(stderr).toMatch(new RegExp(`could not read 1 page \\(p3.html\\).*${cause}.*1 old page was not read`, "s"));
    const cwd = tree();
    expect((await objinv(["snapshot", url, "-o", "published.json"], { cwd })).status).toBe(3);
    expect(filesIn(cwd)).toEqual({});
  },
);

test.each([
  ["404", reply(404), {}],
  ["the front page, as for any missing page", reply(200, "<html>Front"), { "*": "<html>Front" }],
  ["403, as for any missing page", reply(403), { "*": reply(403) }],
])("a page that answers %s is absent, and a warning names it", async (_, answer, routes) => {
  const { report, stderr } = await run((await serve(built(pages("Old")), { ...routes, "/p3.html": answer })).url);
  expect([report.previous[0].unreadPages, report.counts]).toEqual([[], { text: 11 }]);
  expect(stderr).toContain("does not have 1 page that it lists (p3.html)");
});

test("a page that fails once is asked for again", async () => {
  const old = built(pages("Old"));
  const flaky = inTurn(reply(503), reply(200, readFileSync(join(old, "p3.html"))));
  expect((await run((await serve(old, { "/p3.html": flaky })).url)).report.counts).toEqual({ text: 12 });
});

test("where the inventory lists no documents, as in MkDocs, it follows links, and gives the folder's snapshot", async () => {
  const page = (title: string, ...links: string[]) =>
    `<h1 id="${title}">${title}</h1>${links.map((to) => `<a href="${to}"></a>`).join("")}`;
  const folder = tree({
    "objects.inv": inv(["kit.A py:class 1 api/#$ -"]),
    "index.html": page("home", "guide/#top", "https://other.example/", "../up/", "logo.png"),
    "guide/index.html": page("guide", "deep/", "..", "../missing/"),
    "guide/deep/index.html": page("deep"),
    "api/index.html": page("kit.A"),
    "404.html": page("lost"),
  });
  const [served, local] = await Promise.all(
    [(await serve(folder)).url, folder].map((from) => objinv(["snapshot", from], { cwd: tree() })),
  );
  expect(Object.keys(JSON.parse(local.stdout).pages)).toEqual(["./", "api/", "guide/", "guide/deep/"]);
  expect(served.stdout).toBe(local.stdout);
});

test("fetch warns that its copy lacks the site's history, and resolve follows that history", async () => {
  const { site: folder } = await redirected(
    built({ "b.html": ["^Title", "Notes", "kit.A"] }),
    built({ "a.html": ["^Title", "Notes", "kit.A"] }),
  );
  const { url } = await serve(folder);
  expect((await objinv(["fetch", url], { cwd: tree() })).stderr).toMatch(
    /warning: .*history of 4 old URLs.*objinv snapshot/,
  );
  expect(await objinv(["resolve", url, `${url}/a.html#notes`])).toMatchObject({
    status: 0,
    stdout: `${url}/b.html#notes\n`,
  });
  const { stdout } = await objinv(["resolve", folder, "https://docs.example/v/a.html#kit.A", "--json"]);
  expect(JSON.parse(stdout)).toMatchObject({ found: true, movedTo: "b.html#kit.A", references: [{ name: "kit.A" }] });
  expect((await objinv(["resolve", folder, "a.html#other"])).status).toBe(1);
});
