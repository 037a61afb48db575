import type { Node, Parser } from "web-tree-sitter";
import { lowerParameters, partsOf } from "./expressions.js";
import { outline } from "./outline.js";
import { lowerBlock, lowerStatement } from "./statements.js";
import type { Signature, Statement } from "./tree.js";

/** A file shorter than this is parsed whole, function bodies too: leaving them out would save nothing. */
const SMALL_FILE = 2048;

interface ParsedModule {
  /** The top-level statements that hold no syntax error. */
  readonly body: readonly Statement[];
  /** The line of the first syntax error. */
  readonly errorLine?: number;
}

/** Turns Python source into statements, with tree-sitter. */
export class PythonParser {
  readonly #parser: Parser;

  /** Takes a parser that has the Python grammar. */
  constructor(parser: Parser) {
    this.#parser = parser;
  }

  parseModule(source: string): ParsedModule {
    const context = { outline: outline(source, source.length < SMALL_FILE), depth: 0 };
    const { text, preparsed, lines, unclosedLine } = context.outline;
    if (text === "" || (text === "0\n" && preparsed.has(0))) return { body: preparsed.get(0) ?? [] };
    return this.#parse(text, (root) => {
      if (!root.hasError) return { body: lowerBlock(root, context) };
      // After an error the parser can take a method for a function, so only what starts a line is trusted.
      const sound = partsOf(root)
        .flatMap((node) => (node.isError ? leadingStatements(node) : [node]))
        .filter((node) => !node.hasError && node.startPosition.column === 0);
      const errorLine = unclosedLine ?? lines[firstError(root).startPosition.row] ?? lines.at(-1);
      return { body: sound.flatMap((node) => lowerStatement(node, context)), errorLine };
    });
  }

  /** The parameters and body of a `def` that starts at `line`, or undefined when it has a syntax error. */
  parseFunction(source: string, line: number): Signature | undefined {
    // The text keeps its indentation, which the parser accepts at the top of a file.
    const context = { outline: outline(source, true, line), depth: 0 };
    return this.#parse(context.outline.text, (root) => {
      const [definition] = partsOf(root);
      if (!definition || root.hasError) return undefined;
      return {
        parameters: lowerParameters(definition.childForFieldName("parameters"), 0),
        body: lowerBlock(definition.childForFieldName("body"), context),
      };
    });
  }

  #parse<T>(text: string, read: (root: Node) => T): T {
    const tree = this.#parser.parse(text);
    if (!tree) throw new Error("tree-sitter gave no tree");
    try {
      return read(tree.rootNode);
    } finally {
      tree.delete();
    }
  }
}

function firstError(root: Node): Node {
  let node = root;
  while (!node.isError) {
    const next = node.children.find((child) => child.hasError);
    if (!next) return node;
    node = next;
  }
  const last = leadingStatements(node).at(-1);
  return last?.nextSibling ?? node;
}

/** When the parser cannot recover, its error node takes in the sound statements before the fault. */
function leadingStatements(error: Node): Node[] {
  const parts = error.children.filter((child) => !child.isExtra);
  const end = parts.findIndex((part) => part.hasError || !/_(?:statement|definition)$/.test(part.type));
  return end < 0 ? parts : parts.slice(0, end);
}
