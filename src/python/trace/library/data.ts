// Functions that build the lists and tables of names.
import { compareText } from "../../../collections.js";
import type { SequenceForm } from "../../syntax/tree.js";
import { update } from "../containers.js";
import { callDictMethod } from "../methods.js";
import {
  constant,
  constantOrUnknown,
  dict,
  extend,
  itemsOf,
  opaque,
  type Sequence,
  sequence,
  textOf,
} from "../values.js";
import type { Model } from "./model.js";

export function collect(form: SequenceForm): Model {
  return ({ positional: [source = sequence([])] }) => extend({ ...sequence([], false, form), copyOf: source }, source);
}

export const sorted: Model = ({ positional: [source] }) => {
  const { items, partial } = itemsOf(source);
  items.sort((a, b) => compareText(textOf(a) ?? "", textOf(b) ?? ""));
  return sequence(items, partial);
};

export const chain: Model = ({ positional }) => positional.reduce<Sequence>(extend, sequence([]));

/** `sum(lists, [])`. */
export const sum: Model = ({ positional: [lists, start] }) => {
  if (start?.kind !== "sequence") return opaque();
  const { items, partial } = itemsOf(lists);
  return items.reduce<Sequence>(extend, sequence([...start.items], partial || start.partial));
};

export const str: Model = ({ positional: [value] }) => constantOrUnknown(textOf(value));

export const len: Model = ({ positional: [value] }) => {
  const { items, partial } = itemsOf(value);
  return constantOrUnknown(textOf(value)?.length ?? (partial ? undefined : items.length));
};

export const makeDict: Model = (args, frame) => {
  const table = dict();
  callDictMethod(table, "update", args, frame);
  return table;
};

export const fromKeys: Model = ({ positional: [keys, value = constant(null)] }, frame) => {
  const { items, partial } = itemsOf(keys);
  const pairs = items.map((key) => sequence([key, value]));
  return update(dict(), sequence(pairs, partial), frame);
};

export const cast: Model = ({ positional: [, value = opaque()] }) => value;

export const partial: Model = ({ positional: [callee = opaque(), ...positional], keywords }) => ({
  kind: "partial",
  callee,
  args: { positional, keywords, partial: false },
});

/** Docs describe a package as it is by default, with none of its environment variables set. */
export const unsetVariable: Model = ({ positional: [, fallback], keywords }) =>
  fallback ?? keywords.get("default") ?? constant(null);
