// The text of each class and function in a file, split into the parts that autodoc shows.
import { obtain } from "../../collections.js";
import { endOfIndent, endOfLogicalLine, endOfString } from "./logical-line.js";

/** The overloads of a function, and a property's getter and setter, share one record. */
export interface DefinitionText {
  /** `def fire(share: Fraction) -> None:` */
  header: string;
  docstring: string;
  /** The `#:` comments and the strings that document its attributes. */
  attributeDocs: string;
  /** Its other statements, less imports and the definitions inside it. */
  body: string;
  /** Its own `from … import` statements. */
  readonly imports: string[];
  /** A function's parameters. For a class, its annotated attributes, of which `@dataclass` makes parameters. */
  readonly parameters: Set<string>;
  /** `T` and `P` in `def wrap[T, **P](…)`. */
  readonly typeParameters: Set<string>;
}

interface OpenBlock {
  readonly qualname: string;
  readonly indent: number;
  readonly isClass: boolean;
  hasStatement: boolean;
}

const DEFINITION = /^(?:async\s+)?(def|class|type)\s+([\p{ID_Continue}]+)\s*(?=[[(:=])/u;
const DOCSTRING = /^[ru]?["']/i;
const FIELD = /^(\p{ID_Continue}+)\s*:(?!\s*$)/u;

/** By `__qualname__`, with the module's own text under the empty string. */
export function definitionTexts(source: string): Map<string, DefinitionText> {
  const texts = new Map<string, DefinitionText>();
  const textOf = (qualname: string): DefinitionText =>
    obtain(texts, qualname, () => ({
      header: "",
      docstring: "",
      attributeDocs: "",
      body: "",
      imports: [],
      parameters: new Set(),
      typeParameters: new Set(),
    }));
  const module: OpenBlock = { qualname: "", indent: -1, isClass: false, hasStatement: false };
  const open = [module];

  for (const { line, indent } of logicalLines(source)) {
    while (indent <= (open.at(-1) ?? module).indent) open.pop();
    const block = open.at(-1) ?? module;
    const [opening, keyword, name] = DEFINITION.exec(line) ?? [];
    if (opening && name) {
      const qualname = block.qualname ? `${block.qualname}.${name}` : name;
      readHeader(line, opening.length, keyword === "def", textOf(qualname));
      open.push({ qualname, indent, isClass: keyword === "class", hasStatement: false });
    } else if (!block.hasStatement && DOCSTRING.test(line)) textOf(block.qualname).docstring += line;
    else if (DOCSTRING.test(line) || line.startsWith("#")) textOf(block.qualname).attributeDocs += line;
    else if (line.startsWith("from ")) textOf(block.qualname).imports.push(line);
    else if (!line.startsWith("import ")) {
      textOf(block.qualname).attributeDocs += /#:.*\n?$/.exec(line)?.[0] ?? "";
      textOf(block.qualname).body += line;
      const field = block.isClass ? FIELD.exec(line)?.[1] : undefined;
      if (field) textOf(block.qualname).parameters.add(field);
    }
    block.hasStatement ||= !line.startsWith("#");
  }
  return texts;
}

/** Each statement, and each `#:` comment, which autodoc takes for an attribute's docstring. */
function* logicalLines(source: string): Generator<{ line: string; indent: number }> {
  for (let start = 0; start < source.length; ) {
    const first = endOfIndent(source, start);
    const end = endOfLogicalLine(source, first);
    if (end < 0) return;
    const line = source.slice(first, end);
    if (/^(?:[^\s#]|#:)/.test(line)) yield { line, indent: first - start };
    start = end;
  }
}

function readHeader(line: string, afterName: number, isFunction: boolean, text: DefinitionText): void {
  text.header += line;
  const afterTypes = line[afterName] === "[" ? readNames(line, afterName, text.typeParameters) : afterName;
  if (isFunction) readNames(line, line.indexOf("(", afterTypes), text.parameters);
}

/** Adds the first word of each item in the brackets that open at `start`, and returns the offset past them. */
function readNames(line: string, start: number, names: Set<string>): number {
  const tokens = /#.*|["',()[\]{}]|\p{ID_Continue}+/gu;
  tokens.lastIndex = start;
  let [depth, isItemStart] = [0, true];
  for (let match = tokens.exec(line); match; match = tokens.exec(line)) {
    const [token] = match;
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token) && --depth === 0) return tokens.lastIndex;
    else if (token === ",") isItemStart = depth === 1;
    else if (`"'`.includes(token)) tokens.lastIndex = Math.max(endOfString(line, match.index), tokens.lastIndex);
    else if (isItemStart && !token.startsWith("#")) {
      names.add(token);
      isItemStart = false;
    }
  }
  return line.length;
}
