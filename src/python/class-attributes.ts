// Tells a second name for a class or method from an attribute that merely holds one.
import { leafOf, parentOf } from "../names.js";
import type { Binding, PyObject } from "./program.js";

/**
 * Whether a class's member is an attribute that users or subclasses set, and its object only the default value:
 * `context_type = Context`, or the dataclass field `key: Callable = identity`.
 * `agg = aggregate` is a second name for a method, and `Options = Meta` for a nested class.
 */
export function holdsDefaultValue(cls: PyObject, member: string, { object, route, isField }: Binding): boolean {
  if (route !== "assignment") return false;
  if (isField) return true;
  // `widget_class = Widget` is named like an attribute, wherever `Widget` is defined.
  const isNamedAlike = isCapitalized(member) === isCapitalized(leafOf(object.name ?? ""));
  return object.kind === "class" && !(isNestedIn(cls, object) && isNamedAlike);
}

function isNestedIn({ mro = [] }: PyObject, nested: PyObject): boolean {
  const { name = "" } = nested;
  return mro.some((ancestor) => {
    const binding = ancestor.members.get(leafOf(name));
    return binding?.object === nested && (binding.route === "definition" || ancestor.name === parentOf(name));
  });
}

function isCapitalized(name: string): boolean {
  return /^_*\p{Lu}/u.test(name);
}
