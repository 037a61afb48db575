// The lines before an inventory's body.
import { ObjinvError } from "../errors.js";
import { concatBytes, decodeLoosely, decodeUtf8, encodeUtf8 } from "../text.js";
import type { Flaw } from "./model.js";

export const SIGNATURE = "# Sphinx inventory version ";

export interface Header {
  readonly formatVersion: 1 | 2;
  readonly project: string;
  readonly version: string;
  /** The header to write back: as it was read, unless Sphinx would refuse that. */
  readonly bytes: Uint8Array;
  /** Where the body starts. */
  readonly end: number;
  readonly flaws: readonly Flaw[];
}

export function formatHeader(project: string, version: string): Uint8Array {
  const oneLine = (text: string): string => text.replace(/[\r\n]+/g, " ");
  const lines = [
    `${SIGNATURE}2`,
    `# Project: ${oneLine(project)}`,
    `# Version: ${oneLine(version)}`,
    "# The remainder of this file is compressed using zlib.",
  ];
  return encodeUtf8(`${lines.join("\n")}\n`);
}

export function parseHeader(bytes: Uint8Array): Header {
  const kept: Uint8Array[] = [];
  const flaws = new Set<Flaw>();
  let end = 0;

  const nextLine = (): string => {
    while (bytes[end] === 0x0a || bytes[end] === 0x0d) {
      flaws.add("blank-header-line");
      end++;
    }
    const newline = bytes.indexOf(0x0a, end);
    const line = bytes.subarray(end, newline < 0 ? undefined : newline + 1);
    const text = decodeLoosely(line).trim();
    if (newline < 0 && !text.endsWith("zlib."))
      throw new ObjinvError("truncated inside its header; build or download it again");
    end += line.length;
    kept.push(newline < 0 ? encodeUtf8(`${text}\n`) : line);
    if (decodeUtf8(line) === undefined) flaws.add("not-utf8");
    return text;
  };
  const field = (label: string): string => {
    const line = nextLine();
    if (line.startsWith(label)) return line.slice(label.length).replace(/^ /, "");
    if (!line.startsWith("#")) throw new ObjinvError(`its header lacks the line "${label} …"`);
    // Sphinx cuts off the label's length and never looks at it.
    return line.slice(label.length + 1);
  };

  const formatVersion = nextLine().slice(SIGNATURE.length);
  if (formatVersion !== "1" && formatVersion !== "2") {
    throw new ObjinvError(`inventory version "${formatVersion.slice(0, 20)}" is unknown; versions 1 and 2 can be read`);
  }
  // Sphinx strips the end of the first line, but not its start.
  if (kept[0]?.[0] !== SIGNATURE.charCodeAt(0)) flaws.add("bad-header");
  const project = field("# Project:");
  const version = field("# Version:");
  if (formatVersion === "2") {
    const last = nextLine();
    if (!last.startsWith("#"))
      throw new ObjinvError('its header lacks the fourth line, "# The remainder of this file…"');
    if (!last.includes("zlib")) flaws.add("bad-header");
  }
  const written = flaws.has("bad-header") ? formatHeader(project, version) : concatBytes(kept);
  return { formatVersion: formatVersion === "1" ? 1 : 2, project, version, bytes: written, end, flaws: [...flaws] };
}
