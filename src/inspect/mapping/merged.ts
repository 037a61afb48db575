// Several projects' inventories, as intersphinx holds them in one build.
import { compareText } from "../../collections.js";
import { Lookup } from "../../inventory/lookup.js";
import type { Entry, Inventory } from "../../inventory/model.js";
import { findOriginals } from "../../inventory/originals.js";
import { type Citation, citeWith } from "../cite.js";
import { follow, isBuiltInLabel } from "../follow.js";
import { type Location, locateWith, NEAREST } from "../locate.js";
import type { Markup, Reference } from "../reference.js";
import { bestMatches, type SearchOptions } from "../search.js";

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

/** Where a reference leads. `key` is set if it got there by naming a project, and `name` is its target without that. */
export interface Landing extends ProjectEntry {
  readonly key?: string;
  readonly name: string;
}

/** Not the `~kit` of `~kit:name`, which no project would be called. */
const LIKELY_KEY = /^\w[\w.-]*$/;

export class MergedInventories {
  readonly mapping: Mapping;
  /** In the order in which they take precedence. */
  readonly projects: readonly MappedProject[];
  readonly #isKeyUnknown: boolean;
  readonly #lookups: ReadonlyMap<MappedProject, Lookup>;
  readonly #all: Lookup;

  /** With `isKeyUnknown`, the mapping's one project answers to any likely key that a reference names. */
  constructor(mapping: Mapping, { isKeyUnknown = false } = {}) {
    // Sphinx merges them by key, whatever the order in conf.py, and the last wins. Sphinx 7 puts those with no name last.
    const sorted = mapping.projects.toSorted((a, b) => Number(!a.key) - Number(!b.key) || compareText(a.key, b.key));
    this.mapping = mapping;
    this.projects = sorted.toReversed();
    this.#isKeyUnknown = isKeyUnknown;
    this.#lookups = new Map(sorted.map((project) => [project, new Lookup(project.inventory.entries)]));
    const entries = [...this.#lookups.values()].flatMap((lookup) => lookup.entries());
    this.#all = new Lookup(new Map(entries.map((entry) => [`${entry.type} ${entry.name}`, entry])).values());
  }

  /** Where intersphinx takes a reference. */
  follow(reference: Reference): Landing | undefined {
    if (isBuiltInLabel(reference)) return undefined;
    const { inventory, target } = reference;
    const entry = inventory === undefined ? follow(this.#all, reference, this.mapping.disabledTypes) : undefined;
    const holder = entry && this.projects.find((one) => this.#lookups.get(one)?.get(entry.type, entry.name) === entry);
    if (holder) return { project: holder, entry, name: target };
    const named = inventory === undefined ? splitKey(reference) : { key: inventory, name: target };
    if (!named?.key || named.key === this.mapping.ownKey) return undefined;
    const isNamed = ({ project }: ProjectEntry): boolean =>
      this.#isKeyUnknown ? LIKELY_KEY.test(named.key) : project.key === named.key;
    const found = this.findInEach({ ...reference, target: named.name }).find(isNamed);
    return found && { ...found, ...named };
  }

  /** The key in `:external+key:`, or in `key:name` if the mapping has that key, and the name that is sought there. */
  keyIn(reference: Reference): { key: string; name: string } | undefined {
    const { projects, unloaded, ownKey } = this.mapping;
    if (this.#isKeyUnknown) return undefined;
    if (reference.inventory !== undefined) return { key: reference.inventory, name: reference.target };
    const prefixed = splitKey(reference);
    const keys = [ownKey, ...[...projects, ...unloaded].map(({ key }) => key)];
    return prefixed && keys.includes(prefixed.key) ? prefixed : undefined;
  }

  /** What the reference's role and target find in each project alone, with no type disabled. */
  findInEach(reference: Reference): ProjectEntry[] {
    return this.projects.flatMap((project) => {
      const entry = follow(this.#lookups.get(project) as Lookup, { ...reference, isExternal: true });
      return entry ? [{ project, entry }] : [];
    });
  }

  /** The plainest reference that leads to this project's entry, and not to another's of the same name. */
  cite({ project, entry }: ProjectEntry, markup: Markup, original?: Entry): ProjectCitation {
    const arrives = (reference: Reference): boolean => {
      const landing = this.follow(reference);
      return (
        landing?.project === project && landing.entry.uri === entry.uri && (landing.key ?? project.key) === project.key
      );
    };
    return { ...citeWith(entry, { markup, arrives, key: project.key }, original), project };
  }

  /** Of equal matches, the one that a plain reference leads to comes first. */
  search(query: string, options: SearchOptions, projects = this.projects): ProjectCitation[] {
    return bestMatches(projects, query, options).map(({ source, entry, original }) =>
      this.cite({ project: source, entry }, options.markup ?? "rst", original),
    );
  }

  /** The references that lead to a URL, in the project that it belongs to. */
  locate(url: string, markup: Markup): Location<ProjectCitation> {
    // One project's docs may lie below another's.
    const results = this.mapping.projects
      .toSorted((a, b) => b.baseUrl.length - a.baseUrl.length)
      .map((project) =>
        locateWith(project.inventory, url, project.baseUrl, (entry, original) =>
          this.cite({ project, entry }, markup, original),
        ),
      );
    const citations = results.flatMap((result) => (result.found ? result.citations : []));
    if (citations.length > 0) return { found: true, citations };
    const misses = results.filter((result) => !result.found);
    const nearest = misses.flatMap((miss) => miss.nearest).slice(0, NEAREST);
    const message = "it is not under the URL of any project that was loaded";
    return (
      misses.find(({ reason }) => reason !== "elsewhere") ?? { found: false, reason: "elsewhere", message, nearest }
    );
  }
}

/** The entries most like the query in all the projects, best first, each with a reference that leads to that project. */
export function searchMapping(mapping: Mapping, query: string, options: SearchOptions = {}): ProjectCitation[] {
  return new MergedInventories(mapping).search(query, options);
}

/** The entry that this one is an alias of. */
export function originalOf({ project, entry }: ProjectEntry): Entry | undefined {
  return findOriginals(project.inventory.entries.filter(({ uri }) => uri === entry.uri)).get(entry);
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
