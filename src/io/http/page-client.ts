// Fetches many pages of one site, politely: a few at a time, and none while the server asks for a pause.
import { setTimeout as sleep } from "node:timers/promises";
import { Client, isBusy, type Reply, retryAfter } from "./client.js";
import { Failure, statusText } from "./failure.js";
import { DEFAULT_TIMEOUT, type FetchOptions, type Headers } from "./options.js";
import type { Target } from "./target.js";

export const AT_A_TIME = 4;
/** Milliseconds before each retry of a page, unless the server asks for longer. */
const PAUSES = { 429: [500, 1000, 2000, 4000, 8000], other: [200, 400] };
/** After so many failures in a row the host is down, and the other pages are not asked for. */
const MOST_FAILURES = 2 * AT_A_TIME;

export class PageClient {
  readonly #target: Target;
  readonly #options: FetchOptions;
  /** Each holds a connection open. */
  readonly #idle: Client[] = [];
  #pausedUntil = 0;
  #failures = 0;
  #lastFailure: Failure | undefined;

  constructor(target: Target, options: FetchOptions) {
    this.#target = target;
    this.#options = { ...options, onProgress: undefined };
  }

  /** A reply that is not `isBusy`. The timeout is for each page, and not for all. */
  async get(url: URL, conditions?: Headers): Promise<Reply> {
    if (this.#lastFailure && this.#failures >= MOST_FAILURES) throw this.#lastFailure;
    try {
      const reply = await this.#getWithRetries(url, conditions);
      this.#failures = 0;
      return reply;
    } catch (error) {
      if (error instanceof Failure) [this.#failures, this.#lastFailure] = [this.#failures + 1, error];
      throw error;
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#idle.splice(0).map((client) => client.close()));
  }

  async #getWithRetries(url: URL, conditions: Headers | undefined): Promise<Reply> {
    for (let attempt = 0; ; attempt++) {
      while (performance.now() < this.#pausedUntil) await sleep(this.#pausedUntil - performance.now());
      const reply = await this.#request(url, conditions);
      if (!isBusy(reply.status)) return reply;
      const pause = PAUSES[reply.status === 429 ? 429 : "other"][attempt];
      const isTooLong = retryAfter(reply) > (this.#options.timeout ?? DEFAULT_TIMEOUT);
      if (isTooLong) this.#failures = MOST_FAILURES;
      if (pause === undefined || isTooLong)
        throw new Failure("down", `the server answered ${statusText(reply.status)}`, "try again later");
      this.#pausedUntil = Math.max(this.#pausedUntil, performance.now() + Math.max(pause, retryAfter(reply) * 1000));
    }
  }

  async #request(url: URL, conditions: Headers | undefined): Promise<Reply> {
    const idle = this.#idle.pop();
    const client = idle?.renew() ? idle : new Client(this.#target, this.#options, "pages");
    if (client !== idle) await idle?.close();
    try {
      return await client.get(url, () => conditions);
    } finally {
      this.#idle.push(client);
    }
  }
}
