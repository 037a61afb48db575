// Turns the values that a trace leaves behind into plain objects.
import { isIdentifier, isPublic, leafOf } from "../../names.js";
import type { Binding, PyObject, Route } from "../program.js";
import { enumAliasesOf } from "./enums.js";
import { declaredNames, mayHaveUnknownNames } from "./exports.js";
import { generatedMembersOf, hasHooks, mayWrapMethods } from "./generated-members.js";
import { attributesHidingMethods, attributesSetInInit } from "./instance-attributes.js";
import { mayDefineOutside } from "./library/facts.js";
import { isInterface, mroOf } from "./mro.js";
import { isTypeCheckOnly, ownMembersOf } from "./stub-classes.js";
import { isType, typeFormOf } from "./types.js";
import { type Class, type Func, type Module, opaque, resolved, textOf, type Value, type Variable } from "./values.js";

const NO_MEMBERS: ReadonlyMap<string, Binding> = new Map();

export class Snapshot {
  readonly #objects = new Map<Value, PyObject>();
  /** Filled in after their objects exist, since namespaces refer to one another in circles. */
  readonly #pending: (() => void)[] = [];
  readonly #patchedMembers: ReadonlySet<string>;

  constructor(patchedMembers: ReadonlySet<string> = new Set()) {
    this.#patchedMembers = patchedMembers;
  }

  /** The object for a value, with all that it leads to. */
  take(value: Value): PyObject {
    const object = this.#objectOf(value);
    for (let fill = this.#pending.pop(); fill; fill = this.#pending.pop()) fill();
    return object;
  }

  #objectOf(unsettled: Value): PyObject {
    const value = resolved(unsettled);
    const object = this.#objects.get(value) ?? this.#describe(value);
    this.#objects.set(value, object);
    return object;
  }

  #describe(value: Value): PyObject {
    switch (value.kind) {
      case "module":
        return this.#describeModule(value);
      case "class":
        return this.#describeClass(value);
      case "function":
        return { kind: "function", ...naming(value), members: NO_MEMBERS };
      case "external": {
        const mayDefine = (member: string): boolean => mayDefineOutside(value.path, member);
        return { kind: isType(value) ? "type" : "unknown", outside: value.path, members: NO_MEMBERS, mayDefine };
      }
      case "opaque": {
        const candidates: PyObject[] = [];
        this.#pending.push(() => candidates.push(...(value.candidates ?? []).map((one) => this.#objectOf(one))));
        const kind = isType(value) ? "type" : (value.knownToBe ?? "unknown");
        return { kind, typeForm: typeFormOf(value), members: NO_MEMBERS, mayDefine: () => true, candidates };
      }
      default:
        return { kind: "unknown", members: NO_MEMBERS };
    }
  }

  #describeModule(module: Module): PyObject {
    const members = new Map<string, Binding>();
    this.#pending.push(() => {
      const all = exportsOf(module);
      for (const [name, variable] of module.scope.variables) {
        const route = routeInModule(module, name, variable, all);
        if (route && isIdentifier(name)) members.set(name, this.#bindingOf(variable, route));
      }
      for (const [name, variable] of module.dynamicAttributes) {
        const offered = module.files.isPackage && all?.has(name) ? "export" : "shim";
        const route = variable.how === "import" || isMerelyImported(module, name, variable) ? "import" : offered;
        members.set(name, this.#bindingOf(variable, route));
      }
    });
    const { name, files, scope, compiledStarImports: stars } = module;
    const isOpen = files.isCompiled || mayHaveUnknownNames(module) || scope.variables.has("__getattr__");
    const compiledStar = stars.length === 1 && !scope.hasUnknownNames ? stars[0]?.name : undefined;
    const mayDefine = (member: string): boolean => isOpen || module.optionalNames.has(member);
    return { kind: "module", name, members, mayDefine, compiledStar };
  }

  #describeClass(value: Class): PyObject {
    const members = new Map<string, Binding>();
    const mro: PyObject[] = [];
    this.#pending.push(() => {
      for (const [name, variable] of ownMembersOf(value)) {
        const route = routeInClass(variable);
        const isWrapped = route === "assignment" && variable.value.kind === "function" && mayWrapMethods(value);
        const binding = this.#bindingOf(isWrapped ? { ...variable, value: opaque() } : variable, route);
        const isField =
          route === "assignment" &&
          (value.annotated?.has(name) || attributesSetInInit(value, (one) => one === name).length > 0);
        members.set(name, isField ? { ...binding, isField } : binding);
      }
      for (const [name, variable] of attributesHidingMethods(value))
        members.set(name, this.#bindingOf(variable, "definition"));
      const ancestors = isInterface(value) ? [] : mroOf(value).slice(1);
      mro.push(...[value, ...ancestors.filter((one) => !isTypeCheckOnly(one))].map((one) => this.#objectOf(one)));
    });
    return {
      kind: "class",
      ...naming(value),
      members,
      mro,
      hasMetaclass: mroOf(value).some((one) => one.kind === "class" && one.metaclass?.kind === "class"),
      hasHooks: hasHooks(value),
      isFromStub: !value.module.files.source,
      enumAliases: enumAliasesOf(value),
      mayDefine: generatedMembersOf(value, this.#patchedMembers),
    };
  }

  #bindingOf({ value, place, from, twins }: Variable, route: Route): Binding {
    return { object: this.#objectOf(value), route, place, from, twins: twins?.map((twin) => this.#objectOf(twin)) };
  }
}

