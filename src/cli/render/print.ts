// Data goes to stdout and messages to stderr. Text from an inventory or a source file passes through `printable`.
import { fstatSync, writeSync } from "node:fs";
import { errorCode, fileError } from "../../io/files.js";
import { sleep } from "../../io/sleep.js";
import { printableLines } from "../../text.js";

export { count, digits, firstLines, printable } from "../../text.js";

const STDOUT = 1;
const STDERR = 2;

export function isTerminal(name: "stdout" | "stderr"): boolean {
  // Asking the stream loads Node's networking code, which a file or a pipe has no need of.
  return fstatSync(name === "stdout" ? STDOUT : STDERR).isCharacterDevice() && process[name].isTTY === true;
}

/** Writes data to stdout as it is. */
export function print(data: string | Uint8Array): void {
  write(STDOUT, data);
}

export function printLines(lines: readonly string[]): void {
  if (lines.length > 0) print(`${lines.join("\n")}\n`);
}

export function printJson(value: unknown): void {
  print(`${printableLines(JSON.stringify(value, null, 2))}\n`);
}

/** Writes a message of one or more lines to stderr. */
export function printMessage(message: string): void {
  write(STDERR, `${printableLines(message)}\n`);
}

export function printWarning(message: string): void {
  printMessage(`warning: ${message}`);
}

export function printError(message: string): void {
  printMessage(`error: ${message}`);
}

/** Blocks until all is written, so large output arrives whole. A reader that has left (`| head`) is no error. */
function write(descriptor: typeof STDOUT | typeof STDERR, data: string | Uint8Array): void {
  const name = descriptor === STDOUT ? "stdout" : "stderr";
  // Only the stream knows how to show Unicode on a Windows console.
  if (isTerminal(name)) return void process[name].write(data);
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let offset = 0; offset < bytes.length; ) {
    try {
      offset += writeSync(descriptor, bytes, offset);
    } catch (error) {
      const code = errorCode(error);
      if (code === "EAGAIN") sleep(1);
      else if (code === "EPIPE" || code === "EOF" || code === "ECONNRESET" || descriptor === STDERR) return;
      else throw fileError("standard output", "write", error);
    }
  }
}
