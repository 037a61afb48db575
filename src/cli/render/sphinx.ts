// What the Sphinx extension is told. python/objinv/_child.py has the same records.
import { createHash } from "node:crypto";
import type { AliasResult } from "../../alias/plan-aliases.js";
import { countByKind } from "../../collections.js";
import { describeWarning, isLeading, type Warning } from "../../errors.js";
import type { Inventory } from "../../inventory/model.js";
import { optionName } from "../../option-names.js";
import { REDIRECT_KINDS } from "../../redirect/kinds.js";
import { describeLacking } from "../../redirect/summary.js";
import { describeUnchecked } from "../../redirect/unchecked.js";
import { describeInputs } from "../../tasks/alias.js";
import type { RedirectResult } from "../../tasks/redirect.js";
import type { SphinxBuild } from "../../tasks/sphinx-build.js";
import type { Published } from "../../tasks/sphinx-publish.js";
import { count, digits, few, printable } from "../../text.js";
import { renderFoldedRules } from "./dead-urls.js";
import { describeDeletable } from "./toml.js";

export interface Message {
  /** An error fails any build, and a warning one with `-W`. `advice` is shown even with `-q`, and `verbose` only with `-v`. */
  readonly level: "error" | "warning" | "advice" | "info" | "verbose";
  /** A warning has the type `objinv.SUBTYPE`. */
  readonly subtype: Subtype;
  readonly place: string | null;
  readonly text: string;
}

type Subtype = "alias" | "lost" | "redirect" | "source";

export interface Report {
  readonly messages: readonly Message[];
  /** Changes when the aliases do. */
  readonly digest: string;
}

/** How many lines of one sort a build shows without `-v`. */
const MOST_LINES = 10;

export function openingReport(build: SphinxBuild): Report {
  const { sources, settings, result, warnings, withoutSource } = build;
  const read = describeInputs(sources, settings.file) || "no source and no settings file";
  const advice = `install the package, or set ${optionName("source")} in conf.py to its folder (or to [] if there is none)`;
  const noSource =
    withoutSource.length > 0 ? [{ message: `found no source for ${few(withoutSource)}; ${advice}` }] : [];
  const messages = [
    info(`read ${read}`),
    ...toMessages(noSource, "source", build),
    ...toMessages([...warnings, ...result.warnings], "alias", build),
    ...build.external.rules.ineffective.map((message) => info(printable(message))),
    // Where there will be pages, a redirect among them may yet restore a link.
    ...toMessages(build.project.writesSite ? [] : lostLinks(result, build), "lost", build),
  ];
  return { messages, digest: digestOfAliases(result) };
}

export function closingReport(build: SphinxBuild, { aliases: published, redirects }: Published): Report {
  const told = new Set(build.result.warnings.map(describeWarning));
  const fresh = published.warnings.filter((warning) => !told.has(describeWarning(warning)));
  const lacking = { links: published.lacking.length, urls: redirects?.lacking.length ?? 0 };
  const messages = [
    info(describeAliases(published)),
    ...(lacking.links + lacking.urls > 0
      ? [info(printable(describeLacking(lacking, published.inventory.version)))]
      : []),
    ...toMessages(fresh, "alias", build),
    ...toMessages(build.project.writesSite ? lostLinks(published, build) : [], "lost", build),
    ...(published.deletableRules ? [info(describeDeletable("aliases", published.deletableRules))] : []),
    ...(redirects ? redirectMessages(redirects, published.inventory, build) : []),
  ];
  return { messages, digest: digestOfAliases(published) };
}

function describeAliases({ aliases, wasUpToDate }: Published["aliases"]): string {
  if (aliases.length === 0) return "no aliases to add";
  const amount = count(aliases.length, "alias", "aliases");
  return wasUpToDate ? `objects.inv is up to date, with ${amount}` : `added ${amount} to objects.inv`;
}

/** Any reworded heading is a dead URL, so that is no warning: `objinv diff --urls` is the gate for those who want one. */
function redirectMessages(result: RedirectResult, inventory: Inventory, build: SphinxBuild): Message[] {
  const { redirects, dead, warnings, deletableRules } = result;
  const kinds = countByKind(redirects, REDIRECT_KINDS).map(
    ([kind, amount]) => `${digits(amount)} ${REDIRECT_KINDS[kind]}`,
  );
  const urls = few(dead.map(({ url }) => url));
  const advice = `${howToAccept(build)}, or give each a rule; -v shows the rules to fill in`;
  const stayDead = dead.length > 0 ? [{ message: `${count(dead.length, "old URL")} dead: ${urls}; ${advice}` }] : [];
  return [
    info(`redirected ${count(redirects.length, "old URL")}${kinds.length > 0 ? `: ${kinds.join(", ")}` : ""}`),
    ...result.unchecked.map((one) => info(describeUnchecked(one))),
    ...toMessages([...stayDead, ...warnings], "redirect", build),
    ...(deletableRules ? [info(describeDeletable("urls", deletableRules))] : []),
    ...renderFoldedRules(dead, inventory, { foldsCrowds: false }).map(
      (rule): Message => ({ ...info(rule), level: "verbose" }),
    ),
  ];
}

/** Only what the user asked for is a warning, and only in a build that publishes the inventory that it concerns. */
function toMessages(warnings: readonly Warning[], subtype: Subtype, { options, project }: SphinxBuild): Message[] {
  const isWarning = ({ isRequested, isNote }: Warning): boolean =>
    !isNote && Boolean(options.warnAll || (isRequested && project.writesInventory));
  const others = warnings.filter((warning) => !isWarning(warning));
  const shown = new Set(others.filter(isLeading).slice(0, MOST_LINES));
  const rest = others.length - shown.size;
  return [
    ...warnings.filter(isWarning).map((warning) => toWarning(warning, subtype)),
    ...others.map(
      (warning): Message => ({ ...info(describeWarning(warning)), level: shown.has(warning) ? "info" : "verbose" }),
    ),
    ...(rest > 0
      ? [
          info(
            `${count(rest, shown.size > 0 ? "more note" : "note")}${subtype === "redirect" ? "" : " on the source"}; -v shows all`,
          ),
        ]
      : []),
  ];
}

export function info(text: string): Message {
  return { level: "info", subtype: "alias", place: null, text };
}

/** Sphinx takes a location with no line for the name of a document. */
function toWarning(warning: Warning, subtype: Subtype): Message {
  const { place = "", message } = warning;
  return /:\d+$/.test(place)
    ? { level: "warning", subtype, place: printable(place), text: printable(message) }
    : { level: "warning", subtype, place: null, text: describeWarning(warning) };
}

function lostLinks({ lost }: AliasResult, build: SphinxBuild): Warning[] {
  if (lost.length === 0) return [];
  const names = few(lost.map(({ type, name }) => `${type} ${name}`));
  const advice = `${howToAccept(build)}, or give each an alias; objinv diff shows them all`;
  return [
    { message: `${count(lost.length, "link")} of an earlier release lost: ${names}; ${advice}`, isRequested: true },
  ];
}

function howToAccept({ settings }: SphinxBuild): string {
  return `accept them with ${settings.baseline ? "" : "objinv_baseline and "}-D objinv_accept=1`;
}

function digestOfAliases({ aliases }: AliasResult): string {
  const entries = aliases.map(({ entry }) => entry);
  return createHash("sha256").update(JSON.stringify(entries)).digest("hex");
}
