// Enumerations, in which two names with one value are one member.
import { append } from "../../collections.js";
import { isPublic } from "../../names.js";
import { derivesFrom, mroOf } from "./mro.js";
import type { Class } from "./values.js";

export function isEnum(value: Class): boolean {
  return derivesFrom(value, /^enum\./);
}

/** The names of each member that has several: `RED` and `CRIMSON` after `RED = 1` and `CRIMSON = RED` or `CRIMSON = 1`. */
export function enumAliasesOf(cls: Class): string[][] {
  // A `__new__` can give each member another value than the one written.
  if (!isEnum(cls) || mroOf(cls).some((one) => one.kind === "class" && one.scope.variables.has("__new__"))) return [];
  const byValue = new Map<unknown, string[]>();
  for (const [name, { value }] of cls.scope.variables) {
    if (isPublic(name) && value.kind !== "function" && value.kind !== "class")
      append(byValue, value.kind === "constant" ? value.value : value, name);
  }
  return [...byValue.values()].filter((names) => names.length > 1);
}
