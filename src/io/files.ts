// Reading files, with failures put into words.
import { closeSync, type Dirent, fstatSync, openSync, readdirSync, readSync, type Stats, statSync } from "node:fs";
import { dirname } from "node:path";
import { concerning, ObjinvError } from "../errors.js";
import { enforce, type Limit } from "../limits.js";
import { concatBytes } from "../text.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EBUSY: "another program has it open",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
  ELOOP: "its symbolic links go round in a loop",
  ENAMETOOLONG: "the name is too long",
};

/** The system's code for an error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

/** Words a failed system call as `PATH: cannot VERB: cause`. Any other error comes back as it is. */
export function fileError(path: string, verb: string, error: unknown): unknown {
  const code = errorCode(error);
  return code ? new ObjinvError(`${path}: cannot ${verb}: ${CAUSES[code] ?? (error as Error).message}`) : error;
}

/** What a path leads to, or undefined when it leads nowhere. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The folder that holds an absolute path, and each one above it. */
export function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}

/** What a folder holds, sorted by name. */
export function itemsIn(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    throw fileError(folder, "list", error);
  }
}

/** Reads a file, a pipe or a device, and never holds more of it than the limit. */
export function readBytes(path: string, limit: Limit): Uint8Array {
  let descriptor: number | undefined;
  try {
    const opened = openSync(path, "r");
    descriptor = opened;
    return concerning(path, () => readAll(opened, limit));
  } catch (error) {
    throw fileError(path, "read", error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function readAll(descriptor: number, limit: Limit): Uint8Array {
  const { size } = fstatSync(descriptor);
  enforce(limit, size);
  const chunks: Uint8Array[] = [];
  const buffer = Buffer.allocUnsafe(size || 65_536);
  for (let total = 0; ; ) {
    const length = readSync(descriptor, buffer);
    if (length === size && total === 0) return buffer.subarray(0, length);
    if (length === 0) return concatBytes(chunks);
    total += length;
    enforce(limit, total);
    chunks.push(new Uint8Array(buffer.subarray(0, length)));
  }
}
