// The state of a trace: the whole project's (`Project`), one import's (`Run`), and one body of code (`Frame`).
import { obtain } from "../../collections.js";
import type { Warning } from "../../errors.js";
import type { PythonVersion } from "../program.js";
import type { SourceTree } from "../source-tree.js";
import type { PythonParser } from "../syntax/parser.js";
import { type External, type Module, opaque, Scope, type Value, type Variable } from "./values.js";

export class Project {
  readonly tree: SourceTree;
  readonly parser: PythonParser;
  /** The Python that the code is to run on, when that is known. */
  readonly version?: PythonVersion;
  /** `sys.modules`, for the project's own names. */
  readonly modules = new Scope();
  readonly externals = new Map<string, External>();
  readonly warnings = new Map<string, TraceWarning>();
  /** Members that are set on a class which cannot be told: `save` after `setattr(find_class(), "save", save)`. */
  readonly patchedMembers = new Set<string>();
  /** Set when a module is traced alone. Its imports are then not followed, except to list what `*` takes. */
  starSource?: (module: string) => Module | undefined;
  importDepth = 0;

  constructor(tree: SourceTree, parser: PythonParser, version?: PythonVersion) {
    this.tree = tree;
    this.parser = parser;
    this.version = version;
  }
}

/** A warning, with the modules whose names it leaves unknown, and the values that are given such a name. */
interface TraceWarning {
  readonly warning: Warning;
  readonly modules: Set<string>;
  readonly values: Set<Value>;
}

/** What each name held before a branch wrote to it, so that the `else` can start from the same state as the `if`. */
export interface UndoLog {
  /** Scopes with this serial number or a later one were made inside the branch, and need no undoing. */
  readonly since: number;
  readonly before: Map<Scope, Map<string, Variable | undefined>>;
}

/** The import of one module, or the calls to its `__getattr__` afterwards, with every call that this leads to. */
export class Run {
  /** The exceptions that some enclosing `try` catches. */
  caught: readonly string[] = [];
  undoLog?: UndoLog;
  /** Loops and calls use these up, so that even `while True:` ends. */
  stepsLeft = 500_000;
  /** How many calls are under way. */
  depth = 0;
  /** Follow every call into the project's functions, not only those that work on namespaces. */
  followsEveryCall = false;
  /** How many statements may or may not have raised: `if unknown: raise AttributeError(name)`. */
  possibleRaises = 0;
  /** How often something outside the project was imported, which may or may not be installed. */
  outsideImports = 0;
  /** How many loops are under way. */
  loops = 0;
  /** In a step of a loop that may not be taken: `for name in names: if unknown(name): __all__.append(name)`. */
  speculative = false;
  /** The code never runs, as under `if TYPE_CHECKING:`, so nothing in it is worth a warning. */
  isQuiet = false;
}

export interface Frame {
  readonly project: Project;
  readonly run: Run;
  readonly module: Module;
  readonly scope: Scope;
  /** The scopes between this one and the module's, innermost first. */
  readonly closure: readonly Scope[];
  readonly kind: "module" | "class" | "function";
  /** What the qualified names of definitions here begin with. */
  readonly qualifier: string;
  readonly globals: Set<string>;
  /** What the function may have returned already: `Old` after `if unknown: return Old`. */
  readonly returns: Value[];
  /** How often a loop may or may not have been left: `if unknown: break`. */
  possibleBreaks: number;
  line: number;
}

/** A Python exception on its way up. Not an Error, since no stack trace is wanted. */
export class Raised {
  readonly exception: string;

  constructor(exception: string) {
    this.exception = exception;
  }
}

export function moduleFrame(project: Project, module: Module, run = new Run()): Frame {
  const { scope } = module;
  return {
    project,
    run,
    module,
    scope,
    closure: [],
    kind: "module",
    qualifier: "",
    globals: new Set(),
    returns: [],
    possibleBreaks: 0,
    line: 1,
  };
}

/** A frame for a class body, a call or a comprehension. */
export function innerFrame(outer: Frame, own: Partial<Frame> & Pick<Frame, "scope" | "kind">): Frame {
  return { ...outer, closure: closureOf(outer), globals: new Set(), returns: [], ...own };
}

