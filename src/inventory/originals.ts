import { domainOf, type Entry, type Named } from "./model.js";

/** The entry that makes a type and name an alias of `original`. */
export function aliasEntry({ name, type }: Named, original: Entry): Entry {
  // A title replaces the link's text, which suits a label or a page and nothing else.
  const title = type === "std:label" || type === "std:doc" ? original.title : name;
  return { name, type, priority: -1, uri: original.uri, title };
}

/**
 * Maps each alias among the entries to the entry that it stands for.
 *
 * The format has no mark for an alias. Sphinx (`:canonical:`) and objinv both write one with priority -1 and the URI
 * of its original, which has a higher priority or, as with labels, comes earlier.
 */
export function findOriginals(entries: readonly Entry[]): Map<Entry, Entry> {
  const shared = new Set<string>();
  for (const { priority, uri } of entries) if (priority === -1) shared.add(uri);
  const sharing = entries.filter(({ uri }) => shared.has(uri));
  const firstAt = new Map<string, Entry>();
  for (const entry of sharing) {
    const destination = destinationOf(entry);
    const first = firstAt.get(destination);
    if (!entry.unseen && (!first || (first.priority === -1 && entry.priority !== -1))) firstAt.set(destination, entry);
  }
  const originals = new Map<Entry, Entry>();
  for (const entry of sharing) {
    const first = entry.priority === -1 ? firstAt.get(destinationOf(entry)) : undefined;
    if (first && (first.name !== entry.name || first.type !== entry.type)) originals.set(entry, first);
  }
  return originals;
}

/** What an alias shares with its original. A page, a label and an object can share a URI and still be three things. */
export function destinationOf({ type, uri }: Pick<Entry, "type" | "uri">): string {
  return domainOf(type) === "std" ? `${type} ${uri}` : uri;
}
