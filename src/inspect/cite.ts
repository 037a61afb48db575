// From an entry to a reference that leads to it.
import type { Lookup } from "../inventory/lookup.js";
import { domainOf, type Entry } from "../inventory/model.js";
import { rolesFor } from "../inventory/roles.js";
import { follow, isExtensionType } from "./follow.js";
import { type Markup, type Reference, readReference, shortRole, writeReference } from "./reference.js";

export interface Citation {
  readonly entry: Entry;
  /** Ready to paste. Absent when no role leads to the entry. */
  readonly reference?: string;
  /** The entry's type is not Sphinx's own, so the project that links to it must define a role for it. */
  readonly needsExtension: boolean;
  /** The entry that this one is an alias of. */
  readonly original?: Entry;
}

/** How a reference is to be written, and the test of whether it leads where it should. */
interface Spelling {
  readonly markup: Markup;
  readonly arrives: (reference: Reference) => boolean;
  /** The project's key in `intersphinx_mapping`, if that is known. */
  readonly key?: string;
}

/** What docutils allows in a role's name, less the `+` and `:` that end the key in `:external+key:`. */
const KEY_FOR_ROLE = /^[a-z\d]+(?:[-._][a-z\d]+)*$/i;

export function cite(lookup: Lookup, entry: Entry, markup: Markup, original?: Entry): Citation {
  const arrives = (reference: Reference): boolean => follow(lookup, reference)?.uri === entry.uri;
  return citeWith(entry, { markup, arrives }, original);
}

export function citeWith(entry: Entry, spelling: Spelling, original?: Entry): Citation {
  return { entry, reference: referenceTo(entry, spelling), needsExtension: isExtensionType(entry.type), original };
}

/** The plainest spelling that, read back and followed, arrives at the entry. */
function referenceTo(entry: Entry, { markup, arrives, key }: Spelling): string | undefined {
  for (const role of rolesToTry(entry.type)) {
    const forms = [{ role, prefix: "" }];
    if (!key) forms.push({ role: `external:${role}`, prefix: "" });
    else if (KEY_FOR_ROLE.test(key)) forms.push({ role: `external+${key}:${role}`, prefix: "" });
    else forms.push({ role, prefix: `${key}:` });
    for (const form of forms) {
      for (const content of contentsToTry(entry, form.prefix)) {
        const written = writeReference(form.role, content, markup);
        const reference = readReference(written);
        if (reference && arrives(reference)) return written;
      }
    }
  }
  return undefined;
}

function rolesToTry(type: string): string[] {
  return (isExtensionType(type) && domainOf(type) === "std" ? [type] : rolesFor(type)).map(shortRole);
}

/** A role strips a leading `.` or a final `()` once. A title shields `~`, `!` and `<…>` from it. */
function contentsToTry({ name, type }: Entry, prefix: string): string[] {
  const usual = type === "std:cmdoption" ? name.replace(".-", " -") : name;
  const targets = [...new Set([usual, name, `${name}()`, `.${name}`])];
  const title = name.replace(/[<>!`]/g, " ").trim() || "link";
  return targets.flatMap((target) => [prefix + target, `${title} <${prefix}${target}>`]);
}
