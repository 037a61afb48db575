// A whole release in one file: its inventory, its pages and its history. docs/formats.md describes it.
import { snapshotFields } from "../inventory/snapshot.js";
import { jsonFields, parseJsonObject } from "../json.js";
import { historyFromJson, historyToJson } from "./history.js";
import type { Release } from "./model.js";
import { decodePages, encodePages } from "./pages-file.js";

export function encodeSnapshot({ inventory, pages, history }: Omit<Release, "origin">): string {
  return `${jsonFields([
    ...snapshotFields(inventory),
    ["pages", encodePages(pages)],
    ["history", history ? JSON.stringify(historyToJson(history), null, 1).replaceAll(/\n +/g, "\n") : "null"],
  ])}\n`;
}

/** What a snapshot has beside its inventory, which `decodeInventory` reads. */
export function decodeSnapshot(bytes: Uint8Array): Pick<Release, "pages" | "history"> {
  const { pages, history } = parseJsonObject(bytes);
  return { pages: decodePages(pages), history: history === null ? undefined : historyFromJson(history) };
}
