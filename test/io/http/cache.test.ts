import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { objinv } from "../../support/cli.js";
import { tree } from "../../support/files.js";
import { fetched, type Handler, KIT, OTHER, PAGE, redirect, reply, site } from "../../support/http.js";

const DATE = "Tue, 02 Jan 2024 03:04:05 GMT";

/** Serves a body under a validator, and 304 to a request that has it. */
function validated(body: Uint8Array, headers: { etag?: string; "last-modified"?: string }): Handler {
  return (request, response) => {
    const condition = request.headers[headers.etag ? "if-none-match" : "if-modified-since"];
    const isCurrent = condition === (headers.etag ?? headers["last-modified"]);
    response.writeHead(isCurrent ? 304 : 200, headers).end(isCurrent ? undefined : body);
  };
}

/** A site whose /en/ has been fetched once, and ways to run against the cache that this filled. */
async function warmed(route: Handler = validated(KIT, { etag: '"1"' })) {
  const docs = await site({ "/en/objects.inv": route });
  const env = { OBJINV_CACHE_DIR: tree() };
  const url = `${docs.url}/en/`;
  const fetch = (...flags: string[]) => fetched(url, flags, env);
  const inspect = (...flags: string[]) => objinv(["convert", url, "--to", "text", ...flags], { env });
  expect((await fetch()).status).toBe(0);
  const folder = join(env.OBJINV_CACHE_DIR, "http-1");
  return { docs, env, url, fetch, inspect, folder, files: () => readdirSync(folder).map((name) => join(folder, name)) };
}

describe("revalidation", () => {
  test.each([
    ["if-none-match", { etag: 'W/"1"' }],
    ["if-modified-since", { "last-modified": DATE }],
  ])("a copy is confirmed by %s, and replaced once it changes", async (condition, validator) => {
    const { docs, fetch } = await warmed(validated(KIT, validator));
    expect(await fetch()).toMatchObject({ stderr: "", report: { project: "kit", stale: null } });
    expect(docs.requests.map(({ headers }) => headers[condition])).toEqual([undefined, ...Object.values(validator)]);
    docs.routes["/en/objects.inv"] = validated(OTHER, { etag: '"2"' });
    expect((await fetch()).report.project).toBe("other");
    expect((await fetch("--offline")).report.project).toBe("other");
  });

  test("a validator is not put to the new target of a redirect", async () => {
    const { docs, fetch } = await warmed();
    docs.routes["/en/objects.inv"] = redirect("/2/objects.inv");
    docs.routes["/2/objects.inv"] = validated(OTHER, { etag: '"1"' });
    expect((await fetch()).report).toMatchObject({ project: "other", baseUrl: `${docs.url}/2/` });
  });

  test("a bad reply does not replace a good copy", async () => {
    const { docs, fetch } = await warmed();
    docs.routes["/en/objects.inv"] = OTHER.subarray(0, -5);
    expect((await fetch()).status).toBe(2);
    expect((await fetch("--offline")).report.project).toBe("kit");
  });

  test("each set of credentials has its own copy", async () => {
    const { fetch } = await warmed();
    expect((await fetch("--offline", "-H", "X-Key: 1")).status).toBe(3);
    await fetch("-H", "X-Key: 1");
    expect((await fetch("--offline", "-H", "X-Key: 1")).status).toBe(0);
  });
});

describe("when the host is down", () => {
  test("an inspecting command uses the copy, and says how old it is", async () => {
    const { docs, env, url, inspect } = await warmed();
    docs.stop();
    expect(await inspect()).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("kit.Box"),
      stderr: expect.stringMatching(/connection was refused; using the cached copy, which is \d+ seconds? old\n$/),
    });
    const clock = join(
      tree({ "later.cjs": "const now = Date.now; Date.now = () => now() + 3.5 * 86400e3;" }),
      "later.cjs",
    );
    const later = { ...env, NODE_OPTIONS: `--require ${JSON.stringify(clock)}` };
    expect((await objinv(["convert", url, "--to", "text"], { env: later })).stderr).toContain("3 days old");
  });

  test("info's JSON says whether the copy is stale", async () => {
    const { docs, env, url } = await warmed();
    const stale = async () => JSON.parse((await objinv(["info", url, "--json"], { env })).stdout).stale;
    expect(await stale()).toBeNull();
    docs.stop();
    expect(await stale()).toEqual({ fetchedAt: expect.any(String), reason: "the connection was refused" });
  });

  test("alias, diff and fetch use it only when asked", async () => {
    const { docs, env, url, fetch } = await warmed();
    docs.stop();
    const cwd = tree({ "objinv.toml": '[aliases]\n"kit.Crate" = "kit.Box"' });
    const alias = (...flags: string[]) => objinv(["alias", url, "--dry-run", ...flags], { cwd, env });
    const diff = (...flags: string[]) => objinv(["diff", url, tree({ "objects.inv": KIT }), ...flags], { env });
    for (const run of [alias, diff, fetch]) {
      expect(await run()).toMatchObject({ status: 3, stderr: expect.stringContaining("--allow-stale uses it") });
      expect(await run("--allow-stale")).toMatchObject({ status: 0, stderr: expect.stringContaining("cached copy") });
    }
  });

  test.each([
    ["503", reply(503), 0],
    ["silence", () => {}, 0],
    ["404", reply(404), 3],
    ["403", reply(403), 3],
    ["a page", reply(200, PAGE), 3],
  ])("%s is taken for an outage, or not", async (_, answer, status) => {
    const { docs, inspect } = await warmed();
    docs.routes["/en/objects.inv"] = answer;
    expect((await inspect("--timeout", status === 0 ? "0.5" : "30")).status).toBe(status);
  });
});

