// Where a reference leads that Sphinx could not resolve in the project's own docs.
//
// An inventory must list each name in advance. Here the name is given, so it may take any route: a plain import,
// an inherited member, or a name that only the module around a docstring knows.

import { DocumentedObjects } from "../alias/evidence/documented-objects.js";
import type { Alias } from "../alias/plan/claim.js";
import { type IsRemoved, removedBy } from "../alias/plan/removed.js";
import { groupBy } from "../collections.js";
import { isModule, isPython } from "../inventory/entry-types.js";
import { IndexedInventory } from "../inventory/indexed.js";
import { Lookup } from "../inventory/lookup.js";
import type { Entry, Inventory } from "../inventory/model.js";
import { typesFor } from "../inventory/roles.js";
import { isIdentifier, leafOf, parentOf, rootOf } from "../names.js";
import type { Program } from "../python/program.js";
import { Scopes } from "./scopes.js";

export interface Reference {
  /** With its domain, as in `py:class`, or `any`. */
  readonly role: string;
  readonly target: string;
  /** The current module and class, or the empty string. */
  readonly module: string;
  readonly cls: string;
  /** The object whose docstring or signature holds the reference, or the empty string. */
  readonly docstring: string;
  /** Sphinx's `refspecific`, which a leading dot, an annotation and a `:type:` field have. */
  readonly isSpecific: boolean;
  /** Python has a builtin named like the target's first segment. */
  readonly isBuiltin: boolean;
}

/** An original entry of this project or, with an empty type, a Python name in another project. */
export type LinkTarget = Pick<Entry, "type" | "name">;

/** A full name's meaning, with the type that it has under that name. */
interface Meaning {
  readonly type: string;
  readonly lead: LinkTarget;
}

/** What Sphinx's Python domain falls back on, beside the types that a role finds through intersphinx. */
const ALSO_FOUND: Readonly<Record<string, readonly string[]>> = {
  "py:class": ["py:data", "py:attribute"],
  "py:meth": ["py:property"],
  "py:deco": ["py:function", "py:method", "py:class"],
  "py:const": ["py:data", "py:attribute"],
};

/** No real name is longer, and the work for a name grows with the square of its length. */
const LONGEST = 500;

export class ReferenceResolver {
  readonly #built: IndexedInventory;
  readonly #isRemoved: IsRemoved;
  readonly #documentedObjects: DocumentedObjects;
  readonly #scopes: Scopes;
  readonly #lookup: Lookup;
  readonly #targets: ReadonlyMap<Entry, Entry>;
  readonly #byName: ReadonlyMap<string, readonly Alias[]>;
  readonly #byLeaf: ReadonlyMap<string, readonly Alias[]>;

  constructor(inventory: Inventory, aliases: readonly Alias[], source?: Program, removed: readonly string[] = []) {
    const program = source ?? { modules: new Map(), packages: [], warnings: [] };
    this.#built = IndexedInventory.of(inventory);
    this.#isRemoved = removedBy(removed);
    this.#documentedObjects = new DocumentedObjects(program, this.#built);
    this.#scopes = new Scopes(program, this.#documentedObjects.resolver);
    this.#lookup = new Lookup(aliases.map(({ entry }) => entry));
    this.#targets = new Map(aliases.map(({ entry, target }) => [entry, target]));
    const python = aliases.filter(({ entry }) => isPython(entry));
    this.#byName = groupBy(python, ({ entry }) => entry.name);
    this.#byLeaf = groupBy(python, ({ entry }) => leafOf(entry.name));
  }

  /** The best lead first. There are several only when the first are in other projects, which may not list them. */
  resolve(reference: Reference): LinkTarget[] {
    const { role, target } = reference;
    const leads = role === "any" || role.startsWith("py:") ? this.#inPython(reference) : [];
    if (leads.some(({ type }) => type) || role.startsWith("py:")) return leads;
    const alias = this.#lookup.resolve(role === "std:numref" ? "std:ref" : role, target);
    const entry = alias && this.#targets.get(alias);
    return entry ? [...leads, leadTo(entry)] : leads;
  }

  #inPython(reference: Reference): LinkTarget[] {
    const { role, isBuiltin, isSpecific } = reference;
    const target = reference.target.replace(/\(\)$/, "");
    if (target.length > LONGEST || !target.split(".").every(isIdentifier)) return [];

