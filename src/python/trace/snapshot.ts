// Turns the values that a trace leaves behind into plain objects.
import { isIdentifier, isPublic, leafOf } from "../../names.js";
import type { Binding, PyObject, Route } from "../program.js";
import { declaredNames } from "./imports.js";
import { mayDefineOutside } from "./library/facts.js";
import { mroOf } from "./mro.js";
import type { Slot } from "./scope.js";
import { isType } from "./types.js";
import { type Class, type Func, type Module, settled, textOf, type Value } from "./values.js";

const NO_MEMBERS: ReadonlyMap<string, Binding> = new Map();

export class Snapshot {
  readonly #objects = new Map<Value, PyObject>();
  /** Filled in after their objects exist, since namespaces refer to one another in circles. */
  readonly #pending: (() => void)[] = [];

  /** The object for a value, with all that it leads to. */
  take(value: Value): PyObject {
    const object = this.#objectOf(value);
    for (let fill = this.#pending.pop(); fill; fill = this.#pending.pop()) fill();
    return object;
  }

  #objectOf(unsettled: Value): PyObject {
    const value = settled(unsettled);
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
        const kind = isType(value) ? "type" : (value.nature ?? "unknown");
        return { kind, members: NO_MEMBERS, mayDefine: () => true, candidates };
      }
      default:
        return { kind: "unknown", members: NO_MEMBERS };
    }
  }

  #describeModule(module: Module): PyObject {
    const members = new Map<string, Binding>();
    this.#pending.push(() => {
      const all = exportsOf(module);
      for (const [name, slot] of module.scope.slots) {
        const route = routeOf(module, name, slot, all);
        if (route && isIdentifier(name)) members.set(name, this.#bindingOf(slot, route));
      }
      for (const [name, slot] of module.supplied) {
        const offered = module.files.isPackage && all?.has(name) ? "export" : "shim";
        const route = slot.how === "import" || isMerelyImported(module, name, slot) ? "import" : offered;
        members.set(name, this.#bindingOf(slot, route));
      }
    });
    return { kind: "module", name: module.name, members };
  }

  #describeClass(value: Class): PyObject {
    const members = new Map<string, Binding>();
    const mro: PyObject[] = [];
    this.#pending.push(() => {
      for (const [name, slot] of value.scope.slots) members.set(name, this.#bindingOf(slot, routeInClass(slot)));
      mro.push(...mroOf(value).map((ancestor) => this.#objectOf(ancestor)));
    });
    return { kind: "class", ...naming(value), members, mro, mayDefine: generatedMembers(value) };
  }

  #bindingOf({ value, place, from }: Slot, route: Route): Binding {
    return { object: this.#objectOf(value), route, place, from };
  }
}

/** The names in `__all__`. A part of it that cannot be worked out is taken to be the usual one: the public names. */
function exportsOf(module: Module): ReadonlySet<string> | undefined {
  if (!module.scope.slots.has("__all__")) return undefined;
  const declared = declaredNames(module);
  const names = new Set(declared?.names);
  if (declared?.isPartial === false) return names;
  for (const [name, { value }] of module.scope.slots) if (isPublic(name) && value.kind !== "module") names.add(name);
  return names;
}

function routeInClass({ how }: Slot): Route {
  if (how === "definition") return how;
  return how === "assignment" || how === "dynamic" ? "assignment" : "import";
}

/** Modules hand on the modules that they use, through `*` or a generated `__all__`, and nobody writes those paths. */
function isMerelyImported({ files }: Module, name: string, { how, value }: Slot): boolean {
  if (value.kind !== "module" || how === "assignment" || how === "import-as-itself") return false;
  return how === "submodule" || how === "star" || (!files.isPackage && name === leafOf(value.name));
}

/** Undefined for a name that only a stub has. */
function routeOf(module: Module, name: string, slot: Slot, all: ReadonlySet<string> | undefined): Route | undefined {
  const [{ files, isShim }, { how, value }] = [module, slot];
  if (how === "definition") return how;
  if (how === "passing" || isMerelyImported(module, name, slot)) return "import";
  if (how === "assignment" && (isPublic(name) || all?.has(name))) return how;
  if (all?.has(name) || how === "import-as-itself") return isShim ? "shim" : "export";
  if (!files.source) return how === "import" ? undefined : "import";
  if (all || !isPublic(name)) return "import";
  if (files.isPackage || how === "dynamic") return "export";
  return isShim && value.kind !== "module" ? "shim" : "import";
}

/** The name that an annotation gives the object. */
function naming({ scope, module, qualname }: Class | Func): Pick<PyObject, "name" | "isRehomed"> {
  const home = textOf(scope.get("__module__"));
  const renamed = scope.get("__qualname__") ?? scope.get("__name__");
  return {
    name: `${home ?? module.name}.${renamed ? (textOf(renamed) ?? "<unknown>") : qualname}`,
    isRehomed: home !== undefined,
  };
}

/**
 * A metaclass, an `__init_subclass__` or a class decorator can give a class members of its own.
 * They are not traced, so any member that their text names counts as one that they may make.
 */
function generatedMembers(value: Class): (member: string) => boolean {
  let words: ReadonlySet<string> | undefined;
  return (member) => {
    words ??= new Set(
      generators(value).flatMap(({ source }) =>
        [...source.matchAll(/\.(\w+)\s*=(?!=)|["'](\w+)["']/g)].map(([, set, named]) => set ?? named ?? ""),
      ),
    );
    return words.has(member);
  };
}

function generators(value: Class): Func[] {
  const classes = (of: Value | undefined): Class[] => (of ? mroOf(of).filter((one) => one.kind === "class") : []);
  const ancestors = classes(value);
  const ofMetaclasses = ancestors
    .flatMap(({ metaclass }) => classes(metaclass))
    .flatMap(({ scope }) => [...scope.slots.values()].map((slot) => slot.value));
  const hooks = ancestors.slice(1).map(({ scope }) => scope.get("__init_subclass__"));
  return [...value.decorators, ...ofMetaclasses, ...hooks].filter((one) => one?.kind === "function");
}
