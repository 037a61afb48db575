// Finds and traces modules, once each and in the order of their imports, as Python's import system does.
import { concerning } from "../../../errors.js";
import { enforce } from "../../../limits.js";
import { isWithinAny, leafOf, parentOf, rootOf } from "../../../names.js";
import type { ModuleFiles } from "../../source-tree.js";
import type { Statement } from "../../syntax/tree.js";
import {
  catches,
  external,
  type Frame,
  fileAndLine,
  missing,
  moduleFrame,
  type Project,
  Raised,
  warn,
} from "../frame.js";
import { isAlwaysInstalled } from "../library/facts.js";
import { packageOf, readStatements } from "../module-files.js";
import { isShim } from "../shim.js";
import { constant, Module, opaque, type Value } from "../values.js";
import { executeBlock } from "./execute.js";
import { addNamesFromStub } from "./stubs.js";

const NOT_THERE: ModuleFiles = { isPackage: false, isCompiled: true };

/** `import name`, giving the module itself rather than its top package. */
export function importModule(name: string, frame: Frame): Value {
  const { project, run } = frame;
  const module = load(name, project);
  if (module?.kind === "module" && module.state === "failed") return missing(frame, "ImportError");
  if (module) return module;
  if (!isOwn(name, frame)) {
    if (!isAlwaysInstalled(rootOf(name)) && !project.tree.find(name)) run.outsideImports++;
    return Object.assign(external(project, name), { isModule: true });
  }
  const parent = project.modules.get(parentOf(name));
  if (parent?.kind === "module") parent.optionalNames.add(leafOf(name));
  if (catches(run.caught, "ModuleNotFoundError")) throw new Raised("ModuleNotFoundError");
  // Nothing catches the error, so the module must appear when the package is built, as an extension or a `_version.py` does.
  warn(frame, `cannot find the module ${name}; it is taken for one that the build makes`);
  return start(name, NOT_THERE, project);
}

export function isOwn(name: string, { project }: Frame): boolean {
  return isWithinAny(name, project.tree.packages);
}

/** `sys.modules[name]`. */
export function loadedModule(name: string | undefined, frame: Frame): Value {
  return (name && load(name, frame.project)) || opaque();
}

/** One of the project's modules, which is traced if this is the first time that it is asked for. */
export function load(name: string, project: Project): Value | undefined {
  const known = project.modules.get(name);
  if (known) return known;
  if (project.starSource || !project.tree.find(rootOf(name))) return undefined;
  const parent = parentOf(name) ? load(parentOf(name), project) : undefined;
  // Importing the package may have imported this module, or put another under its name in `sys.modules`.
  const meanwhile = project.modules.get(name);
  if (meanwhile) return meanwhile;
  // After `sys.modules["old"] = new`, `import old.x` finds the file of `new.x`.
  const moved = parent?.kind === "module" && parent.name !== parentOf(name) ? `${parent.name}.${leafOf(name)}` : name;
  if (moved !== name) return load(moved, project);
  const files = project.tree.find(name);
  return files && start(name, files, project);
}

/** Traces a module's top level. The result is what that leaves in `sys.modules` under its name. */
export function start(name: string, files: ModuleFiles, project: Project): Value {
  const module = new Module(name, files);
  const frame = moduleFrame(project, module);
  const place = fileAndLine(frame);
  const spec = { name: constant(name), parent: constant(packageOf(module)) };
  module.scope.define("__name__", spec.name, place);
  module.scope.define("__package__", spec.parent, place);
  module.scope.define("__spec__", { kind: "opaque", attributes: new Map(Object.entries(spec)) }, place);
  project.modules.define(name, module, place);

  project.importDepth++;
  concerning(place, () => enforce("importDepth", project.importDepth));
  const file = files.source ?? files.stub;
  const body = file ? readStatements(file, frame) : [];
  module.isShim = !files.isPackage && files.source !== undefined && isShim(body);
  module.state = trace(body, frame);
  if (files.stub) addNamesFromStub(module, project);
  project.importDepth--;

  // Once imported, a submodule becomes an attribute of its package, even over a name that was there.
  const value = project.modules.get(name) ?? module;
  const parent = project.modules.get(parentOf(name));
  if (parent?.kind === "module" && module.state === "done") {
    const isHidden =
      project.importDepth === 0 && (parent.scope.variables.has(leafOf(name)) || parent.lazy.has(leafOf(name)));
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
