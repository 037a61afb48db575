// Finds out why a Python reference has no link. A cause that could not be checked is not given.
import { isClass } from "../inventory/entry-types.js";
import { isPublic, leafOf, parentOf, rootOf } from "../names.js";
import { few } from "../text.js";
import { type Cause, STANDARD_LIBRARY, UNKNOWN } from "./causes.js";
import type { ClassMembers, Member } from "./class-members.js";
import type { Definitions, Step } from "./definitions.js";
import type { Dependencies } from "./dependencies.js";
import type { FullNames } from "./full-names.js";
import { asPartialName } from "./partial-names.js";
import { type DeadReference, isInType } from "./reference.js";
import { showsCode, wantsType } from "./roles.js";

/** What docstrings often say in a type field without meaning a class. numpydoc makes a reference of every word. */
const PROSE_IN_TYPES = new Set(
  `any array array_like awaitable boolean callable class coroutine default dictionary file func function generator
  instance integer iterable iterator mapping number optional required scalar sequence shape string subclass
  a an and are as be by else for from if in is not of on or that the this to when which with`.split(/\s+/),
);

export class Diagnosis {
  readonly #definitions: Definitions;
  readonly #members: ClassMembers;
  readonly #dependencies: Dependencies;
  readonly #names: FullNames;

  constructor(definitions: Definitions, members: ClassMembers, dependencies: Dependencies, names: FullNames) {
    this.#definitions = definitions;
    this.#members = members;
    this.#dependencies = dependencies;
    this.#names = names;
  }

