// outline.ts and plain.ts read most statements with patterns. Here tree-sitter alone must give the same statements.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { Language, Parser } from "web-tree-sitter";
import { loadParser } from "../../../src/io/python-parser.js";
import { decodeSource } from "../../../src/python/syntax/encoding.js";
import type { PythonParser } from "../../../src/python/syntax/parser.js";
import { lowerBlock } from "../../../src/python/syntax/statements.js";
import type { Statement } from "../../../src/python/syntax/tree.js";
import { ROOT } from "../../support/cli.js";
import { python } from "../../support/sphinx.js";

const NOT_LIBRARY = /^(?:site-packages|dist-packages|tests?|idle_test|__pycache__)$/;

let withShortcut: PythonParser;
let treeSitter: Parser;

beforeAll(async () => {
  const wasm = (name: string) => readFileSync(join(ROOT, "node_modules", name, `${name}.wasm`));
  withShortcut = await loadParser();
  treeSitter = new Parser().setLanguage(await Language.load(wasm("tree-sitter-python")));
});

/** Undefined where the grammar itself cannot read the file. */
function withoutShortcut(text: string) {
  const tree = treeSitter.parse(text);
  try {
    if (!tree || tree.rootNode.hasError) return undefined;
    const definitions = tree.rootNode.descendantsOfType("function_definition");
    const functions = new Map(definitions.map((node) => [node.startPosition.row, node.text]));
    const lines = text.split("\n").map((_, row) => row + 1);
    return lowerBlock(tree.rootNode, { outline: { text, lines, preparsed: new Map(), functions }, depth: 0 });
  } finally {
    tree?.delete();
  }
}

/** One line of JSON for each statement, less the two things that the short cut leaves out on purpose. */
function comparable(body: readonly Statement[]) {
  // The arguments of a method's decorators.
  const withoutArguments = (key, value) => (key === "decorators" ? value.map((one) => one.callee ?? one) : value);
  return body.map((statement) =>
    JSON.stringify(statement, (key, value) => {
      // The comments after a function, which tree-sitter takes for part of it.
      if (key === "source") return value.replace(/^[ \t]*(?:#.*)?(?:\n|$)/gm, "").trim();
      return value?.kind === "class"
        ? { ...value, body: JSON.parse(JSON.stringify(value.body, withoutArguments)) }
        : value;
    }),
  );
}

function pythonFiles(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.isDirectory()) return NOT_LIBRARY.test(entry.name) ? [] : pythonFiles(join(folder, entry.name));
    return entry.name.endsWith(".py") ? [join(folder, entry.name)] : [];
  });
}

test("the standard library has the same statements with and without the short cut", async () => {
  const { stdout } = await python(["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"]);
  let compared = 0;
  for (const file of pythonFiles(stdout.trim())) {
    const { text } = decodeSource(readFileSync(file));
    const expected = withoutShortcut(text);
    if (!expected) continue;
    const { body, errorLine } = withShortcut.parseModule(text);
    expect(errorLine, file).toBeUndefined();
    expect(comparable(body), file).toEqual(comparable(expected));
    compared++;
  }
  expect(compared).toBeGreaterThan(400);
});

test("a string keeps its lines as they are, however its statement is indented", () => {
  const text = 'class A:\n    x = f(  # it\'s\n"""a\nb""",\n1)\n    y = 2\n';
  expect(withShortcut.parseModule(text).body).toMatchObject([
    { body: [{ value: { positional: [{ value: "a\nb" }, { value: 1 }] } }, { line: 6 }] },
  ]);
});
