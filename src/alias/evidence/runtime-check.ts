import { parentOf } from "../../names.js";
import type { Claim } from "../plan/claim.js";
import { type DocumentedObjects, isDefinition } from "./documented-objects.js";

/** Whether the interpreter saw that a claim from source text is false. Of what it could not import, it says nothing. */
export function isRefutedAtRuntime(claim: Claim, runtime: DocumentedObjects): boolean {
  const { resolver } = runtime;
  const parents = resolver.objects(parentOf(claim.name));
  if (!parents.some(({ kind }) => kind === "class" || kind === "module")) return false;
  const objects = resolver.objects(claim.name);

  if (!("targets" in claim)) {
    const isType = objects.some(({ kind }) => kind === "class" || kind === "type");
    return objects.length === 0 || (claim.type === "py:class" && !isType);
  }
  if (claim.kind === "inherited") {
    const located = runtime.locate(claim.name, "py:attribute");
    return !claim.targets.some((target) => located.includes(target));
  }
  // A `__module__` that was set by hand need not be importable, and nor need the old path of a module that failed.
  if (objects.length === 0) return claim.kind !== "definition" && claim.means !== "module";
  const targets = claim.targets.flatMap((target) => resolver.objects(target));
  const isComparable = objects.some(isDefinition) || targets.some(isDefinition);
  return isComparable && targets.length > 0 && !targets.some((target) => objects.includes(target));
}
