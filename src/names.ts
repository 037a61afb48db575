// Dotted Python names, always taken by whole segments.
import { groupBy } from "./collections.js";

/** `a.b` for `a.b.c`, and the empty string for a name with no dot. */
export function parentOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf(".")));
}

/** `c` for `a.b.c`. */
export function leafOf(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

/** `a` for `a.b.c`. */
export function rootOf(name: string): string {
  const dot = name.indexOf(".");
  return dot < 0 ? name : name.slice(0, dot);
}

/** True when `name` is `ancestor` or lies below it. */
export function isWithin(name: string, ancestor: string): boolean {
  return name.startsWith(ancestor) && (name.length === ancestor.length || name[ancestor.length] === ".");
}

/** True when `name` is one of the `ancestors` or lies below one. */
export function isWithinAny(name: string, ancestors: readonly string[]): boolean {
  return ancestors.some((ancestor) => isWithin(name, ancestor));
}

export function isPublic(segment: string): boolean {
  return !segment.startsWith("_");
}

export function isIdentifier(text: string): boolean {
  return /^[A-Za-z_]\w*$/.test(text) || /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(text);
}

/** `a.b` with `c` and `d`, for the names `a.b.c` and `a.b.d`. */
export function leavesByParent(names: Iterable<string>): Map<string, string[]> {
  return new Map([...groupBy(names, parentOf)].map(([parent, group]) => [parent, group.map(leafOf)]));
}

/** `a.b.c`, `a.b` and `a` for `a.b.c`. */
export function lineageOf(name: string): string[] {
  const names: string[] = [];
  for (let rest = name; rest; rest = parentOf(rest)) names.push(rest);
  return names;
}

/** The shortest of the `names` that `name` is, or lies below. */
export function outermostAmong(names: ReadonlySet<string>, name: string): string | undefined {
  return lineageOf(name).findLast((one) => names.has(one));
}

/** Every name that is one of these, or lies above one. */
export function withAncestors(names: Iterable<string>): Set<string> {
  const all = new Set<string>();
  for (const name of names) {
    // No module lies deeper than a path can be long.
    for (let above = name.slice(0, 4096); above && !all.has(above); above = parentOf(above)) all.add(above);
  }
  return all;
}
