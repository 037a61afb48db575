// A `.pyi` beside a `.py` file. It fills gaps in the source. Where they disagree, the source wins.
import type { Statement } from "../../syntax/tree.js";
import { declaredNames, mayHaveUnknownNames } from "../exports.js";
import { type Frame, moduleFrame, type Project, Run } from "../frame.js";
import { readStatements } from "../module-files.js";
import { isTypeCheckOnly } from "../stub-classes.js";
import { isType } from "../types.js";
import {
  type Class,
  constant,
  extend,
  Module,
  type Opaque,
  resolved,
  Scope,
  sequence,
  type Value,
  type Variable,
} from "../values.js";
import { inferName } from "./attributes.js";
import { namesInStub, traceSelected } from "./stub-names.js";

/** A stub's statements, and the stand-in for its module that they are traced in. */
interface Stub {
  readonly frame: Frame;
  readonly body: readonly Statement[];
}

const stubs = new WeakMap<Module, Stub>();

/**
 * Once a module with unknown names has run, gives it the names that its stub declares, so that `*` hands them on.
 * `for name in unknown: globals()[name] = …; __all__.append(name)` leaves both the names and `__all__` to the stub.
 */
export function addNamesFromStub(module: Module, project: Project): void {
  const declared = declaredNames(module);
  const all = module.scope.get("__all__");
  const isAllPartial = all !== undefined && declared?.isPartial !== false;
  const stub = (isAllPartial || mayHaveUnknownNames(module)) && stubOf(module, project);
  if (!stub) return;

  const known = new Set(declared?.names);
  const { listed, defined } = namesInStub(stub.body, stub.frame);
  const mayExist = (name: string): boolean => mayHaveUnknownNames(module) || module.scope.variables.has(name);
  const unlisted = isAllPartial ? listed.filter((name) => !known.has(name) && mayExist(name)) : [];
  if (all?.kind === "sequence") extend(all, sequence(unlisted.map(constant)));
  if (!mayHaveUnknownNames(module)) return;
  for (const name of module.scope.hasUnknownNames ? unlisted : []) {
    // `from builtins import bool`, then a loop that exports its own `bool`: that loop has rebound the name.
    const variable = module.scope.variables.get(name);
    if (variable?.how === "import" && variable.value.kind === "external") module.scope.put(name, undefined);
  }
  for (const name of listed.length > 0 ? listed : defined) {
    if (!project.tree.find(`${module.name}.${name}`)) inferName(module, name);
  }
}

/** Once every module has run, takes each unknown object for what a stub declares under its name. */
export function describeFromStubs(project: Project, documented: ReadonlyMap<string, readonly string[]>): void {
  const traced = [...project.modules.variables].flatMap(([name, { value: module }]) => {
    if (module.kind !== "module" || module.name !== name || module.state === "failed" || !module.files.stub) return [];
    const inDocs = new Set(documented.get(name));
    // Most stubs say nothing that is wanted, and are never read.
    const isWanted = stubs.has(module) || [...inDocs].some((leaf) => isLeftUnknown(module, leaf));
    const stub = isWanted && stubOf(module, project);
    return stub ? [{ module, inDocs, declared: traceStub(stub, module) }] : [];
  });
  const definitions = traced.flatMap(({ declared }) => declared.filter(([, { how }]) => how === "definition"));
  const declaredTypes = new Set(definitions.map(([, { value }]) => value).filter(isType));
  for (const { module, inDocs, declared } of traced) {
    for (const [name, variable] of declared) {
      // Compiled code can add a name to a module whose own text leaves none unknown.
      if (inDocs.has(name) && !variableOf(module, name)) inferName(module, name);
      identify(module, name, variable, declaredTypes);
    }
  }
  for (const [name, { value }] of definitions) makeSubclass(name, value);
}

