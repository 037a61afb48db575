// The repository that a file is in, and whether a path leads into it.
import { lstatSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { foldersAbove, statOf } from "./files.js";

const VERSION_CONTROL = [".git", ".hg", ".svn", ".jj"];
/** An unpacked source distribution has no version control. */
const PROJECT_FILES = ["pyproject.toml", "setup.py", "setup.cfg"];

/** The root of the repository, or else of the Python project, or else the file's own folder. */
export function repositoryOf(file: string): string {
  const own = realpathSync.native(dirname(resolve(file)));
  const nearestWith = (names: readonly string[]): string | undefined =>
    [own, ...foldersAbove(own)].find((folder) => names.some((name) => statOf(join(folder, name))));
  return nearestWith(VERSION_CONTROL) ?? nearestWith(PROJECT_FILES) ?? own;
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
