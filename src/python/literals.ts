// What Python's operators and the methods of `str` give for plain values. The trace of a package and the reader of
// conf.py both use these. As an argument or as a result, undefined is a value that is not known.
import type { Literal } from "./syntax/tree.js";

type Known = Literal | undefined;

/** Each comparison that is the opposite of another. */
export const NEGATIONS: ReadonlyMap<string, string> = new Map([
  ["!=", "=="],
  ["is not", "is"],
  ["not in", "in"],
]);

/** A loop that doubles a string would otherwise use up the memory. */
const LONGEST_TEXT = 1_000_000;

/** `a == b`. To Python, `True == 1`. */
export function areEqualLiterals(a: Literal, b: Literal): boolean {
  const asNumber = (value: Literal): Literal => (typeof value === "boolean" ? Number(value) : value);
  return asNumber(a) === asNumber(b);
}

/** `str(value)`. */
export function toText(value: Known): string | undefined {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  return value?.toString();
}

/** `separator.join(parts)`. */
export function joinTexts(parts: readonly (string | undefined)[], separator = ""): string | undefined {
  const length = parts.reduce((sum, part) => sum + (part?.length ?? Infinity) + separator.length, 0);
  return length > LONGEST_TEXT ? undefined : parts.join(separator);
}

/** `"%s/%d" % positional`, or `"%(name)s" % named`. */
export function percentFormat(
  template: string,
  positional: readonly Known[],
  named?: (key: string) => Known,
): string | undefined {
  let next = 0;
  const parts = template.split(/(%(?:\([^)]*\))?.?)/s).map((part, at) => {
    if (at % 2 === 0) return part;
    if (part === "%%") return "%";
    const [, key, form] = /^%(?:\((.*)\))?([sd])$/.exec(part) ?? [];
    const value = key === undefined ? positional[next++] : named?.(key);
    return form === "s" || (form === "d" && Number.isInteger(value)) ? toText(value) : undefined;
  });
  return joinTexts(parts);
}

/** `"{}/{version.major}".format(…)`. `argument` gets a position or a keyword, and the attributes that follow it. */
export function braceFormat(
  template: string,
  argument: (field: number | string, attributes: readonly string[]) => Known,
): string | undefined {
  let next = 0;
  const parts = template.split(/(\{\{|\}\}|\{[^}]*\})/).map((part, at) => {
    if (at % 2 === 0) return part;
    if (part === "{{" || part === "}}") return part[0];
    if (!/^\{[\w.]*\}$/.test(part)) return undefined;
    const [field = "", ...attributes] = part.slice(1, -1).split(".");
    return toText(argument(field === "" ? next++ : /^\d+$/.test(field) ? Number(field) : field, attributes));
  });
  return joinTexts(parts);
}

/** Any other method of `str`, called with positional arguments alone. A list or tuple of strings is an array. */
export function callTextMethod(
  text: string,
  method: string,
  args: readonly (Known | readonly string[])[],
): Known | readonly string[] {
  const [first, second] = args;
  if (args.length === 0) return callWithNoArguments(text, method);
  if (args.length === 1 && typeof first === "object" && first !== null) {
    if (method === "join") return joinTexts(first, text);
    const isTest = method === "startswith" || method === "endswith";
    return isTest ? first.some((affix) => callWithText(text, method, affix)) : undefined;
  }
  if (typeof first !== "string" || args.length > 2) return undefined;
  if (args.length === 1) return callWithText(text, method, first);
  if (method === "replace" && first && typeof second === "string") return joinTexts(text.split(first), second);
  const isSplit = method === "split" || method === "rsplit";
  return isSplit && typeof second === "number" && second >= 0 ? split(text, first, second, method) : undefined;
}

function callWithNoArguments(text: string, method: string): Known | readonly string[] {
  switch (method) {
    case "lower":
      return text.toLowerCase();
    case "upper":
      return text.toUpperCase();
    case "islower":
      return text === text.toLowerCase() && text !== text.toUpperCase();
    case "isupper":
      return text === text.toUpperCase() && text !== text.toLowerCase();
    case "strip":
      return text.trim();
    case "split":
      return text.match(/\S+/g) ?? [];
    default:
      return undefined;
  }
}

function callWithText(text: string, method: string, part: string): Known | readonly string[] {
  switch (method) {
    case "startswith":
      return text.startsWith(part);
    case "endswith":
      return text.endsWith(part);
    case "removeprefix":
      return text.startsWith(part) ? text.slice(part.length) : text;
    case "removesuffix":
      return text.endsWith(part) ? text.slice(0, text.length - part.length) : text;
    case "rstrip": {
      const characters = [...text];
      return characters.slice(0, characters.findLastIndex((one) => !part.includes(one)) + 1).join("");
    }
    case "split":
    case "rsplit":
      return split(text, part, Infinity, method);
    case "partition":
    case "rpartition": {
      const [head, tail] = split(text, part, 1, method === "partition" ? "split" : "rsplit") ?? [];
      if (head === undefined) return undefined;
      return tail !== undefined ? [head, part, tail] : method === "partition" ? [head, "", ""] : ["", "", head];
    }
    default:
      return undefined;
  }
}

function split(text: string, separator: string, cuts: number, method: "split" | "rsplit"): string[] | undefined {
  if (separator === "") return undefined;
  // Where matches overlap, as in `"___".rsplit("__")`, it matters from which end they are found.
  const orient = (one: string): string => (method === "split" ? one : [...one].reverse().join(""));
  const pieces = orient(text).split(orient(separator));
  const cut = cuts < pieces.length ? [...pieces.slice(0, cuts), pieces.slice(cuts).join(orient(separator))] : pieces;
  return method === "split" ? cut : cut.map(orient).reverse();
}