/** The scopes that code nested in a frame can see. A class body's is not among them. */
export function closureOf(frame: Frame): readonly Scope[] {
  return frame.kind === "function" ? [frame.scope, ...frame.closure] : frame.closure;
}

export function fileAndLine({ module, line }: Pick<Frame, "module" | "line">): string {
  const file = module.files.source ?? module.files.stub;
  return file ? `${file.path}:${line}` : module.name;
}

/** `module` is the one whose names are left unknown, which need not be the one with the helper that does it. */
export function warn(frame: Frame, message: string, module = frame.module.name, value?: Value): void {
  if (!frame.run.isQuiet) warnAt(frame.project, { place: fileAndLine(frame), message }, module, value && [value]);
}

/** A loop or a helper can meet the same trouble many times, and it is told once. */
export function warnAt({ warnings }: Project, warning: Warning, module: string, unnamed: readonly Value[] = []): void {
  const key = `${warning.place} ${warning.message}`;
  const { modules, values } = obtain(warnings, key, () => ({
    warning,
    modules: new Set<string>(),
    values: new Set<Value>(),
  }));
  modules.add(module);
  for (const value of unnamed) values.add(value);
}

export function external(project: Project, path: string): External {
  // typing_extensions stands in for typing, and `try` often chooses between them.
  const usual = path.replace(/^typing_extensions\b/, "typing");
  return obtain(project.externals, usual, () => ({ kind: "external", path: usual }));
}

/** Binds or unbinds a name, in such a way that an enclosing branch can undo it. */
export function write({ run: { undoLog } }: Frame, scope: Scope, name: string, variable: Variable | undefined): void {
  if (undoLog && scope.serial < undoLog.since) {
    const before = obtain(undoLog.before, scope, () => new Map());
    if (!before.has(name)) before.set(name, scope.variables.get(name));
  }
  scope.put(name, variable);
}

/** Counts the steps of a loop or a call. False when none is left. */
export function spendSteps(frame: Frame, amount = 1): boolean {
  const had = frame.run.stepsLeft > 0;
  frame.run.stepsLeft -= amount;
  if (had && frame.run.stepsLeft <= 0) warn(frame, "too much computation to follow; names that it makes are not seen");
  return frame.run.stepsLeft > 0;
}

/** Runs `work` with some of the run's settings changed. */
export function withSettings<T>(
  run: Run,
  settings: Partial<Pick<Run, "caught" | "followsEveryCall" | "loops" | "speculative" | "depth">>,
  work: () => T,
): T {
  const { caught, followsEveryCall, loops, speculative, depth } = run;
  Object.assign(run, settings);
  try {
    return work();
  } finally {
    Object.assign(run, { caught, followsEveryCall, loops, speculative, depth });
  }
}

const PARENTS: ReadonlyMap<string, string> = new Map([
  ["ModuleNotFoundError", "ImportError"],
  ["KeyError", "LookupError"],
  ["IndexError", "LookupError"],
]);

export function catches(handled: readonly string[], exception: string): boolean {
  return handled.some(
    (name) => name === exception || name === PARENTS.get(exception) || /^(?:Base)?Exception$/.test(name),
  );
}

/**
 * The result of looking up something that is not there. Inside `try: table[key] … except KeyError:`, it raises.
 * Elsewhere the code presumably works and the trace missed the binding, so the value is unknown.
 */
export function missing(frame: Frame, exception: string): Value {
  if (catches(frame.run.caught, exception)) throw new Raised(exception);
  return opaque();
}

/** The result of `work`, or undefined when it raises the exception. */
export function attempt<T>(frame: Frame, exception: string, work: () => T): T | undefined {
  try {
    return withSettings(frame.run, { caught: [...frame.run.caught, exception] }, work);
  } catch (error) {
    if (error instanceof Raised) return undefined;
    throw error;
  }
}

/** The result of a look-up that may or may not raise: `getattr(module, unknown)`. */
export function unknownOrRaises(frame: Frame): Value {
  frame.run.possibleRaises++;
  return { kind: "opaque", fetchedFrom: "source" };
}
