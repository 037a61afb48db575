// The repository that a file is in, and whether a path leads into it.
import { lstatSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { foldersAbove, statOf } from "./files.js";

const VERSION_CONTROL = [".git", ".hg", ".svn", ".jj"];
/** An unpacked source distribution has no version control. */
const PROJECT_FILES = ["pyproject.toml", "setup.py", "setup.cfg", "objinv.toml"];

/** The root of the repository that holds the docs, or else of the project. The docs may have a pyproject.toml of their own. */
function rootAbove(docs: string): string | undefined {
  const has = (names: readonly string[]) => (folder: string) => names.some((name) => statOf(join(folder, name)));
  const above = foldersAbove(docs);
  return [docs, ...above].find(has(VERSION_CONTROL)) ?? above.find(has(PROJECT_FILES));
}

/** Where to look for settings and source: the folder of conf.py, and those above it as far as the root. */
export function foldersAround(docs: string): string[] {
  const folders = [resolve(docs), ...foldersAbove(resolve(docs))];
  const root = rootAbove(resolve(docs));
  // With no sign of a root, it may still be two folders up, as from docs/source.
  return folders.slice(0, root === undefined ? 3 : folders.indexOf(root) + 1);
}

/** Where files may be written for a conf.py: below the root, or with no sign of one, below its own folder. */
export function repositoryOf(conf: string): string {
  const docs = realpathSync.native(dirname(resolve(conf)));
  return rootAbove(docs) ?? docs;
}

/**
 * The real path that a write to `path` would go to, if that is among the repository's own files.
 * A symbolic link may lead out of it, and one that leads nowhere counts as outside.
 */
export function realPathInside(repository: string, path: string): string | undefined {
  const real = realPathOf(path);
  const below = real === undefined ? ".." : relative(repository, real);
  const parts = below.toLowerCase().split(sep);
  return isAbsolute(below) || parts[0] === ".." || parts.some((part) => VERSION_CONTROL.includes(part))
    ? undefined
    : real;
}

function realPathOf(path: string): string | undefined {
  try {
    if (lstatSync(path, { throwIfNoEntry: false })) return realpathSync.native(path);
  } catch {
    return undefined;
  }
  const folder = dirname(path) === path ? undefined : realPathOf(dirname(path));
  return folder && join(folder, basename(path));
}
