import { decodeLoosely, decodeUtf8, toPlainUtf8 } from "../../text.js";

/** PEP 263: a comment in the first two lines can declare the encoding. */
const DECLARATION = /^(?:[ \t\f]*(?:#[^\r\n]*)?\r?\n)??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)/;

/** Python's names for encodings, where the web's differ. */
const LABELS: readonly (readonly [RegExp, string])[] = [
  [/^(utf-?8|u8)\b.*/, "utf-8"],
  [/^(iso-)?latin-?(\d)$/, "latin$2"],
  [/^(cp932|sjis|shift-?jis)$/, "shift_jis"],
  [/^cp936$/, "gbk"],
  [/^cp949$/, "euc-kr"],
  [/^cp950$/, "big5"],
  [/^mac-?roman$/, "macintosh"],
];

interface DecodedSource {
  /** With LF for every line end. */
  readonly text: string;
  readonly problem?: { readonly line: number; readonly message: string };
}

/** Decodes a source file as Python does. Bytes that do not fit are replaced and reported, since few names hold them. */
export function decodeSource(file: Uint8Array): DecodedSource {
  const bytes = toPlainUtf8(file);
  const declared = bytes === file ? DECLARATION.exec(decodeLoosely(bytes.subarray(0, 512)))?.[1] : undefined;
  const exact = declared ? decodeAs(declared, bytes) : decodeUtf8(bytes);
  const decoded = exact ?? decodeLoosely(bytes);
  const text = decoded.includes("\r") ? decoded.replace(/\r\n?/g, "\n") : decoded;
  const damage = exact === undefined ? text.indexOf("\ufffd") : -1;
  if (damage < 0) return { text };
  const line = text.slice(0, damage).split("\n").length;
  return {
    text,
    problem: { line, message: `cannot be decoded as ${declared ?? "UTF-8"}; names beyond ASCII may be missed` },
  };
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  const spelled = encoding.toLowerCase().replaceAll("_", "-");
  const label = LABELS.reduce((name, [python, web]) => name.replace(python, web), spelled);
  try {
    return new TextDecoder(label, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
