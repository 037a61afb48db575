// Where a reference lands, or why it does not.
import { ignoresCase, Lookup } from "../inventory/lookup.js";
import type { Entry, Inventory } from "../inventory/model.js";
import { findOriginals } from "../inventory/originals.js";
import { rolesFor, standardType } from "../inventory/roles.js";
import type { Citation } from "./cite.js";
import { follow, isBuiltInLabel, isExtensionType, type Landing, typesFoundBy } from "./follow.js";
import { isSphinxRole, type Markup, parseReference, type Reference, refuseBareRole, shortRole } from "./reference.js";
import { searchInventory } from "./search.js";

export type MissReason =
  "suppressed" | "unknown-role" | "own-label" | "disabled" | "wrong-type" | "unseen" | "not-listed";

export type Resolution =
  | {
      readonly found: true;
      readonly entry: Entry;
      /** The entry that `entry` is an alias of. */
      readonly original?: Entry;
      /** What the link depends on, or what Sphinx warns of. */
      readonly notes: readonly string[];
    }
  | {
      readonly found: false;
      readonly reason: MissReason;
      readonly message: string;
      readonly nearest: readonly Citation[];
    };

export const NEAREST = 5;

/**
 * Follows a reference such as ``:class:`pack.Name` ``, in reStructuredText or MyST, as intersphinx would.
 * The nearest names are spelt as the reference was, unless `markup` says otherwise.
 */
export function resolveReference(inventory: Inventory, text: string, markup?: Markup): Resolution {
  const lookup = new Lookup(inventory.entries);
  // A label may well be named `ref:intro`.
  if (!lookup.resolve("any", text.trim())) refuseBareRole(text.trim());
  const reference = parseReference(text.trim());
  const landing = follow(lookup, reference);
  if (landing) {
    const { entry } = landing;
    const original = findOriginals(inventory.entries.filter(({ uri }) => uri === entry.uri)).get(entry);
    return { found: true, entry, original, notes: notesOn(landing, reference, lookup) };
  }
  const [reason, message] = explain(reference, inventory.entries, lookup);
  const sought = reference.isSuppressed ? reference.target.replace(/^!/, "") : reference.target;
  const search = (name: string): readonly Citation[] =>
    searchInventory(inventory, name, { markup: markup ?? reference.markup, limit: NEAREST });
  // `clay:drying` may name a project, and then an entry in it.
  const nearest = [sought, sought.replace(/^[\w.-]+:(?=.)/, "")].map(search).find(({ length }) => length > 0) ?? [];
  return { found: false, reason, message, nearest };
}

function notesOn({ entry, inventory }: Landing, { target }: Reference, lookup: Lookup): string[] {
  const notes: string[] = [];
  if (inventory !== undefined) notes.push(`this holds if intersphinx_mapping calls the inventory "${inventory}"`);
  if (isExtensionType(entry.type)) notes.push(`this holds if an extension defines the role, for ${entry.type}`);
  const isExact = target === entry.name || target === `${inventory}:${entry.name}`;
  const rivals = !isExact && ignoresCase(entry.type) ? lookup.inAnyCase(entry.type, entry.name) : [];
  if (rivals.some(({ uri, title }) => uri !== entry.uri || title !== entry.title))
    notes.push(`Sphinx warns of multiple matches: ${rivals.map(({ name }) => name).join(", ")}`);
  return notes;
}

function explain(reference: Reference, entries: readonly Entry[], lookup: Lookup): [MissReason, string] {
  const isDisabled = !isBuiltInLabel(reference) && follow(lookup, { ...reference, isExternal: true });
  if (!isDisabled) return explainMiss(reference, entries);
  const advice = "write :external:doc:, or put the inventory's name and a colon before the page";
  return ["disabled", `it is a page, and intersphinx_disabled_reftypes has std:doc by default; ${advice}`];
}

/** Why a reference finds none of these entries, for a cause that does not depend on conf.py. */
export function explainMiss(reference: Reference, entries: readonly Entry[]): [MissReason, string] {
  const { role, target } = reference;
  const written = `:${shortRole(role)}:`;
  if (reference.isSuppressed) return ["suppressed", 'the "!" at its start tells Sphinx to make no link'];
  if (isBuiltInLabel(reference)) return ["own-label", `every project has its own label "${target}", which comes first`];
  if (!isSphinxRole(role) && !entries.some(({ type }) => isExtensionType(type) && shortRole(type) === shortRole(role)))
    return ["unknown-role", explainRole(role)];

  const names = [target, target.slice(target.indexOf(":") + 1)];
  const namesakes = entries.filter(({ name }) => names.includes(name));
  if (namesakes.some(({ type, unseen }) => unseen && typesFoundBy(role).includes(type)))
    return ["unseen", "Sphinx skips the line that lists it; objinv check says why"];
  const types = [...new Set(namesakes.map(({ type }) => type))].filter((type) => !typesFoundBy(role).includes(type));
  if (types.length > 0) return ["wrong-type", `it is listed as ${types.join(" and ")}, which ${written} does not find`];
  return ["not-listed", `nothing is listed as "${target}"`];
}

function explainRole(role: string): string {
  const [meant] = [role, `py:${role}`, `std:${role}`].flatMap((type) => rolesFor(standardType(type)));
  const advice = meant ? `; the role for that type is :${shortRole(meant)}:` : "";
  return `Sphinx has no cross-reference role :${role}:${advice}`;
}
