// Fetches many files of one site, politely: a few at a time, and none while the server asks for a pause.
import { setTimeout as sleep } from "node:timers/promises";
import { optionName } from "../../option-names.js";
import { Client, isBusy, type Reply, retryAfter } from "./client.js";
import { Failure, statusText } from "./failure.js";
import type { FetchOptions } from "./options.js";
import type { Target } from "./target.js";

export const AT_A_TIME = 4;
/** Milliseconds before each retry of a page, unless the server asks for longer. */
const PAUSES = { 429: [500, 1000, 2000, 4000, 8000], other: [200, 400] };
/** After so many failures in a row the host is down, and the other pages are not asked for. */
const MOST_FAILURES = 2 * AT_A_TIME;
/** Seconds that a server may ask to wait, unless the user set a timeout. Most limits are on the requests of one minute. */
const LONGEST_WAIT = 120;
/** Milliseconds between requests, once a host is known to limit them. Read the Docs asks for under four a second. */
const SLOW_PACE = 270;

type Conditions = Parameters<Client["get"]>[1];

export class PageClient {
  readonly #target: Target;
  readonly #options: FetchOptions;
  /** Each holds a connection open. */
  readonly #idle: Client[] = [];
  #pausedUntil = 0;
  #pace = 0;
  #failures = 0;
  #finalFailure: Failure | undefined;

  constructor(target: Target, options: FetchOptions) {
    this.#target = target;
    this.#options = { ...options, onProgress: undefined };
  }

  /** A reply that is not `isBusy`. The timeout is for each page, and not for all. */
  async get(url: URL, conditions: Conditions = () => undefined): Promise<Reply> {
    if (this.#finalFailure) throw this.#finalFailure;
    try {
      const reply = await this.#getWithRetries(url, conditions);
      this.#failures = 0;
      return reply;
    } catch (error) {
      if (error instanceof Failure && ++this.#failures >= MOST_FAILURES) this.giveUp(error);
      throw error;
    }
  }

  /** Makes every later request fail in the same way, without asking the host. */
  giveUp(failure: Failure): Failure {
    this.#finalFailure = failure;
    return failure;
  }

  async close(): Promise<void> {
    await Promise.all(this.#idle.splice(0).map((client) => client.close()));
  }

  async #getWithRetries(url: URL, conditions: Conditions): Promise<Reply> {
    for (let attempt = 0; ; attempt++) {
      while (performance.now() < this.#pausedUntil) await sleep(this.#pausedUntil - performance.now());
      this.#pause(this.#pace);
      const reply = await this.#request(url, conditions);
      if (reply.status === 429 || "x-rtd-project" in reply.headers) this.#pace = SLOW_PACE;
      if (!isBusy(reply.status)) return reply;

      const [answer, asked] = [`the server answered ${statusText(reply.status)}`, retryAfter(reply)];
      if (asked > (this.#options.timeout ?? LONGEST_WAIT)) {
        const advice = `try again later, or with a ${optionName("timeout")} above that`;
        throw this.giveUp(new Failure("down", `${answer}, and asks to wait ${Math.ceil(asked)} s`, advice));
      }
      const pause = PAUSES[reply.status === 429 ? 429 : "other"][attempt];
      if (pause === undefined) throw new Failure("down", answer, "try again later");
      this.#pause(Math.max(pause, asked * 1000));
    }
  }

  #pause(milliseconds: number): void {
    this.#pausedUntil = Math.max(this.#pausedUntil, performance.now() + milliseconds);
  }

  async #request(url: URL, conditions: Conditions): Promise<Reply> {
    const idle = this.#idle.pop();
    const client = idle?.renew() ? idle : new Client(this.#target, this.#options, "pages");
    if (client !== idle) await idle?.close();
    try {
      return await client.get(url, conditions);
    } finally {
      this.#idle.push(client);
    }
  }
}
