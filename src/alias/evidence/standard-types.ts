import { isMethodListedAsFunction } from "../../inventory/entry-types.js";
import { IndexedInventory } from "../../inventory/indexed.js";
import type { Entry, Inventory } from "../../inventory/model.js";
import { standardType } from "../../inventory/roles.js";
import type { EntryClaim } from "../plan/claim.js";

/** mkdocstrings writes `py:attr` and `py:typealias`, which no role finds. */
export function standardTypeClaims({ originals }: IndexedInventory): EntryClaim[] {
  return originals.flatMap((target) => {
    const type = standardType(target.type);
    const types = type === target.type ? [] : type === "py:type" ? [type, "py:class"] : [type];
    return types.map((type) => alsoAs(type, target, `no role finds ${target.type}`));
  });
}

/** mkdocstrings lists a method as `py:function`, which `:meth:` does not find. */
export function methodTypeClaims({ originals, python }: IndexedInventory): EntryClaim[] {
  const methods = originals.filter((entry) => isMethodListedAsFunction(entry, python));
  return methods.map((target) => alsoAs("py:method", target, ":meth: does not find py:function"));
}

function alsoAs(type: string, target: Entry, reason: string): EntryClaim {
  return { name: target.name, type, target, authority: "source", kind: "standard-type", reason };
}

/** Whether `alias` has something to go on with the inventory alone. */
export function hasNonstandardTypes(inventory: Inventory): boolean {
  const built = IndexedInventory.of(inventory);
  return standardTypeClaims(built).length + methodTypeClaims(built).length > 0;
}
