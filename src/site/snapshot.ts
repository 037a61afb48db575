// A whole release in one file: its inventory, its pages and its history. docs/formats.md describes it.
import { ObjinvError } from "../errors.js";
import { snapshotFields } from "../inventory/snapshot.js";
import { jsonFields, jsonLines, parseJsonObject } from "../json.js";
import { historyFromJson, historyToJson } from "./history.js";
import { decodePages, encodePages } from "./pages-file.js";
import {
  ABSENT,
  allThere,
  lastKnown,
  type ReleaseReading,
  there,
  unknown,
  valueIfThere,
  valueOrError,
} from "./reading.js";
import { traitsField, traitsFromJson } from "./traits.js";

/** A page that is unknown stays so, with whatever was last known of it. */
export function encodeSnapshot({ inventory, pages, traits, isPartial, history: reading }: ReleaseReading): string {
  const history = valueOrError(reading);
  const unread = [...pages.keys()].filter((uri) => pages.get(uri)?.state === "unknown").sort();
  return `${jsonFields([
    ...snapshotFields(inventory),
    ...traitsField(traits),
    ["pages", encodePages([...pages.values()].flatMap((page) => lastKnown(page) ?? []))],
    ...(unread.length > 0 ? [["unread", jsonLines(unread)] as const] : []),
    ...(isPartial ? [["partial", "true"] as const] : []),
    ["history", history ? JSON.stringify(historyToJson(history), null, 1).replaceAll(/\n +/g, "\n") : "null"],
  ])}\n`;
}

/** What a snapshot has beside its inventory, which `decodeInventory` reads. */
export function decodeSnapshot(bytes: Uint8Array): Pick<ReleaseReading, "pages" | "traits" | "isPartial" | "history"> {
  const { history, traits, unread = [], ...json } = parseJsonObject(bytes);
  if (!Array.isArray(unread)) throw new ObjinvError('it is damaged: "unread" must be a list of pages');
  const pages = allThere(decodePages(json.pages));
  const notRead = unknown("refused", "they could not be read when the snapshot was taken");
  for (const uri of unread.map(String))
    pages.set(uri, { ...notRead, lastKnown: valueIfThere(pages.get(uri) ?? ABSENT) });
  return {
    pages,
    traits: traitsFromJson(traits),
    isPartial: json.partial === true,
    history: history === null ? ABSENT : there(historyFromJson(history)),
  };
}
