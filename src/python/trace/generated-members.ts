// The members that a class may have although its body does not show them. No inherited member is linked past one.
import { rootOf } from "../../names.js";
import { isAlwaysInstalled, mayDefineOutside } from "./library/facts.js";
import { mroOf, notKnownToPrecede } from "./mro.js";
import { type Class, type Func, pathOf, type Value } from "./values.js";

type MemberTest = (member: string) => boolean;

const NAMED = /\.(\w+)\s*=(?!=)|["'](\w+)["']|\n\s+def (\w+)/g;
/** `if "save" in namespace: namespace["save"] = wrap(…)`, which gives no class a member that its body lacks. */
const WRAPS_IF_PRESENT = /\bif (["']\w+["']) in (\w+):\s*\2\[\1\] = .*/g;
/** `cls.save = …` or `setattr(cls, "save", …)`, with the owner and the member. */
const SETS_MEMBER = /^\s*(\w+)\.(\w+) =(?!=)|\bsetattr\((\w+), ["'](\w+)["']/gm;
/** `for name, value in vars(Base).items():`, with the name and what the loop goes over. */
const LOOP = /\bfor \(?(\w+)\b[^\n]*? in ([^\n]*):/g;
/** What lists members of other classes than the new one, as `vars(cls)` and `namespace.items()` do not. */
const INHERITED_MEMBERS = /\b(?:dir|getmembers)\(|\bvars\((?:[A-Z]|base)|\b(?:[A-Z]|base)\w*\.__dict__/;

/** `@dataclass` writes a class its own `__init__` and `__eq__`, and attrs and `@total_ordering` do the like. */
const ADDS_SPECIAL_METHODS = /(?:^attrs?\.\w+|\.dataclass|^functools\.total_ordering)$/;
const HARMLESS_HOOKS =
  /^(?:abc\.ABCMeta|attrs?\.\w+|dataclasses\.dataclass|enum\.unique|functools\.total_ordering|typing\.\w+)$/;

/** What the text of a metaclass, an `__init_subclass__` or a class decorator shows that it may do to a class. */
interface HookEffects {
  /** `save` after `cls.save = …`, `"save"`, or `def save` in a subclass that it returns. */
  readonly named: ReadonlySet<string>;
  /** `for name, method in vars(cls).items(): setattr(cls, name, wrap(method))`. */
  readonly wrapsOwn: boolean;
  /** The same loop over `dir(cls)`. */
  readonly wrapsInherited: boolean;
}

const hookEffects = new WeakMap<Func, HookEffects>();

/**
 * Whether looking up a member on the class may give another object than the text of its ancestors suggests.
 * `patched` holds the members that the project sets on classes which could not be told.
 */
export function generatedMembersOf(cls: Class, patched: ReadonlySet<string>): MemberTest {
  let tests: readonly MemberTest[] | undefined;
  return (member) => {
    tests ??= [...hooksOf(cls).map(setByHook), ...overriddenByUnreadBase(cls)];
    if (/^__\w+__$/.test(member) && cls.decorators.some((one) => ADDS_SPECIAL_METHODS.test(pathOf(one)))) return true;
    const isSetLater = cls.scope.hasUnknownNames || cls.scope.possibleNames?.has(member) || patched.has(member);
    return isSetLater || tests.some((test) => test(member));
  };
}

/** Whether code runs on a class, or on its subclasses, that may add public members under names that no text shows. */
export function hasHooks({ metaclass, decorators, scope }: Class): boolean {
  const isHarmless = (hook: Value): boolean => HARMLESS_HOOKS.test(pathOf(hook));
  return scope.variables.has("__init_subclass__") || ![metaclass ?? [], decorators].flat().every(isHarmless);
}

/** Whether a hook may wrap each method anew, so that `agg` and `aggregate` are two objects after `agg = aggregate`. */
export function mayWrapMethods(cls: Class): boolean {
  return hooksOf(cls).some((hook) => effectsOf(hook).wrapsOwn);
}

/** A class is handed to a function that is not traced: `patch(Child)`, or a class method. Notes what its text may set. */
export function noteMembersSetBy({ source }: Func, cls: Class): void {
  const parameters = new Set(source.slice(source.indexOf("("), source.indexOf(")")).match(/\w+/g));
  for (const [, owner, member, ownerInCall, memberInCall] of source.matchAll(SETS_MEMBER)) {
    if (parameters.has(owner ?? ownerInCall ?? "")) cls.scope.notePossible(member ?? memberInCall ?? "");
  }
}

function setByHook(hook: Func): MemberTest {
  const { named, wrapsInherited } = effectsOf(hook);
  return (member) => wrapsInherited || named.has(member);
}

function effectsOf(hook: Func): HookEffects {
  const { source } = hook;
  const known = hookEffects.get(hook);
  if (known) return known;
  const named = [...source.replace(WRAPS_IF_PRESENT, "").matchAll(NAMED)].map(
    ([, set, text, defined]) => set ?? text ?? defined ?? "",
  );
  const wrapping = [...source.matchAll(LOOP)].filter(([, name]) =>
    new RegExp(`(?:\\bsetattr\\(\\s*\\w+,\\s*${name},|\\[${name}\\] =)\\s*[\\w.]+\\(`).test(source),
  );
  const wrapsInherited = wrapping.some(([, , over = ""]) => INHERITED_MEMBERS.test(over));
  const effects = { named: new Set(named), wrapsOwn: wrapping.length > 0, wrapsInherited };
  hookEffects.set(hook, effects);
  return effects;
}

/** The functions that run when the class is made. They are read as text, and not traced. */
function hooksOf(cls: Class): Func[] {
  const classes = (of: Value | undefined): Class[] => (of ? mroOf(of).filter((one) => one.kind === "class") : []);
  const ancestors = classes(cls);
  const ofMetaclasses = ancestors
    .flatMap(({ metaclass }) => classes(metaclass))
    .flatMap(({ scope }) => [...scope.variables.values()].map(({ value }) => value));
  const ofBases = ancestors.slice(1).map(({ scope }) => scope.get("__init_subclass__"));
  return [...new Set([...cls.decorators, ...ofMetaclasses, ...ofBases])].filter((one) => one?.kind === "function");
}

/**
 * A base that cannot be read may derive from a class that seems to come before it, and then comes first.
 * In `class C(Tally, Counter)` with `class Tally(dict)`, `update` is `Counter`'s and not `dict`'s.
 */
function overriddenByUnreadBase(cls: Class): MemberTest[] {
  const mro = mroOf(cls);
  // A class with one base has that base's MRO, and the base's own test covers it.
  const unread = cls.bases.length > 1 ? mro.filter(({ kind }) => kind !== "class") : [];
  return unread.flatMap((base): MemberTest[] => {
    const overtaken = new Set(notKnownToPrecede(cls, base).filter((ancestor) => mayDeriveFrom(base, ancestor)));
    if (overtaken.size === 0) return [];
    const upToBase = mro.slice(0, mro.indexOf(base) + 1);
    return [
      (member) => {
        const [first, second] = upToBase.filter((ancestor) => mayHave(ancestor, member));
        return first !== undefined && second !== undefined && overtaken.has(first);
      },
    ];
  });
}

function mayDeriveFrom(base: Value, ancestor: Value): boolean {
  if (base.kind !== "external" || !isAlwaysInstalled(rootOf(base.path))) return true;
  // The standard library derives from no class of the project, and no built-in class overrides another's member.
  return ancestor.kind !== "class" && rootOf(base.path) !== "builtins";
}

function mayHave(ancestor: Value, member: string): boolean {
  if (ancestor.kind === "class") return ancestor.scope.variables.has(member);
  return ancestor.kind !== "external" || mayDefineOutside(ancestor.path, member);
}
