// What an expression is known to be. One record stands for one Python object, so identity carries over.

import type { Warning } from "../../errors.js";
import type { ModuleFiles } from "../source-tree.js";
import type { Literal, SequenceForm, Signature, Statement } from "../syntax/tree.js";

export type Value = Constant | Sequence | Dict | Module | Class | Func | External | Method | PartialCall | Opaque;

interface Constant {
  readonly kind: "constant";
  readonly value: Literal;
}

export interface Sequence {
  readonly kind: "sequence";
  readonly form: SequenceForm;
  items: Value[];
  /** It may hold more than `items`. */
  partial: boolean;
  /** Its first items were added on a path that may not be taken: `if unknown: errors.append(error)`. */
  mayBeEmpty?: boolean;
  /** `names` for `set(names)`. */
  readonly copyOf?: Value;
}

/** A dict, or a view of a namespace such as `globals()`. */
export interface Dict {
  readonly kind: "dict";
  readonly scope: Scope;
  readonly isNamespace: boolean;
}

export class Module {
  readonly kind = "module";
  readonly name: string;
  readonly files: ModuleFiles;
  readonly scope = new Scope();
  state: "running" | "done" | "failed" = "running";
  /** The warning about `sys.modules[__name__] = LazyModule()`, if it does that. */
  replacement?: Warning;
  /** It has nothing but imports. */
  isShim = false;
  /** `_ext` after `from ._ext import *`, where that is a compiled module with no stub. */
  readonly compiledStarImports: Module[] = [];
  /** For a module with only a stub, the names that it must have: source imports them from it, or the docs list them. */
  readonly confirmedNames = new Set<string>();
  /** What the project tries to import from it and does not find, such as an extension module that is not built. */
  readonly optionalNames = new Set<string>();
  /** The statements under `if TYPE_CHECKING:`. */
  readonly typingOnly: Statement[] = [];
  /** What its `__getattr__` or `lazy_loader` gives. Filled in once every module has been traced. */
  readonly dynamicAttributes = new Map<string, Variable>();
  /** The names that its `__getattr__` is being called with, so that `from . import name` inside it does not recurse. */
  readonly pendingGetattrs = new Set<Literal>();
  /** Names that `lazy_loader` supplies on first use. */
  readonly lazy = new Map<string, () => Value | undefined>();

  constructor(name: string, files: ModuleFiles) {
    this.name = name;
    this.files = files;
  }
}

interface HasAttributes {
  /** Those that were read but never seen to be set, so that `a = obj.x` and `b = obj.x` are one object. */
  attributes?: Map<string, Value>;
}

interface Definition extends HasAttributes {
  readonly qualname: string;
  readonly module: Module;
  /** A class's members or a function's attributes, `__module__` among them when it is set. */
  readonly scope: Scope;
  decorators: readonly Value[];
}

export interface Class extends Definition {
  readonly kind: "class";
  readonly bases: readonly Value[];
  readonly metaclass?: Value;
  /** The names that its body annotates and assigns: `key` after `key: Callable = identity`. */
  readonly annotated?: ReadonlySet<string>;
}

export interface Func extends Definition {
  readonly kind: "function";
  /** The text of the `def`. Empty for a lambda. */
  readonly source: string;
  readonly line: number;
  /** The scopes of the calls that it was defined in, innermost first. */
  readonly closure: readonly Scope[];
  readonly signature: () => Signature | undefined;
  /** Found out at its first call. */
  worksOnNamespaces?: boolean;
  /** It is a coroutine function or a generator, so a call runs none of its body. */
  isSuspended?: boolean;
}

/** Something from outside the project, known only by its path. There is one record for each path. */
export interface External {
  readonly kind: "external";
  readonly path: string;
  /** Something has imported it as a module. */
  isModule?: boolean;
}

export interface Arguments {
  readonly positional: readonly Value[];
  readonly keywords: ReadonlyMap<string, Value>;
  /** A `*` or `**` of something unknown may have added more. */
  readonly partial: boolean;
}

/** A bound method of a string, a list or a dict: `__all__.append`. */
export interface Method extends HasAttributes {
  readonly kind: "method";
  readonly self: string | Sequence | Dict;
  readonly name: string;
}

/** `functools.partial(callee, …)`. */
export interface PartialCall extends HasAttributes {
  readonly kind: "partial";
  readonly callee: Value;
  readonly args: Arguments;
}

/** An object whose content is unknown. It still has an identity, so its re-exports can be followed. */
export interface Opaque extends HasAttributes {
  readonly kind: "opaque";
  readonly knownToBe?: "type" | "class" | "instance";
  /** For an instance of one of the project's classes, that class. */
  readonly instanceOf?: Class;
  /** For a type, the call that made it: `TypeVar` for `typing.TypeVar("T")`. */
  readonly madeBy?: string;
  /** `Base` for `Base[T]`. */
  readonly origin?: Value;
  /** What it may be: `A` and `B` after `X = A if unknown else B`. */
  readonly candidates?: readonly Value[];
  /** Looks it up afterwards: `from a import X` while `a`, in a circular import, has not bound `X` yet. */
  resolveLater?: () => Value | undefined;
  /** Set where it is fetched, and not made by a call: `from ._compiled import X`, or `X = table[unknown]`. */
  readonly fetchedFrom?: "compiled" | "source";
  /** Set on the unknown name that a `__getattr__` is tried with. `if name == "Old":` adds "Old" to it. */
  readonly testedFor?: Set<string>;
  /** Set on `sys.platform` and what is worked out from it. */
  readonly onLinux?: Value;
  /** Set on `sys.version_info` and its parts: one value for each Python in support. */
  readonly byVersion?: readonly Value[];
}

