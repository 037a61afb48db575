import { isMethodListedAsFunction } from "../../inventory/entry-types.js";
import { IndexedInventory } from "../../inventory/indexed.js";
import type { Inventory } from "../../inventory/model.js";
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

/** mkdocstrings lists a method as `py:function`, which `:meth:` does not find. */
export function methodTypeClaims({ originals, python }: IndexedInventory): EntryClaim[] {
  return originals
    .filter((entry) => isMethodListedAsFunction(entry, python))
    .map((target) => ({
      name: target.name,
      type: "py:method",
      target,
      authority: "source",
      kind: "standard-type",
      reason: ":meth: does not find py:function",
    }));
}

/** Whether `alias` has something to go on with the inventory alone. */
export function hasNonstandardTypes(inventory: Inventory): boolean {
  const built = IndexedInventory.of(inventory);
  return standardTypeClaims(built).length + methodTypeClaims(built).length > 0;
}
