// A folder, as the test holds it in memory, and the URLs of its files.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, posix, relative } from "node:path";

/** A folder's files, by their paths. */
export type Files = Map<string, Buffer>;

/** Where readers find the site. Only the test's own reader goes there, and it uses no network. */
export const ORIGIN = "http://docs.test/";
export const OTHER_SITE = "http://other.test/";

export const fileOf = (url: string) => url.replace(/(^|\/)$/, "$1index.html");
export const pageOf = (url: string) => url.replace(/#.*/, "");
export const fragmentOf = (url: string) => url.slice(pageOf(url).length);

/** A link from one URL of the site to another. */
export function linkFrom(from: string, to: string) {
  const up = posix.relative(posix.dirname(`/${fileOf(from)}`), "/");
  return encodeURI(up ? `${up}/${to}` : to.replace(/^(?=#|$)/, "./"));
}

export function textOf(file: Buffer, encoding: BufferEncoding = "utf8") {
  return file.toString(file[0] === 0xff && file[1] === 0xfe ? "utf16le" : encoding);
}

export function changedFiles(before: Files, after: Files) {
  const paths = new Set([...before.keys(), ...after.keys()]);
  return [...paths].filter((path) => !after.has(path) || !before.get(path)?.equals(after.get(path)));
}

export function readFolder(folder: string): Files {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = entries.map(({ parentPath, name }) => join(parentPath, name)).sort();
  return new Map(paths.map((path) => [relative(folder, path).replaceAll("\\", "/"), readFileSync(path)]));
}

export function writeFiles(folder: string, files: Iterable<[string, string | Buffer]>) {
  for (const [path, content] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

export function replaceFolder(folder: string, files: Files) {
  rmSync(folder, { recursive: true, force: true });
  writeFiles(folder, files);
}
