// GET with redirects and retries, under one deadline. undici's own interceptors do not serve: on a redirect they keep
// a header such as `PRIVATE-TOKEN`, and they retry by the status without a look at the bytes.

import { once, setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import manifest from "../../../package.json" with { type: "json" };
import { obtain } from "../../collections.js";
import { ObjinvError } from "../../errors.js";
import { sniff } from "../../inventory/decode.js";
import { enforce } from "../../limits.js";
import { optionName } from "../../option-names.js";
import { toMilliseconds } from "../timeouts.js";
import { ACCEPT_ENCODING, readBody } from "./body.js";
import { CookieJar } from "./cookies.js";
import { Failure, toFailure } from "./failure.js";
import { DEFAULT_TIMEOUT, type FetchOptions, type Headers } from "./options.js";
import { type HttpRoute, openRoute } from "./route.js";
import { credentialsFor, resolveLink, type Target } from "./target.js";

export interface Reply {
  /** Where it came from, after redirects. */
  readonly url: URL;
  /** The URL to keep using: the one before the first temporary redirect, as from `/stable/` to `/2.3.0/`. */
  readonly permanentUrl: URL;
  /** Each URL that a redirect led to, in order. The last is `url`. */
  readonly redirects?: readonly URL[];
  readonly status: number;
  readonly headers: Headers;
  readonly body: Uint8Array;
}

/** The headers that make the request for a URL conditional, if there is a cached copy of that very URL. */
type Conditions = (url: URL) => Headers | undefined;

const HEADERS = { accept: "*/*", "accept-encoding": ACCEPT_ENCODING };
const PERMANENT_REDIRECTS = new Set([301, 308]);
const REDIRECTS = new Set([...PERMANENT_REDIRECTS, 302, 303, 307]);
const MOST_REDIRECTS = 10;
/** Milliseconds before each retry, unless the server asks for longer. */
const PAUSES = [200, 400, 800];

export function isBusy(status: number): boolean {
  return status === 408 || status === 429 || status >= 500;
}

/** The seconds that a reply's Retry-After asks for. It gives either seconds or a date. */
export function retryAfter({ headers }: Reply): number {
  const value = headers["retry-after"] ?? "";
  const seconds = /^\d+(?:\.\d+)?$/.test(value) ? Number(value) : (Date.parse(value) - Date.now()) / 1000;
  return Math.max(seconds || 0, 0);
}

/** Runs `work` with a client of its own, whose connections are closed afterwards. */
export function withClient<T>(target: Target, options: FetchOptions, work: (client: Client) => Promise<T>): Promise<T> {
  const client = new Client(target, options);
  return work(client).finally(() => client.close());
}

/** The requests of one fetch. Its deadline runs from when it is made. */
export class Client {
  readonly #target: Target;
  readonly #options: FetchOptions;
  readonly #routes = new Map<string, HttpRoute>();
  readonly #cookies = new CookieJar();
  readonly #stop = new AbortController();
  readonly #timer: NodeJS.Timeout;
  readonly #wantsPages: boolean;
  readonly #allowed: number;
  #deadline: number;
  readonly #timedOut: Promise<Failure>;

  /** A client for `pages` reads the whole of each, and leaves it to its caller to wait for a busy server. */
  constructor(target: Target, options: FetchOptions, wanted: "files" | "pages" = "files") {
    const { timeout = DEFAULT_TIMEOUT } = options;
    this.#target = target;
    this.#options = options;
    this.#wantsPages = wanted === "pages";
    this.#allowed = toMilliseconds(timeout);
    this.#deadline = performance.now() + this.#allowed;
    this.#timer = setTimeout(() => this.#stop.abort(), this.#allowed);
    const failure = new Failure(
      "down",
      `timed out after ${timeout} s`,
      `try again, or with a longer ${optionName("timeout")}`,
    );
    this.#timedOut = once(this.#stop.signal, "abort").then(() => failure);
    setMaxListeners(0, this.#stop.signal);
  }

  /** The last reply, whatever its status. It is a redirect only if that could not be followed. */
  async get(url: URL, conditions: Conditions = () => undefined): Promise<Reply> {
    // A request that is still connecting ignores its abort signal, so the deadline is also raced here.
    const outcome = await Promise.race([this.#timedOut, this.#follow(url, conditions)]);
    if (outcome instanceof Failure) throw outcome;
    return outcome;
  }

  /** Starts the deadline again. False if it has passed, after which the client is of no more use. */
  renew(): boolean {
    if (this.#stop.signal.aborted) return false;
    this.#deadline = performance.now() + this.#allowed;
    this.#timer.refresh();
    return true;
  }

  async close(): Promise<void> {
    clearTimeout(this.#timer);
    const closed = [...this.#routes.values()].map(({ dispatcher }) => dispatcher.destroy());
    this.#stop.abort();
    await Promise.allSettled(closed);
  }

  async #follow(url: URL, conditions: Conditions, hops = 0): Promise<Reply> {
    const credentials = credentialsFor(url, this.#target);
    const cookie = this.#cookies.headerFor(url, credentials.cookie);
    const reply = await this.#requestWithRetries(url, {
      "user-agent": this.#options.userAgent ?? `objinv/${manifest.version}`,
      ...HEADERS,
      ...credentials,
      ...(cookie && { cookie }),
      ...conditions(url),
    });
    const link = REDIRECTS.has(reply.status) ? reply.headers.location : undefined;
    // Header values arrive as Latin-1, and browsers read a Location as UTF-8.
    const next = link && resolveLink(Buffer.from(link, "latin1").toString(), url);
    if (!next || hops >= MOST_REDIRECTS) return reply;
    const last = await this.#follow(next, conditions, hops + 1);
    const permanentUrl = PERMANENT_REDIRECTS.has(reply.status) ? last.permanentUrl : url;
    return { ...last, permanentUrl, redirects: [next, ...(last.redirects ?? [])] };
  }

  async #requestWithRetries(url: URL, headers: Headers): Promise<Reply> {
    let outcome = await this.#request(url, headers);
    for (const pause of PAUSES) {
      if (!isWorthRetrying(outcome) || (this.#wantsPages && !(outcome instanceof Failure))) break;
      const wait = Math.max(pause, outcome instanceof Failure ? 0 : retryAfter(outcome) * 1000);
      if (performance.now() + wait >= this.#deadline) break;
      await sleep(wait, undefined, { signal: this.#stop.signal });
      outcome = await this.#request(url, headers);
    }
    if (outcome instanceof Failure) throw outcome;
    return outcome;
  }

  async #request(url: URL, sent: Headers): Promise<Reply | Failure> {
    const { signal } = this.#stop;
    const route = obtain(this.#routes, url.origin, () => openRoute(url, this.#options.caBundle, signal));
    try {
      const path = url.pathname + url.search;
      const response = await route.dispatcher.request({
        origin: url.origin,
        path,
        method: "GET",
        headers: { ...sent },
      });
      for (const cookie of [response.headers["set-cookie"] ?? []].flat()) this.#cookies.add(cookie, url);
      const headers = joinRepeats(response.headers);
      const reply = { url, permanentUrl: url, status: response.statusCode, headers, body: new Uint8Array() };
      response.body.on("error", () => {});
      try {
        if (REDIRECTS.has(reply.status) && headers.location) return reply;
        const total = Number(headers["content-length"]) || undefined;
        enforce("downloadBytes", total ?? 0);
        const onBytes = (received: number): void => this.#options.onProgress?.({ received, total });
        return {
          ...reply,
          body: await readBody(response.body, headers["content-encoding"] ?? "", onBytes, this.#wantsPages),
        };
      } finally {
        response.body.destroy();
      }
    } catch (error) {
      if (signal.aborted) return this.#timedOut;
      if (error instanceof ObjinvError || !(error instanceof Error)) throw error;
      const failure = toFailure(error, route);
      return url.origin === this.#target.url.origin ? failure : failure.at(url.origin);
    }
  }
}

function isWorthRetrying(outcome: Reply | Failure): boolean {
  if (outcome instanceof Failure) return outcome.type === "transient";
  return isBusy(outcome.status) && sniff(outcome.body) !== "sphinx";
}

/** Of the headers that are read here, two are lists. Any other that repeats counts once. */
function joinRepeats(headers: Readonly<Record<string, string | string[] | undefined>>): Headers {
  const join = (name: string, values: readonly string[]): string =>
    name === "content-encoding" || name === "cache-control" ? values.join(",") : (values[0] ?? "");
  return Object.fromEntries(Object.entries(headers).map(([name, value = ""]) => [name, join(name, [value].flat())]));
}
