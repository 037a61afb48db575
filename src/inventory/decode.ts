import { ObjinvError } from "../errors.js";
import { enforce, LIMITS } from "../limits.js";
import { decodeAsSaved, decodeLoosely, decodeUtf8, encodeUtf8, toPlainUtf8 } from "../text.js";
import { type Decompress, decompress, isGzip, type Level, levelOf, mayBeZlib } from "./compression.js";
import { DOCINVENTORIES_SIGNATURE, parseDocInventories } from "./docinventories.js";
import { type Header, parseHeader, SIGNATURE } from "./header.js";
import { parseJson } from "./json.js";
import { parseBody, parseLine, splitLines } from "./line.js";
import type { Entry, Flaw, Inventory, InventoryFile, StrayLine } from "./model.js";
import { remember } from "./verbatim.js";

const TRUNCATED = "truncated: its compressed data ends early; build or download it again";

/** What some bytes are, as far as their start tells. */
export type Content = "sphinx" | "json" | "toml" | "gzip" | "empty" | "html" | "doxygen" | "lfs-pointer" | "unknown";

const NOT_AN_INVENTORY = {
  empty: "empty (zero bytes), not an inventory; build or download it again",
  html: "an HTML page, not an inventory; the inventory is the objects.inv at the root of the docs",
  doxygen: "a Doxygen tag file, not an inventory; Sphinx links to one through sphinxcontrib-doxylink",
  "lfs-pointer": "a Git LFS pointer, not an inventory; run `git lfs pull`",
  gzip: "gzip inside gzip, not an inventory; unpack it once",
  unknown: `not an inventory: it is not JSON, and starts with neither "${SIGNATURE.trim()}" nor "# DocInventory version"`,
} satisfies Partial<Record<Content, string>>;

/** Reads an inventory in any form: versions 1 and 2, gzip, plain text, JSON, or DocInventories' TOML. */
export function decodeInventory(data: Uint8Array | string): Inventory {
  return decodeFile(typeof data === "string" ? encodeUtf8(data) : data).inventory;
}

export function decodeFile(file: Uint8Array, unpack: Decompress = decompress): InventoryFile {
  enforce("inventoryBytes", file.length);
  const unwrapped = isGzip(file) ? gunzip(file, unpack) : file;
  const bytes = toPlainUtf8(unwrapped);
  const content = sniff(bytes);
  if (content === "json") return parseJson(bytes);
  if (content === "toml") return parseDocInventories(bytes);
  if (content !== "sphinx") throw new ObjinvError(NOT_AN_INVENTORY[content]);

  const read = decodeSphinx(bytes, unpack);
  const flaws = new Set(read.flaws);
  if (unwrapped !== file) flaws.add("gzip");
  if (bytes !== unwrapped) flaws.add("byte-order-mark");
  return { ...read, flaws: [...flaws] };
}

export function sniff(bytes: Uint8Array): Content {
  if (bytes.length === 0) return "empty";
  if (isGzip(bytes)) return "gzip";
  const start = decodeAsSaved(bytes.subarray(0, 1024)).trimStart();
  if (start.startsWith(SIGNATURE) || (start && SIGNATURE.startsWith(start))) return "sphinx";
  // Of the forms that start with a merge conflict, only a snapshot is kept in git as text.
  if (start.startsWith("{") || start.startsWith("<<<<<<<")) return "json";
  if (start.startsWith("<")) return /^(?:<\?[^>]*>\s*)?<tagfile\b/.test(start) ? "doxygen" : "html";
  if (DOCINVENTORIES_SIGNATURE.test(start)) return "toml";
  return start.startsWith("version https://git-lfs") ? "lfs-pointer" : "unknown";
}

function gunzip(file: Uint8Array, unpack: Decompress): Uint8Array {
  const result = unpack(file);
  if (typeof result !== "string") return result;
  throw new ObjinvError(result === "truncated" ? TRUNCATED : "its gzip data is damaged; download it again");
}

