// What a full Python name can link to: a documented object, by any route, or an entry of another project.
//
// An inventory must list each name in advance. Here the name is given, so it may take routes that get no alias by
// default, such as a plain import or an inherited member.
import { DocumentedObjects } from "../alias/evidence/documented-objects.js";
import type { Alias } from "../alias/plan/claim.js";
import type { IsRemoved } from "../alias/plan/removed.js";
import { groupBy } from "../collections.js";
import { isClass, isMethod, isModule, isPython } from "../inventory/entry-types.js";
import type { IndexedInventory } from "../inventory/indexed.js";
import { Lookup } from "../inventory/lookup.js";
import type { Entry, Named } from "../inventory/model.js";
import { standardType } from "../inventory/roles.js";
import { leafOf, parentOf } from "../names.js";
import type { Program } from "../python/program.js";
import type { ClassMembers } from "./class-members.js";
import type { Definitions } from "./definitions.js";
import { type Dependencies, isListedClass } from "./dependencies.js";
import type { LinkedEntry } from "./reference.js";

/** Where a name leads, and the type that it has under that name. */
export interface Meaning {
  readonly type: string;
  readonly entry: LinkedEntry;
}

export interface DocumentedProject {
  readonly built: IndexedInventory;
  readonly aliases: readonly Alias[];
  readonly program: Program;
  readonly isRemoved: IsRemoved;
}

export class FullNames {
  readonly #project: DocumentedProject;
  readonly #definitions: Definitions;
  readonly #members: ClassMembers;
  readonly #dependencies: Dependencies;
  readonly #objects: DocumentedObjects;
  readonly #aliases: Lookup;
  readonly #byLeaf: ReadonlyMap<string, readonly Alias[]>;
  readonly #byName: ReadonlyMap<string, readonly Alias[]>;
  #documentedByLeaf: ReadonlyMap<string, readonly Entry[]> | undefined;

  constructor(project: DocumentedProject, definitions: Definitions, members: ClassMembers, dependencies: Dependencies) {
    const python = project.aliases.filter(({ entry }) => isPython(entry));
    this.#project = project;
    this.#definitions = definitions;
    this.#members = members;
    this.#dependencies = dependencies;
    this.#objects = new DocumentedObjects(project.program, project.built);
    this.#aliases = new Lookup(project.aliases.map(({ entry }) => entry));
    this.#byName = groupBy(python, ({ entry }) => entry.name);
    this.#byLeaf = groupBy(python, ({ entry }) => leafOf(entry.name));
  }

