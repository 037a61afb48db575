// The inventory within a snapshot, which is sorted so that git shows what changed. docs/formats.md describes it.
import { append, compareText } from "../collections.js";
import { ObjinvError } from "../errors.js";
import { checkFormat, jsonLines } from "../json.js";
import type { Table } from "../toml.js";
import { asList, text } from "./fields.js";
import { IndexedInventory } from "./indexed.js";
import { formatLine, parseBody, splitLines } from "./line.js";
import type { Entry, Inventory } from "./model.js";
import { formatSelector, parseSelector } from "./selector.js";

export const SNAPSHOT_FORMAT = "objinv-snapshot";
const SNAPSHOT_VERSION = 1;

/** The first fields of a snapshot. A record in `entries` is an entry's line, followed by the names of its aliases. */
export function snapshotFields(inventory: Inventory): [key: string, json: string][] {
  const { project, version, entries, strayLines = [] } = inventory;
  const { carried, lookup } = IndexedInventory.of(inventory);
  // Of two entries with one type and name, their order decides which Sphinx takes. So those keep lines of their own.
  const repeated = new Set(
    entries.map((entry) => (lookup.get(entry.type, entry.name) === entry ? "" : formatSelector(entry))),
  );
  const aliases = new Map<Entry, string[]>();
  const [originals, otherAliases]: [Entry[], Entry[]] = [[], []];
  for (const entry of entries.toSorted(compareEntries)) {
    const original = repeated.has(formatSelector(entry)) ? undefined : carried.get(entry);
    const selector = formatSelector({ name: entry.name, type: entry.type === original?.type ? undefined : entry.type });
    if (original && formatLine(aliasOf(original, selector)) === formatLine(entry)) append(aliases, original, selector);
    else (original ? otherAliases : originals).push(entry);
  }
  const records = [
    ...[...originals, ...otherAliases].map((entry) => [formatLine(entry), ...(aliases.get(entry) ?? [])]),
    ...strayLines.map(({ text }) => [text]),
  ];
  return [
    ["format", JSON.stringify(SNAPSHOT_FORMAT)],
    ["version", String(SNAPSHOT_VERSION)],
    ["project", JSON.stringify(project)],
    ["release", JSON.stringify(version)],
    ["entries", jsonLines(records)],
  ];
}

export function snapshotInventory(json: Table): Inventory {
  checkFormat(json, "snapshot", SNAPSHOT_VERSION);
  const [entries, aliases, strayTexts]: [Entry[], Entry[], string[]] = [[], [], []];
  for (const [at, record] of asList(json.entries, "entries").entries()) {
    const [line, ...names]: string[] =
      Array.isArray(record) && record.every((one) => typeof one === "string") ? record : [];
    const isSound = line !== undefined && [line, ...names].every((one) => splitLines(one, 2).length === 1);
    const [entry] = isSound ? parseBody(line).entries : [];
    if (entry) {
      entries.push(entry);
      for (const selector of names) aliases.push(aliasOf(entry, selector));
    } else if (isSound && names.length === 0) strayTexts.push(line);
    else
      throw new ObjinvError(`a damaged snapshot: entries[${at}] must be an entry's line, and the names of its aliases`);
  }
  // An alias is told from its original by coming later.
  const all = Object.freeze(entries.concat(aliases.sort(compareEntries)));
  const strayLines = strayTexts.map((text) => ({ position: all.length, text }));
  return {
    project: text(json, "project", "a snapshot"),
    version: text(json, "release", "a snapshot"),
    entries: all,
    strayLines,
  };
}

function aliasOf(original: Entry, selector: string): Entry {
  const { name, type = original.type } = parseSelector(selector);
  const title = type === "std:label" || type === "std:doc" ? original.title : name;
  return { name, type, priority: -1, uri: original.uri, title };
}

function compareEntries(a: Entry, b: Entry): number {
  return compareText(a.name, b.name) || compareText(a.type, b.type);
}
