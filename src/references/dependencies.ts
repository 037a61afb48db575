// The projects in `intersphinx_mapping`: under which name does one of them list a given object?
import { groupBy, obtain } from "../collections.js";
import { isClass, isModule, isPython } from "../inventory/entry-types.js";
import type { Entry } from "../inventory/model.js";
import { leafOf, parentOf, rootOf } from "../names.js";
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

/** Each namesake costs the reading of a few modules. */
const MOST_NAMESAKES = 32;

export class Dependencies {
  readonly unloaded: readonly string[];
  readonly #definitions: Definitions;
  readonly #byName: ReadonlyMap<string, readonly ExternalEntry[]>;
  /** What modules hold, by last segment. Members are found through their class. */
  readonly #byLeaf: ReadonlyMap<string, readonly ExternalEntry[]>;
  readonly #byPackage: ReadonlyMap<string, readonly ExternalEntry[]>;
  readonly #entries: readonly ExternalEntry[];
  readonly #byProject = new Map<string, readonly ExternalEntry[]>();
  readonly #standardModules: readonly string[];
  readonly #found = new Map<string, readonly ExternalEntry[]>();

  constructor({ entries, unloaded, standardModules }: Intersphinx, definitions: Definitions) {
    const python = entries.filter(isPython);
    this.unloaded = unloaded;
    this.#entries = entries;
    this.#standardModules = standardModules;
    this.#definitions = definitions;
    this.#byName = groupBy(python, ({ name }) => name);
    const globals = python.filter((entry) => !isModule(entry) && !this.listed(parentOf(entry.name)).some(isClass));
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
    return obtain(this.#byProject, project, () => this.#entries.filter((entry) => entry.project === project));
  }

  /** The entries whose names end in these segments: `pathlib.Path` for `Path`, and its method for `Path.open`. */
  endingIn(suffix: string): readonly ExternalEntry[] {
    const heads = this.#byLeaf.get(rootOf(suffix)) ?? [];
    const inClasses = heads.flatMap(({ name }) => this.listed(name + suffix.slice(rootOf(suffix).length)));
    const globals = this.#byLeaf.get(leafOf(suffix)) ?? [];
    return [...inClasses, ...globals].filter(({ name }) => name.endsWith(`.${suffix}`));
  }

  /** Whether a name starts with another project's package: one that is installed, listed, or imported by this one. */
  isKnownPackage(name: string): boolean {
    const definitions = this.#definitions;
    const isKnown = definitions.isInstalled(name) || this.entriesAround(name).length > 0;
    return !definitions.isOwn(name) && (isKnown || definitions.isImported(rootOf(name)));
  }

  isStandard(name: string): boolean {
    return this.#standardModules.includes(rootOf(name));
  }

  /** The key in `intersphinx_mapping` of the project that a name belongs to. */
  projectOf(name: string): string | undefined {
    const [entry] = this.entriesAround(this.isStandard(name) ? "sys" : name);
    return (entry ?? this.entriesAround(name)[0])?.project;
  }

  /** The entries for the object that a name leads to, under whichever name they list it. */
  find(name: string): readonly ExternalEntry[] {
    return obtain(this.#found, name, () => {
      // A class can be its own member, and the search then comes back here.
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

  /** `dep.Cache.keep` for `dep._lru.Cache.keep`. */
  #asMember(cls: string | undefined, member: string): readonly ExternalEntry[] {
    const listedClass = cls ? this.find(cls).find(isClass) : undefined;
    return listedClass ? this.listed(`${listedClass.name}.${member}`) : [];
  }

  /** `dep.Cache` for `dep._lru.Cache`: the one listed name with that last segment which leads to the same definition. */
  #amongNamesakes({ kind, path, inClass }: Step, name: string): readonly ExternalEntry[] {
    if ((kind !== "defined" && kind !== "compiled") || this.#definitions.isOwn(path)) return [];
    if (this.listed(path).length > 0 || inClass) return this.listed(path);
    // `from _thread import _local as local` drops the underscore too.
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

function publicRootOf(name: string): string {
  return rootOf(name).replace(/^_/, "");
}
