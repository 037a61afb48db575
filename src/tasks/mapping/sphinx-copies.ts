// The saved copies for a Sphinx build, which asks for them before intersphinx loads anything.

import { join } from "node:path";
import { concerning, ObjinvError } from "../../errors.js";
import type { MappingEntry } from "../../inspect/mapping/entries.js";
import type { Conf } from "../../io/conf.js";
import { checkExtensionOptions, type ExtensionOptions } from "../../io/extension-options.js";
import { statOf } from "../../io/files.js";
import { headersByOrigin, parseHeaders } from "../../io/http/headers.js";
import { foldersAround } from "../../io/repository.js";
import { checkCopyFolder, copyPathOf } from "../../io/saved-copies.js";
import { findSettings } from "../../io/sphinx-project.js";
import { cacheMode } from "../open.js";
import type { SphinxProject } from "../sphinx-build.js";
import type { SavedFile } from "./save.js";

export interface SphinxMapping extends Pick<SphinxProject, "folder" | "overrides" | "options" | "caBundles"> {
  readonly sourceDir: string;
  readonly userAgent: string;
  /** As the build has them, with those that extensions and `setup` have added. */
  readonly entries: readonly MappingEntry[];
}

export interface SphinxCopies {
  /** For each entry that loads from a URL, its copy's path if it has one. */
  readonly copies: readonly { readonly entry: MappingEntry; readonly path?: string }[];
  /** What `objinv_save_inventories` did. */
  readonly saved: readonly SavedFile[];
  readonly removed: readonly string[];
}

/** Undefined for a project that has no `inventories` setting. */
export async function findCopies(mapping: SphinxMapping): Promise<SphinxCopies | undefined> {
  const { inventories } = findSettings(foldersAround(mapping.folder), mapping.overrides);
  const given = checkExtensionOptions(mapping.options);
  const { saveInventories } = given;
  if (saveInventories && !inventories)
    throw new ObjinvError("objinv_save_inventories needs a folder for the copies; name one in objinv_inventories");
  if (!inventories) return undefined;
  const changes = saveInventories ? await saveCopies(mapping, inventories, given) : { saved: [], removed: [] };
  const copies = mapping.entries.flatMap((entry) => {
    const path = copyPathOf(entry, inventories);
    return path === undefined ? [] : [{ entry, path: statOf(path) && path }];
  });
  return { copies, ...changes };
}

async function saveCopies(
  mapping: SphinxMapping,
  inventories: string,
  given: ExtensionOptions,
): Promise<Omit<SphinxCopies, "copies">> {
  const { folder, entries } = mapping;
  if (given.offline)
    throw new ObjinvError("objinv_save_inventories downloads each inventory, so it cannot go with objinv_offline");
  const conf: Conf = { ...mapping, file: join(folder, "conf.py"), inventories, verifiesTls: true, warnings: [] };
  checkCopyFolder(inventories, conf.file);
  const headers = headersByOrigin(concerning("conf.py", () => parseHeaders(given.headers, [])));
  const options = { timeout: given.timeout, cache: cacheMode({ allowStale: given.allowStale }), headers };
  // Loaded here, since most builds save nothing.
  const { download, removeOldCopies, saveFile } = await import("./save.js");
  const saving = entries.flatMap((entry) => {
    const path = copyPathOf(entry, inventories);
    return path ? download(entry, [], { conf, options }).then((tried) => saveFile(path, tried, entry, conf)) : [];
  });
  return { saved: await Promise.all(saving), removed: removeOldCopies(conf, "build") };
}
