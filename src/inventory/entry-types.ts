// What sort of thing an entry documents, told from its type.
import { parentOf } from "../names.js";
import type { Entry } from "./model.js";
import type { NameIndex } from "./name-index.js";
import { standardType } from "./roles.js";

type Typed = Pick<Entry, "type">;

export function isPython({ type }: Typed): boolean {
  return type.startsWith("py:");
}

export function isModule({ type }: Typed): boolean {
  return type === "py:module" || type === "py:mod";
}

export function isClass({ type }: Typed): boolean {
  return /^py:(?:class|exception)$/.test(standardType(type));
}

export function isMethod({ type }: Typed): boolean {
  return /method$|property$/.test(standardType(type));
}

/** A `py:function` in a class. Where `pack.Jar` is a module too, `pack.Jar.seal` may be that module's function. */
export function isMethodListedAsFunction({ name, type }: Entry, python: NameIndex<Entry>): boolean {
  const parents = standardType(type) === "py:function" ? python.at(parentOf(name)) : [];
  return parents.some(isClass) && !parents.some(isModule);
}

/** Listed as a value: what autodoc makes of a constant, a type alias, and `Short = Long` alike. */
export function isValue({ type }: Typed): boolean {
  return /^py:(?:data|attribute|type)$/.test(standardType(type));
}

/** Sphinx lists a label for the search page and for each index, even one that is empty or turned off. */
export function isOptionalIndex({ name, type, uri }: Entry): boolean {
  const page = name === "modindex" ? "py-modindex" : name;
  const isGenerated = name === "genindex" || name === "search" || /^\w+-[\w-]+$/.test(page);
  return type === "std:label" && isGenerated && uri.replace(/(\.\w+|\/)$/, "") === page;
}
