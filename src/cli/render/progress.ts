// One line on a terminal that shows a slow download, and is wiped when the download ends.
import type { Progress } from "../../io/http/options.js";
import { isTerminal, printable } from "./print.js";

/** A download that ends sooner shows nothing. */
const QUIET_MS = 500;
const FRAME_MS = 100;
const WIPE = "\r\x1b[K";

type Report = (progress: Progress) => void;

export async function withProgress<T>(host: string, work: (report?: Report) => Promise<T>): Promise<T> {
  if (!isTerminal("stderr") || process.env.TERM === "dumb") return work();
  const started = performance.now();
  let latest: Progress | undefined;
  let isShown = false;
  const timer = setInterval(() => {
    const elapsed = performance.now() - started;
    if (elapsed < QUIET_MS) return;
    const line = `${describe(latest)} from ${printable(host)} (${Math.floor(elapsed / 1000)} s)`;
    // A line that wrapped could not be wiped.
    process.stderr.write(WIPE + line.slice(0, (process.stderr.columns || 80) - 1));
    isShown = true;
  }, FRAME_MS);
  try {
    return await work((progress) => {
      latest = progress;
    });
  } finally {
    clearInterval(timer);
    if (isShown) process.stderr.write(WIPE);
  }
}

function describe(progress: Progress | undefined): string {
  if (!progress) return "Waiting for a reply";
  return `Received ${size(progress.received)}${progress.total ? ` of ${size(progress.total)}` : ""}`;
}

function size(bytes: number): string {
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
