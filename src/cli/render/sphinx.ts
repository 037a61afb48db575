// What the Sphinx extension is told. python/objinv/_child.py has the same records.
import { createHash } from "node:crypto";
import type { AliasResult } from "../../alias/plan-aliases.js";
import { describeWarning, isLeading, type Warning } from "../../errors.js";
import { optionName } from "../../option-names.js";
import { REDIRECT_KINDS } from "../../redirect/kinds.js";
import { countByKind } from "../../redirect/summary.js";
import { CAUSES, wantsNearest } from "../../references/causes.js";
import type { LinkTarget } from "../../references/reference.js";
import { describeInputs } from "../../tasks/alias.js";
import type { RedirectResult } from "../../tasks/redirect.js";
import type { Published, SphinxBuild } from "../../tasks/sphinx-build.js";
import type { BuildReferences } from "../../tasks/sphinx-references.js";
import { count, digits, few, printable } from "../../text.js";
import { renderUrlRules } from "./toml.js";

interface Message {
  /** A warning fails a build with `-W`. A `verbose` line is shown with `-v`. */
  readonly level: "warning" | "info" | "verbose";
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

interface Reply {
  readonly target: LinkTarget | null;
  readonly cause: {
    kind: string;
    label: string;
    subject: string;
    text: string;
    isQuiet: boolean;
    wantsNearest: boolean;
  } | null;
}

/** How many lines of one sort a build shows without `-v`. */
const MOST_LINES = 10;

export function openingReport(build: SphinxBuild): Report {
  const { sources, settings, result, warnings, withoutSource } = build;
  const read = describeInputs(sources, settings.file) || "no source and no settings file";
  const cure = `install the package, or set ${optionName("source")} in conf.py to its folder (or to [] if there is none)`;
  const noSource = withoutSource.length > 0 ? [{ message: `found no source for ${few(withoutSource)}; ${cure}` }] : [];
  const messages = [
    info(`read ${read}`),
    ...toMessages(noSource, "source", build),
    ...toMessages([...warnings, ...result.warnings], "alias", build),
    // Where there will be pages, a redirect among them may yet restore a link.
    ...toMessages(build.project.writesSite ? [] : lostLinks(result), "lost", build),
  ];
  return { messages, digest: digestOf(result) };
}

export function closingReport(build: SphinxBuild, { aliases: published, redirects }: Published): Report {
  const { length } = published.aliases;
  const told = new Set(build.result.warnings.map(describeWarning));
  const fresh = published.warnings.filter((warning) => !told.has(describeWarning(warning)));
  const summary = length > 0 ? `added ${count(length, "alias", "aliases")} to objects.inv` : "no aliases to add";
  const messages = [
    info(summary),
    ...toMessages(fresh, "alias", build),
    ...toMessages(build.project.writesSite ? lostLinks(published) : [], "lost", build),
    ...(redirects ? redirectMessages(redirects, build) : []),
  ];
  return { messages, digest: digestOf(published) };
}

/** Any reworded heading is a dead URL, so that is no warning: `objinv diff --urls` is the gate for those who want one. */
function redirectMessages({ redirects, dead, warnings }: RedirectResult, build: SphinxBuild): Message[] {
  const kinds = countByKind(redirects).map(([kind, amount]) => `${digits(amount)} ${REDIRECT_KINDS[kind]}`);
  const urls = few(dead.map(({ url }) => url));
  const cure = 'give each a rule in "urls", or list it under "removed"; -v shows the rules to fill in';
  const stayDead = dead.length > 0 ? [{ message: `${count(dead.length, "old URL")} dead: ${urls}; ${cure}` }] : [];
  const rules = dead.length > 0 ? renderUrlRules(dead) : [];
  return [
    info(`redirected ${count(redirects.length, "old URL")}${kinds.length > 0 ? `: ${kinds.join(", ")}` : ""}`),
    ...toMessages([...stayDead, ...warnings], "redirect", build),
    ...rules.map((rule): Message => ({ ...info(rule), level: "verbose" })),
  ];
}

export function toReply({ target, cause, isQuiet }: ReturnType<BuildReferences["resolve"]>): Reply {
  if (!cause) return { target: target ?? null, cause: null };
  const { kind } = cause;
  const subject = printable(cause.subject ?? "");
  const text = CAUSES[kind].describe(subject);
  return {
    target: null,
    cause: { kind, label: CAUSES[kind].label, subject, text, isQuiet, wantsNearest: wantsNearest(cause) },
  };
}

/** Only what the user asked for is a warning, and only in a build that publishes the inventory that it concerns. */
function toMessages(warnings: readonly Warning[], subtype: Subtype, { options, project }: SphinxBuild): Message[] {
  const isWarning = ({ isRequested }: Warning): boolean =>
    Boolean(options.warnAll || (isRequested && project.writesInventory));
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

function info(text: string): Message {
  return { level: "info", subtype: "alias", place: null, text };
}

/** Sphinx takes a location with no line for the name of a document. */
function toWarning(warning: Warning, subtype: Subtype): Message {
  const { place = "", message } = warning;
  return /:\d+$/.test(place)
    ? { level: "warning", subtype, place: printable(place), text: printable(message) }
    : { level: "warning", subtype, place: null, text: describeWarning(warning) };
}

function lostLinks({ lost }: AliasResult): Warning[] {
  if (lost.length === 0) return [];
  const names = few(lost.map(({ type, name }) => `${type} ${name}`));
  const cure = 'give each an alias, or list it under "removed"; objinv diff shows them all';
  return [
    { message: `${count(lost.length, "link")} of an earlier release lost: ${names}; ${cure}`, isRequested: true },
  ];
}

function digestOf({ aliases }: AliasResult): string {
  const entries = aliases.map(({ entry }) => entry);
  return createHash("sha256").update(JSON.stringify(entries)).digest("hex");
}