function decodeSphinx(file: Uint8Array, unpack: Decompress): InventoryFile {
  // A text file can end its lines with CR alone; the header of a compressed one never does.
  const bytes = file.includes(0x0a) ? file : toLf(file);
  const header = parseHeader(bytes);
  const rest = bytes.subarray(header.end);
  if (header.formatVersion === 1) return decodeVersion1(header, rest);

  const unpacked = mayBeZlib(rest) ? unpack(rest) : "damaged";
  if (typeof unpacked !== "string") return decodeVersion2(header, unpacked, "inv", levelOf(rest));
  const crlf = header.bytes.includes(0x0d);
  if (!isText(rest)) throw new ObjinvError(explainDamage(rest, unpacked, crlf));
  return crlf ? decodeSphinx(toLf(bytes), unpack) : decodeVersion2(header, new Uint8Array(rest), "text");
}

function decodeVersion2(header: Header, body: Uint8Array, format: "inv" | "text", level?: Level): InventoryFile {
  const text = decodeUtf8(body);
  const flaws: readonly Flaw[] = text === undefined ? [...header.flaws, "not-utf8"] : header.flaws;
  const inventory = { project: header.project, version: header.version, ...parseBody(text ?? decodeLoosely(body)) };
  return { inventory: remember(inventory, { header: header.bytes, body, level }), format, flaws };
}

/** Version 1 has lines of `name type page`, all of them Python's, and Sphinx derives the anchor from the name. */
function decodeVersion1({ project, version, flaws }: Header, body: Uint8Array): InventoryFile {
  const text = decodeUtf8(body);
  if (text === undefined) throw new ObjinvError("a version 1 inventory that is not UTF-8; save it as UTF-8");
  const lines = splitLines(text, LIMITS.inventoryLines.most + 2);
  if (lines.at(-1) === "") lines.pop();
  enforce("inventoryLines", lines.length);
  const entries: Entry[] = [];
  const strayLines: StrayLine[] = [];
  for (const line of lines) {
    const [name, kind, ...words] = line.trim().split(/\s+/);
    const page = words.join("%20");
    if (!name) continue;
    if (!page) strayLines.push({ position: entries.length, text: line });
    else if (kind === "mod")
      entries.push({ name, type: "py:module", priority: 0, uri: `${page}#module-${name}`, title: name });
    else entries.push({ name, type: `py:${kind}`, priority: 1, uri: `${page}#${name}`, title: name });
  }
  return { inventory: { project, version, entries, strayLines }, format: "inv-1", flaws };
}

/** Whether a body that did not unpack is plain lines, rather than compressed data that came to harm. */
function isText(body: Uint8Array): boolean {
  const start = body.subarray(0, 4096);
  const binary = start.some((byte) => byte < 0x09);
  // At level 0, zlib leaves the lines readable, so readable lines do not show that this is text.
  if (binary && mayBeZlib(body)) return false;
  if (splitLines(decodeLoosely(start), 5).some((line) => parseLine(line))) return true;
  return !binary && !mayBeZlib(body) && !decodeLoosely(start.subarray(0, 3)).includes("x\ufffd");
}

function explainDamage(packed: Uint8Array, failure: "truncated" | "damaged", crlfHeader: boolean): string {
  const advice = "add `*.inv binary` to .gitattributes and restore the file";
  if (crlfHeader && packed.includes(0x0a) && packed.every((byte, at) => byte !== 0x0a || packed[at - 1] === 0x0d)) {
    return `its compressed data was damaged by line-end conversion (LF to CRLF); ${advice}`;
  }
  if (failure === "truncated") return TRUNCATED;
  return `its compressed data is damaged, most often by line-end conversion or by saving it as text; ${advice}`;
}

function toLf(bytes: Uint8Array): Uint8Array {
  const withoutCrlf = bytes.filter((byte, at) => byte !== 0x0d || bytes[at + 1] !== 0x0a);
  return withoutCrlf.map((byte) => (byte === 0x0d ? 0x0a : byte));
}
