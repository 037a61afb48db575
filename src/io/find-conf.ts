// Where a project's conf.py is.
import { join } from "node:path";
import { ObjinvError } from "../errors.js";
import { statOf } from "./files.js";
import { isUrl, maskUrl } from "./urls.js";

export const USUAL_SOURCE_FOLDERS = ["docs", "doc", "docs/source", "doc/source"];

/** Whether something that is given in place of an inventory is a conf.py, or a folder with one and no inventory. */
export function namesConf(location: string): boolean {
  if (isUrl(location)) return false;
  if (location.endsWith(".py") && !statOf(location)?.isDirectory()) return true;
  return location !== "" && hasConf(location) && !statOf(join(location, "objects.inv"));
}

/** The file that is named, or else the conf.py in the folder or in one of the usual places below it. */
export function findConf(location = "."): string {
  if (location === "") throw new ObjinvError("the name of conf.py is empty; if it comes from a variable, set that");
  const stats = statOf(location);
  if (!stats) {
    const advice = isUrl(location) ? "name a conf.py, or use objinv fetch for one URL" : "name a conf.py or its folder";
    throw new ObjinvError(`${maskUrl(location)}: no such file or folder; ${advice}`);
  }
  if (!stats.isDirectory()) return location;
  const folder = ["", ...USUAL_SOURCE_FOLDERS, "source"].map((below) => join(location, below)).find(hasConf);
  if (folder !== undefined) return join(folder, "conf.py");
  const subject = location === "." ? "there is no conf.py in this folder" : `${location}: no conf.py in this folder`;
  throw new ObjinvError(`${subject}, nor in ${USUAL_SOURCE_FOLDERS.join(", ")} or source; name the file`);
}

export function hasConf(folder: string): boolean {
  return statOf(join(folder, "conf.py"))?.isFile() === true;
}
