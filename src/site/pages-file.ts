// The file that tells the next release what this one's pages held. docs/formats.md describes it.
import { compareText } from "../collections.js";
import { ObjinvError } from "../errors.js";
import type { Inventory } from "../inventory/model.js";
import { checkFormat, jsonFields, jsonLines, parseJsonObject } from "../json.js";
import { isTable } from "../toml.js";
import { hashOf } from "./fingerprint.js";
import type { Page, Section } from "./model.js";

export const PAGES_FILE = "objinv-pages.json";

const FORMAT = "objinv-pages";
const VERSION = 1;

export function encodePagesFile(pages: readonly Page[], inventory: Inventory): string {
  return `${jsonFields([
    ["format", JSON.stringify(FORMAT)],
    ["version", String(VERSION)],
    ["inventory", JSON.stringify(checksumOf(inventory))],
    ["pages", encodePages(pages)],
  ])}\n`;
}

/** A deployment that deletes nothing leaves this file beside the inventory of a later build, which it does not describe. */
export function decodePagesFile(bytes: Uint8Array, inventory: Inventory): Page[] {
  const json = parseJsonObject(bytes);
  if (json.format !== FORMAT) throw new ObjinvError(`it has no "format": "${FORMAT}"`);
  checkFormat(json, "list of pages", VERSION);
  if (json.inventory !== checksumOf(inventory)) throw new ObjinvError("it is of another build than objects.inv");
  return decodePages(json.pages);
}

/** Of the version and the set of URIs, which an alias does not change. */
function checksumOf({ version, entries }: Inventory): string {
  const uris = [...new Set(entries.map(({ uri }) => uri))].sort(compareText);
  return (hashOf([version, ...uris].join("\n")) >>> 0).toString(16).padStart(8, "0");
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
