// Traces modules one at a time, on demand. To learn what `pandas.DataFrame` is takes three modules, not all of pandas.

import { obtain } from "../../collections.js";
import { ifPossible } from "../../errors.js";
import type { Binding, ModuleReader, PythonVersion } from "../program.js";
import type { ModuleFiles, SourceTree } from "../source-tree.js";
import { decodeSource } from "../syntax/encoding.js";
import type { PythonParser } from "../syntax/parser.js";
import { findDynamicAttributes, typingOnlyVariables } from "./execution/dynamic-attributes.js";
import { start } from "./execution/modules.js";
import { type Frame, moduleFrame, Project } from "./frame.js";
import { Snapshot } from "./snapshot.js";
import type { Module } from "./values.js";

export function moduleReader(
  path: Pick<SourceTree, "find">,
  parser: PythonParser,
  version: PythonVersion,
): ModuleReader {
  // With no package of its own, a trace takes whatever a module imports for a name from outside.
  const tree: SourceTree = { packages: [], find: (name) => path.find(name), submodules: () => [] };
  const snapshot = new Snapshot();
  const frames = new Map<string, Frame | undefined>();
  const typingOnly = new Map<string, ReadonlyMap<string, Binding>>();

  const frameOf = (name: string): Frame | undefined =>
    obtain(frames, name, () => {
      // Two modules can take `*` from each other.
      frames.set(name, undefined);
      const files = tree.find(name);
      // A file that is past a limit is no fault of the project that depends on it.
      return files && ifPossible(() => traceAlone(name, files));
    });
  const starSource = (name: string): Module | undefined => frameOf(name)?.module;

  function traceAlone(name: string, files: ModuleFiles): Frame | undefined {
    const project = { ...new Project(tree, parser, version), starSource };
    // A stub says what a compiled module has, but not where each thing is defined.
    const module = start(name, files.source ? files : { ...files, stub: undefined }, project);
    if (module.kind !== "module" || module.state === "failed") return undefined;
    const frame = moduleFrame(project, module);
    findDynamicAttributes(frame, { documented: [], possible: [] });
    return frame;
  }

  return {
    has: (name) => tree.find(name) !== undefined,
    hasOnlyStub: (name) => tree.find(name)?.stub !== undefined && !tree.find(name)?.source,
    isNamespace(name) {
      const files = tree.find(name);
      return files?.isPackage === true && !files.source && !files.stub && !files.isCompiled;
    },
    read(name) {
      const module = frameOf(name)?.module;
      return module && (module.files.source || !module.files.isCompiled) ? snapshot.take(module) : undefined;
    },
    typingOnly: (name) =>
      obtain(typingOnly, name, () => {
        const frame = frameOf(name);
        const bindings = new Map<string, Binding>();
        for (const [leaf, { value, how, place, from }] of frame ? typingOnlyVariables(frame) : [])
          bindings.set(leaf, {
            object: snapshot.take(value),
            route: how === "definition" ? how : "import",
            place,
            from,
          });
        return bindings;
      }),
    textOf(name) {
      const files = tree.find(name);
      const bytes = (files?.source ?? files?.stub)?.read() ?? "";
      return typeof bytes === "string" ? "" : decodeSource(bytes).text;
    },
  };
}
