// A stub's `@type_check_only` classes do not exist at run time, so they are no ancestors, and define nothing.
import { mroOf } from "./mro.js";
import { type Class, opaque, pathOf, type Value, type Variable } from "./values.js";

const known = new WeakMap<Class, ReadonlyMap<string, Variable>>();

export function isTypeCheckOnly(value: Value): boolean {
  return value.kind === "class" && value.decorators.map(pathOf).includes("typing.type_check_only");
}

/**
 * A class's own members, with those that it takes from `@type_check_only` bases.
 * Where a real ancestor has the member too, such a base only narrows its type: `def ndim(self) -> Literal[0]`.
 */
export function ownMembersOf(cls: Class): ReadonlyMap<string, Variable> {
  if (cls.module.files.source) return cls.scope.variables;
  const cached = known.get(cls);
  if (cached) return cached;
  const members = new Map(cls.scope.variables);
  known.set(cls, members);
  const ancestors = mroOf(cls)
    .slice(1)
    .filter((ancestor) => ancestor.kind === "class");
  const real = ancestors.filter((ancestor) => !isTypeCheckOnly(ancestor)).map(ownMembersOf);
  for (const [name, variable] of ancestors.filter(isTypeCheckOnly).flatMap(({ scope }) => [...scope.variables])) {
    // Two classes that share the base each have a member of their own.
    if (![members, ...real].some((one) => one.has(name))) members.set(name, { ...variable, value: opaque() });
  }
  return members;
}
