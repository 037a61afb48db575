import type { IndexedInventory } from "../../inventory/indexed.js";
import { standardType } from "../../inventory/roles.js";
import type { EntryClaim } from "../plan/claim.js";

/** mkdocstrings writes `py:attr` and `py:typealias`, which no role finds. */
export function standardTypeClaims({ originals }: IndexedInventory): EntryClaim[] {
  return originals.flatMap((target) => {
    const type = standardType(target.type);
    const types = type === target.type ? [] : type === "py:type" ? [type, "py:class"] : [type];
    const reason = `no role finds ${target.type}`;
    return types.map((type) => ({
      name: target.name,
      type,
      target,
      authority: "source",
      kind: "standard-type",
      reason,
    }));
  });
}
