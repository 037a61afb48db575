// Evidence from the project's code, whether it was read as text or imported by an interpreter.
import { obtain } from "../collections.js";
import type { Warning } from "../errors.js";
import { isIdentifier, isPublic, isWithin, parentOf } from "../names.js";
import type { Binding, PyObject, Route } from "../python/program.js";
import { type Atlas, isShared } from "./atlas.js";
import { type Built, isClass, isValue } from "./built.js";
import type { AliasKind, Claim, NameClaim } from "./claim.js";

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

const KIND_OF_ROUTE: Readonly<Record<Route, AliasKind>> = {
  definition: "definition",
  assignment: "assignment",
  export: "re-export",
  shim: "shim",
  import: "import",
};

export function codeEvidence(
  atlas: Atlas,
  built: Built,
  authority: "source" | "interpreter",
  options: CodeOptions,
): CodeEvidence {
  return new Collector(atlas, built, authority, options).collect();
}

class Collector implements CodeEvidence {
  readonly objects: Claim[] = [];
  readonly modules: Claim[] = [];
  readonly warnings: Warning[] = [];
  /** Every name, documented or claimed, of each documented class. */
  readonly #classNames = new Map<PyObject, Set<string>>();
  readonly #atlas: Atlas;
  readonly #built: Built;
  readonly #authority: "source" | "interpreter";
  readonly #options: CodeOptions;

  constructor(atlas: Atlas, built: Built, authority: "source" | "interpreter", options: CodeOptions) {
    this.#atlas = atlas;
    this.#built = built;
    this.#authority = authority;
    this.#options = options;
  }

