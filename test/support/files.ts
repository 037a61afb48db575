import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { deflateSync } from "node:zlib";

const folders: string[] = [];

export function removeTrees() {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}

/** Removes the indentation that a template literal has from its place in a test. */
function dedent(text: string) {
  if (!text.startsWith("\n")) return text;
  const indent = /^ */.exec(text.slice(1))[0];
  return `${text.replaceAll(`\n${indent}`, "\n").slice(1).trimEnd()}\n`;
}

export function writeTree(folder: string, files: Record<string, string | Uint8Array>) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), typeof content === "string" ? dedent(content) : content);
  }
  return folder;
}

/** A temporary folder with these files, removed when the test file ends. */
export function tree(files: Record<string, string | Uint8Array> = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "objinv-")));
  folders.push(folder);
  return writeTree(folder, files);
}

export function header(project = "kit", version = "1.0") {
  return `# Sphinx inventory version 2\n# Project: ${project}\n# Version: ${version}\n# The remainder of this file is compressed using zlib.\n`;
}

/** An objects.inv with these body lines, made without the code under test. */
export function inv(lines: string[], project?: string, version?: string) {
  const body = lines.map((line) => `${line}\n`).join("");
  return Buffer.concat([Buffer.from(header(project, version)), deflateSync(body)]);
}
