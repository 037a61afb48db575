// The projects in `intersphinx_mapping`, and the name under which one of them lists a given object.
import { groupBy, obtain } from "../collections.js";
import { isClass, isModule, isPython } from "../inventory/entry-types.js";
import type { Entry, Named } from "../inventory/model.js";
import { rolesFor, standardType } from "../inventory/roles.js";
import { isWithin, leafOf, parentOf, rootOf } from "../names.js";
import { type Definitions, MOST_STEPS, type Step } from "./definitions.js";

export interface ExternalEntry extends Pick<Entry, "name" | "type" | "uri"> {
  /** Its inventory's key in `intersphinx_mapping`. */
  readonly project: string;
}

export interface Intersphinx {
  readonly entries: readonly ExternalEntry[];
  /** The keys of `intersphinx_mapping` whose inventory could not be loaded. */
  readonly unloaded: readonly string[];
  /** `sys.stdlib_module_names`, where Python has it. Its docs leave some out, such as `posixpath`. */
  readonly standardModules: readonly string[];
}

/** How many entries with the same last segment are followed to their definitions. Each takes reading a few modules. */
const MOST_NAMESAKES = 32;

export class Dependencies {
  readonly entries: readonly ExternalEntry[];
  readonly unloaded: readonly string[];
  readonly #definitions: Definitions;
  readonly #byName: ReadonlyMap<string, readonly ExternalEntry[]>;
  /** The entries at the top level of a module, by last segment. A class's members are found through the class. */
  readonly #byLeaf: ReadonlyMap<string, readonly ExternalEntry[]>;
  readonly #byPackage: ReadonlyMap<string, readonly ExternalEntry[]>;
  readonly #byProject: ReadonlyMap<string, readonly ExternalEntry[]>;
  readonly #classesByUri: ReadonlyMap<string, readonly ExternalEntry[]>;
  readonly #keysWithoutApi: readonly string[];
  readonly #standardModules: readonly string[];
  readonly #found = new Map<string, readonly ExternalEntry[]>();

  constructor({ entries, unloaded, standardModules }: Intersphinx, definitions: Definitions) {
    const python = entries.filter(isPython);
    this.entries = entries;
    this.unloaded = unloaded;
    this.#byProject = groupBy(entries, ({ project }) => project);
    this.#keysWithoutApi = [...this.#byProject.keys()].filter((key) => !this.entriesOf(key).some(isPython));
    this.#classesByUri = groupBy(python.filter(isListedClass), ({ uri }) => uri);
    this.#standardModules = standardModules;
    this.#definitions = definitions;
    this.#byName = groupBy(python, ({ name }) => name);
    const globals = python.filter(
      (entry) => !isModule(entry) && !this.listed(parentOf(entry.name)).some(isListedClass),
    );
    this.#byLeaf = groupBy(globals, ({ name }) => leafOf(name));
    // Python's own docs list builtins by their bare names, and those are no packages.
    const packaged = python.filter((entry) => isModule(entry) || entry.name.includes("."));
    this.#byPackage = groupBy(packaged, ({ name }) => rootOf(name));
  }

  listed(name: string): readonly ExternalEntry[] {
    return this.#byName.get(name.replace(/^builtins\./, "")) ?? [];
  }

  /** The entries of the package that a name lies in. `_asyncio` counts with `asyncio`. */
  entriesAround(name: string): readonly ExternalEntry[] {
    return this.#byPackage.get(rootOf(name)) ?? this.#byPackage.get(publicRootOf(name)) ?? [];
  }

  entriesOf(project: string): readonly ExternalEntry[] {
    return this.#byProject.get(project) ?? [];
  }

  /** Whether a name starts with another project's package: one that is installed, listed as a module, or imported. */
  isKnownPackage(name: string): boolean {
    const definitions = this.#definitions;
    const isKnown = definitions.isInstalled(name) || this.entriesAround(name).some(isModule);
    return !definitions.isOwn(name) && (isKnown || definitions.isImported(rootOf(name)));
  }

  isStandard(name: string): boolean {
    return this.#standardModules.includes(rootOf(name));
  }

