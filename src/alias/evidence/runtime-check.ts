// Checks what the source text showed against what an interpreter saw.
import type { Warning } from "../../errors.js";
import { leafOf, parentOf } from "../../names.js";
import type { RuntimeProgram } from "../../python/probe-report.js";
import type { PyObject } from "../../python/program.js";
import type { Claim } from "../plan/claim.js";
import { type DocumentedObjects, isDefinition } from "./documented-objects.js";

/** A claim from source text, corrected or dropped by what the interpreter saw. One about a module that it could not import is kept. */
export function correctedAtRuntime(claim: Claim, runtime: DocumentedObjects): Claim | undefined {
  const { resolver } = runtime;
  const parents = resolver.objects(parentOf(claim.name)).filter(({ kind }) => kind === "class" || kind === "module");
  if (parents.length === 0 || parents.some((parent) => parent.mayDefine?.(leafOf(claim.name)))) return claim;
  if (claim.kind !== "inherited" || !("targets" in claim)) return isRefuted(claim, runtime) ? undefined : claim;
  // The interpreter knows which base the member really comes from, and that may be another documented one.
  const targets = runtime.locate(claim.name, "py:attribute");
  if (claim.targets.some((target) => targets.includes(target))) return claim;
  return targets[0] ? { ...claim, targets, reason: `inherited from ${parentOf(targets[0])}` } : undefined;
}

function isRefuted(claim: Claim, { resolver }: DocumentedObjects): boolean {
  const objects = resolver.objects(claim.name);
  if (!("targets" in claim)) return objects.length === 0 || (claim.type === "py:class" && !objects.some(mayBeType));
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
