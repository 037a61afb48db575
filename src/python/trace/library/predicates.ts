// The tests by which code picks names out of a namespace.
import { mroOf } from "../mro.js";
import { constantOrUnknown, opaque, textOf, type Value } from "../values.js";
import type { Model, Models } from "./model.js";

const KIND_OF_CLASS = new Map<string, Value["kind"]>([
  ["builtins.type", "class"],
  ["builtins.dict", "dict"],
  ["types.ModuleType", "module"],
  ["types.FunctionType", "function"],
]);

export const PREDICATES: Models = {
  "builtins.callable": isKind("class", "function"),
  "inspect.isclass": isKind("class"),
  "inspect.isfunction": isKind("function"),
  "inspect.ismodule": isKind("module"),

  "builtins.isinstance": ({ positional: [value = opaque(), classes = opaque()] }) =>
    constantOrUnknown(
      any(classesIn(classes).map((one) => (one.kind === "external" ? isInstanceOf(value, one.path) : undefined))),
    ),

  "builtins.issubclass": ({ positional: [child, parent] }) => {
    if (child?.kind !== "class" || !parent) return opaque();
    const mro = mroOf(child);
    const isAllSeen = !mro.some(({ kind }) => kind === "opaque");
    const derivesFrom = (one: Value): boolean | undefined =>
      mro.includes(one) || (isAllSeen && one.kind === "class" ? false : undefined);
    return constantOrUnknown(any(classesIn(parent).map(derivesFrom)));
  },
};

/** `inspect.isclass` and its like. */
function isKind(...kinds: readonly Value["kind"][]): Model {
  return ({ positional: [value = opaque()] }) => constantOrUnknown(any(kinds.map((kind) => hasKind(value, kind))));
}

/** The second argument of `isinstance` or `issubclass` is a class, or a tuple of them. */
function classesIn(value: Value): Value[] {
  if (value.kind !== "sequence") return [value];
  return value.partial ? [...value.items, opaque()] : value.items;
}

function isInstanceOf(value: Value, path: string): boolean | undefined {
  const kind = KIND_OF_CLASS.get(path);
  if (kind) return hasKind(value, kind);
  if (value.kind === "opaque" || value.kind === "external") return undefined;
  if (path === "builtins.str") return textOf(value) !== undefined;
  return /^builtins\.(?:list|tuple|set)$/.test(path)
    ? value.kind === "sequence" && path.endsWith(value.form)
    : undefined;
}

function hasKind(value: Value, kind: Value["kind"]): boolean | undefined {
  if (value.kind === "external") return value.isModule && kind === "module";
  if (value.kind !== "opaque") return value.kind === kind;
  // An unknown object is mostly the result of a call, which is almost never a module.
  return value.knownToBe || kind === "module" ? value.knownToBe === kind : undefined;
}

function any(truths: readonly (boolean | undefined)[]): boolean | undefined {
  return truths.includes(true) || (truths.includes(undefined) ? undefined : false);
}
