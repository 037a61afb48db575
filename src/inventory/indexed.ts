import { isModule, isPython } from "./entry-types.js";
import { Lookup } from "./lookup.js";
import type { Entry, Inventory } from "./model.js";
import { NameIndex } from "./name-index.js";
import { findOriginals } from "./originals.js";

const indexes = new WeakMap<readonly Entry[], IndexedInventory>();

/**
 * The inventory before any alias is added.
 * Evidence is matched against its original entries alone, which is why a second run finds nothing new.
 */
export class IndexedInventory {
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
  static of({ entries }: Inventory): IndexedInventory {
    const built = indexes.get(entries) ?? new IndexedInventory(entries);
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
