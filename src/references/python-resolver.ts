// What a Python name means at the place where it is written. Where it may mean two things, it gets no link.

import { isIdentifier, rootOf } from "../names.js";
import { type Authorship, authorshipOf, type WrittenIn } from "./authorship.js";
import type { Cause } from "./causes.js";
import { causeOfName, causeOfReference } from "./diagnosis.js";
import { externalMeanings, type Meaning } from "./full-names.js";
import type { Knowledge } from "./knowledge.js";
import { type Answer, type DeadReference, isGenericRole, isInType, type LinkedEntry } from "./reference.js";
import { chooseByRole, meansBuiltin, showsCode, typesOf, wantsType } from "./roles.js";

/** One way to read a target: as a full name, or relative to a module or a class. */
interface NameToTry {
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

export function resolvePython(given: DeadReference, known: Knowledge): Answer {
  // Where autodoc falls back on `repr`, a TypeVar is `~T`, or `+T` if it is covariant. `**kwargs` is `kwargs`.
  const target = given.target.replace(/^(?:[~+-]|\*\*?)|\(\)$/g, "");
  // A row of a summary table is read in the module and class of the object that it describes.
  const scope = given.isSummary ? known.definitions.scopeOf(given.docstring) : {};
  const reference = { ...given, ...scope, target, isCall: given.target.endsWith("()") };
  const { role, position, owner, module, cls } = reference;
  if (position === "garbled") return { cause: { kind: "garbled", subject: owner } };
  if (position === "metadata") return asMetadata(reference, known);
  if (!isPythonName(target)) return { cause: causeOfMalformed(reference) };

  const className = cls && [module, cls].filter(Boolean).join(".");
  if (className && /^(?:self|cls)\./.test(target))
    return asFullName(target.replace(/^\w+/, className), reference, known);
  const authorship = authorshipOf(reference, known.definitions);
  if (authorship.isTypeParameter) return { cause: { kind: "type-variable" } };
  if (ROLES_OF_MODULE_NAMES.includes(role)) return asWritten(reference, authorship, known);
  const defined = asDefinedHere(reference, authorship, className, known);
  if (defined) return defined;
  if (authorship.isOutsideClass && isGenericRole(role)) return asWritten({ ...reference, cls: "" }, authorship, known);
  const inModule = asWritten(reference, authorship, known);
  return className && !wantsType(reference) ? withinClass(reference, className, authorship, inModule, known) : inModule;
}

/** What the signature or the docstring itself defines hides any other object of that name. */
function asDefinedHere(
  reference: DeadReference,
  { definedAs }: Authorship,
  className: string,
  known: Knowledge,
): Answer | undefined {
  const { role, target, isCall, isSpecific } = reference;
  if (definedAs === "parameter") {
    if (!target.includes(".")) return { cause: { kind: "parameter" } };
    // A parameter may be named like the project's package, as in `def make(attrs)` and :func:`attrs.define`.
    const link = chooseByRole(known.names.inProject(target), reference);
    return link ? { entry: link } : { cause: { kind: "of-parameter", subject: rootOf(target) } };
  }
  // Beside a result that is named `mean`, :func:`mean` and `mean()` still say that they mean a function.
  const isBareWord = isGenericRole(role) && !isInType(reference) && !target.includes(".") && !isCall && !isSpecific;
  if (!definedAs || !isBareWord) return undefined;
  if (definedAs === "attribute" && className) return asFullName(`${className}.${target}`, reference, known);
  return { cause: { kind: "described", subject: definedAs === "result" ? "a result" : "an attribute" } };
}

function asFullName(name: string, reference: DeadReference, known: Knowledge): Answer {
  const link = chooseByRole(meaningsOf({ name, reach: "anywhere" }, known), reference);
  return link ? { entry: link } : { cause: causeOfName(name, reference, known) };
}

/** Sphinx takes every word in `Annotated[int, Field(default=Unset)]` for a class, even those of a `repr`. */
function asMetadata(reference: DeadReference, known: Knowledge): Answer {
  const { target } = reference;
  const written = isPythonName(target) ? authorshipOf(reference, known.definitions).writtenIn : [];
  const names = new Set(written.flatMap(({ fullName }) => fullName ?? []));
  if (names.size === 0 && isPythonName(target) && target.includes(".")) names.add(target);
  const [name, ...others] = names;
  const [meaning] = name && others.length === 0 ? meaningsOf({ name, reach: "anywhere" }, known) : [];
  return meaning ? { entry: meaning.entry } : { cause: { kind: "metadata" } };
}

/** In a class that has a member `remove`, the bare word means that one, and not the `remove` of `from os import`. */
function withinClass(
  reference: DeadReference,
  className: string,
  { writtenIn }: Authorship,
  inModule: Answer,
  known: Knowledge,
): Answer {
  const { role, target } = reference;
  const name = `${className}.${target}`;
  const member = known.members.find(`${className}.${rootOf(target)}`);
  const isAboutMembers = role === "py:meth" || role === "py:attr";
  const twoMeanings = (one: string, { name }: LinkedEntry): Answer => ({
    cause: { kind: "two-meanings", subject: `${one} or ${name}` },
  });

  if (target.includes(".")) {
    // `socket.close` may be a method of `self.socket`. A name that starts with the project's package is not.
    const mayBeOfAttribute = member?.kind === "present" && member.setBy && (isAboutMembers || isGenericRole(role));
    const isImported = inModule.entry && inModule.entry.name !== target && !known.definitions.isOwn(target);
    return inModule.entry && mayBeOfAttribute && isImported ? twoMeanings(name, inModule.entry) : inModule;
  }
  const link = chooseByRole(meaningsOf({ name, reach: "anywhere" }, known), reference);
  const globals = writtenIn.flatMap(({ fullName }) => (fullName ? known.names.anywhere(fullName) : []));
  const isSame = globals.some(({ entry }) => entry.name === link?.name);
  const rival = isAboutMembers || isSame ? undefined : chooseByRole(globals, reference);
  if (link) return rival ? twoMeanings(link.name, rival) : { entry: link };
  return member?.kind === "present" ? { cause: causeOfName(name, reference, known) } : inModule;
}

/** The target as each module reads it in which it may have been written. If they disagree, there is no link. */
function asWritten(reference: DeadReference, { writtenIn, isCode }: Authorship, known: Knowledge): Answer {
  const [answer, ...others] = writtenIn.map((one) => asWrittenIn(one, reference, isCode, known));
  if (!answer) return asWrittenIn(undefined, reference, isCode, known);
  const meaningOf = ({ entry, cause }: Answer): string | undefined => entry?.name ?? cause?.kind;
  if (others.every((other) => meaningOf(other) === meaningOf(answer))) return answer;
  const modules = [...new Set(writtenIn.map(({ module }) => module))].join(" or ");
  return { cause: { kind: "ambiguous", subject: modules } };
}

function asWrittenIn(
  place: WrittenIn | undefined,
  reference: DeadReference,
  isCode: boolean,
  known: Knowledge,
): Answer {
  const { role, target, isSpecific, isBuiltin, isFromSource } = reference;
  const fullName = place?.fullName;
  // The page's current module says nothing of a dependency's docstring, nor of text whose source was not found.
  const isOwnText = place ? known.definitions.isOwn(place.module) : !isFromSource;
  const mayUsePage = isOwnText && !fullName && !isBuiltin;
  const readings = readingsOf(reference, fullName, mayUsePage, known);
  const builtins = fullName ? [] : known.dependencies.listed(target).filter((entry) => meansBuiltin(entry, reference));
  const meanings = [...readings.flatMap((reading) => meaningsOf(reading, known)), ...externalMeanings(builtins)];
  const link = chooseByRole(meanings, reference, isCode);
  if (link?.isExternal && !showsCode(reference, link)) return { cause: { kind: "plain-word", subject: link.name } };
  if (link) return { entry: link };

  const isPackage = target.includes(".") && known.dependencies.isKnownPackage(target);
  const mayBeSuffix = (isSpecific || role === "any") && mayUsePage && !isPackage;
  const bySuffix = mayBeSuffix && chooseByRole(known.names.bySuffix(target, typesOf(role)), reference, isCode);
  if (bySuffix) return { entry: bySuffix };
  const relativeNames = readings.map(({ name }) => name).filter((name) => name !== target && name !== fullName);
  return { cause: causeOfReference(reference, fullName, relativeNames, isOwnText, known) };
}

/** The names to try, in the order of Sphinx's `find_obj`. `fullName` is what the target means where it was written. */
function readingsOf(
  reference: DeadReference,
  fullName: string | undefined,
  mayUsePage: boolean,
  known: Knowledge,
): NameToTry[] {
  const { role, target, module, cls, isSpecific, isFromSource } = reference;
  const isNearestFirst = isSpecific || role === "any";
  // Only a dotted name is looked up as it stands in other projects: Python's docs list many words, such as `array`.
  const mayBeElsewhere = target.includes(".") && (!fullName || known.dependencies.isKnownPackage(target));
  const whole: NameToTry = { name: target, reach: mayBeElsewhere ? "anywhere" : "project" };
  if (role === "py:mod" && !isNearestFirst) return [whole];

  const inItsModule: NameToTry[] = fullName ? [{ name: fullName, reach: "anywhere" }] : [];
  // In `def start(self) -> date`, `date` is the module's, even if the class inherits an attribute of that name.
  if (fullName && (wantsType(reference) || (isSpecific && role === "py:class"))) return [...inItsModule, whole];

  // A docstring may be shown under another module than its own, so it is not read through that module's imports.
  const onPage: NameToTry = { name: `${module}.${target}`, reach: isFromSource ? "project" : "anywhere" };
  const inClass: NameToTry = { name: [module, cls, target].filter(Boolean).join("."), reach: "anywhere" };
  const readings = [whole, ...(mayUsePage && module ? [onPage] : inItsModule), ...(cls ? [inClass] : [])];
  return isNearestFirst ? readings.reverse() : readings;
}

function meaningsOf({ name, reach }: NameToTry, known: Knowledge): readonly Meaning[] {
  const byRule = externalMeanings(known.rules.targetsOf(name, "py:obj"));
  if (byRule.length > 0) return byRule;
  return reach === "project" ? known.names.inProject(name) : known.names.anywhere(name);
}

/** The cause for a target that is not a Python name. With `:any:` there is none, since a label may have any name. */
function causeOfMalformed(reference: DeadReference): Cause {
  const { role, target } = reference;
  if (isInType(reference) && /^[\w\s.,'"/-]+$/.test(target) && /\w[\s-]+\w/.test(target)) return { kind: "prose" };
  if (role === "any") return { kind: "unknown" };
  // If `np` were a key of `intersphinx_mapping`, the extension would have taken it off `np:numpy.array`.
  const key = /^([a-z][\w-]*):[\w.]+$/.exec(target)?.[1];
  return key && !reference.isDefaultRole
    ? { kind: "unknown-key", subject: key }
    : { kind: "not-a-name", mayBeTypo: true };
}