function stubOf(module: Module, project: Project): Stub | undefined {
  const { source, stub, isPackage } = module.files;
  if (!source || !stub || project.starSource) return undefined;
  const known = stubs.get(module);
  if (known) return known;
  const standIn = new Module(module.name, { isPackage, isCompiled: false, stub });
  const run = { ...new Run(), caught: ["ModuleNotFoundError"], isQuiet: true };
  const frame = moduleFrame(project, standIn, run);
  stubs.set(module, { frame, body: readStatements(stub, frame) });
  return stubs.get(module);
}

function variableOf({ scope, dynamicAttributes }: Module, name: string): Variable | undefined {
  return dynamicAttributes.get(name) ?? scope.variables.get(name);
}

/** Whether the source leaves a name's object to the stub. */
function isLeftUnknown(module: Module, name: string): boolean {
  const held = variableOf(module, name);
  return !held || isUndescribed(resolved(held.value));
}

/** An object that a stub may say more of. `namedtuple(…)` makes a class, but shows neither its bases nor its members. */
function isUndescribed(value: Value): value is Opaque {
  return value.kind === "opaque" && !value.candidates && (!value.knownToBe || value.knownToBe === "class");
}

/** What the stub binds to the names that the source leaves unknown. Any other name in it means the source's object. */
function traceStub({ frame, body }: Stub, module: Module): [string, Variable][] {
  const { scope } = frame.module;
  for (const [name, variable] of module.scope.variables) if (name !== "__all__") scope.put(name, variable);
  const isWanted = (name: string): boolean => isLeftUnknown(module, name);
  traceSelected(body, frame, (statement) => (tellsOfType(statement, isWanted) ? [statement] : []));
  return [...scope.variables].filter(
    ([name, variable]) => variable !== module.scope.variables.get(name) && isWanted(name),
  );
}

/** The imports, and the classes and aliases that are wanted. A stub's functions and variables tell nothing more. */
function tellsOfType(statement: Statement, isWanted: (name: string) => boolean): boolean {
  if (statement.kind === "assign") return statement.targets.every((one) => one.kind === "name" && isWanted(one.name));
  if (statement.kind === "class" || statement.kind === "type-alias") return isWanted(statement.name);
  return statement.kind === "import" || statement.kind === "from";
}

/** Takes an unknown object for the one that the stub has under its name, unless that goes against the source. */
function identify(module: Module, name: string, { value, how }: Variable, declaredTypes: ReadonlySet<Value>): void {
  const held = variableOf(module, name);
  const [unknown, declared] = [held && resolved(held.value), resolved(value)];
  if (!unknown || !isUndescribed(unknown) || unknown === declared || isTypeCheckOnly(declared)) return;
  // Like an import under `if TYPE_CHECKING:`, a stub's import says what a `__getattr__` gives.
  const fetchedFrom = unknown.fetchedFrom ?? (module.dynamicAttributes.has(name) ? "source" : undefined);
  const isSame = declaredTypes.has(declared)
    ? how === "definition" || fetchedFrom !== undefined
    : mayBeFetched(declared, fetchedFrom);
  if (isSame) unknown.resolveLater = () => declared;
}

/**
 * A stub's `Old = New` or `from .new import New as Old` may only mean that the two have the same type.
 * It is false after `Old = deprecated(New)` in the source, and where `Old` is compiled but `New` is not.
 */
function mayBeFetched(declared: Value, from: Opaque["fetchedFrom"]): boolean {
  switch (declared.kind) {
    case "opaque":
      return from !== undefined && declared.fetchedFrom !== undefined;
    case "class":
    case "function":
      return from === "source" || (from === "compiled" && !declared.module.files.source);
    default:
      return from === "source" && declared.kind === "module";
  }
}

/** A stub writes `int8 = signedinteger[_8Bit]` for what is a subclass at run time. Either has the base's members. */
function makeSubclass(qualname: string, declared: Value): void {
  const alias = resolved(declared);
  if (alias.kind !== "opaque" || !alias.origin) return;
  const base = resolved(alias.origin);
  if (base.kind !== "class" || base.module.files.source) return;
  const subclass: Class = {
    kind: "class",
    qualname,
    module: base.module,
    scope: new Scope(),
    decorators: [],
    bases: [base],
  };
  alias.resolveLater = () => subclass;
}
