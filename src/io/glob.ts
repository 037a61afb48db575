// Paths with wildcards, which a settings file or a Windows shell leaves to us.
import { join, parse, sep } from "node:path";
import { wildcard } from "../wildcard.js";
import { itemsIn, statOf } from "./files.js";

/** `**` does not enter these, which hold copies of the project and other people's packages. */
const NOT_SOURCE = /^(?:\..*|_?build|dist|node_modules|(?:site|dist)-packages)$/;

/** The paths that exist and match, sorted. `*` and `?` stay within one name, and `**` is any number of folders. */
export function expandGlob(pattern: string): string[] {
  const { root } = parse(pattern);
  const segments = pattern.slice(root.length).split(sep === "/" ? "/" : /[\\/]/);
  const step = (paths: readonly string[], segment: string): string[] => [
    ...new Set(paths.flatMap((path) => matchesIn(path, segment))),
  ];
  return segments.reduce(step, [root || "."]);
}

function matchesIn(folder: string, segment: string): string[] {
  if (statOf(join(folder, segment))) return [join(folder, segment)];
  if (!/[*?]/.test(segment) || !statOf(folder)?.isDirectory()) return [];
  const items = itemsIn(folder);
  if (segment === "**") {
    const below = items.filter((item) => item.isDirectory() && !NOT_SOURCE.test(item.name));
    return [folder, ...below.flatMap(({ name }) => matchesIn(join(folder, name), segment))];
  }
  const matches = wildcard(segment);
  // As in a shell, a wildcard does not match a leading dot.
  const isVisible = (name: string): boolean => !name.startsWith(".") || segment.startsWith(".");
  return items.filter(({ name }) => matches(name) && isVisible(name)).map(({ name }) => join(folder, name));
}
