// Functions that build the lists and tables of names.
import { compareText } from "../../../collections.js";
import type { SequenceForm } from "../../syntax/tree.js";
import { update } from "../containers.js";
import { spendSteps } from "../frame.js";
import { callDictMethod } from "../methods.js";
import {
  argumentsOf,
  constant,
  constantOrUnknown,
  dict,
  extend,
  itemsOf,
  opaque,
  type Sequence,
  sequence,
  textOf,
  type Value,
} from "../values.js";
import type { Model } from "./model.js";

/** A larger product is a table of numbers, and not of names. */
const LARGEST_PRODUCT = 1000;

export function collect(form: SequenceForm): Model {
  return ({ positional: [source = sequence([])] }) => extend({ ...sequence([], false, form), copyOf: source }, source);
}

export const sorted: Model = ({ positional: [source] }) => {
  const { items, partial } = itemsOf(source);
  items.sort((a, b) => compareText(textOf(a) ?? "", textOf(b) ?? ""));
  return sequence(items, partial);
};

export const chain: Model = ({ positional }) => positional.reduce<Sequence>(extend, sequence([]));

export const chainFromIterable: Model = ({ positional: [lists] }) => {
  const { items, partial } = itemsOf(lists);
  return items.reduce<Sequence>(extend, sequence([], partial));
};

export const map: Model = ({ positional: [callee = opaque(), ...lists] }, frame, { call }) => {
  const { items, partial } = zipped(lists);
  if (!spendSteps(frame, items.length)) return opaque();
  return sequence(
    items.map((row) => call(callee, argumentsOf(...itemsOf(row).items), frame)),
    partial,
  );
};

export const zip: Model = ({ positional }) => zipped(positional);

/** A list with unknown items has no known positions, so nothing can be paired with it. */
function zipped(sources: readonly Value[]): Sequence {
  const lists = sources.map(itemsOf);
  const partial = lists.some((list) => list.partial);
  const isOrdered = sources.every((source) => source.kind !== "sequence" || source.form !== "set");
  if (lists.length !== 1 && (partial || !isOrdered || lists.length === 0)) return sequence([], true);
  const length = Math.min(...lists.map(({ items }) => items.length));
  const rowAt = (at: number): Value =>
    sequence(
      lists.flatMap(({ items }) => items[at] ?? []),
      false,
      "tuple",
    );
  return sequence(
    Array.from({ length }, (_, at) => rowAt(at)),
    partial,
  );
}

export const product: Model = ({ positional, keywords }, frame) => {
  const lists = positional.map(itemsOf);
  const size = lists.reduce((total, { items }) => total * items.length, 1);
  if (keywords.size > 0 || size > LARGEST_PRODUCT || !spendSteps(frame, size)) return opaque();
  const rows = lists.reduce<Value[][]>(
    (heads, { items }) => heads.flatMap((head) => items.map((item) => [...head, item])),
    [[]],
  );
  return sequence(
    rows.map((row) => sequence(row, false, "tuple")),
    lists.some(({ partial }) => partial),
  );
};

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
