import { compareText } from "../collections.js";

/** One line of an inventory, with the file's abbreviations (`$` and `-`) expanded. */
export interface Entry {
  readonly name: string;
  /** Domain and object type, such as `py:class` or `rst:directive:option`. */
  readonly type: string;
  /** A search weight. It plays no part in resolving. */
  readonly priority: number;
  /** Relative to the root of the docs. May be empty. */
  readonly uri: string;
  /** The link text; the name itself unless the entry has a title of its own. */
  readonly title: string;
  /** Set when Sphinx skips the line: its priority is no integer, or its name holds a number as a word of its own. */
  readonly unseen?: true;
}

/** What a reference can tell an entry by. */
export type Named = Pick<Entry, "name" | "type">;

/** A line that is no entry. Sphinx skips it; a rewrite keeps it. */
export interface StrayLine {
  /** How many entries come before it. */
  readonly position: number;
  readonly text: string;
}

export interface Inventory {
  readonly project: string;
  readonly version: string;
  /** In the file's order, duplicates included. */
  readonly entries: readonly Entry[];
  readonly strayLines?: readonly StrayLine[];
}

/** The forms that `encodeInventory` writes. */
export const FORMATS = ["inv", "text", "json", "sphobjinv-json"] as const;
export type Format = (typeof FORMATS)[number];

/** A reason for Sphinx to refuse a whole file that objinv can read. */
export type Flaw = "blank-header-line" | "bad-header" | "not-utf8" | "gzip" | "byte-order-mark";

/** An inventory, and what was learnt of the file that held it. */
export interface InventoryFile {
  readonly inventory: Inventory;
  readonly format: Format | "inv-1" | "quartodoc-json" | "docinventories-toml" | "snapshot";
  readonly flaws: readonly Flaw[];
}

export function isReadBySphinx({ format, flaws }: InventoryFile): boolean {
  return format.startsWith("inv") && flaws.length === 0;
}

/** `kit 1.0`. Empty when the inventory has neither a project nor a version. */
export function titleOf({ project, version }: Pick<Inventory, "project" | "version">): string {
  return `${project} ${version}`.trim();
}

/** Orders entries by name, and then by type. */
export function compareEntries(a: Named, b: Named): number {
  return compareText(a.name, b.name) || compareText(a.type, b.type);
}

export function sortedByName(entries: readonly Entry[]): Entry[] {
  return entries.toSorted(compareEntries);
}

/** `py` for `py:class`. */
export function domainOf(type: string): string {
  return type.slice(0, type.indexOf(":"));
}
