// Real servers on loopback: sites over HTTP and TLS, and a proxy.
import { once } from "node:events";
import { createServer, type IncomingMessage, request, type ServerResponse } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { type AddressInfo, connect, type Server, type Socket } from "node:net";
import { onTestFinished } from "vitest";
import { objinv } from "./cli.js";
import { inv, tree } from "./files.js";

export type Handler = (request: IncomingMessage, response: ServerResponse) => unknown;
type Routes = Record<string, Handler | Uint8Array | string>;

export const KIT = inv(["kit.Box py:class 1 api/box.html#$ -", "guide std:doc -1 guide/ Guide"], "kit", "1.0");
export const OTHER = inv(["other.Bag py:class 1 bag.html#$ -"], "other", "2.0");
export const PAGE = "<!DOCTYPE html><html><body>A page</body></html>";

export const reply =
  (status: number, body: Uint8Array | string = "", headers = {}): Handler =>
  (_, response) =>
    response.writeHead(status, headers).end(body);

export const redirect = (location: string, status = 302) => reply(status, "", { location });

/** Answers with each handler in turn, and then with the last for ever. */
export function inTurn(...handlers: Handler[]): Handler {
  return (request, response) => (handlers.length > 1 ? handlers.shift() : handlers[0])(request, response);
}

/** Starts any server on a free port, and stops it when the test ends. */
export async function listen(server: Server, scheme = "http") {
  const sockets = new Set<Socket>();
  server.on("connection", (socket) => sockets.add(socket.on("error", () => {})));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(stop);
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { host, url: `${scheme}://${host}`, stop };
}

/** A site that serves these paths, whatever the query. `*` stands for all others, which are 404 without it. */
export async function site(routes: Routes, tls?: { key: string; cert: string }) {
  const requests: IncomingMessage[] = [];
  const handle: Handler = (request, response) => {
    // `fetch` ends by asking whether the site has a history, which only a site that has one keeps a record of.
    if (!request.url.includes("/objinv-redirects.json") || request.url in routes) requests.push(request);
    const route = routes[request.url.split("?")[0]] ?? routes["*"] ?? reply(404, PAGE);
    (typeof route === "function" ? route : reply(200, route))(request, response);
  };
  const server = await listen(tls ? createTlsServer(tls, handle) : createServer(handle), tls ? "https" : "http");
  return { ...server, routes, requests, paths: () => requests.map(({ url }) => url) };
}

/** A proxy to one site. As is common, it tunnels TLS and takes plain HTTP as a request for a whole URL. */
export async function proxyTo({ host }: { host: string }, login?: string) {
  const seen: string[] = [];
  const [address, port] = host.split(":");
  const admits = ({ method, url, headers }: IncomingMessage) => {
    if (!url.includes("/objinv-redirects.json")) seen.push(`${method} ${url}`);
    return !login || headers["proxy-authorization"] === `Basic ${btoa(login)}`;
  };
  const server = createServer((incoming, response) => {
    if (!admits(incoming)) return void response.writeHead(407).end();
    const { "proxy-authorization": _, ...headers } = incoming.headers;
    request({ host: address, port, path: new URL(incoming.url).pathname, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    ).end();
  }).on("connect", (incoming, socket) => {
    if (!admits(incoming)) return void socket.end("HTTP/1.1 407 Proxy Authentication Required\r\n\r\n");
    const upstream = connect(Number(port), address, () => socket.write("HTTP/1.1 200 OK\r\n\r\n"));
    socket.pipe(upstream.on("error", () => {})).pipe(socket);
  });
  return { ...(await listen(server)), seen };
}

/** Runs `objinv fetch --json` in an empty folder. `report` is what it printed, and `seconds` how long it took. */
export async function fetched(url: string, flags: string[] = [], env = {}) {
  const cwd = tree();
  const started = performance.now();
  const result = await objinv(["fetch", url, "--json", ...flags], { cwd, env });
  const seconds = (performance.now() - started) / 1000;
  return { ...result, cwd, seconds, report: result.status === 0 ? JSON.parse(result.stdout) : undefined };
}
