// The folder that the `inventories` setting names: a saved copy of each remote entry's inventory, and a list of them.

import { createHash } from "node:crypto";
import { rmSync } from "node:fs";
import { basename, join, relative, sep } from "node:path";
import { ObjinvError } from "../errors.js";
import { addressOf, isRemote, keyFor, type MappingEntry, remoteAddressesOf } from "../inspect/mapping/entries.js";
import { objectIfJson } from "../json.js";
import { decodeAsSaved, encodeUtf8 } from "../text.js";
import { fileError, itemsIn, readBytes, statOf } from "./files.js";
import { realPathInside, repositoryOf } from "./repository.js";
import { withoutSecrets } from "./urls.js";
import { writeAtomically } from "./write.js";

const LIST = "objinv-copies.json";
/** `kit-0123456789ab.inv`: the entry's key for people to read, and a hash of its URLs by which the copy is found. */
const COPY_NAME = /^[\w-]+-([0-9a-f]{12})\.inv$/;
/** With `* text eol=crlf` further up, git would rewrite the bytes in a copy that look like line ends. */
const GIT_ATTRIBUTE = "*.inv binary";

/** Who saves: `objinv mapping` for a conf.py, or a build of that conf.py, which also sees the entries that extensions add. */
export interface Saver {
  readonly conf: string;
  readonly by: "mapping" | "build";
}

/** A line of the list. Several projects may share a folder, so each removes only the copies that it saved itself. */
interface Listed extends Saver {
  readonly file: string;
  readonly key: string;
  readonly url: string;
}

/** Where an entry's copy is, or would be saved. An entry that loads from no URL needs none. */
export function copyPathOf(entry: MappingEntry, folder: string | undefined): string | undefined {
  const addresses = remoteAddressesOf(entry);
  if (folder === undefined || addresses.length === 0) return undefined;
  // A password or a signed query may differ from one machine to the next, and must not be stored even as a hash.
  const urls = [addressOf(null, entry.target), ...addresses].filter(isRemote).map(withoutSecrets);
  const hash = createHash("sha256").update(urls.join("\n")).digest("hex").slice(0, 12);
  const present = statOf(folder)?.isDirectory() ? itemsIn(folder).map(({ name }) => name) : [];
  return join(folder, present.find((name) => COPY_NAME.exec(name)?.[1] === hash) ?? `${keyFor(entry.key)}-${hash}.inv`);
}

/** Throws unless copies can be saved in the folder, so that a run fails before it has downloaded or written any. */
export function checkCopyFolder(folder: string, conf: string): void {
  const repository = repositoryOf(conf);
  const outside = [folder, join(folder, LIST), join(folder, ".gitattributes")].find(
    (path) => realPathInside(repository, path) === undefined,
  );
  if (outside !== undefined)
    throw new ObjinvError(`${outside}: copies are saved only in a folder of the repository at ${repository}`);
  readList(folder);
}

/**
 * Lists the copies that `entries` now have, and removes the saver's other copies, except those of the keys that
 * `keeps` accepts. Returns the files that it removed.
 */
export function tidyCopies(
  folder: string,
  saver: Saver,
  entries: readonly MappingEntry[],
  keeps: (key: string) => boolean,
): string[] {
  const conf = relative(folder, saver.conf).replaceAll(sep, "/");
  const current = entries.flatMap((entry): Listed[] => {
    const path = copyPathOf(entry, folder);
    if (path === undefined || !statOf(path)) return [];
    const url = withoutSecrets(remoteAddressesOf(entry)[0] as string);
    return [{ file: basename(path), key: entry.key, url, conf, by: saver.by }];
  });
  const isAmong = (list: readonly Listed[], { file }: Listed): boolean => list.some((one) => one.file === file);
  const before = readList(folder);
  const isOwn = (one: Listed): boolean => one.conf === conf && one.by === saver.by;
  const staying = before.filter((one) => !isOwn(one) || (!isAmong(current, one) && keeps(one.key)));
  const list = [...staying, ...current].sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));
  const gone = before.filter((one) => !isAmong(list, one)).map(({ file }) => join(folder, file));
  const removed = [...new Set(gone)].filter((path) => statOf(path)?.isFile());
  removed.forEach(remove);
  if (JSON.stringify(list) !== JSON.stringify(before))
    writeAtomically(join(folder, LIST), encodeUtf8(`${JSON.stringify({ copies: list }, null, 2)}\n`));
  if (list.length > 0) markAsBinary(folder);
  return removed;
}

function readList(folder: string): Listed[] {
  const path = join(folder, LIST);
  const { copies } = objectIfJson(readText(path) || '{ "copies": [] }');
  if (Array.isArray(copies) && copies.every((one: Listed | null) => COPY_NAME.test(one?.file ?? ""))) return copies;
  throw new ObjinvError(`${path}: this is not a list of copies as objinv writes it; mend it, or delete it`);
}

function markAsBinary(folder: string): void {
  const path = join(folder, ".gitattributes");
  const text = readText(path);
  if (text.split(/\r?\n/).includes(GIT_ATTRIBUTE)) return;
  writeAtomically(path, encodeUtf8(`${text}${/[^\n]$/.test(text) ? "\n" : ""}${GIT_ATTRIBUTE}\n`));
}

function readText(path: string): string {
  return statOf(path) ? decodeAsSaved(readBytes(path, "settingsBytes")) : "";
}

function remove(path: string): void {
  try {
    rmSync(path);
  } catch (error) {
    throw fileError(path, "remove", error);
  }
}
