// `==`, `is` and `<`.
import { areEqualLiterals } from "../literals.js";
import { sequence, textsOf, type Value } from "./values.js";

export function equals(left: Value, right: Value): boolean | undefined {
  noteTest(left, () => textsOf(sequence([right])));
  noteTest(right, () => textsOf(sequence([left])));
  if (left.kind === "constant" && right.kind === "constant") return areEqualLiterals(left.value, right.value);
  if (left === right) return true;
  if (left.kind === "sequence" && right.kind === "sequence") {
    const order = compare(left, right);
    return order === undefined ? undefined : order === 0;
  }
  const isUnknown = ({ kind }: Value): boolean => kind === "opaque" || kind === "external";
  return isUnknown(left) || isUnknown(right) || (left.kind === "dict" && right.kind === "dict") ? undefined : false;
}

/** `left is right`. A sentinel, such as `_MISSING = object()`, is no class, function, module or constant. */
export function isSame(left: Value, right: Value): boolean | undefined {
  if (left.kind === "constant" && right.kind === "constant" && typeof left.value !== typeof right.value) return false;
  const differs = (one: Value, other: Value): boolean =>
    one.kind === "opaque" && one.knownToBe === "instance" && other.kind !== "opaque" && other.kind !== "external";
  return differs(left, right) || differs(right, left) ? false : equals(left, right);
}

/** Orders numbers, and flat tuples of them. */
export function compare(left: Value, right: Value): number | undefined {
  const flat = (value: Value): readonly Value[] =>
    value.kind === "sequence" && !value.partial ? value.items : [value];
  const [first, second] = [flat(left), flat(right)];
  for (const [at, a] of first.entries()) {
    const b = second[at];
    if (!b) break;
    if (a.kind !== "constant" || b.kind !== "constant" || typeof a.value !== "number" || typeof b.value !== "number")
      return undefined;
    if (a.value !== b.value) return a.value - b.value;
  }
  return first.length - second.length;
}

/** When `value` is the unknown name that a `__getattr__` is tried with, notes what `name in table` compares it to. */
export function noteTest(value: Value | undefined, names: () => Iterable<string>): void {
  if (value?.kind === "opaque" && value.testedFor) for (const name of names()) value.testedFor.add(name);
}