/** The names in `__all__`. A part of it that cannot be worked out is taken to be the usual one: the public names. */
function exportsOf(module: Module): ReadonlySet<string> | undefined {
  if (!module.scope.variables.has("__all__")) return undefined;
  const declared = declaredNames(module);
  const names = new Set(declared?.names);
  if (declared?.isPartial === false) return names;
  for (const [name, { value }] of module.scope.variables)
    if (isPublic(name) && value.kind !== "module") names.add(name);
  return names;
}

function routeInClass({ how }: Variable): Route {
  if (how === "definition") return how;
  return how === "assignment" || how === "dynamic" ? "assignment" : "import";
}

/** `from .a import *` also binds the `util` that `a` imported, yet nobody writes `pack.b.util.X` for `pack.util.X`. */
function isMerelyImported({ files }: Module, name: string, { how, value }: Variable): boolean {
  if (value.kind !== "module" || how === "assignment" || how === "import-as-itself") return false;
  return how === "submodule" || how === "star" || (!files.isPackage && name === leafOf(value.name));
}

/**
 * A stub imports what its annotations need, and some write even that as `from pack import Array as Array`.
 * A package's stub is believed. A compiled module seldom re-exports, so there the source or the docs must use the name too.
 */
function isOnlyInStub({ files, confirmedNames }: Module, name: string, { how }: Variable): boolean {
  if (files.source) return false;
  return how === "import" || (how === "import-as-itself" && !files.isPackage && !confirmedNames.has(name));
}

/** Undefined for a name that only a stub has. */
function routeInModule(
  module: Module,
  name: string,
  variable: Variable,
  all: ReadonlySet<string> | undefined,
): Route | undefined {
  const [{ files, isShim }, { how, value }] = [module, variable];
  if (how === "definition") return how;
  if (isOnlyInStub(module, name, variable) && !all?.has(name)) return undefined;
  if (how === "loop" || isMerelyImported(module, name, variable)) return "import";
  if (how === "assignment" && (isPublic(name) || all?.has(name))) return how;
  if (all?.has(name) || how === "import-as-itself") return isShim ? "shim" : "export";
  if (!files.source || all || !isPublic(name)) return "import";
  if (files.isPackage || how === "dynamic") return "export";
  return isShim && value.kind !== "module" ? "shim" : "import";
}

/** The name that an annotation gives the object. */
function naming({ scope, module, qualname }: Class | Func): Pick<PyObject, "name" | "hasExplicitModule"> {
  const declaredModule = textOf(scope.get("__module__"));
  const renamed = scope.get("__qualname__") ?? scope.get("__name__");
  return {
    name: `${declaredModule ?? module.name}.${renamed ? (textOf(renamed) ?? "<unknown>") : qualname}`,
    hasExplicitModule: declaredModule !== undefined,
  };
}
