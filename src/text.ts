// Text as people save it (with a byte-order mark, or in the UTF-16 that PowerShell's `>` writes), and as it is safe to show.

export function encodeUtf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** The text, or undefined when the bytes are not UTF-8. A byte-order mark stays in the text. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  const text = decodeLoosely(bytes);
  // The strict decoder is the slower, and is needed only to tell a replaced byte from a U+FFFD that was written.
  try {
    return text.includes("\ufffd") ? new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes) : text;
  } catch {
    return undefined;
  }
}

/** The text, with U+FFFD for what is not UTF-8. */
export function decodeLoosely(bytes: Uint8Array): string {
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
}

/** Drops a byte-order mark and converts UTF-16. Any other bytes come back as they are. */
export function toPlainUtf8(bytes: Uint8Array): Uint8Array {
  const [first, second, third, fourth] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return bytes.subarray(3);
  // With no mark, UTF-16 shows in the zero half of each ASCII character.
  const little = (first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0);
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth);
  return little || big ? encodeUtf8(new TextDecoder(little ? "utf-16le" : "utf-16be").decode(bytes)) : bytes;
}

/** Like `decodeLoosely`, for a file that may have a byte-order mark or be in UTF-16. */
export function decodeAsSaved(bytes: Uint8Array): string {
  return decodeLoosely(toPlainUtf8(bytes));
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** Control characters, and the marks that break a line or reorder it. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
const UNPRINTABLE = /[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

const escapeCharacter = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** The text on one line, with every character that a terminal would act on written as an escape. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, escapeCharacter);
}

/** Like `printable`, for text whose line breaks are objinv's own. */
export function printableLines(text: string): string {
  return text.replace(UNPRINTABLE, (character) => (character === "\n" ? character : escapeCharacter(character)));
}

/** `1 entry`, `2,000 entries`. */
export function count(amount: number, one: string, many = `${one}s`): string {
  return `${digits(amount)} ${amount === 1 ? one : many}`;
}

/** `2,000`. `toLocaleString` would first load the locale's data. */
export function digits(amount: number): string {
  return String(amount).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** The end of a list that was cut short: `and 2 more`, or `and 2 more; --verbose prints them all`. */
export function andMore(amount: number, printedBy?: string): string {
  return `and ${digits(amount)} more${printedBy ? `; ${printedBy} prints them all` : ""}`;
}

/** The first `most` lines, and a last line that counts the others and names the option that prints them. */
export function firstLines(lines: readonly string[], most: number, printedBy = "--verbose"): string[] {
  return lines.length > most ? [...lines.slice(0, most), andMore(lines.length - most, printedBy)] : [...lines];
}

/** The first `most` names, on one line: `pack.Box, pack.Lid and 2 more`. */
export function firstAndCount(names: readonly string[], most = 1): string {
  const first = names.slice(0, most).join(", ");
  return names.length > most ? `${first} ${andMore(names.length - most)}` : first;
}

/** The first ten names, on one line that is safe to show. */
export function few(names: readonly string[]): string {
  return printable(firstAndCount(names, 10));
}
