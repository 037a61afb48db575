import type { ModuleReader, Program, PythonVersion, Questions } from "../python/program.js";
import type { SourceTree } from "../python/source-tree.js";
import { moduleReader } from "../python/trace/module-reader.js";
import { traceProgram } from "../python/trace/trace.js";
import { loadParser } from "./python-parser.js";

/** Reads a project's Python as text. */
export async function readSource(tree: SourceTree, questions: Questions, version?: PythonVersion): Promise<Program> {
  return traceProgram(tree, await loadParser(), questions, version);
}

/** Reads any module on a path as text, when it is asked for. */
export async function openModules(path: Pick<SourceTree, "find">, version: PythonVersion): Promise<ModuleReader> {
  return moduleReader(path, await loadParser(), version);
}
