import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { authority } from "../../support/certificates.js";
import { objinv } from "../../support/cli.js";
import { tree } from "../../support/files.js";
import { fetched, KIT, PAGE, redirect, reply, site } from "../../support/http.js";

const SECRET = "hunter2";
const sent = (docs: Awaited<ReturnType<typeof site>>, name: string) =>
  docs.requests.map(({ headers }) => headers[name]);

describe("what is sent", () => {
  test("a URL's user and password go with every step of the walk, decoded", async () => {
    const docs = await site({ "/a/b.html": redirect("/a/c.html"), "/objects.inv": KIT });
    expect((await fetched(`http://me%40work:100%25%@${docs.host}/a/b.html`)).status).toBe(0);
    expect(sent(docs, "authorization")).toEqual(Array(4).fill(`Basic ${btoa("me@work:100%%")}`));
  });

  test.each([
    ["X-Key: plain", "plain"],
    ["x-key:Bearer $TOKEN", `Bearer ${SECRET}`],
    [`X-Key: a\${TOKEN}b`, `a${SECRET}b`],
    ["X-Key: pa$TOKEN:$&", "pa$TOKEN:$&"],
  ])("--header '%s'", async (header, value) => {
    const docs = await site({ "/objects.inv": KIT });
    await fetched(docs.url, ["--header", header], { TOKEN: `${SECRET}\n` });
    expect(sent(docs, "x-key")).toEqual([value]);
  });

  test("a header replaces objinv's own, and a repeated one is joined", async () => {
    const docs = await site({ "/objects.inv": KIT });
    await fetched(docs.url, ["-H", "User-Agent: mine", "-H", "Cookie: a=1", "-H", "cookie: b=2"]);
    expect(docs.requests[0].headers).toMatchObject({ "user-agent": "mine", cookie: "a=1; b=2" });
  });

  test.each([
    [`X-Key ${SECRET}`, "--header takes 'Name: value'"],
    ["X-Key:", "--header takes 'Name: value'"],
    [`(${SECRET}): x`, "a header's name"],
    [`X-Key: ${SECRET}\r\nX-Other: 1`, "has a line break"],
    [`Connection: ${SECRET}`, "cannot be set"],
    ["X-Key: $OBJINV_UNSET", "OBJINV_UNSET, which is empty or not set"],
  ])("--header %j is refused before any request, without being quoted", async (header, words) => {
    const docs = await site({ "/objects.inv": KIT });
    const { status, stderr } = await fetched(docs.url, ["--header", header]);
    expect([status, stderr, docs.requests]).toEqual([2, expect.stringContaining(words), []]);
    expect(stderr).not.toContain(SECRET);
  });

  test.each(["/objects.inv", "/page.html"])("nothing follows %s to another origin", async (path) => {
    const other = await site({ "/page.html": PAGE, "/objects.inv": KIT });
    const docs = await site({ [path]: redirect(other.url + path) });
    const { status } = await fetched(`http://me:${SECRET}@${docs.host}${path}?sig=${SECRET}`, [
      "-H",
      `X-Key: ${SECRET}`,
    ]);
    expect([status, ...new Set(sent(docs, "x-key"))]).toEqual([0, SECRET]);
    const seen = JSON.stringify(other.requests.map(({ url, headers }) => [url, headers]));
    expect(seen).not.toMatch(/hunter2|authorization/);
  });

  test("a refusal after such a redirect says that the credentials stayed behind", async () => {
    const other = await site({ "*": reply(401) });
    const { url } = await site({ "*": redirect(`${other.url}/objects.inv`) });
    const { stderr } = await fetched(`${url}/objects.inv`, ["-H", "X-Key: 1"]);
    expect(stderr).toContain(`credentials do not follow a redirect to ${other.url}`);
  });
});

