import type { Entry, Named } from "../../inventory/model.js";
import { looksLikeUrl, parseSelector } from "../../inventory/selector.js";
import { splitUri } from "../../inventory/uri.js";
import { wildcard } from "../../wildcard.js";

export type IsRemoved = (entry: Named) => boolean;

/**
 * Tells the entries that went on purpose. A pattern is a name with wildcards, or a type, a space and such a name.
 * A Python name takes all below it along, and `pack.legacy.*` takes `pack.legacy` itself.
 */
export function removedBy(patterns: readonly string[]): IsRemoved {
  const tests = patterns.map((pattern): IsRemoved => {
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
