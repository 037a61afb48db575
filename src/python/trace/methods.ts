// The methods of str, list, set and dict that modules use to build their `__all__` and their tables of old names.

import { equals, noteTest } from "./comparisons.js";
import { pairsOf, update } from "./containers.js";
import { type Frame, spendSteps, unknownOrRaises } from "./frame.js";
import { remove, setItem } from "./namespaces.js";
import { fill, filterBy } from "./operators.js";
import {
  type Arguments,
  constant,
  constantOrUnknown,
  type Dict,
  dict,
  extend,
  itemsOf,
  joined,
  type Method,
  numberOf,
  opaque,
  type Sequence,
  sequence,
  textOf,
  textsOf,
  type Value,
} from "./values.js";

const NONE = constant(null);

export function callMethod({ self, name }: Method, args: Arguments, frame: Frame): Value {
  if (typeof self === "string") return callTextMethod(self, name, args);
  return self.kind === "dict" ? callDictMethod(self, name, args, frame) : callSequenceMethod(self, name, args, frame);
}

function callTextMethod(self: string, method: string, { positional }: Arguments): Value {
  const [first, second] = positional;
  const part = textOf(first);
  const texts = (parts: readonly string[]): Value => sequence(parts.map(constant));
  if (method === "format") return fill(self.split("{}"), positional, "{");
  if (method === "join") {
    const { items, partial } = itemsOf(first);
    const parts = textsOf(first);
    return partial || parts.length < items.length ? opaque() : joined(parts, self);
  }
  if (
    (method === "startswith" || method === "endswith") &&
    !second &&
    (part !== undefined || first?.kind === "sequence")
  ) {
    const affixes = part === undefined ? textsOf(first) : [part];
    return constant(affixes.some((affix) => (method === "startswith" ? self.startsWith(affix) : self.endsWith(affix))));
  }
  if (!first) {
    if (method === "split") return texts(self.split(/\s+/).filter(Boolean));
    if (method === "isupper") return constant(self === self.toUpperCase() && self !== self.toLowerCase());
    if (method === "islower") return constant(self === self.toLowerCase() && self !== self.toUpperCase());
    return constantOrUnknown(
      method === "lower"
        ? self.toLowerCase()
        : method === "upper"
          ? self.toUpperCase()
          : method === "strip"
            ? self.trim()
            : undefined,
    );
  }
  if (!part) return opaque();
  const pieces = self.split(part);
  const cuts = second ? numberOf(second) : pieces.length;
  switch (method) {
    case "split":
    case "rsplit":
      return cuts === undefined || cuts < 0 ? opaque() : texts(splitAtMost(pieces, part, cuts, method === "rsplit"));
    case "partition":
    case "rpartition": {
      const [head = "", tail] = splitAtMost(pieces, part, 1, method === "rpartition");
      return texts(tail !== undefined ? [head, part, tail] : method === "partition" ? [head, "", ""] : ["", "", head]);
    }
    case "replace": {
      const replacement = textOf(second);
      return replacement === undefined || positional.length > 2 ? opaque() : joined(pieces, replacement);
    }
    case "removeprefix":
      return constant(self.startsWith(part) ? self.slice(part.length) : self);
    case "removesuffix":
      return constant(self.endsWith(part) ? self.slice(0, -part.length) : self);
    default:
      return opaque();
  }
}

function splitAtMost(
  pieces: readonly string[],
  separator: string,
  cuts: number,
  fromRight: boolean,
): readonly string[] {
  if (cuts >= pieces.length - 1) return pieces;
  const at = fromRight ? pieces.length - cuts : cuts;
  return fromRight
    ? [pieces.slice(0, at).join(separator), ...pieces.slice(at)]
    : [...pieces.slice(0, at), pieces.slice(at).join(separator)];
}

export function callSequenceMethod(self: Sequence, method: string, { positional }: Arguments, frame: Frame): Value {
  const last = positional.at(-1) ?? opaque();
  if (frame.run.undoLog && self.items.length === 0) self.mayBeEmpty = true;
  switch (method) {
    case "append":
    case "add":
    case "insert":
      if (frame.run.speculative) self.partial = true;
      else self.items.push(last);
      return NONE;
    case "extend":
    case "update":
      extend(self, frame.run.speculative ? undefined : last);
      return NONE;
    case "remove":
    case "discard": {
      const at = spendSteps(frame, self.items.length / 16) ? self.items.findIndex((item) => equals(item, last)) : -1;
      if (at >= 0)
        self.items =
          self.form === "set" ? self.items.filter((item) => !equals(item, last)) : self.items.toSpliced(at, 1);
      return NONE;
    }
    case "pop":
    case "clear":
      Object.assign(self, { items: [], partial: method === "pop" });
      return opaque();
    case "copy":
      return extend(sequence([], false, self.form), self);
    case "union":
      return positional.reduce<Sequence>(extend, extend(sequence([], false, "set"), self));
    case "difference":
    case "intersection":
      return filterBy(self, itemsOf(last), method === "intersection");
    default:
      return opaque();
  }
}

export function callDictMethod(self: Dict, method: string, { positional, keywords }: Arguments, frame: Frame): Value {
  const [first, second] = positional;
  const key = textOf(first);
  switch (method) {
    case "keys":
      return itemsOf(self);
    case "values":
      return sequence(
        [...self.scope.variables.values()].map(({ value }) => value),
        self.scope.hasUnknownNames,
      );
    case "items":
      return pairsOf(self);
    case "copy":
      return update(dict(), self, frame);
    case "clear":
      // `globals().clear(); globals().update(vars(_speedups))` puts the same names back, from a compiled twin.
      if (self.isNamespace) self.scope.wasCleared = true;
      else for (const name of [...self.scope.variables.keys()]) remove(self.scope, name, frame);
      return NONE;
    case "update":
      if (first) update(self, first, frame);
      for (const [name, value] of keywords) setItem(self, constant(name), value, frame);
      return NONE;
    case "get":
    case "pop":
    case "setdefault": {
      noteTest(first, () => self.scope.variables.keys());
      const found = key === undefined ? undefined : self.scope.get(key);
      if (method === "pop") remove(self.scope, key, frame);
      if (method === "setdefault" && first && !found) setItem(self, first, second ?? NONE, frame);
      return found ?? (key === undefined || self.scope.hasUnknownNames ? unknownOrRaises(frame) : (second ?? NONE));
    }
    default:
      return opaque();
  }
}
