// Reading JSON with its errors put into words, and writing it with a record on each line.
import { ObjinvError } from "./errors.js";
import { decodeUtf8, toPlainUtf8 } from "./text.js";
import { isTable, type Table } from "./toml.js";

export const CONFLICT_MARKER = /^(?:<{7}|={7}|>{7})(?: |\r?$)/m;

export function parseJsonObject(bytes: Uint8Array): Table {
  const source = decodeUtf8(toPlainUtf8(bytes));
  if (source === undefined) throw new ObjinvError("JSON that is neither UTF-8 nor UTF-16; save it as UTF-8");
  const lineAt = (offset: number): string => `at line ${source.slice(0, offset).split("\n").length}`;
  let json: unknown;
  try {
    json = JSON.parse(source);
  } catch (error) {
    const conflict = source.search(CONFLICT_MARKER);
    if (conflict >= 0)
      throw new ObjinvError(
        `it has merge conflict markers ${lineAt(conflict)}; keep one side whole, as with git checkout --theirs`,
      );
    const { message } = error as SyntaxError;
    const cause = message.replace(/\s+/g, " ").replace(/at position (\d+).*/, (_, offset) => lineAt(Number(offset)));
    throw new ObjinvError(`invalid or truncated JSON: ${cause}`);
  }
  if (isTable(json)) return json;
  throw new ObjinvError("the top level must be a JSON object");
}

/** For text that can be done without. Undefined if it is not JSON. */
export function parseIfJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Like `parseIfJson`, with an empty object in place of anything but an object. */
export function objectIfJson(text: string): Table {
  const json = parseIfJson(text);
  return isTable(json) ? json : {};
}

/** Checks the `"version"` of one of objinv's own files. */
export function checkFormat({ version }: Table, noun: string, readable: number): void {
  if (typeof version === "number" && version > readable)
    throw new ObjinvError(
      `a ${noun} in version ${version} of the format, and this objinv reads ${readable}; upgrade it`,
    );
  if (version !== readable) throw new ObjinvError(`a damaged ${noun}: it needs "version": ${readable}`);
}

/** A JSON list with each item on a line. */
export function jsonLines(items: readonly unknown[]): string {
  return items.length === 0 ? "[]" : `[\n${items.map((item) => JSON.stringify(item)).join(",\n")}\n]`;
}

/** A JSON object with each key at the start of a line. The values are JSON already. */
export function jsonFields(fields: readonly (readonly [key: string, json: string])[]): string {
  return fields.length === 0
    ? "{}"
    : `{\n${fields.map(([key, json]) => `${JSON.stringify(key)}: ${json}`).join(",\n")}\n}`;
}
