// Where a reference leads that Sphinx could not resolve in the project's own docs, or why it leads nowhere.

import { Lookup } from "../inventory/lookup.js";
import type { Entry } from "../inventory/model.js";
import { isIdentifier, rootOf } from "../names.js";
import type { ModuleReader } from "../python/program.js";
import { authorshipOf, type Home } from "./authorship.js";
import { type Cause, causeFor } from "./causes.js";
import { Definitions } from "./definitions.js";
import { Dependencies, type Intersphinx } from "./dependencies.js";
import type { ExternalRules } from "./external-rules.js";
import { externalMeanings, FullNames, type Meaning, ownTarget, type Project } from "./full-names.js";
import type { LinkTarget, Reference } from "./reference.js";
import { chooseByRole, meansBuiltin, typesOf } from "./roles.js";

/** A target, or for a Python reference with none, the cause. */
export interface Answer {
  readonly target?: LinkTarget;
  readonly cause?: Cause;
}

export interface Surroundings extends Intersphinx {
  readonly reader: ModuleReader;
  readonly rules: ExternalRules;
}

/** One way to read a target: as a full name, or relative to a module or a class. */
interface Reading {
  readonly name: string;
  /** Whether it may lead to another project. */
  readonly reach: "anywhere" | "project";
}

/** In `def book(date: date)`, these roles still mean the module's `date`. So they do past a class's member. */
const ROLES_OF_MODULE_NAMES = ["py:class", "py:exc", "py:mod"];

/** No real name is longer, and the work for a name grows with the square of its length. */
const LONGEST = 500;

export class ReferenceResolver {
  readonly dependencies: Dependencies;
  readonly #definitions: Definitions;
  readonly #names: FullNames;
  readonly #rules: ExternalRules;
  readonly #aliases: Lookup;
  readonly #originals: ReadonlyMap<Entry, Entry>;

