import { compareText, groupBy } from "../collections.js";
import type { Entry } from "../inventory/model.js";
import { findOriginals } from "../inventory/originals.js";

interface TypeCount {
  readonly type: string;
  /** Aliases included. */
  readonly entries: number;
  readonly aliases: number;
}

/** How many entries each type has, the commonest first. */
export function countTypes(entries: readonly Entry[]): TypeCount[] {
  const aliases = groupBy(findOriginals(entries).keys(), ({ type }) => type);
  return [...groupBy(entries, ({ type }) => type)]
    .map(([type, { length }]) => ({ type, entries: length, aliases: aliases.get(type)?.length ?? 0 }))
    .sort((a, b) => b.entries - a.entries || compareText(a.type, b.type));
}
