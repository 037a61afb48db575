// What is there, what is surely absent and what is unknown of a published release, when its host or its files mislead.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadInventory } from "../../../src/io/load.js";
import { acceptLosses } from "../../../src/tasks/accept.js";
import { saveSnapshot } from "../../../src/tasks/snapshot.js";
import { tree, writeTree } from "../../support/files.js";
import { type Handler, redirect, reply, site } from "../../support/http.js";
import { built, prose, redirected } from "../../support/redirect.js";

const HISTORY = "objinv-redirects.json";
const PAGES = { "a.html": ["^Boxes", "kit.A", `Notes | ${prose("note")}`], "b.html": ["^Bags"], "c.html": ["^Cans"] };

/** A release that redirects `first.html`, and adds an old anchor to `a.html`. */
async function released() {
  const old = built({ ...PAGES, "a.html": ["^Boxes", "kit.A=old"], "first.html": ["^Bags"] });
  return (await redirected(built(PAGES), old, { urls: { "first.html": "b.html" } })).site;
}

/** Serves a folder at `/docs/`. `answer` may return a handler that answers for a file in its place. */
async function serve(folder: string, answer: (file: string) => Handler | undefined = () => undefined) {
  const host = { answer };
  const server = await site({
    "*": (request, response) => {
      const file = request.url.replace("/docs/", "");
      const own = existsSync(join(folder, file)) ? reply(200, readFileSync(join(folder, file))) : reply(404);
      (host.answer(file) ?? own)(request, response);
    },
  });
  return Object.assign(host, { url: `${server.url}/docs/`, paths: server.paths });
}

const only = (name: string, handler: Handler) => (file: string) => (file === name ? handler : undefined);
const botCheck: Handler = (request, response) =>
  reply(200, `<html><h1 id="t${Math.random()}">Checking your browser</h1></html>`)(request, response);
const saved = (file: string) => JSON.parse(readFileSync(file, "utf8"));

describe("the history is unknown, which is an error", () => {
  test.each([
    ["a bot check", botCheck, "sends something else"],
    ["a firewall", reply(403), "answers 403 Forbidden"],
    ["a login", redirect("/docs/login"), "sends something else"],
  ])("behind %s that lets only the inventory through", async (_, handler, cause) => {
    const isOpen = (file: string) => file === "objects.inv";
    const host = await serve(built(PAGES), (file) =>
      isOpen(file) ? undefined : file === "login" ? botCheck : handler,
    );
    await expect(redirected(built(PAGES), host.url)).rejects.toThrow(`${HISTORY}: the server ${cause} for the pages`);
    await expect(saveSnapshot(host.url, join(tree(), "s.json"), { force: true })).rejects.toThrow(
      "Nothing was written",
    );
  });

  test("where every JSON file is refused, and a missing page is not", async () => {
    const { url } = await serve(built(PAGES), (file) => (file.endsWith(".json") ? reply(403) : undefined));
    await expect(redirected(built(PAGES), url)).rejects.toThrow(`${HISTORY}: the server answered 403`);
  });

  test.each([
    ["its list of pages", ["objinv-redirects.js", "first.html", "a.html"]],
    ["its script", ["objinv-pages.json", "first.html", "a.html"]],
    ["its old anchors", ["objinv-pages.json", "objinv-redirects.js", "first.html"]],
  ])("where it is missing, and the site has %s", async (_, others) => {
    const folder = await released();
    for (const file of [HISTORY, ...others]) rmSync(join(folder, file));
    for (const previous of [folder, (await serve(folder)).url])
      await expect(redirected(built(PAGES), previous)).rejects.toThrow(`${HISTORY}: it is missing, though`);
  });
});

test("a list of pages that cannot be understood still shows that the history was lost", async () => {
  const folder = built(PAGES, { "objinv-pages.json": "{" });
  await expect(redirected(built(PAGES), folder)).rejects.toThrow(`${HISTORY}: it is missing, though`);
});

describe("a page is unknown, which takes away the all-clear", () => {
  test.each([
    ["a bot check answers for it", botCheck],
    ["it leads to a login within the site", redirect("/docs/login")],
    ["only its start is sent", reply(200, '<head><link href="_static/a.css"></head><body><h1>Bags</h1><p>A ba')],
  ])("when %s", async (_, handler) => {
    const { url } = await serve(built(PAGES), (file) => ({ "b.html": handler, login: botCheck })[file]);
    expect(await redirected(built(PAGES), url)).toMatchObject({
      unreadPages: ["b.html"],
      doubt: "1 old page was not read, so others may be",
    });
  });

  test("when the host starts to refuse every request", async () => {
    let isBlocked = false;
    const { url } = await serve(built(PAGES), (file) => {
      isBlocked ||= file === "a.html";
      return isBlocked ? reply(403) : undefined;
    });
    expect((await redirected(built(PAGES), url)).unreadPages).toContain("a.html");
  });
});

