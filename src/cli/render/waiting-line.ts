// One line on a terminal that shows which of several downloads are still under way.
import { isTerminal, printable } from "./print.js";

/** Downloads that end sooner show nothing. */
const QUIET_MS = 500;
const FRAME_MS = 100;
const WIPE = "\r\x1b[K";

export class WaitingLine {
  readonly #waiting: Map<number, string>;
  readonly #timer: NodeJS.Timeout | undefined;
  #isShown = false;

  constructor(names: readonly string[]) {
    this.#waiting = new Map(names.entries());
    if (!isTerminal("stderr") || process.env.TERM === "dumb") return;
    const started = performance.now();
    this.#timer = setInterval(() => {
      const elapsed = performance.now() - started;
      if (elapsed < QUIET_MS) return;
      const done = `${names.length - this.#waiting.size} of ${names.length} done (${Math.floor(elapsed / 1000)} s)`;
      // A line that wrapped could not be wiped, and a character beyond ASCII may take two columns.
      const line = printable(`${done}; waiting for ${[...this.#waiting.values()].join(", ")}`).replace(/[^ -~]/g, "?");
      process.stderr.write(WIPE + line.slice(0, (process.stderr.columns || 80) - 1));
      this.#isShown = true;
    }, FRAME_MS);
  }

  finish(index: number): void {
    this.#waiting.delete(index);
  }

  /** Makes room for other output. The line comes back with the next frame. */
  wipe(): void {
    if (this.#isShown) process.stderr.write(WIPE);
    this.#isShown = false;
  }

  close(): void {
    clearInterval(this.#timer);
    this.wipe();
  }
}
