// Evidence from the project's code, whether it was read as text or imported by an interpreter.
import { obtain } from "../../collections.js";
import type { Warning } from "../../errors.js";
import { isClass, isMethod, isValue } from "../../inventory/entry-types.js";
import type { IndexedInventory } from "../../inventory/indexed.js";
import { enforce } from "../../limits.js";
import { isIdentifier, isPublic, isWithin, parentOf } from "../../names.js";
import { definerOf } from "../../python/name-resolver.js";
import type { Binding, PyObject, Route } from "../../python/program.js";
import type { AliasKind, Claim, NameClaim } from "../plan/claim.js";
import { type DocumentedObjects, isDefinition } from "./documented-objects.js";

export interface CodeOptions {
  /** Also link the members that a documented class inherits. */
  readonly inherited?: boolean;
  /** Also link every plain import of a documented object. */
  readonly imports?: boolean;
}

export interface CodeEvidence {
  readonly objects: readonly Claim[];
  /** These take along the aliases that `objects` make inside the module. */
  readonly modules: readonly Claim[];
  readonly warnings: readonly Warning[];
}

type CodeAuthority = "source" | "interpreter";

const KIND_OF_ROUTE: Readonly<Record<Route, AliasKind>> = {
  definition: "definition",
  assignment: "assignment",
  export: "re-export",
  shim: "shim",
  import: "import",
};

export function codeEvidence(
  documentedObjects: DocumentedObjects,
  built: IndexedInventory,
  authority: CodeAuthority,
  options: CodeOptions,
): CodeEvidence {
  return new Collector(documentedObjects, built, authority, options).collect();
}

class Collector implements CodeEvidence {
  readonly objects: Claim[] = [];
  readonly modules: Claim[] = [];
  readonly warnings: Warning[] = [];
  /** Every name, documented or claimed, of each documented class. */
  readonly #classNames = new Map<PyObject, Set<string>>();
  readonly #documentedObjects: DocumentedObjects;
  readonly #built: IndexedInventory;
  readonly #authority: CodeAuthority;
  readonly #options: CodeOptions;

  constructor(
    documentedObjects: DocumentedObjects,
    built: IndexedInventory,
    authority: CodeAuthority,
    options: CodeOptions,
  ) {
    this.#documentedObjects = documentedObjects;
    this.#built = built;
    this.#authority = authority;
    this.#options = options;
  }