    const isNearestFirst = isSpecific || role === "any";
    // The module that a docstring is written in says what a name means there, whichever module it is shown under.
    const home = this.#scopes.homeOf(reference.docstring);
    const bound = home && this.#scopes.qualify(home, target);
    const within = (...scope: string[]): Meaning[] =>
      scope.at(-1) ? this.#meaningsOf([...scope.filter(Boolean), target].join(".")) : [];
    const inModule = bound ? this.#imported(bound) : isBuiltin ? [] : within(reference.module);
    // The order of Sphinx's own `find_obj`, where `:mod:` takes whole names only.
    const relative = role === "py:mod" && !isNearestFirst ? [] : [inModule, within(reference.module, reference.cls)];
    const steps = [this.#meaningsOf(target), ...relative];
    const meanings = (isNearestFirst ? steps.toReversed() : steps).flat();

    const types = [...typesFor(role === "any" ? "py:obj" : role), ...(ALSO_FOUND[role] ?? [])];
    const fitting = meanings.filter(({ type }) => !type || types.includes(type));
    // Given a whole name, Sphinx takes no notice of the role.
    const others = isNearestFirst || role === "py:mod" ? [] : meanings.filter((meaning) => !isModule(meaning));
    const leads = [...new Set([...fitting, ...others])].map(({ lead }) => lead);
    const own = leads.findIndex(({ type }) => type);
    if (own >= 0) return leads.slice(0, own + 1);
    const mayBeSuffix = isNearestFirst && !bound && !isBuiltin && !this.#scopes.isOutside(rootOf(target));
    return leads.length === 0 && mayBeSuffix ? this.#bySuffix(target, types) : leads;
  }

  /** Sphinx's last resort, any name that ends in the target. It counts only when all of them are one object. */
  #bySuffix(target: string, types: readonly string[]): LinkTarget[] {
    const [first, ...rest] = (this.#byLeaf.get(leafOf(target)) ?? [])
      .filter(({ entry, kind }) => kind !== "import" && entry.name.endsWith(`.${target}`) && types.includes(entry.type))
      .map((alias) => alias.target);
    return first && rest.every(({ uri }) => uri === first.uri) ? [leadTo(first)] : [];
  }

  /** What a full name means, objects before modules: as documented, as planned, or else as Python would find it. */
  #meaningsOf(name: string): Meaning[] {
    const listed = this.#listed(name);
    if (listed.some((meaning) => !isModule(meaning))) return listed;
    const reached = [name, ...this.#throughAlias(name)].map((one) => this.#reached(one)).find(({ length }) => length);
    const kept = (reached ?? []).filter(({ type }) => !this.#isRemoved({ name, type: type || "py:class" }));
    return [...kept.filter((one) => !isModule(one)), ...listed, ...kept.filter(isModule)];
  }

  #imported(path: string): Meaning[] {
    return this.#scopes.isOwn(path) ? this.#meaningsOf(path) : [elsewhere(path)];
  }

  #listed(name: string): Meaning[] {
    const aliases = (this.#byName.get(name) ?? []).map(({ entry, target }) => ({ ...entry, lead: leadTo(target) }));
    const all = [...this.#documented([name]), ...aliases];
    return [...all.filter((one) => !isModule(one)), ...all.filter(isModule)];
  }

  #reached(name: string): Meaning[] {
    const own = [
      ...this.#documented(this.#documentedObjects.locate(name, "py:class").slice(0, 1)).filter((one) => !isModule(one)),
      ...this.#documented(this.#documentedObjects.locate(name, "py:module").slice(0, 1)).filter(isModule),
    ];
    const outside = own.length > 0 ? undefined : this.#scopes.outsideName(name);
    return outside ? [elsewhere(outside)] : own;
  }

  /** `new.Child.method` for `old.Child.method`: a rule carries a class's own members along, but not inherited ones. */
  #throughAlias(name: string): string[] {
    const [alias] = (this.#byName.get(parentOf(name)) ?? []).filter(({ entry }) => !isModule(entry));
    return alias ? [`${alias.target.name}.${leafOf(name)}`] : [];
  }

  #documented(names: readonly string[]): Meaning[] {
    return names.flatMap((name) => this.#built.python.at(name)).map((entry) => ({ ...entry, lead: leadTo(entry) }));
  }
}

function leadTo({ type, name }: Entry): LinkTarget {
  return { type, name };
}

function elsewhere(name: string): Meaning {
  return { type: "", lead: { type: "", name } };
}
