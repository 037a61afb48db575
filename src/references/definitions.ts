// Follows a dotted name to where it is defined: in the project, in an installed package, or in the standard library.
import { obtain } from "../collections.js";
import { isWithinAny, leafOf, parentOf, rootOf } from "../names.js";
import { holdsDefaultValue } from "../python/class-attributes.js";
import { definerOf } from "../python/name-resolver.js";
import type { Binding, ModuleReader, Program, PyObject } from "../python/program.js";
import { type DefinitionText, definitionTexts } from "../python/syntax/definition-text.js";

/** The statement that made an object, whatever name or `__module__` it was given afterwards. */
export interface Origin {
  readonly module: string;
  readonly qualname: string;
  readonly place: string;
}

/** What one module says of a name. `inClass` is the path of the class in which the last segment was looked up. */
export type Step = { readonly path: string; readonly inClass?: string } & (
  | { readonly kind: "defined"; readonly object: PyObject; readonly origin?: Origin }
  /** It is imported or inherited, and `path` is its name there. */
  | { readonly kind: "elsewhere"; readonly hasOtherBases?: boolean }
  /** Only `missing` says that the name does not exist. The other three say why that cannot be told. */
  | { readonly kind: "missing" | "compiled" | "not-installed" | "unknown" }
);

/** No real name passes through this many imports, unless they go round in a circle. */
export const MOST_STEPS = 32;

