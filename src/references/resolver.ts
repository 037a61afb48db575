// Where a reference leads that Sphinx could not resolve in the project's own docs, or why it leads nowhere.
import { isModule } from "../inventory/entry-types.js";
import { Lookup } from "../inventory/lookup.js";
import type { Entry } from "../inventory/model.js";
import { typesFor } from "../inventory/roles.js";
import { isIdentifier, leafOf, parentOf, rootOf } from "../names.js";
import type { ModuleReader } from "../python/program.js";
import { authorshipOf } from "./authorship.js";
import { type Cause, causeFor } from "./causes.js";
import { Definitions } from "./definitions.js";
import { Dependencies, type ExternalEntry } from "./dependencies.js";
import type { ExternalRules } from "./external-rules.js";
import { externalMeanings, FullNames, type Meaning, ownTarget, type Project } from "./full-names.js";
import type { LinkTarget, Reference } from "./reference.js";

/** A target, or for a Python reference with none, the cause. */
export interface Answer {
  readonly target?: LinkTarget;
  readonly cause?: Cause;
}

export interface Surroundings {
  readonly reader: ModuleReader;
  readonly entries: readonly ExternalEntry[];
  /** The keys of `intersphinx_mapping` whose inventory could not be loaded. */
  readonly unloaded: readonly string[];
  readonly rules: ExternalRules;
}

/** One way to read a target: as a full name, or relative to a module or a class. */
interface Reading {
  readonly name: string;
  readonly meanings: () => readonly Meaning[];
}

/** What Sphinx's Python domain falls back on, beside the types that a role finds through intersphinx. */
const ALSO_FOUND: Readonly<Record<string, readonly string[]>> = {
  "py:class": ["py:data", "py:attribute"],
  "py:meth": ["py:property"],
  "py:deco": ["py:function", "py:method", "py:class"],
  "py:const": ["py:data", "py:attribute"],
};
const MEMBER_ROLES = ["py:meth", "py:attr"];
/** In `def book(date: date)`, these roles still mean the module's `date`. */
const ROLES_PAST_PARAMETERS = ["py:class", "py:exc", "py:mod"];

/** No real name is longer, and the work for a name grows with the square of its length. */
const LONGEST = 500;

export class ReferenceResolver {
  readonly dependencies: Dependencies;
  readonly #definitions: Definitions;
  readonly #names: FullNames;
  readonly #rules: ExternalRules;
  readonly #aliases: Lookup;
  readonly #originals: ReadonlyMap<Entry, Entry>;

