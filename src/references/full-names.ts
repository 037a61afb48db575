// What a full Python name can link to: a documented object, by any route, or an entry of another project.
//
// An inventory must list each name in advance. Here the name is given, so it may take routes that get no alias by
// default, such as a plain import or an inherited member.
import { DocumentedObjects } from "../alias/evidence/documented-objects.js";
import type { Alias } from "../alias/plan/claim.js";
import type { IsRemoved } from "../alias/plan/removed.js";
import { groupBy } from "../collections.js";
import { isModule, isPython } from "../inventory/entry-types.js";
import type { IndexedInventory } from "../inventory/indexed.js";
import type { Entry } from "../inventory/model.js";
import { leafOf, parentOf } from "../names.js";
import type { Program } from "../python/program.js";
import type { Dependencies } from "./dependencies.js";
import type { LinkTarget } from "./reference.js";

/** Where a name leads, and the type that it has under that name. */
export interface Meaning {
  readonly type: string;
  readonly target: LinkTarget;
}

export interface Project {
  readonly built: IndexedInventory;
  readonly aliases: readonly Alias[];
  readonly program: Program;
  readonly isRemoved: IsRemoved;
}

export class FullNames {
  readonly #project: Project;
  readonly #dependencies: Dependencies;
  readonly #objects: DocumentedObjects;
  readonly #byName: ReadonlyMap<string, readonly Alias[]>;
  readonly #byLeaf: ReadonlyMap<string, readonly Alias[]>;

  constructor(project: Project, dependencies: Dependencies) {
    const python = project.aliases.filter(({ entry }) => isPython(entry));
    this.#project = project;
    this.#dependencies = dependencies;
    this.#objects = new DocumentedObjects(project.program, project.built);
    this.#byName = groupBy(python, ({ entry }) => entry.name);
    this.#byLeaf = groupBy(python, ({ entry }) => leafOf(entry.name));
  }

  /** What a name means in this project, objects before modules: as documented, as an alias, or as Python finds it. */
  inProject(name: string): Meaning[] {
    const listed = this.#listed(name);
    if (listed.some((meaning) => !isModule(meaning))) return listed;
    const reached = this.#spellings(name).map((one) => this.#reached(one));
    return objectsFirst([...listed, ...this.#unlessRemoved(name, reached.find(({ length }) => length) ?? [])]);
  }

  /** The same, or failing that what it means in another project. */
  anywhere(name: string): Meaning[] {
    const own = this.inProject(name);
    if (own.length > 0) return own;
    const found = this.#spellings(name).map((one) => this.#dependencies.find(one));
    return this.#unlessRemoved(name, externalMeanings(found.find(({ length }) => length) ?? []));
  }

  /** Sphinx's last resort, any name that ends in the target. It counts only when all of them are one object. */
  bySuffix(suffix: string, types: readonly string[]): LinkTarget | undefined {
    const [first, ...rest] = (this.#byLeaf.get(leafOf(suffix)) ?? [])
      .filter(({ entry, kind }) => kind !== "import" && entry.name.endsWith(`.${suffix}`) && types.includes(entry.type))
      .map((alias) => alias.target);
    return first && rest.every(({ uri }) => uri === first.uri) ? ownTarget(first) : undefined;
  }

  #listed(name: string): Meaning[] {
    const aliases = this.#byName.get(name) ?? [];
    const planned = aliases.map(({ entry, target }) => ({ type: entry.type, target: ownTarget(target) }));
    return objectsFirst([...this.#documented(name), ...planned]);
  }

  #reached(name: string): Meaning[] {
    const located = (type: string): Meaning[] =>
      this.#documented(this.#objects.locate(name, type)[0] ?? "").filter((one) => isModule(one) === isModule({ type }));
    return [...located("py:class"), ...located("py:module")];
  }

  /** Also `new.Child.method` for `old.Child.method`: a rule takes a class's own members along, not inherited ones. */
  #spellings(name: string): string[] {
    const [alias] = (this.#byName.get(parentOf(name)) ?? []).filter(({ entry }) => !isModule(entry));
    return alias ? [name, `${alias.target.name}.${leafOf(name)}`] : [name];
  }

  #documented(name: string): Meaning[] {
    return this.#project.built.python.at(name).map((entry) => ({ type: entry.type, target: ownTarget(entry) }));
  }

  #unlessRemoved(name: string, meanings: readonly Meaning[]): Meaning[] {
    return meanings.filter(({ type }) => !this.#project.isRemoved({ name, type }));
  }
}

export function ownTarget({ type, name }: Entry): LinkTarget {
  return { type, name, isExternal: false };
}

export function externalMeanings(entries: readonly Pick<Entry, "type" | "name">[]): Meaning[] {
  return objectsFirst(entries.map(({ type, name }) => ({ type, target: { type, name, isExternal: true } })));
}

function objectsFirst(meanings: readonly Meaning[]): Meaning[] {
  return [...meanings.filter((one) => !isModule(one)), ...meanings.filter(isModule)];
}
