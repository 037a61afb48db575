// The names that a module offers to `from module import *`.
import { isPublic } from "../../names.js";
import { itemsOf, type Module, textOf, textsOf } from "./values.js";

/** A module's `__all__`. Undefined when it has none, or none of it can be worked out: then the usual meaning holds. */
export function declaredNames({
  scope,
}: Module): { readonly names: readonly string[]; readonly isPartial: boolean } | undefined {
  const all = scope.get("__all__");
  const versions = all?.kind === "opaque" ? (all.candidates ?? []) : all ? [all] : [];
  const names = [...new Set(versions.flatMap(textsOf))];
  const isPartial = versions
    .map(itemsOf)
    .some(({ items, partial }) => partial || items.some((item) => textOf(item) === undefined));
  return versions.length === 0 || (isPartial && names.length === 0) ? undefined : { names, isPartial };
}

/** What `*` takes from a module with no `__all__`, or none that can be worked out. */
export function starImportedNames({ scope, files }: Module): string[] {
  // A stub's plain imports are for the type checker alone (PEP 484).
  // A module with `__all__ = compute()` most likely has it to leave out its `import os`.
  const hidesImports = !files.source || (scope.variables.has("__all__") && !files.isPackage);
  return [...scope.variables]
    .filter(([name, { how }]) => isPublic(name) && !(hidesImports && how === "import"))
    .map(([name]) => name);
}

/** Whether a module may hold names that its text does not show: after `exec(…)`, or `from ._ext import *`. */
export function mayHaveUnknownNames({ scope, compiledStarImports }: Module): boolean {
  return scope.hasUnknownNames || compiledStarImports.length > 0;
}
