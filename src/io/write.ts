import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { errorCode, fileError } from "./files.js";
import { sleep } from "./sleep.js";

/**
 * Writes a file so that a reader, a crash or a second writer meets the old content or the new, whole.
 * It follows a symbolic link, keeps the file's mode, and makes the folder if need be.
 */
export function writeAtomically(path: string, bytes: Uint8Array): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe, such as /dev/stdout, must not be replaced.
    if (existing && !existing.isFile()) writeFileSync(path, bytes);
    else replace(followLinks(path), bytes, existing, { sync: true });
  } catch (error) {
    throw fileError(path, "write", error);
  }
}

/**
 * Like `writeAtomically`, for a page of a built site. A symbolic link is replaced, and never followed.
 * It does not wait for the disk, which for thousands of pages would take longer than all the rest.
 */
export function replacePage(path: string, bytes: Uint8Array): void {
  try {
    replace(path, bytes, statSync(path, { throwIfNoEntry: false }), { sync: false });
  } catch (error) {
    throw fileError(path, "write", error);
  }
}

/** Unlike `realpath`, this also follows a link to a file that is yet to be made. */
function followLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const target = readlinkSync(path);
  // Not `join`, which would cancel `link/..` where the system follows the link first.
  return followLinks(isAbsolute(target) ? target : `${realFolderOf(path)}${sep}${target}`);
}

function realFolderOf(path: string): string {
  return realpathSync.native(dirname(path));
}

function replace(path: string, bytes: Uint8Array, existing: Stats | undefined, { sync }: { sync: boolean }): void {
  mkdirSync(dirname(path), { recursive: true });
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const temporary = join(realFolderOf(path), `.${basename(path).slice(0, 64)}.${unique}.tmp`);
  const descriptor = openSync(temporary, "wx");
  try {
    try {
      if (existing && process.getuid?.() === 0) fchownSync(descriptor, existing.uid, existing.gid);
      if (existing) fchmodSync(descriptor, existing.mode);
      writeFileSync(descriptor, bytes);
      if (sync) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameWithRetries(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Milliseconds before each retry, about a second and a half in all. */
const RENAME_PAUSES = [10, 20, 50, 100, 200, 400, 800];

/** Windows refuses a rename while a virus scanner or the search indexer has either file open, which does not last. */
function renameWithRetries(from: string, to: string): void {
  for (const pause of process.platform === "win32" ? RENAME_PAUSES : []) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!["EPERM", "EACCES", "EBUSY"].includes(errorCode(error) ?? "")) throw error;
      sleep(pause);
    }
  }
  renameSync(from, to);
}
