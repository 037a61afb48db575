// Several projects' inventories, as intersphinx holds them in one build.
import { compareText } from "../../collections.js";
import { Lookup } from "../../inventory/lookup.js";
import { domainOf, type Entry, type Inventory } from "../../inventory/model.js";
import { type Citation, citeWith } from "../cite.js";
import { follow, isBuiltInLabel } from "../follow.js";
import type { Markup, Reference } from "../reference.js";

export interface MappedProject {
  /** Its key in `intersphinx_mapping`. Empty for an entry with no name, which only Sphinx 7 takes. */
  readonly key: string;
  /** What its links begin with. */
  readonly baseUrl: string;
  readonly inventory: Inventory;
}

export interface UnloadedProject {
  readonly key: string;
  readonly status: "broken" | "down" | "unknown";
  readonly problem: string;
}

/** The inventories that a conf.py names, and its settings for looking in them. */
export interface Mapping {
  readonly file: string;
  readonly projects: readonly MappedProject[];
  readonly unloaded: readonly UnloadedProject[];
  /** A line of conf.py that may add or change entries. If it is set, there may be more projects. */
  readonly unknownLine?: number;
  /** `intersphinx_disabled_reftypes`. Undefined when the text of conf.py does not settle it. */
  readonly disabledTypes?: readonly string[];
  /** `intersphinx_resolve_self`. */
  readonly ownKey?: string;
  readonly warnings: readonly string[];
}

export interface ProjectEntry {
  readonly project: MappedProject;
  readonly entry: Entry;
}

export interface ProjectCitation extends Citation {
  readonly project: MappedProject;
}

export class MergedInventories {
  /** In the order in which intersphinx merges them, so a later one overrides an earlier. */
  readonly projects: readonly MappedProject[];
  readonly #ownKey: string | undefined;
  readonly #lookups: ReadonlyMap<MappedProject, Lookup>;
  readonly #winners = new Map<Entry, MappedProject>();
  readonly #all: Lookup;
  readonly #enabled: Lookup;

  constructor({ projects, ownKey, disabledTypes = ["std:doc"] }: Mapping) {
    // Sphinx sorts by key, whatever the order in conf.py. Sphinx 7 puts the entries with no name last.
    this.projects = projects.toSorted((a, b) => Number(!a.key) - Number(!b.key) || compareText(a.key, b.key));
    this.#ownKey = ownKey;
    this.#lookups = new Map(this.projects.map((project) => [project, new Lookup(project.inventory.entries)]));
    const merged = new Map<string, Entry>();
    for (const [project, lookup] of this.#lookups) {
      for (const entry of lookup.entries()) {
        merged.set(`${entry.type} ${entry.name}`, entry);
        this.#winners.set(entry, project);
      }
    }
    const isEnabled = ({ type }: Entry): boolean => !disablingPattern(type, disabledTypes);
    this.#all = new Lookup(merged.values());
    this.#enabled = new Lookup([...merged.values()].filter(isEnabled));
  }

  /** Where intersphinx takes a reference. */
  follow(reference: Reference): ProjectEntry | undefined {
    if (isBuiltInLabel(reference)) return undefined;
    if (reference.inventory !== undefined) return this.#followIn(reference.inventory, reference);
    // `:external:` is not held to `intersphinx_disabled_reftypes`, and takes no `key:name`.
    const entry = findIn(reference.isExternal ? this.#all : this.#enabled, reference);
    if (entry) return { project: this.#winners.get(entry) as MappedProject, entry };
    const prefixed = splitKey(reference);
    return prefixed && this.#followIn(prefixed.key, { ...reference, target: prefixed.name });
  }

  /** What the reference's role and target find in each project alone, in the order in which they take precedence. */
  findInEach(reference: Reference): ProjectEntry[] {
    return [...this.#lookups].reverse().flatMap(([project, lookup]) => {
      const entry = findIn(lookup, reference);
      return entry ? [{ project, entry }] : [];
    });
  }

  /** The plainest reference that leads to this project's entry, and not to another's of the same name. */
  cite({ project, entry }: ProjectEntry, markup: Markup, original?: Entry): ProjectCitation {
    const arrives = (reference: Reference): boolean => {
      const landing = this.follow(reference);
      return landing?.project === project && landing.entry.uri === entry.uri;
    };
    return { ...citeWith(entry, { markup, arrives, key: project.key }, original), project };
  }

  #followIn(key: string, reference: Reference): ProjectEntry | undefined {
    const project = key === "" || key === this.#ownKey ? undefined : this.projects.find((one) => one.key === key);
    const entry = project && findIn(this.#lookups.get(project) as Lookup, reference);
    return entry && { project, entry };
  }
}

/** Whether conf.py names, or may name, a project that was not loaded. */
export function isPartial({ unloaded, unknownLine }: Mapping): boolean {
  return unloaded.length > 0 || unknownLine !== undefined;
}

/** The two parts of `key:name`, if the reference may be read so. */
export function splitKey({ target, isExternal }: Reference): { key: string; name: string } | undefined {
  const colon = isExternal ? -1 : target.indexOf(":");
  return colon > 0 ? { key: target.slice(0, colon), name: target.slice(colon + 1) } : undefined;
}

/** The item of `intersphinx_disabled_reftypes` that covers a type. */
export function disablingPattern(type: string, disabledTypes: readonly string[]): string | undefined {
  return ["*", `${domainOf(type)}:*`, type].find((pattern) => disabledTypes.includes(pattern));
}

/** As an external reference, the target is taken as it stands, and no type is disabled. */
function findIn(lookup: Lookup, reference: Reference): Entry | undefined {
  return follow(lookup, { ...reference, isExternal: true })?.entry;
}
