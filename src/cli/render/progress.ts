// One line on a terminal that shows a slow download, and is wiped when the download ends.
import type { OnPage } from "../../io/http/fetch-pages.js";
import type { Progress } from "../../io/http/options.js";
import { count, digits, isTerminal, printable } from "./print.js";

/** A download that ends sooner shows nothing. */
const QUIET_MS = 500;
const FRAME_MS = 100;
const WIPE = "\r\x1b[K";

export function withProgress<T>(host: string, work: (report: (progress: Progress) => void) => Promise<T>): Promise<T> {
  let latest: Progress | undefined;
  const report = (progress: Progress): void => {
    latest = progress;
  };
  return withLine(() => `${describe(latest)} from ${host}`, work(report));
}

export function withPageProgress<T>(host: string, work: (report: OnPage) => Promise<T>): Promise<T> {
  let latest = "Waiting for a reply";
  const report: OnPage = (done, total) => {
    latest = `Read ${digits(done)} of ${count(total, "page")}`;
  };
  return withLine(() => `${latest} from ${host}`, work(report));
}

async function withLine<T>(text: () => string, work: Promise<T>): Promise<T> {
  if (!isTerminal("stderr") || process.env.TERM === "dumb") return work;
  const started = performance.now();
  let isShown = false;
  const timer = setInterval(() => {
    const elapsed = performance.now() - started;
    if (elapsed < QUIET_MS) return;
    const line = `${printable(text())} (${Math.floor(elapsed / 1000)} s)`;
    // A line that wrapped could not be wiped.
    process.stderr.write(WIPE + line.slice(0, (process.stderr.columns || 80) - 1));
    isShown = true;
  }, FRAME_MS);
  try {
    return await work;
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
