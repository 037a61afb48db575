// Works out which packages the items of `source` stand for. Each is `PATH` or `NAME=PATH`, and a path may be a glob.
import { basename, dirname, extname, join, relative, resolve, sep } from "node:path";
import { ObjinvError } from "../errors.js";
import { isIdentifier, isWithin, rootOf } from "../names.js";
import { foldersAbove, statOf } from "./files.js";
import { expandGlob } from "./glob.js";
import {
  distinct,
  findPackages,
  inImportOrder,
  isPackage,
  ownRoots,
  type PackageLocation,
  rootsOf,
} from "./packages.js";
import { readLayout } from "./pyproject.js";

/** An item's path, and the package's name if it gives one. A path that exists is taken as it is. */
export function splitSource(item: string, folder = "."): { readonly name?: string; readonly path: string } {
  const [, name, path] = /^([^=]+)=(.+)$/s.exec(item) ?? [];
  const isNamed = name?.split(".").every(isIdentifier) && !statOf(join(folder, item));
  return isNamed && path ? { name, path } : { path: item };
}

/** `importable` is where an interpreter finds the packages, which tells the name of a folder that has another. */
export function namedPackages(
  items: readonly string[],
  documented: readonly string[],
  importable: readonly PackageLocation[] = [],
): PackageLocation[] {
  const packagesOf = (item: string): PackageLocation[] => {
    const { name, path } = splitSource(item);
    const at = (match: string): PackageLocation[] =>
      name === undefined ? packagesAt(match, documented, importable) : [{ name, path: stemOf(match) }];
    const isGlob = !statOf(path);
    const paths = isGlob ? expandGlob(path).filter(mayHoldPython) : [path];
    if (paths.length === 0) throw new ObjinvError(`${path}: no such source folder or file`);
    if (!paths.every(mayHoldPython)) throw new ObjinvError(`${path}: not a Python module or a folder`);

    // A glob also matches the repository's other projects.
    const own = ownRoots(documented);
    const found = isGlob
      ? inImportOrder(paths.flatMap(at).filter((one) => name || own.includes(rootOf(one.name))))
      : at(path);
    if (found.length > 0) return found;
    const wanted = rootsOf(documented).slice(0, 5);
    throw new ObjinvError(
      `${path}: holds none of the inventory's packages (${wanted.join(", ") || "it has no Python names"}); ` +
        `name the package's own folder, as ${wanted[0] ?? "NAME"}=FOLDER if it has another name`,
    );
  };
  return distinct(items.flatMap(packagesOf));
}

/** The packages at a path: a package's folder, a single module, or a folder that holds packages. */
function packagesAt(
  path: string,
  documented: readonly string[],
  importable: readonly PackageLocation[],
): PackageLocation[] {
  const isBareFolder = statOf(path)?.isDirectory() && !isPackage(path);
  const held = isBareFolder ? findPackages(path, documented) : [];
  if (held.length > 0) return held;

  const location = outermost(stemOf(path), documented);
  if (isDocumented(location.name, documented)) return [location];
  const renamed = renamedWithin(location.path, documented, importable);
  return renamed.length > 0 || isBareFolder ? renamed : [location];
}

/** The documented packages at or below a path that pyproject.toml, or the interpreter, knows under another name. */
function renamedWithin(
  path: string,
  documented: readonly string[],
  importable: readonly PackageLocation[],
): PackageLocation[] {
  const projects = [resolve(path), ...foldersAbove(resolve(path))];
  const declared = projects.flatMap((project) => readLayout(project).packages).map(([name, path]) => ({ name, path }));
  const own = ownRoots(documented);
  return [...declared, ...importable]
    .filter((known) => own.includes(rootOf(known.name)) && join(known.path, sep).startsWith(join(resolve(path), sep)))
    .map((known) => ({ name: known.name, path: join(path, relative(path, known.path)) }));
}

/** Climbs to the top-level package, since its `__init__` runs first, and then names any namespace packages above it. */
function outermost(start: string, documented: readonly string[]): PackageLocation {
  const parentOf = (path: string): string => (/^\.{1,2}$/.test(basename(path)) ? join(path, "..") : dirname(path));
  const nameOf = (path: string): string => basename(resolve(path));
  let path = start;
  while (!isDocumented(nameOf(path), documented) && isPackage(parentOf(path)) && isIdentifier(nameOf(parentOf(path))))
    path = parentOf(path);

  let name = nameOf(path);
  for (
    let above = parentOf(path);
    isIdentifier(nameOf(above)) && !isDocumented(name, documented);
    above = parentOf(above)
  ) {
    name = `${nameOf(above)}.${name}`;
  }
  return { name: isDocumented(name, documented) ? name : nameOf(path), path };
}

function mayHoldPython(path: string): boolean {
  return statOf(path)?.isDirectory() || /^\.pyi?$/.test(extname(path));
}

/** A module's file less its suffix. A package's `__init__.py` stands for its folder. */
function stemOf(path: string): string {
  if (statOf(path)?.isDirectory()) return path;
  const stem = path.slice(0, -extname(path).length);
  return basename(stem) === "__init__" ? dirname(stem) : stem;
}

function isDocumented(name: string, documented: readonly string[]): boolean {
  return documented.some((other) => isWithin(other, name));
}
