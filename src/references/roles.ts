// Which type of entry a role may link to, when the name itself is right.
import { isModule } from "../inventory/entry-types.js";
import { typesFor } from "../inventory/roles.js";
import type { Meaning } from "./full-names.js";
import type { LinkTarget, Reference } from "./reference.js";

/** What Sphinx's Python domain falls back on, beside the types that a role finds through intersphinx. */
const ALSO_FOUND: Readonly<Record<string, readonly string[]>> = {
  "py:class": ["py:data", "py:attribute"],
  "py:meth": ["py:property"],
  "py:deco": ["py:function", "py:method", "py:class"],
  "py:const": ["py:data", "py:attribute"],
};

export function typesOf(role: string): string[] {
  return [...typesFor(role === "any" ? "py:obj" : role), ...(ALSO_FOUND[role] ?? [])];
}

/** The first meaning whose type suits the role, or else the first that will do, the project's own before another's. */
export function chooseByRole(meanings: readonly Meaning[], reference: Reference): LinkTarget | undefined {
  const types = typesOf(reference.role);
  const passable = meanings.filter((meaning) => willDo(meaning, reference));
  const chosen = meanings.find(({ type }) => types.includes(type));
  return (chosen ?? passable.find(({ target }) => !target.isExternal) ?? passable[0])?.target;
}

function willDo(meaning: Meaning, { role, target, isSpecific }: Reference): boolean {
  if (role === "py:mod" || isModule(meaning)) return false;
  // A dotted name is no accident: the annotation `numpy.array` means that function.
  const isDotted = target.includes(".");
  if (isDotted && meaning.target.isExternal) return true;
  // :attr:`parse` means a member, though the module imports a function of that name.
  if (!isDotted && (role === "py:attr" || role === "py:meth")) return false;
  // Sphinx ignores the type unless its search is "specific", as for `:type start: time`, where `time` is just a word.
  return !isSpecific && role !== "any";
}

/**
 * Whether a bare word means the builtin of that name, which Python's docs list under another type:
 * :func:`range` and :const:`None` do, while :class:`input` and :data:`license` are more likely stale.
 */
export function meansBuiltin({ type }: Pick<Meaning, "type">, { role, target }: Reference): boolean {
  return type === "py:data" ? /^[A-Z]/.test(target) : type === "py:class" && role === "py:func";
}
