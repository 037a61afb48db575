// `_pack` is the compiled half of `pack`, even where it is built into the interpreter and has no file.
// After `from _io import BytesIO` in io.py, annotations say `_io.BytesIO`, and the docs `io.BytesIO`.
import { isValue } from "../../inventory/entry-types.js";
import { leafOf, rootOf } from "../../names.js";
import type { Authority, NameClaim } from "../plan/claim.js";
import type { DocumentedObjects } from "./documented-objects.js";

export function acceleratorOf(name: string): string {
  return `_${rootOf(name)}`;
}

/** The path in `_pack` of each class or function that `pack` takes from there, and documents under the same name. */
export function acceleratorClaims(docs: DocumentedObjects, authority: Authority): NameClaim[] {
  return [...docs.objects()].flatMap(([object, names]) => {
    // With `try: from _pickle import Pickler` and a fallback in Python, `_pickle.Pickler` is the one wherever it exists.
    const paths = [object, ...(object.candidates ?? [])].flatMap(({ outside }) => outside ?? []);
    return paths.flatMap((path): NameClaim[] => {
      const isSameName = (name: string): boolean =>
        acceleratorOf(name) === rootOf(path) && leafOf(name) === leafOf(path);
      const targets = names.filter((name) => isSameName(name) && !docs.inventory.objectsAt(name).every(isValue));
      const reason = docs.resolver.resolve(targets[0] ?? "")[0]?.binding.place;
      return reason ? [{ name: path, targets, means: "object", authority, kind: "definition", reason }] : [];
    });
  });
}
