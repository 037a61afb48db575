import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ObjinvError } from "../errors.js";
import { foldersAbove, statOf } from "./files.js";

/** The path of a file that the build puts in dist/assets. The source, the library and the command lie at different depths. */
export function assetPath(name: string): string {
  for (const folder of foldersAbove(fileURLToPath(import.meta.url))) {
    const path = join(folder, "dist", "assets", name);
    if (statOf(path)) return path;
  }
  throw new ObjinvError(`objinv's own file dist/assets/${name} is missing; install objinv again`);
}
