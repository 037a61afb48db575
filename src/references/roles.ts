// Which type of entry a role may link to, when the name itself is right.
import { isClass, isModule, isValue } from "../inventory/entry-types.js";
import { typesFor } from "../inventory/roles.js";
import { leafOf } from "../names.js";
import type { Meaning } from "./full-names.js";
import { type DeadReference, isGenericRole, isInType, type LinkedEntry } from "./reference.js";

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

/** Whether only a type will do, as in an annotation or a type field. There, :func:`handler` still means a function. */
export function wantsType(reference: DeadReference): boolean {
  const { role } = reference;
  return isInType(reference) && (role === "py:class" || role === "py:exc" || isGenericRole(role));
}

/**
 * Whether something shows that the target is a name in code. In the default role, `zeros` may be just a noun.
 * The role, a type field, a dot or brackets show it, and so does the capital letter of a class: `Path`, or `UUID`.
 */
export function showsCode(reference: DeadReference, meaning?: Pick<Meaning, "type">): boolean {
  const { role, target, isSpecific, isCall } = reference;
  if (!isGenericRole(role) || isInType(reference) || target.includes(".") || isSpecific || isCall) return true;
  return /^_*[A-Z]/.test(target) && (/[a-z]/.test(target) || (meaning !== undefined && isClass(meaning)));
}

/**
 * The first meaning whose type suits the role, or else the first that will do, the project's own before another project's.
 * `isCode` says that the target is written in an annotation, where it cannot be just a word.
 */
export function chooseByRole(
  all: readonly Meaning[],
  reference: DeadReference,
  isCode = false,
): LinkedEntry | undefined {
  const isExact = isCode || (reference.position === "signature" && reference.target.includes("."));
  const meanings = wantsType(reference) && !isExact ? all.filter((one) => mayBeType(one, reference)) : all;
  const types = typesOf(reference.role);
  const passable = meanings.filter((meaning) => willDo(meaning, reference));
  const chosen = meanings.find(({ type }) => types.includes(type));
  return (chosen ?? passable.find(({ entry }) => !entry.isExternal) ?? passable[0])?.entry;
}

/**
 * Whether an entry can be the type that a type field names.
 * In `:type x: array` the word does not mean the function `array`, nor does `numpy.array`.
 * Docs list some types as functions or values, but then the name shows it: `threading.Lock`, `numpy.int64`.
 */
function mayBeType(meaning: Meaning, { role, target }: DeadReference): boolean {
  if (isClass(meaning) || meaning.type === "py:type") return true;
  if (isModule(meaning)) return false;
  const leaf = leafOf(target);
  // Sphinx itself links :obj:`numpy.array` there, so :obj:`np.array` means the same.
  if (leaf !== target && isGenericRole(role)) return true;
  const isConstant = /^_*[A-Z][A-Z\d_]{2,}$/.test(leaf) && !meaning.entry.isExternal;
  return (/^_*[A-Z]/.test(leaf) && !isConstant) || (isValue(meaning) && leaf !== target);
}

/** Whether an entry may be linked although the role is for another type, as with :class:`numpy.inf`. */
function willDo(meaning: Meaning, { role, target, isSpecific }: DeadReference): boolean {
  if (role === "py:mod" || isModule(meaning)) return false;
  // A dotted name can mean only one thing: the annotation `numpy.array` means that function.
  const isDotted = target.includes(".");
  if (isDotted && meaning.entry.isExternal) return true;
  // :attr:`parse` means a member, though the module imports a function of that name.
  if (!isDotted && (role === "py:attr" || role === "py:meth")) return false;
  // Sphinx ignores the type unless its search is "specific", as for `:type start: time`, where `time` is just a word.
  return !isSpecific && role !== "any";
}

/**
 * Whether a bare word means the builtin of that name, which Python's docs list under another type:
 * :func:`range` and :const:`None` do, while :class:`input` and :data:`license` are more likely stale.
 */
export function meansBuiltin({ type }: Pick<Meaning, "type">, { role, target }: DeadReference): boolean {
  return type === "py:data" ? /^[A-Z]/.test(target) : type === "py:class" && role === "py:func";
}