  collect(): CodeEvidence {
    for (const [name, binding] of this.#documentedObjects.program.modules) {
      if (binding.object.name !== name) this.#claimModule(name, binding);
      else for (const [leaf, member] of binding.object.members) this.#claimGlobal(`${name}.${leaf}`, member);
    }
    for (const [object, names] of this.#documentedObjects.objects()) this.#claimDocumented(object, names);
    // The names that members give a class are not walked in turn, or a class nested in itself would never end.
    const classes = [...this.#classNames].map(([cls, names]) => ({ cls, names: [...names] }));
    for (const { cls, names } of classes) {
      this.#claimAliasesInside(cls, names);
      if (this.#options.inherited) this.#claimInherited(cls, names);
    }
    return this;
  }

  #claimGlobal(name: string, binding: Binding): void {
    const { object, route, place } = binding;
    const isDocumented = this.#built.objectsAt(name).length > 0;
    if (route === "import" && !this.#options.imports && !isDocumented) return;
    if (object.kind === "module") {
      // For a module that imports its own package, `pack.m.pack.m.X` is true, endless, and of no use.
      if (!this.#documentedObjects.program.modules.has(name) && !isWithin(name, object.name ?? ""))
        this.#claimModule(name, binding);
      return;
    }
    if (!this.#claimObject(name, binding)) this.#reportUndecided(name, binding);
    // The real type keeps the name's own anchor: `:obj:` found that before, and must still.
    const type = isDocumented && this.#realType(name, object);
    if (type) this.#claimType(name, type, name, object.kind === "type" ? "type-alias" : "assignment", place);
  }

  #claimModule(name: string, { object, route, place }: Binding): void {
    this.modules.push({
      ...this.#grounds(name, KIND_OF_ROUTE[route], place),
      targets: [...new Set([object.name ?? "", ...this.#documentedObjects.namesOf(object)])],
      means: "module",
      // Every module imports others, and nobody writes `pack.a.util.X` for `pack.util.X`.
      follows: route === "import" ? "none" : (...below) => this.#documentedObjects.carriesOver(name, ...below),
    });
  }

  /** False when the object is not documented. */
  #claimObject(name: string, binding: Binding): boolean {
    const { object, route, place } = binding;
    const targets = this.#documentedObjects.targetsFor(name, binding);
    const [best] = targets;
    if (!best) return false;
    if (object.kind === "class") obtain(this.#classNames, object, () => new Set()).add(name);
    if (targets.every((target) => target === name)) return true;

    const type = this.#typeInPlace(name, best);
    if (type) {
      this.#claimType(name, type, best, KIND_OF_ROUTE[route], place);
      return true;
    }
    const isAlsoModule = targets.some((target) => this.#documentedObjects.program.modules.has(target));
    this.#add({
      ...this.#grounds(name, KIND_OF_ROUTE[route], place),
      targets,
      means: "object",
      follows: isAlsoModule ? (...below) => this.#documentedObjects.carriesOver(name, ...below) : undefined,
      alsoAs: this.#realType(best, object),
    });
    return true;
  }

  /** A function that is also a method, or the reverse, takes the type that suits where its alias stands. */
  #typeInPlace(name: string, target: string): string | undefined {
    const [entry] = this.#built.objectsAt(target);
    if (!entry || this.#built.objectsAt(name).length > 0) return undefined;
    if (this.#documentedObjects.program.modules.has(parentOf(name)))
      return entry.type.endsWith("method") ? "py:function" : undefined;
    return entry.type === "py:function" ? "py:method" : undefined;
  }

  /** What a name that is documented as a mere value really is, so that `:class:` and annotations find it. */
  #realType(name: string, object: PyObject): string | undefined {
    if (!this.#built.objectsAt(name).every(isValue)) return undefined;
    const elsewhere = this.#documentedObjects.namesOf(object).flatMap((other) => this.#built.objectsAt(other));
    if (object.kind === "class" || object.kind === "type" || elsewhere.some(isClass)) return "py:class";
    return elsewhere.some(({ type }) => type === "py:function") ? "py:function" : undefined;
  }

  #claimType(name: string, type: string, documented: string, kind: AliasKind, reason: string): void {
    const [target] = this.#built.objectsAt(documented);
    if (target) this.#add({ ...this.#grounds(name, kind, reason), type, target });
  }

  #reportUndecided(name: string, { object, place }: Binding): void {
    const documented = (object.candidates ?? []).flatMap((candidate) =>
      this.#documentedObjects.namesOf(candidate).slice(0, 1),
    );
    if (documented.length === 0) return;
    const options = documented.length > 1 ? documented.join(" or ") : `${documented[0]} or something else`;
    const message = `no alias ${name}: only a running program can tell whether it is ${options}; a rule can settle it`;
    this.warnings.push({ place, message });
  }

  /** The names that no module's namespace lists: nested classes, and the `__module__` that annotations go by. */
  #claimDocumented(object: PyObject, names: readonly string[]): void {
    if (!isDefinition(object) || names.every((name) => this.#built.objectsAt(name).every(isMethod))) return;
    const { resolver } = this.#documentedObjects;
    const declared = object.name ?? "";
    const holders = resolver.objects(declared).filter(({ kind }) => kind !== "module");
    const isFree = holders.length === 0 && object.isRehomed && declared.split(".").every(isIdentifier);
    const place = resolver.resolve(names[0] ?? "")[0]?.binding.place ?? declared;
    for (const name of new Set(isFree || holders.includes(object) ? [...names, declared] : names)) {
      if (!this.#classNames.get(object)?.has(name)) this.#claimObject(name, { object, route: "definition", place });
    }
  }

  /** `agg = aggregate`, under each name of the class. */
  #claimAliasesInside(cls: PyObject, names: readonly string[]): void {
    for (const [leaf, binding] of cls.members) {
      if (this.#documentedObjects.membersOf(cls).has(leaf) || !isAliasInClass(leaf, binding)) continue;
      for (const name of names) this.#claimObject(`${name}.${leaf}`, binding);
    }
  }

  #claimInherited(cls: PyObject, names: readonly string[]): void {
    const documentedObjects = this.#documentedObjects;
    const bases = cls.mro?.slice(1) ?? [];
    const documented = bases.flatMap((base) => [...documentedObjects.membersOf(base).keys()]);
    const aliased = bases.flatMap(({ members }) => [...members].filter(([leaf, held]) => isMethodAlias(leaf, held)));
    for (const leaf of new Set([...documented, ...aliased.map(([leaf]) => leaf)])) {
      if (!isPublic(leaf) || documentedObjects.membersOf(cls).has(leaf) || cls.members.has(leaf)) continue;
      const held = definerOf(cls, leaf)?.members.get(leaf);
      const nearest = documentedObjects.memberTargets(cls, leaf);
      const targets =
        nearest.length === 0 && held && isMethodAlias(leaf, held) ? this.#methodTargets(leaf, held) : nearest;
      const reason = `inherited from ${parentOf(targets[0] ?? "")}`;
      for (const name of targets.length > 0 ? names : []) {
        this.#add({ ...this.#grounds(`${name}.${leaf}`, "inherited", reason), targets, means: "object" });
      }
    }
  }

  #methodTargets(leaf: string, binding: Binding): string[] {
    return this.#documentedObjects
      .targetsFor(leaf, binding)
      .filter((target) => this.#built.objectsAt(target).every(isMethod));
  }

  #grounds(name: string, kind: AliasKind, reason: string): Pick<NameClaim, "name" | "authority" | "kind" | "reason"> {
    return { name, authority: this.#authority, kind, reason };
  }

  #add(claim: Claim): void {
    enforce("aliases", this.objects.push(claim));
  }
}

function isAliasInClass(leaf: string, { object, route }: Binding): boolean {
  return route === "assignment" && isDefinition(object) && (isPublic(leaf) || /^__\w+__$/.test(leaf));
}

function isMethodAlias(leaf: string, binding: Binding): boolean {
  return binding.object.kind === "function" && isAliasInClass(leaf, binding);
}
