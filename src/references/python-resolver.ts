// What a Python name means at the place where it is written. Where it may mean two things, it gets no link.

import { isIdentifier, rootOf } from "../names.js";
import { type Authorship, authorshipOf, type WrittenIn } from "./authorship.js";
import type { Cause } from "./causes.js";
import type { ClassMembers } from "./class-members.js";
import type { Definitions } from "./definitions.js";
import type { Dependencies } from "./dependencies.js";
import { Diagnosis } from "./diagnosis.js";
import type { ExternalRules } from "./external-rules.js";
import { externalMeanings, type FullNames, type Meaning } from "./full-names.js";
import { type DeadReference, isGenericRole, isInType, type LinkTarget } from "./reference.js";
import { chooseByRole, meansBuiltin, showsCode, typesOf, wantsType } from "./roles.js";

interface Outcome {
  readonly target?: LinkTarget;
  readonly cause?: Cause;
}

/** One way to read a target: as a full name, or relative to a module or a class. */
interface Reading {
  readonly name: string;
  /** Whether it may lead to another project. */
  readonly reach: "anywhere" | "project";
}

/** These roles skip a parameter or a class's member of the same name: in `def book(date)`, :class:`date` is the class. */
const ROLES_OF_MODULE_NAMES = ["py:class", "py:exc", "py:mod"];

/** No real name is longer, and the work for a name grows with the square of its length. */
const LONGEST = 500;

export function isPythonName(text: string): boolean {
  return text.length <= LONGEST && text.split(".").every(isIdentifier);
}

export class PythonResolver {
  readonly #definitions: Definitions;
  readonly #members: ClassMembers;
  readonly #dependencies: Dependencies;
  readonly #names: FullNames;
  readonly #rules: ExternalRules;
  readonly #diagnosis: Diagnosis;

  constructor(
    definitions: Definitions,
    members: ClassMembers,
    dependencies: Dependencies,
    names: FullNames,
    rules: ExternalRules,
  ) {
    this.#definitions = definitions;
    this.#members = members;
    this.#dependencies = dependencies;
    this.#names = names;
    this.#rules = rules;
    this.#diagnosis = new Diagnosis(definitions, members, dependencies, names);
  }

