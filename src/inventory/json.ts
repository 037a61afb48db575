// The two JSON forms: objinv's own, and sphobjinv's.
import { ObjinvError } from "../errors.js";
import { enforce } from "../limits.js";
import { decodeUtf8 } from "../text.js";
import { abbreviate, expand, parseBody, splitLines, writable } from "./line.js";
import { domainOf, type Entry, type Inventory, type InventoryFile, type StrayLine } from "./model.js";

type JsonObject = Readonly<Record<string, unknown>>;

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
  const json = asObject(parse(bytes), "the top level");
  if (!("entries" in json) && !("count" in json)) {
    throw new ObjinvError('JSON, but not an inventory: it has neither "entries" nor sphobjinv\'s "count"');
  }
  const about = { project: text(json, "project", "the top level"), version: text(json, "version", "the top level") };
  if (!("entries" in json))
    return { inventory: { ...about, entries: sphobjinvEntries(json) }, format: "sphobjinv-json", flaws: [] };

  const entries = asList(json.entries, "entries").map((value, index) => ownEntry(value, `entries[${index}]`));
  const strayLines = asList(json.strayLines ?? [], "strayLines").map((value, index) =>
    strayLine(value, `strayLines[${index}]`),
  );
  return { inventory: { ...about, entries, strayLines }, format: "json", flaws: [] };
}

function parse(bytes: Uint8Array): unknown {
  const source = decodeUtf8(bytes);
  if (source === undefined) throw new ObjinvError("JSON that is neither UTF-8 nor UTF-16; save it as UTF-8");
  try {
    return JSON.parse(source);
  } catch (error) {
    const lineAt = (_: string, offset: string): string =>
      `at line ${source.slice(0, Number(offset)).split("\n").length}`;
    const cause = (error as SyntaxError).message.replace(/\s+/g, " ").replace(/at position (\d+).*/, lineAt);
    throw new ObjinvError(`invalid or truncated JSON: ${cause}`);
  }
}

function ownEntry(value: unknown, place: string): Entry {
  const json = asObject(value, place);
  const field = (key: string): string => text(json, key, place);
  const name = field("name");
  const title = field("title") === "-" ? name : field("title");
  return writable(
    { name, type: field("type"), priority: number(json, "priority", place), uri: field("uri"), title },
    place,
  );
}

function sphobjinvEntries(json: JsonObject): Entry[] {
  const keys = Object.keys(json).filter((key) => /^\d+$/.test(key));
  enforce("inventoryLines", keys.length);
  const count = number(json, "count", "the top level");
  if (count !== keys.length)
    throw new ObjinvError(`"count" is ${count}, but there are ${keys.length} numbered entries`);
  return keys.map((key) => {
    const place = `entry "${key}"`;
    const entry = asObject(json[key], place);
    const field = (name: string): string => text(entry, name, place);
    const type = `${field("domain")}:${field("role")}`;
    return writable(
      expand(field("name"), type, number(entry, "priority", place), field("uri"), field("dispname")),
      place,
    );
  });
}

function strayLine(value: unknown, place: string): StrayLine {
  const json = asObject(value, place);
  const line = text(json, "text", place);
  if (splitLines(line, 2).length > 1 || parseBody(line).entries.length > 0) {
    throw new ObjinvError(`${place} must be one line that is not an entry`);
  }
  return { position: number(json, "position", place), text: line };
}

function asObject(value: unknown, place: string): JsonObject {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as JsonObject;
  throw new ObjinvError(`${place} must be a JSON object`);
}

function asList(value: unknown, key: string): readonly unknown[] {
  if (!Array.isArray(value)) throw new ObjinvError(`"${key}" must be a list`);
  enforce("inventoryLines", value.length);
  return value;
}

function text(json: JsonObject, key: string, place: string): string {
  const value = json[key];
  if (typeof value === "string") return value;
  throw new ObjinvError(`${place} needs "${key}", as a string`);
}

/** sphobjinv writes its numbers as strings. */
function number(json: JsonObject, key: string, place: string): number {
  const value = json[key];
  if (typeof value === "number" || (typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value))) return Number(value);
  throw new ObjinvError(`${place} needs "${key}", as a number`);
}
