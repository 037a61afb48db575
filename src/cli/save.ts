import { ObjinvError } from "../errors.js";
import type { Format } from "../inventory/model.js";
import { writeAtomically } from "../io/write.js";
import { decodeLoosely, printableLines } from "../text.js";
import { isTerminal, print } from "./output.js";

/** Writes an encoded inventory to a file, or to stdout for `-`. */
export function save(destination: string, bytes: Uint8Array, format: Format): void {
  if (destination !== "-") writeAtomically(destination, bytes);
  else if (!isTerminal("stdout")) print(bytes);
  else if (format !== "inv") print(printableLines(decodeLoosely(bytes)));
  else throw new ObjinvError("compressed data would garble the terminal; pass -o FILE, or redirect the output");
}
