import { groupBy, obtain } from "../collections.js";
import type { Entry } from "./model.js";
import { typesFor } from "./roles.js";

/** Labels and terms also match in any letter case. */
export function ignoresCase(type: string): boolean {
  return type === "std:label" || type === "std:term";
}

/** An inventory's entries as intersphinx holds them: one for each type and name. */
export class Lookup {
  readonly #byType = new Map<string, Map<string, Entry>>();
  readonly #byLowerCase = new Map<string, Map<string, Entry[]>>();

  constructor(entries: Iterable<Entry>) {
    for (const entry of entries) {
      if (entry.unseen) continue;
      const names = obtain(this.#byType, entry.type, () => new Map());
      // The last duplicate wins, except that for a module the first does.
      if (entry.type !== "py:module" || !names.has(entry.name)) names.set(entry.name, entry);
    }
  }

  /** Every entry that Sphinx keeps, grouped by type. */
  entries(): Entry[] {
    return [...this.#byType.values()].flatMap((names) => [...names.values()]);
  }

  /** The entry of exactly this type and name. */
  get(type: string, name: string): Entry | undefined {
    return this.#byType.get(type)?.get(name);
  }

  /** The entry of this type that a reference to `name` matches, which for a label or term may differ in case. */
  match(type: string, name: string): Entry | undefined {
    return this.get(type, name) ?? (ignoresCase(type) ? this.inAnyCase(type, name)[0] : undefined);
  }

  /** The entries of every type that a reference to `name` matches. */
  named(name: string): Entry[] {
    const found: Entry[] = [];
    for (const [type, names] of this.#byType) {
      const entry = names.get(name);
      if (ignoresCase(type)) found.push(...this.inAnyCase(type, name));
      else if (entry) found.push(entry);
    }
    return found;
  }

  /** The entries of this type whose name is `name` in any letter case. */
  inAnyCase(type: string, name: string): readonly Entry[] {
    const index = obtain(this.#byLowerCase, type, () =>
      groupBy(this.#byType.get(type)?.values() ?? [], (entry) => entry.name.toLowerCase()),
    );
    return index.get(name.toLowerCase()) ?? [];
  }

  /** Where a reference lands. `role` has its domain, as in `py:class` and `std:ref`, or is `any`. */
  resolve(role: string, name: string): Entry | undefined {
    return this.firstMatch(typesFor(role), name);
  }

  /** The entry that `name` matches in the first of these types that has one. */
  firstMatch(types: readonly string[], name: string): Entry | undefined {
    const type = types.find((one) => this.match(one, name));
    return type === undefined ? undefined : this.match(type, name);
  }
}
