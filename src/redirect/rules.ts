// The `[urls]` table: the maintainer says where an old URL is now.
import { describeRule, MissingTarget, RuleError } from "../alias/evidence/rules.js";
import type { Warning } from "../errors.js";
import { isPython } from "../inventory/entry-types.js";
import { nearestNames } from "../inventory/nearest.js";
import { formatSelector, looksLikeUrl, parseSelector } from "../inventory/selector.js";
import { formatUrl, isExternal, isHtml, keyOf, pageOf, type RedirectTarget, type SiteUrl } from "../site/url.js";
import { hasWildcard, wildcard } from "../wildcard.js";
import type { BuiltSite } from "./built-site.js";
import { downloadsAmong, NO_REDIRECT_FOR_DOWNLOAD } from "./downloads.js";
import type { Successor } from "./kinds.js";
import type { OldUrls } from "./old-urls.js";

/**
 * Old page or page#anchor = a new one, a name, or another site's URL. An empty target is one yet to be filled in.
 * The old side may be a folder, or a pattern with `*`.
 */
export type UrlRules = Readonly<Record<string, string>>;

/** A line of the table. */
export interface UrlRule {
  readonly old: string;
  readonly to: string;
  readonly reason: string;
  /** The one URL that it is for. A pattern has none. */
  readonly from?: SiteUrl;
  /** What its target reads for a URL, if it is for that URL. The target may not exist. */
  readonly targetFor: (url: SiteUrl) => string | undefined;
}

/** A rule for many URLs. */
interface Pattern extends UrlRule {
  /** Set when it has one target for all that it matches. */
  readonly fixed?: RedirectTarget;
}

export class UrlRuleBook {
  /** Every rule that is well formed. */
  readonly all: UrlRule[] = [];
  /** The rules for one URL each, by the `keyOf` it, each with the target at the end of its chain. */
  readonly exact = new Map<string, Successor & { readonly from: SiteUrl }>();
  /** Why each bad rule is left out, by its old URL. The others work without it. */
  readonly errors = new Map<string, RuleError>();
  readonly warnings: Warning[] = [];
  readonly #site: BuiltSite;
  readonly #patterns: Pattern[] = [];

