// Finds out why a Python reference has no link. A cause that could not be checked is not given.
import { isClass } from "../inventory/entry-types.js";
import { isPublic, leafOf, parentOf, rootOf } from "../names.js";
import { few } from "../text.js";
import { type Cause, STANDARD_LIBRARY, UNKNOWN } from "./causes.js";
import type { Step } from "./definitions.js";
import type { Knowledge } from "./knowledge.js";
import { asPartialName } from "./partial-names.js";
import { type DeadReference, isInType } from "./reference.js";
import { showsCode, wantsType } from "./roles.js";

/** What docstrings often say in a type field without meaning a class. numpydoc makes a reference of every word. */
const PROSE_IN_TYPES = new Set(
  `any array array_like awaitable boolean callable class coroutine default dictionary file func function generator
  instance integer iterable iterator mapping number optional required scalar sequence shape string subclass
  a an and are as be by else for from if in is not of on or that the this to when which with`.split(/\s+/),
);

/**
 * `fullName` is what the target stands for where it was written, and `relativeNames` are the target within the
 * current class and module. `isOwnText` says that the project's authors wrote it, and not a dependency's.
 */
export function causeOfReference(
  reference: DeadReference,
  fullName: string | undefined,
  relativeNames: readonly string[],
  isOwnText: boolean,
  known: Knowledge,
): Cause {
  const { role, target, isBuiltin } = reference;
  const { definitions, dependencies } = known;
  const isDotted = target.includes(".");
  const isProse = reference.position === "type" && PROSE_IN_TYPES.has(target);
  if (isProse && (!fullName || definitions.isModule(fullName))) return { kind: "prose" };

  // A plain word is not read through an import from another project, so that import is not why it is dead.
  if (fullName && !showsCode(reference) && !definitions.isOwn(definitions.follow(fullName).path)) return UNKNOWN;

  const partial = (): Cause => (isOwnText ? asPartialName(reference, known) : UNKNOWN);
  const ofName = (name: string | undefined) => (): Cause => (name ? causeOfName(name, reference, known) : UNKNOWN);
  const isOwnPackage = definitions.isOwn(target) && (isDotted || role === "py:mod");
  const isOtherPackage = (isDotted || role === "py:mod") && dependencies.isKnownPackage(target);
  const existing = relativeNames.filter((name) => exists(name, known));
  // `utils.escape` in the module `kit` means a name in `kit.utils`, and :meth:`count` a member of the class.
  const isMemberRole = role === "py:meth" || role === "py:attr";
  const anchored = relativeNames.filter((name) =>
    isDotted
      ? exists(name.slice(0, name.length - target.length) + rootOf(target), known)
      : isMemberRole && !isBuiltin && definitions.classAt(parentOf(name)),
  );
  const candidates = [
    ofName(fullName),
    ofName(isOwnPackage ? target : undefined),
    // :mod:`code` may well mean `kit.code`, and not the standard library's module.
    ...(isOtherPackage && !isOwnPackage ? [partial, ofName(target)] : []),
    ...existing.filter((name) => !isInType(reference) || isDotted || !isAttribute(name, known)).map(ofName),
    ofName(isBuiltin && role === "py:func" ? `builtins.${target}` : undefined),
    // A name that is bound where it was written means that, and is not short for another name.
    ...(fullName || isOwnPackage || isBuiltin ? [] : [partial, ...anchored.map(ofName)]),
  ];
  for (const candidate of candidates) {
    const cause = candidate();
    if (cause.kind !== "unknown") return cause;
  }
  return UNKNOWN;
}

/** Why a full name gives the reference no link. */
export function causeOfName(name: string, reference: DeadReference, known: Knowledge): Cause {
  const { definitions, names } = known;
  const [unsuitable] = names.anywhere(name);
  if (unsuitable) {
    const isNoType = wantsType(reference) && reference.role !== "py:class" && reference.role !== "py:exc";
    return { kind: isNoType ? "not-a-type" : "other-type", subject: `${unsuitable.type} ${unsuitable.entry.name}` };
  }
  // `P.args` is as much a type variable as `P`.
  const whole = definitions.follow(name.replace(/\.(?:args|kwargs)$/, ""));
  if (whole.kind === "defined" && whole.object.typeForm === "variable")
    return { kind: "type-variable", subject: whole.origin?.place };

  const found = definitions.follow(name);
  const { object, origin } = found.kind === "defined" ? found : {};
  if (object?.typeForm === "alias") {
    if (!isPublic(leafOf(name))) return { kind: "private-type-alias", subject: origin?.place };
    if (definitions.isOwn(found.path)) return unlessDocumented(found.path, "type-alias", origin?.place, known);
  }
  const cls = ownClassAround(name, known);
  if (cls) return ofMember(cls, name, known);
  if (found.kind === "missing") return { kind: "missing" };
  // For a short name such as `Fraction`, the cause names the package that defines it, and not one that imports it.
  const isWrittenInFull = rootOf(reference.target) === rootOf(name);
  if (!definitions.isOwn(found.path)) {
    const cause = ofOtherProject(isWrittenInFull ? name : found.path, found.path, !object, known);
    const blamesMapping = cause.kind === "unmapped" || cause.kind === "unloaded";
    return blamesMapping && mayNotExist(found, name, reference.role, known) ? UNKNOWN : cause;
  }
  const place = origin?.place ?? (object?.kind === "module" ? definitions.fileOfModule(found.path) : undefined);
  return place ? unlessDocumented(found.path, "undocumented", place, known) : UNKNOWN;
}

