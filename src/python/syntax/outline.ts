// Nine tenths of a module is function bodies and docstrings, which bind no name in it. The parser is spared them.
import { endOfLogicalLine, endOfString } from "./logical-line.js";

export interface Outline {
  /** The source with each function cut down to `def name():0`. Every statement keeps its line. */
  readonly text: string;
  /** The whole text of each function, by the row of its `def`, counted from 0. */
  readonly functions: ReadonlyMap<number, string>;
  /** The row at which a string or bracket opens and never closes. From there on, the source is left as it is. */
  readonly unclosedAt?: number;
}

const DEF = /(?:async[ \t]+)?def[ \t]+([^\s([]+)[ \t]*[([]/y;
/** Syntax newer than the grammar, which means nothing here: `lazy import` (PEP 810), type parameter defaults (PEP 696). */
const LAZY = /lazy[ \t]+(?=import\b|from\b)/y;
const TYPE_PARAMETERS = /(?:class|type)[ \t]+[^\s([]+[ \t]*(?=\[)/y;

/** With `keepBodies`, only the newer syntax goes, so that the parser sees any error inside a function. */
export function outline(source: string, keepBodies: boolean): Outline {
  const functions = new Map<number, string>();
  const parts: string[] = [];
  let copied = 0;
  let counted = 0;
  let row = 0;

  const rowAt = (offset: number): number => {
    for (let at = source.indexOf("\n", counted); at >= 0 && at < offset; at = source.indexOf("\n", at + 1)) row++;
    counted = offset;
    return row;
  };
  const replace = (start: number, end: number, text: string): void => {
    const first = rowAt(start);
    parts.push(source.slice(copied, start), text, "\n".repeat(rowAt(end) - first));
    copied = end;
  };
  const matchAt = (pattern: RegExp, offset: number): RegExpExecArray | null => {
    pattern.lastIndex = offset;
    return pattern.exec(source);
  };

  let unclosedAt: number | undefined;
  for (let start = 0; start < source.length; ) {
    const first = endOfIndent(source, start);
    let end = endOfLogicalLine(source, first);
    if (end < 0) {
      unclosedAt = rowAt(first);
      break;
    }
    const name = matchAt(DEF, first)?.[1];
    if (name) {
      const last = endOfBlock(source, end, widthOf(source, start, first));
      functions.set(rowAt(first), source.slice(start, last));
      if (!keepBodies) {
        replace(first, last, `def ${name}():0`);
        end = last;
      } else if (source.charAt(DEF.lastIndex - 1) === "[") dropTypeParameters(DEF.lastIndex - 1, end);
    } else if (isDocstring(source, first, end)) replace(first, end, "0");
    else if (matchAt(LAZY, first)) replace(first, LAZY.lastIndex, "");
    else if (matchAt(TYPE_PARAMETERS, first)) dropTypeParameters(TYPE_PARAMETERS.lastIndex, end);
    start = end;
  }
  return { text: parts.join("") + source.slice(copied), functions, unclosedAt };

  function dropTypeParameters(open: number, limit: number): void {
    let close = open + 1;
    for (let depth = 1; depth > 0 && close < limit; close++)
      depth += Number(source[close] === "[") - Number(source[close] === "]");
    replace(open + 1, close - 1, "T");
  }
}

/** The end of the lines from `start` on that are indented deeper than `indent`, or of those that can be scanned. */
function endOfBlock(source: string, start: number, indent: number): number {
  let end = start;
  for (let at = start; at >= 0 && at < source.length; ) {
    const first = endOfIndent(source, at);
    const blank = source[first] === "\n" || source[first] === "#";
    if (!blank && widthOf(source, at, first) <= indent) break;
    at = endOfLogicalLine(source, first);
    if (!blank && at >= 0) end = at;
  }
  return end;
}

function endOfIndent(source: string, start: number): number {
  let at = start;
  for (let code = source.charCodeAt(at); code === 0x20 || code === 0x09 || code === 0x0c; )
    code = source.charCodeAt(++at);
  return at;
}

/** A tab goes on to the next multiple of eight, and a form feed starts the count again. */
function widthOf(source: string, start: number, end: number): number {
  let width = 0;
  for (let at = start; at < end; at++) {
    const code = source.charCodeAt(at);
    width = code === 0x20 ? width + 1 : code === 0x09 ? width + 8 - (width % 8) : 0;
  }
  return width;
}

function isDocstring(source: string, first: number, end: number): boolean {
  const quoteAt = source[first] === "r" ? first + 1 : first;
  return (source[quoteAt] === '"' || source[quoteAt] === "'") && endOfString(source, quoteAt, 0) === end - 1;
}
