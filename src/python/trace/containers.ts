// Indexing, slicing and searching lists, dicts and strings.

import { equals, noteTest } from "./comparisons.js";
import { isEnum } from "./enums.js";
import { type Frame, missing, spendSteps, unknownOrRaises } from "./frame.js";
import { markUnknownNames, setItem } from "./namespaces.js";
import { acrossPlatforms } from "./platform.js";
import { looksLikeType } from "./types.js";
import {
  constant,
  constantOrUnknown,
  type Dict,
  itemsOf,
  numberOf,
  opaque,
  type Scope,
  type Sequence,
  sequence,
  textOf,
  textsOf,
  type Value,
} from "./values.js";
import { acrossVersions } from "./version.js";

/** `owner[index]`. */
export function getItem(owner: Value, index: Value, frame: Frame): Value {
  const [key, position] = [textOf(index), numberOf(index)];
  if (owner.kind === "dict") {
    noteTest(index, () => owner.scope.variables.keys());
    if (key === undefined) return opaque();
    return owner.scope.get(key) ?? (owner.scope.hasUnknownNames ? unknownOrRaises(frame) : missing(frame, "KeyError"));
  }
  if (owner.kind === "sequence")
    return (position !== undefined && !owner.partial && owner.items.at(position)) || opaque();
  const character = position === undefined ? undefined : textOf(owner)?.at(position);
  if (character !== undefined) return constant(character);
  // `Color["RED"]` is a member of an enumeration; any other subscript of a class is a generic alias.
  const isMember =
    owner.kind === "class"
      ? isEnum(owner)
      : key !== undefined && owner.kind === "external" && !/^(?:typing|builtins|collections)\./.test(owner.path);
  // In a stub, every subscript is of a type, even one that has not been read yet.
  const isInStub = !frame.module.files.source && owner.kind === "opaque" && !owner.byVersion;
  if (isInStub || (looksLikeType(owner) && !isMember)) return { ...opaque("type"), origin: owner };
  return acrossVersions(owner, (one) => getItem(one, index, frame)) ?? opaque();
}

/** `owner[start:stop]`. */
export function getSlice(owner: Value, start: Value | undefined, stop: Value | undefined): Value {
  const [from, to] = [numberOf(start), numberOf(stop)];
  if ((start && from === undefined) || (stop && to === undefined)) return opaque();
  if (owner.kind === "sequence")
    return owner.partial && (start || stop)
      ? opaque()
      : sequence(owner.items.slice(from, to), owner.partial, owner.form);
  const whole = textOf(owner);
  if (whole !== undefined) return constant(whole.slice(from, to));
  const slice = (one: Value): Value => getSlice(one, start, stop);
  return acrossVersions(owner, slice) ?? acrossPlatforms(owner, slice) ?? opaque();
}

/** `owner[::-1]`. */
export function reversed(owner: Value): Value {
  if (owner.kind === "sequence") return sequence(owner.items.toReversed(), owner.partial, owner.form);
  return constantOrUnknown(textOf(owner)?.split("").reverse().join(""));
}

/** `item in container`. */
export function contains(container: Value, item: Value, frame: Frame): boolean | undefined {
  noteTest(item, () => textsOf(container));
  const key = textOf(item);
  if (container.kind === "sequence" && key === undefined) {
    if (!spendSteps(frame, container.items.length / 16)) return undefined;
    // An unknown item may equal any other, as with `id(obj) in seen`.
    if (item.kind === "opaque" && container.items.length > 0) return container.items.includes(item) || undefined;
    const matches = container.items.map((other) => equals(item, other));
    return matches.includes(true) || (container.partial || matches.includes(undefined) ? undefined : false);
  }
  if (key === undefined) return undefined;
  if (container.kind === "external" && container.path === "os.environ") return false;
  if (container.kind === "dict") return hasKey(container.scope, key);
  if (container.kind !== "sequence") return textOf(container)?.includes(key);
  const { texts, exact } = indexOf(container);
  return texts.has(key) || (exact && !container.partial ? false : undefined);
}

function hasKey(scope: Scope, key: string): boolean | undefined {
  if (scope.variables.has(key)) return true;
  if (!scope.hasUnknownNames && !scope.possibleNames?.has(key)) return false;
  // After `if "X" not in globals(): class X: …`, X is either that class or an unknown earlier value.
  scope.notePossible(key);
  return undefined;
}

/** A `__getattr__` asks `name in __all__` once for each name in it, so the search must not go through the list. */
const indexes = new WeakMap<readonly Value[], { texts: Set<string>; exact: boolean; length: number }>();

function indexOf({ items }: Sequence): { readonly texts: ReadonlySet<string>; readonly exact: boolean } {
  // An array of items only ever grows; any other change to a list gives it a new array.
  const index = indexes.get(items) ?? { texts: new Set(), exact: true, length: 0 };
  for (const item of items.slice(index.length)) {
    const text = textOf(item);
    if (text !== undefined) index.texts.add(text);
    else if (item.kind === "opaque" || item.kind === "external") index.exact = false;
  }
  index.length = items.length;
  indexes.set(items, index);
  return index;
}

/** `target.update(source)`, from a dict or from pairs. */
export function update(target: Dict, source: Value, frame: Frame): Dict {
  const { items, partial } = source.kind === "dict" ? pairsOf(source) : itemsOf(source);
  for (const pair of items) {
    const [key = opaque(), value = opaque()] = itemsOf(pair).items;
    setItem(target, key, value, frame);
  }
  if (partial) markUnknownNames(target, frame);
  return target;
}

/** `table.items()`. */
export function pairsOf({ scope }: Dict): Sequence {
  return sequence(
    [...scope.variables].map(([key, { value }]) => sequence([constant(key), value], false, "tuple")),
    scope.hasUnknownNames,
  );
}
