// The `[urls]` table: the maintainer says where an old URL is now.
import { describeRule, RuleError } from "../alias/evidence/rules.js";
import { isPython } from "../inventory/entry-types.js";
import { nearestNames } from "../inventory/nearest.js";
import { formatSelector, looksLikeUrl, parseSelector } from "../inventory/selector.js";
import type { BuiltSite } from "./built-site.js";
import type { Successor } from "./kinds.js";
import { formatUrl, isExternal, isHtml, keyOf, type SiteUrl, type Target } from "./url.js";

/** Old page or page#anchor = a new one, a name, or another site's URL. An empty target is one yet to be filled in. */
export type UrlRules = Readonly<Record<string, string>>;

export interface UrlRule extends Successor {
  readonly from: SiteUrl;
}

interface Written {
  readonly from: SiteUrl;
  readonly to: string;
  readonly reason: string;
}

/** The rules by the `keyOf` their old URL, each with the target at the end of its chain. */
export function resolveRules(table: UrlRules, site: BuiltSite): Map<string, UrlRule> {
  const written = new Map<string, Written>();
  for (const [old, to] of Object.entries(table).filter(([, to]) => to !== "")) {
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
  if (type) return site.placeOf(site.names.targetOf({ type, name }));
  const { lookup } = site.names.built;
  const url = site.pages.urlOf(text);
  const page = url && site.pages.arrives(url) ? url : undefined;
  const named = site.placeOf(lookup.resolve("py:obj", name));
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
    ? `${page} has no anchor ${url.anchor}${nearest(url.anchor, pages.anchorsOn(url.file))}`
    : `the site has no page ${page}${nearest(url.file, [...pages.files.paths.keys()].filter(isHtml))}`;
}
