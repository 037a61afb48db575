import { isModule } from "../../inventory/entry-types.js";
import type { IndexedInventory } from "../../inventory/indexed.js";
import { Lookup } from "../../inventory/lookup.js";
import { domainOf, type Entry } from "../../inventory/model.js";
import { NameIndex } from "../../inventory/name-index.js";
import type { Alias } from "./claim.js";

/** The inventory as it would be with the aliases planned so far. */
export class PlannedInventory {
  readonly entries: readonly Entry[];
  readonly lookup: Lookup;
  readonly #index: NameIndex<Entry>;
  readonly #originals: ReadonlyMap<Entry, Entry>;

  constructor(built: IndexedInventory, aliases: readonly Alias[]) {
    this.entries = [...built.originals, ...built.carried.keys(), ...aliases.map(({ entry }) => entry)];
    this.lookup = new Lookup(this.entries);
    this.#index = new NameIndex(this.entries);
    this.#originals = new Map([...built.carried, ...aliases.map(({ entry, target }) => [entry, target] as const)]);
  }

  /** The original entry that a name leads to: by that very type, or else by another of the same sort. */
  targetOf({ name, type }: Pick<Entry, "name" | "type">): Entry | undefined {
    const entry = this.lookup.match(type, name) ?? this.#index.at(name).find((other) => isSameSort(other, { type }));
    return entry && (this.#originals.get(entry) ?? entry);
  }
}

/** A method can become a property and stay the same thing. A module cannot become a class, nor a label a term. */
function isSameSort(a: Pick<Entry, "type">, b: Pick<Entry, "type">): boolean {
  return domainOf(a.type) === domainOf(b.type) && domainOf(a.type) !== "std" && isModule(a) === isModule(b);
}
