// Finds a Sphinx project's settings and source, starting from the folder of its conf.py.
import { isAbsolute, join, relative, resolve } from "node:path";
import { concerning, ObjinvError } from "../errors.js";
import { libraryModules } from "../python/source-tree.js";
import { statOf } from "./files.js";
import {
  distinct,
  extendsPath,
  findPackages,
  isInstalled,
  isSplit,
  type PackageLocation,
  portionsOf,
} from "./packages.js";
import { checkSettings, loadSettings, type Settings } from "./settings.js";
import { DiskTree } from "./source-tree.js";

/** The nearest settings file, with each setting that conf.py gives in place of the file's. */
export function findSettings(folders: readonly string[], given: Readonly<Record<string, unknown>>): Settings {
  const [confdir = "."] = folders;
  const { rules, ...table } = given;
  if (rules !== undefined && typeof rules !== "string") throw new ObjinvError('conf.py: "rules" must be a path');
  const overrides = Object.entries(concerning("conf.py", () => checkSettings(table, confdir)));
  const saved = rules === undefined ? nearestSettings(folders) : loadSettings(resolve(confdir, rules));
  const settings: Settings = { ...saved, ...Object.fromEntries(overrides.filter(([, value]) => value !== undefined)) };
  return { ...settings, baseline: settings.baseline || undefined };
}

function nearestSettings(folders: readonly string[]): Settings {
  for (const folder of folders) {
    const settings = loadSettings(undefined, folder);
    if (settings.file !== undefined) return settings;
  }
  return {};
}

/**
 * The documented packages that the repository holds. Installed ones count only when it holds none:
 * docs may describe a class of a dependency, and aliases for that package would take its links.
 */
export function findSource(
  folders: readonly string[],
  importable: readonly PackageLocation[],
  searchPath: readonly string[],
  names: string[],
): PackageLocation[] {
  const imported = importable
    .flatMap((location) => [location, ...extensionsOf(location, searchPath)])
    .flatMap((location) => portionsOf(location, names));
  const places = [
    imported.filter(({ path }) => isInRepository(path, folders.at(-1) ?? ".")),
    ...folders.map((folder) => findPackages(folder, names)),
  ];
  const held: PackageLocation[] = [];
  for (const sources of places) {
    const fresh = sources.filter((location) => !held.some((other) => hides(other, location)));
    held.push(...fresh.filter((location) => holdsPython(location, names)));
  }
  return distinct(held.length > 0 ? held : imported.filter((location) => holdsPython(location, names)));
}

/** The folders that `pkgutil.extend_path` adds to a package. Those that are installed are other projects' plugins. */
function extensionsOf({ name, path }: PackageLocation, searchPath: readonly string[]): PackageLocation[] {
  const folders = extendsPath(path) ? searchPath.map((folder) => join(folder, ...name.split("."))) : [];
  return folders
    .filter((folder) => statOf(folder)?.isDirectory() && !isInstalled(folder))
    .map((path) => ({ name, path }));
}

/** Python takes the first package of a name, unless both folders are parts of one. */
function hides(first: PackageLocation, second: PackageLocation): boolean {
  return first.name === second.name && !(isSplit(first.path) && isSplit(second.path));
}

function isInRepository(path: string, root: string): boolean {
  const inside = relative(root, path);
  return !isAbsolute(inside) && !/^\.\.(?:[\\/]|$)|(?:site|dist)-packages/.test(inside);
}

/** A folder of pages, as docs/pack often is, looks like a namespace package. */
function holdsPython(location: PackageLocation, names: readonly string[]): boolean {
  const tree = new DiskTree([location]);
  const hasText = (module: string): boolean => Boolean(tree.find(module)?.source ?? tree.find(module)?.stub);
  return hasText(location.name) || libraryModules(tree, names).some(hasText);
}
