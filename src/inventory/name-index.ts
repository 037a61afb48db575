import { append } from "../collections.js";

/** Things with dotted names, found by name or by what lies below a name. */
export class NameIndex<T extends { readonly name: string }> {
  readonly #byName = new Map<string, T[]>();
  #sorted: string[] | undefined;

  constructor(items: Iterable<T> = []) {
    this.add(items);
  }

  add(items: Iterable<T>): void {
    for (const item of items) {
      append(this.#byName, item.name, item);
      this.#sorted = undefined;
    }
  }

  names(): Iterable<string> {
    return this.#byName.keys();
  }

  at(name: string): readonly T[] {
    return this.#byName.get(name) ?? [];
  }

  /** Everything whose name starts with `name` and the separator, in the order of the names. */
  below(name: string, separator = "."): T[] {
    this.#sorted ??= [...this.#byName.keys()].sort();
    const sorted = this.#sorted;
    const prefix = name + separator;
    const found: T[] = [];
    for (let at = firstFrom(sorted, prefix); sorted[at]?.startsWith(prefix); at++)
      for (const item of this.at(sorted[at] as string)) found.push(item);
    return found;
  }
}

/** The place of the first text that is not less than `bound`. */
function firstFrom(sorted: readonly string[], bound: string): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] as string) < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}
