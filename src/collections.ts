/** The value under `key`, made and stored on first use. */
export function obtain<K, V>(map: Map<K, V>, key: K, make: () => NoInfer<V>): V {
  const found = map.get(key);
  if (found !== undefined || map.has(key)) return found as V;
  const made = make();
  map.set(key, made);
  return made;
}

/** A function that makes its result on first use, and gives the same one from then on. */
export function once<T extends object>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** Adds a value to the list under `key`. */
export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

export function groupBy<K, V>(values: Iterable<V>, keyOf: (value: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const value of values) append(groups, keyOf(value), value);
  return groups;
}

/** How many of the items are of each kind that has any, in the order of the keys of `kinds`. */
export function countByKind<K extends string>(
  items: Iterable<{ readonly kind: NoInfer<K> }>,
  kinds: Readonly<Record<K, unknown>>,
): [K, number][] {
  const groups = groupBy(items, ({ kind }) => kind);
  return (Object.keys(kinds) as K[]).flatMap((kind) => {
    const group = groups.get(kind);
    return group ? [[kind, group.length]] : [];
  });
}

/** Orders by code unit, which unlike `localeCompare` is the same on every machine. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Orders two lists of numbers by the first place in which they differ. */
export function compareNumbers(a: readonly number[], b: readonly number[]): number {
  return a.map((value, at) => value - (b[at] ?? 0)).find(Boolean) ?? 0;
}

/** The largest of the groups that `keyOf` makes, with its key. Of two equal ones, the first. */
export function largestGroup<K, V>(values: Iterable<V>, keyOf: (value: V) => K): [K, V[]] | undefined {
  return [...groupBy(values, keyOf)].sort(([, a], [, b]) => b.length - a.length)[0];
}
