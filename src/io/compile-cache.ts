// Node 22.8 and later can keep the code that they compile, so that the next run starts sooner.
import { mkdirSync, statSync } from "node:fs";
import Module from "node:module";
import { isAbsolute, join } from "node:path";
import { cacheFolder } from "./cache-folder.js";

/**
 * Turns on Node's compile cache for the files that are loaded after this call. Node's own choice of folder is in the
 * system's temporary folder, which all users share, so objinv names one in its own cache.
 */
export function enableCompileCache(): void {
  const { enableCompileCache: enable } = Module as { enableCompileCache?: (folder: string) => unknown };
  const { NODE_COMPILE_CACHE, NODE_DISABLE_COMPILE_CACHE } = process.env;
  if (!enable || NODE_COMPILE_CACHE || NODE_DISABLE_COMPILE_CACHE !== undefined) return;
  try {
    const folder = join(cacheFolder(), "compiled");
    // A relative path leads into the working folder, which may be a clone of anyone's repository.
    if (!isAbsolute(folder)) return;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (isPrivate(folder)) enable(folder);
  } catch {
    // There is no home folder, or it is read-only. The cache only saves time.
  }
}

/** Node runs what it finds in the folder, so nobody else may be able to write there. Windows has no such modes. */
function isPrivate(folder: string): boolean {
  if (!process.getuid) return true;
  const { uid, mode } = statSync(folder);
  const othersCanWrite = (mode & 0o022) !== 0;
  return uid === process.getuid() && !othersCanWrite;
}
