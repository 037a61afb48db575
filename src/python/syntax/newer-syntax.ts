// Rewrites a logical line whose syntax is newer than the grammar into older Python that binds the same names.
import { replaceOutsideStrings } from "./logical-line.js";

const LAZY = /(^|[;:][ \t]*)lazy[ \t]+(?=import\b|from\b)/g;
const TYPE_PARAMETERS = /^(?:class|type|(?:async[ \t]+)?def)[ \t]+[^\s([]+[ \t]*\[/;
const MAY_UNPACK = /[([{]\s*[*#]/;
const TOKEN = /[([{]\s*(\*{0,2})|[)\]},]|\b(?:async\s+)?for\b/g;

const MOST_IN_A_STATEMENT = 100;

/** PEP 810: `lazy import json` becomes `import json`. */
export function withoutLazy(text: string): string {
  return text.includes("lazy") ? replaceOutsideStrings(text, (code) => code.replace(LAZY, "$1")) : text;
}

/** PEP 696: `class A[T = int]:` becomes `class A[T]:`. */
export function withoutTypeParameters(text: string): string {
  const open = TYPE_PARAMETERS.exec(text)?.[0].length;
  if (open === undefined) return text;
  let close = open;
  for (let depth = 1; depth > 0 && close < text.length; close++)
    depth += Number(text[close] === "[") - Number(text[close] === "]");
  return `${text.slice(0, open)}T${text.slice(close - 1)}`;
}

/** PEP 798: `[*names for names in lists]` becomes `[_item for names in lists for _item in (names)]`. */
export function withoutUnpackingComprehensions(text: string): string {
  if (!text.includes("for") || !MAY_UNPACK.test(text)) return text;
  let result = text;
  for (let left = MOST_IN_A_STATEMENT; left > 0; left--) {
    const found = findUnpacking(result);
    if (!found) break;
    const { stars, start, clauses, end } = found;
    const [item, element, view] = stars === 1 ? ["_item", "_item", ""] : ["_key, _item", "_key: _item", ".items()"];
    const last = `for ${item} in (${result.slice(start + stars, clauses)})${view}`;
    result = `${result.slice(0, start)}${element} ${result.slice(clauses, end)} ${last}${result.slice(end)}`;
  }
  return result;
}

/** Offsets in a comprehension: of its `*` or `**`, its first `for`, and its closing bracket. */
interface Unpacking {
  stars: number;
  readonly start: number;
  clauses: number;
  readonly end: number;
}

function findUnpacking(text: string): Unpacking | undefined {
  const blank = (string: string): string => (string.startsWith("#") ? " " : "_").repeat(string.length);
  const open: Omit<Unpacking, "end">[] = [];
  for (const { 0: token, 1: stars, index } of replaceOutsideStrings(text, (code) => code, blank).matchAll(TOKEN)) {
    const inner = open.at(-1);
    if (stars !== undefined) open.push({ stars: stars.length, start: index + token.length - stars.length, clauses: 0 });
    else if (!inner) continue;
    else if (token.endsWith("for")) inner.clauses ||= index;
    // A comma before any `for` makes it a plain display: `[*names, "x"]`.
    else if (token === ",") inner.stars = inner.clauses ? inner.stars : 0;
    else if (inner.stars && inner.clauses) return { ...inner, end: index };
    else open.pop();
  }
  return undefined;
}
