// What an expression in conf.py is known to be. Unlike the trace of a package, this never takes the likelier of two
// values: whatever the text does not settle is unknown, with the line that made it so.
import { areEqualLiterals } from "../literals.js";
import type { Literal, Signature } from "../syntax/tree.js";

export type Value = Literal | Container | Unknown | Func | External | Path;

export interface Unknown {
  readonly kind: "unknown";
  readonly line: number;
  /** The name or key that holds it may not be there at all. */
  readonly mayBeAbsent?: boolean;
  /** The containers and functions that it may be, hold, or be part of. */
  readonly sources?: readonly (Container | Func)[];
  /** The keys that it has if it is a dict: those of `d` after `if unknown: d = {…}`. */
  readonly possibleKeys?: readonly Literal[];
}

/** A dict, a list, a tuple or a namespace. */
export interface Container {
  readonly kind: "dict" | "list" | "tuple";
  /** Replaced and never changed, so that an earlier state can be kept and restored. */
  content: Content;
  /** Other records that may be this very object: `a` and `b` after `x = a if unknown else b`. */
  readonly possibleAliases: Container[];
}

export interface Content {
  /** A list's keys are 0, 1, 2 and so on. */
  readonly items: ReadonlyMap<Literal, Value>;
  /** The first line that may have changed it in a way that is not known. */
  readonly unknownLine?: number;
}

export interface Func {
  readonly kind: "function";
  readonly signature: Signature;
  readonly defaults: ReadonlyMap<string, Value>;
  /** The namespaces that its body can see, innermost first. */
  readonly scopes: readonly Container[];
}

/** Something imported or built in, known by its name alone: `os.path.join`, `dict`. */
interface External {
  readonly kind: "external";
  readonly name: string;
  /** Where it was imported or named. */
  readonly line: number;
}

/** A `pathlib.Path`. */
interface Path {
  readonly kind: "path";
  readonly text: string;
}

export interface Arguments {
  readonly positional: readonly Value[];
  readonly keywords: Content;
}

export function isLiteral(value: Value | undefined): value is Literal {
  return value === null || (value !== undefined && typeof value !== "object");
}

/** A key of a dict or a list. `True` is the same key as `1`, and is not followed. */
export function isKey(value: Value | undefined): value is Literal {
  return isLiteral(value) && typeof value !== "boolean";
}

export function is<Kind extends Exclude<Value, Literal>["kind"]>(
  value: Value | undefined,
  ...kinds: Kind[]
): value is Exclude<Value, Literal> & { kind: Kind } {
  return typeof value === "object" && value !== null && (kinds as string[]).includes(value.kind);
}

export function isContainer(value: Value | undefined): value is Container {
  return is(value, "dict", "list", "tuple");
}

export function numbered(values: readonly Value[], unknownLine?: number): Content {
  return { items: new Map(values.entries()), unknownLine };
}

/** Whether every item, and that there are no others, is known. */
export function isWhole({ items, unknownLine }: Content): boolean {
  return unknownLine === undefined && ![...items.values()].some((item) => is(item, "unknown") && item.mayBeAbsent);
}

/** What a loop over the value gives, when all of that is known. */
export function itemsOf(value: Value | undefined): Value[] | undefined {
  if (!isContainer(value) || !isWhole(value.content)) return undefined;
  return [...(value.kind === "dict" ? value.content.items.keys() : value.content.items.values())];
}

/** Whether Python takes the value as true, if that is known. */
export function truthOf(value: Value): boolean | undefined {
  if (isLiteral(value)) return Boolean(value);
  const items = itemsOf(value);
  return items && items.length > 0;
}

/** Whether two values are equal, if that is known. */
export function areEqual(a: Value, b: Value): boolean | undefined {
  if (isLiteral(a) && isLiteral(b)) return areEqualLiterals(a, b);
  if (a === null || b === null) return isContainer(a) || isContainer(b) ? false : undefined;
  const [left, right] = [a, b].map((one) => (is(one, "tuple") ? itemsOf(one) : undefined));
  if (!left || !right) return undefined;
  if (left.length !== right.length) return false;
  const pairs = left.map((item, at) => areEqual(item, right[at] as Value));
  return pairs.includes(false) ? false : pairs.includes(undefined) ? undefined : true;
}

/** Whether one value can stand for both. `1` and `True` are equal, but they make different URLs. */
export function areSame(a: Value, b: Value): boolean {
  const [left, right] = [a, b].map((one) => (is(one, "tuple") ? itemsOf(one) : undefined));
  if (a === b || !left || !right) return a === b;
  return left.length === right.length && left.every((item, at) => areSame(item, right[at] as Value));
}

/** The value as it goes into a string, if that is known. */
export function literalOf(value: Value | undefined): Literal | undefined {
  return is(value, "path") ? value.text : isLiteral(value) ? value : undefined;
}
