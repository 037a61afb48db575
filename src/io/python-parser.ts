import { readFileSync } from "node:fs";
import { Language, Parser } from "web-tree-sitter";
import { PythonParser } from "../python/syntax/parser.js";
import { assetPath } from "./assets.js";

let parser: Promise<PythonParser> | undefined;

export function loadParser(): Promise<PythonParser> {
  parser ??= Parser.init({ wasmBinary: readFileSync(assetPath("web-tree-sitter.wasm")) })
    .then(() => Language.load(readFileSync(assetPath("tree-sitter-python.wasm"))))
    .then((python) => new PythonParser(new Parser().setLanguage(python)));
  return parser;
}
