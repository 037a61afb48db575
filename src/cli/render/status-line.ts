// One line on a terminal that shows how slow work is going, and is wiped when the work ends.
import { isTerminal, printable } from "./print.js";

/** Work that ends sooner shows nothing. */
const QUIET_MS = 500;
const FRAME_MS = 100;
const WIPE = "\r\x1b[K";

export class StatusLine {
  readonly #timer: NodeJS.Timeout | undefined;
  #isShown = false;

  /** `describe` gives the text for each frame, from the whole seconds that have passed. */
  constructor(describe: (seconds: number) => string) {
    if (!isTerminal("stderr") || process.env.TERM === "dumb") return;
    const started = performance.now();
    this.#timer = setInterval(() => {
      const elapsed = performance.now() - started;
      if (elapsed < QUIET_MS) return;
      // A line that wrapped could not be wiped, and a character beyond ASCII may take two columns.
      const line = printable(describe(Math.floor(elapsed / 1000))).replace(/[^ -~]/g, "?");
      process.stderr.write(WIPE + line.slice(0, (process.stderr.columns || 80) - 1));
      this.#isShown = true;
    }, FRAME_MS);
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
