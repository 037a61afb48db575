import { deflateSync } from "node:zlib";
import { header } from "./files.js";

/** An objects.inv with exactly this body and header, made without the code under test. */
export function packed(body: string | Uint8Array, head = header(), level?: number) {
  return Buffer.concat([Buffer.from(head), deflateSync(body, { level })]);
}

/** The ways in which editors and shells save one text. */
export const SAVED_AS: Record<string, (text: string) => Buffer> = {
  "a BOM": (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "UTF-16, a BOM and CRLF": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "UTF-16 and no BOM": (text) => Buffer.from(text, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};