describe(".netrc", () => {
  const basic = (login: string) => `Basic ${btoa(login)}`;
  const LINE = `machine 127.0.0.1 login me password ${SECRET}`;
  const netrc = (text: string | Buffer) => ({ NETRC: join(tree({ netrc: text }), "netrc") });

  test.each([
    ["machine a login b password c\r\nmachine 127.0.0.1\r\n  user me\r\n  password pw\r\n", "me:pw"],
    [Buffer.from("\ufeffmachine 127.0.0.1 login me password pw", "utf16le"), "me:pw"],
    ['machine 127.0.0.1 password "a \\"b" login machine # password no', 'machine:a "b'],
    ["machine 127.0.0.1 login me password #1\ndefault login any password no", "me:#1"],
    ["macdef init\nmachine 127.0.0.1 login me password pw\n\n", undefined],
    ["default login any password pw", undefined],
  ])("%j gives the login %s", async (text, login) => {
    const docs = await site({ "/objects.inv": KIT });
    expect((await fetched(docs.url, [], netrc(text))).status).toBe(0);
    expect(sent(docs, "authorization")).toEqual([login && basic(login)]);
  });

  test("is found in the home folder, and gives way to the user's own login", async () => {
    const docs = await site({ "/objects.inv": KIT });
    const home = tree({ ".netrc": LINE });
    const env = { NETRC: undefined, HOME: home, USERPROFILE: home };
    await fetched(docs.url, [], env);
    await fetched(`http://you:pw@${docs.host}`, [], env);
    await fetched(docs.url, ["-H", "Authorization: Bearer 1"], env);
    expect(sent(docs, "authorization")).toEqual([basic(`me:${SECRET}`), basic("you:pw"), "Bearer 1"]);
  });

  test("after a redirect, the new host gets its own login and never the first host's", async () => {
    const other = await site({ "/objects.inv": KIT });
    const url = (await site({ "*": redirect(`${other.url}/objects.inv`) })).url.replace("127.0.0.1", "localhost");
    const cache = { OBJINV_CACHE_DIR: tree() };
    const first = "machine localhost login first password pw";
    await fetched(url, [], netrc(first));
    await fetched(url, [], { ...cache, ...netrc(LINE) });
    expect(sent(other, "authorization")).toEqual([undefined, basic(`me:${SECRET}`)]);
    const offline = async (env: object) => (await fetched(url, ["--offline"], { ...cache, ...env })).status;
    expect([await offline(netrc(LINE)), await offline({})]).toEqual([0, 3]);
  });

  test("no login is sent in the clear after a redirect from https", async () => {
    const ca = authority();
    const other = await site({ "/objects.inv": KIT });
    const { url } = await site({ "*": redirect(`${other.url}/objects.inv`) }, ca.issue("IP:127.0.0.1"));
    expect((await fetched(url, [], { ...netrc(LINE), SSL_CERT_FILE: ca.file })).status).toBe(0);
    expect(sent(other, "authorization")).toEqual([undefined]);
  });

  test("a copy that was fetched with it needs it, and one from before it is still found", async () => {
    const { url } = await site({ "/objects.inv": KIT });
    const offlineAfter = async (first: object, second: object) => {
      const cache = { OBJINV_CACHE_DIR: tree() };
      await fetched(url, [], { ...cache, ...first });
      return (await fetched(url, ["--offline"], { ...cache, ...second })).status;
    };
    expect([await offlineAfter(netrc(LINE), {}), await offlineAfter({}, netrc(LINE))]).toEqual([3, 0]);
  });
});

test("a cookie that a redirect sets comes back, in that fetch alone", async () => {
  const gate = reply(302, "", { location: "/objects.inv", "set-cookie": ["a=1; Path=/", "b=2"] });
  const docs = await site({
    "*": (request, response) => (request.headers.cookie ? reply(200, KIT) : gate)(request, response),
  });
  const env = { OBJINV_CACHE_DIR: tree() };
  for (const _ of [1, 2]) expect((await objinv(["info", docs.url], { env })).status).toBe(0);
  expect(sent(docs, "cookie")).toEqual([undefined, "a=1; b=2", undefined, "a=1; b=2"]);
});

