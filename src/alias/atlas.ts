import { append, compareText, groupBy, obtain } from "../collections.js";
import type { Entry } from "../inventory/model.js";
import { isPublic, leafOf, parentOf, rootOf } from "../names.js";
import type { Binding, Program, PyObject } from "../python/program.js";
import { definerOf, Reacher } from "../python/reach.js";
import { type Built, isClass, isModule, isValue } from "./built.js";

/** Lays the inventory over a program: under which names is each object documented? */
export class Atlas {
  readonly program: Program;
  readonly reacher: Reacher;
  readonly #built: Built;
  readonly #names = new Map<PyObject, string[]>();
  /** For each class, its documented members: the documented names of each. */
  readonly #members = new Map<PyObject, Map<string, string[]>>();
  /** For each class, the members that it defines and that are documented on it or on any heir. */
  readonly #defined = new Map<PyObject, Map<string, string[]>>();

  constructor(program: Program, built: Built) {
    this.program = program;
    this.reacher = new Reacher(program);
    this.#built = built;
    for (const name of built.python.names()) for (const entry of built.python.at(name)) this.#place(entry);
  }

  #place(entry: Entry): void {
    const { name } = entry;
    const leaf = leafOf(name);
    const reaches = this.reacher
      .reach(name)
      .filter(({ binding }) => (binding.object.kind === "module") === isModule(entry));
    const inModule = reaches.find(({ parent }) => parent?.kind !== "class");
    const [cls] = isModule(entry) ? [] : this.reacher.objects(parentOf(name), "class");
    const isMethod = /method$|property$/.test(entry.type);
    const inClass = cls && reaches.find(({ parent }) => parent === cls);
    if (inModule && !(cls && (isMethod || (inClass && entry.type === "py:attribute"))))
      append(this.#names, inModule.binding.object, name);
    else if (cls) {
      append(
        obtain(this.#members, cls, () => new Map()),
        leaf,
        name,
      );
      const definer = definerOf(cls, leaf);
      if (definer?.members.has(leaf))
        append(
          obtain(this.#defined, definer, () => new Map()),
          leaf,
          name,
        );
      // `form_class = Form` documents the attribute, and not the class that it happens to hold.
      if (inClass && (isMethod || isClass(entry))) append(this.#names, inClass.binding.object, name);
    }
  }

  /** Every documented object, with its documented names. */
  objects(): Iterable<readonly [PyObject, readonly string[]]> {
    return this.#names;
  }

  namesOf(object: PyObject): readonly string[] {
    return this.#names.get(object) ?? [];
  }

  membersOf(cls: PyObject): ReadonlyMap<string, readonly string[]> {
    return this.#members.get(cls) ?? new Map();
  }

  /** The documented names that a name with this binding may link to, the best first. */
  targetsFor(name: string, { object, route, from }: Binding): string[] {
    const leaf = leafOf(name);
    const isDefinition = object.kind === "class" || object.kind === "function" || object.kind === "module";
    // Two values can be one object by accident (`Id = int`, `Age = int`), so a value must be known by its name.
    const isMeant = (target: string): boolean =>
      isDefinition ||
      route === "definition" ||
      leafOf(target) === leaf ||
      !this.#built.objectsAt(target).every(isValue) ||
      (leafOf(target) === from && (route !== "assignment" || object.kind !== "unknown"));
    return this.#ranked(name, this.namesOf(object).filter(isMeant));
  }

  /** Where the member that a class inherits is documented: on its nearest base that has that very member. */
  inheritedTargets(cls: PyObject, member: string): readonly string[] {
    const definer = definerOf(cls, member);
    const base = cls.mro?.find(
      (ancestor) => this.membersOf(ancestor).has(member) && definerOf(ancestor, member) === definer,
    );
    return base ? (this.membersOf(base).get(member) ?? []) : [];
  }

  /** The documented names of what any name reaches, by any route. */
  locate(name: string, means: "module" | "object"): readonly string[] {
    const reaches = this.reacher
      .reach(name)
      .filter(({ binding }) => (binding.object.kind === "module") === (means === "module"));
    const leaf = leafOf(name);
    const asMember = (means === "module" ? [] : this.reacher.objects(parentOf(name), "class")).flatMap((cls) => {
      const inherited = this.inheritedTargets(cls, leaf);
      const definer = definerOf(cls, leaf);
      return inherited.length > 0 || !definer
        ? inherited
        : this.#ranked(name, this.#defined.get(definer)?.get(leaf) ?? []);
    });
    const asObject = reaches.flatMap(({ parent, binding }) =>
      parent?.kind === "class" && !isShared(binding.object) ? [] : this.targetsFor(name, binding),
    );
    return [...asMember, ...asObject];
  }

  /** The segments below a name that belong to its other meaning, when it is both a module and an object. */
  belongingElsewhere(object: PyObject, targets: readonly string[]): ReadonlySet<string> | undefined {
    const others = targets.flatMap((target) =>
      this.reacher
        .objects(target)
        .filter((other) => other !== object)
        .map((other) => ({ target, other })),
    );
    if (others.length === 0) return undefined;
    const segments = others.flatMap(({ target, other }) =>
      [...groupBy(this.#built.python.below(target), ({ name }) => rootOf(name.slice(target.length + 1)))].flatMap(
        ([segment, entries]) => {
          const isModules = (module: PyObject, rest: PyObject): boolean =>
            !this.membersOf(rest).has(segment)
              ? module.members.has(segment)
              : entries.some((entry) => isModule(entry) || entry.type === "py:function");
          return (object.kind === "module" ? !isModules(object, other) : isModules(other, object)) ? [segment] : [];
        },
      ),
    );
    return new Set(segments);
  }

  /** All are one object's, so any would do: first the same last segment, then a real definition, then the nearest. */
  #ranked(name: string, targets: readonly string[]): string[] {
    if (targets.length < 2) return [...targets];
    const segments = name.split(".");
    const costs = (target: string): number[] => {
      const parts = target.split(".");
      const shared = parts.findIndex((part, at) => part !== segments[at]);
      const isValueOnly = this.#built.python.at(target).every(isValue);
      return [
        Number(parts.at(-1) !== segments.at(-1)),
        Number(isValueOnly),
        Number(!parts.every(isPublic)),
        shared < 0 ? -parts.length : -shared,
        parts.length,
      ];
    };
    return [...new Set(targets)]
      .map((target) => ({ target, costs: costs(target) }))
      .sort(
        (a, b) => a.costs.map((cost, at) => cost - (b.costs[at] ?? 0)).find(Boolean) ?? compareText(a.target, b.target),
      )
      .map(({ target }) => target);
  }
}

/** What can be a member of a class and still be one thing under every name, as a descriptor or a constant cannot. */
export function isShared({ kind }: PyObject): boolean {
  return kind === "class" || kind === "function";
}