/** The project's innermost class that the name lies in. */
function ownClassAround(name: string, { definitions }: Knowledge): string | undefined {
  for (let above = parentOf(name); definitions.isOwn(above) && !definitions.isModule(above); above = parentOf(above)) {
    if (definitions.classAt(above)) return definitions.isOwn(definitions.follow(above).path) ? above : undefined;
  }
  return undefined;
}

function ofMember(cls: string, name: string, known: Knowledge): Cause {
  const { definitions, members, names } = known;
  const memberName = `${cls}.${rootOf(name.slice(cls.length + 1))}`;
  const member = members.find(memberName);
  if (member?.kind === "absent") {
    const subject = names.anywhere(cls).find(isClass)?.entry.name ?? definitions.follow(cls).path;
    return { kind: member.hasGetattr ? "missing-but-getattr" : "missing-member", subject };
  }
  // In `Job.queue.put`, the type of the attribute `queue` is not known, so nothing can be said of `put`.
  if (member?.kind !== "present" || memberName !== name) return UNKNOWN;
  if (!definitions.isOwn(member.path)) return ofOtherProject(member.path, member.path, false, known);
  return member.place ? unlessDocumented(member.path, "undocumented", member.place, known) : UNKNOWN;
}

/** The cause `kind`, unless the docs list the object under another name, or may do so. */
function unlessDocumented(
  path: string,
  kind: "undocumented" | "type-alias",
  place: string | undefined,
  known: Knowledge,
): Cause {
  const { definitions, names } = known;
  const isModule = definitions.isModule(path);
  const listed = names.inProject(path).find(({ type }) => (type === "py:module") === isModule);
  if (listed) return { kind: "other-name", subject: listed.entry.name };
  return !isModule && names.hasUntracedNamesake(path) ? UNKNOWN : { kind, subject: place };
}

/** `path` is where `name` leads through imports. */
function ofOtherProject(name: string, path: string, mayBeTypo: boolean, known: Knowledge): Cause {
  const { definitions, dependencies } = known;
  if (rootOf(path) === "_typeshed") return { kind: "typeshed" };
  const imported = definitions.isOwn(name) ? path : name;
  const project = dependencies.projectOf(path) ?? dependencies.projectOf(imported);
  const [listed] = dependencies.find(path);
  if (listed) return { kind: "other-name", subject: listed.name };
  if (project) return { kind: "unlisted", subject: project, mayBeTypo };
  if (dependencies.unloaded.length > 0) return { kind: "unloaded", subject: few(dependencies.unloaded) };
  const isStandard = dependencies.isStandard(imported);
  return { kind: "unmapped", subject: isStandard ? STANDARD_LIBRARY : definitions.packageOf(imported) };
}

/**
 * Whether an entry in `intersphinx_mapping` might still leave a name of that package dead. `socket.sendall` is short
 * for a method of the class `socket.socket`, and `namedtuple._asdict` for one of the classes that the function makes.
 */
function mayNotExist({ kind }: Step, name: string, role: string, { definitions, members }: Knowledge): boolean {
  if (kind === "defined" || kind === "not-installed") return false;
  const parent = definitions.follow(parentOf(name));
  if (parent.kind !== "defined") return false;
  if (parent.object.kind === "class") return members.find(name)?.kind === "absent";
  if (parent.object.kind !== "module") return true;
  return role === "py:meth" || definitions.classAt(`${parent.path}.${leafOf(parent.path)}`) !== undefined;
}

function exists(name: string, { definitions, members }: Knowledge): boolean {
  const member = members.find(name);
  return member ? member.kind === "present" : definitions.follow(name).kind === "defined";
}

/** Whether it is a member of a class, and no type. In `:type x: name`, the word does not mean the attribute `name`. */
function isAttribute(name: string, { definitions, members }: Knowledge): boolean {
  const found = definitions.follow(name);
  const isType = found.kind === "defined" && (found.object.kind === "class" || found.object.kind === "type");
  return !isType && members.find(name) !== undefined;
}