describe("a command with several inventories", () => {
  const twoSites = () => Promise.all([site({ "*": KIT }), site({ "*": KIT })]);
  const alias = (args: string[], previous: string[] = []) => {
    const cwd = tree({ "objects.inv": KIT, "objinv.toml": `previous = ${JSON.stringify(previous)}` });
    return objinv(["alias", "--dry-run", ...args], { cwd });
  };

  test("a header goes to all of them when they share an origin", async () => {
    const [docs] = await twoSites();
    await alias([`${docs.url}/2/`, "--previous", `${docs.url}/1/`, "-H", "X-Key: 1"]);
    expect(sent(docs, "x-key")).toEqual(["1", "1"]);
  });

  test("with two origins, a header must say which it is for", async () => {
    const [a, b] = await twoSites();
    expect(await alias([a.url, "--previous", b.url, "-H", "X-Key: 1"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`could be meant for ${a.url} or ${b.url}`),
    });
    await alias([a.url, "--previous", b.url, "-H", `${b.url} X-Key: 1`]);
    expect([sent(a, "x-key"), sent(b, "x-key")]).toEqual([[undefined], ["1"]]);
  });

  test("diff keeps one side's header from the other", async () => {
    const [a, b] = await twoSites();
    expect((await objinv(["diff", a.url, b.url, "-H", "X-Key: 1"])).status).toBe(2);
    expect((await objinv(["diff", a.url, b.url, "-H", `${a.url} X-Key: 1`])).status).toBe(0);
    expect([sent(a, "x-key"), sent(b, "x-key")]).toEqual([["1"], [undefined]]);
  });

  test("a URL from the settings does not get the header of one on the command line", async () => {
    const [named, configured] = await twoSites();
    await alias([named.url, "-H", "X-Key: 1"], [configured.url]);
    expect([sent(named, "x-key"), sent(configured, "x-key")]).toEqual([["1"], [undefined]]);
  });

  test("it gets a header that names its origin, and a warning tells how", async () => {
    const [configured] = await twoSites();
    const { stderr } = await alias([".", "-H", `${configured.url}/ X-Key: 1`, "-H", "X-Other: 2"], [configured.url]);
    expect([sent(configured, "x-key"), sent(configured, "x-other")]).toEqual([["1"], [undefined]]);
    expect(stderr).toContain(`write --header '${configured.url} Name: value'`);
  });

  test("the URL that resolve looks up is no inventory, and is not asked for", async () => {
    const [docs, published] = await twoSites();
    const link = `${published.url}/api/box.html#kit.Box`;
    const { stdout } = await objinv(["resolve", docs.url, link, "--base-url", published.url, "-H", "X-Key: 1"]);
    expect([stdout, sent(docs, "x-key"), published.requests]).toEqual([expect.stringContaining("kit.Box`"), ["1"], []]);
  });
});

describe("what is shown", () => {
  const LEAK = new RegExp(`${SECRET}|${btoa(`${SECRET}:${SECRET}`)}`);

  test("no secret is in a report, a warning, an error or the cache", async () => {
    const docs = await site({ "/objects.inv": redirect(`/signed.inv?sig=${SECRET}`), "/signed.inv": KIT });
    const env = { OBJINV_CACHE_DIR: tree() };
    const run = (path: string, ...flags: string[]) =>
      fetched(
        `http://${SECRET}:${SECRET}@${docs.host}${path}?k=${SECRET}#${SECRET}`,
        ["-H", `X-Key: ${SECRET}`, ...flags],
        env,
      );
    const results = [
      await run("/"),
      await run("/", "--offline"),
      await run("/no.inv"),
      await run("/no.inv", "--offline"),
    ];
    docs.routes["/signed.inv"] = PAGE;
    results.push(await run("/"));
    docs.stop();
    results.push(await run("/"), await run("/", "--allow-stale"));

    expect(results.map(({ status }) => status)).toEqual([0, 0, 3, 3, 3, 3, 0]);
    for (const { stdout, stderr } of results) expect(stdout + stderr).not.toMatch(LEAK);
    const cache = join(env.OBJINV_CACHE_DIR, "http-1");
    expect(readdirSync(cache)).toHaveLength(2);
    for (const name of readdirSync(cache)) expect(name + readFileSync(join(cache, name), "latin1")).not.toMatch(LEAK);
  });

  test.each(
    [
      ["fetch", "URL", `--heder=Authorization: Bearer ${SECRET}`],
      ["fetch", "URL", `-uname:${SECRET}`],
      [`--header=X-Key: ${SECRET}`, "fetch", "URL"],
      [`Authorization: Bearer ${SECRET}`],
      [`http://me:${SECRET}@HOST/`],
      ["convert", "URL", "--to", `http://HOST/?sig=${SECRET}`],
      ["convert", "URL", `--to=http://me:${SECRET}@HOST/`],
      ["fetch", `http://me:${SECRET}/x@HOST/`],
      ["fetch", `http://me:x#${SECRET}@HOST/`],
      ["fetch", `me:${SECRET}@HOST/`],
      ["fetch", "URL", "--base-url", `me:${SECRET}@HOST`],
      ["convert", "--to", "text", `htps://me:${SECRET}@HOST/`],
      ["convert", "--to", "text", `me:${SECRET}@HOST/`],
      ["convert", "--to", "text", `HOST/objects.inv?sig=${SECRET}`],
    ].map((args) => ({ args })),
  )("nor in the error for $args", async ({ args }) => {
    const { url, host } = await site({});
    const { status, stderr } = await objinv(args.map((arg) => arg.replace("URL", url).replace("HOST", host)));
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: /)]);
    expect(stderr).not.toContain(SECRET);
  });
});
