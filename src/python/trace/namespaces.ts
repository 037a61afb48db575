// Writing to a namespace: a module's, a class's, a dict, or `sys.modules`.
import { type Frame, fileAndLine, warn, write } from "./frame.js";
import { mroOf } from "./mro.js";
import {
  argumentsOf,
  constant,
  type Dict,
  isUnknown,
  type Module,
  opaque,
  type Scope,
  textOf,
  type Value,
  type Variable,
} from "./values.js";

export function bind(frame: Frame, name: string, value: Value, how: Variable["how"], from?: string): void {
  write(frame, scopeFor(frame, name), name, { value, how, place: fileAndLine(frame), from });
}

export function remove(scope: Scope | undefined, name: string | undefined, frame: Frame): void {
  if (scope && name !== undefined) write(frame, scope, name, undefined);
}

/** Where the attributes of a module, class or function are kept. */
export function namespaceOf(value: Value | undefined): Scope | undefined {
  return value?.kind === "module" || value?.kind === "class" || value?.kind === "function" ? value.scope : undefined;
}

/** `owner[key] = value`. */
export function setItem(owner: Value, key: Value, value: Value, frame: Frame): void {
  if (isSysModules(owner)) registerModule(textOf(key), value, frame);
  if (owner.kind !== "dict" || (key.kind === "opaque" && key.testedFor)) return;
  const name = textOf(key);
  const isClassNamespace = owner.isNamespace && !isModuleNamespace(owner);
  if (name !== undefined && frame.run.speculative && isClassNamespace) owner.scope.notePossible(name);
  else if (name === undefined || frame.run.speculative) markUnknownNames(owner, frame, value);
  else write(frame, owner.scope, name, { value, how: "dynamic", place: fileAndLine(frame) });
  if (name !== undefined && frame.kind === "module" && isModuleNamespace(owner) && isUnknown(value))
    warn(frame, "cannot tell which objects this binds", textOf(owner.scope.get("__name__")));
}

/** `owner.name = value`, where the owner may be any of the project's classes. */
export function patchUnknownClass(owner: Value, name: string | undefined, value: Value, frame: Frame): void {
  const mayBeClass = owner.kind === "opaque" && owner.knownToBe !== "instance" && owner.knownToBe !== "type";
  if (mayBeClass && name !== undefined && value.kind !== "constant") frame.project.patchedMembers.add(name);
}

/** Notes that a dict or a namespace was given keys that cannot be seen. */
export function markUnknownNames(table: Dict, frame: Frame, value?: Value): void {
  if (isModuleNamespace(table))
    warn(frame, "cannot tell which names this binds", textOf(table.scope.get("__name__")), value);
  table.scope.hasUnknownNames = true;
}

function isModuleNamespace({ scope, isNamespace }: Dict): boolean {
  return isNamespace && scope.variables.has("__spec__");
}

export function scopeFor(frame: Frame, name: string): Scope {
  return frame.globals.has(name) ? frame.module.scope : frame.scope;
}

export function isSysModules(value: Value): boolean {
  return value.kind === "external" && value.path === "sys.modules";
}

/** A module that becomes an instance of a class answers through that class's `__getattr__(self, name)`. */
export function adoptGetattr(module: Module, cls: Value | undefined, frame: Frame): void {
  const methodNamed = (name: string): Value | undefined =>
    cls &&
    mroOf(cls)
      .map((ancestor) => namespaceOf(ancestor)?.get(name))
      .find(Boolean);
  const callee = methodNamed("__getattr__");
  if (!callee || methodNamed("__getattribute__") || module.scope.variables.has("__getattr__")) return;
  const self = { ...opaque("instance"), attributes: new Map([["__name__", constant(module.name)]]) };
  const value = { kind: "partial", callee, args: argumentsOf(self) } as const;
  write(frame, module.scope, "__getattr__", { value, how: "definition", place: fileAndLine(frame) });
}

/** `sys.modules[name] = value`. */
export function registerModule(name: string | undefined, value: Value, frame: Frame): void {
  const { modules } = frame.project;
  const replaced = name === undefined ? undefined : modules.get(name);
  if (name !== undefined && (value.kind === "module" || value.kind === "external")) {
    if (!frame.run.speculative && value !== replaced)
      write(frame, modules, name, { value, how: "dynamic", place: fileAndLine(frame) });
  } else if (replaced?.kind === "module") {
    const message = `cannot follow the object that replaces ${replaced.name} in sys.modules`;
    warn(frame, message, replaced.name);
    replaced.replacement = { place: fileAndLine(frame), message };
    replaced.scope.hasUnknownNames = true;
    if (value.kind === "opaque") adoptGetattr(replaced, value.instanceOf, frame);
  } else if (value.kind === "module") warn(frame, "cannot tell which name this adds to sys.modules");
}
