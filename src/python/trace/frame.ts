// The state of a trace: the run as a whole (`Machine`), one module's part in it (`Run`), and one body of code (`Frame`).
import { obtain } from "../../collections.js";
import type { Warning } from "../../errors.js";
import type { SourceTree } from "../source-tree.js";
import type { PythonParser } from "../syntax/parser.js";
import type { Scope, Slot } from "./scope.js";
import { type External, type Module, opaque, type Value } from "./values.js";

export interface Machine {
  readonly tree: SourceTree;
  readonly parser: PythonParser;
  /** `sys.modules`, for the project's own names. */
  readonly modules: Scope;
  readonly externals: Map<string, External>;
  readonly warnings: Map<string, Warning>;
  importDepth: number;
}

/** Where a branch began, and what each name that it wrote held before. */
export interface Journal {
  readonly since: number;
  readonly before: Map<Scope, Map<string, Slot | undefined>>;
}

/** The import of one module, or one question put to it afterwards, with every call that this leads to. */
export interface Run {
  /** The exceptions that some enclosing `try` catches. */
  guards: readonly string[];
  journal?: Journal;
  /** What is left for loops and calls. It keeps every trace short, whatever the code does. */
  fuel: number;
  depth: number;
  /** Follow every call into the project's functions, not only those that work on namespaces. */
  thorough: boolean;
  /** How often a branch that may have raised was passed over. */
  doubts: number;
  /** How often something outside the project was imported, which may or may not be installed. */
  outsideImports: number;
  /** How many loops are under way. */
  loops: number;
  /** Inside a loop, at a step that may not really be taken. */
  speculative: boolean;
  /** It traces what never runs, so nothing in it is worth a warning. */
  readonly isQuiet?: boolean;
}

export interface Frame {
  readonly machine: Machine;
  readonly run: Run;
  readonly module: Module;
  readonly scope: Scope;
  /** The scopes between this one and the module's, innermost first. */
  readonly closure: readonly Scope[];
  readonly kind: "module" | "class" | "function";
  /** What the qualified names of definitions here begin with. */
  readonly qualifier: string;
  readonly globals: Set<string>;
  /** What branches that may or may not be taken have returned. */
  readonly returns: Value[];
  line: number;
}

/** A Python exception on its way up. Not an Error, since no stack trace is wanted. */
export class Raised {
  readonly exception: string;

  constructor(exception: string) {
    this.exception = exception;
  }
}

export function newRun(fuel: number): Run {
  return { guards: [], fuel, depth: 0, thorough: false, doubts: 0, outsideImports: 0, loops: 0, speculative: false };
}

export function moduleFrame(machine: Machine, module: Module, run: Run): Frame {
  const { scope } = module;
  return {
    machine,
    run,
    module,
    scope,
    closure: [],
    kind: "module",
    qualifier: "",
    globals: new Set(),
    returns: [],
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

export function placeOf({ module, line }: Pick<Frame, "module" | "line">): string {
  const file = module.files.source ?? module.files.stub;
  return file ? `${file.path}:${line}` : module.name;
}

export function warn(frame: Frame, message: string): void {
  if (!frame.run.isQuiet) warnAt(frame.machine, placeOf(frame), message);
}

/** A loop or a helper can meet the same trouble many times, and it is told once. */
export function warnAt({ warnings }: Machine, place: string, message: string): void {
  warnings.set(`${place} ${message}`, { place, message });
}

export function external(machine: Machine, path: string): External {
  // typing_extensions stands in for typing, and `try` often chooses between them.
  const usual = path.replace(/^typing_extensions\b/, "typing");
  return obtain(machine.externals, usual, () => ({ kind: "external", path: usual }));
}

/** Binds or unbinds a name, in such a way that an enclosing branch can undo it. */
export function write({ run: { journal } }: Frame, scope: Scope, name: string, slot: Slot | undefined): void {
  if (journal && scope.serial < journal.since) {
    obtain(
      obtain(journal.before, scope, () => new Map()),
      name,
      () => scope.slots.get(name),
    );
  }
  scope.put(name, slot);
}

/** Spends fuel on a loop's step or a call. False when none is left. */
export function spend(frame: Frame, amount = 1): boolean {
  const had = frame.run.fuel > 0;
  frame.run.fuel -= amount;
  if (had && frame.run.fuel <= 0) warn(frame, "too much computation to follow; names that it makes are not seen");
  return frame.run.fuel > 0;
}

/** Runs `work` with some of the run's settings changed. */
export function withSettings<T>(
  run: Run,
  settings: Partial<Pick<Run, "guards" | "thorough" | "loops" | "speculative" | "depth">>,
  work: () => T,
): T {
  const { guards, thorough, loops, speculative, depth } = run;
  Object.assign(run, settings);
  try {
    return work();
  } finally {
    Object.assign(run, { guards, thorough, loops, speculative, depth });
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
 * The result of looking up something that is not there. Code that expects this gets its exception.
 * Other code presumably works, so the fault is in what could be seen, and the value is merely unknown.
 */
export function missing(frame: Frame, exception: string): Value {
  if (catches(frame.run.guards, exception)) throw new Raised(exception);
  return opaque();
}

/** The result of `work`, or undefined when it raises the exception. */
export function attempt<T>(frame: Frame, exception: string, work: () => T): T | undefined {
  try {
    return withSettings(frame.run, { guards: [...frame.run.guards, exception] }, work);
  } catch (error) {
    if (error instanceof Raised) return undefined;
    throw error;
  }
}
