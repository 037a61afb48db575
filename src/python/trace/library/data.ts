// Functions that build the lists and tables of names.
import { compareText } from "../../../collections.js";
import type { SequenceForm } from "../../syntax/tree.js";
import { update } from "../containers.js";
import { spendSteps } from "../frame.js";
import { callDictMethod } from "../methods.js";
import { byPlatform } from "../platform.js";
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
import type { Model, Models } from "./model.js";

/** A larger product is a table of numbers, and not of names. */
const LARGEST_PRODUCT = 1000;

const tuple = (items: Value[]): Value => sequence(items, false, "tuple");

const makeDict: Model = (args, frame) => {
  const table = dict();
  callDictMethod(table, "update", args, frame);
  return table;
};

/** Docs describe a package as it is by default, with none of its environment variables set. */
const unsetVariable: Model = ({ positional: [, fallback], keywords }) =>
  fallback ?? keywords.get("default") ?? constant(null);

export const DATA: Models = {
  "builtins.list": collect("list"),
  "builtins.tuple": collect("tuple"),
  "builtins.set": collect("set"),
  "builtins.frozenset": collect("set"),
  "builtins.dict": makeDict,
  "types.MappingProxyType": makeDict,
  "builtins.object": () => opaque("instance"),
  "platform.system": () => byPlatform(constant("Linux")),
  "os.getenv": unsetVariable,
  "os.environ.get": unsetVariable,

  "builtins.sorted": ({ positional: [source] }) => {
    const { items, partial } = itemsOf(source);
    items.sort((a, b) => compareText(textOf(a) ?? "", textOf(b) ?? ""));
    return sequence(items, partial);
  },

  /** `sum(lists, [])`. */
  "builtins.sum": ({ positional: [lists, start] }) => {
    if (start?.kind !== "sequence") return opaque();
    const { items, partial } = itemsOf(lists);
    return items.reduce<Sequence>(extend, sequence([...start.items], partial || start.partial));
  },

  "builtins.str": ({ positional: [value] }) => constantOrUnknown(textOf(value)),

  "builtins.len": ({ positional: [value] }) => {
    const { items, partial } = itemsOf(value);
    return constantOrUnknown(textOf(value)?.length ?? (partial ? undefined : items.length));
  },

  "builtins.map": ({ positional: [callee = opaque(), ...lists] }, frame, { call }) => {
    const { items, partial } = zipped(lists);
    if (!spendSteps(frame, items.length)) return opaque();
    return sequence(
      items.map((row) => call(callee, argumentsOf(...itemsOf(row).items), frame)),
      partial,
    );
  },

  "builtins.zip": ({ positional }) => zipped(positional),

  "builtins.dict.fromkeys": ({ positional: [keys, value = constant(null)] }, frame) => {
    const { items, partial } = itemsOf(keys);
    const pairs = items.map((key) => sequence([key, value]));
    return update(dict(), sequence(pairs, partial), frame);
  },

  "itertools.chain": ({ positional }) => positional.reduce<Sequence>(extend, sequence([])),

  "itertools.chain.from_iterable": ({ positional: [lists] }) => {
    const { items, partial } = itemsOf(lists);
    return items.reduce<Sequence>(extend, sequence([], partial));
  },

  "itertools.product": ({ positional, keywords }, frame) => {
    const lists = positional.map(itemsOf);
    const size = lists.reduce((total, { items }) => total * items.length, 1);
    if (keywords.size > 0 || size > LARGEST_PRODUCT || !spendSteps(frame, size)) return opaque();
    const rows = lists.reduce<Value[][]>(
      (heads, { items }) => heads.flatMap((head) => items.map((item) => [...head, item])),
      [[]],
    );
    const isPartial = lists.some(({ partial }) => partial);
    return sequence(rows.map(tuple), isPartial);
  },

  "typing.cast": ({ positional: [, value = opaque()] }) => value,

  "functools.partial": ({ positional: [callee = opaque(), ...positional], keywords }) => ({
    kind: "partial",
    callee,
    args: { positional, keywords, partial: false },
  }),
};

function collect(form: SequenceForm): Model {
  return ({ positional: [source = sequence([])] }) => extend({ ...sequence([], false, form), copyOf: source }, source);
}

/** A list with unknown items has no known positions, so nothing can be paired with it. */
function zipped(sources: readonly Value[]): Sequence {
  const lists = sources.map(itemsOf);
  const partial = lists.some((list) => list.partial);
  const isOrdered = sources.every((source) => source.kind !== "sequence" || source.form !== "set");
  if (lists.length !== 1 && (partial || !isOrdered || lists.length === 0)) return sequence([], true);
  const length = Math.min(...lists.map(({ items }) => items.length));
  const rows = Array.from({ length }, (_, at) => lists.flatMap(({ items }) => items[at] ?? []));
  return sequence(rows.map(tuple), partial);
}
