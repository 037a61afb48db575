// The methods of str, list, set and dict that modules use to build their `__all__` and their tables of old names.

import { braceFormat, callTextMethod } from "../literals.js";
import type { Literal } from "../syntax/tree.js";
import { equals, noteTest } from "./comparisons.js";
import { pairsOf, update } from "./containers.js";
import { type Frame, spendSteps, unknownOrRaises } from "./frame.js";
import { remove, setItem } from "./namespaces.js";
import { filterBy } from "./operators.js";
import {
  type Arguments,
  constant,
  constantOrUnknown,
  type Dict,
  dict,
  extend,
  itemsOf,
  type Method,
  opaque,
  type Sequence,
  sequence,
  textOf,
  textsOf,
  type Value,
} from "./values.js";

const NONE = constant(null);

export function callMethod({ self, name }: Method, args: Arguments, frame: Frame): Value {
  if (typeof self === "string") return callStringMethod(self, name, args);
  return self.kind === "dict" ? callDictMethod(self, name, args, frame) : callSequenceMethod(self, name, args, frame);
}

function callStringMethod(self: string, method: string, { positional, keywords }: Arguments): Value {
  if (method === "format")
    return constantOrUnknown(
      braceFormat(self, (field, attributes) =>
        attributes.length > 0 ? undefined : textOf(typeof field === "number" ? positional[field] : keywords.get(field)),
      ),
    );
  const plain = (value: Value): Literal | string[] | undefined => {
    if (value.kind === "constant") return value.value;
    const { items, partial } = itemsOf(value);
    const texts = textsOf(value);
    return partial || texts.length < items.length ? undefined : texts;
  };
  const result = keywords.size > 0 ? undefined : callTextMethod(self, method, positional.map(plain));
  return typeof result === "object" && result !== null ? sequence(result.map(constant)) : constantOrUnknown(result);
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
