// A rewrite keeps every byte that it has no reason to change: odd spacing, stray lines, text that is not UTF-8.
// The bytes are remembered against the inventory object itself, so a changed copy can never be written from stale ones.
import { concatBytes, encodeUtf8 } from "../text.js";
import type { Level } from "./compression.js";
import { formatLine } from "./line.js";
import type { Entry, Inventory } from "./model.js";

/** The four header lines, the uncompressed body, and how to compress it. */
export interface Verbatim {
  readonly header: Uint8Array;
  readonly body: Uint8Array;
  readonly level?: Level;
}

const remembered = new WeakMap<Inventory, Verbatim>();

/** Ties an inventory to the bytes that it was read from, and freezes it so that the two stay in step. */
export function remember(inventory: Inventory, verbatim: Verbatim): Inventory {
  Object.freeze(inventory.entries);
  remembered.set(Object.freeze(inventory), verbatim);
  return inventory;
}

export function recall(inventory: Inventory): Verbatim | undefined {
  return remembered.get(inventory);
}

/** A new inventory with more entries at its end. The lines that it had stay as they were, byte for byte. */
export function appendEntries(inventory: Inventory, added: readonly Entry[]): Inventory {
  if (added.length === 0) return inventory;
  const longer = { ...inventory, entries: inventory.entries.concat(added) };
  const verbatim = recall(inventory);
  if (!verbatim) return longer;
  const unfinished = verbatim.body.length > 0 && verbatim.body.at(-1) !== 0x0a;
  const lines = encodeUtf8(`${unfinished ? "\n" : ""}${added.map(formatLine).join("\n")}\n`);
  // No published file has these bytes to match, so the faster level will do.
  return remember(longer, { header: verbatim.header, body: concatBytes([verbatim.body, lines]), level: 6 });
}
