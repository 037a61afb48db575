// The safety rules: each is a reason to refuse an alias, whatever evidence there is for it.

import { readBack } from "../../inventory/line.js";
import type { Lookup } from "../../inventory/lookup.js";
import type { Entry } from "../../inventory/model.js";
import { rolesFor, typesFor } from "../../inventory/roles.js";

/** Why the alias must not be added, in words for the user. Undefined when it may be. */
export function obstacleTo(alias: Entry, built: Lookup): string | undefined {
  return takesReferences(alias, built) ?? isUnreadable(alias);
}

/** A role takes the first of its types that has the name, so a new `py:class` would take `:obj:` from a `py:attribute`. */
function takesReferences({ name, type, uri }: Entry, lookup: Lookup): string | undefined {
  for (const role of lookup.named(name).length > 0 ? [undefined, ...rolesFor(type), "any"] : []) {
    const found = role ? lookup.resolve(role, name) : lookup.match(type, name);
    if (!found || found.uri === uri) continue;
    const order = role ? typesFor(role) : [type];
    const comesFirst = order.includes(type) && order.indexOf(type) <= order.indexOf(found.type);
    // After `from .closet import closet`, the function hides its submodule in Python too.
    // And intersphinx leaves pages out of `:any:`.
    const mayBeHidden = found.type !== type && /^(?:py:module|std:doc)$/.test(found.type);
    // The label `pack.printer` answers :any:`pack.Printer` only for want of that exact name.
    const isInexact = found.type !== type && found.name !== name;
    if (comesFirst && !mayBeHidden && !isInexact)
      return `it would take references away from ${found.type} ${found.name}`;
  }
  return undefined;
}

/** In `build step 2 std:label -1 …`, Sphinx takes the 2 for the priority. */
function isUnreadable(alias: Entry): string | undefined {
  const isPlain = !/[^\w.]/.test(alias.name) && !/[\s$]/.test(alias.uri);
  const read = isPlain ? alias : readBack(alias);
  return read && !read.unseen ? undefined : "Sphinx cannot read such a name";
}
