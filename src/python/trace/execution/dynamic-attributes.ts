// The names that a module does not hold, but supplies when asked: through `__getattr__` or `lazy_loader`.
import { isIdentifier, isPublic } from "../../../names.js";
import type { Questions } from "../../program.js";
import { explore } from "../branches.js";
import { declaredNames } from "../exports.js";
import { type Frame, fileAndLine, warnAt } from "../frame.js";
import { constant, isUnknown, type Module, type Value, type Variable } from "../values.js";
import { askGetattr } from "./attributes.js";
import { executeBlock } from "./execute.js";

/** The public names that a module holds, and those that it might supply. */
export function namesOf(module: Module, frame: Frame): string[] {
  const held = [...module.scope.variables].filter(([, { value }]) => value.kind !== "module").map(([name]) => name);
  return [...held.filter(isPublic), ...namesTestedFor(module, frame)];
}

/** Tries `getattr(module, name)` for each name that its code mentions or the caller asks about, and notes the answers. */
export function findDynamicAttributes(frame: Frame, { documented, possible }: Questions): void {
  const { module } = frame;
  const getattr = module.scope.variables.get("__getattr__");
  if (!getattr && module.lazy.size === 0 && !module.scope.hasUnknownNames) return;

  const place = getattr?.place ?? fileAndLine(frame);
  const typingImports = module.typingOnly.filter(({ kind }) => kind === "from");
  const declared = typingOnlyVariables(frame, typingImports);
  const listed = new Set(declaredNames(module)?.names);
  const isDocumented = new Set(documented);
  const offered = new Set([...namesTestedFor(module, frame), ...listed, ...declared.keys()]);
  // The objects that only an import under `if TYPE_CHECKING:` says that the module has.
  const unconfirmed: Value[] = [];
  let isUnclear = getattr !== undefined && getattr.value.kind !== "constant" && offered.size === 0;
  for (const name of new Set([...offered, ...documented, ...possible])) {
    const held = module.scope.variables.get(name);
    if ((held && held.how !== "inferred") || !isIdentifier(name)) continue;
    const lazy = module.lazy.get(name)?.();
    const answer = lazy ? undefined : withoutSideEffects(frame, () => askGetattr(module, constant(name), frame));
    const value = lazy ?? (answer?.isCertain ? answer.value : undefined);
    // Where the answer cannot be worked out, the import under TYPE_CHECKING says what it is.
    // After `sys.modules[__name__] = Lazy()` the module's names cannot be read, so only a documented one surely exists.
    const isAnswered = answer !== undefined && !module.replacement;
    const mustExist = isAnswered
      ? answer.isCertain || listed.has(name) || isDocumented.has(name)
      : module.scope.hasUnknownNames && isDocumented.has(name);
    const forCheckers = declared.get(name);
    const isUnknownObject = mustExist && (!value || value.kind === "opaque");
    const variable = (isUnknownObject && forCheckers) || (value && { value, place });
    if (variable) module.dynamicAttributes.set(name, { ...variable, how: offered.has(name) ? "dynamic" : "import" });
    else if (forCheckers && (answer || module.replacement)) unconfirmed.push(forCheckers.value);
    if (answer && offered.has(name) && !name.startsWith("__") && (!variable || isUnknown(variable.value)))
      isUnclear = true;
  }
  const unclear = { place, message: "cannot tell all that this __getattr__ supplies" };
  const warning = isUnclear && getattr && module.files.source ? unclear : module.replacement;
  if (warning) warnAt(frame.project, warning, module.name, unconfirmed);
}

/** Tries `__getattr__` with an unknown name, to learn which names it tests for: `if name in ("Old", "Older"):`. */
function namesTestedFor(module: Module, frame: Frame): string[] {
  const testedFor = new Set(module.lazy.keys());
  withoutSideEffects(frame, () => askGetattr(module, { kind: "opaque", testedFor }, frame));
  return [...testedFor];
}

/** What the statements under `if TYPE_CHECKING:` would bind, or some of them. */
export function typingOnlyVariables(frame: Frame, statements = frame.module.typingOnly): Map<string, Variable> {
  const quietly = { ...frame, run: { ...frame.run, isQuiet: true } };
  const written = explore(quietly, () => executeBlock(statements, quietly)).writes.get(frame.module.scope) ?? [];
  return new Map([...written].flatMap(([name, variable]) => (variable ? [[name, variable]] : [])));
}

/** Undoes what a call binds: a `__getattr__` often keeps its answer in `globals()`. */
function withoutSideEffects<T>(frame: Frame, ask: () => T): T | undefined {
  let result: T | undefined;
  explore(frame, () => {
    result = ask();
    return undefined;
  });
  return result;
}
