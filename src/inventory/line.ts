// The body of an inventory: lines of `name domain:type priority uri title`.
import { ObjinvError } from "../errors.js";
import { enforce } from "../limits.js";
import type { Entry, StrayLine } from "./model.js";

// Python's `\s` and `str.splitlines`, which both differ from JavaScript's.
const BREAKS = "\\n\\r\\v\\f\\x1c-\\x1e\\x85\\u2028\\u2029";
const SPACES = `${BREAKS} \\t\\x1f\\xa0\\u1680\\u2000-\\u200a\\u202f\\u205f\\u3000`;
const SPACE = `[${SPACES}]`;
const NON_SPACE = `[^${SPACES}]`;

const IS_SPACE = new RegExp(SPACE);
const LINE_BREAK = new RegExp(`[${BREAKS}]`);
const ANY_LINE = new RegExp(`([^${BREAKS}]*)(?:\\r\\n|[${BREAKS}]|$)`, "y");
/** Nearly every real line: a name with no spaces, and one space between fields. */
const USUAL_LINE = new RegExp(
  `(${NON_SPACE}+) ([a-z]+:${NON_SPACE}+) (-?\\d+) (${NON_SPACE}*) (${NON_SPACE}[^${BREAKS}]*)(?<!${SPACE})\\n`,
  "y",
);

// Sphinx matches `(.+?)\s+(\S+)\s+(-?\d+)\s+?(\S*)\s+(.*)`, which takes quadratic time on a run of spaces.
// Searching for the first place where the middle fields fit gives the same split in linear time.
const fields = (type: string, priority: string): RegExp =>
  new RegExp(`${SPACE}(${type})${SPACE}+(${priority})${SPACE}(${NON_SPACE}*)${SPACE}+`, "gu");
let patterns: { readonly sphinx: RegExp; readonly meant: RegExp } | undefined;

interface Body {
  readonly entries: Entry[];
  readonly strayLines: StrayLine[];
}

export function parseBody(text: string): Body {
  const entries: Entry[] = [];
  const strayLines: StrayLine[] = [];
  for (let offset = 0, lines = 1; offset < text.length; lines++) {
    enforce("inventoryLines", lines);
    USUAL_LINE.lastIndex = ANY_LINE.lastIndex = offset;
    const usual = USUAL_LINE.exec(text);
    if (usual) {
      entries.push(
        expand(usual[1] as string, usual[2] as string, toPriority(usual[3]), usual[4] as string, usual[5] as string),
      );
      offset = USUAL_LINE.lastIndex;
      continue;
    }
    const line = ANY_LINE.exec(text)?.[1] ?? "";
    offset = ANY_LINE.lastIndex;
    const entry = parseLine(line);
    if (entry) entries.push(entry);
    else if (trimEnd(line)) strayLines.push({ position: entries.length, text: line });
  }
  return { entries, strayLines };
}

/** The entry as Sphinx reads it; failing that, as its writer meant it, marked `unseen`. */
export function parseLine(line: string): Entry | undefined {
  patterns ??= {
    sphinx: fields(`${NON_SPACE}+`, "-?\\p{Nd}+"),
    meant: fields(`[^${SPACES}:]*:${NON_SPACE}*`, "-?\\d+(?:\\.\\d+)?"),
  };
  const trimmed = trimEnd(line);
  const seen = split(trimmed, patterns.sphinx);
  if (seen?.type.includes(":")) return seen;
  const meant = split(trimmed, patterns.meant);
  return meant && { ...meant, unseen: true };
}

function split(line: string, pattern: RegExp): Entry | undefined {
  pattern.lastIndex = 1;
  const match = pattern.exec(line);
  if (!match) return undefined;
  const [whole, type = "", priority, uri = ""] = match;
  const name = trimEnd(line.slice(0, match.index)) || line.charAt(0);
  return expand(name, type, toPriority(priority), uri, line.slice(match.index + whole.length));
}

/** Sphinx takes any run of digits, in any script. The result must be a number that is written back as digits. */
function toPriority(digits: string | undefined): number {
  return Math.max(Number.MIN_SAFE_INTEGER, Math.min(Number(digits) || 0, Number.MAX_SAFE_INTEGER));
}

/** A URI's final `$`, and a title of `-`, stand for the name. */
export function expand(name: string, type: string, priority: number, uri: string, title: string): Entry {
  return {
    name,
    type,
    priority,
    uri: uri.endsWith("$") ? uri.slice(0, -1) + name : uri,
    title: title === "-" ? name : title,
  };
}

/** The URI and title as a file holds them. Like Sphinx, it shortens an anchor but never a page. */
export function abbreviate({ name, uri, title }: Entry): { uri: string; title: string } {
  const stem = uri.slice(0, uri.length - name.length);
  // A URI that really ends in `$`, or holds a space, can only be written by way of the name.
  const shorten = uri.endsWith(name) && (stem.includes("#") || name.endsWith("$") || IS_SPACE.test(name));
  return { uri: shorten ? `${stem}$` : uri, title: title === name ? "-" : title };
}

export function formatLine(entry: Entry): string {
  const { uri, title } = abbreviate(entry);
  return `${entry.name} ${entry.type} ${entry.priority} ${uri} ${title}`;
}

/** What a reader gets once the entry is written, or undefined when no line can hold it unchanged. */
export function readBack(entry: Entry): Entry | undefined {
  const [read, ...more] = parseBody(`${formatLine(entry)}\n`).entries;
  const same =
    read?.name === entry.name && read.type === entry.type && read.uri === entry.uri && read.title === entry.title;
  // UTF-8 has no bytes for half of a surrogate pair.
  return same && more.length === 0 && !/\p{Cs}/u.test(formatLine(entry)) ? read : undefined;
}

/** Refuses an entry that would come back changed from a line, such as one with a line break in its title. */
export function writable(entry: Entry, place: string): Entry {
  const read = readBack(entry) ?? readBack({ ...entry, title: entry.title.trim() || entry.name });
  if (read) return read;
  throw new ObjinvError(
    `${place} (${JSON.stringify(entry.name.slice(0, 80))}) does not fit an inventory line: ` +
      'it needs a name, a "domain:type", a URI with no spaces, and no line break or lone surrogate',
  );
}

export function splitLines(text: string, most?: number): string[] {
  return text.split(LINE_BREAK, most);
}

function trimEnd(text: string): string {
  let end = text.length;
  while (end > 0 && IS_SPACE.test(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}
