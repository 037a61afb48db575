// What intersphinx does with a reference, given one inventory and a page with no current module or program.
import type { Lookup } from "../inventory/lookup.js";
import { domainOf, type Entry } from "../inventory/model.js";
import { rolesFor, standardType, typesFor } from "../inventory/roles.js";
import { isSphinxRole, type Reference, takesExpression } from "./reference.js";

/** Every project has these labels, and its own come before any inventory's. */
const OWN_LABELS = new Set(["genindex", "modindex", "py-modindex", "search"]);

/** Sphinx's default for `intersphinx_disabled_reftypes`. */
export const DISABLED_BY_DEFAULT: readonly string[] = ["std:doc"];

export function follow(lookup: Lookup, reference: Reference, disabledTypes = DISABLED_BY_DEFAULT): Entry | undefined {
  const { role, target, isExternal, isSuppressed } = reference;
  if (isSuppressed || isBuiltInLabel(reference)) return undefined;
  // No type is disabled for `:external:`.
  const types = typesFoundBy(role).filter((type) => isExternal || !disablingPattern(type, disabledTypes));
  const entry = lookup.firstMatch(types, target);
  return entry ?? (role === "std:option" ? lookup.firstMatch(types, listedOptionName(target)) : undefined);
}

/** The item of `intersphinx_disabled_reftypes` that covers a type. */
export function disablingPattern(type: string, disabledTypes: readonly string[]): string | undefined {
  return ["*", `${domainOf(type)}:*`, type].find((pattern) => disabledTypes.includes(pattern));
}

/** Whether the project that holds the reference resolves it itself, whatever that project documents. */
export function isBuiltInLabel({ role, target, isExternal }: Reference): boolean {
  if (isExternal) return false;
  if (role === "any") return OWN_LABELS.has(target.toLowerCase());
  return (role === "std:ref" || role === "std:keyword") && OWN_LABELS.has(target);
}

/** A type that Sphinx does not know, and that is no misspelling of one that it does. */
export function isExtensionType(type: string): boolean {
  return rolesFor(standardType(type)).length === 0;
}

export function typesFoundBy(role: string): readonly string[] {
  // A name in an expression may be of any type in its domain.
  if (takesExpression(role)) return typesFor("any").filter((type) => domainOf(type) === domainOf(role));
  if (isSphinxRole(role)) return typesFor(role);
  // `add_crossref_type("setting", "setting")` gives the type `std:setting` a role of the same name.
  return [role.includes(":") ? role : `std:${role}`].filter(isExtensionType);
}

/** `git remote --verbose` is listed as `git-remote.--verbose`. */
function listedOptionName(target: string): string {
  const words = target.split(/\s+/);
  const option = words.pop();
  return words.length > 0 ? `${words.join("-")}.${option}` : target;
}
