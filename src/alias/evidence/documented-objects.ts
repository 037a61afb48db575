import { append, compareNumbers, compareText, obtain } from "../../collections.js";
import { isClass, isMethod, isModule, isValue } from "../../inventory/entry-types.js";
import type { IndexedInventory } from "../../inventory/indexed.js";
import type { Entry } from "../../inventory/model.js";
import { isPublic, leafOf, parentOf } from "../../names.js";
import { holdsDefaultValue } from "../../python/class-attributes.js";
import { definerOf, NameResolver, type ResolvedName } from "../../python/name-resolver.js";
import type { Binding, Program, PyObject } from "../../python/program.js";

type NamesByMember = Map<string, string[]>;

/** Any documented name of an object will do as a target, so comparing thousands of them would be wasted. */
const MOST_TARGETS = 32;

/** Matches an inventory's entries to a program's objects: under which names is each object documented? */
export class DocumentedObjects {
  readonly program: Program;
  readonly resolver: NameResolver;
  readonly inventory: IndexedInventory;
  readonly #names = new Map<PyObject, string[]>();
  /** For each class, the members that are documented on it. */
  readonly #members = new Map<PyObject, NamesByMember>();
  /** For each class, the members that it defines and that are documented on it or on any subclass. */
  readonly #defined = new Map<PyObject, NamesByMember>();

  /** For each class from a stub, the members that are documented on a subclass whose source inherits them from it. */
  readonly #seenThroughSubclass = new Map<PyObject, NamesByMember>();

  constructor(program: Program, inventory: IndexedInventory) {
    this.program = program;
    this.resolver = new NameResolver(program);
    this.inventory = inventory;
    for (const name of inventory.python.names()) for (const entry of inventory.python.at(name)) this.#index(entry);
  }

  /** Every documented object, with its documented names. */
  objects(): Iterable<readonly [PyObject, readonly string[]]> {
    return this.#names;
  }

  namesOf(object: PyObject): readonly string[] {
    return this.#names.get(object)?.slice(0, MOST_TARGETS) ?? [];
  }

  membersOf(cls: PyObject): ReadonlyMap<string, readonly string[]> {
    return this.#members.get(cls) ?? new Map();
  }

