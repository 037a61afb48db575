// Finds out whether a class has a member: in its body, on its instances, or in a base from any package.
import { obtain } from "../collections.js";
import { leafOf, parentOf, rootOf } from "../names.js";
import type { PyObject } from "../python/program.js";
import { namesDescribedIn } from "../python/syntax/docstring-names.js";
import { attributesSetBy, instanceNameOf } from "../python/syntax/instance-attributes.js";
import type { Definitions, Origin } from "./definitions.js";

/** The public members of each class in `builtins`, which has no source to read. */
export type BuiltinMembers = Readonly<Record<string, readonly string[]>>;

export type Member =
  /** `path` is its name in the ancestor that has it. Only an instance's attribute, such as `self.x`, has `setBy`. */
  | { readonly kind: "present"; readonly path: string; readonly place?: string; readonly setBy?: "__init__" | "other" }
  /** The class and all its ancestors were read, and none has it. */
  | { readonly kind: "absent"; readonly hasGetattr: boolean }
  | { readonly kind: "unknown" };

/** Code that sets attributes without spelling their names, such as `setattr(self, name, value)`. */
const SETS_ANY_ATTRIBUTE = /(?:setattr|__setattr__|vars)\(\s*(?:self|cls)\b|\b(?:self|cls)\.__dict__(?:\.update|\[| =)/;
/** The base classes of these modules have metaclasses and hooks, which are known to add no public member. */
const PLAIN_MODULES = ["abc", "enum", "typing", "typing_extensions", "_collections_abc"];

export class ClassMembers {
  readonly #definitions: Definitions;
  readonly #builtins: ReadonlyMap<string, readonly string[]>;
  readonly #setOnSelf = new Map<PyObject, ReadonlyMap<string, string>>();
  readonly #setsAnyAttribute = new Map<PyObject, boolean>();
  readonly #found = new Map<string, Member | undefined>();

  constructor(definitions: Definitions, builtins: BuiltinMembers) {
    this.#definitions = definitions;
    this.#builtins = new Map(Object.entries(builtins).map(([name, members]) => [`builtins.${name}`, members]));
  }

  /** Looks for `run` in `kit.Job`, given `kit.Job.run`. Undefined if `kit.Job` is not a class whose source can be read. */
  find(name: string): Member | undefined {
    return obtain(this.#found, name, () => this.#search(name));
  }

  #search(name: string): Member | undefined {
    const cls = this.#definitions.classAt(parentOf(name));
    if (!cls) return undefined;
    const leaf = leafOf(name);
    const ancestors = [...this.#definitions.ancestorsOf(cls)];
    for (const ancestor of ancestors) {
      const member = this.#ownMember(ancestor, leaf);
      if (member) return member;
    }
    const unread = ancestors.flatMap((ancestor) => this.#definitions.unreadBasesOf(ancestor, leaf));
    const builtin = unread.find((base) => this.#builtins.get(base)?.includes(leaf));
    if (builtin) return { kind: "present", path: `${builtin}.${leaf}` };
    // Python and many a decorator give a class special names, such as `__doc__` and `__eq__`.
    const mayExist =
      leaf.startsWith("__") ||
      unread.some((base) => leaf.startsWith("_") || !this.#builtins.has(base)) ||
      ancestors.some((ancestor) => this.#mayGain(ancestor, leaf));
    const hasGetattr = ancestors.some(({ members }) => members.has("__getattr__") || members.has("__getattribute__"));
    return mayExist ? { kind: "unknown" } : { kind: "absent", hasGetattr };
  }

  #ownMember(cls: PyObject, leaf: string): Member | undefined {
    const origin = this.#definitions.originOf(cls);
    const path = `${origin ? `${origin.module}.${origin.qualname}` : cls.name}.${leaf}`;
    const binding = cls.members.get(leaf);
    if (binding) return { kind: "present", path, place: binding.place };
    if (!origin) return undefined;

    const method = obtain(this.#setOnSelf, cls, () => this.#attributesOf(cls, origin)).get(leaf);
    const text = this.#definitions.textOf(origin.module, origin.qualname);
    const isDeclared = text?.parameters.has(leaf) || namesDescribedIn(text?.docstring ?? "").attribute.has(leaf);
    if (!method && !isDeclared) return undefined;
    const start = (method && cls.members.get(method)?.place) || origin.place;
    const mention = new RegExp(method ? `\\w\\.${leaf}\\b.*=` : `^\\s+(?::\\w+ .*)?${leaf}\\b.*:`);
    const place = this.#firstLineFrom(start, origin.module, mention);
    return { kind: "present", path, place, setBy: method === "__init__" ? method : "other" };
  }

  /** Each attribute that the class's methods set on `self`, with one such method: `__init__`, if that is one. */
  #attributesOf({ members }: PyObject, { module, qualname }: Origin): ReadonlyMap<string, string> {
    const setters = new Map<string, string>();
    for (const method of new Set(["__init__", ...members.keys()])) {
      const { header = "", body = "" } = this.#definitions.textOf(module, `${qualname}.${method}`) ?? {};
      const instance = header.startsWith("class") ? undefined : instanceNameOf(header);
      for (const line of instance ? (header + body).split("\n") : [])
        for (const name of attributesSetBy(line, instance ?? "")) if (!setters.has(name)) setters.set(name, method);
    }
    return setters;
  }

  #firstLineFrom(place: string, module: string, pattern: RegExp): string {
    const start = Number(/\d+$/.exec(place)?.[0]) - 1;
    const lines = this.#definitions.sourceOf(module).split("\n");
    const found = lines.findIndex((line, at) => at >= start && pattern.test(line));
    return found < 0 ? place : place.replace(/\d+$/, String(found + 1));
  }

  /** Whether code that objinv does not follow, such as a decorator, may give the class or its instances this member. */
  #mayGain(cls: PyObject, leaf: string): boolean {
    const origin = this.#definitions.originOf(cls);
    if (!origin || cls.isFromStub) return true;
    const { module } = origin;
    if (PLAIN_MODULES.includes(rootOf(module))) return false;
    if (cls.hasHooks || cls.mayDefine?.(leaf)) return true;
    if (obtain(this.#setsAnyAttribute, cls, () => this.#setsUnnamedAttributes(cls, origin))) return true;
    const source = this.#definitions.sourceOf(module);
    return source.includes(`.${leaf}`) && new RegExp(`\\.${leaf}\\s*(?::[^=\\n]+)?=(?!=)`).test(source);
  }

  #setsUnnamedAttributes({ members }: PyObject, { module, qualname }: Origin): boolean {
    const methods = [...members.keys()].map((method) => this.#definitions.textOf(module, `${qualname}.${method}`));
    return (
      /\b(?:locals|vars|exec)\(/.test(this.#definitions.textOf(module, qualname)?.body ?? "") ||
      methods.some((text) => SETS_ANY_ATTRIBUTE.test(`${text?.header}${text?.body}`)) ||
      new RegExp(`\\bsetattr\\(\\s*${leafOf(qualname)}\\b`).test(this.#definitions.sourceOf(module))
    );
  }
}
