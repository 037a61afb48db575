// One body of code that is being read, and its names.
import type { Heap, State } from "./heap.js";
import type { Arguments, Container, Func, Value } from "./values.js";

export interface Frame {
  readonly heap: Heap;
  /** The folder that holds conf.py. */
  readonly folder: string;
  /** The namespaces that the code can see, innermost first. The last is the module's. */
  readonly scopes: readonly Container[];
  /** The names of its `global` statements. */
  readonly globals: Set<string>;
  /** In a comprehension, the frame that `:=` assigns in. */
  readonly outsideComprehension?: Frame;
  /** Each way that has left the present function or loop early. */
  readonly returns: { readonly state: State; readonly value: Value }[];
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
  const value = scopes.find(({ content }) => content.items.has(name))?.content.items.get(name);
  return value === undefined ? { kind: "external", name, line: heap.line } : value;
}
