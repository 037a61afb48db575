import type { Named } from "../../inventory/model.js";
import { parseSelector } from "../../inventory/selector.js";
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
