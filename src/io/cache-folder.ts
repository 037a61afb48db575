import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";

/** The folder that holds all of objinv's caches. It may not exist yet. */
export function cacheFolder(): string {
  return process.env.OBJINV_CACHE_DIR || join(userCacheFolder(), "objinv");
}

function userCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME)) return XDG_CACHE_HOME;
  if (process.platform === "win32") return LOCALAPPDATA || join(homedir(), "AppData", "Local");
  return join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
}
