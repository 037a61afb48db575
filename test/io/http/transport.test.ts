import { readFileSync } from "node:fs";
import { createServer, type Socket } from "node:net";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { brotliCompressSync, createGzip, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { authority } from "../../support/certificates.js";
import { tree } from "../../support/files.js";
import { fetched, type Handler, inTurn, KIT, listen, proxyTo, reply, site } from "../../support/http.js";

const failed = (status: number, words: string) => ({ status, stdout: "", stderr: expect.stringContaining(words) });

const reset: Handler = (request) => request.socket.resetAndDestroy();
const cutShort: Handler = (request, response) =>
  response.writeHead(200, { "content-length": KIT.length }).write(KIT.subarray(0, 150), () => request.socket.destroy());
const drip: Handler = (_, response) => {
  const timer = setInterval(() => response.write("#"), 50);
  response.on("close", () => clearInterval(timer));
};

describe("retries", () => {
  test.each([
    ["429", reply(429)],
    ["502", reply(502)],
    ["a reset", reset],
    ["a body that is cut short", cutShort],
  ])("%s is tried again", async (_, failure) => {
    const docs = await site({ "/objects.inv": inTurn(failure, failure, reply(200, KIT)) });
    expect((await fetched(docs.url)).report.entries).toBe(2);
    expect(docs.requests).toHaveLength(3);
  });

  test.each([
    ["503 Service Unavailable", reply(503)],
    ["the connection was cut", reset],
  ])("they end after three: %s", async (words, failure) => {
    const docs = await site({ "*": failure });
    expect(await fetched(docs.url)).toMatchObject(failed(3, words));
    expect(docs.requests).toHaveLength(4);
  });

  test.each([
    ["seconds", () => "1"],
    ["a date", () => new Date(Date.now() + 2000).toUTCString()],
  ])("Retry-After is honoured, as %s", async (_, value) => {
    const times: number[] = [];
    const { url } = await site({
      "/objects.inv": (_, response) =>
        times.push(Date.now()) === 1 ? response.writeHead(429, { "retry-after": value() }).end() : response.end(KIT),
    });
    expect((await fetched(url)).status).toBe(0);
    expect(times[1] - times[0]).toBeGreaterThan(950);
  });

  test("a Retry-After beyond the deadline fails at once", async () => {
    const docs = await site({ "*": reply(429, "", { "retry-after": "3600" }) });
    expect(await fetched(docs.url)).toMatchObject(failed(3, "it asks for a wait of 3600 s"));
    expect(docs.requests).toHaveLength(1);
  });
});

describe("--timeout", () => {
  const slowMiss: Handler = (_, response) => setTimeout(() => response.writeHead(404).end(), 300);
  const silent = (scheme: string) => listen(createServer(), scheme);

  test.each([
    ["a server that never answers", () => silent("http")],
    ["a TLS handshake that never ends", () => silent("https")],
    ["a body that drips", () => site({ "*": drip })],
    ["a walk of requests that are each in time", () => site({ "*": slowMiss })],
  ])("ends %s", async (_, start) => {
    const result = await fetched(`${(await start()).url}/a/b/c/d/e/`, ["--timeout", "0.8"]);
    expect(result).toMatchObject(failed(3, "timed out after 0.8 s"));
    expect(result.seconds).toBeLessThan(8);
  });

  test("ends a proxy that never answers", async () => {
    const result = await fetched((await silent("https")).url, ["--timeout", "0.5"], {
      HTTPS_PROXY: (await silent("http")).url,
    });
    expect(result).toMatchObject(failed(3, "timed out after 0.5 s"));
    expect(result.seconds).toBeLessThan(8);
  });

  test("takes any number above 0, and nothing else", async () => {
    const { url } = await site({ "/objects.inv": KIT });
    expect(await fetched(url, ["--timeout", "1e12"])).toMatchObject({ status: 0, stderr: "" });
    for (const bad of ["0", "soon"]) expect(await fetched(url, ["--timeout", bad])).toMatchObject(failed(2, "above 0"));
  });
});

describe("Content-Encoding", () => {
  test.each([
    ["gzip", gzipSync(KIT)],
    ["deflate", deflateSync(KIT)],
    ["Deflate", deflateRawSync(KIT)],
    ["br", brotliCompressSync(KIT)],
    ["gzip, br", brotliCompressSync(gzipSync(KIT))],
  ])("%s is decoded", async (encoding, body) => {
    const { url } = await site({ "/objects.inv": reply(200, body, { "content-encoding": encoding }) });
    expect(await fetched(url)).toMatchObject({ report: { bytes: KIT.length, entries: 2 }, stderr: "" });
  });

  test.each(["gzip", "deflate", "br", "UTF-8"])("a plain inventory that is labelled %s is read", async (encoding) => {
    const { url } = await site({ "/objects.inv": reply(200, KIT, { "content-encoding": encoding }) });
    expect((await fetched(url)).report.entries).toBe(2);
  });

  test.each([
    ["gzip", gzipSync(KIT).subarray(0, 60)],
    ["br", Buffer.alloc(64, 0xfe)],
  ])("damaged %s is named", async (encoding, body) => {
    const { url } = await site({ "*": reply(200, body, { "content-encoding": encoding }) });
    expect(await fetched(url)).toMatchObject(failed(3, "Content-Encoding is damaged"));
  });
});

describe("the limit on a download", () => {
  function* zeros() {
    for (const chunk = Buffer.alloc(1 << 20); ; ) yield chunk;
  }
  const gzip = { "content-encoding": "gzip" };

  test.each<[string, Handler]>([
    ["an endless body", (_, response) => pipeline(zeros(), response, () => {})],
    ["endless gzip", (_, response) => pipeline(zeros(), createGzip(), response.writeHead(200, gzip), () => {})],
    ["a length that is too great", (_, response) => response.writeHead(200, { "content-length": 1e10 }).write("#")],
  ])("stops %s", async (_, answer) => {
    const docs = await site({ "*": answer });
    expect(await fetched(docs.url)).toMatchObject(failed(2, "past the limit of 64 MiB for a download"));
    expect(docs.requests).toHaveLength(1);
  });

  test("stops a tower of encodings", async () => {
    const { url } = await site({ "*": reply(200, KIT, { "content-encoding": Array(500).fill("br").join() }) });
    expect(await fetched(url)).toMatchObject(failed(2, "3 layers of Content-Encoding"));
  });

  test("an endless page on the way is left after its head", async () => {
    const endless: Handler = (_, response) => response.write("<html>", () => pipeline(zeros(), response, () => {}));
    const { url } = await site({ "/page.html": endless, "/objects.inv": KIT });
    expect((await fetched(`${url}/page.html`)).report.project).toBe("kit");
  });
});

test("a closed port, and one that speaks something else, are told apart", async () => {
  const { url, host, stop } = await listen(createServer((socket) => socket.end("220 ready for mail\r\n")));
  expect(await fetched(url)).toMatchObject(failed(3, "not valid HTTP"));
  expect(await fetched(`https://${host}`)).toMatchObject(failed(3, "the TLS handshake failed"));
  stop();
  expect(await fetched(url)).toMatchObject(failed(3, "the connection was refused"));
});

describe("TLS and proxies", () => {
  const ca = authority();
  const trusting = { NODE_EXTRA_CA_CERTS: ca.file };
  const secureSite = (name = "IP:127.0.0.1") => site({ "/objects.inv": KIT }, ca.issue(name));

  test("a private authority is trusted through NODE_EXTRA_CA_CERTS", async () => {
    const { url } = await secureSite();
    expect((await fetched(url, [], trusting)).report.baseUrl).toBe(`${url}/`);
    const refused = await fetched(url);
    expect(refused).toMatchObject(failed(3, "bad TLS certificate"));
    expect(refused.stderr).toContain("NODE_EXTRA_CA_CERTS");
  });

  test.each(["REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE", "SSL_CERT_FILE"])("and through %s", async (name) => {
    const docs = await secureSite();
    for (const env of [{}, { HTTPS_PROXY: (await proxyTo(docs)).url }])
      expect(await fetched(docs.url, [], { ...env, [name]: ca.file })).toMatchObject({ status: 0, stderr: "" });
  });

  test("a bundle may be a folder, or saved as UTF-16, and adds to what Node trusts", async () => {
    const { url } = await secureSite();
    const saved = Buffer.from(`\ufeff${readFileSync(ca.file, "utf8")}`, "utf16le");
    expect((await fetched(url, [], { REQUESTS_CA_BUNDLE: tree({ "5ed36f99.0": saved }) })).status).toBe(0);
    expect((await fetched(url, [], { ...trusting, REQUESTS_CA_BUNDLE: authority().file })).status).toBe(0);
  });

  test("a bundle may hold an intermediate authority without its root", async () => {
    const intermediate = authority({ isIntermediate: true });
    const { url } = await site({ "/objects.inv": KIT }, intermediate.issue("IP:127.0.0.1"));
    expect((await fetched(url, [], { REQUESTS_CA_BUNDLE: intermediate.file })).status).toBe(0);
    expect(await fetched(url, [], { REQUESTS_CA_BUNDLE: ca.file })).toMatchObject(failed(3, "bad TLS certificate"));
  });

  test("a bundle that cannot be used matters only when a certificate is refused, and is then named", async () => {
    const { url } = await secureSite();
    const folder = tree({ "ca.der": "binary" });
    const broken = { SSL_CERT_FILE: join(folder, "gone.pem"), CURL_CA_BUNDLE: join(folder, "ca.der") };
    expect(await fetched(url, [], { ...trusting, ...broken })).toMatchObject({ status: 0, stderr: "" });
    const { stderr } = await fetched(url, [], broken);
    expect(stderr).toMatch(/bad TLS certificate .*ca.der: holds no PEM certificate; .*gone.pem: cannot read/);
  });

  test("long headers are read, directly and through a proxy, as far as the limit", async () => {
    const sending = (bytes: number) => (socket: Socket) =>
      socket.once("data", () =>
        socket.end(Buffer.concat([Buffer.from(`HTTP/1.1 200 OK\r\nX-Policy: ${"a".repeat(bytes)}\r\n\r\n`), KIT])),
      );
    const { url } = await listen(createServer(sending(60_000)));
    for (const env of [{}, { HTTP_PROXY: url }]) expect((await fetched(url, [], env)).status).toBe(0);
    const endless = await listen(createServer(sending(2_000_000)));
    expect(await fetched(endless.url)).toMatchObject(failed(3, "1 MiB for the headers"));
  });

  test("a certificate is verified, directly and through a proxy, whatever the environment says", async () => {
    const docs = await secureSite("DNS:kit.example");
    const lax = { ...trusting, NODE_TLS_REJECT_UNAUTHORIZED: "0" };
    for (const env of [lax, { ...lax, HTTPS_PROXY: (await proxyTo(docs)).url }]) {
      expect(await fetched(docs.url, [], env)).toMatchObject(failed(3, "bad TLS certificate (it is for another host)"));
    }
    expect(docs.requests).toEqual([]);
  });

  test.each(["HTTP_PROXY", "http_proxy", "ALL_PROXY"])(
    "%s takes plain requests, with or without a scheme",
    async (name) => {
      const docs = await site({ "/objects.inv": KIT });
      const proxy = await proxyTo(docs);
      for (const value of [proxy.url, proxy.host])
        expect((await fetched(docs.url, [], { [name]: value })).status).toBe(0);
      expect(proxy.seen).toEqual(Array(2).fill(`GET ${docs.url}/objects.inv`));
    },
  );

  test("HTTPS_PROXY tunnels, and HTTP_PROXY is not for https", async () => {
    const docs = await secureSite();
    const proxy = await proxyTo(docs);
    for (const name of ["HTTPS_PROXY", "HTTP_PROXY"])
      expect(await fetched(docs.url, [], { ...trusting, [name]: proxy.url })).toMatchObject({ status: 0, stderr: "" });
    // One tunnel is for the inventory, and one to ask for the history.
    expect(proxy.seen).toEqual(Array(2).fill(`CONNECT ${docs.host}`));
  });

  test.each(["127.0.0.1", "*", "kit.example, 127.0.0.1"])("NO_PROXY=%s goes round the proxy", async (NO_PROXY) => {
    const docs = await site({ "/objects.inv": KIT });
    const proxy = await proxyTo(docs);
    expect((await fetched(docs.url, [], { HTTP_PROXY: proxy.url, NO_PROXY })).status).toBe(0);
    expect(proxy.seen).toEqual([]);
  });

  test.each(["HTTP_PROXY", "HTTPS_PROXY"])("a password in %s goes to the proxy alone", async (name) => {
    const docs = await (name === "HTTP_PROXY" ? site({ "/objects.inv": KIT }) : secureSite());
    const proxy = await proxyTo(docs, "me:hunter2@");
    const via = (login: string) => fetched(docs.url, [], { ...trusting, [name]: `http://${login}@${proxy.host}` });
    expect((await via("me:hunter2%40")).status).toBe(0);
    expect(JSON.stringify(docs.requests[0].headers)).not.toContain("authorization");

    const failures = [await via("me:hunter2"), await via("me:hunter2/")];
    proxy.stop();
    failures.push(await via("me:hunter2%40"));
    expect(failures).toMatchObject([failed(3, "407"), failed(2, "not the URL of an HTTP proxy"), failed(3, "refused")]);
    for (const { stderr } of failures) {
      expect(stderr).toContain(name);
      expect(stderr).not.toContain("hunter2");
    }
  });
});
