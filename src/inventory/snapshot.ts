// The inventory within a snapshot, which is sorted so that git shows what changed. docs/formats.md describes it.
import { append, compareText, groupBy } from "../collections.js";
import { ObjinvError } from "../errors.js";
import { checkFormat, jsonFields, jsonLines } from "../json.js";
import { isTable, type Table } from "../toml.js";
import { asList, text } from "./fields.js";
import { IndexedInventory } from "./indexed.js";
import { formatLine, parseBody, splitLines } from "./line.js";
import { compareEntries, type Entry, type Inventory } from "./model.js";
import { aliasEntry } from "./originals.js";
import { formatSelector, parseSelector } from "./selector.js";
import { splitUri } from "./uri.js";

export const SNAPSHOT_FORMAT = "objinv-snapshot";
const VERSION = 1;

/** The first fields of a snapshot. `entries` has a record for each entry of each page: its line, and its aliases' names. */
export function snapshotFields(inventory: Inventory): [key: string, json: string][] {
  const { project, version, entries, strayLines = [] } = inventory;
  const { carried, lookup } = IndexedInventory.of(inventory);
  // Of two entries with one type and name, their order decides which Sphinx takes. So those stay together, under no page.
  const repeated = new Set(entries.filter((entry) => lookup.get(entry.type, entry.name) !== entry).map(formatSelector));
  const aliases = new Map<Entry, string[]>();
  const [originals, otherAliases]: [Entry[], Entry[]] = [[], []];
  for (const entry of entries.toSorted(compareEntries)) {
    const original = repeated.has(formatSelector(entry)) ? undefined : carried.get(entry);
    const selector = formatSelector({ name: entry.name, type: entry.type === original?.type ? undefined : entry.type });
    if (original && isSame(aliasOf(original, selector), entry)) append(aliases, original, selector);
    else (original ? otherAliases : originals).push(entry);
  }

  const records = [...originals, ...otherAliases].map((entry) => {
    const { page } = splitUri(entry.uri);
    const short = lineWithin(page, entry);
    const fits = !repeated.has(formatSelector(entry)) && isSame(entryWithin(page, short), entry);
    return { page: fits ? page : "", record: [fits ? short : formatLine(entry), ...(aliases.get(entry) ?? [])] };
  });
  const strays = strayLines.map((line) => ({ page: "", record: [line.text] }));
  const pages = [...groupBy([...records, ...strays], ({ page }) => page)].sort(([a], [b]) => compareText(a, b));
  return [
    ["format", JSON.stringify(SNAPSHOT_FORMAT)],
    ["version", String(VERSION)],
    ["project", JSON.stringify(project)],
    ["release", JSON.stringify(version)],
    ["entries", jsonFields(pages.map(([page, group]) => [page, jsonLines(group.map(({ record }) => record))]))],
  ];
}

export function snapshotInventory(json: Table): Inventory {
  checkFormat(json, "snapshot", VERSION);
  if (!isTable(json.entries)) throw new ObjinvError('a damaged snapshot: it needs "entries", as an object');
  const [entries, aliases, strayTexts]: [Entry[], Entry[], string[]] = [[], [], []];
  const isLine = (value: unknown): value is string => typeof value === "string" && splitLines(value, 2).length === 1;
  for (const [page, records] of Object.entries(json.entries)) {
    for (const record of asList(records, page)) {
      const [line, ...names]: string[] = Array.isArray(record) && record.every(isLine) ? record : [];
      const entry = line === undefined ? undefined : entryWithin(page, line);
      if (entry) {
        entries.push(entry);
        for (const selector of names) aliases.push(aliasOf(entry, selector));
      } else if (line !== undefined && page === "" && names.length === 0) strayTexts.push(line);
      else throw new ObjinvError(`a damaged snapshot: ${JSON.stringify(record).slice(0, 200)} is not an entry`);
    }
  }
  // An alias is told from its original by coming later.
  const all = Object.freeze(entries.concat(aliases.sort(compareEntries)));
  return {
    project: text(json, "project", "a snapshot"),
    version: text(json, "release", "a snapshot"),
    entries: all,
    strayLines: strayTexts.map((line) => ({ position: all.length, text: line })),
  };
}

/**
 * An entry's line without its page's URI, and with marks for the page's path. On a site with a page for each object, that
 * halves the inventory: `api/kit.Box std:doc -1 api/kit.Box.html kit.Box` becomes `^ std:doc -1  @`.
 */
function lineWithin(page: string, entry: Entry): string {
  const line = formatLine({ ...entry, uri: entry.uri.slice(page.length) });
  return marksFor(page).reduce((short, [mark, meaning]) => short.replaceAll(meaning, mark), line);
}

function entryWithin(page: string, short: string): Entry | undefined {
  const meanings = new Map(marksFor(page));
  const [entry] = parseBody(`${short.replace(/[~@^]/g, (mark) => meanings.get(mark) ?? mark)}\n`).entries;
  return entry && { ...entry, uri: page + entry.uri };
}

/** Sphinx writes a label in lower case. A page at the top of the site has too short a path to be worth a mark. */
function marksFor(page: string): [mark: string, meaning: string][] {
  const path = page.replace(/\.html$|\/$/, "");
  const name = path.slice(path.lastIndexOf("/") + 1);
  if (name === path) return [];
  return [["^", path], ["~", path.toLowerCase()], ...(name.includes(".") ? [["@", name] as [string, string]] : [])];
}

function aliasOf(original: Entry, selector: string): Entry {
  return aliasEntry({ type: original.type, ...parseSelector(selector) }, original);
}

function isSame(one: Entry | undefined, other: Entry): boolean {
  return one !== undefined && formatLine(one) === formatLine(other) && one.unseen === other.unseen;
}