/** A function that is given `__name__` can find the module, and add to it: `forward(__name__, to=core)`. */
const PASSES_OWN_NAME = /(?<!logger)[(,=]\s*__name__\s*[,)]/i;
/** The ways in which a module's code can bind names that its text does not spell out. */
const WRITES_NAMESPACE =
  /\bglobals\(\)|\bsys\.modules\[|\bexec\(|\._convert_\(|\bglobal_enum\b|^__path__\b|^\S.*\b(?:locals|vars)\(\)/m;

/** The classes that `typing` has under other names, or has from another module than `collections.abc`. */
const TYPING_ALIASES = new Map([
  ...["Dict", "FrozenSet", "List", "Set", "Tuple", "Type"].map(
    (name) => [name, `builtins.${name.toLowerCase()}`] as const,
  ),
  ...["ChainMap", "Counter", "OrderedDict"].map((name) => [name, `collections.${name}`] as const),
  ["DefaultDict", "collections.defaultdict"],
  ["Deque", "collections.deque"],
  ["AbstractSet", "collections.abc.Set"],
]);
const ABSTRACT_CLASS = /^(?:Async)?(?:Iterable|Iterator|Generator)$|^(?:Mutable)?(?:Mapping|Sequence)$|^MutableSet$/;

export class Definitions {
  readonly #program: Program;
  readonly #reader: ModuleReader;
  readonly #siblings: readonly string[];
  readonly #bindings = new Map<string, readonly string[]>();
  readonly #origins = new Map<PyObject, Origin>();
  readonly #imported = new Set<string>();
  readonly #indexed = new Set<ReadonlyMap<string, Binding>>();
  readonly #sources = new Map<string, string>();
  readonly #writesNamespace = new Map<string, boolean>();
  readonly #followed = new Map<string, Step>();
  readonly #texts = new Map<string, ReadonlyMap<string, DefinitionText>>();

  /** `siblings` are the modules in the project's source that another project documents. */
  constructor(program: Program, reader: ModuleReader, siblings: readonly string[]) {
    this.#program = program;
    this.#siblings = siblings;
    this.#reader = reader;
    for (const [name, { object: module }] of program.modules) {
      if (module.name === name) this.#index(name, "", module.members);
      // After `try: import dep` and `except ImportError: dep = None`, the package is one of two candidates for `dep`.
      const objects = [...module.members.values()].flatMap(({ object }) => [object, ...(object.candidates ?? [])]);
      for (const { outside } of objects) if (outside) this.#imported.add(rootOf(outside));
    }
  }

  isOwn(name: string): boolean {
    return isWithinAny(name, this.#program.packages) && !isWithinAny(name, this.#siblings);
  }

  /** The package that a name lies in. A namespace is shared by many: for `zope.event.notify` it is `zope.event`. */
  packageOf(name: string): string {
    const outer = parentOf(name) && this.packageOf(parentOf(name));
    return !outer || (this.#reader.isNamespace(outer) && this.#reader.has(name)) ? name : outer;
  }

  isInstalled(name: string): boolean {
    return this.#reader.has(rootOf(name));
  }

  /** Whether the project imports another project's package of this name. */
  isImported(root: string): boolean {
    return this.#imported.has(root);
  }

  fileOfModule(name: string): string | undefined {
    return this.#program.modules.get(name)?.place;
  }

  isModule(name: string): boolean {
    const found = this.follow(name);
    return found.kind === "defined" && found.object.kind === "module";
  }

  classAt(name: string): PyObject | undefined {
    const found = name ? this.follow(name) : undefined;
    return found?.kind === "defined" && found.object.kind === "class" ? found.object : undefined;
  }

  /** The module and the class that Sphinx takes for the current ones in an object's description. */
  scopeOf(name: string): { module: string; cls: string } {
    let module = name;
    while (module && (!this.#hasModule(module) || !this.isModule(module))) module = parentOf(module);
    const cls = [name, parentOf(name)].find((one) => one.length > module.length && this.classAt(one));
    return { module, cls: cls?.slice(module ? module.length + 1 : 0) ?? "" };
  }

  sourceOf(module: string): string {
    return obtain(this.#sources, module, () => this.#reader.textOf(module));
  }

  originOf(object: PyObject): Origin | undefined {
    return this.#origins.get(object);
  }

  textOf(module: string, qualname: string): DefinitionText | undefined {
    return obtain(this.#texts, module, () => definitionTexts(this.sourceOf(module))).get(qualname);
  }

  /** The full name that a dotted name stands for in a module's text, if the module binds its first segment. */
  qualify(module: string, name: string): string | undefined {
    const head = rootOf(name);
    // An import under `if TYPE_CHECKING:` is what the author means, even where the running program has `Box = Any`.
    const forCheckers = this.#typingOnly(module).get(head)?.object;
    if (forCheckers?.outside) return forCheckers.outside + name.slice(head.length);
    // `#program` holds the project alone, and so lacks what `from dep import *` binds. `#reader` can read `dep` too.
    const isOpen = this.#program.modules.get(module)?.object.mayDefine?.(head);
    const imported = isOpen ? this.#reader.read(module)?.members.get(head)?.object.outside : undefined;
    if (imported && !this.isOwn(imported)) return imported + name.slice(head.length);
    return forCheckers || this.#module(module)?.members.has(head) ? `${module}.${name}` : undefined;
  }

  /** The full name that a word stands for in each of the project's modules that defines or imports it. */
  bindingsOf(word: string): readonly string[] {
    return obtain(this.#bindings, word, () =>
      [...this.#program.modules].flatMap(([module, { object }]) => {
        if (object.members.has(word)) return `${module}.${word}`;
        const mayBeForCheckers = this.textOf(module, "")?.imports.some((line) => line.includes(word));
        return (mayBeForCheckers && this.qualify(module, word)) || [];
      }),
    );
  }

  /** Follows a name through imports and base classes, as far as it can be followed. */
  follow(name: string): Step {
    return obtain(this.#followed, name, (): Step => {
      let step = this.step(name);
      for (let steps = 1; step.kind === "elsewhere"; steps++) {
        if (step.hasOtherBases || steps === MOST_STEPS) return { kind: "unknown", path: step.path };
        step = this.step(step.path);
      }
      return step;
    });
  }

  /** Follows a name one step: it reads the module that the name lies in, and none that this imports. */
  step(name: string): Step {
    let first: Step | undefined;
    // `kit.Closet.open` may lie in the module kit/Closet.py, or in the class of that name, which hides it.
    for (let module = parentOf(name); module; module = parentOf(module)) {
      if (!this.#hasModule(module)) continue;
      const step = this.#stepInside(module, name);
      if (step.kind !== "missing" && step.kind !== "unknown") return step;
      first ??= step;
    }
    // An import from typing_extensions is recorded as one from typing, which may lack the name in this Python.
    const backport = name.replace(/^typing\./, "typing_extensions.");
    if (first && backport !== name && this.#reader.has("typing_extensions"))
      return { kind: "elsewhere", path: backport };
    return first ?? this.#asModule(name) ?? { kind: "not-installed", path: name };
  }

  /** A class and its bases, as far as they can be read: in Python's order within a module, else depth first. */
  ancestorsOf(cls: PyObject, found = new Set<PyObject>()): Set<PyObject> {
    for (const ancestor of cls.mro ?? []) {
      const base = ancestor.outside ? this.follow(runtimeClassOf(ancestor.outside)) : undefined;
      if (!base) found.add(ancestor);
      else if (base.kind === "defined" && !found.has(base.object)) this.ancestorsOf(base.object, found);
    }
    return found;
  }

  /** The paths of a class's bases that have no source and may have the member. A base of unknown name is `""`. */
  unreadBasesOf({ mro = [] }: PyObject, member: string): string[] {
    if (mro.length === 0) return [""];
    return mro.flatMap(({ kind, outside, mayDefine }) => {
      if (!outside) return kind === "class" ? [] : "";
      const path = runtimeClassOf(outside);
      return this.classAt(path) || mayDefine?.(member) === false ? [] : path;
    });
  }

  #stepInside(module: string, name: string): Step {
    let object = this.#module(module);
    if (!object) return { kind: "compiled", path: name };
    let [path, inClass]: [string, string?] = [module];
    for (const leaf of name.slice(module.length + 1).split(".")) {
      const rest = name.slice(path.length);
      if (object.outside) return { kind: "elsewhere", path: object.outside + rest };
      const isMember: boolean = object.kind === "class";
      inClass = isMember && rest === `.${leaf}` ? path : undefined;
      const holder: PyObject | undefined = isMember ? definerOf(object, leaf) : object;
      if (holder?.outside) {
        const hasOtherBases = mayComeFromLaterBase(object, holder, leaf);
        return { kind: "elsewhere", path: runtimeClassOf(holder.outside) + rest, inClass, hasOtherBases };
      }
      const next: PyObject | undefined = holder && this.#member(holder, leaf);
      path = `${path}.${leaf}`;
      if (!next) return this.#asModule(name) ?? this.#absent(object, leaf, rest, name, inClass);
      const binding = isMember ? holder?.members.get(leaf) : undefined;
      if (holder && binding && holdsDefaultValue(holder, leaf, binding)) return { kind: "unknown", path: name };
      object = definitionAmong(next, path);
    }
    // `from . import sub` in a package's `__init__` names the submodule by its own path.
    if (object.outside === name) return this.#asModule(name) ?? { kind: "unknown", path: name };
    if (object.outside) return { kind: "elsewhere", path: object.outside, inClass };
    const origin = this.originOf(object);
    return { kind: "defined", path: origin ? `${origin.module}.${origin.qualname}` : name, object, origin, inClass };
  }

  #member({ kind, name = "", members }: PyObject, leaf: string): PyObject | undefined {
    const held = members.get(leaf)?.object;
    // The project's own `Size = Any` may stand in for what `if TYPE_CHECKING:` defines.
    const mayBeStandIn = !held || (this.isOwn(name) && !/^(?:class|function|module)$/.test(held.kind));
    return (kind === "module" && mayBeStandIn ? this.#typingOnly(name).get(leaf)?.object : undefined) ?? held;
  }

  /** The step for a name that its module or class does not list. Only a module that was read in full surely lacks it. */
  #absent(holder: PyObject, leaf: string, rest: string, path: string, inClass?: string): Step {
    if (holder.compiledStar) return { kind: "elsewhere", path: holder.compiledStar + rest };
    const isCertain = holder.kind === "module" && !holder.mayDefine?.(leaf) && !this.#mayMake(holder.name ?? "", leaf);
    return { kind: isCertain ? "missing" : "unknown", path, inClass };
  }

  /** Whether a module may have a name that reading it did not find: a function may bind it, or a stub leave it out. */
  #mayMake(module: string, name: string): boolean {
    if (name.startsWith("__") || this.#hasModule(`${module}.${name}`) || this.#reader.hasOnlyStub(module)) return true;
    const source = this.sourceOf(module);
    if (obtain(this.#writesNamespace, module, () => WRITES_NAMESPACE.test(source) || PASSES_OWN_NAME.test(source)))
      return true;
    return source.includes("global ") && new RegExp(`^[ \\t]*global .*\\b${name}\\b`, "m").test(source);
  }

  /** `#program` leaves out the project's tests, and modules that fail on import. `#reader` finds those too. */
  #hasModule(name: string): boolean {
    return this.#program.modules.has(name) || this.#reader.has(name);
  }

  #asModule(name: string): Step | undefined {
    const object: PyObject = { kind: "module", name, members: new Map() };
    return this.#hasModule(name) ? { kind: "defined", path: name, object } : undefined;
  }

  #module(name: string): PyObject | undefined {
    const own = this.#program.modules.get(name)?.object;
    const module = own ?? this.#reader.read(name);
    if (module && !own) this.#index(name, "", module.members);
    return module;
  }

  #typingOnly(module: string): ReadonlyMap<string, Binding> {
    const bindings = this.#reader.typingOnly(module);
    this.#index(module, "", bindings);
    return bindings;
  }

  #index(module: string, prefix: string, members: ReadonlyMap<string, Binding>): void {
    if (this.#indexed.has(members)) return;
    this.#indexed.add(members);
    for (const [leaf, binding] of members) {
      const object = definitionAmong(binding.object, `${module}.${prefix}${leaf}`);
      if ((object === binding.object && !makesItsObject(binding)) || this.#origins.has(object)) continue;
      this.#origins.set(object, { module, qualname: prefix + leaf, place: binding.place });
      if (object.kind === "class") this.#index(module, `${prefix}${leaf}.`, object.members);
    }
  }
}

/** Whether a statement creates its object, as `class A` and `T = TypeVar("T")` do, or only names it, as `B = A` does. */
function makesItsObject({ object, route, from }: Binding): boolean {
  if (object.outside || object.kind === "module") return false;
  if (object.kind === "class" || object.kind === "function") return route === "definition";
  return (route === "definition" || route === "assignment") && from === undefined;
}

/** After `class Secure: …` and `if not ssl: Secure = Dummy`, docs that show `Secure` show the class of that name. */
function definitionAmong(object: PyObject, path: string): PyObject {
  const [named, ...others] = object.candidates?.filter(({ name }) => name === path) ?? [];
  return named && others.length === 0 ? named : object;
}

/** In `class D(B, C)`, what B merely inherits may be overridden by C. */
function mayComeFromLaterBase({ mro = [] }: PyObject, base: PyObject, member: string): boolean {
  const later = mro.slice(mro.indexOf(base) + 1);
  return later.some((ancestor) => ancestor.members.has(member) || ancestor.mayDefine?.(member));
}

/** `class Bag(typing.Dict[str, int])` derives from `dict`. */
function runtimeClassOf(base: string): string {
  if (parentOf(base) !== "typing") return base;
  const name = leafOf(base);
  return TYPING_ALIASES.get(name) ?? (ABSTRACT_CLASS.test(name) ? `collections.abc.${name}` : base);
}
