// Rules of the `[aliases]` table that give a label a URL of the site: `"std:label setup" = "intro.html#setup"`.
import type { IndexedInventory } from "../../inventory/indexed.js";
import { Lookup } from "../../inventory/lookup.js";
import type { Inventory } from "../../inventory/model.js";
import { looksLikeUrl, parseSelector } from "../../inventory/selector.js";
import { splitUri } from "../../inventory/uri.js";
import type { EntryClaim } from "../plan/claim.js";
import type { PageMoves } from "./pages.js";
import { describeRule, RuleError, type Rules } from "./rules.js";

/** Whether a URI's page is in the build folder, and holds its anchor. */
export type Arrives = (uri: string) => boolean;

type LabelRule = readonly [old: string, uri: string];

export function splitUrlRules(rules: Rules): { byName: Rules; byUrl: LabelRule[] } {
  // Only for a label, a page or the like: in a rule for a Python name, `pack.html` is a module.
  const isByUrl = ([old, now]: LabelRule): boolean => /^std:/.test(parseSelector(old).type ?? "") && looksLikeUrl(now);
  const all = Object.entries(rules);
  return { byName: Object.fromEntries(all.filter((rule) => !isByUrl(rule))), byUrl: all.filter(isByUrl) };
}

interface PageEvidence {
  readonly previous?: readonly Inventory[];
  readonly arrives?: Arrives;
  readonly moves?: readonly PageMoves[];
  readonly awaitsPages?: boolean;
}

/**
 * With no pages to look in, all that can be checked is that the inventory links to that page.
 * Where an earlier release had both the label and the URL, the rule follows that URL to its new place.
 */
export function urlRuleClaims(
  rules: readonly LabelRule[],
  { originals }: IndexedInventory,
  { previous = [], arrives, moves = [], awaitsPages }: PageEvidence,
): EntryClaim[] {
  if (rules.length === 0) return [];
  const earlier = new Lookup(previous.toReversed().flatMap(({ entries }) => entries));
  const pageTitles = new Map<string, string | undefined>();
  for (const { type, uri, title } of originals) {
    const { page } = splitUri(uri);
    if (type === "std:doc" || !pageTitles.has(page)) pageTitles.set(page, type === "std:doc" ? title : undefined);
  }

  return rules.flatMap(([old, written]): EntryClaim[] => {
    const { type = "", name } = parseSelector(old);
    const reason = describeRule(old, written);
    const isThere = arrives ? arrives(written) : pageTitles.has(splitUri(written).page);
    const mayHaveMoved = !isThere && earlier.match(type, name) !== undefined;
    if (mayHaveMoved && awaitsPages) return [];
    const moved = mayHaveMoved ? moves.flatMap((placeOf) => placeOf(written)?.uri ?? []) : [];
    const [uri] = isThere ? [written] : moved;
    const cause = arrives
      ? "that page or anchor is not in the build folder"
      : "no entry of the inventory is on that page";
    if (uri === undefined) throw new RuleError(`${reason}: ${cause}`);
    // The title is the text of a `:ref:` link.
    const title = earlier.match(type, name)?.title ?? pageTitles.get(splitUri(uri).page) ?? name;
    const target = { name: uri, type, priority: -1, uri, title };
    return [{ name, type, target, authority: "rule", kind: "rule", reason }];
  });
}
