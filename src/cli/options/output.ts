import { join } from "node:path";
import { ObjinvError } from "../../errors.js";
import type { Format } from "../../inventory/model.js";
import { statOf } from "../../io/files.js";
import { writeAtomically } from "../../io/write.js";
import { decodeLoosely, printableLines } from "../../text.js";
import { isTerminal, print } from "../render/print.js";

/** Whether `-o` names a folder: one that is there, or by its final slash one that is to be made. */
export function namesFolder(output: string): boolean {
  return output !== "-" && (/[\\/]$/.test(output) || statOf(output)?.isDirectory() === true);
}

/** The file that `-o` names. In a folder, that is the one called `name`. */
export function fileAt(output: string, name: string): string {
  return namesFolder(output) ? join(output, name) : output;
}

/** Writes an encoded inventory to a file, or to stdout for `-`. */
export function save(destination: string, bytes: Uint8Array, format: Format): void {
  if (destination === "") throw new ObjinvError("the name after -o is empty; if it comes from a variable, set that");
  if (destination !== "-") writeAtomically(destination, bytes);
  else if (!isTerminal("stdout")) print(bytes);
  else if (format !== "inv") print(printableLines(decodeLoosely(bytes)));
  else throw new ObjinvError("compressed data would garble the terminal; pass -o FILE, or redirect the output");
}

/** `what` is the file that the command writes, such as `the inventory`. */
export function checkOutputIsFree(what: string, destination: string | undefined, json: boolean | undefined): void {
  if (destination === "-" && json)
    throw new ObjinvError(`${what} and --json cannot both go to standard output; pass -o FILE`);
}