  /** What a name means in this project, objects before modules: as documented, as an alias, or as Python finds it. */
  inProject(name: string): Meaning[] {
    const listed = this.#listed(name);
    if (listed.some((meaning) => !isModule(meaning))) return listed;
    const firstReached = (names: readonly string[]): Meaning[] | undefined =>
      names.map((one) => this.#reached(one)).find(({ length }) => length);
    const reached = firstReached(this.#spellings(name)) ?? firstReached(this.#forTypeCheckers(name)) ?? [];
    return objectsFirst([...listed, ...this.#unlessRemoved(name, reached)]);
  }

  /** What a name means in this project, or else in one from `intersphinx_mapping`. */
  anywhere(name: string): Meaning[] {
    const own = this.inProject(name);
    if (own.length > 0) return own;
    const found = this.#spellings(name).map((one) => this.#dependencies.find(one));
    const meanings = this.#unlessRemoved(name, externalMeanings(found.find(({ length }) => length) ?? []));
    // An attribute that `__init__` sets hides the method of that name in a base from another project.
    const mayBeHidden = this.#definitions.isOwn(name) && meanings.some(({ type }) => type.endsWith("method"));
    const member = mayBeHidden ? this.#members.find(name) : undefined;
    return member?.kind === "present" && member.setBy === "__init__" && this.#definitions.isOwn(member.path)
      ? []
      : meanings;
  }

  /** The entry that a role of any domain finds through an alias, such as the label that a rule has renamed. */
  byAlias(role: string, name: string): LinkedEntry | undefined {
    const found = this.#aliases.resolve(role, name);
    const alias = found && this.#project.aliases.find(({ entry }) => entry === found);
    return alias && ownEntry(alias.target);
  }

  /** For `.Jeans`, Sphinx takes any name that ends that way. This finds such aliases, if all lead to one object. */
  bySuffix(suffix: string, types: readonly string[]): Meaning[] {
    const aliases = this.#aliasesEndingIn(suffix).filter(({ entry }) => types.includes(entry.type));
    const isOneObject = aliases.every(({ target }) => target.uri === aliases[0]?.target.uri);
    return isOneObject ? aliases.map(({ entry, target }) => ({ type: entry.type, entry: ownEntry(target) })) : [];
  }

  /** The documented objects that have a name which ends in these segments, each under its documented name. */
  endingIn(suffix: string): Entry[] {
    const aliased = this.#aliasesEndingIn(suffix).map(({ entry, target }) => ({ ...target, type: entry.type }));
    return [...this.#namesakes(suffix).filter(({ name }) => name.endsWith(`.${suffix}`)), ...aliased];
  }

  /** Whether an entry ends like this path and could not be traced to a definition. It may then document this object. */
  hasUntracedNamesake(path: string): boolean {
    const isMember = this.#definitions.classAt(parentOf(path)) !== undefined;
    const end = `.${path
      .split(".")
      .slice(isMember ? -2 : -1)
      .join(".")}`;
    const isUntraced = (name: string): boolean =>
      this.#objects.resolver.objects(name).every(({ kind, outside }) => kind === "unknown" && !outside);
    return this.#namesakes(path).some(({ name, type }) => {
      const isOfClass = isMethod({ type }) || this.#project.built.python.at(parentOf(name)).some(isClass);
      if (!`.${name}`.endsWith(end) || isOfClass !== isMember || isModule({ type })) return false;
      return isUntraced(isMember ? parentOf(name) : name);
    });
  }

  #namesakes(name: string): readonly Entry[] {
    this.#documentedByLeaf ??= groupBy(this.#project.built.originals.filter(isPython), (entry) => leafOf(entry.name));
    return this.#documentedByLeaf.get(leafOf(name)) ?? [];
  }

  #aliasesEndingIn(suffix: string): Alias[] {
    const aliases = this.#byLeaf.get(leafOf(suffix)) ?? [];
    return aliases.filter(({ entry, kind }) => kind !== "import" && entry.name.endsWith(`.${suffix}`));
  }

  /** `kit.raw.Raw` for `kit.Raw`, where `kit` imports it under `if TYPE_CHECKING:`. */
  #forTypeCheckers(name: string): string[] {
    const step = this.#definitions.isOwn(name) ? this.#definitions.step(name) : undefined;
    return step?.kind === "elsewhere" && !step.inClass && this.#definitions.isOwn(step.path) ? [step.path] : [];
  }

  #listed(name: string): Meaning[] {
    const aliases = this.#byName.get(name) ?? [];
    const planned = aliases.map(({ entry, target }) => ({ type: entry.type, entry: ownEntry(target) }));
    return objectsFirst([...this.#documented(name), ...planned]);
  }

  /** The entries of the object that Python finds under this name. */
  #reached(name: string): Meaning[] {
    const located = (type: string): Meaning[] =>
      this.#documented(this.#objects.locate(name, type)[0] ?? "").filter((one) => isModule(one) === isModule({ type }));
    return [...located("py:class"), ...located("py:module")];
  }

  /** The name, and `new.Child.run` for `old.Child.run`: the alias of a class covers no member that it inherits. */
  #spellings(name: string): string[] {
    const [alias] = (this.#byName.get(parentOf(name)) ?? []).filter(({ entry }) => !isModule(entry));
    return alias ? [name, `${alias.target.name}.${leafOf(name)}`] : [name];
  }

  #documented(name: string): Meaning[] {
    return this.#project.built.python.at(name).map((entry) => ({ type: entry.type, entry: ownEntry(entry) }));
  }

  #unlessRemoved(name: string, meanings: readonly Meaning[]): Meaning[] {
    return meanings.filter(({ type }) => !this.#project.isRemoved({ name, type }));
  }
}

function ownEntry({ type, name }: Entry): LinkedEntry {
  return { type, name, isExternal: false };
}

export function externalMeanings(entries: readonly Named[]): Meaning[] {
  const usualType = (entry: Named): string =>
    isListedClass(entry) && !isClass(entry) ? "py:class" : standardType(entry.type);
  return objectsFirst(
    entries.map(({ type, name }) => ({ type: usualType({ type, name }), entry: { type, name, isExternal: true } })),
  );
}

function objectsFirst(meanings: readonly Meaning[]): Meaning[] {
  return [...meanings.filter((one) => !isModule(one)), ...meanings.filter(isModule)];
}
