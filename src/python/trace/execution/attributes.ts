// `owner.name`.
import { obtain } from "../../../collections.js";
import { leafOf } from "../../../names.js";
import { mayHaveUnknownNames } from "../exports.js";
import { attempt, catches, external, type Frame, missing, unknownOrRaises, withSettings } from "../frame.js";
import { noteMembersSetBy } from "../generated-members.js";
import { isAlwaysInstalled } from "../library/facts.js";
import { isCompiledWithoutStub } from "../module-files.js";
import { mroOf } from "../mro.js";
import { acrossPlatforms, platformNamed } from "../platform.js";
import {
  argumentsOf,
  type Class,
  constant,
  dict,
  type Func,
  itemsOf,
  type Method,
  type Module,
  type Opaque,
  opaque,
  type PartialCall,
  pathOf,
  textOf,
  type Value,
} from "../values.js";
import { acrossVersions, versionNamed } from "../version.js";
import { call } from "./calls.js";
import { load } from "./modules.js";

const VERSION_FIELDS = ["major", "minor"];

export function getAttribute(owner: Value, name: string, frame: Frame): Value {
  switch (owner.kind) {
    case "module":
      return moduleAttribute(owner, name, frame) ?? absentFrom(owner, name, "AttributeError", frame);
    case "class":
    case "function":
      return (
        definitionAttribute(owner, name) ??
        (lacks(owner, name) && catches(frame.run.caught, "AttributeError")
          ? missing(frame, "AttributeError")
          : unknownAttribute(owner, name))
      );
    case "external":
      return externalAttribute(owner.path, name, frame);
    case "constant": {
      const self = textOf(owner);
      return self === undefined ? opaque() : { kind: "method", self, name };
    }
    case "sequence":
    case "dict":
      return { kind: "method", self: owner, name };
    default:
      return (
        acrossVersions(owner, (version) => itemsOf(version).items[VERSION_FIELDS.indexOf(name)] ?? opaque()) ??
        acrossPlatforms(owner, (one) => getAttribute(one, name, frame)) ??
        unknownAttribute(owner, name)
      );
  }
}

export function externalAttribute(path: string, name: string, frame: Frame): Value {
  const value = external(frame.project, `${path}.${name}`);
  if (value.path === "typing.TYPE_CHECKING") return constant(false);
  const ofSystem = versionNamed(value.path, frame.project.version) ?? platformNamed(value.path);
  if (ofSystem) return ofSystem;
  // `try: os.fork` may go either way, like the import of another package. `ssl.SSLError` is there wherever `ssl` is.
  const mayBeAbsent = frame.kind === "module" && !(name.endsWith("Error") && isAlwaysInstalled(path));
  if (mayBeAbsent && catches(frame.run.caught, "AttributeError")) frame.run.outsideImports++;
  return value;
}

/** A name in a module's namespace, or else what its `__getattr__` certainly gives for it. */
export function moduleAttribute(module: Module, name: string, frame: Frame): Value | undefined {
  if (name === "__dict__") return dict(module.scope, true);
  if (!module.files.source && frame.module.files.source) module.confirmedNames.add(name);
  const value = module.scope.get(name) ?? module.lazy.get(name)?.();
  if (value || name.startsWith("__")) return value;
  const supplied = askGetattr(module, constant(name), frame);
  return supplied?.isCertain ? supplied.value : undefined;
}

/** Calls a module's `__getattr__` (PEP 562). Undefined when it has none, or certainly refuses the name. */
export function askGetattr(
  module: Module,
  name: Value,
  frame: Frame,
): { value: Value; isCertain: boolean } | undefined {
  const getattr = module.scope.get("__getattr__");
  const key = name.kind === "constant" ? name.value : null;
  if (!getattr || getattr.kind === "constant" || !module.files.source || module.pendingGetattrs.has(key))
    return undefined;
  const { run } = frame;
  const { possibleRaises } = run;
  module.pendingGetattrs.add(key);
  const ask = (): Value => call(getattr, argumentsOf(name), frame);
  const settings = { followsEveryCall: true, speculative: false, loops: 0, caught: ["KeyError", "ImportError"] };
  const value = withSettings(run, settings, () => attempt(frame, "AttributeError", ask));
  module.pendingGetattrs.delete(key);
  const isCertain = run.possibleRaises === possibleRaises && ["function", "method", "partial"].includes(getattr.kind);
  run.possibleRaises = possibleRaises;
  return value && { value, isCertain };
}