  constructor(table: UrlRules, site: BuiltSite, earlier: readonly OldUrls[]) {
    this.#site = site;
    const isDownload = downloadsAmong(site, earlier);
    for (const [old, to] of Object.entries(table).filter(([, to]) => to !== "")) {
      this.#attempt(old, () => {
        const rule = parseRule(old, to, site);
        if (!isDownload(rule.from ?? old)) this.all.push(rule);
        else
          this.warnings.push({
            message: `${rule.reason} does nothing: ${NO_REDIRECT_FOR_DOWNLOAD}`,
            isRequested: true,
          });
      });
    }
    const patterns = this.all.filter(({ from }) => !from);
    const folders = this.all.filter(isForFolder).sort((a, b) => b.old.length - a.old.length);
    for (const rule of [...patterns, ...folders.filter(({ to }) => hasFolder(to, site))])
      this.#attempt(rule.old, () => this.#patterns.push(toPattern(rule, site)));
    // A folder need not have a page of its own.
    const lacksPage = (rule: UrlRule): boolean =>
      isForFolder(rule) && hasFolder(rule.to, site) && !targetOf(rule.to, site);
    this.#addExact(this.all.filter((rule) => !lacksPage(rule)));
  }

  /** The rule for a URL that does not arrive at its subject: its own, or else the first pattern that gives a target. */
  find(url: SiteUrl): Successor | undefined {
    const { pages } = this.#site;
    if (pages.arrives(url) && !pages.isStub(url.file)) return undefined;
    return this.exact.get(keyOf(url)) ?? this.#match(url, ({ old }) => old.includes("#") === (url.anchor !== ""));
  }

  /** `"old/*" = "new.html"` also takes the anchors of those pages that lead nowhere else. */
  asLastResort(url: SiteUrl): Successor | undefined {
    const isTaken = ({ old, fixed }: Pattern): boolean => !old.includes("#") && fixed !== undefined;
    return this.#site.pages.arrives(url) ? undefined : (this.#match(url, isTaken) ?? this.#match(pageOf(url), isTaken));
  }

  /** Whether a rule says what this very page has become, and does not only send it somewhere along with others. */
  renames(page: SiteUrl): boolean {
    const reason = this.find(page)?.reason;
    return reason !== undefined && !this.#patterns.some((rule) => rule.reason === reason && rule.fixed !== undefined);
  }

  #match(url: SiteUrl, isTaken: (pattern: Pattern) => boolean): Successor | undefined {
    for (const { targetFor, fixed, reason } of this.#patterns.filter(isTaken)) {
      const written = targetFor(url);
      const to = written === undefined ? undefined : (fixed ?? targetOf(written, this.#site));
      if (to !== undefined) return { to, kind: "rule", reason };
    }
    return undefined;
  }

  #addExact(rules: readonly UrlRule[]): void {
    const byUrl = new Map<string, UrlRule & { readonly from: SiteUrl }>();
    for (const { from, ...rule } of rules) {
      const twin = from && byUrl.get(keyOf(from));
      if (twin) this.errors.set(rule.old, new RuleError(`${rule.reason}: that URL already has the ${twin.reason}`));
      else if (from) byUrl.set(keyOf(from), { ...rule, from });
    }
    const targets = new Map<UrlRule, RedirectTarget>();
    for (const [key, rule] of byUrl) {
      const { old, from, reason } = rule;
      this.#attempt(old, () =>
        this.exact.set(key, { from, to: endOfChain(rule, byUrl, targets, this.#site), kind: "rule", reason }),
      );
    }
  }

  #attempt(old: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof RuleError)) throw error;
      this.errors.set(old, error);
    }
  }
}

