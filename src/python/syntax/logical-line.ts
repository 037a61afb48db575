// Finds where a statement ends, without parsing it: only strings, comments, brackets and backslashes matter.

const NEWLINE = 0x0a;
const DOUBLE_QUOTE = 0x22;
const HASH = 0x23;
const QUOTE = 0x27;
const BACKSLASH = 0x5c;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;
/** The tokenizer's own bound on f-strings within f-strings. */
const DEEPEST_STRING = 150;

/** The offset just past the logical line that starts at `start`, or -1 when a string or bracket is left open. */
export function endOfLogicalLine(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; ) {
    switch (text.charCodeAt(at++)) {
      case NEWLINE:
        if (depth === 0) return at;
        break;
      case HASH:
        at = text.indexOf("\n", at);
        if (at < 0) at = text.length;
        break;
      case QUOTE:
      case DOUBLE_QUOTE:
        at = endOfString(text, at - 1, 0);
        if (at < 0) return -1;
        break;
      case BACKSLASH:
        at++;
        break;
      case 0x28: // (
      case 0x5b: // [
      case OPEN_BRACE:
        depth++;
        break;
      case 0x29: // )
      case 0x5d: // ]
      case CLOSE_BRACE:
        if (--depth < 0) return -1;
    }
  }
  return depth === 0 ? text.length : -1;
}

/** The offset just past the string whose opening quote is at `start`, or -1 when it never ends. */
export function endOfString(text: string, start: number, nesting: number): number {
  const quote = text.charCodeAt(start);
  const isTriple = (at: number): boolean => text.charCodeAt(at + 1) === quote && text.charCodeAt(at + 2) === quote;
  const long = isTriple(start);
  const formatted = isFormatted(text, start);
  if (long && !formatted) return endOfLongString(text, start);
  let fields = 0;
  for (let at = start + (long ? 3 : 1); at >= 0 && at < text.length && nesting < DEEPEST_STRING; at++) {
    const code = text.charCodeAt(at);
    if (code === BACKSLASH) {
      if (!formatted || text.charCodeAt(at + 1) !== OPEN_BRACE) at++;
    } else if (fields > 0 && (code === QUOTE || code === DOUBLE_QUOTE)) {
      // PEP 701: a replacement field may hold strings in any quotes. A lone quote is a format's fill character.
      const end =
        "<>^".includes(text.charAt(at + 1)) && text.charAt(at - 1) === ":"
          ? at + 1
          : endOfString(text, at, nesting + 1);
      at = end < 0 ? -2 : end - 1;
    } else if (code === quote && (!long || isTriple(at))) return at + (long ? 3 : 1);
    else if (code === NEWLINE && !long && fields === 0) return -1;
    else if (formatted && code === OPEN_BRACE) {
      if (fields === 0 && text.charCodeAt(at + 1) === OPEN_BRACE) at++;
      else fields++;
    } else if (code === CLOSE_BRACE && fields > 0) fields--;
  }
  return -1;
}

/** Rewrites the stretches of code in a logical line, and leaves its strings and comments to `replaceString`. */
export function replaceOutsideStrings(
  text: string,
  replace: (code: string) => string,
  replaceString = (string: string, _isFormatted: boolean): string => string,
): string {
  const opening = /#.*|["']/g;
  let result = "";
  let done = 0;
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    const end = found[0].startsWith("#") ? opening.lastIndex : endOfString(text, found.index, 0);
    if (end < 0) break;
    result +=
      replace(text.slice(done, found.index)) +
      replaceString(text.slice(found.index, end), isFormatted(text, found.index));
    opening.lastIndex = done = end;
  }
  return result + replace(text.slice(done));
}

function endOfLongString(text: string, start: number): number {
  const quotes = text.slice(start, start + 3);
  for (let end = text.indexOf(quotes, start + 3); end >= 0; end = text.indexOf(quotes, end + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(end - backslashes - 1) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return end + 3;
  }
  return -1;
}

function isFormatted(text: string, quoteAt: number): boolean {
  const isLetter = (text.charCodeAt(quoteAt - 1) | 0x20) >= 0x66;
  return isLetter && /(?:^|\W)(?:[ft]r?|r[ft])$/i.test(text.slice(Math.max(0, quoteAt - 3), quoteAt));
}

/** The end of the block under the logical line from `start` to `end`, or of as much of it as can be scanned. */
export function endOfBlock(text: string, start: number, end: number): number {
  const indent = widthOf(text, start, endOfIndent(text, start));
  let last = end;
  for (let at = end; at >= 0 && at < text.length; ) {
    const first = endOfIndent(text, at);
    const code = text.charCodeAt(first);
    const isBlank = code === NEWLINE || code === HASH;
    if (!isBlank && widthOf(text, at, first) <= indent) break;
    at = endOfLogicalLine(text, first);
    if (!isBlank && at >= 0) last = at;
  }
  return last;
}

export function endOfIndent(text: string, start: number): number {
  let at = start;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code !== 0x20 && code !== 0x09 && code !== 0x0c) break;
  }
  return at;
}

/** A tab goes on to the next multiple of eight, and a form feed starts the count again. */
function widthOf(text: string, start: number, end: number): number {
  let width = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    width = code === 0x20 ? width + 1 : code === 0x09 ? width + 8 - (width % 8) : 0;
  }
  return width;
}
