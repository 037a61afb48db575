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
  /** Each alias that it already has, such as Sphinx's `:canonical:` ones, with its original. */
  readonly carried: ReadonlyMap<Entry, Entry>;
  readonly originals: readonly Entry[];
  #python: NameIndex<Entry> | undefined;

  constructor(entries: readonly Entry[]) {
    this.lookup = new Lookup(entries);
    const visible = entries.filter((entry) => this.lookup.get(entry.type, entry.name) === entry);
    this.carried = findOriginals(visible);
    this.originals = visible.filter((entry) => !this.carried.has(entry));
  }

  /** The originals of the Python domain. */
  get python(): NameIndex<Entry> {
    this.#python ??= new NameIndex(this.originals.filter(isPython));
    return this.#python;
  }

  /** The index of an inventory, made once however many steps ask for it. */
  static of({ entries }: Pick<Inventory, "entries">): IndexedInventory {
    const built = indexes.get(entries) ?? new IndexedInventory(entries);
    // The index of a list that is not frozen could go out of date, so it is not cached.
    if (Object.isFrozen(entries)) indexes.set(entries, built);
    return built;
  }

  /** The original entries of a Python name, other than a module's. */
  objectsAt(name: string): readonly Entry[] {
    return this.python.at(name).filter((entry) => !isModule(entry));
  }

  /** Whether the entry is an alias of a page. Any new page may take that name, so it tells nothing of where this one went. */
  isFormerPageName(entry: Entry): boolean {
    // A page that became a section is listed at that section's anchor. singlehtml gives its own documents anchors too.
    return entry.type === "std:doc" && (this.carried.has(entry) || /#(?!document-|$)/.test(entry.uri));
  }
}
