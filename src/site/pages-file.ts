// The file that tells the next release what this one's pages held. docs/formats.md describes it.
import { compareText } from "../collections.js";
import { ifPossible, ObjinvError } from "../errors.js";
import type { Inventory } from "../inventory/model.js";
import { checkFormat, jsonFields, jsonLines, parseJsonObject } from "../json.js";
import { isTable } from "../toml.js";
import { hashOf } from "./fingerprint.js";
import { encodeHistory, HISTORY_FILE, type History } from "./history.js";
import { SEARCH_INDEX } from "./listed-pages.js";
import type { Page, Section } from "./model.js";
import type { SiteFiles } from "./pages.js";
import { type Traits, traitsField, traitsFromJson } from "./traits.js";

export const PAGES_FILE = "objinv-pages.json";

const FORMAT = "objinv-pages";
const VERSION = 1;

/** Where Sphinx, MkDocs and Zensical keep the search index, which changes whenever a page's words do. */
const SEARCH_INDEXES = [SEARCH_INDEX, "search/search_index.json", "search.json"];

/** It has a checksum of each file that it was written beside. Those from before objinv 1.0 have only the inventory's. */
export interface PagesFile {
  readonly pages: readonly Page[];
  readonly traits: Traits;
  readonly inventory: unknown;
  readonly history: unknown;
  readonly searchIndex?: { readonly name: string; readonly checksum: unknown };
}

interface Build {
  readonly inventory: Inventory;
  readonly history: History;
  readonly traits: Traits;
  readonly files: SiteFiles;
}

export function encodePagesFile(pages: readonly Page[], { inventory, history, traits, files }: Build): string {
  const indexes = SEARCH_INDEXES.flatMap((name) => {
    const text = ifPossible(() => files.read(name));
    return text === undefined ? [] : [["searchIndex", JSON.stringify({ [name]: checksumOfIndex(text) })] as const];
  });
  return `${jsonFields([
    ["format", JSON.stringify(FORMAT)],
    ["version", String(VERSION)],
    ["inventory", JSON.stringify(checksumOfInventory(inventory))],
    ["history", JSON.stringify(checksumOf(encodeHistory(history)))],
    ...indexes.slice(0, 1),
    ...traitsField(traits),
    ["pages", encodePages(pages)],
  ])}\n`;
}

export function decodePagesFile(bytes: Uint8Array): PagesFile {
  const json = parseJsonObject(bytes);
  if (json.format !== FORMAT) throw new ObjinvError(`it has no "format": "${FORMAT}"`);
  checkFormat(json, "list of pages", VERSION);
  const { inventory, history } = json;
  const indexes = isTable(json.searchIndex) ? json.searchIndex : {};
  const name = SEARCH_INDEXES.find((known) => known in indexes);
  const searchIndex = name === undefined ? undefined : { name, checksum: indexes[name] };
  return { pages: decodePages(json.pages), traits: traitsFromJson(json.traits), inventory, history, searchIndex };
}

/** The name of a file that is not the one that `file` was written beside, if there is one. */
export function fileOfOtherBuild(
  file: PagesFile,
  beside: { readonly inventory: Inventory; readonly searchIndex?: string; readonly history?: History },
): string | undefined {
  const { inventory, searchIndex, history } = beside;
  if (file.inventory !== checksumOfInventory(inventory)) return "objects.inv";
  if (searchIndex !== undefined && file.searchIndex?.checksum !== checksumOfIndex(searchIndex))
    return file.searchIndex?.name;
  return file.history && history && file.history !== checksumOf(encodeHistory(history)) ? HISTORY_FILE : undefined;
}

/** Of the version and the set of URIs, which an alias does not change. */
function checksumOfInventory({ version, entries }: Inventory): string {
  const uris = [...new Set(entries.map(({ uri }) => uri))].sort(compareText);
  return checksumOf([version, ...uris].join("\n"));
}

/** Of the ASCII letters alone, since git and minifiers change line ends, spaces, quotes, escapes and numbers. */
function checksumOfIndex(text: string): string {
  return checksumOf(text.replace(/\\u\w{4}|\d+e\d+|[^a-z]/gi, ""));
}

function checksumOf(text: string): string {
  return (hashOf(text) >>> 0).toString(16).padStart(8, "0");
}

export function encodePages(pages: readonly Page[]): string {
  const sorted = pages.toSorted((a, b) => compareText(a.uri, b.uri));
  return jsonFields(sorted.map((page) => [page.uri, jsonLines(recordsOf(page))]));
}

export function recordsOf({ sections, anchors, redirect }: Page): unknown[] {
  return [
    ...(redirect === undefined ? [] : [["redirect", redirect]]),
    ...sections.map(({ kind, depth, title, ids, fingerprint: { size, sample } = { size: 0, sample: [] } }) => [
      kind,
      depth,
      title,
      ids,
      size,
      toBase64(sample),
    ]),
    ...anchors.toSorted(compareText).map((anchor) => ["anchor", anchor]),
  ];
}

export function decodePages(json: unknown): Page[] {
  if (!isTable(json)) throw new ObjinvError('it is damaged: it needs "pages", as an object');
  return Object.entries(json).map(([uri, records]) => decodePage(uri, records));
}

export function decodePage(uri: string, records: unknown): Page {
  const damaged = (what: string): ObjinvError =>
    new ObjinvError(`it is damaged: the page ${JSON.stringify(uri)} has ${what.slice(0, 200)}`);
  if (!Array.isArray(records)) throw damaged("no list of records");
  const [sections, anchors]: [Section[], string[]] = [[], []];
  let redirect: string | undefined;
  for (const record of records as unknown[]) {
    const [kind, ...fields]: unknown[] = Array.isArray(record) ? record : [];
    const section = kind === "heading" || kind === "object" ? toSection(kind, fields) : undefined;
    if (section) sections.push(section);
    else if (kind === "anchor" && typeof fields[0] === "string") anchors.push(fields[0]);
    else if (kind === "redirect" && typeof fields[0] === "string") redirect = fields[0];
    else throw damaged(`the record ${JSON.stringify(record)}`);
  }
  return { uri, sections, anchors, redirect };
}

function toSection(kind: Section["kind"], [depth, title, ids, size, hashes]: unknown[]): Section | undefined {
  const isCount = (value: unknown): value is number => Number.isInteger(value) && (value as number) >= 0;
  const hasIds = Array.isArray(ids) && ids.every((id) => typeof id === "string");
  const hasHashes = typeof hashes === "string" && /^[A-Za-z\d+/]*$/.test(hashes) && hashes.length % 4 === 0;
  if (!isCount(depth) || typeof title !== "string" || !hasIds || !isCount(size) || !hasHashes) return undefined;
  return { kind, depth, title, ids, fingerprint: { size, sample: fromBase64(hashes) } };
}

/** Each hash is three bytes, the highest first. */
function toBase64(hashes: readonly number[]): string {
  return btoa(hashes.map((hash) => String.fromCharCode(hash >>> 16, (hash >>> 8) & 0xff, hash & 0xff)).join(""));
}

function fromBase64(text: string): number[] {
  const bytes = atob(text);
  const byteAt = (at: number): number => bytes.charCodeAt(at);
  return Array.from(
    { length: bytes.length / 3 },
    (_, at) => (byteAt(3 * at) << 16) | (byteAt(3 * at + 1) << 8) | byteAt(3 * at + 2),
  );
}
