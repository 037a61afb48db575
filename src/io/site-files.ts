// The files of a build folder, to read and to change. Nothing outside it is read, and no symbolic link is written through.

import { lstatSync, readdirSync, realpathSync, rmdirSync, rmSync } from "node:fs";
import { basename, join, relative, sep } from "node:path";
import { ObjinvError } from "../errors.js";
import type { Inventory } from "../inventory/model.js";
import type { FileChange } from "../redirect/changes.js";
import { BuiltPages } from "../site/built-pages.js";
import { foldersOf, type SiteFiles } from "../site/pages.js";
import { decodeUtf8 } from "../text.js";
import { fileError, itemsIn, readBytes, statOf } from "./files.js";
import { replacePage } from "./write.js";

interface SiteFolder extends SiteFiles {
  apply(change: FileChange): void;
}

export interface BuildFolder {
  readonly files: SiteFolder;
  /** As they were built, without what objinv added. */
  readonly pages: BuiltPages;
}

/** `extraPaths` are those of `html_extra_path`. Sphinx copies each file, and what each folder holds, to the site's root. */
export function openBuildFolder(folder: string, inventory: Inventory, extraPaths: readonly string[] = []): BuildFolder {
  const files = openSiteFolder(folder);
  const isExtra = (file: string): boolean =>
    extraPaths.some((path) => (statOf(path)?.isDirectory() ? statOf(join(path, file)) : basename(path) === file));
  return { files, pages: new BuiltPages(files, inventory, isExtra) };
}

export function openSiteFolder(folder: string): SiteFolder {
  const root = realpathSync.native(folder);
  const paths = new Map(list(root, ""));
  /** The pages that are not UTF-8, which are written back as they were. */
  const encodings = new Map<string, BufferEncoding>();

  const locate: SiteFiles["locate"] = (path) => {
    if (paths.get(path) === "file") return { path };
    const isLinked = [...foldersOf(path), path].some((part) => paths.get(part) === "link");
    if (!isLinked || !statOf(join(root, path))?.isFile()) return undefined;
    const real = realpathSync.native(join(root, path));
    return real.startsWith(root + sep) ? { path: relative(root, real).replaceAll(sep, "/") } : "outside";
  };

  return {
    paths,
    locate,
    read(path) {
      if (typeof locate(path) !== "object") return undefined;
      const { text, encoding } = decodeHtml(readBytes(join(root, path), "pageBytes"));
      if (encoding !== "utf8") encodings.set(path, encoding);
      return text;
    },
    apply({ path, content, madeFrom }) {
      // The plan avoids symbolic links by their names. This also meets one that the file system spells another way.
      const link = foldersOf(path).find((part) => isLink(join(root, part)));
      if (link !== undefined) throw new ObjinvError(`${join(folder, path)}: cannot write: ${link} is a symbolic link`);
      if (content === undefined) remove(root, path, paths);
      else replacePage(join(folder, path), Buffer.from(content, encodings.get(madeFrom ?? "")));
    },
  };
}

/** As Latin-1, a page in any encoding that keeps ASCII comes back byte for byte. */
export function decodeHtml(bytes: Uint8Array): { text: string; encoding: "utf8" | "utf16le" | "latin1" } {
  const text = decodeUtf8(bytes);
  if (text !== undefined) return { text, encoding: "utf8" };
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf16le" : "latin1";
  return { text: Buffer.from(bytes).toString(encoding), encoding };
}

function* list(root: string, below: string): Iterable<[string, "file" | "folder" | "link"]> {
  for (const entry of itemsIn(join(root, below))) {
    const path = below + entry.name;
    if (entry.isDirectory()) {
      yield [path, "folder"];
      // No page of a site is in `.git` or `.doctrees`.
      if (!entry.name.startsWith(".")) yield* list(root, `${path}/`);
    } else yield [path, entry.isFile() ? "file" : "link"];
  }
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() === true;
  } catch {
    return false;
  }
}

/** Removes a file, and the folders that were there for it alone. */
function remove(root: string, path: string, paths: Map<string, unknown>): void {
  try {
    rmSync(join(root, path), { force: true });
    paths.delete(path);
    for (const folder of foldersOf(path).reverse()) {
      if (readdirSync(join(root, folder)).length > 0) break;
      rmdirSync(join(root, folder));
    }
  } catch (error) {
    throw fileError(join(root, path), "remove", error);
  }
}