/** A `?` is a wildcard, except where it starts a query such as `?highlight=box`. */
const QUERY = /\?[\w-]+=[^#]*/;

function parseRule(old: string, to: string, site: BuiltSite): UrlRule {
  const reason = describeRule(old, to);
  const written = old.replace(QUERY, "");
  const from = site.pages.parse(written.replaceAll("?", "_"));
  if ("fault" in from) {
    const form = hasWildcard(written) ? 'URLs as "folder/*.html"' : 'URL as "page.html#anchor"';
    throw new RuleError(`${reason}: ${from.fault}; write the old ${form}`);
  }
  if (hasWildcard(written)) return { old, to, reason, targetFor: substitution(written, to) };
  const targetFor = isForFolder({ old, to, from })
    ? substitution(`${old}*`, `${to}*`)
    : (url: SiteUrl) => (keyOf(url) === keyOf(from) ? to : undefined);
  return { old, to, reason, from, targetFor };
}

function isForFolder({ old, to, from }: Pick<UrlRule, "old" | "to" | "from">): boolean {
  return from !== undefined && old.endsWith("/") && to.endsWith("/") && !isExternal(to);
}

/** A folder that holds only the stubs of an earlier run does not count. */
function hasFolder(uri: string, { pages }: BuiltSite): boolean {
  const path = pages.urlOf(uri)?.path;
  return path !== undefined && [...pages.files.paths.keys()].some((file) => file.startsWith(path) && pages.has(file));
}

function fromRoot(uri: string): string {
  return uri.replace(/^(?:\.\/)+/, "");
}

/** It matches as a pattern in `removed` does. A `*` in the target stands for what the one in the pattern matched. */
function substitution(pattern: string, to: string): UrlRule["targetFor"] {
  const matches = wildcard(fromRoot(pattern));
  const [before = "", after = ""] = fromRoot(pattern).split("*");
  return (url) => {
    const paths = url.file === "index.html" ? [url.path, "", url.file] : [url.path];
    const text = paths.map((path) => fromRoot(formatUrl({ ...url, path }))).find(matches);
    return text === undefined ? undefined : to.split("*").join(text.slice(before.length, text.length - after.length));
  };
}

function toPattern(rule: UrlRule, site: BuiltSite): Pattern {
  if (isForFolder(rule)) return rule;
  const { old, to, reason } = rule;
  const fixed = targetOf(to, site);
  if (!to.includes("*") || typeof fixed === "object") {
    if (fixed === undefined) throw new MissingTarget(`${reason}: ${explainMissing(to, site)}`);
    return { ...rule, fixed };
  }

  if (old.split("*").length !== 2)
    throw new RuleError(`${reason}: a target can have a * only if the old URL has just one`);
  // Whatever an earlier release calls a page, it must not choose the host.
  if (/^https?:\/\/[^/]*\*/i.test(to)) throw new RuleError(`${reason}: a * cannot be part of a host's name`);
  const [start = ""] = fromRoot(to).split("*");
  const isOnSite = (path: string): boolean => path.startsWith(start.replace(/#.*/, ""));
  if (/[/#]/.test(start) && !isExternal(start) && ![...site.pages.files.paths.keys()].some(isOnSite))
    throw new MissingTarget(`${reason}: no page of the site starts with ${start}`);
  return rule;
}

/** Where a rule leads, directly or through other rules. `targets` keeps the answer for each rule on the way. */
function endOfChain(
  first: UrlRule,
  byUrl: ReadonlyMap<string, UrlRule>,
  targets: Map<UrlRule, RedirectTarget>,
  site: BuiltSite,
): RedirectTarget {
  const chain = new Set<UrlRule>();
  let [rule, target] = [first, targets.get(first)];
  while (target === undefined) {
    if (chain.has(rule)) throw new RuleError(`${first.reason}: the rules go round in a cycle`);
    chain.add(rule);
    target = targets.get(rule) ?? targetOf(rule.to, site);
    const url = site.pages.urlOf(rule.to);
    const next = url && byUrl.get(keyOf(url));
    if (next) rule = next;
    else if (target === undefined) throw new MissingTarget(`${rule.reason}: ${explainMissing(rule.to, site)}`);
  }
  for (const passed of chain) targets.set(passed, target);
  return target;
}

function targetOf(text: string, site: BuiltSite): RedirectTarget | undefined {
  if (isExternal(text)) return new URL(text).href;
  const { type, name } = parseSelector(text);
  if (type) return site.urlOfEntry(site.names.targetOf({ type, name }));
  const { lookup } = site.names.built;
  const url = site.pages.urlOf(text);
  const page = url && site.pages.arrives(url) ? url : undefined;
  const named = site.urlOfEntry(lookup.resolve("py:obj", name));
  // `pack.Box` is a name before it is the page `pack.Box.html`, and `pack.html` is a page before it is a module.
  return looksLikeUrl(text) ? (page ?? named) : (named ?? page);
}

function explainMissing(text: string, { pages, inventory }: BuiltSite): string {
  const nearest = (wanted: string, candidates: Iterable<string>): string => {
    const near = nearestNames(wanted, candidates);
    return near.length > 0 ? `; the nearest are: ${near.join(", ")}` : "";
  };
  const { type, name } = parseSelector(text);
  const url = pages.parse(text);
  if (!type && "fault" in url) return `${url.fault}; another site's URL must start with https:// or http://`;
  if ("fault" in url || !looksLikeUrl(text)) {
    const alike = inventory.entries.filter((entry) => (type ? entry.type === type : isPython(entry)));
    const names = alike.map((entry) => formatSelector({ type, name: entry.name }));
    return `${formatSelector({ type, name })} is not documented on the site${nearest(text, names)}`;
  }
  const page = formatUrl({ ...url, anchor: "" });
  return pages.has(url.file)
    ? `${page} has no anchor ${url.anchor}${nearest(url.anchor, pages.page(url.file)?.anchors ?? [])}`
    : `the site has no page ${page}${nearest(url.file, [...pages.files.paths.keys()].filter(isHtml))}`;
}
