import { groupBy } from "../collections.js";
import { concatBytes, encodeUtf8 } from "../text.js";
import { compress } from "./compression.js";
import { formatHeader } from "./header.js";
import { formatJson, formatSphobjinvJson } from "./json.js";
import { formatLine, writable } from "./line.js";
import type { Format, Inventory } from "./model.js";
import { recall, type Verbatim } from "./verbatim.js";

/** Writes an inventory. One that comes unchanged from `decodeInventory` keeps its lines byte for byte. */
export function encodeInventory(inventory: Inventory, format: Format = "inv"): Uint8Array {
  if (format === "json") return encodeUtf8(formatJson(inventory));
  if (format === "sphobjinv-json") return encodeUtf8(formatSphobjinvJson(inventory));
  const { header, body, level } = recall(inventory) ?? formatLines(inventory);
  return concatBytes([header, format === "inv" ? compress(body, level) : body]);
}

function formatLines({ project, version, entries, strayLines = [] }: Inventory): Verbatim {
  const strays = groupBy(strayLines, ({ position }) => (position in entries ? position : entries.length));
  const straysAt = (position: number): string => (strays.get(position) ?? []).map(({ text }) => `${text}\n`).join("");
  const lines = entries.map((entry, index) => `${straysAt(index)}${formatLine(writable(entry, `entry ${index}`))}\n`);
  return { header: formatHeader(project, version), body: encodeUtf8(lines.join("") + straysAt(entries.length)) };
}
