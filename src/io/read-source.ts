import { readFileSync } from "node:fs";
import type { Program, Questions } from "../python/program.js";
import type { SourceTree } from "../python/source-tree.js";
import { PythonParser } from "../python/syntax/parser.js";
import { traceProgram } from "../python/trace/trace.js";
import { assetPath } from "./assets.js";

let parser: Promise<PythonParser> | undefined;

/** Reads a project's Python as text. */
export async function readSource(tree: SourceTree, questions: Questions): Promise<Program> {
  const asset = (name: string): Uint8Array => readFileSync(assetPath(name));
  parser ??= PythonParser.create(asset("web-tree-sitter.wasm"), asset("tree-sitter-python.wasm"));
  return traceProgram(tree, await parser, questions);
}
