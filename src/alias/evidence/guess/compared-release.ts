import { compareText, groupBy, obtain } from "../../../collections.js";
import { isModule, isPython } from "../../../inventory/entry-types.js";
import { IndexedInventory } from "../../../inventory/indexed.js";
import { ignoresCase } from "../../../inventory/lookup.js";
import type { Entry } from "../../../inventory/model.js";
import { leafOf, parentOf } from "../../../names.js";

/** Where an old entry seems to be now, and why. The target is never an alias. */
export interface Move {
  readonly target: Entry;
  readonly reason: string;
}

export type Named = Pick<Entry, "name" | "type">;

/** Walking up a name takes time quadratic in its length, and no name that a person links to is longer than this. */
const LONGEST = 400;

/** One side of a comparison: an inventory, with the questions that guessing asks of it. */
export class ComparedRelease extends IndexedInventory {
  readonly #namesakes: Map<string, Entry[]>;
  readonly #sizes = new Map<string, number>();
  readonly #aliasCounts = new Map<string, number>();
  readonly #members = new Map<string, Set<string>>();

  constructor(entries: readonly Entry[]) {
    super(entries.filter(({ name }) => name.length <= LONGEST));
    this.#namesakes = groupBy([...this.originals, ...this.carried.keys()], identityOf);
    for (const { name } of this.originals.filter(isPython)) {
      for (const above of lineageOf(name)) this.#sizes.set(above, this.sizeOf(above) + 1);
      // Every class has `__init__` and its like, so they tell no class from another.
      if (!leafOf(name).startsWith("__")) obtain(this.#members, parentOf(name), () => new Set()).add(leafOf(name));
    }
    for (const { name } of [...this.carried.keys()].filter(isPython))
      for (const above of lineageOf(name)) this.#aliasCounts.set(above, this.aliasCountOf(above) + 1);
  }

  /** The entries, aliases too, that give this name to the same sort of thing. */
  namesakesOf(entry: Named): readonly Entry[] {
    return this.#namesakes.get(identityOf(entry)) ?? [];
  }

  originalOf(entry: Entry): Entry {
    return this.carried.get(entry) ?? entry;
  }

  /** Whether the name is documented in its own right, and not as an alias. */
  documents(entry: Named): boolean {
    return this.namesakesOf(entry).some((other) => !this.carried.has(other));
  }

  /** How many Python originals lie at and below a name. */
  sizeOf(name: string): number {
    return this.#sizes.get(name) ?? 0;
  }

  aliasCountOf(name: string): number {
    return this.#aliasCounts.get(name) ?? 0;
  }

  /** The last segments of the names directly below a name. */
  membersOf(name: string): ReadonlySet<string> {
    return this.#members.get(name) ?? new Set();
  }
}

/** A Python object stays itself when its type changes. A module, a label or a page of the same name is another thing. */
function identityOf(entry: Named): string {
  const { name, type } = entry;
  return `${isPython(entry) && !isModule(entry) ? "py" : type} ${ignoresCase(type) ? name.toLowerCase() : name}`;
}

/** `a.b.c`, `a.b` and `a` for `a.b.c`. */
export function lineageOf(name: string): string[] {
  const names: string[] = [];
  for (let rest = name; rest; rest = parentOf(rest)) names.push(rest);
  return names;
}

/** An entry's URI less its anchor. */
export function pageOf({ uri }: Entry): string {
  return uri.split("#", 1)[0] ?? "";
}

export function sortedByName(entries: readonly Entry[]): Entry[] {
  return entries.toSorted((a, b) => compareText(a.name, b.name) || compareText(a.type, b.type));
}
