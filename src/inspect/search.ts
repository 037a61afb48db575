import { compareText } from "../collections.js";
import { Lookup } from "../inventory/lookup.js";
import type { Entry, Inventory } from "../inventory/model.js";
import { findOriginals } from "../inventory/originals.js";
import { rolesFor } from "../inventory/roles.js";
import { type Citation, cite } from "./cite.js";
import { likenessTo } from "./likeness.js";
import { type Markup, readReference } from "./reference.js";
import { typeFilter } from "./select.js";

export interface SearchOptions {
  /** Patterns such as `py:class` and `py:*`. By default, every type. */
  readonly types?: readonly string[];
  /** How references are spelt. By default, `rst`. */
  readonly markup?: Markup;
  /** The most results to return. By default, 10. */
  readonly limit?: number;
}

interface Match {
  readonly lookup: Lookup;
  readonly entry: Entry;
  /** The entry that `entry` is an alias of. */
  readonly original?: Entry;
  readonly cost: number;
  readonly depth: number;
}

/** Added to an entry's likeness. Each outweighs letter case, and together they stay below a better way to match. */
const HANDICAP = { prose: 2.5, alias: 1.25, noRole: 1.5 } as const;

/** The entries most like the query, best first, each with a reference that leads to it. */
export function searchInventory(inventory: Inventory, query: string, options: SearchOptions = {}): Citation[] {
  return bestMatches([{ inventory }], query, options).map(({ lookup, entry, original }) =>
    cite(lookup, entry, options.markup ?? "rst", original),
  );
}

/** The best matches in several inventories. Of equal ones, that from the earlier source comes first. */
export function bestMatches<Source extends { readonly inventory: Inventory }>(
  sources: readonly Source[],
  query: string,
  { types = [], limit = 10 }: SearchOptions,
): (Match & { readonly source: Source })[] {
  const likeness = likenessTo(subjectOf(query));
  const isWanted = typeFilter(types);
  const matchesIn = (source: Source): (Match & { readonly source: Source })[] => {
    const { entries } = source.inventory;
    const lookup = new Lookup(entries);
    const found: Pick<Match, "entry" | "cost">[] = [];
    for (const entry of lookup.entries()) {
      const cost = likeness(entry);
      if (cost !== undefined && isWanted(entry.type)) found.push({ entry, cost });
    }
    const uris = new Set(found.map(({ entry }) => entry.uri));
    const originals = findOriginals(entries.filter(({ uri }) => uris.has(uri)));
    return found.map(({ entry, cost }) => ({
      source,
      lookup,
      entry,
      original: originals.get(entry),
      cost: cost + handicap(entry, originals.has(entry)),
      depth: entry.name.split(".").length,
    }));
  };
  return sources.flatMap(matchesIn).sort(compareMatches).slice(0, limit);
}

/** A query may be pasted from docs or from code: a whole reference, `~pack.name`, `@name`, `name()` or an import. */
function subjectOf(query: string): string {
  const text = query.trim().replace(/^from +([\w.]+) +import +(\w+)$/, "$1.$2");
  return (readReference(text)?.target ?? text).replace(/^[~@](?=\w)|(?<=\w)\(\)$/g, "");
}

function handicap({ type }: Entry, isAlias: boolean): number {
  const isProse = type === "std:label" || type === "std:doc";
  const hasNoRole = rolesFor(type).length === 0;
  return (isProse ? HANDICAP.prose : 0) + (isAlias ? HANDICAP.alias : 0) + (hasNoRole ? HANDICAP.noRole : 0);
}

/** Of equal matches, the one nearest the top of its package is the likeliest. */
function compareMatches(a: Match, b: Match): number {
  const [first, second] = [a.entry.name, b.entry.name];
  return a.cost - b.cost || a.depth - b.depth || first.length - second.length || compareText(first, second);
}