  /**
   * `fullName` is what the target stands for where it was written, and `relativeNames` are the target within the
   * current class and module. `isOwnText` says that the project's authors wrote it, and not a dependency's.
   */
  ofReference(
    reference: DeadReference,
    fullName: string | undefined,
    relativeNames: readonly string[],
    isOwnText: boolean,
  ): Cause {
    const { role, target, isBuiltin } = reference;
    const definitions = this.#definitions;
    const isDotted = target.includes(".");
    const isProse = reference.position === "type" && PROSE_IN_TYPES.has(target);
    if (isProse && (!fullName || definitions.isModule(fullName))) return { kind: "prose" };

    // A plain word is not read through an import from another project, so that import is not why it is dead.
    if (fullName && !showsCode(reference) && !definitions.isOwn(definitions.follow(fullName).path)) return UNKNOWN;

    const partial = (): Cause => (isOwnText ? asPartialName(reference, definitions, this.#names) : UNKNOWN);
    const ofName = (name: string | undefined) => (): Cause => (name ? this.ofName(name, reference) : UNKNOWN);
    const isOwnPackage = definitions.isOwn(target) && (isDotted || role === "py:mod");
    const isOtherPackage = (isDotted || role === "py:mod") && this.#dependencies.isKnownPackage(target);
    const existing = relativeNames.filter((name) => this.#exists(name));
    // `utils.escape` in the module `kit` means a name in `kit.utils`, and :meth:`count` a member of the class.
    const isMemberRole = role === "py:meth" || role === "py:attr";
    const anchored = relativeNames.filter((name) =>
      isDotted
        ? this.#exists(name.slice(0, name.length - target.length) + rootOf(target))
        : isMemberRole && !isBuiltin && definitions.classAt(parentOf(name)),
    );
    const candidates = [
      ofName(fullName),
      ofName(isOwnPackage ? target : undefined),
      // :mod:`code` may well mean `kit.code`, and not the standard library's module.
      ...(isOtherPackage && !isOwnPackage ? [partial, ofName(target)] : []),
      ...existing.filter((name) => !isInType(reference) || isDotted || !this.#isAttribute(name)).map(ofName),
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
  ofName(name: string, reference: DeadReference): Cause {
    const [unsuitable] = this.#names.anywhere(name);
    if (unsuitable) {
      const isNoType = wantsType(reference) && reference.role !== "py:class" && reference.role !== "py:exc";
      return { kind: isNoType ? "not-a-type" : "other-type", subject: `${unsuitable.type} ${unsuitable.target.name}` };
    }
    // `P.args` is as much a type variable as `P`.
    const whole = this.#definitions.follow(name.replace(/\.(?:args|kwargs)$/, ""));
    if (whole.kind === "defined" && whole.object.typeForm === "variable")
      return { kind: "type-variable", subject: whole.origin?.place };

    const found = this.#definitions.follow(name);
    const { object, origin } = found.kind === "defined" ? found : {};
    if (object?.typeForm === "alias") {
      if (!isPublic(leafOf(name))) return { kind: "private-type-alias", subject: origin?.place };
      if (this.#definitions.isOwn(found.path)) return this.#unlessDocumented(found.path, "type-alias", origin?.place);
    }
    const cls = this.#ownClassAround(name);
    if (cls) return this.#ofMember(cls, name);
    if (found.kind === "missing") return { kind: "missing" };
    // For a short name such as `Fraction`, the cause names the package that defines it, and not one that imports it.
    const isWrittenInFull = rootOf(reference.target) === rootOf(name);
    if (!this.#definitions.isOwn(found.path)) {
      const cause = this.#ofOtherProject(isWrittenInFull ? name : found.path, found);
      const blamesMapping = cause.kind === "unmapped" || cause.kind === "unloaded";
      return blamesMapping && this.#mayNotExist(found, name, reference) ? UNKNOWN : cause;
    }
    const place = origin?.place ?? (object?.kind === "module" ? this.#definitions.fileOfModule(found.path) : undefined);
    return place ? this.#unlessDocumented(found.path, "undocumented", place) : UNKNOWN;
  }

  /** The project's innermost class that the name lies in. */
  #ownClassAround(name: string): string | undefined {
    const definitions = this.#definitions;
    for (
      let above = parentOf(name);
      definitions.isOwn(above) && !definitions.isModule(above);
      above = parentOf(above)
    ) {
      if (definitions.classAt(above)) return definitions.isOwn(definitions.follow(above).path) ? above : undefined;
    }
    return undefined;
  }

  #ofMember(cls: string, name: string): Cause {
    const memberName = `${cls}.${rootOf(name.slice(cls.length + 1))}`;
    const member: Member = this.#members.find(memberName) ?? { kind: "unknown" };
    if (member.kind === "absent") {
      const subject = this.#names.anywhere(cls).find(isClass)?.target.name ?? this.#definitions.follow(cls).path;
      return { kind: member.hasGetattr ? "missing-but-getattr" : "missing-member", subject };
    }
    // In `Job.queue.put`, the type of the attribute `queue` is not known, so nothing can be said of `put`.
    if (member.kind === "unknown" || memberName !== name) return UNKNOWN;
    if (!this.#definitions.isOwn(member.path))
      return this.#ofOtherProject(member.path, { kind: "unknown", path: member.path }, false);
    return member.place ? this.#unlessDocumented(member.path, "undocumented", member.place) : UNKNOWN;
  }

  #unlessDocumented(path: string, kind: "undocumented" | "type-alias", place: string | undefined): Cause {
    const isModule = this.#definitions.isModule(path);
    const entry = this.#names.inProject(path).find(({ type }) => (type === "py:module") === isModule);
    if (entry) return { kind: "other-name", subject: entry.target.name };
    return !isModule && this.#names.hasUntracedNamesake(path) ? UNKNOWN : { kind, subject: place };
  }

  #ofOtherProject(name: string, found: Step, mayBeTypo = found.kind !== "defined"): Cause {
    const dependencies = this.#dependencies;
    if (rootOf(found.path) === "_typeshed") return { kind: "typeshed" };
    const imported = this.#definitions.isOwn(name) ? found.path : name;
    const project = dependencies.projectOf(found.path) ?? dependencies.projectOf(imported);
    const [listed] = dependencies.find(found.path);
    if (listed) return { kind: "other-name", subject: listed.name };
    if (project) return { kind: "unlisted", subject: project, mayBeTypo };
    const { unloaded } = dependencies;
    return unloaded.length > 0
      ? { kind: "unloaded", subject: few(unloaded) }
      : {
          kind: "unmapped",
          subject: dependencies.isStandard(imported) ? STANDARD_LIBRARY : this.#definitions.packageOf(imported),
        };
  }

  /**
   * Whether an entry in `intersphinx_mapping` might still leave a name of that package dead. `socket.sendall` is short
   * for a method of the class `socket.socket`, and `namedtuple._asdict` for one of the classes that the function makes.
   */
  #mayNotExist({ kind }: Step, name: string, { role }: DeadReference): boolean {
    if (kind === "defined" || kind === "not-installed") return false;
    const parent = this.#definitions.follow(parentOf(name));
    if (parent.kind !== "defined") return false;
    if (parent.object.kind === "class") return this.#members.find(name)?.kind === "absent";
    if (parent.object.kind !== "module") return true;
    return role === "py:meth" || this.#definitions.classAt(`${parent.path}.${leafOf(parent.path)}`) !== undefined;
  }

  #exists(name: string): boolean {
    const member = this.#members.find(name);
    if (member) return member.kind === "in-class" || member.kind === "on-instance";
    return this.#definitions.follow(name).kind === "defined";
  }

  #isAttribute(name: string): boolean {
    const found = this.#definitions.follow(name);
    const isType = found.kind === "defined" && (found.object.kind === "class" || found.object.kind === "type");
    return !isType && this.#members.find(name) !== undefined;
  }
}
