// Finds an inventory's packages in a project's folder, and the names that Python imports them by.

import { realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { groupBy } from "../collections.js";
import { ifPossible } from "../errors.js";
import { isIdentifier, isWithin, rootOf } from "../names.js";
import { decodeLoosely } from "../text.js";
import { readBytes, statOf } from "./files.js";
import { type Layout, readLayout } from "./pyproject.js";

/** A package's folder, or a module's file less its suffix, and its dotted name. One package may have several. */
export interface PackageLocation {
  readonly name: string;
  readonly path: string;
}

const USUAL_ROOTS = [".", "src", "lib"];

/** The inventory's own packages in a project, and in the members of its workspace. Undocumented packages are left out. */
export function findPackages(folder: string, documented: readonly string[]): PackageLocation[] {
  const layout = readLayout(folder);
  const ofMembers = layout.members.flatMap((member) => packagesOfProject(member, readLayout(member), documented));
  return inImportOrder([...packagesOfProject(folder, layout, documented), ...ofMembers]);
}

/** They are where pyproject.toml says, or else in the folder itself, its `src` or its `lib`. */
function packagesOfProject(folder: string, layout: Layout, documented: readonly string[]): PackageLocation[] {
  const roots = [...layout.roots, ...USUAL_ROOTS.map((root) => join(folder, root))];
  const declared = layout.packages.map(([name, path]) => ({ name, path })).filter(({ path }) => exists(path));
  return ownRoots(documented).flatMap((name) => {
    const own = declared.filter((location) => isWithin(location.name, name));
    if (own.some((location) => location.name === name)) return own;
    const places = roots.map((root) => ({ name, path: join(root, name) })).filter(({ path }) => exists(path));
    // As in Python, a real package or module anywhere comes before a bare folder of that name.
    const real = places.find(({ path }) => isPackage(path) || isModuleFile(path));
    const found = real && !extendsPath(real.path) ? [real] : places;
    return [...found.flatMap((location) => portionsOf(location, documented)), ...own];
  });
}

/**
 * Each folder once, for folders whose order on `sys.path` is not known. Of a package in several folders, one has the
 * real `__init__.py`, and the others a line or two that extend the path. The longest comes first, and so is the one read.
 */
export function inImportOrder(locations: readonly PackageLocation[]): PackageLocation[] {
  const size = ({ path }: PackageLocation): number => statOf(join(path, "__init__.py"))?.size ?? 0;
  return [...groupBy(distinct(locations), ({ name }) => name).values()].flatMap((folders) => {
    const [real, ...others] = folders.filter(({ path }) => !isSplit(path));
    // Whole packages of one name are copies or releases of one another, and must not be mixed.
    if (real && others.length > 0) return [real];
    return folders.toSorted((a, b) => size(b) - size(a));
  });
}

/** Without a second spelling of the same folder or file. */
export function distinct(locations: readonly PackageLocation[]): PackageLocation[] {
  const keyOf = ({ name, path }: PackageLocation): string =>
    `${name} ${statOf(path) ? realpathSync(path) : resolve(path)}`;
  return [...groupBy(locations, keyOf).values()].flatMap(([first]) => first ?? []);
}

/** Installed beside other projects, a namespace package holds theirs too. Only its documented parts are ours. */
export function portionsOf(location: PackageLocation, documented: readonly string[]): PackageLocation[] {
  const { name, path } = location;
  if (!isInstalled(path) || isPackage(path) || !statOf(path)?.isDirectory()) return [location];
  const inside = documented.filter((other) => other !== name && isWithin(other, name));
  return rootsOf(inside.map((other) => other.slice(name.length + 1)))
    .map((leaf) => ({ name: `${name}.${leaf}`, path: join(path, leaf) }))
    .filter((portion) => exists(portion.path))
    .flatMap((portion) => portionsOf(portion, inside));
}

export function isInstalled(path: string): boolean {
  return /(?:^|[\\/])(?:site|dist)-packages[\\/]/.test(resolve(path));
}

export function isPackage(folder: string): boolean {
  return ["__init__.py", "__init__.pyi"].some((file) => statOf(join(folder, file))?.isFile());
}

function isModuleFile(path: string): boolean {
  return Boolean(statOf(`${path}.py`)?.isFile());
}

function exists(path: string): boolean {
  return statOf(path)?.isDirectory() || isModuleFile(path);
}

/** Whether Python joins this folder with others of its name: it has no `__init__.py`, or one that extends the path. */
export function isSplit(path: string): boolean {
  return isPackage(path) ? extendsPath(path) : !isModuleFile(path);
}

/** `__path__ = pkgutil.extend_path(__path__, __name__)`, or the older `pkg_resources.declare_namespace(__name__)`. */
export function extendsPath(folder: string): boolean {
  const bytes = ifPossible(() => readBytes(join(folder, "__init__.py"), "sourceBytes"));
  return bytes !== undefined && /^[^#\n]*\b(?:extend_path|declare_namespace)\(/m.test(decodeLoosely(bytes));
}

/** The top-level names that are the project's. `_pack` counts with `pack`, as the private half of one project. */
export function ownRoots(documented: readonly string[]): string[] {
  const roots = rootsOf(documented);
  return [...new Set([...roots, ...roots.map((root) => `_${root}`)])];
}

export function rootsOf(names: readonly string[]): string[] {
  return [...new Set(names.map(rootOf))].filter(isIdentifier).sort();
}
