import type { Frame } from "../frame.js";
import type { Arguments, Module, Value } from "../values.js";

/** Stands in for a function from outside the project, such as `getattr` or `importlib.import_module`. */
export type Model = (args: Arguments, frame: Frame, execution: Execution) => Value;

/** By the path of the function that each stands in for. */
export type Models = Readonly<Record<string, Model>>;

/** The operations that can run more of the project's code. The caller passes them in, so no model imports its caller. */
export interface Execution {
  /** `callee(…)`. */
  call(callee: Value, args: Arguments, frame: Frame): Value;
  /** `owner.name`. */
  getAttribute(owner: Value, name: string, frame: Frame): Value;
  /** `importlib.import_module(name)`. */
  importModule(name: string, frame: Frame): Value;
  /** `from source import name`. */
  importName(source: Value, name: string, frame: Frame): Value;
  /** `sys.modules[name]`. */
  loadedModule(name: string | undefined, frame: Frame): Value;
  /** The public names that a module holds, and those that its `__getattr__` tests for. */
  namesOf(module: Module, frame: Frame): string[];
}