  /** The documented names that a name with this binding may link to, the best first. */
  targetsFor(name: string, binding: Binding): string[] {
    const meant = this.namesOf(binding.object).filter((target) => this.#isMeant(leafOf(name), binding, target));
    return this.#ranked(name, meant);
  }

  /** Where a class's member is documented: on the class, or on the nearest base that has that very member. */
  memberTargets(cls: PyObject, member: string): readonly string[] {
    // A stub may leave out the class's own override. A subclass that inherits the member has the right one either way.
    const certain = !this.membersOf(cls).has(member) && this.#seenThroughSubclass.get(cls)?.get(member);
    if (certain) return certain.slice(0, MOST_TARGETS);
    const definer = definerOf(cls, member);
    for (const ancestor of cls.mro ?? []) {
      const names = this.#members.get(ancestor)?.get(member);
      if (names && definerOf(ancestor, member) === definer) return names.slice(0, MOST_TARGETS);
      if (ancestor === definer) break;
    }
    return [];
  }

  /** Whether all that stands between a class and a base's documented member is an ancestor that may override it. */
  mayHaveUnknownOverride(cls: PyObject, member: string): boolean {
    const isDocumentedOn = (ancestor: PyObject): boolean => this.#members.get(ancestor)?.has(member) === true;
    const nearest = cls.mro?.find((ancestor) => ancestor.members.has(member) || isDocumentedOn(ancestor));
    return nearest !== undefined && isDocumentedOn(nearest);
  }

  /** The documented names of what a name reaches, by any route. */
  locate(name: string, type: string): readonly string[] {
    const leaf = leafOf(name);
    if (this.#holdsDefaultClass(parentOf(name))) return [];
    const classes = isModule({ type }) ? [] : this.resolver.objects(parentOf(name), "class");
    const asMember = classes.flatMap((cls) => {
      const nearest = this.memberTargets(cls, leaf);
      const definer = definerOf(cls, leaf);
      // With no documented base, the same member may still be documented on another subclass.
      const elsewhere = (definer && this.#defined.get(definer)?.get(leaf)) ?? [];
      return nearest.length > 0 ? nearest : this.#ranked(name, elsewhere.slice(0, MOST_TARGETS));
    });
    const asObject = this.meanings(name, type).flatMap(({ parent, binding }) => {
      const isAttribute =
        parent?.kind === "class" && (!isDefinition(binding.object) || holdsDefaultValue(parent, leaf, binding));
      return isAttribute ? [] : this.targetsFor(name, binding);
    });
    return [...asMember, ...asObject];
  }

  /** What an entry of this type and name is about, where the name can mean several things. */
  meanings(name: string, type: string): readonly ResolvedName[] {
    const resolved = this.resolver
      .resolve(name)
      .filter(({ binding }) => (binding.object.kind === "module") === isModule({ type }));
    if (this.resolver.resolve(parentOf(name)).length < 2) return resolved;
    // The parent is a class and a module at once: `pack.Logger` after `from .Logger import Logger`.
    const isOfClass =
      isMethod({ type }) || (type === "py:attribute" && resolved.some(({ parent }) => parent?.kind === "class"));
    const fitting = resolved.filter(({ parent }) => (parent?.kind === "class") === isOfClass);
    return fitting.length > 0 || isOfClass ? fitting : resolved;
  }

  /**
   * Whether `alias + suffix` is the same object as `target + suffix`. After `from .Logger import Logger`,
   * `pack.Logger` is a class and a module at once, and an alias of the class lacks the module's `pack.Logger.helper`.
   */
  carriesOver(alias: string, target: string, suffix: string, type: string): boolean {
    let wanted = this.meanings(target + suffix, type);
    let rest = suffix;
    // An instance attribute or a parameter (`f.params.x`) has no object of its own, so the nearest name above decides.
    while (wanted.length === 0 && rest) {
      rest = parentOf(rest);
      wanted = this.resolver.resolve(target + rest);
    }
    const found = this.resolver.objects(alias + rest);
    return wanted.length === 0 || wanted.some(({ binding }) => found.includes(binding.object));
  }

  /** `Job.factory` is no name for the class that is its default, unless the docs list it as a class. */
  #holdsDefaultClass(name: string): boolean {
    const holdsDefault = ({ parent, binding }: ResolvedName): boolean =>
      parent?.kind === "class" && binding.object.kind === "class" && holdsDefaultValue(parent, leafOf(name), binding);
    return this.resolver.resolve(name).some(holdsDefault) && !this.inventory.objectsAt(name).some(isClass);
  }

  #index(entry: Entry): void {
    const { name } = entry;
    const [meaning] = this.meanings(name, entry.type);
    const [cls] = isModule(entry) ? [] : this.resolver.objects(parentOf(name), "class");
    if (cls && this.#isInheritedClass(parentOf(name))) return;
    const isMember = cls && (!meaning || meaning.parent === cls);
    const definer = isMember && meaning ? (definerOf(cls, leafOf(name)) ?? cls) : undefined;
    // A stub's class on the way to the definer may leave out its override of the member, so nothing is known beyond that class.
    const stubBase =
      definer && cls?.mro?.find((one) => one.isFromStub && one !== definer && one.mro?.includes(definer));
    // `form_class = Form` documents the attribute, and not the class that it happens to hold.
    const isAboutObject = !isMember || isMethod(entry) || (isClass(entry) && !this.#isInheritedClass(name));
    if (meaning && isAboutObject && !stubBase) append(this.#names, meaning.binding.object, name);
    // After `from .Logger import Logger`, an entry `pack.Logger.LEVEL` may be about the module. It counts as a member
    // only if the class has `LEVEL`, or is itself documented as `pack.Logger`.
    if (!isMember || (!meaning && this.inventory.objectsAt(parentOf(name)).length === 0)) return;
    const of = (table: Map<PyObject, NamesByMember>, owner: PyObject): NamesByMember =>
      obtain(table, owner, () => new Map());
    append(of(this.#members, cls), leafOf(name), name);
    if (definer && !stubBase) append(of(this.#defined, definer), leafOf(name), name);
    if (stubBase && stubBase !== cls) append(of(this.#seenThroughSubclass, stubBase), leafOf(name), name);
  }

  /**
   * `Child.Meta`, where only a base has `class Meta`, and a metaclass may give each subclass a `Meta` of its own.
   * What the docs say of it is then not known of the base's class.
   */
  #isInheritedClass(name: string): boolean {
    return this.resolver
      .resolve(name)
      .some(
        ({ parent, binding }) =>
          binding.object.kind === "class" && parent?.hasMetaclass && !parent.members.has(leafOf(name)),
      );
  }

  /**
   * Two names can be one object and still mean two things: `Id = int` and `Age = int`, or `pop = clear = _refuse`.
   * Such a name links only where one was made from the other: `Key = Id`, or `from .types import Id`.
   */
  #isMeant(leaf: string, binding: Binding, target: string): boolean {
    const { object, route } = binding;
    const targetLeaf = leafOf(target);
    const entries = this.inventory.objectsAt(target);
    // `LIMIT = MAX` makes a second constant, and not a second name for the first.
    const isMadeFrom = (one: Binding, source: string): boolean =>
      one.from === source && (one.route !== "assignment" || object.kind !== "unknown" || !entries.every(isValue));
    const isOriginOfTarget = (): boolean => this.resolver.resolve(target).some((one) => isMadeFrom(one.binding, leaf));

    if (object.kind === "module" || isMadeFrom(binding, targetLeaf)) return true;
    if (object.outside) return leaf === targetLeaf && (route !== "assignment" || leaf === leafOf(object.outside));
    if (leaf === targetLeaf) return true;
    if (entries.every(isMethod))
      return leafOf(object.name ?? "") === targetLeaf || (isPublic(leaf) && isOriginOfTarget());
    return isDefinition(object) || !entries.every(isValue) || (route === "definition" && isOriginOfTarget());
  }

  /** Sorts one object's documented names: the same last segment first, then not data, public, the nearest, the shortest. */
  #ranked(name: string, targets: readonly string[]): string[] {
    if (targets.length < 2) return [...targets];
    const segments = name.split(".");
    const costsOf = (target: string): number[] => {
      const parts = target.split(".");
      const shared = parts.findIndex((part, at) => part !== segments[at]);
      return [
        Number(parts.at(-1) !== segments.at(-1)),
        Number(this.inventory.python.at(target).every(isValue)),
        Number(!parts.every(isPublic)),
        shared < 0 ? -parts.length : -shared,
        parts.length,
      ];
    };
    const costed = [...new Set(targets)].map((target) => ({ target, costs: costsOf(target) }));
    costed.sort((a, b) => compareNumbers(a.costs, b.costs) || compareText(a.target, b.target));
    return costed.map(({ target }) => target);
  }
}

/** A class or a function: one thing under every name, as a constant or a descriptor need not be. */
export function isDefinition({ kind }: PyObject): boolean {
  return kind === "class" || kind === "function";
}
