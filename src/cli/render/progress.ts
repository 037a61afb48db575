// Shows on a terminal how far a slow download has come.
import type { Progress } from "../../io/http/options.js";
import { count, digits } from "./print.js";
import { StatusLine } from "./status-line.js";

/** `describe` words each report that the work makes. */
export function withProgress<Report extends unknown[], T>(
  host: string,
  describe: (...report: Report) => string,
  work: (report: (...report: Report) => void) => Promise<T>,
): Promise<T> {
  let latest = "Waiting for a reply";
  const line = new StatusLine((seconds) => `${latest} from ${host} (${seconds} s)`);
  return work((...report) => {
    latest = describe(...report);
  }).finally(() => line.close());
}

export function bytesReceived({ received, total }: Progress): string {
  return `Received ${size(received)}${total ? ` of ${size(total)}` : ""}`;
}

export function pagesRead(done: number, total: number): string {
  return `Read ${digits(done)} of ${count(total, "page")}`;
}

function size(bytes: number): string {
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