  /** The key in `intersphinx_mapping` of the project that a name belongs to. */
  projectOf(name: string): string | undefined {
    const pack = this.#definitions.packageOf(name);
    const around = this.entriesAround(name);
    const entry =
      (this.isStandard(name) ? this.entriesAround("sys")[0] : undefined) ??
      (pack.includes(".") ? around.find((entry) => isWithin(entry.name, pack)) : around[0]);
    // Some docs have only pages and labels. Then nothing but the key tells whose they are: `pyyaml` for `yaml`.
    return entry?.project ?? this.#keysWithoutApi.find((key) => lettersOf(key).includes(lettersOf(pack)));
  }

  /** The entries for the object that a name leads to, under whichever name they list it. */
  find(name: string): readonly ExternalEntry[] {
    return obtain(this.#found, name, () => {
      // Where a class is its own member, the search asks for this name again. The empty answer ends that loop.
      this.#found.set(name, []);
      return this.#search(name);
    });
  }

  #search(name: string): readonly ExternalEntry[] {
    let path = name;
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const listed = this.#definitions.isOwn(path) ? [] : this.listed(path);
      if (listed.length > 0) return listed;
      const step = this.#definitions.step(path);
      const asMember = this.#asMember(step.kind === "compiled" ? parentOf(path) : step.inClass, leafOf(path));
      if (asMember.length > 0) return asMember;
      if (step.kind !== "elsewhere") return this.#amongNamesakes(step, name);
      if (step.hasOtherBases) return this.listed(step.path);
      path = step.path;
    }
    return [];
  }

  /** `dep.Cache.keep` for `dep._lru.Cache.keep`. A class may be listed under several names, and its members under one. */
  #asMember(cls: string | undefined, member: string): readonly ExternalEntry[] {
    const listedClass = cls ? this.find(cls).find(isListedClass) : undefined;
    const spellings = listedClass ? [listedClass, ...(this.#classesByUri.get(listedClass.uri) ?? [])] : [];
    // Two classes on a page with no anchors have one URL too.
    const sameClass = spellings.filter(({ name, uri }) => name === listedClass?.name || uri.includes("#"));
    return sameClass.map(({ name }) => this.listed(`${name}.${member}`)).find(({ length }) => length > 0) ?? [];
  }

  /** `dep.Cache` for `dep._lru.Cache`: the one listed name with that last segment which leads to the same definition. */
  #amongNamesakes({ kind, path, inClass }: Step, name: string): readonly ExternalEntry[] {
    if ((kind !== "defined" && kind !== "compiled") || this.#definitions.isOwn(path)) return [];
    if (this.listed(path).length > 0 || inClass) return this.listed(path);
    // The public name may also lack an underscore, as after `from _thread import _local as local`.
    const leaves = new Set([leafOf(name), leafOf(path), leafOf(path).replace(/^_/, "")]);
    const namesakes = [...leaves].flatMap((leaf) => this.#byLeaf.get(leaf) ?? []);
    const isOfItsPackage = (entry: ExternalEntry): boolean => publicRootOf(entry.name) === publicRootOf(path);
    // Another package may re-export and document it too, and counts only when its own does not.
    for (const candidates of [namesakes.filter(isOfItsPackage), namesakes.filter((entry) => !isOfItsPackage(entry))]) {
      const same = candidates
        .slice(0, MOST_NAMESAKES)
        .filter(({ name }) => this.#definitions.follow(name).path === path);
      if (same.length > 0) return same.every(({ uri }) => uri === same[0]?.uri) ? same : [];
    }
    return [];
  }
}

/** An extension may give a class a type of its own, such as `py:pydantic_model`. Then its capital letter tells. */
export function isListedClass({ name, type }: Named): boolean {
  return isClass({ type }) || (rolesFor(standardType(type)).length === 0 && /^[A-Z].*[a-z]/.test(leafOf(name)));
}

function lettersOf(name: string): string {
  return name.toLowerCase().replace(/[-_.]/g, "");
}

function publicRootOf(name: string): string {
  return rootOf(name).replace(/^_/, "");
}