describe("--offline and --no-cache", () => {
  test("--offline finds the copy from any URL that is surely its own, with no request", async () => {
    const { docs, env } = await warmed();
    const offline = (path: string) => fetched(docs.url + path, ["--offline"], env);
    for (const path of ["/en", "/en/objects.inv", "/en/api/box.html?q=1#x", "/en/guide/index.html"])
      expect((await offline(path)).report).toMatchObject({ baseUrl: `${docs.url}/en/`, stale: { reason: "offline" } });
    for (const path of ["/en/plugin/", "/en/plugin/objects.inv"])
      expect(await offline(path)).toMatchObject({ status: 3, stderr: expect.stringContaining("not in the cache") });
    expect(docs.requests).toHaveLength(1);
  });

  test("--no-cache neither reads nor writes", async () => {
    const { docs, fetch, inspect } = await warmed();
    docs.routes["/en/objects.inv"] = validated(OTHER, { etag: '"1"' });
    expect((await fetch("--no-cache")).report.project).toBe("other");
    expect((await fetch("--offline")).report.project).toBe("kit");
    docs.stop();
    expect((await inspect("--no-cache")).status).toBe(3);
  });

  test("the two cannot be combined", async () => {
    const { fetch } = await warmed();
    expect(await fetch("--no-cache", "--offline")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("cannot be used with"),
    });
  });
});

describe("the cache folder", () => {
  test("is in the user's cache folder, and private", async () => {
    const { url } = await site({ "/objects.inv": KIT });
    const home = tree();
    await fetched(url, [], { OBJINV_CACHE_DIR: undefined, XDG_CACHE_HOME: home });
    const { mode } = statSync(join(home, "objinv/http-1"));
    if (process.platform !== "win32") expect(mode & 0o777).toBe(0o700);
  });

  test("does not keep a reply marked no-store", async () => {
    const { url } = await site({ "/objects.inv": reply(200, KIT, { "cache-control": "private, no-store" }) });
    const env = { OBJINV_CACHE_DIR: tree() };
    expect((await fetched(url, [], env)).status).toBe(0);
    expect(readdirSync(env.OBJINV_CACHE_DIR).filter((name) => name !== "compiled")).toEqual([]);
  });

  test.each([
    ["emptied", () => Buffer.alloc(0)],
    ["cut short", (bytes: Buffer) => bytes.subarray(0, -1)],
    [
      "altered",
      (bytes: Buffer) => Buffer.from(bytes.toString("latin1").replace("Project: kit", "Project: kat"), "latin1"),
    ],
  ])("an entry that was %s counts as none, and is replaced", async (_, damage) => {
    const { fetch, files } = await warmed();
    for (const file of files()) writeFileSync(file, damage(readFileSync(file)));
    expect((await fetch("--offline")).stderr).toContain("not in the cache");
    expect(await fetch()).toMatchObject({ stderr: "", report: { project: "kit" } });
    expect((await fetch("--offline")).status).toBe(0);
  });

  test("one that cannot be written does no harm", async () => {
    const { url, fetch, files } = await warmed();
    // Permissions would not stop root, but a folder in a file's place does, and the reverse.
    for (const file of files()) {
      rmSync(file);
      mkdirSync(file);
    }
    expect(await fetch()).toMatchObject({ status: 0, stderr: "" });
    const notAFolder = join(tree({ cache: "" }), "cache");
    expect(await fetched(url, [], { OBJINV_CACHE_DIR: notAFolder })).toMatchObject({ status: 0, stderr: "" });
  });

  test("parallel runs all succeed, and leave whole entries", async () => {
    let turn = 0;
    const { fetch, files } = await warmed((_, response) => response.end(turn++ % 2 ? KIT : OTHER));
    const runs = await Promise.all(Array.from({ length: 8 }, (_, at) => (at % 2 ? fetch() : fetch("--offline"))));
    expect(runs.map(({ status }) => status)).toEqual(Array(8).fill(0));
    expect(files()).toHaveLength(2);
  });

  test("an entry that no server has confirmed for 90 days is dropped", async () => {
    const { fetch, folder } = await warmed();
    const old = join(folder, "0".repeat(64));
    writeFileSync(old, "");
    utimesSync(old, 0, Date.now() / 1000 - 91 * 86_400);
    await fetch();
    expect(existsSync(old)).toBe(false);
  });
});
