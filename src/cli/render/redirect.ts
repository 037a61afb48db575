// What `objinv redirect` says about its work.
import { describeWarning } from "../../errors.js";
import { REDIRECT_KINDS } from "../../redirect/kinds.js";
import type { Release } from "../../redirect/old-urls.js";
import type { DeadUrl, Redirect } from "../../redirect/plan-redirects.js";
import { countByKind } from "../../redirect/summary.js";
import type { RedirectRun } from "../../tasks/redirect.js";
import { count, digits, isTerminal, printable, printJson, printLines, printMessage, printWarning } from "./print.js";
import { renderUrlRules, whereToPaste } from "./toml.js";

export interface RedirectReport extends RedirectRun {
  readonly site: string;
  readonly settingsFile?: string;
}

interface Options {
  readonly dryRun?: boolean;
  readonly json?: boolean;
  readonly verbose?: boolean;
}

const FEW = 20;
/** How many dead URLs a terminal is shown. A file or a pipe gets them all. */
const MOST_RULES = 40;

export function reportRedirects(report: RedirectReport, { dryRun, json, verbose }: Options): void {
  const { redirects, dead, warnings } = report.result;
  if (json) printJson(toJson(report, dryRun === true));
  else if (dryRun) printLines(redirects.map(describeRedirect));

  const settings = report.settingsFile === undefined ? [] : [`settings from ${report.settingsFile}`];
  printMessage(printable(`Read ${[...report.releases.map(describeRelease), ...settings].join("; ")}.`));
  const shown = verbose ? warnings : warnings.slice(0, FEW);
  for (const warning of shown) printWarning(describeWarning(warning));
  if (shown.length < warnings.length)
    printWarning(`and ${digits(warnings.length - shown.length)} more; --verbose prints them all`);
  printMessage(summarise(report, dryRun === true));
  if (json || dead.length === 0) return;

  const file = whereToPaste("urls", report.settingsFile);
  printMessage(
    `List what went on purpose in the "removed" setting. Fill in the other rules, and paste them into ${file}:`,
  );
  const most = verbose || !isTerminal("stdout") ? Infinity : MOST_RULES;
  printLines(renderUrlRules(dead.slice(0, most)));
  if (dead.length > most) printMessage(`and ${digits(dead.length - most)} more; --verbose prints them all`);
}

function describeRelease({ origin, headings, history }: Release): string {
  const found = [headings ? count(headings.length, "heading") : "no headings", history ? "a history" : "no history"];
  return `${origin} (${found.join(", ")})`;
}

function describeRedirect({ from, to, kind, reason }: Redirect): string {
  return printable(`${from} -> ${to ?? "a list"}  [${reason.startsWith(kind) ? reason : `${kind}: ${reason}`}]`);
}

function summarise({ site, result }: RedirectReport, isDryRun: boolean): string {
  const { redirects, dead, removed, written, deleted } = result;
  const changed = written.length + deleted.length;
  const files = changed > 0 ? `${count(changed, "file")} ${isDryRun ? "would change" : "changed"}` : "no file changed";
  const done = `${isDryRun ? "Would redirect" : "Redirected"} ${count(redirects.length, "old URL")} in ${printable(site)}`;
  const left = dead.length > 0 ? `${count(dead.length, "old URL stays", "old URLs stay")} dead` : "No old URL is dead";
  return [
    `${done} (${files})${redirects.length > 0 ? ":" : "."}`,
    ...countByKind(redirects).map(([kind, amount]) => `  ${digits(amount)} ${REDIRECT_KINDS[kind]}`),
    `${left}${removed.length > 0 ? `, apart from ${digits(removed.length)} removed on purpose` : ""}.`,
  ].join("\n");
}

function deadToJson({ url, was, obstacle, guess }: DeadUrl): object {
  return { url, was, obstacle: obstacle ?? null, guess: guess ?? null };
}

function toJson({ site, settingsFile, releases, result }: RedirectReport, dryRun: boolean): unknown {
  return {
    site,
    dryRun,
    settings: settingsFile ?? null,
    previous: releases.map(({ origin, headings, history }) => ({
      inventory: origin,
      headings: headings?.length ?? null,
      history: history?.size ?? null,
    })),
    counts: Object.fromEntries(countByKind(result.redirects)),
    redirects: result.redirects.map(({ from, to, kind, reason }) => ({ from, to, kind, reason })),
    dead: result.dead.map(deadToJson),
    removed: result.removed,
    written: result.written,
    deleted: result.deleted,
    warnings: result.warnings.map(({ place, message }) => ({ place: place ?? null, message })),
  };
}
