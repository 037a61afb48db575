// Finds out why a Python reference has no link. A cause that could not be checked is not given.
import { isClass } from "../inventory/entry-types.js";
import type { Entry } from "../inventory/model.js";
import { typesFor } from "../inventory/roles.js";
import { isPublic, leafOf, parentOf, rootOf } from "../names.js";
import { few } from "../text.js";
import { type Cause, STANDARD_LIBRARY, UNKNOWN } from "./causes.js";
import type { ClassMembers, Member } from "./class-members.js";
import type { Definitions, Step } from "./definitions.js";
import type { Dependencies } from "./dependencies.js";
import type { FullNames } from "./full-names.js";
import { isInType, type Reference } from "./reference.js";
import { typesOf, wantsType } from "./roles.js";

/** What docstrings often say in a type field without meaning a class. numpydoc makes a reference of every word. */
const PROSE_IN_TYPES = new Set(
  `any array array_like awaitable boolean callable class coroutine default dictionary file func function generator
  instance integer iterable iterator mapping number optional required scalar sequence shape string subclass
  a an and are as be by else for from if in is not of on or that the this to when which with`.split(/\s+/),
);

/** How many documented names a cause lists. */
const MOST_NAMES = 3;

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
   * current class and module.
   */
  ofReference(reference: Reference, fullName: string | undefined, relativeNames: readonly string[]): Cause {
    const { role, target, isBuiltin } = reference;
    const definitions = this.#definitions;
    const isDotted = target.includes(".");
    const isProse = reference.position === "type" && PROSE_IN_TYPES.has(target);
    if (isProse && (!fullName || definitions.isModule(fullName))) return { kind: "prose" };

    const partial = (): Cause => this.#asPartialName(reference);
    const ofName = (name: string | undefined) => (): Cause => (name ? this.ofName(name, reference) : UNKNOWN);
    const isOwnPackage = definitions.isOwn(target) && (isDotted || role === "py:mod");
    const isOtherPackage = (isDotted || role === "py:mod") && this.#dependencies.isKnownPackage(target);
    // Some inventories list a stray `ndarray.item`, which does not make `ndarray` a package.
    const isSurelyPackage = definitions.isInstalled(target) || definitions.isImported(rootOf(target));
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
      ...(isOtherPackage && !isOwnPackage
        ? [() => this.#asPartialName(reference, isSurelyPackage ? "project" : "anywhere"), ofName(target)]
        : []),
      ...existing.filter((name) => !isInType(reference) || isDotted || !this.#isAttribute(name)).map(ofName),
      ofName(isBuiltin && role === "py:func" ? `builtins.${target}` : undefined),
      // A name that is known where it was written is not the end of some other one.
      ...(fullName || isOwnPackage || isBuiltin ? [] : [partial, ...anchored.map(ofName)]),
    ];
    for (const candidate of candidates) {
      const cause = candidate();
      if (cause.kind !== "unknown") return cause;
    }
    return UNKNOWN;
  }

  /** Why a full name gives the reference no link. */
  ofName(name: string, reference: Reference): Cause {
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
    // In a dependency's docstring, `Fraction` is of the package that the dependency imports it from.
    const isWrittenInFull = rootOf(reference.target) === rootOf(name);
    if (!this.#definitions.isOwn(found.path)) return this.#ofOtherProject(isWrittenInFull ? name : found.path, found);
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
    // What an attribute's value has in turn is not known.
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
      : { kind: "unmapped", subject: dependencies.isStandard(imported) ? STANDARD_LIBRARY : rootOf(imported) };
  }

  /** Sphinx finds `kit.forms.Field` for `Field` only in the module `kit.forms`. */
  #asPartialName(reference: Reference, reach: "project" | "anywhere" = "anywhere"): Cause {
    const { role, target } = reference;
    const fits = ({ type }: { type: string }): boolean =>
      typesFor(wantsType(reference) ? "py:class" : role === "any" ? "py:obj" : role).includes(type) ||
      (/^[A-Z]/.test(target) && typesOf(role).includes(type));
    const own = [...this.#names.endingIn(target), ...this.#membersEndingIn(target)].filter(fits);
    // Any common word ends some name of Python's own docs, so only the packages that the project imports count.
    const isDistinctive = wantsType(reference) || /[A-Z_.]/.test(target);
    const mayBeElsewhere = own.length === 0 && reach === "anywhere" && isDistinctive;
    const isImported = ({ name }: { name: string }): boolean => this.#definitions.isImported(rootOf(name));
    const entries = mayBeElsewhere ? this.#dependencies.endingIn(target).filter(fits).filter(isImported) : own;
    const names = [...new Map(entries.toReversed().map(({ uri, name }) => [uri, name])).values()].sort();
    if (names.length < 2) return names[0] ? { kind: "partial", subject: names[0] } : UNKNOWN;
    const shown = [...names.slice(0, MOST_NAMES), ...(names.length > MOST_NAMES ? ["..."] : [])];
    return { kind: "partial-of-several", subject: shown.join(", ") };
  }

  /** `kit.Child.run` for `Child.run`, where it is inherited and so has no entry to end in that. */
  #membersEndingIn(target: string): Pick<Entry, "name" | "type" | "uri">[] {
    const classes = target.includes(".") ? this.#names.endingIn(parentOf(target)).filter(isClass) : [];
    return classes.flatMap((cls) => {
      const name = `${cls.name}.${leafOf(target)}`;
      const inherited = this.#names.anywhere(name).filter((meaning) => meaning.target.name !== name);
      return inherited.map(({ type, target }) => ({ name, type, uri: target.name }));
    });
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
