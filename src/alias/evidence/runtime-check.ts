// Holds what the source text showed against what an interpreter saw.
import type { Warning } from "../../errors.js";
import { leafOf, parentOf } from "../../names.js";
import type { RuntimeProgram } from "../../python/probe-report.js";
import type { PyObject } from "../../python/program.js";
import type { Claim } from "../plan/claim.js";
import { type DocumentedObjects, isDefinition } from "./documented-objects.js";

/** Whether the interpreter saw that a claim from source text is false. Of what it could not import, it says nothing. */
export function isRefutedAtRuntime(claim: Claim, runtime: DocumentedObjects): boolean {
  const { resolver } = runtime;
  const parents = resolver.objects(parentOf(claim.name)).filter(({ kind }) => kind === "class" || kind === "module");
  if (parents.length === 0 || parents.some((parent) => parent.mayDefine?.(leafOf(claim.name)))) return false;
  const objects = resolver.objects(claim.name);

  if (!("targets" in claim)) return objects.length === 0 || (claim.type === "py:class" && !objects.some(mayBeType));
  if (claim.kind === "inherited") {
    const located = runtime.locate(claim.name, "py:attribute");
    return !claim.targets.some((target) => located.includes(target));
  }
  const targets = claim.targets.flatMap((target) => resolver.objects(target));
  // The docs may describe another platform, as with a function for Windows, and then the interpreter can compare nothing.
  if (targets.length === 0) return false;
  // A `__module__` that was set by hand need not be importable, and nor need the old path of a module that failed.
  if (objects.length === 0) return claim.kind !== "definition" && claim.means !== "module";
  const isComparable = objects.some(isDefinition) || targets.some(isDefinition);
  return isComparable && !targets.some((target) => objects.includes(target));
}

/** A module that imports `Id: TypeAlias = "int | str"` holds a plain str, which the interpreter reports as `unknown`. */
function mayBeType({ kind }: PyObject): boolean {
  return kind === "class" || kind === "type" || kind === "unknown";
}

/** Whether a warning is about the text of a module that the interpreter has since imported, and so seen whole. */
export function isSettledAtRuntime({ place = "" }: Warning, runtime: RuntimeProgram): boolean {
  return runtime.importedFiles.has(place.replace(/:\d+$/, ""));
}
