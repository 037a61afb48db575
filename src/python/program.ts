// What is known of a project's Python objects. Source text and the interpreter both yield this.
import type { Warning } from "../errors.js";

/** One object. Two names are aliases when they lead to the very same record. */
export interface PyObject {
  /** `type` is what an annotation may name, other than a class: a union, a generic alias, a TypeVar. */
  readonly kind: "module" | "class" | "function" | "type" | "instance" | "unknown";
  /** `T = TypeVar("T")` is a variable, as a ParamSpec and a TypeVarTuple are. `Size = int | str` is an alias. */
  readonly typeForm?: "variable" | "alias";
  /** A module's name, or the `__module__.__qualname__` of a class or function. */
  readonly name?: string;
  /** Its `__module__` was set: `Bar.__module__ = "pack"`. Annotations then use `name`, whether or not that can be imported. */
  readonly hasExplicitModule?: boolean;
  /** The path that it is imported by, when it comes from outside the project. */
  readonly outside?: string;
  /** The names in a module's or a class's own namespace. */
  readonly members: ReadonlyMap<string, Binding>;
  /** A class's ancestors, in the order that Python searches them, itself first. */
  readonly mro?: readonly PyObject[];
  /** Whether a class or module may have a member that `members` lacks: `dict` has `update`, and a metaclass can add any. */
  readonly mayDefine?: (member: string) => boolean;
  /** The text shows one of the project's metaclasses on the class or on an ancestor. */
  readonly hasMetaclass?: boolean;
  /** A metaclass, a decorator or an `__init_subclass__` runs on the class, and is not known to add nothing. */
  readonly hasHooks?: boolean;
  /** The class is known only from a `.pyi`, which may leave out a member that overrides another of the same type. */
  readonly isFromStub?: boolean;
  /** The names of each member of an enumeration that has several: `RED` and `CRIMSON` after `RED = 1; CRIMSON = 1`. */
  readonly enumAliases?: readonly (readonly string[])[];
  /** For a module with `from _struct import *`, the compiled module that its other names come from. */
  readonly compiledStar?: string;
  /** What the object might be: `A` and `B` after `X = A if unknown else B`. */
  readonly candidates?: readonly PyObject[];
}

/**
 * How a name came by its object.
 * An `export` is an import that the module offers to others; a `shim` keeps an old path working.
 */
export type Route = "definition" | "assignment" | "export" | "shim" | "import";

export interface Binding {
  readonly object: PyObject;
  readonly route: Route;
  readonly place: string;
  /** The last segment of the name that it was imported or assigned from. */
  readonly from?: string;
  /** In a class, the name is annotated, or `__init__` sets it on each instance. */
  readonly isField?: boolean;
  /** The classes or functions that other platforms than Linux have under this name. */
  readonly twins?: readonly PyObject[];
}

export interface Program {
  /** By the name that imports them. Through `sys.modules`, that can differ from a module's own name. */
  readonly modules: ReadonlyMap<string, Binding>;
  /** The project's own packages, by dotted name. */
  readonly packages: readonly string[];
  readonly warnings: readonly Warning[];
  /** What each of the warnings is about. Only text has these. */
  readonly subjects?: ReadonlyMap<Warning, WarningSubject>;
}

interface WarningSubject {
  /** The modules whose names it leaves unknown. */
  readonly modules: ReadonlySet<string>;
  /** The objects that are bound to a name which cannot be told: `Bar` in `globals()[unknown] = Bar`. */
  readonly objects: readonly PyObject[];
}

/** The first three numbers of `sys.version_info`. */
export type PythonVersion = readonly [number, number, number];

/** Reads any module that could be imported, without the modules that it imports: their names are all `outside`. */
export interface ModuleReader {
  has(module: string): boolean;
  hasOnlyStub(module: string): boolean;
  /** Whether it is a package with no `__init__`, which several projects can share. */
  isNamespace(module: string): boolean;
  /** Undefined for a module that is compiled, or cannot be read. */
  read(module: string): PyObject | undefined;
  /** What the module binds under `if TYPE_CHECKING:`. */
  typingOnly(module: string): ReadonlyMap<string, Binding>;
  /** Its source, or the empty string. */
  textOf(module: string): string;
}

/** The names that a reader of the program is asked about, since a module's `__getattr__` cannot be listed. */
export interface Questions {
  /** Names that the docs say exist. */
  readonly documented: readonly string[];
  /** Names that may or may not exist, such as those of an earlier release. */
  readonly possible: readonly string[];
}
