// The attributes that a method's text sets on its instance.
import { replaceOutsideStrings } from "./logical-line.js";

const FIRST_PARAMETER = /\(\s*(?:#.*\s*)*(\w+)/;

/** `timeout` after `self.timeout = 3`, `self.timeout: int = 3` or `self.timeout, tries = …`, also behind an `if x:`. */
export function attributesSetBy(code: string, instance: string): string[] {
  if (!code.includes(`${instance}.`)) return [];
  const attribute = `${instance}\\.\\w+`;
  const single = `${attribute}(?: *:[^=:;\\n]+)? *=(?!=) *`;
  const several = `\\(?(?:[\\w.]+, *){0,20}[\\w.]+,?\\)? += +`;
  const targets = code.match(new RegExp(`(?<=^\\s*|[:;] +)(?:${single}|${several})+`, "g")) ?? [];
  const names = targets.join(" ").matchAll(new RegExp(`(?<![\\w.])${instance}\\.(\\w+)(?![\\w.])`, "g"));
  return [...names].map(([, name = ""]) => name);
}

/** `self` in `def run(self, …)`. */
export function instanceNameOf(definition: string): string | undefined {
  return FIRST_PARAMETER.exec(definition)?.[1];
}

/**
 * The attributes to which a method gives a new value, each with its line's offset from the `def`.
 * `self.get = cache(self.get)` gives none, since it only wraps what was there.
 */
export function attributesReplacedBy(definition: string): Map<string, number> {
  const replaced = new Map<string, number>();
  const instance = instanceNameOf(definition);
  if (!instance) return replaced;
  const code = replaceOutsideStrings(
    definition,
    (text) => text,
    (string) => `""${string.replace(/.+/g, "")}`,
  );
  const used = new Set<string>();
  for (const [offset, line] of code.split("\n").entries()) {
    const set = attributesSetBy(line, instance);
    const mentioned = [...line.matchAll(new RegExp(`\\b${instance}\\.(\\w+)`, "g"))].map(([, name = ""]) => name);
    for (const name of mentioned.slice(set.length)) used.add(name);
    for (const name of set) if (!used.has(name) && !replaced.has(name)) replaced.set(name, offset);
  }
  return replaced;
}
