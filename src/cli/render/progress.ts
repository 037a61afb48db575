// Shows on a terminal how far a slow download has come.
import type { OnPage } from "../../io/http/fetch-pages.js";
import type { Progress } from "../../io/http/options.js";
import { count, digits } from "./print.js";
import { StatusLine } from "./status-line.js";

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

function withLine<T>(text: () => string, work: Promise<T>): Promise<T> {
  const line = new StatusLine((seconds) => `${text()} (${seconds} s)`);
  return work.finally(() => line.close());
}

function describe(progress: Progress | undefined): string {
  if (!progress) return "Waiting for a reply";
  return `Received ${size(progress.received)}${progress.total ? ` of ${size(progress.total)}` : ""}`;
}

function size(bytes: number): string {
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