/** The value of a name that the trace did not find in a module. It may raise `exception`. */
export function absentFrom(module: Module, name: string, exception: string, frame: Frame): Value {
  const isExpected = catches(frame.run.caught, exception);
  if (module.state === "running") {
    // A circular import: Python would fail here, so users must import in another order, which binds the name in time.
    return isExpected ? missing(frame, exception) : { kind: "opaque", resolveLater: () => module.scope.get(name) };
  }
  const mayHave = isCompiledWithoutStub(module) || mayHaveUnknownNames(module);
  if (!mayHave) return (!isExpected && load(`${module.name}.${name}`, frame.project)) || missing(frame, exception);
  // `from ._ext import X` proves that X exists; `getattr(_ext, "X", None)` proves nothing.
  return name.startsWith("__") || (isExpected && exception === "AttributeError")
    ? unknownOrRaises(frame)
    : inferName(module, name);
}

/** Records that a module has a name that its text does not show, and gives the object. */
export function inferName(module: Module, name: string): Value {
  const existing = module.scope.get(name);
  if (existing) return existing;
  const fetchedFrom = isCompiledWithoutStub(module) ? "compiled" : "source";
  const [origin, ...others] = module.scope.hasUnknownNames ? [] : module.compiledStarImports;
  const value =
    origin && others.length === 0
      ? inferName(origin, name)
      : ({ kind: "opaque", fetchedFrom, resolveLater: () => module.dynamicAttributes.get(name)?.value } as const);
  const place = (module.files.source ?? module.files.stub)?.path ?? `${module.name} (compiled)`;
  module.scope.put(name, { value, how: isCompiledWithoutStub(module) ? "definition" : "inferred", place });
  return value;
}

function definitionAttribute(owner: Class | Func, name: string): Value | undefined {
  if (name === "__module__") return owner.scope.get(name) ?? constant(owner.module.name);
  if (name === "__name__") return owner.scope.get(name) ?? constant(leafOf(owner.qualname));
  if (name === "__dict__") return dict(owner.scope, true);
  for (const ancestor of owner.scope.variables.has(name) ? [owner] : mroOf(owner)) {
    if (ancestor.kind !== "class" && ancestor.kind !== "function") return undefined;
    const member = ancestor.scope.get(name);
    if (!member) continue;
    if (member.kind !== "function" || member.decorators.length === 0) return member;
    // After `@classmethod def f`, `Cls.f` is a bound method, and not the function that the class holds.
    const isClassMethod = member.decorators.map(pathOf).includes("builtins.classmethod");
    if (isClassMethod && owner.kind === "class") noteMembersSetBy(member, owner);
    return undefined;
  }
  return undefined;
}

/** Whether a class or function certainly has no such attribute: no decorator, metaclass or outside base can add it. */
function lacks(owner: Class | Func, name: string): boolean {
  const isPlain = (one: Value): boolean =>
    (one.kind === "function" || (one.kind === "class" && !one.metaclass)) &&
    one.decorators.length === 0 &&
    !one.scope.hasUnknownNames &&
    !one.scope.variables.has(name);
  return !name.startsWith("__") && name !== "mro" && mroOf(owner).every(isPlain);
}

/** Two readings of one attribute give the same record, even when nothing else is known of it. */
function unknownAttribute(owner: Class | Func | Method | PartialCall | Opaque, name: string): Value {
  owner.attributes ??= new Map();
  return obtain(owner.attributes, name, opaque);
}
