import { readFileSync } from "node:fs";
import { PythonParser } from "../python/syntax/parser.js";
import { assetPath } from "./assets.js";

let parser: Promise<PythonParser> | undefined;

export function loadParser(): Promise<PythonParser> {
  const asset = (name: string): Uint8Array => readFileSync(assetPath(name));
  parser ??= PythonParser.create(asset("web-tree-sitter.wasm"), asset("tree-sitter-python.wasm"));
  return parser;
}
