// Which references a new release breaks, judged by role as intersphinx does.
import type { Lookup } from "./lookup.js";
import type { Entry } from "./model.js";
import { rolesFor, standardType, typesFor } from "./roles.js";

/** The roles that found an old entry, and find nothing by that name now. */
export function lostRoles({ name, type }: Entry, now: Pick<Lookup, "match">): string[] {
  return rolesFinding(type).filter((role) => !typesFor(role).some((found) => now.match(found, name)));
}

/** Every role that finds a type: those meant for it, and `:attr:` for a method, as properties were once listed. */
export function rolesFinding(type: string): readonly string[] {
  return type === "py:method" ? [...rolesFor(type), "py:attr"] : rolesFor(type);
}

/** Whether some reference to an old entry resolved and no longer does. */
export function isLost(entry: Entry, now: Pick<Lookup, "match">): boolean {
  if (now.match(entry.type, entry.name)) return false;
  if (rolesFor(entry.type).length > 0) return lostRoles(entry, now).length > 0;
  // An extension's type has a role of its own. A misspelt standard type never resolved at all.
  return standardType(entry.type) === entry.type;
}