  collect(): CodeEvidence {
    for (const [name, binding] of this.#atlas.program.modules) {
      if (binding.object.name !== name) this.#claimModule(name, binding);
      else for (const [leaf, member] of binding.object.members) this.#claimModuleMember(`${name}.${leaf}`, member);
    }
    for (const [object, names] of this.#atlas.objects()) this.#claimDocumented(object, names);
    // The names that members give a class are not walked in turn, or a class nested in itself would never end.
    const classes = [...this.#classNames].map(([cls, names]) => ({ cls, names: [...names] }));
    for (const { cls, names } of classes) this.#claimClassMembers(cls, names);
    return this;
  }

  #claimModuleMember(name: string, binding: Binding): void {
    const { object, route } = binding;
    const isDocumented = this.#built.objectsAt(name).length > 0;
    if (route === "import" && !this.#options.imports && !isDocumented) return;
    if (object.kind === "module") {
      if (!this.#atlas.program.modules.has(name)) this.#claimModule(name, binding);
      return;
    }
    if (!this.#claimObject(name, binding, KIND_OF_ROUTE[route])) this.#reportUndecided(name, binding);
    if (isDocumented) this.#claimRealType(name, binding);
  }

  #claimModule(name: string, { object, route, place }: Binding): void {
    const real = object.name ?? "";
    // A module that imports its own package: `pack.m.pack.m.X` is true, endless, and of no use.
    if (isWithin(name, real) && route !== "shim") return;
    const targets = [...new Set([real, ...this.#atlas.namesOf(object)])];
    const except = route === "import" ? "all" : this.#atlas.belongingElsewhere(object, targets);
    this.modules.push({
      name,
      targets,
      means: "module",
      except,
      authority: this.#authority,
      kind: KIND_OF_ROUTE[route],
      reason: place,
    });
  }

  #claimObject(name: string, binding: Binding, kind: AliasKind): boolean {
    const { object, place } = binding;
    const targets = this.#atlas.targetsFor(name, binding);
    const [best] = targets;
    if (!best) return false;
    if (object.kind === "class") obtain(this.#classNames, object, () => new Set()).add(name);
    if (targets.every((target) => target === name)) return true;

    const claim: NameClaim = { name, targets, means: "object", authority: this.#authority, kind, reason: place };
    const type = this.#typeInPlace(name, best);
    if (type) this.#claimType(name, type, best, kind, place);
    else
      this.objects.push({
        ...claim,
        except: this.#atlas.belongingElsewhere(object, targets),
        alsoAs: this.#realType(best, object),
      });
    return true;
  }

  /** A function that is also a method, or the reverse, takes the type that suits where its alias stands. */
  #typeInPlace(name: string, target: string): string | undefined {
    const [entry] = this.#built.objectsAt(target);
    const isInModule = this.#atlas.program.modules.has(parentOf(name));
    if (this.#built.objectsAt(name).length > 0) return undefined;
    if (isInModule) return entry?.type.endsWith("method") ? "py:function" : undefined;
    return entry?.type === "py:function" ? "py:method" : undefined;
  }

  /** What a name that is documented as a mere value really is, so that `:class:` and annotations find it. */
  #realType(name: string, object: PyObject): string | undefined {
    if (!this.#built.objectsAt(name).every(isValue)) return undefined;
    const elsewhere = this.#atlas.namesOf(object).flatMap((other) => this.#built.objectsAt(other));
    if (object.kind === "class" || object.kind === "type" || elsewhere.some(isClass)) return "py:class";
    return object.kind === "function" && elsewhere.some(({ type }) => type === "py:function")
      ? "py:function"
      : undefined;
  }

  #claimRealType(name: string, { object, place }: Binding): void {
    const type = this.#realType(name, object);
    // It keeps its own anchor: `:obj:` found that before, and must still.
    if (type) this.#claimType(name, type, name, object.kind === "type" ? "type-alias" : "assignment", place);
  }

  #claimType(name: string, type: string, documented: string, kind: AliasKind, reason: string): void {
    const [target] = this.#built.objectsAt(documented);
    if (target) this.objects.push({ name, type, target, authority: this.#authority, kind, reason });
  }

  #reportUndecided(name: string, { object, place }: Binding): void {
    const documented = (object.candidates ?? []).flatMap((candidate) => this.#atlas.namesOf(candidate).slice(0, 1));
    if (documented.length === 0) return;
    const options = documented.length > 1 ? documented.join(" or ") : `${documented[0]} or something else`;
    this.warnings.push({
      place,
      message: `no alias ${name}: only a running program can tell whether it is ${options}; a rule can settle it`,
    });
  }

  /** The names that no module's namespace lists: nested classes, and the `__module__` that annotations go by. */
  #claimDocumented(object: PyObject, names: readonly string[]): void {
    if (!isShared(object)) return;
    const [first = ""] = names;
    const place = this.#atlas.reacher.reach(first)[0]?.binding.place ?? first;
    const isMethod = names.every((name) =>
      this.#built.objectsAt(name).every(({ type }) => /method$|property$/.test(type)),
    );
    if (isMethod) return;
    const declared = object.name ?? "";
    const meanings = this.#atlas.reacher.objects(declared).filter(({ kind }) => kind !== "module");
    const isFree = meanings.length === 0 && object.isRehomed && declared.split(".").every(isIdentifier);
    for (const name of new Set([...names, ...(isFree || meanings.includes(object) ? [declared] : [])])) {
      if (!this.#classNames.get(object)?.has(name))
        this.#claimObject(name, { object, route: "definition", place }, "definition");
    }
  }

  /** Aliases inside a class, such as `agg = aggregate`, and on request what it inherits: under each of its names. */
  #claimClassMembers(cls: PyObject, names: readonly string[]): void {
    const own = this.#atlas.membersOf(cls);
    for (const [leaf, binding] of cls.members) {
      if (own.has(leaf) || !isAliasInClass(leaf, binding)) continue;
      for (const name of names) this.#claimObject(`${name}.${leaf}`, binding, "assignment");
    }
    if (!this.#options.inherited) return;

    const bases = cls.mro?.slice(1) ?? [];
    for (const leaf of new Set(bases.flatMap((base) => [...this.#atlas.membersOf(base).keys()]))) {
      const targets = own.has(leaf) || !isPublic(leaf) ? [] : this.#atlas.inheritedTargets(cls, leaf);
      if (targets.length === 0) continue;
      const reason = `inherited from ${parentOf(targets[0] ?? "")}`;
      for (const name of names) {
        this.objects.push({
          name: `${name}.${leaf}`,
          targets,
          means: "object",
          authority: this.#authority,
          kind: "inherited",
          reason,
        });
      }
    }
  }
}

function isAliasInClass(leaf: string, { object, route }: Binding): boolean {
  return route === "assignment" && isShared(object) && (isPublic(leaf) || /^__\w+__$/.test(leaf));
}