/** A name's value, and the statement that bound it. */
export interface Variable {
  readonly value: Value;
  /**
   * `dynamic`: `globals()[name] = value`, or `setattr`. `loop`: `cls` after `for cls in (A, B):`.
   * `inferred`: never seen to be bound, but `from module import name` elsewhere counts on it.
   */
  readonly how:
    | "definition"
    | "assignment"
    | "import"
    | "import-as-itself"
    | "star"
    | "submodule"
    | "dynamic"
    | "inferred"
    | "loop";
  readonly place: string;
  /** The last segment of the name that it was read from: `Long` for `Short = core.Long`. */
  readonly from?: string;
  /** What other platforms bind in its place: `_win.swing`, where the value is `_posix.swing`. */
  readonly twins?: readonly Value[];
}

let created = 0;

/** A namespace: of a module, a class or a call, or a dict with strings for keys. */
export class Scope {
  readonly variables = new Map<string, Variable>();
  /** It may hold names that could not be seen. */
  hasUnknownNames = false;
  /** Names that it may or may not hold: `x` after `for cls in classes: if unknown(cls): setattr(cls, "x", …)`. */
  possibleNames?: Set<string>;
  /** `globals().clear()` was called, so the module's functions may no longer be those of its text. */
  wasCleared?: boolean;
  /** Tells a scope that is older than a branch from one made inside it. */
  readonly serial = created++;

  get(name: string): Value | undefined {
    return this.variables.get(name)?.value;
  }

  define(name: string, value: Value, place: string): void {
    this.put(name, { value, how: "definition", place });
  }

  notePossible(name: string): void {
    this.possibleNames ??= new Set();
    this.possibleNames.add(name);
  }

  /** Binds a name, or with no variable unbinds it. */
  put(name: string, variable: Variable | undefined): void {
    if (variable) this.variables.set(name, variable);
    else this.variables.delete(name);
  }
}

/** Doubling a list a few dozen times must not exhaust memory. */
const LONGEST = 1_000_000;

export function constant(value: Literal): Constant {
  return { kind: "constant", value };
}

export function opaque(knownToBe?: Opaque["knownToBe"]): Opaque {
  return { kind: "opaque", knownToBe };
}

/** A constant for a known answer, and an unknown for none. */
export function constantOrUnknown(known: Literal | undefined): Value {
  return known === undefined ? opaque() : constant(known);
}

export function sequence(items: Value[], partial = false, form: SequenceForm = "list"): Sequence {
  return { kind: "sequence", form, items, partial };
}

export function dict(scope = new Scope(), isNamespace = false): Dict {
  return { kind: "dict", scope, isNamespace };
}

export function argumentsOf(...positional: Value[]): Arguments {
  return { positional, keywords: new Map(), partial: false };
}

/** Whether nothing at all is known of a value, not even where it came from. */
export function isUnknown(value: Value): boolean {
  return value.kind === "opaque" && !value.knownToBe && !value.resolveLater && !value.candidates;
}

/** The path of something from outside the project, such as `enum.Flag`. For any other value, the empty string. */
export function pathOf(value: Value): string {
  return value.kind === "external" ? value.path : "";
}

export function textOf(value: Value | undefined): string | undefined {
  return value?.kind === "constant" && typeof value.value === "string" ? value.value : undefined;
}

export function numberOf(value: Value | undefined): number | undefined {
  return value?.kind === "constant" && typeof value.value === "number" ? value.value : undefined;
}

/** A new list of what iterating over the value gives. */
export function itemsOf(value: Value | undefined): Sequence {
  if (value?.kind === "sequence") return sequence([...value.items], value.partial);
  if (value?.kind === "dict")
    return sequence([...value.scope.variables.keys()].map(constant), value.scope.hasUnknownNames);
  return sequence([], true);
}

/** The strings among a value's items. */
export function textsOf(value: Value | undefined): string[] {
  return itemsOf(value).items.flatMap((item) => textOf(item) ?? []);
}

/** Adds a value's items to a sequence. */
export function extend(target: Sequence, more: Value | undefined): Sequence {
  const { items, partial } = itemsOf(more);
  const fits = target.items.length + items.length <= LONGEST;
  if (fits) for (const item of items) target.items.push(item);
  target.partial ||= partial || !fits;
  return target;
}

/** Whether Python would take the value as true; undefined when that cannot be told. */
export function truthOf(value: Value): boolean | undefined {
  switch (value.kind) {
    case "constant":
      return Boolean(value.value);
    case "sequence":
      return value.mayBeEmpty ? undefined : value.items.length > 0 || (value.partial ? undefined : false);
    case "dict":
      return value.scope.variables.size > 0 || (value.scope.hasUnknownNames ? undefined : false);
    case "module":
    case "class":
    case "function":
      return true;
    case "external":
      return value.isModule;
    default:
      return undefined;
  }
}

/** The value that is one of these. */
export function either(values: readonly Value[]): Value {
  const all = values.flatMap((value) => (value.kind === "opaque" && value.candidates) || [value]);
  const [first = opaque(), ...others] = new Set(all);
  const equal = (other: Value): boolean =>
    other.kind === "constant" && first.kind === "constant" && other.value === first.value;
  return others.every(equal) ? first : { kind: "opaque", candidates: [first, ...others].slice(0, 16) };
}

/** What a value has turned out to be, after a circular import or by a stub. Any other value is itself. */
export function resolved(value: Value): Value {
  let current = value;
  for (let hops = 0; hops < 100; hops++) {
    const next: Value | undefined = current.kind === "opaque" ? current.resolveLater?.() : undefined;
    if (!next) break;
    current = next;
  }
  return current;
}
