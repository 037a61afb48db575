// What `objinv redirect` says about its work.

import { countByKind } from "../../collections.js";
import type { DeadUrl } from "../../redirect/dead-urls.js";
import { REDIRECT_KINDS, type Redirect } from "../../redirect/kinds.js";
import { describeLacking } from "../../redirect/summary.js";
import { describeUnchecked } from "../../redirect/unchecked.js";
import type { Release } from "../../site/model.js";
import type { RedirectRun } from "../../tasks/redirect.js";
import { apartFrom } from "./baseline.js";
import { renderFoldedRules } from "./dead-urls.js";
import { count, digits, printable, printJson, printLines, printMessage } from "./print.js";
import { describeDeletable, whereToPaste } from "./toml.js";
import { printWarnings, warningJson } from "./warnings.js";

interface RedirectReport extends RedirectRun {
  readonly site: string;
  readonly settingsFile?: string;
}

interface Options {
  readonly dryRun?: boolean;
  readonly json?: boolean;
  readonly verbose?: boolean;
}

export function reportRedirects(report: RedirectReport, { dryRun, json, verbose }: Options): void {
  const { redirects, dead, lacking, warnings, deletableRules } = report.result;
  if (json) printJson(toJson(report, dryRun === true));
  else if (dryRun) printLines(redirects.map(describeRedirect));

  const settings = report.settingsFile === undefined ? [] : [`settings from ${report.settingsFile}`];
  printMessage(printable(`Read ${[...report.releases.map(describeRelease), ...settings].join("; ")}.`));
  printWarnings(warnings, verbose);
  for (const one of report.result.unchecked) printMessage(`note: ${describeUnchecked(one)}`);
  printMessage(summarise(report, dryRun === true));
  if (lacking.length > 0)
    printMessage(printable(`note: ${describeLacking({ urls: lacking.length }, report.inventory.version)}`));
  if (deletableRules) printMessage(`note: ${describeDeletable("urls", deletableRules)}`);

  if (!json && dead.length > 0) {
    const rules = renderFoldedRules(dead, report.inventory, { foldsCrowds: !verbose });
    const tables = (["aliases", "urls"] as const).filter((table) => rules.includes(`[${table}]`));
    printMessage(
      "To accept these as they are, run objinv accept. " +
        `To keep them, fill in the rules, and paste them into ${whereToPaste(tables, report.settingsFile)}:`,
    );
    printLines(rules);
    if (rules.some((line) => /^# [\d,]+ \w+ in /.test(line)))
      printMessage("Where a comment stands for several, --verbose prints a rule for each.");
    if (tables.includes("aliases")) printMessage("After adding an alias, run objinv alias again, and then redirect.");
  }
  printMessage(verdictOf(report));
}

function describeRelease({ origin, pages, unread, history }: Release): string {
  const read = pages.length - (unread?.uris.length ?? 0);
  return `${origin} (${read > 0 ? count(read, "page") : "no pages"}, ${history ? "a history" : "no history"})`;
}

function describeRedirect({ from, to, kind, reason }: Redirect): string {
  return printable(`${from} -> ${to ?? "a list"}  [${reason.startsWith(kind) ? reason : `${kind}: ${reason}`}]`);
}

function summarise({ site, result }: RedirectReport, isDryRun: boolean): string {
  const { redirects, written, deleted } = result;
  const changed = written.length + deleted.length;
  const files = changed > 0 ? `${count(changed, "file")} ${isDryRun ? "would change" : "changed"}` : "no file changed";
  const done = `${isDryRun ? "Would redirect" : "Redirected"} ${count(redirects.length, "old URL")} in ${printable(site)}`;
  return [
    `${done} (${files})${redirects.length > 0 ? ":" : "."}`,
    ...countByKind(redirects, REDIRECT_KINDS).map(([kind, amount]) => `  ${digits(amount)} ${REDIRECT_KINDS[kind]}`),
  ].join("\n");
}

function verdictOf({ result: { dead, removed, accepted, lacking, doubt } }: RedirectReport): string {
  const known = doubt ? "None of the known URLs is dead" : `No ${lacking.length > 0 ? "other" : "old"} URL is dead`;
  const left = dead.length > 0 ? `${count(dead.length, "old URL stays", "old URLs stay")} dead` : known;
  return `${left}${apartFrom(removed, accepted)}${doubt ? `; ${doubt}` : ""}.`;
}

function releaseToJson({ origin, pages, unread, history }: Release): object {
  const headings = pages
    .flatMap(({ sections }) => sections)
    .filter(({ kind, ids }) => kind === "heading" && ids.length > 0);
  return {
    inventory: origin,
    headings: unread?.isAll && headings.length === 0 ? null : headings.length,
    history: history?.urls.size ?? null,
    pages: pages.length - (unread?.uris.length ?? 0),
    unreadPages: unread?.uris ?? [],
  };
}

function deadToJson({ url, was, name, obstacle, guess }: DeadUrl): object {
  const guessed = guess && { to: guess.to, reason: guess.reason };
  return { url, was, name: name ?? null, obstacle: obstacle ?? null, guess: guessed ?? null };
}

function toJson({ site, settingsFile, releases, result }: RedirectReport, dryRun: boolean): unknown {
  return {
    site,
    dryRun,
    settings: settingsFile ?? null,
    previous: releases.map(releaseToJson),
    checked: result.checked,
    counts: Object.fromEntries(countByKind(result.redirects, REDIRECT_KINDS)),
    redirects: result.redirects.map(({ from, to, kind, reason }) => ({ from, to, kind, reason })),
    dead: result.dead.map(deadToJson),
    removed: result.removed,
    accepted: result.accepted,
    deletableRules: result.deletableRules,
    lacking: result.lacking,
    doubt: result.doubt ?? null,
    unchecked: result.unchecked,
    written: result.written,
    deleted: result.deleted,
    warnings: result.warnings.map(warningJson),
  };
}
