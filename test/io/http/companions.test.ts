// The history of a published release.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { objinv } from "../../support/cli.js";
import { tree } from "../../support/files.js";
import { PAGE, redirect, reply, site } from "../../support/http.js";
import { built } from "../../support/redirect.js";

const HISTORY = JSON.stringify({ format: "objinv-redirects", version: 1, urls: { "first.html": "a.html" } });

function published(routes = {}) {
  const folder = built({ "a.html": ["Notes"] });
  const file = (name: string) => readFileSync(join(folder, name));
  return site({ "/2/objects.inv": file("objects.inv"), "/2/a.html": file("a.html"), ...routes });
}

async function run(url: string, flags: string[] = [], env = {}) {
  const result = await objinv(["redirect", built({ "a/": ["Notes"] }), "--previous", url, "--json", ...flags], {
    cwd: tree(),
    env,
  });
  return { ...result, from: result.status === 0 ? JSON.parse(result.stdout).redirects.map(({ from }) => from) : [] };
}

test("it is fetched from beside the inventory, after its redirects and with its credentials", async () => {
  const server = await published({
    "/stable/objects.inv": redirect("/2/objects.inv"),
    "/2/objinv-redirects.json": HISTORY,
  });
  const { from } = await run(`${server.url}/stable/`, ["-H", "X-Token: 7"]);
  expect(from).toEqual(["a.html", "a.html#notes", "first.html"]);
  expect(server.requests.map(({ headers }) => headers["x-token"])).toEqual(server.requests.map(() => "7"));
});

test.each([
  ["404", {}],
  ["403 for every missing file", { "*": reply(403) }],
  ["its home page for every missing file", { "*": PAGE }],
])("a server that answers %s has no history, which is normal", async (_, routes) => {
  const { from, stderr } = await run(`${(await published(routes)).url}/2/`);
  expect(from).toEqual(["a.html", "a.html#notes"]);
  expect(stderr).not.toContain("warning");
});

test.each([
  [reply(500), 3, "500 Internal Server Error"],
  [reply(403), 3, "403 Forbidden"],
  [reply(200, PAGE), 3, "an HTML page came in its place"],
  [reply(200, HISTORY.slice(0, 20)), 2, "not valid JSON"],
])("a history that cannot be loaded is an error: %#", async (answer, status, cause) => {
  const result = await run(`${(await published({ "/2/objinv-redirects.json": answer })).url}/2/`);
  expect(result).toMatchObject({
    status,
    stderr: expect.stringMatching(`objinv-redirects.json: .*${cause}.*\nNothing was written`),
  });
});

test("the cache holds it, and what is absent, for a run with no server", async () => {
  const env = { OBJINV_CACHE_DIR: tree() };
  const server = await published();
  const url = `${server.url}/2/`;
  await objinv(["info", url], { env });
  expect((await run(url, ["--offline"], env)).stderr).toContain("objinv-redirects.json: not in the cache");
  const { from } = await run(url, [], env);
  server.stop();
  expect(from).toContain("a.html#notes");
  for (const flag of ["--offline", "--allow-stale"]) expect((await run(url, [flag], env)).from).toEqual(from);
});

test("the cache does not hold one that is marked no-store", async () => {
  const env = { OBJINV_CACHE_DIR: tree() };
  const server = await published({ "/2/objinv-redirects.json": reply(200, HISTORY, { "cache-control": "no-store" }) });
  expect((await run(`${server.url}/2/`, [], env)).from).toContain("first.html");
  expect((await run(`${server.url}/2/`, ["--offline"], env)).stderr).toContain(
    "objinv-redirects.json: not in the cache",
  );
});
