// Where the docs are published: how a host finds a file, and the ways in which it fails to send one.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { type Files, fileOf } from "./files.js";
import { documentPage } from "./theme.js";

/** All three obey `_redirects`, but only Cloudflare Pages does so unforced where there is a file. The last two hide `.html`. */
export type Routing = "plain" | "netlify" | "cloudflare";

/** What the first line of `_redirects` that matches a path says. */
function ruleFor(files: Files, path: string) {
  for (const line of `${files.get("_redirects") ?? ""}`.split("\n").filter(Boolean)) {
    const [from, to, status] = decodeURI(line).split(" ");
    const isMatch = from.endsWith("*") ? `/${path}`.startsWith(from.slice(0, -1)) : from === `/${path}`;
    if (isMatch) return { location: to.replace(":splat", path.slice(from.length - 2)), isForced: status.endsWith("!") };
  }
}

/** The file that a host sends for a path, or where it redirects. */
export function route(files: Files, routing: Routing, path: string): { file?: string; location?: string } {
  const rule = ruleFor(files, path);
  if (rule && (rule.isForced || routing === "cloudflare")) return rule;

  const stem = path.replace(/\/$/, "");
  const hasIndex = files.has(`${stem}/index.html`);
  if (routing !== "plain" && files.has(`${stem}.html`)) {
    if (path === stem) return { file: `${stem}.html` };
    if (routing === "netlify" || !hasIndex) return { location: `/${stem}` };
  }
  if (routing === "cloudflare" && path.endsWith(".html") && files.has(path)) {
    return { location: `/${path}`.replace(/(?<=\/)index\.html$|\.html$/, "") };
  }
  if (files.has(fileOf(path))) return { file: fileOf(path) };
  return { location: hasIndex ? `/${stem}/` : rule?.location };
}

/** `content` is the file that was asked for, if the host has it. */
type Exchange = { request: IncomingMessage; response: ServerResponse; host: Host; file?: string; content?: Buffer };
type Answer = (exchange: Exchange) => void;

const html = (title: string) =>
  `<!DOCTYPE html><html><head><title>${title}</title></head><body><h1>${title}</h1></body></html>`;
const half = (bytes: Buffer) => bytes.subarray(0, bytes.length / 2);
const status =
  (code: number, body = ""): Answer =>
  ({ response }) =>
    response.writeHead(code).end(body);
const redirect =
  (location: string): Answer =>
  ({ response }) =>
    response.writeHead(302, { location }).end();
const ok =
  (body: string): Answer =>
  (exchange) =>
    send(exchange, body);

/** A page of the host's own, which is in no upload. */
const LOGIN = "accounts/login";

function send({ request, response }: Exchange, content: Buffer | string) {
  const etag = `"${createHash("sha1").update(content).digest("hex")}"`;
  if (request.headers["if-none-match"] === etag) response.writeHead(304, { etag }).end();
  else response.writeHead(200, { etag }).end(content);
}

/** What a host always answers for a file that it does not have. */
export const MISSING = {
  "404": status(404, html("Not found")),
  "403": status(403, "<Error><Code>AccessDenied</Code></Error>"),
  "410": status(410),
  "a soft 404": ok(html("Not found")),
  "a soft 404 in the site's theme": ok(documentPage("404.html", "Page not found")),
  "the front page": (exchange) => send(exchange, exchange.host.files.get("index.html")),
  "a redirect to the front page": redirect("/"),
  "a meta refresh to the front page": ok('<meta http-equiv="refresh" content="0; url=/">'),
} satisfies Record<string, Answer>;

/** What a host answers for a while, for a file that it has. */
export const LIES = {
  ...MISSING,
  "204": status(204),
  "401": status(401, html("Sign in")),
  "429": status(429),
  "503": status(503),
  "a reset": ({ response }) => response.destroy(),
  "an empty file": ok(""),
  "an error in JSON": ok('{"message": "Try again later"}'),
  "a check for robots": ok(html("Just a moment")),
  "a redirect to a login": redirect(`/${LOGIN}`),
  "a redirect to itself": (exchange) => redirect(exchange.request.url)(exchange),
  "half of the file": (exchange) => send(exchange, half(exchange.content)),
  "a broken download": ({ response, content }) => {
    response.writeHead(200, { "content-length": content.length }).write(half(content), () => response.destroy());
  },
  "the wrong encoding": ({ response, content }) => response.writeHead(200, { "content-encoding": "gzip" }).end(content),
  "304 to every conditional request": (exchange) =>
    exchange.request.headers["if-none-match"] ? status(304)(exchange) : send(exchange, exchange.content),
  "the copy before the last upload": (exchange) => {
    const { before, missing } = exchange.host;
    return before.has(exchange.file) ? send(exchange, before.get(exchange.file)) : MISSING[missing](exchange);
  },
} satisfies Record<string, Answer>;

/** A host lies about one kind of file at a time. One that kept a whole site consistent could fool anybody. */
export const SUBJECTS = {
  "objects.inv": /^objects\.inv$/,
  "objinv-redirects.json": /^objinv-redirects\.json$/,
  "objinv-pages.json": /^objinv-pages\.json$/,
  "every page but the front page": /(?<!^index)\.html$/,
  "the pages that start with f": /^f.*\.html$/,
};

export type Lie = { answer: keyof typeof LIES; about: keyof typeof SUBJECTS };

/** For a page, these look just like a page of the site, or like its own redirect. docs/redirect.md has that as a limit. */
const CONVINCING: Lie["answer"][] = [
  "a soft 404 in the site's theme",
  "the front page",
  "a redirect to the front page",
  "a meta refresh to the front page",
  "the copy before the last upload",
];

export const isConvincing = ({ answer, about }: Lie) => CONVINCING.includes(answer) && !about.startsWith("obj");

export class Host {
  files: Files = new Map();
  /** The files before the last upload, which a CDN may still have. */
  before: Files = new Map();
  lie?: Lie;
  url: string;
  #server = createServer((request, response) => this.#answer({ request, response, host: this }));

  constructor(
    readonly routing: Routing,
    readonly missing: keyof typeof MISSING,
  ) {}

  async start() {
    await once(this.#server.listen(0, "127.0.0.1"), "listening");
    this.url = `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}/`;
  }

  stop() {
    this.#server.close().closeAllConnections();
  }

  #answer(exchange: Exchange) {
    const path = decodeURIComponent(new URL(exchange.request.url, this.url).pathname.slice(1));
    const { file, location } = route(this.files, this.routing, path);
    const [content, { lie }] = [this.files.get(file), this];
    if (path === LOGIN) send(exchange, html("Sign in"));
    else if (location) exchange.response.writeHead(301, { location: encodeURI(location) }).end();
    else if (!file) MISSING[this.missing](exchange);
    else if (lie && SUBJECTS[lie.about].test(file)) LIES[lie.answer]({ ...exchange, file, content });
    else send(exchange, content);
  }
}
