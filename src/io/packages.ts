// Works out which packages a `--source` path stands for, and under which names Python imports them.
import { basename, dirname, extname, join, resolve } from "node:path";
import { ObjinvError } from "../errors.js";
import { isIdentifier, isWithin, rootOf } from "../names.js";
import { statOf } from "./files.js";

/** A package's folder, or a module's file less its suffix, and its dotted name. */
export interface PackageLocation {
  readonly name: string;
  readonly path: string;
}

const LAYOUTS = [".", "src", "lib"];

/** The packages at a path: a package's folder, a single module, or a folder that holds packages. */
export function packagesAt(path: string, documented: readonly string[]): PackageLocation[] {
  const stats = statOf(path);
  if (!stats) throw new ObjinvError(`${path}: no such source folder or file`);
  if (stats.isDirectory()) {
    const held = isPackage(path) ? [] : findPackages(path, documented);
    if (held.length > 0) return held;
  } else if (!/^\.pyi?$/.test(extname(path))) throw new ObjinvError(`${path}: not a Python module or a folder`);

  const stem = stats.isDirectory() ? path : path.slice(0, -extname(path).length);
  const location = outermost(stem, documented);
  if (!stats.isDirectory() || isPackage(path) || isDocumented(location.name, documented)) return [location];
  const wanted = rootsOf(documented).slice(0, 5).join(", ") || "it has no Python names";
  throw new ObjinvError(`${path}: holds none of the inventory's packages (${wanted}); name the package's own folder`);
}

/**
 * The inventory's own packages in a folder, or in its `src` or `lib`. Other packages there may be anyone's.
 * `_pack` counts with `pack`, as the private half of one project.
 */
export function findPackages(folder: string, documented: readonly string[]): PackageLocation[] {
  const roots = rootsOf(documented);
  return [...roots, ...roots.map((root) => `_${root}`)].flatMap((name) => {
    const places = LAYOUTS.map((layout) => join(folder, layout, name));
    // As in Python, a real package or module anywhere comes before a bare folder of that name.
    const real = places.find((place) => isPackage(place) || statOf(`${place}.py`)?.isFile());
    if (real) return [{ name, path: real }];
    return places
      .filter((place) => statOf(place)?.isDirectory())
      .flatMap((path) => portionsOf({ name, path }, documented));
  });
}

/** Installed beside other projects, a namespace package holds theirs too. Only its documented parts are ours. */
function portionsOf(location: PackageLocation, documented: readonly string[]): PackageLocation[] {
  const isShared = /(?:^|[\\/])(?:site|dist)-packages[\\/]/.test(resolve(location.path));
  if (!isShared || isPackage(location.path) || !statOf(location.path)?.isDirectory()) return [location];
  const inside = documented.filter((name) => name !== location.name && isWithin(name, location.name));
  return rootsOf(inside.map((name) => name.slice(location.name.length + 1)))
    .map((leaf) => ({ name: `${location.name}.${leaf}`, path: join(location.path, leaf) }))
    .filter(({ path }) => statOf(path) ?? statOf(`${path}.py`))
    .flatMap((portion) => portionsOf(portion, inside));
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

function isPackage(folder: string): boolean {
  return ["__init__.py", "__init__.pyi"].some((file) => statOf(join(folder, file))?.isFile());
}

function isDocumented(name: string, documented: readonly string[]): boolean {
  return documented.some((other) => isWithin(other, name));
}

function rootsOf(names: readonly string[]): string[] {
  return [...new Set(names.map(rootOf))].filter(isIdentifier).sort();
}
