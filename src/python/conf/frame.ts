// One body of code that is being read, and its names.
import type { PythonParser } from "../syntax/parser.js";
import type { StatementOf } from "../syntax/tree.js";
import type { Heap, State } from "./heap.js";
import { type Arguments, type Container, type Func, is, type Value } from "./values.js";

export interface Frame {
  readonly heap: Heap;
  readonly parser: PythonParser;
  /** Each `def` that has been met, and that conf.py itself has not called. */
  readonly uncalled: Map<Value, StatementOf<"def">>;
  /** The folder that holds conf.py. */
  readonly folder: string;
  /** The namespaces that the code can see, innermost first. The last is the module's. */
  readonly scopes: readonly Container[];
  /** The names of its `global` statements. */
  readonly globals: Set<string>;
  /** In a comprehension, the frame that `:=` assigns in. */
  readonly outsideComprehension?: Frame;
  /** The state of each way that has left the present function or loop early. */
  readonly returns: State[];
  readonly breaks: State[];
  readonly continues: State[];
  /** The states in which the body of an enclosing `try` may have raised. */
  readonly raises?: State[];
  readonly depth: number;
  /** Statements hold expressions, and a call holds statements. Passing this in keeps the two files from importing each other. */
  readonly call: (func: Func, args: Arguments, caller: Frame) => Value;
}

export function moduleScope({ scopes }: Frame): Container {
  return scopes.at(-1) as Container;
}

/** The namespace that an assignment to the name writes to. */
export function scopeFor(name: string, frame: Frame): Container {
  return frame.globals.has(name) ? moduleScope(frame) : (frame.scopes[0] as Container);
}

/** A name that conf.py has not bound is taken for a built-in one. */
export function lookUp(name: string, { scopes, heap }: Frame): Value {
  const values = scopes.map(({ content }) => content.items.get(name)).filter((value) => value !== undefined);
  const [value = { kind: "external", name, line: heap.line }] = values;
  // A class that may not have bound the name would see the module's.
  return is(value, "unknown") ? { ...heap.derivedFrom(values), line: value.line } : value;
}
