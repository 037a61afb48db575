import { readFileSync } from "node:fs";
import type { ModuleReader, Program, PythonVersion, Questions } from "../python/program.js";
import type { SourceTree } from "../python/source-tree.js";
import { PythonParser } from "../python/syntax/parser.js";
import { moduleReader } from "../python/trace/module-reader.js";
import { traceProgram } from "../python/trace/trace.js";
import { assetPath } from "./assets.js";

let parser: Promise<PythonParser> | undefined;

function loadParser(): Promise<PythonParser> {
  const asset = (name: string): Uint8Array => readFileSync(assetPath(name));
  parser ??= PythonParser.create(asset("web-tree-sitter.wasm"), asset("tree-sitter-python.wasm"));
  return parser;
}

/** Reads a project's Python as text. */
export async function readSource(tree: SourceTree, questions: Questions, version?: PythonVersion): Promise<Program> {
  return traceProgram(tree, await loadParser(), questions, version);
}

/** Reads any module on a path as text, when it is asked for. */
export async function openModules(path: Pick<SourceTree, "find">, version: PythonVersion): Promise<ModuleReader> {
  return moduleReader(path, await loadParser(), version);
}
