// The JSON forms: objinv's own, sphobjinv's, and quartodoc's, which has sphobjinv's entries in a list.
import { ObjinvError } from "../errors.js";
import { parseJsonObject } from "../json.js";
import { enforce } from "../limits.js";
import { isTable, type Table } from "../toml.js";
import { asList, number, sphobjinvEntry, text } from "./fields.js";
import { abbreviate, parseBody, splitLines, writable } from "./line.js";
import { domainOf, type Entry, type Inventory, type InventoryFile, type StrayLine } from "./model.js";
import { SNAPSHOT_FORMAT, snapshotInventory } from "./snapshot.js";

type JsonFormat = "json" | "sphobjinv-json" | "quartodoc-json";

export function formatJson({ project, version, entries, strayLines }: Inventory): string {
  const json = {
    project,
    version,
    entries: entries.map(({ name, type, priority, uri, title }) => ({ name, type, priority, uri, title })),
    ...(strayLines?.length ? { strayLines } : {}),
  };
  return `${JSON.stringify(json, null, 2)}\n`;
}

export function formatSphobjinvJson({ project, version, entries }: Inventory): string {
  const numbered = entries.map((entry, index) => {
    const { uri, title } = abbreviate(entry);
    const domain = domainOf(entry.type);
    const role = entry.type.slice(domain.length + 1);
    return `"${index}": ${JSON.stringify({ name: entry.name, domain, role, priority: String(entry.priority), uri, dispname: title })}`;
  });
  // Built by hand, since an object would list its numeric keys before the others.
  const head = [
    `"project": ${JSON.stringify(project)}`,
    `"version": ${JSON.stringify(version)}`,
    `"count": ${entries.length}`,
  ];
  return `{\n  ${head.concat(numbered).join(",\n  ")}\n}\n`;
}

export function parseJson(bytes: Uint8Array): InventoryFile {
  const json = parseJsonObject(bytes);
  if (json.format === SNAPSHOT_FORMAT) return { inventory: snapshotInventory(json), format: "snapshot", flaws: [] };
  const format = formatOf(json);
  const about = { project: text(json, "project", "the top level"), version: text(json, "version", "the top level") };
  return { inventory: { ...about, ...bodyOf(json, format) }, format, flaws: [] };
}

function formatOf(json: Table): JsonFormat {
  if ("entries" in json) return "json";
  if ("items" in json) return "quartodoc-json";
  if ("count" in json) return "sphobjinv-json";
  throw new ObjinvError(
    'JSON, but not an inventory: it has no "entries", quartodoc\'s "items" or sphobjinv\'s "count"',
  );
}

function bodyOf(json: Table, format: JsonFormat): Pick<Inventory, "entries" | "strayLines"> {
  const readList = <T>(key: string, read: (item: Table, place: string) => T): T[] =>
    asList(json[key], key).map((item, index) => read(asObject(item, `${key}[${index}]`), `${key}[${index}]`));
  if (format === "sphobjinv-json") return { entries: numberedEntries(json) };
  if (format === "quartodoc-json") return { entries: readList("items", sphobjinvEntry) };
  return {
    entries: readList("entries", ownEntry),
    strayLines: json.strayLines ? readList("strayLines", strayLine) : [],
  };
}

function ownEntry(json: Table, place: string): Entry {
  const field = (key: string): string => text(json, key, place);
  const name = field("name");
  const title = field("title") === "-" ? name : field("title");
  return writable(
    { name, type: field("type"), priority: number(json, "priority", place), uri: field("uri"), title },
    place,
  );
}

function numberedEntries(json: Table): Entry[] {
  const keys = Object.keys(json).filter((key) => /^\d+$/.test(key));
  enforce("inventoryLines", keys.length);
  const count = number(json, "count", "the top level");
  if (count !== keys.length)
    throw new ObjinvError(`"count" is ${count}, but there are ${keys.length} numbered entries`);
  return keys.map((key) => sphobjinvEntry(asObject(json[key], `entry "${key}"`), `entry "${key}"`));
}

function strayLine(json: Table, place: string): StrayLine {
  const line = text(json, "text", place);
  if (splitLines(line, 2).length > 1 || parseBody(line).entries.length > 0) {
    throw new ObjinvError(`${place} must be one line that is not an entry`);
  }
  return { position: number(json, "position", place), text: line };
}

function asObject(value: unknown, place: string): Table {
  if (isTable(value)) return value;
  throw new ObjinvError(`${place} must be a JSON object`);
}
