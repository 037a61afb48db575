// Binary operators and comparisons, on the values that tables and conditions at the top of a module are made of.

import { joinTexts, NEGATIONS, percentFormat } from "../literals.js";
import { compare, equals, isSame } from "./comparisons.js";
import { contains, update } from "./containers.js";
import type { Frame } from "./frame.js";
import { acrossPlatforms } from "./platform.js";
import { isUnion } from "./types.js";
import {
  constant,
  constantOrUnknown,
  dict,
  extend,
  numberOf,
  opaque,
  type Sequence,
  sequence,
  textOf,
  textsOf,
  truthOf,
  type Value,
} from "./values.js";
import { acrossVersions } from "./version.js";

const ORDERINGS: ReadonlyMap<string, (order: number) => boolean> = new Map([
  ["<", (order) => order < 0],
  ["<=", (order) => order <= 0],
  [">", (order) => order > 0],
  [">=", (order) => order >= 0],
]);

export function operate(operator: string, left: Value, right: Value, frame: Frame): Value {
  const bySystem =
    acrossVersions(left, (one) => operate(operator, one, right, frame)) ??
    acrossVersions(right, (one) => operate(operator, left, one, frame)) ??
    acrossPlatforms(left, (one) => operate(operator, one, right, frame)) ??
    acrossPlatforms(right, (one) => operate(operator, left, one, frame));
  if (bySystem) return bySystem;
  const opposite = NEGATIONS.get(operator);
  if (opposite) return negate(operate(opposite, left, right, frame));
  switch (operator) {
    case "is":
      return constantOrUnknown(isSame(left, right));
    case "==":
      return constantOrUnknown(equals(left, right));
    case "in":
      return constantOrUnknown(contains(right, left, frame));
    case "+":
      return add(left, right);
    case "%":
      return interpolate(left, right);
    case "|":
      return isUnion(left, right) ? opaque("type") : unite(left, right, frame);
    case "-":
    case "&":
      return left.kind === "sequence" && right.kind === "sequence" ? filterBy(left, right, operator === "&") : opaque();
    default: {
      const order = compare(left, right);
      return constantOrUnknown(order === undefined ? undefined : ORDERINGS.get(operator)?.(order));
    }
  }
}

/** `not value`. */
export function negate(value: Value): Value {
  const truth = truthOf(value);
  return truth === undefined ? (acrossPlatforms(value, negate) ?? opaque()) : constant(!truth);
}

/** `first or second` when `decisive` is true, and `first and second` when it is false. */
export function combine(decisive: boolean, first: Value, second: Value): Value {
  const truth = truthOf(first);
  if (truth !== undefined) return truth === decisive ? first : second;
  // `unknown and False` is false either way. Of `unknown or Fallback`, only its truth is known, so it stays unknown.
  if (second.kind === "constant" && second.value === decisive) return second;
  return (
    acrossPlatforms(first, (one) => combine(decisive, one, second)) ??
    acrossPlatforms(second, (one) => combine(decisive, first, one)) ??
    opaque()
  );
}

/** The items of a set that are, or are not, in another. */
export function filterBy(set: Sequence, other: Sequence, keepShared: boolean): Value {
  if (other.partial) return opaque();
  const names = new Set(textsOf(other));
  return sequence(
    set.items.filter((item) => names.has(textOf(item) ?? "") === keepShared),
    set.partial,
    "set",
  );
}

function add(left: Value, right: Value): Value {
  const [first, second] = [numberOf(left), numberOf(right)];
  if (first !== undefined && second !== undefined) return constant(first + second);
  const [start, end] = [textOf(left), textOf(right)];
  if (start !== undefined && end !== undefined) return constantOrUnknown(joinTexts([start, end]));
  const known = left.kind === "sequence" ? left : right;
  return known.kind === "sequence" ? extend(extend(sequence([], false, known.form), left), right) : opaque();
}

function unite(left: Value, right: Value, frame: Frame): Value {
  if (left.kind === "dict") return update(update(dict(), left, frame), right, frame);
  return left.kind === "sequence" ? add(left, right) : opaque();
}

/** `"%s.%s" % (a, b)`. */
function interpolate(template: Value, values: Value): Value {
  const text = textOf(template);
  const items = values.kind === "sequence" && !values.partial ? values.items : [values];
  return constantOrUnknown(text === undefined ? undefined : percentFormat(text, items.map(textOf)));
}