  resolve(given: DeadReference): Outcome {
    // Where autodoc falls back on `repr`, a TypeVar is `~T`, or `+T` if it is covariant. `**kwargs` is `kwargs`.
    const target = given.target.replace(/^(?:[~+-]|\*\*?)|\(\)$/g, "");
    const reference = { ...given, ...this.#contextOf(given), target, isCall: given.target.endsWith("()") };
    const { role, position, owner, module, cls } = reference;
    if (position === "garbled") return { cause: { kind: "garbled", subject: owner } };
    if (position === "metadata") return this.#asMetadata(reference);
    if (!isPythonName(target)) return { cause: causeOfMalformed(reference) };

    const className = cls && [module, cls].filter(Boolean).join(".");
    if (className && /^(?:self|cls)\./.test(target))
      return this.#asFullName(target.replace(/^\w+/, className), reference);
    const authorship = authorshipOf(reference, this.#definitions);
    if (authorship.isTypeParameter) return { cause: { kind: "type-variable" } };
    if (ROLES_OF_MODULE_NAMES.includes(role)) return this.#asWritten(reference, authorship);
    const defined = this.#asDefinedHere(reference, authorship, className);
    if (defined) return defined;
    const inModule = this.#asWritten(reference, authorship);
    return className && !wantsType(reference)
      ? this.#withinClass(reference, className, authorship, inModule)
      : inModule;
  }

  /** What the signature or the docstring itself defines hides any other object of that name. */
  #asDefinedHere(reference: DeadReference, { definedAs }: Authorship, className: string): Outcome | undefined {
    const { role, target, isCall, isSpecific } = reference;
    if (definedAs === "parameter") {
      if (!target.includes(".")) return { cause: { kind: "parameter" } };
      // A parameter may be named like the project's package, as in `def make(attrs)` and :func:`attrs.define`.
      const link = chooseByRole(this.#names.inProject(target), reference);
      return link ? { target: link } : { cause: { kind: "of-parameter", subject: rootOf(target) } };
    }
    // Beside a result that is named `mean`, :func:`mean` and `mean()` still say that they mean a function.
    const isBareWord = isGenericRole(role) && !isInType(reference) && !target.includes(".") && !isCall && !isSpecific;
    if (!definedAs || !isBareWord) return undefined;
    if (definedAs === "attribute" && className) return this.#asFullName(`${className}.${target}`, reference);
    return { cause: { kind: "described", subject: definedAs === "result" ? "a result" : "an attribute" } };
  }

  #asFullName(name: string, reference: DeadReference): Outcome {
    const link = chooseByRole(this.#meaningsOf({ name, reach: "anywhere" }), reference);
    return link ? { target: link } : { cause: this.#diagnosis.ofName(name, reference) };
  }

  /** A summary table's row is read in the module and class of the object that it describes, as that object's entry is. */
  #contextOf({ isSummary, docstring, module, cls }: DeadReference): Pick<DeadReference, "module" | "cls"> {
    return isSummary ? this.#definitions.scopeOf(docstring) : { module, cls };
  }

  /** Sphinx takes every word in `Annotated[int, Field(default=Unset)]` for a class, even those of a `repr`. */
  #asMetadata(reference: DeadReference): Outcome {
    const { target } = reference;
    const written = isPythonName(target) ? authorshipOf(reference, this.#definitions).writtenIn : [];
    const names = new Set(written.flatMap(({ fullName }) => fullName ?? []));
    if (names.size === 0 && isPythonName(target) && target.includes(".")) names.add(target);
    const [name, ...others] = names;
    const [meaning] = name && others.length === 0 ? this.#meaningsOf({ name, reach: "anywhere" }) : [];
    return meaning ? { target: meaning.target } : { cause: { kind: "metadata" } };
  }

  /** In a class that has a member `remove`, the bare word means that one, and not the `remove` of `from os import`. */
  #withinClass(reference: DeadReference, className: string, { writtenIn }: Authorship, inModule: Outcome): Outcome {
    const { role, target } = reference;
    const name = `${className}.${target}`;
    const member = this.#members.find(`${className}.${rootOf(target)}`);
    const isAboutMembers = role === "py:meth" || role === "py:attr";
    const twoMeanings = (one: string, { name }: LinkTarget): Outcome => ({
      cause: { kind: "two-meanings", subject: `${one} or ${name}` },
    });

    if (target.includes(".")) {
      // `socket.close` may be a method of `self.socket`. A name that starts with the project's package is not.
      const mayBeOfAttribute = member?.kind === "on-instance" && (isAboutMembers || isGenericRole(role));
      const isImported = inModule.target && inModule.target.name !== target && !this.#definitions.isOwn(target);
      return inModule.target && mayBeOfAttribute && isImported ? twoMeanings(name, inModule.target) : inModule;
    }
    const link = chooseByRole(this.#meaningsOf({ name, reach: "anywhere" }), reference);
    const globals = writtenIn.flatMap(({ fullName }) => (fullName ? this.#names.anywhere(fullName) : []));
    const isSame = globals.some(({ target }) => target.name === link?.name);
    const rival = isAboutMembers || isSame ? undefined : chooseByRole(globals, reference);
    if (link) return rival ? twoMeanings(link.name, rival) : { target: link };
    const isMember = member?.kind === "in-class" || member?.kind === "on-instance";
    return isMember ? { cause: this.#diagnosis.ofName(name, reference) } : inModule;
  }

  #asWritten(reference: DeadReference, { writtenIn, isCode }: Authorship): Outcome {
    const [outcome, ...others] = writtenIn.map((one) => this.#asWrittenIn(one, reference, isCode));
    if (!outcome) return this.#asWrittenIn(undefined, reference, isCode);
    const meaningOf = ({ target, cause }: Outcome): string | undefined => target?.name ?? cause?.kind;
    if (others.every((other) => meaningOf(other) === meaningOf(outcome))) return outcome;
    const modules = [...new Set(writtenIn.map(({ module }) => module))].join(" or ");
    return { cause: { kind: "ambiguous", subject: modules } };
  }

  #asWrittenIn(place: WrittenIn | undefined, reference: DeadReference, isCode: boolean): Outcome {
    const { role, target, isSpecific, isBuiltin, isFromSource } = reference;
    const fullName = place?.fullName;
    // The page's current module says nothing of a dependency's docstring, nor of text whose source was not found.
    const suitsPage = place ? this.#definitions.isOwn(place.module) : !isFromSource;
    const mayUsePage = suitsPage && !fullName && !isBuiltin;
    const readings = this.#readingsOf(reference, fullName, mayUsePage);
    const builtins = fullName
      ? []
      : this.#dependencies.listed(target).filter((entry) => meansBuiltin(entry, reference));
    const meanings = [...readings.flatMap((reading) => this.#meaningsOf(reading)), ...externalMeanings(builtins)];
    const link = chooseByRole(meanings, reference, isCode);
    if (link?.isExternal && !showsCode(reference, link)) return { cause: { kind: "plain-word", subject: link.name } };
    if (link) return { target: link };

    const isPackage = target.includes(".") && this.#dependencies.isKnownPackage(target);
    const mayBeSuffix = (isSpecific || role === "any") && mayUsePage && !isPackage;
    const bySuffix = mayBeSuffix && chooseByRole(this.#names.bySuffix(target, typesOf(role)), reference, isCode);
    if (bySuffix) return { target: bySuffix };
    const relativeNames = readings.map(({ name }) => name).filter((name) => name !== target && name !== fullName);
    return { cause: this.#diagnosis.ofReference(reference, fullName, relativeNames, suitsPage) };
  }

  /** The names to try, in the order of Sphinx's `find_obj`. `fullName` is what the target means where it was written. */
  #readingsOf(reference: DeadReference, fullName: string | undefined, mayUsePage: boolean): Reading[] {
    const { role, target, module, cls, isSpecific, isFromSource } = reference;
    const isNearestFirst = isSpecific || role === "any";
    // Only a dotted name is looked up as it stands in other projects: Python's docs list many words, such as `array`.
    const mayBeElsewhere = target.includes(".") && (!fullName || this.#dependencies.isKnownPackage(target));
    const whole: Reading = { name: target, reach: mayBeElsewhere ? "anywhere" : "project" };
    if (role === "py:mod" && !isNearestFirst) return [whole];

    const asWritten: Reading[] = fullName ? [{ name: fullName, reach: "anywhere" }] : [];
    // In `def start(self) -> date`, `date` is the module's, even if the class inherits an attribute of that name.
    if (fullName && (wantsType(reference) || (isSpecific && role === "py:class"))) return [...asWritten, whole];

    // A docstring may be shown under another module than its own, so it is not read through that module's imports.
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
}

/** The cause for a target that is not a Python name. With `:any:` there is none, since a label may have any name. */
function causeOfMalformed(reference: DeadReference): Cause {
  const { role, target } = reference;
  if (isInType(reference) && /^[\w\s.,'"/-]+$/.test(target) && /\w[\s-]+\w/.test(target)) return { kind: "prose" };
  if (role === "any") return { kind: "unknown" };
  // If `np` were a key of `intersphinx_mapping`, the extension would have taken it off `np:numpy.array`.
  const key = /^([a-z][\w-]*):[\w.]+$/.exec(target)?.[1];
  return key ? { kind: "unknown-key", subject: key } : { kind: "not-a-name", mayBeTypo: true };
}
