// The setting `removed`: what its patterns match, and which patterns match a given loss.

import { groupBy } from "../../collections.js";
import type { Warning } from "../../errors.js";
import { isModule, isPython } from "../../inventory/entry-types.js";
import type { Entry, Named } from "../../inventory/model.js";
import { formatSelector, looksLikeUrl, parseSelector } from "../../inventory/selector.js";
import { splitUri } from "../../inventory/uri.js";
import { outermostAmong, withAncestors } from "../../names.js";
import { firstAndCount } from "../../text.js";
import { hasWildcard, wildcard } from "../../wildcard.js";

export type IsRemoved = (entry: Named) => boolean;

const ONLY = "only ";

/**
 * Tells the entries that went on purpose. A pattern is a name with wildcards, or a type, a space and such a name.
 * A Python name takes all below it along, and `pack.legacy.*` takes `pack.legacy` itself.
 * `only py:module pack` is that one entry, with no wildcards and nothing below it.
 */
export function removedBy(patterns: readonly string[]): IsRemoved {
  const tests = patterns.map((pattern): IsRemoved => {
    const only = pattern.startsWith(ONLY) ? parseSelector(pattern.slice(ONLY.length)) : undefined;
    if (only?.type) return (entry) => entry.type === only.type && entry.name === only.name;
    const { type = "*", name } = parseSelector(pattern);
    const isType = wildcard(type);
    const isName = wildcard(name);
    const isWithin = wildcard(`${name.replace(/\.\*$/, "")}.*`);
    return (entry) =>
      isType(entry.type) && (isName(entry.name) || (entry.type.startsWith("py:") && isWithin(`${entry.name}.`)));
  });
  return (entry) => tests.some((test) => test(entry));
}

/** Tells the URLs that went on purpose, by patterns such as `faq.html#old-*`. One for a page takes its anchors along. */
export function urlsRemovedBy(patterns: readonly string[]): (url: string) => boolean {
  const tests = patterns.filter(looksLikeUrl).map(wildcard);
  return (url) => tests.some((matches) => matches(url) || matches(splitUri(url).page));
}

/** Tells the lost entries that are no loss. A page or a label names only a place, so it goes with a URL that was removed. */
export function lostOnPurposeBy(patterns: readonly string[]): (entry: Entry) => boolean {
  const [isRemoved, isRemovedUrl] = [removedBy(patterns), urlsRemovedBy(patterns)];
  return (entry) => isRemoved(entry) || (/^std:(?:doc|label)$/.test(entry.type) && isRemovedUrl(entry.uri));
}

/** The patterns that match all the `lost` entries, and none of the `others`. A class that is wholly gone takes one. */
export function patternsFor(lost: readonly Entry[], others: readonly Entry[]): string[] {
  const living = withAncestors(others.map(({ name }) => name));
  const isPlain = (name: string): boolean => !hasWildcard(name) && !looksLikeUrl(name);
  const gone = new Set(lost.flatMap(({ name }) => (isPlain(name) && !living.has(name) ? name : [])));
  const groups = groupBy(lost, (entry) => (isPython(entry) && outermostAmong(gone, entry.name)) || entry);
  return [...groups].flatMap(([name, entries]) => {
    if (typeof name === "string" && entries.length > 1) return name;
    return entries.map((entry) => {
      // A module's pattern would also match the submodules that a later release adds, and then loses.
      const matchesMore = hasWildcard(entry.name) || (isPython(entry) && (isModule(entry) || living.has(entry.name)));
      return (matchesMore ? ONLY : "") + formatSelector(entry);
    });
  });
}

/** One for each pattern that takes the alias from some of the `withheld` names, all of which still reach a documented object. */
export function warnOfWithheld(patterns: readonly string[], withheld: readonly Named[]): Warning[] {
  return patterns.flatMap((pattern) => {
    const names = [...new Set(withheld.filter(removedBy([pattern])).map(({ name }) => name))].sort();
    const reach = names.length === 1 ? "reaches a documented object" : "reach documented objects";
    const message = `${JSON.stringify(pattern)} in "removed" takes the alias from ${firstAndCount(names, 3)}, which still ${reach}`;
    return names.length > 0 ? [{ message, isNote: true }] : [];
  });
}