describe("there is no all-clear", () => {
  test.each([
    ["is missing", reply(404)],
    ["is refused", reply(401)],
    ["is cut short", reply(200, '{"format": "objinv-pa')],
  ])("when the list of pages %s, and a page that is no document may be unknown", async (_, handler) => {
    const { url } = await serve(await released(), only("objinv-pages.json", handler));
    expect(await redirected(built(PAGES), url)).toMatchObject({
      map: { "first.html": "b.html" },
      warnings: [expect.stringMatching(/that the inventory does not list .*objinv-pages\.json/)],
      doubt: expect.any(String),
    });
  });

  test.each(["objinv-pages.json", "b.html"])(
    "from a snapshot that was taken while the host lacked %s",
    async (name) => {
      const { url } = await serve(name === "b.html" ? built(PAGES) : await released(), only(name, reply(404)));
      const file = join(tree(), "s.json");
      await saveSnapshot(url, file);
      expect(await redirected(built(PAGES), file)).toMatchObject({
        warnings: [expect.stringContaining("it may lack pages")],
        doubt: expect.any(String),
      });
    },
  );

  test("when the host does not have a page that the inventory lists", async () => {
    const { url } = await serve(built(PAGES), only("b.html", reply(404)));
    expect(await redirected(built({ "a.html": PAGES["a.html"], "c.html": ["^Cans"] }), url)).toMatchObject({
      warnings: [expect.stringContaining("does not have 1 page that it lists (b.html)")],
      doubt: expect.any(String),
    });
  });
});

describe("objinv's files are of another build", () => {
  test("when one that only added a heading was published over them", async () => {
    const later = built({ ...PAGES, "b.html": ["^Bags", `Mixing | ${prose("mix")}`] });
    const files = ["b.html", "searchindex.js", "objects.inv"].map((name) => [name, readFileSync(join(later, name))]);
    const folder = writeTree(await released(), Object.fromEntries(files));
    for (const previous of [folder, (await serve(folder)).url])
      expect(
        await redirected(built({ ...PAGES, "b.html": ["^Bags", `Glazes | ${prose("mix")}`] }), previous),
      ).toMatchObject({
        map: { "b.html#mixing": "b.html#glazes", "first.html": "b.html" },
        warnings: [expect.stringContaining("of another build than searchindex.js")],
        doubt: expect.stringContaining("out of date"),
      });
  });

  test("when all that reached a folder is a page", async () => {
    const later = readFileSync(join(built({ "b.html": ["^Bags=sacks"] }), "b.html"));
    const folder = writeTree(await released(), { "b.html": later });
    expect((await redirected(built(PAGES), folder)).warnings).toEqual([expect.stringContaining("than b.html")]);
  });

  test("when an upload stopped before the history", async () => {
    const folder = writeTree(await released(), {
      [HISTORY]: '{"format": "objinv-redirects", "version": 1, "urls": {}}',
    });
    expect((await redirected(built(PAGES), folder)).warnings).toEqual([expect.stringContaining(`than ${HISTORY}`)]);
  });

  test("but not when a minifier has been through them", async () => {
    const folder = await released();
    for (const name of [HISTORY, "objinv-pages.json"])
      writeTree(folder, { [name]: JSON.stringify(saved(join(folder, name))) });
    writeTree(folder, {
      "searchindex.js": readFileSync(join(folder, "searchindex.js"), "utf8").replace(/"(\w+)":/g, "$1:"),
    });
    const host = await serve(folder);
    expect(await redirected(built(PAGES), host.url)).toMatchObject({ warnings: [], doubt: undefined });
    expect(host.paths().filter((path) => path.endsWith(".html"))).toEqual([]);
  });
});

