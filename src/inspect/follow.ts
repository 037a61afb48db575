// What intersphinx does with a reference, given Sphinx's default settings and a page with no current module or program.
import type { Lookup } from "../inventory/lookup.js";
import { domainOf, type Entry } from "../inventory/model.js";
import { rolesFor, standardType, typesFor } from "../inventory/roles.js";
import { isSphinxRole, type Reference, takesExpression } from "./reference.js";

export interface Landing {
  readonly entry: Entry;
  /** The key that the inventory must have in `intersphinx_mapping`, when the reference names one. */
  readonly inventory?: string;
}

/** Every project has these labels, and its own come before any inventory's. */
const OWN_LABELS = new Set(["genindex", "modindex", "py-modindex", "search"]);

export function follow(lookup: Lookup, reference: Reference): Landing | undefined {
  const { role, target, isExternal, inventory, isSuppressed } = reference;
  if (isSuppressed || isBuiltInLabel(reference)) return undefined;
  const types = typesFoundBy(role);
  // `intersphinx_disabled_reftypes` is `["std:doc"]` by default, and holds only where no inventory is asked for.
  const entry = find(lookup, role, isExternal ? types : types.filter((type) => type !== "std:doc"), target);
  if (entry || isExternal) return entry && { entry, inventory };

  // `name:target` asks one inventory. What this one is called is not known, so any likely name will do.
  const [, prefix, rest = ""] = /^(\w[\w.-]*):(.*)$/s.exec(target) ?? [];
  const named = prefix === undefined ? undefined : find(lookup, role, types, rest);
  return named && { entry: named, inventory: prefix };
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

function find(lookup: Lookup, role: string, types: readonly string[], target: string): Entry | undefined {
  const entry = lookup.firstMatch(types, target);
  return entry ?? (role === "std:option" ? lookup.firstMatch(types, optionName(target)) : undefined);
}

/** `git remote --verbose` is listed as `git-remote.--verbose`. */
function optionName(target: string): string {
  const words = target.split(/\s+/);
  const option = words.pop();
  return words.length > 0 ? `${words.join("-")}.${option}` : target;
}
