// From an entry to a reference that leads to it.
import type { Lookup } from "../inventory/lookup.js";
import { domainOf, type Entry } from "../inventory/model.js";
import { rolesFor } from "../inventory/roles.js";
import { follow, isExtensionType } from "./follow.js";
import { type Markup, readReference, shortRole, writeReference } from "./reference.js";

export interface Citation {
  readonly entry: Entry;
  /** Ready to paste. Absent when no role leads to the entry. */
  readonly reference?: string;
  /** The entry's type is not Sphinx's own, so the project that links to it must define a role for it. */
  readonly needsExtension: boolean;
  /** The entry that this one is an alias of. */
  readonly original?: Entry;
}

export function cite(lookup: Lookup, entry: Entry, markup: Markup, original?: Entry): Citation {
  return {
    entry,
    reference: referenceTo(lookup, entry, markup),
    needsExtension: isExtensionType(entry.type),
    original,
  };
}

/** The plainest spelling that, read back and followed, arrives at the entry's URI. */
function referenceTo(lookup: Lookup, entry: Entry, markup: Markup): string | undefined {
  for (const role of rolesToTry(entry.type)) {
    for (const content of contentsToTry(entry)) {
      const written = writeReference(role, content, markup);
      const reference = readReference(written);
      const landing = reference && follow(lookup, reference);
      if (landing?.entry.uri === entry.uri && landing.inventory === undefined) return written;
    }
  }
  return undefined;
}

function rolesToTry(type: string): string[] {
  const roles = isExtensionType(type) && domainOf(type) === "std" ? [type] : rolesFor(type);
  return roles.map(shortRole).flatMap((role) => [role, `external:${role}`]);
}

/** A role strips a leading `.` or a final `()` once. A title shields `~`, `!` and `<…>` from it. */
function contentsToTry({ name, type }: Entry): string[] {
  const usual = type === "std:cmdoption" ? name.replace(".-", " -") : name;
  const targets = [...new Set([usual, name, `${name}()`, `.${name}`])];
  const title = name.replace(/[<>!`]/g, " ").trim() || "link";
  return targets.flatMap((target) => [target, `${title} <${target}>`]);
}
