// `type(name, bases, namespace)`, and the same call to a metaclass, make a class as the `class` statement does.
import type { Frame } from "./frame.js";
import { derivesFrom } from "./mro.js";
import { type Arguments, type Class, Scope, textOf } from "./values.js";

export function isMetaclass(cls: Class): boolean {
  return derivesFrom(cls, /^(?:builtins\.type|abc\.ABCMeta)$/);
}

/** Undefined unless all three arguments are known in full. */
export function classFromCall({ positional }: Arguments, { module }: Frame, metaclass?: Class): Class | undefined {
  const [name, bases, namespace] = positional;
  const qualname = textOf(name);
  const hasKnownBases = bases?.kind === "sequence" && !bases.partial;
  const hasKnownMembers = namespace?.kind === "dict" && !namespace.scope.hasUnknownNames;
  if (qualname === undefined || !hasKnownBases || !hasKnownMembers) return undefined;
  const scope = new Scope();
  for (const [member, variable] of namespace.scope.variables) scope.put(member, variable);
  return { kind: "class", qualname, module, scope, decorators: [], bases: [...bases.items], metaclass };
}
