// The `[urls]` table: the maintainer says where an old URL is now.
import { describeRule, RuleError } from "../alias/evidence/rules.js";
import { isPython } from "../inventory/entry-types.js";
import { nearestNames } from "../inventory/nearest.js";
import { formatSelector, looksLikeUrl, parseSelector } from "../inventory/selector.js";
import { formatUrl, isExternal, isHtml, keyOf, pageOf, type SiteUrl, type Target } from "../site/url.js";
import { wildcard } from "../wildcard.js";
import type { BuiltSite } from "./built-site.js";
import type { Successor } from "./kinds.js";

/**
 * Old page or page#anchor = a new one, a name, or another site's URL. An empty target is one yet to be filled in.
 * The old side may be a folder, or a pattern with `*`.
 */
export type UrlRules = Readonly<Record<string, string>>;

export interface UrlRule extends Successor {
  readonly from: SiteUrl;
}

interface Written {
  readonly from: SiteUrl;
  readonly to: string;
  readonly reason: string;
}

/** A rule for many URLs. */
interface Pattern {
  readonly reason: string;
  /** Whether it is for anchors. Any other is for pages. */
  readonly hasAnchor: boolean;
  /** Where it sends a URL, if it matches that and the target exists. */
  readonly targetFor: (url: string) => Target | undefined;
  /** Set when it has one target for all that it matches. */
  readonly isFixed?: boolean;
}

export class UrlRuleBook {
  /** The rules for one URL each, by the `keyOf` it, each with the target at the end of its chain. */
  readonly exact: ReadonlyMap<string, UrlRule>;
  readonly #site: BuiltSite;
  readonly #patterns: readonly Pattern[];

  constructor(table: UrlRules, site: BuiltSite) {
    const rules = Object.entries(table).filter(([, to]) => to !== "");
    const isFolderRule = ([old, to]: [string, string]): boolean =>
      old.endsWith("/") &&
      to.endsWith("/") &&
      site.pages.files.paths.get(site.pages.urlOf(to)?.path.slice(0, -1) ?? "") === "folder";
    const [patterns, plain] = [rules.filter(([old]) => old.includes("*")), rules.filter(([old]) => !old.includes("*"))];
    this.#site = site;
    // A folder need not have a page of its own.
    this.exact = resolveChains(
      plain.filter((rule) => !isFolderRule(rule) || targetOf(rule[1], site)),
      site,
    );
    const folders = plain.filter(isFolderRule).sort(([a], [b]) => b.length - a.length);
    this.#patterns = [
      ...patterns.map(([old, to]) => toPattern(old, to, describeRule(old, to), site)),
      ...folders.map(([old, to]) => toPattern(`${old.replace(/^\.\//, "")}*`, `${to}*`, describeRule(old, to), site)),
    ];
  }

  /** The rule for a URL that does not arrive at its subject: its own, or else the first pattern that gives a target. */
  find(url: SiteUrl): Successor | undefined {
    const { pages } = this.#site;
    if (pages.arrives(url) && !pages.isStub(url.file)) return undefined;
    return this.exact.get(keyOf(url)) ?? this.#match(url, ({ hasAnchor }) => hasAnchor === (url.anchor !== ""));
  }

  /** `"old/*" = "new.html"` also takes the anchors of those pages that lead nowhere else. */
  asLastResort(url: SiteUrl): Successor | undefined {
    const isTaken = ({ hasAnchor, isFixed }: Pattern): boolean => !hasAnchor && isFixed === true;
    return this.#site.pages.arrives(url) ? undefined : (this.#match(url, isTaken) ?? this.#match(pageOf(url), isTaken));
  }

  #match(url: SiteUrl, isTaken: (pattern: Pattern) => boolean): Successor | undefined {
    for (const { targetFor, reason } of this.#patterns.filter(isTaken)) {
      const to = targetFor(formatUrl(url));
      if (to !== undefined) return { to, kind: "rule", reason };
    }
    return undefined;
  }
}

/** It matches as a pattern in `removed` does. A `*` in the target stands for what the one in the pattern matched. */
function toPattern(old: string, to: string, reason: string, site: BuiltSite): Pattern {
  const from = site.pages.parse(old);
  if ("fault" in from) throw new RuleError(`${reason}: ${from.fault}; write the old URLs as "folder/*.html"`);
  const [matches, hasAnchor] = [wildcard(old), old.includes("#")];
  const fixed = targetOf(to, site);
  if (!to.includes("*") || typeof fixed === "object") {
    if (fixed === undefined) throw new RuleError(`${reason}: ${explainMissing(to, site)}`);
    return { reason, hasAnchor, isFixed: true, targetFor: (url) => (matches(url) ? fixed : undefined) };
  }

  const [before = "", after = "", ...more] = old.split("*");
  if (more.length > 0) throw new RuleError(`${reason}: a target can have a * only if the old URL has just one`);
  // Whatever an earlier release calls a page, it must not choose the host.
  if (/^https?:\/\/[^/]*\*/i.test(to)) throw new RuleError(`${reason}: a * cannot be part of a host's name`);
  const [start = ""] = to.split("*");
  const isOnSite = (path: string): boolean => path.startsWith(start.replace(/#.*/, ""));
  if (/[/#]/.test(start) && !isExternal(start) && ![...site.pages.files.paths.keys()].some(isOnSite))
    throw new RuleError(`${reason}: no page of the site starts with ${start}`);
  const targetFor = (url: string): Target | undefined =>
    matches(url) ? targetOf(to.split("*").join(url.slice(before.length, url.length - after.length)), site) : undefined;
  return { reason, hasAnchor, targetFor };
}

function resolveChains(rules: readonly (readonly [string, string])[], site: BuiltSite): Map<string, UrlRule> {
  const written = new Map<string, Written>();
  for (const [old, to] of rules) {
    const reason = describeRule(old, to);
    const from = site.pages.parse(old);
    if ("fault" in from) throw new RuleError(`${reason}: ${from.fault}; write the old URL as "page.html#anchor"`);
    const twin = written.get(keyOf(from));
    if (twin) throw new RuleError(`${reason}: that URL already has the ${twin.reason}`);
    written.set(keyOf(from), { from, to, reason });
  }

  const targets = new Map<Written, Target>();
  for (const first of written.values()) {
    const chain = new Set<Written>();
    let [rule, target] = [first, targets.get(first)];
    while (target === undefined) {
      if (chain.has(rule)) throw new RuleError(`${first.reason}: the rules go round in a cycle`);
      chain.add(rule);
      target = targets.get(rule) ?? targetOf(rule.to, site);
      const url = site.pages.urlOf(rule.to);
      const next = url && written.get(keyOf(url));
      if (next) rule = next;
      else if (target === undefined) throw new RuleError(`${rule.reason}: ${explainMissing(rule.to, site)}`);
    }
    for (const passed of chain) targets.set(passed, target);
  }
  return new Map([...targets].map(([{ from, reason }, to]) => [keyOf(from), { from, to, kind: "rule", reason }]));
}

function targetOf(text: string, site: BuiltSite): Target | undefined {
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
