/**
 * Matches a whole text against a pattern in which `*` is any run of characters, dots included, and `?` is any one.
 * Names are not paths, so a glob library's rules for slashes, brackets and leading dots would get in the way.
 */
export function wildcard(pattern: string): (text: string) => boolean {
  const pieces = pattern.split("*").map((piece) => piece.replace(/[\\^$.+()[\]{}|]/g, "\\$&").replaceAll("?", "."));
  const last = pieces.length - 1;
  // Each piece is taken at the first place it fits, with no backtracking, so many stars cost no more than one.
  const patterns = pieces.map((piece, at) => new RegExp(`${piece}${at === last ? "$" : ""}`, at === 0 ? "suy" : "sug"));
  return (text) => {
    let offset = 0;
    return patterns.every((piece) => {
      piece.lastIndex = offset;
      const fits = piece.test(text);
      offset = piece.lastIndex;
      return fits;
    });
  };
}

export function hasWildcard(pattern: string): boolean {
  return /[*?]/.test(pattern);
}
