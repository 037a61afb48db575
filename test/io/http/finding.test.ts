import { readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { loadInventory } from "../../../src/index.js";
import { objinv } from "../../support/cli.js";
import { tree } from "../../support/files.js";
import { fetched, KIT, OTHER, PAGE, redirect, reply, site } from "../../support/http.js";

describe("finding the inventory", () => {
  test.each([
    "/en/3.1/objects.inv",
    "/en/3.1/",
    "/en/3.1",
    "/en/3.1/api/box.html?highlight=a/b#kit.Box",
    "/en/3.1/guide/",
    "/en/3.1/a/page/that/is/gone",
  ])("%s leads to the nearest inventory", async (path) => {
    const { url } = await site({ "/en/3.1/objects.inv": KIT, "/objects.inv": OTHER, "/en/3.1/api/box.html": PAGE });
    const { report } = await fetched(url + path);
    expect(report).toMatchObject({ project: "kit", origin: `${url}/en/3.1/objects.inv`, baseUrl: `${url}/en/3.1/` });
  });

  test("the root of the docs takes one request, under objinv's own name", async () => {
    const docs = await site({ "/objects.inv": KIT });
    await fetched(docs.url);
    expect(docs.paths()).toEqual(["/objects.inv"]);
    expect(docs.requests[0].headers["user-agent"]).toMatch(/^objinv\/\d+\.\d+/);
  });

  test.each(["/en/api.bin", "/en/download?id=7", "/en/_objects/"])("an inventory may be at %s", async (path) => {
    const { url } = await site({ [path.split("?")[0]]: KIT, "/en/objects.inv": OTHER });
    expect((await fetched(url + path)).report).toMatchObject({ project: "kit", baseUrl: `${url}/en/` });
  });

  test("a URL that ends in .inv is meant exactly", async () => {
    const docs = await site({ "/objects.inv": OTHER });
    const { status, stderr } = await fetched(`${docs.url}/old/objects.inv`);
    expect([status, docs.paths().filter((path) => path.endsWith(".inv"))]).toEqual([3, ["/old/objects.inv"]]);
    expect(stderr).toContain("/old/objects.inv: not found (404 Not Found)");
  });

  test.each([200, 404, 500])("an inventory counts under status %i and the type text/html", async (status) => {
    const { url } = await site({ "/objects.inv": reply(status, KIT, { "content-type": "text/html" }) });
    expect((await fetched(url)).report.project).toBe("kit");
  });

  test.each([
    ["a page", reply(200, PAGE, { "content-type": "application/octet-stream" })],
    ["a packed page", reply(200, gzipSync(PAGE))],
    ["JSON", reply(200, '{"error": "no such file"}')],
    ["a bucket's 403", reply(403, "<Error>AccessDenied</Error>")],
    ["a redirect loop", redirect("/loop")],
  ])("the walk passes a site that answers every missing path with %s", async (_, missing) => {
    const { url } = await site({ "/en/objects.inv": KIT, "*": missing });
    expect((await fetched(`${url}/en/api/box.html`)).report.project).toBe("kit");
  });

  test.each([
    ["a damaged inventory", KIT.subarray(0, -9), 2, "/kit/objects.inv: truncated"],
    ["a login", reply(401), 3, "401 Unauthorized"],
    ["a server's error", reply(500), 3, "500 Internal Server Error"],
  ])("the walk does not go past %s to another project's", async (_, broken, status, words) => {
    const { url } = await site({ "/kit/objects.inv": broken, "/objects.inv": OTHER });
    const result = await fetched(`${url}/kit/page.html`);
    expect(result).toMatchObject({ status, stderr: expect.stringContaining(words) });
    expect(readdirSync(result.cwd)).toEqual([]);
  });

  test("a blocked project is not taken for the public one above it", async () => {
    const { url } = await site({ "/objects.inv": OTHER, "*": reply(403) });
    expect(await fetched(`${url}/kit/`)).toMatchObject({ status: 3, stderr: expect.stringContaining("blocked") });
  });
});

describe("redirects", () => {
  test("an error names the host that a redirect led to", async () => {
    const gone = await site({});
    const { url } = await site({ "*": redirect(gone.url) });
    gone.stop();
    expect((await fetched(url)).stderr).toContain(`redirected to ${gone.url}: the connection was refused`);
  });

  test.each([301, 302, 303, 307, 308])("links are based on where a %i leads", async (status) => {
    const moved = await site({ "/v2/objects.inv": KIT });
    const { url } = await site({ "/objects.inv": redirect(`${moved.url}/v2/objects.inv`, status) });
    expect((await fetched(url)).report.baseUrl).toBe(`${moved.url}/v2/`);
  });

  test.each([
    ["a redirect", redirect("/en/stable/")],
    ["a meta refresh", `<html><meta content="0; URL='en/stable/index.html'" http-equiv="Refresh">`],
  ])("a home page leads to the docs by %s", async (_, home) => {
    const { url } = await site({ "/": home, "/en/stable/": PAGE, "/en/stable/objects.inv": KIT });
    expect((await fetched(url)).report.baseUrl).toBe(`${url}/en/stable/`);
  });

  test("a page that moved is looked up where it went, but one sent home where it was", async () => {
    const { url } = await site({
      "/old/page.html": redirect("/kit/page.html"),
      "/kit/gone.html": redirect("/"),
      "/kit/objects.inv": KIT,
      "/objects.inv": OTHER,
    });
    expect((await fetched(`${url}/old/page.html`)).report.project).toBe("kit");
    expect((await fetched(`${url}/kit/gone.html`)).report.project).toBe("kit");
  });

  test.each([
    ["/objects.inv", 11],
    ["file:///objects.inv", 1],
  ])("a redirect to %s ends in an error", async (location, requests) => {
    const docs = await site({ "*": redirect(location) });
    const { status, stderr } = await fetched(`${docs.url}/objects.inv`);
    expect([status, docs.requests.length]).toEqual([3, requests]);
    expect(stderr).toContain("too many redirects, or one that leads nowhere");
  });
});

describe("the entry for intersphinx_mapping", () => {
  const versioned = (status: number) =>
    site({
      "/2.3.0/objects.inv": KIT,
      "/2.3.0/api/box.html": PAGE,
      "/2.3.0/": PAGE,
      "/latest/objects.inv": redirect("/stable/objects.inv", 301),
      "/": redirect("/2.3.0/"),
      "*": (request, response) =>
        (request.url.startsWith("/stable") ? redirect(request.url.replace(/stable\/?/, "2.3.0/"), status) : reply(404))(
          request,
          response,
        ),
    });

  test.each([
    [302, "/stable/", "/stable/"],
    [307, "/stable/objects.inv", "/stable/"],
    [302, "/stable", "/stable/"],
    [302, "/stable/api/box.html", "/stable/"],
    [302, "/latest/", "/stable/"],
    [302, "/", "/2.3.0/"],
    [301, "/stable/", "/2.3.0/"],
    [308, "/stable/api/box.html", "/2.3.0/"],
  ])("after a %i from %s is based on %s, also from the cache", async (status, path, base) => {
    const { url } = await versioned(status);
    const env = { OBJINV_CACHE_DIR: tree() };
    for (const flags of [[], ["--offline"]])
      expect((await fetched(url + path, flags, env)).report).toMatchObject({
        baseUrl: `${url}/2.3.0/`,
        mapping: { baseUrl: url + base, locations: [null, "objects.inv"] },
      });
  });
});

describe("a search that ends above the URL", () => {
  test.each([
    ["/projects/kti/en/stable/", "projects/kti/en/stable/"],
    ["/api/kti", "api/kti"],
    ["/kti/index.html", "kti/"],
  ])("from %s warns that the inventory lists nothing there", async (path, folder) => {
    const { url } = await site({ "/objects.inv": KIT });
    expect(await fetched(url + path)).toMatchObject({
      status: 0,
      stderr: `warning: ${url}/objects.inv: this inventory is from above the URL given, and lists no page in ${folder}; if you did not mean kit, check the URL\n`,
    });
  });

  test("from a page in one of its own folders says nothing", async () => {
    const { url } = await site({ "/objects.inv": KIT });
    for (const path of ["/api/gone.html", "/api/box", "/guide/index.html", "/genindex.html"])
      expect(await fetched(url + path)).toMatchObject({ status: 0, stderr: "" });
  });
});

describe("--base-url", () => {
  test("overrides the URL after redirects, less any credentials", async () => {
    const { url, host } = await site({ "/objects.inv": KIT });
    const { report } = await fetched(url, ["--base-url", `http://me:hunter2@${host}/mirror?key=hunter2`]);
    expect(report.mapping).toMatchObject({
      baseUrl: `${url}/mirror/`,
      locations: [`${url}/objects.inv`, "objects.inv"],
    });
  });

  test("serves a local file", async () => {
    const list = (base: string) => objinv(["list", tree({ "objects.inv": KIT }), "--base-url", base]);
    expect((await list("https://kit.example/en")).stdout).toContain("https://kit.example/en/api/box.html#kit.Box");
    expect(await list("kit.example")).toMatchObject({ status: 2, stderr: expect.stringContaining("not a base URL") });
  });
});

test("the library loads a URL, and tells an unreachable one by its kind", async () => {
  vi.stubEnv("no_proxy", "*");
  const docs = await site({ "/en/objects.inv": KIT });
  const loaded = await loadInventory(`${docs.url}/en/api/box.html`, { headers: { "X-Key": "1" }, cache: "off" });
  expect(loaded).toMatchObject({ inventory: { project: "kit" }, baseUrl: `${docs.url}/en/` });
  expect(docs.requests[0].headers["x-key"]).toBe("1");
  await expect(loadInventory(`${docs.url}/gone.inv`)).rejects.toMatchObject({ kind: "unreachable" });
});

describe("when there is no inventory", () => {
  test("not found lists the URLs tried", async () => {
    const { url } = await site({ "/a/b.html": PAGE });
    const { status, stdout, stderr } = await fetched(`${url}/a/b.html`);
    expect([status, stdout]).toEqual([3, ""]);
    expect(stderr.replaceAll(url, "").split("\n")).toEqual([
      expect.stringMatching(/^error: \/a\/b.html: not found \(404 Not Found\); .* Tried:$/),
      "  /a/b.html: an HTML page, not an inventory",
      "  /a/objects.inv: 404 Not Found",
      "  /objects.inv: 404 Not Found",
      "",
    ]);
  });

  test.each([
    ["blocked by the server (403 Forbidden)", reply(403, PAGE)],
    ["the server wants a login (401 Unauthorized)", reply(401)],
    ["an HTML page, not an inventory (200 OK)", reply(200, PAGE)],
    ["an empty reply, not an inventory (200 OK)", reply(200)],
    ["the reply is not an inventory (200 OK)", reply(200, "hello")],
  ])("the error says: %s", async (words, answer) => {
    const { url } = await site({ "*": answer });
    for (const given of [`${url}/docs/objects.inv`, `${url}/docs/`]) {
      expect(await fetched(given)).toMatchObject({ status: 3, stderr: expect.stringContaining(`${given}: ${words}`) });
    }
  });

  test("a URL with no scheme is told to get one", async () => {
    const { host } = await site({});
    const { status, stderr } = await objinv(["convert", `${host}/docs/`, "--to", "text"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("a URL must start with https://")]);
  });
});
