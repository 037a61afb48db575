// Evidence from the project's code, whether it was read as text or imported by an interpreter.
import { obtain } from "../../collections.js";
import { isClass, isMethod, isValue } from "../../inventory/entry-types.js";
import type { IndexedInventory } from "../../inventory/indexed.js";
import { enforce } from "../../limits.js";
import { isIdentifier, isPublic, isWithin, parentOf } from "../../names.js";
import { holdsDefaultValue } from "../../python/class-attributes.js";
import { definerOf } from "../../python/name-resolver.js";
import type { Binding, PyObject, Route } from "../../python/program.js";
import type { AliasKind, Claim, EntryClaim, NameClaim } from "../plan/claim.js";
import { type DocumentedObjects, isDefinition } from "./documented-objects.js";

export interface CodeOptions {
  /** Also link the members that a documented class inherits. */
  readonly inherited?: boolean;
  /** Also link every plain import of a documented object. */
  readonly imports?: boolean;
}

type CodeAuthority = "source" | "interpreter";

const KIND_OF_ROUTE: Readonly<Record<Route, AliasKind>> = {
  definition: "definition",
  assignment: "assignment",
  export: "re-export",
  shim: "shim",
  import: "import",
};

export class CodeEvidence {
  readonly objects: Claim[] = [];
  /** Planned after `objects`, so that `old = new` also gives `old.Short` where `new.Short` is itself an alias. */
  readonly modules: Claim[] = [];
  /** Inherited members that get no alias, since code that cannot be followed may override them: `pack.Child.run`. */
  readonly unprovenMembers: string[] = [];
  /** Every name, documented or claimed, of each documented class. */
  readonly #classNames = new Map<PyObject, Set<string>>();
  readonly #docs: DocumentedObjects;
  readonly #inventory: IndexedInventory;
  readonly #authority: CodeAuthority;