  constructor(project: Project, { reader, entries, unloaded, rules }: Surroundings) {
    this.#definitions = new Definitions(project.program, reader);
    this.dependencies = new Dependencies(entries, unloaded, this.#definitions);
    this.#names = new FullNames(project, this.dependencies);
    this.#rules = rules;
    this.#aliases = new Lookup(project.aliases.map(({ entry }) => entry));
    this.#originals = new Map(project.aliases.map(({ entry, target }) => [entry, target]));
  }

  resolve(reference: Reference): Answer {
    const { role, target } = reference;
    const [byRule] = externalMeanings(this.#rules.targetsOf(target, role));
    if (byRule) return { target: byRule.target };
    const answer = role === "any" || role.startsWith("py:") ? this.#inPython(reference) : {};
    if (answer.target?.isExternal === false || role.startsWith("py:")) return answer;
    const alias = this.#aliases.resolve(role === "std:numref" ? "std:ref" : role, target);
    const original = alias && this.#originals.get(alias);
    return original && !answer.target ? { target: ownTarget(original) } : answer;
  }

  #inPython(given: Reference): Answer {
    // Where autodoc falls back on `repr`, a TypeVar is `~T`, or `+T` if it is covariant.
    const reference = { ...given, target: given.target.replace(/^[~+*-]|\(\)$/g, "") };
    const { role, target } = reference;
    if (target.length > LONGEST || !target.split(".").every(isIdentifier)) return { cause: { kind: "unknown" } };

    const { modules, declaredAs } = authorshipOf(reference, this.#definitions);
    if (declaredAs === "type-parameter" || this.#isTypeParameterInBases(reference))
      return { cause: { kind: "type-variable" } };
    if (declaredAs === "parameter" && !ROLES_PAST_PARAMETERS.includes(role)) {
      const link = target.includes(".") ? choose([this.#reading(target)], reference) : undefined;
      return link ? { target: link } : { cause: { kind: "parameter" } };
    }

    const [answer, ...others] = modules.map((module) => this.#asWrittenIn(module, reference));
    if (!answer) return this.#asWrittenIn(undefined, reference);
    const meaningOf = ({ target, cause }: Answer): string | undefined => target?.name ?? cause?.kind;
    const isAgreed = others.every((other) => meaningOf(other) === meaningOf(answer));
    return isAgreed ? answer : { cause: { kind: "ambiguous", subject: modules.join(" or ") } };
  }

  /** For `class Bag[T]`, autodoc prints `Bases: Generic[typing.T]`. */
  #isTypeParameterInBases(reference: Reference): boolean {
    if (parentOf(reference.target) !== "typing") return false;
    const bare = { ...reference, target: leafOf(reference.target), declaredAs: "" } as const;
    return authorshipOf(bare, this.#definitions).declaredAs === "type-parameter";
  }

  #asWrittenIn(home: string | undefined, reference: Reference): Answer {
    const { role, target, isSpecific, isBuiltin, isFromSource } = reference;
    const bound = home && this.#definitions.qualify(home, target);
    // Text from a dependency, or from nobody knows where, was not written with this page's module in mind.
    const suitsPage = home ? this.#definitions.isOwn(home) : !isFromSource;
    const isFree = suitsPage && !bound && !isBuiltin;
    const readings = this.#readingsOf(reference, bound, isFree);
    const link = choose(readings, reference);
    if (link) return { target: link };

    const isPackage = target.includes(".") && this.#isElsewhere(target);
    const mayBeSuffix = (isSpecific || role === "any") && isFree && !isPackage;
    const bySuffix = mayBeSuffix ? this.#names.bySuffix(target, typesOf(role)) : undefined;
    return bySuffix ? { target: bySuffix } : { cause: this.#causeAmong(readings, reference, bound) };
  }

  /** In the order of Sphinx's own `find_obj`. `bound` is what the module in which it was written makes of the target. */
  #readingsOf(reference: Reference, bound: string | undefined, mayUsePage: boolean): Reading[] {
    const { role, target, module, cls, isSpecific, isFromSource } = reference;
    const isNearestFirst = isSpecific || role === "any";
    const whole = this.#wholeName(reference, bound);
    if (role === "py:mod" && !isNearestFirst) return [whole];
    // In `def start(self) -> date`, `date` is the module's, even if the class inherits an attribute of that name.
    if (bound && isSpecific && role === "py:class") return [this.#reading(bound), whole];

    const inClass = cls ? [this.#reading([module, cls, target].filter(Boolean).join("."))] : [];
    // :meth:`close` means the class's own, documented or not, and never a function that the module imports.
    const isMember = ({ name }: Reading): boolean => this.#definitions.follow(name).kind === "defined";
    if (MEMBER_ROLES.includes(role) && !target.includes(".") && inClass.some(isMember)) return inClass;

    // What the page's module imports from elsewhere is nothing to a docstring that was written in another.
    const onPage = mayUsePage && module ? [this.#reading(`${module}.${target}`, isFromSource)] : [];
    const readings = [whole, ...(bound ? [this.#reading(bound)] : onPage), ...inClass];
    return isNearestFirst ? readings.reverse() : readings;
  }

  /** The target as a full name. One of another project counts unless the module has given its start another meaning. */
  #wholeName({ role, target, isSpecific }: Reference, bound: string | undefined): Reading {
    if (target.includes(".")) return this.#reading(target, bound !== undefined && !this.#isElsewhere(target));
    // A bare word is a builtin only by chance in :meth:`open`, in :attr:`id` and in `:type f: callable`.
    const builtins = bound || MEMBER_ROLES.includes(role) ? [] : this.dependencies.listed(target);
    const fitting = builtins.filter(({ type }) => type === "py:data" || (!isSpecific && type !== "py:module"));
    return { name: target, meanings: () => [...this.#names.inProject(target), ...externalMeanings(fitting)] };
  }

  #reading(name: string, isProjectOnly = false): Reading {
    const meanings = (): readonly Meaning[] => {
      const byRule = externalMeanings(this.#rules.targetsOf(name, "py:obj"));
      if (byRule.length > 0) return byRule;
      return isProjectOnly ? this.#names.inProject(name) : this.#names.anywhere(name);
    };
    return { name, meanings };
  }

  #isElsewhere(name: string): boolean {
    const isKnown = this.#definitions.isInstalled(name) || this.dependencies.entriesAround(name).length > 0;
    return !this.#definitions.isOwn(name) && (isKnown || this.#definitions.isImported(rootOf(name)));
  }

  #causeAmong(readings: readonly Reading[], { role, target }: Reference, bound: string | undefined): Cause {
    const explain = (name: string): Cause => causeFor(name, this.#definitions, this.dependencies);
    const isWhole = target.includes(".") || role === "py:mod" || this.#definitions.isImported(target);
    const whole = isWhole && (this.#definitions.isOwn(target) || this.#isElsewhere(target)) ? target : undefined;
    const relative = readings.filter(
      ({ name }) => name !== target && this.#definitions.follow(name).kind === "defined",
    );
    const causes = [bound, whole, relative[0]?.name].flatMap((name) => (name ? [explain(name)] : []));
    return causes.find(({ kind }) => kind !== "unknown") ?? { kind: "unknown" };
  }
}

function typesOf(role: string): string[] {
  return [...typesFor(role === "any" ? "py:obj" : role), ...(ALSO_FOUND[role] ?? [])];
}

/** The first meaning whose type suits the role, or else the first that Sphinx would take with no regard to type. */
function choose(readings: readonly Reading[], { role, target, isSpecific }: Reference): LinkTarget | undefined {
  const types = typesOf(role);
  const others: Meaning[] = [];
  for (const reading of readings) {
    const meanings = reading.meanings();
    const fitting = meanings.find(({ type }) => types.includes(type));
    if (fitting) return fitting.target;
    others.push(...meanings.filter((meaning) => !isModule(meaning)));
  }
  if (role === "py:mod" || (MEMBER_ROLES.includes(role) && !target.includes(".") && others[0]?.target.isExternal))
    return undefined;
  // Sphinx ignores the type of a project's own name unless the search is "specific". Another project's name was
  // given exactly, as in the annotation `numpy.int64`, which NumPy lists as an attribute.
  return others.find((meaning) => meaning.target.isExternal || (!isSpecific && role !== "any"))?.target;
}
