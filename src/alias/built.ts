import { Lookup } from "../inventory/lookup.js";
import type { Entry, Inventory } from "../inventory/model.js";
import { NameIndex } from "../inventory/name-index.js";
import { findOriginals } from "../inventory/originals.js";
import { standardType } from "../inventory/roles.js";

const indexes = new WeakMap<readonly Entry[], Built>();

/**
 * The inventory before any alias is added.
 * Evidence is matched against its original entries alone, which is why a second run finds nothing new.
 */
export class Built {
  readonly lookup: Lookup;
  /** Each alias that it already has, with its original. */
  readonly carried: ReadonlyMap<Entry, Entry>;
  readonly originals: readonly Entry[];
  /** The originals of the Python domain. */
  readonly python: NameIndex<Entry>;
  readonly #names: ReadonlySet<string>;

  constructor(entries: readonly Entry[]) {
    this.lookup = new Lookup(entries);
    const visible = entries.filter((entry) => this.lookup.get(entry.type, entry.name) === entry);
    this.#names = new Set(visible.map(({ name }) => name.toLowerCase()));
    this.carried = findOriginals(visible);
    this.originals = visible.filter((entry) => !this.carried.has(entry));
    this.python = new NameIndex(this.originals.filter(isPython));
  }

  /** The index of an inventory, made once however many steps ask for it. */
  static of({ entries }: Inventory): Built {
    const built = indexes.get(entries) ?? new Built(entries);
    // Only a list that cannot change may keep its index.
    if (Object.isFrozen(entries)) indexes.set(entries, built);
    return built;
  }

  /** Whether any entry has this name, in any letter case. */
  hasName(name: string): boolean {
    return this.#names.has(name.toLowerCase());
  }

  /** The original entries of a Python name, other than a module's. */
  objectsAt(name: string): readonly Entry[] {
    return this.python.at(name).filter((entry) => !isModule(entry));
  }
}

type Typed = Pick<Entry, "type">;

export function isPython({ type }: Typed): boolean {
  return type.startsWith("py:");
}

export function isModule({ type }: Typed): boolean {
  return type === "py:module" || type === "py:mod";
}

export function isClass({ type }: Typed): boolean {
  return /^py:(?:class|exception)$/.test(standardType(type));
}

export function isMethod({ type }: Typed): boolean {
  return /method$|property$/.test(standardType(type));
}

/** Listed as a value: what autodoc makes of a constant, a type alias, and `Short = Long` alike. */
export function isValue({ type }: Typed): boolean {
  return /^py:(?:data|attribute|type)$/.test(standardType(type));
}
