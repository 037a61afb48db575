// Finds and traces modules, once each and in the order of their imports, as Python's import system does.

import { concerning } from "../../errors.js";
import { enforce } from "../../limits.js";
import { isWithinAny, leafOf, parentOf, rootOf } from "../../names.js";
import type { ModuleFiles, SourceFile } from "../source-tree.js";
import { decodeSource } from "../syntax/encoding.js";
import type { Statement } from "../syntax/tree.js";
import { executeBlock } from "./execute.js";
import {
  catches,
  external,
  type Frame,
  type Machine,
  missing,
  moduleFrame,
  newRun,
  placeOf,
  Raised,
  warn,
  warnAt,
  write,
} from "./frame.js";
import { isAlwaysInstalled } from "./library/facts.js";
import { Scope } from "./scope.js";
import { isShim } from "./shim.js";
import { constant, type Module, opaque, type Value } from "./values.js";

const FUEL_PER_MODULE = 500_000;
const NOT_THERE: ModuleFiles = { isPackage: false, isCompiled: true };

/** `import name`, giving the module itself rather than its top package. */
export function importModule(name: string, frame: Frame): Value {
  const { machine, run } = frame;
  const module = load(name, machine);
  if (module?.kind === "module" && module.state === "failed") return missing(frame, "ImportError");
  if (module) return module;
  if (!isOwn(name, frame)) {
    if (!isAlwaysInstalled(rootOf(name))) run.outsideImports++;
    return Object.assign(external(machine, name), { isModule: true });
  }
  if (catches(run.guards, "ModuleNotFoundError")) throw new Raised("ModuleNotFoundError");
  // The code counts on it, so it is made when the package is built: an extension, or a `_version.py`.
  warn(frame, `cannot find the module ${name}; it is taken for one that the build makes`);
  return start(name, NOT_THERE, machine);
}

export function isOwn(name: string, { machine }: Frame): boolean {
  return isWithinAny(name, machine.tree.packages);
}

/** One of the project's modules, imported if need be. */
export function findModule(name: string, { machine }: Frame): Value | undefined {
  return load(name, machine);
}

/** `sys.modules[name]`. */
export function loadedModule(name: string | undefined, frame: Frame): Value {
  return (name && findModule(name, frame)) || opaque();
}

/** `sys.modules[name] = value`. */
export function registerModule(name: string | undefined, value: Value, frame: Frame): void {
  const { modules } = frame.machine;
  const replaced = name === undefined ? undefined : modules.get(name);
  if (name !== undefined && (value.kind === "module" || value.kind === "external")) {
    if (!frame.run.speculative && value !== replaced)
      write(frame, modules, name, { value, how: "dynamic", place: placeOf(frame) });
  } else if (replaced?.kind === "module") {
    warn(frame, `cannot follow the object that replaces ${replaced.name} in sys.modules`);
    replaced.scope.open = true;
  } else if (value.kind === "module") warn(frame, "cannot tell which name this adds to sys.modules");
}

/** A compiled module with no stub: nothing is known of it but what others import from it. */
export function isBlind({ files }: Module): boolean {
  return files.isCompiled && !files.source && !files.stub;
}

/** The full name for `..a.b` as seen from a package; undefined when it climbs out of the top. */
export function absoluteName(written: string, anchor: string): string | undefined {
  const rest = written.replace(/^\.+/, "");
  if (rest === written) return written;
  let base = anchor;
  for (let level = written.length - rest.length; level > 1 && base; level--) base = parentOf(base);
  return base ? (rest ? `${base}.${rest}` : base) : undefined;
}

export function packageOf({ name, files }: Module): string {
  return files.isPackage ? name : parentOf(name);
}

/** The statements of a file. What cannot be read is reported, and leaves the module open. */
export function readStatements(file: SourceFile, { machine, module }: Frame): readonly Statement[] {
  const report = (line: number | undefined, message: string): void =>
    warnAt(machine, line ? `${file.path}:${line}` : file.path, message);
  const bytes = file.read();
  if (typeof bytes === "string") {
    report(undefined, bytes);
    module.scope.open = true;
    return [];
  }
  const { text, problem } = decodeSource(bytes);
  if (problem) report(problem.line, problem.message);
  const { body, errorLine } = concerning(file.path, () => machine.parser.parseModule(text));
  if (errorLine !== undefined) {
    report(errorLine, "syntax error; the statement that holds it is skipped");
    module.scope.open = true;
  }
  return body;
}

export function load(name: string, machine: Machine): Value | undefined {
  const known = machine.modules.get(name);
  if (known) return known;
  if (!machine.tree.find(rootOf(name))) return undefined;
  const parent = parentOf(name) ? load(parentOf(name), machine) : undefined;
  // Importing the package may have imported this module, or given it a stand-in.
  const meanwhile = machine.modules.get(name);
  if (meanwhile) return meanwhile;
  // A package that put another in its place in sys.modules has that one's submodules.
  const moved = parent?.kind === "module" && parent.name !== parentOf(name) ? `${parent.name}.${leafOf(name)}` : name;
  if (moved !== name) return load(moved, machine);
  const files = machine.tree.find(name);
  return files && start(name, files, machine);
}

function start(name: string, files: ModuleFiles, machine: Machine): Value {
  const module: Module = {
    kind: "module",
    name,
    files,
    scope: new Scope(),
    state: "running",
    isShim: false,
    blindStars: [],
    typingOnly: [],
    asked: new Set(),
    supplied: new Map(),
    lazy: new Map(),
  };
  const frame = moduleFrame(machine, module, newRun(FUEL_PER_MODULE));
  const place = placeOf(frame);
  module.scope.put("__name__", { value: constant(name), how: "definition", place });
  module.scope.put("__package__", { value: constant(packageOf(module)), how: "definition", place });
  const spec = new Map([
    ["name", constant(name)],
    ["parent", constant(packageOf(module))],
  ]);
  module.scope.put("__spec__", { value: { kind: "opaque", attributes: spec }, how: "definition", place });
  machine.modules.put(name, { value: module, how: "definition", place });

  machine.importDepth++;
  concerning(place, () => enforce("importDepth", machine.importDepth));
  const file = files.source ?? files.stub;
  const body = file ? readStatements(file, frame) : [];
  module.isShim = !files.isPackage && files.source !== undefined && isShim(body);
  module.state = trace(body, frame);
  machine.importDepth--;

  // Once imported, a submodule becomes an attribute of its package, even over a name that was there.
  const value = machine.modules.get(name) ?? module;
  const parent = machine.modules.get(parentOf(name));
  if (parent?.kind === "module" && module.state === "done") {
    const isHidden =
      machine.importDepth === 0 && (parent.scope.slots.has(leafOf(name)) || parent.lazy.has(leafOf(name)));
    if (!isHidden) parent.scope.put(leafOf(name), { value, how: "submodule", place });
  }
  return value;
}

function trace(body: readonly Statement[], frame: Frame): Module["state"] {
  try {
    executeBlock(body, frame);
    return "done";
  } catch (error) {
    if (!(error instanceof Raised)) throw error;
    warn(frame, `importing this module raises ${error.exception}, so it gives no names`);
    return "failed";
  }
}
