import { domainOf, type Inventory } from "./model.js";
import { findOriginals } from "./originals.js";

/**
 * Whether `objinv alias` has added to an inventory. Sphinx writes aliases too, as for `:canonical:`, but it sorts all
 * its entries by domain and name, where `alias` puts its own at the end.
 */
export function hasAddedAliases({ entries }: Inventory): boolean {
  const last = entries.at(-1);
  if (last?.priority !== -1) return false;
  if (domainOf(last.type) !== "std") return findOriginals(entries).has(last);
  // A label's alias may lead to a heading that has no entry, and then only its place in the file shows what it is.
  const names = entries.filter(({ type }) => domainOf(type) === "std").map(({ name }) => name);
  return names.some((name, at) => name < (names[at - 1] ?? name));
}
