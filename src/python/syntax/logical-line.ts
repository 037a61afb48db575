// Finds where a statement ends, without parsing it: only strings, comments, brackets and backslashes matter.

/** The characters that can end a logical line, or keep it going. */
const SIGNIFICANT = /[\n#\\"'()[\]{}]/g;
/** The tokenizer's own bound on f-strings within f-strings. */
const DEEPEST_STRING = 150;

/** The offset just past the logical line that starts at `start`, or -1 when a string or bracket is left open. */
export function endOfLogicalLine(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; ) {
    SIGNIFICANT.lastIndex = at;
    if (!SIGNIFICANT.test(text)) break;
    at = SIGNIFICANT.lastIndex;
    const character = text[at - 1];
    if (character === "\n" && depth === 0) return at;
    if (character === "#") at = text.includes("\n", at) ? text.indexOf("\n", at) : text.length;
    else if (character === "\\") at++;
    else if (character === "'" || character === '"') at = endOfString(text, at - 1);
    else if (character !== "\n") depth += character === "(" || character === "[" || character === "{" ? 1 : -1;
    if (at < 0 || depth < 0) return -1;
  }
  return depth === 0 ? text.length : -1;
}

/** The offset just past the string whose opening quote is at `start`, or -1 when it never ends. */
export function endOfString(text: string, start: number, nesting = 0): number {
  const quote = text.charAt(start);
  const closing = text.startsWith(quote.repeat(3), start) ? quote.repeat(3) : quote;
  const formatted = isFormatted(text, start);
  if (closing !== quote && !formatted) return endOfLongString(text, start);
  let fields = 0;
  for (let at = start + closing.length; at < text.length && nesting < DEEPEST_STRING; at++) {
    const character = text[at];
    if (character === "\\") {
      if (!formatted || text[at + 1] !== "{") at++;
    } else if (fields > 0 && (character === "'" || character === '"')) {
      // PEP 701: a replacement field may hold strings in any quotes. In `{x:'>9}`, the quote is a fill character.
      const isFill = text[at - 1] === ":" && "<>^".includes(text.charAt(at + 1));
      if (!isFill) at = endOfString(text, at, nesting + 1) - 1;
      if (at < 0) return -1;
    } else if (character === quote && text.startsWith(closing, at)) return at + closing.length;
    else if (character === "\n" && closing === quote && fields === 0) return -1;
    else if (formatted && character === "{") {
      if (fields === 0 && text[at + 1] === "{") at++;
      else fields++;
    } else if (character === "}" && fields > 0) fields--;
  }
  return -1;
}

/** Rewrites the stretches of code in a logical line, and leaves its strings and comments to `replaceString`. */
export function replaceOutsideStrings(
  text: string,
  replace: (code: string) => string,
  replaceString = (string: string): string => string,
): string {
  const opening = /#.*|["']/g;
  let result = "";
  let done = 0;
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    const end = found[0].startsWith("#") ? opening.lastIndex : endOfString(text, found.index);
    if (end < 0) break;
    result += replace(text.slice(done, found.index)) + replaceString(text.slice(found.index, end));
    opening.lastIndex = done = end;
  }
  return result + replace(text.slice(done));
}

function endOfLongString(text: string, start: number): number {
  const quotes = text.slice(start, start + 3);
  for (let end = text.indexOf(quotes, start + 3); end >= 0; end = text.indexOf(quotes, end + 1)) {
    let backslashes = 0;
    while (text[end - backslashes - 1] === "\\") backslashes++;
    if (backslashes % 2 === 0) return end + 3;
  }
  return -1;
}

function isFormatted(text: string, quoteAt: number): boolean {
  return /(?:^|\W)(?:[ft]r?|r[ft])$/i.test(text.slice(Math.max(0, quoteAt - 3), quoteAt));
}

/** The end of the block under the logical line from `start` to `end`, or of as much of it as can be scanned. */
export function endOfBlock(text: string, start: number, end: number): number {
  const indent = widthOf(text, start, endOfIndent(text, start));
  let last = end;
  for (let at = end; at >= 0 && at < text.length; ) {
    const first = endOfIndent(text, at);
    const isBlank = text[first] === "\n" || text[first] === "#";
    if (!isBlank && widthOf(text, at, first) <= indent) break;
    at = endOfLogicalLine(text, first);
    if (!isBlank && at >= 0) last = at;
  }
  return last;
}

export function endOfIndent(text: string, start: number): number {
  let at = start;
  while (text[at] === " " || text[at] === "\t" || text[at] === "\f") at++;
  return at;
}

/** A tab goes on to the next multiple of eight, and a form feed starts the count again. */
function widthOf(text: string, start: number, end: number): number {
  let width = 0;
  for (let at = start; at < end; at++)
    width = text[at] === " " ? width + 1 : text[at] === "\t" ? width + 8 - (width % 8) : 0;
  return width;
}
