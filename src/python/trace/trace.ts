// Reads a project as text and works out what its names are, by tracing each module's top level. Nothing is run.
import { leavesByParent } from "../../names.js";
import type { Binding, Program, PythonVersion, Questions } from "../program.js";
import { libraryModules, type SourceTree } from "../source-tree.js";
import type { PythonParser } from "../syntax/parser.js";
import { inferName } from "./execution/attributes.js";
import { findDynamicAttributes } from "./execution/dynamic-attributes.js";
import { load } from "./execution/modules.js";
import { describeFromStubs } from "./execution/stubs.js";
import { declaredNames, mayHaveUnknownNames } from "./exports.js";
import { moduleFrame, Project, Run, warnAt } from "./frame.js";
import { isCompiledWithoutStub } from "./module-files.js";
import { Snapshot } from "./snapshot.js";

/** A `__getattr__` is called once for each name that it may supply, and some supply thousands. */
const STEPS_PER_GETATTR = 5_000_000;

export function traceProgram(
  tree: SourceTree,
  parser: PythonParser,
  questions: Questions,
  version?: PythonVersion,
): Program {
  const project = new Project(tree, parser, version);
  for (const name of libraryModules(tree, questions.documented)) load(name, project);

  const [documented, possible] = [leavesByParent(questions.documented), leavesByParent(questions.possible)];
  // Asking can import more modules, and the loop then reaches those too.
  for (const [name, { value: module }] of project.modules.variables) {
    if (module.kind !== "module" || module.name !== name || module.state === "failed") continue;
    const known = documented.get(name) ?? [];
    if (!module.files.source) for (const leaf of known) module.confirmedNames.add(leaf);
    const frame = moduleFrame(project, module, { ...new Run(), stepsLeft: STEPS_PER_GETATTR });
    findDynamicAttributes(frame, { documented: known, possible: possible.get(name) ?? [] });
    if (isCompiledWithoutStub(module) || mayHaveUnknownNames(module)) {
      const unknown = [...known, ...(declaredNames(module)?.names ?? [])].filter(
        (leaf) => !module.dynamicAttributes.has(leaf) && !tree.find(`${name}.${leaf}`),
      );
      for (const leaf of unknown) inferName(module, leaf);
    }
    const all = module.scope.variables.get("__all__");
    const message = "cannot work out all of __all__; taking it for the public names";
    if (all && module.files.source && declaredNames(module)?.isPartial !== false)
      warnAt(project, { place: all.place, message }, name);
  }

  describeFromStubs(project, documented);

  const snapshot = new Snapshot(project.patchedMembers);
  const modules = new Map<string, Binding>();
  for (const [name, { value, how, place }] of project.modules.variables) {
    if (value.kind !== "module" || value.state === "failed") continue;
    modules.set(name, { object: snapshot.take(value), route: how === "definition" ? how : "shim", place });
  }
  const subjects = new Map(
    [...project.warnings.values()].map(({ warning, modules, values }) => {
      return [warning, { modules, objects: [...values].map((value) => snapshot.take(value)) }];
    }),
  );
  return { modules, packages: tree.packages, warnings: [...subjects.keys()], subjects };
}
