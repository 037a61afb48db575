// Rules of the `[aliases]` table that give a label a URL of the site: `"std:label setup" = "intro.html#setup"`.
import type { IndexedInventory } from "../../inventory/indexed.js";
import { Lookup } from "../../inventory/lookup.js";
import type { Inventory } from "../../inventory/model.js";
import { looksLikeUrl, parseSelector } from "../../inventory/selector.js";
import { splitUri } from "../../inventory/uri.js";
import type { EntryClaim } from "../plan/claim.js";
import { describeRule, RuleError, type Rules } from "./rules.js";

/** Whether a URI's page is in the build folder, and holds its anchor. */
export type Arrives = (uri: string) => boolean;

type UrlRule = readonly [old: string, uri: string];

export function splitUrlRules(rules: Rules): { byName: Rules; byUrl: UrlRule[] } {
  // Only for a label, a page or the like: in a rule for a Python name, `pack.html` is a module.
  const isByUrl = ([old, now]: UrlRule): boolean => /^std:/.test(parseSelector(old).type ?? "") && looksLikeUrl(now);
  const all = Object.entries(rules);
  return { byName: Object.fromEntries(all.filter((rule) => !isByUrl(rule))), byUrl: all.filter(isByUrl) };
}

/** With no pages to look in, all that can be checked is that the inventory links to that page. */
export function urlRuleClaims(
  rules: readonly UrlRule[],
  { originals }: IndexedInventory,
  previous: readonly Inventory[],
  arrives: Arrives | undefined,
): EntryClaim[] {
  if (rules.length === 0) return [];
  const earlier = new Lookup(previous.toReversed().flatMap(({ entries }) => entries));
  const pageTitles = new Map<string, string | undefined>();
  for (const { type, uri, title } of originals) {
    const { page } = splitUri(uri);
    if (type === "std:doc" || !pageTitles.has(page)) pageTitles.set(page, type === "std:doc" ? title : undefined);
  }

  return rules.map(([old, uri]) => {
    const { type = "", name } = parseSelector(old);
    const reason = describeRule(old, uri);
    const { page } = splitUri(uri);
    if (arrives && !arrives(uri)) throw new RuleError(`${reason}: that page or anchor is not in the build folder`);
    if (!arrives && !pageTitles.has(page)) throw new RuleError(`${reason}: no entry of the inventory is on that page`);
    // The title is the text of a `:ref:` link.
    const title = earlier.match(type, name)?.title ?? pageTitles.get(page) ?? name;
    const target = { name: uri, type, priority: -1, uri, title };
    return { name, type, target, authority: "rule", kind: "rule", reason };
  });
}