describe("the cache", () => {
  test("keeps its pages through a run that fails, and they stand in for a host that is down", async () => {
    const host = await serve(built(PAGES));
    await redirected(built(PAGES), host.url);
    host.answer = only("a.html", reply(503));
    expect((await redirected(built(PAGES), host.url)).unreadPages).toEqual(["a.html"]);
    expect(await redirected(built(PAGES), host.url, { cache: "fallback" })).toMatchObject({
      unreadPages: [],
      warnings: [expect.stringContaining("using the cached copy of 1 page")],
    });
    expect(await redirected(built(PAGES), host.url, { cache: "offline" })).toMatchObject({ doubt: undefined });
  });

  test("keeps the pages that go missing beside the same inventory, as in the middle of an upload", async () => {
    const host = await serve(built(PAGES));
    const { checked } = await redirected(built(PAGES), host.url);
    host.answer = (file) => (file.endsWith(".html") ? reply(404) : undefined);
    expect((await redirected(built(PAGES), host.url)).doubt).toContain("not read");
    expect(await redirected(built(PAGES), host.url, { cache: "offline" })).toMatchObject({ checked, doubt: undefined });
  });

  test.each([
    ["an error in JSON", reply(200, '{"error": "busy"}')],
    ["a 404", reply(404)],
  ])("keeps a history in whose place came %s", async (_, handler) => {
    const host = await serve(await released());
    const { map } = await redirected(built(PAGES), host.url);
    host.answer = only(HISTORY, handler);
    await expect(redirected(built(PAGES), host.url)).rejects.toThrow(HISTORY);
    expect((await redirected(built(PAGES), host.url, { cache: "offline" })).map).toEqual(map);
  });

  test("does not give one release's history for the next", async () => {
    const host = await serve(await released());
    await redirected(built(PAGES), host.url);
    host.answer = only("objects.inv", reply(200, readFileSync(join(built({ "a.html": [] }), "objects.inv"))));
    await loadInventory(host.url);
    await expect(redirected(built(PAGES), host.url, { cache: "offline" })).rejects.toThrow(
      `${HISTORY}: not in the cache`,
    );
  });
});

describe("a snapshot", () => {
  test("takes a permanent redirect out of the docs for the site's own", async () => {
    const { url } = await serve(
      built(PAGES),
      (file) =>
        ({ "b.html": redirect("/releases/?token=7", 301), "/releases/?token=7": reply(200, "<h1>News</h1>") })[file],
    );
    const file = join(tree(), "s.json");
    await saveSnapshot(url, file);
    expect(saved(file).pages["b.html"]).toEqual([["redirect", url.replace("docs", "releases")]]);
  });

  test("with force, keeps what it knew of a page that is refused, and remembers that it was not read", async () => {
    const [host, file] = [await serve(built(PAGES)), join(tree(), "s.json")];
    await saveSnapshot(host.url, file);
    const before = saved(file);
    host.answer = only("a.html", reply(401));
    await expect(saveSnapshot(host.url, file)).rejects.toThrow("To save the rest, pass");
    await saveSnapshot(host.url, file, { force: true });
    expect(saved(file)).toEqual({ ...before, unread: ["a.html"] });
    expect((await redirected(built(PAGES), file)).unreadPages).toEqual(["a.html"]);
  });

  test("with force, keeps its history when the site has lost it", async () => {
    const [folder, file] = [await released(), join(tree(), "s.json")];
    await saveSnapshot(folder, file);
    const before = saved(file);
    rmSync(join(folder, HISTORY));
    await expect(saveSnapshot(folder, file)).rejects.toThrow("it is missing");
    expect((await saveSnapshot(folder, file, { force: true })).warnings).toHaveLength(1);
    expect(saved(file)).toEqual(before);
  });

  test("is not forced past a host that is only busy", async () => {
    const { url } = await serve(built(PAGES), only("a.html", reply(503)));
    await expect(saveSnapshot(url, join(tree(), "s.json"), { force: true })).rejects.toThrow("503");
  });
});

describe("accept refuses, and leaves the baseline alone,", () => {
  test.each([
    ["a page", "b.html", "could not read 1 page (b.html)"],
    ["the history", HISTORY, `${HISTORY}: the server answered 401`],
  ])("when %s is unknown", async (_, file, cause) => {
    const { url } = await serve(built(PAGES), only(file, reply(401)));
    const baseline = join(tree(), "baseline.txt");
    const accepting = acceptLosses(built({ "a.html": [] }), { previous: [url], baseline });
    await expect(accepting).rejects.toThrow(cause);
    await expect(accepting).rejects.toThrow("The baseline is unchanged");
    expect(existsSync(baseline)).toBe(false);
  });
});

describe("a host that limits its requests", () => {
  test("is asked under four times a second, if it is Read the Docs", async () => {
    const times: number[] = [];
    const { url } = await serve(built(PAGES), (file) => {
      if (file.endsWith(".html")) times.push(performance.now());
      return file === HISTORY ? reply(404, "", { "x-rtd-project": "kit" }) : undefined;
    });
    await redirected(built(PAGES), url);
    expect(times[3] - times[0]).toBeGreaterThan(600);
  });

  test("is not waited for beyond the timeout, and the warning says how to wait", async () => {
    const { url } = await serve(built(PAGES), only("a.html", reply(429, "", { "retry-after": "31" })));
    expect((await redirected(built(PAGES), url, { timeout: 20 })).warnings).toEqual([
      expect.stringMatching(/asks to wait 31 s.*timeout/),
    ]);
  });
});
