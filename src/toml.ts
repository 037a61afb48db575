// TOML as people save it, with its errors put into words.
import { parse, TomlError } from "smol-toml";
import { ObjinvError } from "./errors.js";
import { decodeUtf8, toPlainUtf8 } from "./text.js";

/** A TOML table, or a JSON object. */
export type Table = Readonly<Record<string, unknown>>;

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

export function parseToml(bytes: Uint8Array): Table {
  const text = decodeUtf8(toPlainUtf8(bytes));
  if (text === undefined) throw new ObjinvError("neither UTF-8 nor UTF-16; save it as UTF-8");
  try {
    return parse(text.replace(/\r\n?/g, "\n"));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split("\n")[0]?.replace("Invalid TOML document: ", "") ?? "";
    const hint = cause.includes("redefine")
      ? '; give each key once, and put dotted names in quotes ("pack.old" = …)'
      : "";
    throw new ObjinvError(`line ${error.line}: not valid TOML: ${cause}${hint}`);
  }
}