  constructor(project: Project, surroundings: Surroundings) {
    this.#definitions = new Definitions(project.program, surroundings.reader);
    this.dependencies = new Dependencies(surroundings, this.#definitions);
    this.#names = new FullNames(project, this.dependencies);
    this.#rules = surroundings.rules;
    this.#aliases = new Lookup(project.aliases.map(({ entry }) => entry));
    this.#originals = new Map(project.aliases.map(({ entry, target }) => [entry, target]));
  }

  resolve(reference: Reference): Answer {
    const { role, target } = reference;
    const [byRule] = externalMeanings(this.#rules.targetsOf(target, role));
    if (byRule) return { target: byRule.target };
    const answer = role === "any" || role.startsWith("py:") ? this.#inPython(reference) : {};
    if (answer.target || role.startsWith("py:")) return answer;
    const alias = this.#aliases.resolve(role === "std:numref" ? "std:ref" : role, target);
    const original = alias && this.#originals.get(alias);
    return original ? { target: ownTarget(original) } : answer;
  }

  #inPython(given: Reference): Answer {
    // Where autodoc falls back on `repr`, a TypeVar is `~T`, or `+T` if it is covariant.
    const reference = { ...given, target: given.target.replace(/^[~+*-]|\(\)$/g, "") };
    const { role, target } = reference;
    if (target.length > LONGEST || !target.split(".").every(isIdentifier)) return { cause: { kind: "unknown" } };

    const { homes, isField, isParameter, isTypeParameter } = authorshipOf(reference, this.#definitions);
    if (isTypeParameter) return { cause: { kind: "type-variable" } };
    if (isParameter && !ROLES_OF_MODULE_NAMES.includes(role)) {
      // A parameter may be named like the project's package, as in `def make(attrs)` and :func:`attrs.define`.
      const link = target.includes(".") ? chooseByRole(this.#names.inProject(target), reference) : undefined;
      return link ? { target: link } : { cause: { kind: "parameter" } };
    }

    // In a class that has a member `remove`, the bare word means that one, and not the `remove` of `from os import`.
    const member = [reference.module, reference.cls, target].filter(Boolean).join(".");
    const mayBeMember = reference.cls && !target.includes(".") && !ROLES_OF_MODULE_NAMES.includes(role);
    if (mayBeMember && (isField || this.#definitions.follow(member).kind === "defined")) {
      const link = chooseByRole(this.#meaningsOf({ name: member, reach: "anywhere" }), reference);
      return link ? { target: link } : { cause: this.#causeFor(member) };
    }

    const [answer, ...others] = homes.map((home) => this.#asWrittenIn(home, reference));
    if (!answer) return this.#asWrittenIn(undefined, reference);
    const meaningOf = ({ target, cause }: Answer): string | undefined => target?.name ?? cause?.kind;
    const isAgreed = others.every((other) => meaningOf(other) === meaningOf(answer));
    const modules = [...new Set(homes.map(({ module }) => module))].join(" or ");
    return isAgreed ? answer : { cause: { kind: "ambiguous", subject: modules } };
  }

  #asWrittenIn(home: Home | undefined, reference: Reference): Answer {
    const { role, target, isSpecific, isBuiltin, isFromSource } = reference;
    const bound = home?.bound;
    // Text from a dependency, or from nobody knows where, was not written with this page's module in mind.
    const suitsPage = home ? this.#definitions.isOwn(home.module) : !isFromSource;
    const mayUsePage = suitsPage && !bound && !isBuiltin;
    const readings = this.#readingsOf(reference, bound, mayUsePage);
    const builtins = bound ? [] : this.dependencies.listed(target).filter((entry) => meansBuiltin(entry, reference));
    const meanings = [...readings.flatMap((reading) => this.#meaningsOf(reading)), ...externalMeanings(builtins)];
    const link = chooseByRole(meanings, reference);
    if (link) return { target: link };

    const isPackage = target.includes(".") && this.#isElsewhere(target);
    const mayBeSuffix = (isSpecific || role === "any") && mayUsePage && !isPackage;
    const bySuffix = mayBeSuffix ? this.#names.bySuffix(target, typesOf(role)) : undefined;
    return bySuffix ? { target: bySuffix } : { cause: this.#causeAmong(readings, reference, bound) };
  }

  /** In the order of Sphinx's own `find_obj`. `bound` is what the target stands for where it was written. */
  #readingsOf(reference: Reference, bound: string | undefined, mayUsePage: boolean): Reading[] {
    const { role, target, module, cls, isSpecific, isFromSource } = reference;
    const isNearestFirst = isSpecific || role === "any";
    // A bare word is no name of another project, though Python's docs list a module `array` and a function `id`.
    const mayBeElsewhere = target.includes(".") && (!bound || this.#isElsewhere(target));
    const whole: Reading = { name: target, reach: mayBeElsewhere ? "anywhere" : "project" };
    if (role === "py:mod" && !isNearestFirst) return [whole];

    const asWritten: Reading[] = bound ? [{ name: bound, reach: "anywhere" }] : [];
    // In `def start(self) -> date`, `date` is the module's, even if the class inherits an attribute of that name.
    if (bound && isSpecific && role === "py:class") return [...asWritten, whole];

    // What the page's module imports from elsewhere is nothing to a docstring that was written in another.
    const onPage: Reading = { name: `${module}.${target}`, reach: isFromSource ? "project" : "anywhere" };
    const inClass: Reading = { name: [module, cls, target].filter(Boolean).join("."), reach: "anywhere" };
    const readings = [whole, ...(mayUsePage && module ? [onPage] : asWritten), ...(cls ? [inClass] : [])];
    return isNearestFirst ? readings.reverse() : readings;
  }

  #meaningsOf({ name, reach }: Reading): readonly Meaning[] {
    const byRule = externalMeanings(this.#rules.targetsOf(name, "py:obj"));
    if (byRule.length > 0) return byRule;
    return reach === "project" ? this.#names.inProject(name) : this.#names.anywhere(name);
  }

  #isElsewhere(name: string): boolean {
    const isKnown = this.#definitions.isInstalled(name) || this.dependencies.entriesAround(name).length > 0;
    return !this.#definitions.isOwn(name) && (isKnown || this.#definitions.isImported(rootOf(name)));
  }

  #causeFor(name: string): Cause {
    const [unsuitable] = this.#names.anywhere(name);
    if (unsuitable) return { kind: "other-type", subject: `${unsuitable.type} ${unsuitable.target.name}` };
    return causeFor(name, this.#definitions, this.dependencies);
  }

  #causeAmong(readings: readonly Reading[], { role, target, isBuiltin }: Reference, bound: string | undefined): Cause {
    const isWhole = target.includes(".") || role === "py:mod" || this.#definitions.isImported(target);
    const whole = isWhole && (this.#definitions.isOwn(target) || this.#isElsewhere(target)) ? target : undefined;
    const relative = readings.find(({ name }) => name !== target && this.#definitions.follow(name).kind === "defined");
    const builtin = isBuiltin && role === "py:func" ? `builtins.${target}` : undefined;
    const causes = [bound, whole, relative?.name, builtin].flatMap((name) => (name ? [this.#causeFor(name)] : []));
    return causes.find(({ kind }) => kind !== "unknown") ?? { kind: "unknown" };
  }
}
