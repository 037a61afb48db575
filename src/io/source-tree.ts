// The project's modules on disk. A folder is listed only when something in it is asked for.
import { realpathSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { obtain } from "../collections.js";
import { concerning, ObjinvError } from "../errors.js";
import { enforce } from "../limits.js";
import { isIdentifier, isWithin, isWithinAny, leafOf, parentOf, rootOf } from "../names.js";
import type { ModuleFiles, SourceFile, SourceTree } from "../python/source-tree.js";
import { itemsIn, readBytes, statOf } from "./files.js";
import type { PackageLocation } from "./packages.js";

/** A module's name and suffix. An extension has a tag between them, as in `_ext.cpython-311-x86_64-linux-gnu.so`. */
const MODULE_FILE = /^([^.]+)\.(?:(py|pyi)|(?:[^.]+\.)?(?:so|pyd)|pyx|pyx\.in|pyx\.tp|c|cc|cpp)$/;

/** What one folder has under one name. */
interface Found {
  source?: string;
  stub?: string;
  isCompiled?: boolean;
  folder?: string;
}

interface Module extends ModuleFiles {
  /** Several for a namespace package, or one that extends its `__path__`. */
  readonly folders: readonly string[];
}

export class DiskTree implements SourceTree {
  readonly packages: readonly string[];
  readonly #sources: readonly PackageLocation[];
  readonly #modules = new Map<string, Module | undefined>();
  readonly #listings = new Map<string, ReadonlyMap<string, Found>>();
  /** Where each link to a folder leads. Each such folder is entered once, so a loop ends. */
  readonly #linked = new Set<string>();

  constructor(sources: readonly PackageLocation[]) {
    this.#sources = sources;
    const names = [...new Set(sources.map(({ name }) => name))].sort();
    // `kit.ext` is a part of `kit`, even when its folder is elsewhere.
    this.packages = names.filter((name) => !isWithinAny(parentOf(name), names));
  }

  find(name: string): Module | undefined {
    return obtain(this.#modules, name, () => this.#locate(name));
  }

  submodules(name: string): string[] {
    const leaves = (this.find(name)?.folders ?? []).flatMap((folder) => [...this.#list(folder).keys()]);
    const elsewhere = this.#sources
      .filter((source) => isWithin(parentOf(source.name), name))
      .map((source) => rootOf(source.name.slice(name.length + 1)));
    return [...new Set([...leaves, ...elsewhere])]
      .filter((leaf) => leaf !== "__init__")
      .sort()
      .map((leaf) => `${name}.${leaf}`);
  }

  #locate(name: string): Module | undefined {
    const located = this.#sources.filter((source) => source.name === name).map(({ path }) => this.#atLocation(path));
    const inherited = parentOf(name) ? (this.find(parentOf(name))?.folders ?? []) : [];
    const found = [...located, ...inherited.map((folder) => this.#list(folder).get(leafOf(name)))].filter(
      (one) => one !== undefined,
    );
    const folders = [...new Set(found.flatMap(({ folder }) => folder ?? []))];
    // Python's order: a package with an `__init__`, then a module, then a namespace package.
    const init = folders.map((folder) => this.#list(folder).get("__init__")).find(Boolean);
    if (init) return { ...filesOf(init), isPackage: true, folders };
    const module = found.find(({ source, stub, isCompiled }) => source ?? stub ?? isCompiled);
    if (module) return { ...filesOf(module), isPackage: false, folders: [] };
    const isAbove = this.#sources.some((source) => isWithin(source.name, name));
    return folders.length > 0 || isAbove ? { isPackage: true, isCompiled: false, folders } : undefined;
  }

  #atLocation(path: string): Found {
    const file = (suffix: string): string | undefined => (statOf(path + suffix)?.isFile() ? path + suffix : undefined);
    return { folder: statOf(path)?.isDirectory() ? path : undefined, source: file(".py"), stub: file(".pyi") };
  }

  #list(folder: string): ReadonlyMap<string, Found> {
    return obtain(this.#listings, folder, () => {
      const listing = new Map<string, Found>();
      const items = itemsIn(folder);
      if (items.some(({ name }) => name === "pyvenv.cfg" || name === "conda-meta")) return listing;
      for (const item of items) {
        const path = join(folder, item.name);
        const [, stem = item.name, suffix] = MODULE_FILE.exec(item.name) ?? [];
        if (!isIdentifier(stem) || stem === "__pycache__") continue;
        const stats = item.isSymbolicLink() ? statOf(path) : item;
        const isFolder = stats?.isDirectory() && stem === item.name && (!item.isSymbolicLink() || this.#mayEnter(path));
        const isFile = stats?.isFile() && stem !== item.name;
        if (!isFolder && !isFile) continue;
        listing.set(stem, { ...listing.get(stem), ...(isFolder ? { folder: path } : fileFound(path, suffix)) });
      }
      // Where the extensions have been built, a stub with no module beside it describes nothing that can be imported.
      const isBuilt = items.some(({ name }) => /\.(?:so|pyd)$/.test(name));
      for (const [stem, found] of listing)
        if (isBuilt && !found.source && !found.isCompiled && !found.folder) listing.delete(stem);
      return listing;
    });
  }

  #mayEnter(link: string): boolean {
    const real = realpathSync(link);
    const isAncestor = join(realpathSync(dirname(link)), sep).startsWith(join(real, sep));
    const isFirst = !this.#linked.has(real);
    this.#linked.add(real);
    return isFirst && !isAncestor;
  }
}

function fileFound(path: string, suffix: string | undefined): Found {
  if (suffix === undefined) return { isCompiled: true };
  return suffix === "py" ? { source: path } : { stub: path };
}

function filesOf({ source, stub, isCompiled = false }: Found): Pick<ModuleFiles, "source" | "stub" | "isCompiled"> {
  return { isCompiled, source: source ? sourceFile(source) : undefined, stub: stub ? sourceFile(stub) : undefined };
}

function sourceFile(path: string): SourceFile {
  const read = (): Uint8Array | string => {
    try {
      return readBytes(path, "sourceBytes");
    } catch (error) {
      // One unreadable file is a warning. One that is too large is an error.
      concerning(path, () => enforce("sourceBytes", statOf(path)?.size ?? 0));
      if (error instanceof ObjinvError) return error.message.slice(`${path}: `.length);
      throw error;
    }
  };
  return { path, read };
}
