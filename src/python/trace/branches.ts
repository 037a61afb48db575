// Code whose path only a running program knows: every path is traced, and what they agree on is kept.
import { append, obtain } from "../../collections.js";
import { type Frame, Raised, type UndoLog, write } from "./frame.js";
import { either, opaque, Scope, type Value, type Variable } from "./values.js";

/** How a block was left, unless it ran to its end. */
export type Exit = { readonly kind: "return"; readonly value: Value } | { readonly kind: "break" | "continue" };

export type Path = () => Exit | undefined;

type Writes = UndoLog["before"];

export interface Outcome {
  readonly exit: Exit | Raised | undefined;
  /** What the path left in each name that it wrote. */
  readonly writes: Writes;
}

/** Traces one path, then undoes what it bound. */
export function explore(frame: Frame, path: Path): Outcome {
  const outer = frame.run.undoLog;
  const undoLog: UndoLog = { since: new Scope().serial, before: new Map() };
  frame.run.undoLog = undoLog;
  let exit: Outcome["exit"];
  try {
    exit = path();
  } catch (error) {
    if (!(error instanceof Raised)) throw error;
    exit = error;
  }
  frame.run.undoLog = outer;
  const writes: Writes = new Map();
  for (const [scope, names] of undoLog.before) {
    writes.set(scope, new Map([...names.keys()].map((name) => [name, scope.variables.get(name)])));
    for (const [name, variable] of names) scope.put(name, variable);
  }
  return { exit, writes };
}

/**
 * Takes one of several paths, not knowing which. `onLinux` is the index of the one that Linux takes, if the platform
 * decides. Where each platform has its own class or function under one name, the docs are taken to be of that one.
 */
export function branch(frame: Frame, paths: readonly Path[], onLinux = -1): Exit | undefined {
  const outcomes = paths.map((path) => explore(frame, path));
  return merge(frame, outcomes, outcomes[onLinux]);
}

/** A name that only the `except ImportError:` binds most likely does not exist, since the import mostly works. */
export function asImportFallback(fallback: Outcome, usual: Outcome): Outcome {
  const writes: Writes = new Map();
  for (const [scope, names] of fallback.writes) {
    const weakened = [...names].map(([name, variable]): [string, Variable | undefined] => {
      const isOnlyHere = variable && !usual.writes.get(scope)?.has(name) && !scope.variables.has(name);
      return [name, isOnlyHere ? { ...variable, value: either([variable.value, opaque()]) } : variable];
    });
    writes.set(scope, new Map(weakened));
  }
  return { ...fallback, writes };
}

/** Keeps what the paths that reach the end of the block have bound. After `if unknown: return`, that is the `else`. */
export function merge(frame: Frame, outcomes: readonly Outcome[], onLinux?: Outcome): Exit | undefined {
  const unraised = outcomes.filter(({ exit }) => !(exit instanceof Raised));
  const onward = unraised.filter(({ exit }) => exit === undefined);
  const kept = onward.length > 0 ? onward : unraised.length > 0 ? unraised : outcomes;
  if (unraised.length > 0 && unraised.length < outcomes.length) frame.run.possibleRaises++;
  for (const { exit } of unraised) {
    if (exit && "value" in exit) frame.returns.push(exit.value);
    else if (exit && outcomes.length > 1) frame.run.speculative = true;
  }

  // What a path binds before its `break` or `continue` is still there after the loop.
  const lasting = kept === onward ? unraised.filter(({ exit }) => leftBy(exit) !== "return") : kept;
  if (outcomes.length > 1 && unraised.some(({ exit }) => leftBy(exit) === "break")) frame.possibleBreaks++;

  const written = new Map<Scope, Map<string, (Variable | undefined)[]>>();
  for (const [scope, names] of lasting.flatMap(({ writes }) => [...writes])) {
    const byName = obtain(written, scope, () => new Map());
    for (const [name, variable] of names) append(byName, name, variable);
  }
  for (const [scope, names] of written) {
    for (const [name, variables] of names) {
      const before = variableBefore(scope, name, variables[0]);
      const all = variables.length < lasting.length ? [...variables, before] : variables;
      const linux = onLinux && kept.includes(onLinux) && (onLinux.writes.get(scope)?.get(name) ?? before);
      const isTwin = linux && all.every((other) => !other || areTwins(linux.value, other.value));
      write(frame, scope, name, isTwin ? withTwins(linux, all) : mergeVariables(all));
    }
  }
  const exit = kept[0]?.exit;
  if (exit instanceof Raised) throw exit;
  return exit;
}

function leftBy(exit: Outcome["exit"]): Exit["kind"] | undefined {
  return exit instanceof Raised ? undefined : exit?.kind;
}

/** What a path that does not bind a name leaves in it. In `if "X" not in globals(): X = …`, that may be unknown. */
function variableBefore(scope: Scope, name: string, other: Variable | undefined): Variable | undefined {
  const unknown = other && scope.possibleNames?.has(name) ? { ...other, value: opaque() } : undefined;
  return scope.variables.get(name) ?? unknown;
}

/** A path that leaves a name unbound, or sets a placeholder (`except ImportError: Pool = None`), does not count. */
function mergeVariables(variables: readonly (Variable | undefined)[]): Variable | undefined {
  const assigned = variables.filter((variable) => variable !== undefined);
  const isPlaceholder = ({ value }: Variable): boolean => value.kind === "constant" && value.value === null;
  // `from .run import run` binds the submodule just before the function, and only on the path that imports it.
  const isHiddenSubmodule = ({ value, how }: Variable): boolean =>
    how === "submodule" && assigned.some((other) => "module" in other.value && other.value.module === value);
  const real = assigned.some(isDefinition)
    ? assigned.filter((one) => !isPlaceholder(one) && !isHiddenSubmodule(one))
    : assigned;
  const [first] = real;
  // No code relies on a loop's variable being bound, so if some path leaves it unbound, its value is unknown.
  if (first?.how === "loop" && assigned.length < variables.length)
    return { ...first, value: either([first.value, opaque()]) };
  if (!first || real.length === 1) return first;
  const values = real.map(({ value }) => value);
  return { ...first, value: either(values) };
}

function isDefinition({ value }: Variable): boolean {
  return value.kind === "class" || value.kind === "function" || value.kind === "module";
}

function withTwins(linux: Variable, all: readonly (Variable | undefined)[]): Variable {
  const twins = new Set(all.flatMap((other) => (other ? [other.value, ...(other.twins ?? [])] : [])));
  twins.delete(linux.value);
  return twins.size > 0 ? { ...linux, twins: [...twins] } : linux;
}

/** `_posix.swing` and `_win.swing`: two classes or functions of one name. */
function areTwins(one: Value, other: Value): boolean {
  return "qualname" in one && "qualname" in other && one.qualname === other.qualname;
}
