import { groupBy, obtain } from "../../../collections.js";
import { isClass, isModule, isPython, isValue } from "../../../inventory/entry-types.js";
import type { Entry, Named } from "../../../inventory/model.js";
import { standardType } from "../../../inventory/roles.js";
import { leafOf, lineageOf, parentOf } from "../../../names.js";
import type { PlannedInventory } from "../../plan/planned-inventory.js";

/** Where an old entry seems to be now, and why. The target is never an alias. */
export interface Move {
  readonly target: Entry;
  readonly reason: string;
}

/** Walking up a name takes time quadratic in its length, and no name that a person links to is longer than this. */
export function isOverlong({ name }: Named): boolean {
  return name.length > 400;
}

/** One of the two releases that guessing compares. Aliases can be added to its inventory meanwhile, but no originals. */
export class ComparedRelease {
  readonly inventory: PlannedInventory;
  /** The Python originals, by the name directly above them. */
  readonly children: ReadonlyMap<string, readonly Entry[]>;
  /** The classes, functions and constants that are no member of anything but a module. */
  readonly definitions: readonly Entry[];
  /** The originals outside the Python domain: labels, pages, terms and the like. */
  readonly prose: readonly Entry[];
  readonly #originalsBelow: ReadonlyMap<string, number>;
  readonly #aliasesBelow: ReadonlyMap<string, number>;
  readonly #members = new Map<string, ReadonlySet<string>>();

  constructor(inventory: PlannedInventory) {
    const { originals, built } = inventory;
    this.inventory = inventory;
    this.children = byParent(originals);
    this.definitions = [...this.children].flatMap(([parent, entries]) => this.#definitionsAmong(entries, parent));
    this.prose = originals.filter((entry) => !isPython(entry) && !isOverlong(entry));
    this.#originalsBelow = countBelow(this.children);
    this.#aliasesBelow = countBelow(byParent([...built.carried.keys()]));
  }

  /** The entries, aliases too, that give this name to the same sort of thing. */
  namesakesOf(entry: Named): Entry[] {
    return this.inventory.named(entry.name).filter((other) => sortOf(other) === sortOf(entry));
  }

  /** Whether the name is there at all, if only as an alias. */
  lists(entry: Named): boolean {
    return this.inventory.match(entry.type, entry.name) !== undefined || this.namesakesOf(entry).length > 0;
  }

  /** Whether the name is documented in its own right, and not as an alias. */
  documents(entry: Named): boolean {
    const exact = this.inventory.built.lookup.get(entry.type, entry.name);
    return (exact && !this.isAlias(exact)) || this.namesakesOf(entry).some((other) => !this.isAlias(other));
  }

  isAlias(entry: Entry): boolean {
    return this.inventory.originalOf(entry) !== entry;
  }

  /** How many Python originals lie at and below a name. */
  sizeOf(name: string): number {
    return this.#originalsAt(name).length + (this.#originalsBelow.get(name) ?? 0);
  }

  /** How many Python entries lie at and below a name, aliases that were built in too. */
  sizeWithAliasesOf(name: string): number {
    const below = (this.#originalsBelow.get(name) ?? 0) + (this.#aliasesBelow.get(name) ?? 0);
    return this.inventory.built.lookup.named(name).filter(isPython).length + below;
  }

  /** The last segments of the names directly below a name. */
  membersOf(name: string): ReadonlySet<string> {
    return obtain(this.#members, name, () => {
      const leaves = (this.children.get(name) ?? []).map((member) => leafOf(member.name));
      // Every class has `__init__` and its like, so they tell no class from another.
      return new Set(leaves.filter((leaf) => !leaf.startsWith("__")));
    });
  }

  #originalsAt(name: string): Entry[] {
    const { lookup, carried } = this.inventory.built;
    return lookup.named(name).filter((entry) => isPython(entry) && !carried.has(entry));
  }

  #definitionsAmong(entries: readonly Entry[], parent: string): Entry[] {
    const parents = this.#originalsAt(parent);
    if (!parents.every(isModule)) return [];
    // Where `a.b` has no entry it may be a class, so the attribute `a.b.c` is taken for a member.
    return entries.filter(
      (entry) => definitionKindOf(entry) && (parents.length > 0 || standardType(entry.type) !== "py:attribute"),
    );
  }
}

function byParent(entries: readonly Entry[]): Map<string, Entry[]> {
  return groupBy(
    entries.filter((entry) => isPython(entry) && !isOverlong(entry)),
    ({ name }) => parentOf(name),
  );
}

function countBelow(children: ReadonlyMap<string, readonly Entry[]>): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [parent, { length }] of children)
    for (const above of lineageOf(parent)) counts.set(above, (counts.get(above) ?? 0) + length);
  return counts;
}

/** A Python object stays itself when its type changes. A module, a label or a page of the same name is another thing. */
function sortOf(entry: Named): string {
  return isPython(entry) && !isModule(entry) ? "py" : entry.type;
}

export function definitionKindOf(entry: Entry): "class" | "value" | "function" | undefined {
  if (isClass(entry)) return "class";
  if (isValue(entry)) return "value";
  return standardType(entry.type) === "py:function" ? "function" : undefined;
}
