// Reads a project as text and works out what its names are, by tracing each module's top level. Nothing is run.
import { groupBy } from "../../collections.js";
import { leafOf, parentOf } from "../../names.js";
import type { Binding, Program, Questions } from "../program.js";
import { libraryModules, type SourceTree } from "../source-tree.js";
import type { PythonParser } from "../syntax/parser.js";
import { presume } from "./attributes.js";
import { type Machine, moduleFrame, newRun, warnAt } from "./frame.js";
import { declaredNames, typingImports } from "./imports.js";
import { isBlind, load } from "./modules.js";
import { Scope } from "./scope.js";
import { Snapshot } from "./snapshot.js";
import { findSupplied } from "./supplied.js";

const FUEL_FOR_QUESTIONS = 5_000_000;

export function traceProgram(tree: SourceTree, parser: PythonParser, questions: Questions): Program {
  const machine: Machine = {
    tree,
    parser,
    modules: new Scope(),
    externals: new Map(),
    warnings: new Map(),
    importDepth: 0,
  };
  for (const name of libraryModules(tree, questions.documented)) load(name, machine);

  const documented = groupBy(questions.documented, parentOf);
  const doubtful = groupBy(questions.doubtful, parentOf);
  // Asking can import more modules, and the loop then reaches those too.
  for (const [name, { value: module }] of machine.modules.slots) {
    if (module.kind !== "module" || module.name !== name || module.state === "failed") continue;
    const known = (documented.get(name) ?? []).map(leafOf);
    const frame = moduleFrame(machine, module, newRun(FUEL_FOR_QUESTIONS));
    findSupplied(frame, { documented: known, doubtful: (doubtful.get(name) ?? []).map(leafOf) });
    if (isBlind(module) || module.scope.open || module.blindStars.length > 0) {
      const unseen = [...known, ...(declaredNames(module)?.names ?? [])].filter(
        (leaf) => !module.supplied.has(leaf) && !tree.find(`${name}.${leaf}`),
      );
      for (const leaf of unseen) presume(module, leaf);
    }
    const all = module.scope.slots.get("__all__");
    if (all && module.files.source && declaredNames(module)?.isPartial !== false) {
      warnAt(machine, all.place, "cannot work out all of __all__; taking it for the public names");
    }
  }

  const snapshot = new Snapshot();
  const modules = new Map<string, Binding>();
  const typingOnly = new Map<string, string>();
  for (const [name, { value, how, place }] of machine.modules.slots) {
    if (value.kind !== "module" || value.state === "failed") continue;
    modules.set(name, { object: snapshot.take(value), route: how === "definition" ? how : "shim", place });
    for (const [leaf, path] of typingImports(value)) typingOnly.set(`${name}.${leaf}`, path);
  }
  return { modules, typingOnly, packages: tree.packages, warnings: [...machine.warnings.values()] };
}