  constructor(docs: DocumentedObjects, authority: CodeAuthority, options: CodeOptions) {
    this.#docs = docs;
    this.#inventory = docs.inventory;
    this.#authority = authority;

    for (const [name, binding] of this.#docs.program.modules) {
      if (binding.object.name !== name) this.#claimModule(name, binding);
      else for (const [leaf, member] of binding.object.members) this.#claimGlobal(`${name}.${leaf}`, member, options);
    }
    for (const [object, names] of this.#docs.objects()) this.#claimDocumented(object, names);
    this.#claimCanonicalNames();
    // The names are copied first, or `Node.Self = Node` would give `Node.Self.Self` and so on without end.
    const classes = [...this.#classNames].map(([cls, names]) => ({ cls, names: [...names] }));
    for (const { cls, names } of classes) {
      this.#claimStrayMembers(cls, names);
      this.#claimAliasesInside(cls, names);
      this.#claimEnumAliases(cls, names);
      if (options.inherited) this.#claimInherited(cls, names);
    }
  }

  #claimGlobal(name: string, binding: Binding, options: CodeOptions): void {
    const { object, route, place } = binding;
    const isDocumented = this.#inventory.objectsAt(name).length > 0;
    if (route === "import" && !options.imports && !isDocumented) return;
    if (object.kind === "module") {
      // For a module that imports its own package, `pack.m.pack.m.X` is true, endless, and of no use.
      if (!this.#docs.program.modules.has(name) && !isWithin(name, object.name ?? "")) this.#claimModule(name, binding);
      return;
    }
    this.#claimObject(name, binding);
    // A documented `Short = Long` gets its `py:class` at its own anchor, since `:obj:` led there before and must still.
    const type = isDocumented && this.#realType(name, object);
    if (type) this.#claimType(name, type, name, object.kind === "type" ? "type-alias" : "assignment", place);
  }

  #claimModule(name: string, { object, route, place }: Binding): void {
    this.modules.push({
      name,
      authority: this.#authority,
      kind: KIND_OF_ROUTE[route],
      reason: place,
      targets: [...new Set([object.name ?? "", ...this.#docs.namesOf(object)])],
      means: "module",
      // Every module imports others, and nobody writes `pack.a.util.X` for `pack.util.X`.
      follows: route === "import" ? "none" : (...below) => this.#docs.carriesOver(name, ...below),
    });
  }

  #claimObject(name: string, binding: Binding): void {
    const { object, route, place } = binding;
    const targets = this.#docs.targetsFor(name, binding);
    const [best] = targets;
    if (!best) return;
    if (object.kind === "class") obtain(this.#classNames, object, () => new Set()).add(name);
    if (targets.every((target) => target === name)) return;

    const kind = KIND_OF_ROUTE[route];
    const type = this.#typeInPlace(name, best);
    const isAlsoModule = targets.some((target) => this.#docs.program.modules.has(target));
    const follows = isAlsoModule ? this.#docs.carriesOver.bind(this.#docs, name) : undefined;
    if (type) this.#claimType(name, type, best, kind, place);
    else
      this.#add({ name, kind, reason: place, targets, means: "object", follows, alsoAs: this.#realType(best, object) });
  }

  /** `shuffle = Random.shuffle` in a module is a function, and `dump = dump` in a class is a method. */
  #typeInPlace(name: string, target: string): string | undefined {
    const [entry] = this.#inventory.objectsAt(target);
    if (!entry || this.#inventory.objectsAt(name).length > 0) return undefined;
    if (this.#docs.program.modules.has(parentOf(name)))
      return entry.type.endsWith("method") ? "py:function" : undefined;
    return entry.type === "py:function" ? "py:method" : undefined;
  }

  /** The type to add for a name that is documented as data: `py:class` for `Id = int | str`, so that annotations link. */
  #realType(name: string, object: PyObject): string | undefined {
    if (!this.#inventory.objectsAt(name).every(isValue)) return undefined;
    const elsewhere = this.#docs.namesOf(object).flatMap((other) => this.#inventory.objectsAt(other));
    if (object.kind === "class" || object.kind === "type" || elsewhere.some(isClass)) return "py:class";
    return elsewhere.some(({ type }) => type === "py:function") ? "py:function" : undefined;
  }

  #claimType(name: string, type: string, documented: string, kind: AliasKind, reason: string): void {
    const [target] = this.#inventory.objectsAt(documented);
    if (target) this.#add({ name, kind, reason, type, target });
  }

  /** The names that no module's namespace lists: `Outer.Inner`, and `pack.Bar` after `Bar.__module__ = "pack"`. */
  #claimDocumented(object: PyObject, names: readonly string[]): void {
    if (!isDefinition(object) || names.every((name) => this.#inventory.objectsAt(name).every(isMethod))) return;
    const { resolver } = this.#docs;
    const declared = object.name ?? "";
    const holders = resolver.objects(declared).filter(({ kind }) => kind !== "module");
    const isFree = holders.length === 0 && object.hasExplicitModule && declared.split(".").every(isIdentifier);
    const place = resolver.resolve(names[0] ?? "")[0]?.binding.place ?? declared;
    for (const name of new Set(isFree || holders.includes(object) ? [...names, declared] : names)) {
      if (!this.#classNames.get(object)?.has(name)) this.#claimObject(name, { object, route: "definition", place });
    }
  }

  /**
   * Sphinx's `:canonical:` lists a class's defining path at the anchor of its public name, but none of its members.
   * That proves the two names one class, even where the source cannot show how the public one gets it.
   */
  #claimCanonicalNames(): void {
    const { carried, originals } = this.#inventory;
    for (const { name, uri } of [...carried.keys(), ...originals].filter(isClass)) {
      const anchor = uri.slice(uri.indexOf("#") + 1);
      if (anchor === name || !this.#inventory.objectsAt(anchor).some((entry) => entry.uri === uri)) continue;
      const { resolver } = this.#docs;
      const defined = resolver.resolve(name).find(({ binding }) => binding.object.name === name);
      if (defined && !resolver.objects(anchor).some(isDefinition))
        this.#add({ name, kind: "definition", reason: defined.binding.place, targets: [anchor], means: "object" });
    }
  }

  /** A member usually gets its aliases with its class. `pack.Kind.describe` needs its own claim if only `pack.kinds.Kind` is listed. */
  #claimStrayMembers(cls: PyObject, names: readonly string[]): void {
    for (const [leaf, targets] of this.#docs.membersOf(cls)) {
      if (targets.some((target) => this.#inventory.objectsAt(parentOf(target)).length > 0)) continue;
      this.#claimMember(names, leaf, targets, "member", `a member of ${parentOf(targets[0] ?? "")}`);
    }
  }

  #claimEnumAliases(cls: PyObject, names: readonly string[]): void {
    for (const leaves of cls.enumAliases ?? []) {
      const targets = leaves.flatMap((leaf) => this.#docs.membersOf(cls).get(leaf) ?? []);
      for (const leaf of leaves.filter((one) => !this.#docs.membersOf(cls).has(one)))
        this.#claimMember(names, leaf, targets, "member", cls.members.get(leaf)?.place ?? "");
    }
  }

  /** Claims one member under each name of its class. */
  #claimMember(
    names: readonly string[],
    leaf: string,
    targets: readonly string[],
    kind: AliasKind,
    reason: string,
  ): void {
    for (const name of targets.length > 0 ? names : [])
      this.#add({ name: `${name}.${leaf}`, kind, reason, targets, means: "object" });
  }

  /** `agg = aggregate`, under each name of the class. */
  #claimAliasesInside(cls: PyObject, names: readonly string[]): void {
    for (const [leaf, binding] of cls.members) {
      if (this.#docs.membersOf(cls).has(leaf) || !isAliasInClass(cls, leaf, binding)) continue;
      for (const name of names) this.#claimObject(`${name}.${leaf}`, binding);
    }
  }

  #claimInherited(cls: PyObject, names: readonly string[]): void {
    const docs = this.#docs;
    const bases = cls.mro?.slice(1) ?? [];
    const documented = bases.flatMap((base) => [...docs.membersOf(base).keys()]);
    const aliased = bases.flatMap((base) =>
      [...base.members].filter(([leaf, held]) => isMethodAlias(base, leaf, held)),
    );
    for (const leaf of new Set([...documented, ...aliased.map(([leaf]) => leaf)])) {
      if (!isPublic(leaf) || docs.membersOf(cls).has(leaf) || cls.members.has(leaf)) continue;
      const held = definerOf(cls, leaf)?.members.get(leaf);
      const nearest = docs.memberTargets(cls, leaf);
      const targets =
        nearest.length === 0 && held && isMethodAlias(cls, leaf, held) ? this.#methodTargets(leaf, held) : nearest;
      if (targets.length === 0 && docs.mayHaveUnknownOverride(cls, leaf))
        this.unprovenMembers.push(`${docs.namesOf(cls)[0]}.${leaf}`);
      this.#claimMember(names, leaf, targets, "inherited", `inherited from ${parentOf(targets[0] ?? "")}`);
    }
  }

  #methodTargets(leaf: string, binding: Binding): string[] {
    return this.#docs.targetsFor(leaf, binding).filter((target) => this.#inventory.objectsAt(target).every(isMethod));
  }

  #add(claim: Omit<NameClaim, "authority"> | Omit<EntryClaim, "authority">): void {
    enforce("aliases", this.objects.push({ ...claim, authority: this.#authority }));
  }
}

function isAliasInClass(cls: PyObject, leaf: string, binding: Binding): boolean {
  const isOffered = binding.route === "assignment" && (isPublic(leaf) || /^__\w+__$/.test(leaf));
  return isOffered && isDefinition(binding.object) && !holdsDefaultValue(cls, leaf, binding);
}

function isMethodAlias(cls: PyObject, leaf: string, binding: Binding): boolean {
  return binding.object.kind === "function" && isAliasInClass(cls, leaf, binding);
}
