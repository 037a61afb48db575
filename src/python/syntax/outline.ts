// Most of a module is function bodies, docstrings, comments and plain imports. The parser is spared all of those.
import { endOfBlock, endOfIndent, endOfLogicalLine, endOfString, replaceOutsideStrings } from "./logical-line.js";
import { withoutLazy, withoutTypeParameters, withoutUnpackingComprehensions } from "./newer-syntax.js";
import { plainDecorator, plainStatement } from "./plain.js";
import type { Statement } from "./tree.js";

/** Rows count from 0 in the outline's text; lines count from 1 in the file. */
export interface Outline {
  /** What is left for the parser. A run of statements that need none stands in it as `0`. */
  readonly text: string;
  /** The line that each row came from. */
  readonly lines: readonly number[];
  /** The statements that the `0` in a row stands for. */
  readonly preparsed: ReadonlyMap<number, readonly Statement[]>;
  /** The whole text of the function whose `def` is in a row. */
  readonly functions: ReadonlyMap<number, string>;
  /** The line at which a string or bracket opens and never closes. From there on, the source is left as it is. */
  readonly unclosedLine?: number;
}

const DEF = /(?:async[ \t]+)?def[ \t]+([^\s([]+)[ \t]*[([]/y;

/** With `keepBodies`, functions go to the parser too, so that it sees any error inside them. */
export function outline(source: string, keepBodies: boolean, firstLine = 1): Outline {
  return new Outliner(source, keepBodies, firstLine).run();
}

interface Line {
  readonly indent: string;
  readonly text: string;
  readonly number: number;
}

class Outliner {
  readonly #source: string;
  readonly #keepBodies: boolean;
  readonly #parts: string[] = [];
  readonly #lines: number[] = [];
  readonly #preparsed = new Map<number, Statement[]>();
  readonly #functions = new Map<number, string>();
  /** The run of preparsed statements that the next one may join. */
  #run: { readonly indent: string; readonly statements: Statement[] } | undefined;
  #decorators: Line[] = [];
  #isInClass = false;
  #line: number;
  #nextBreak: number;

  constructor(source: string, keepBodies: boolean, firstLine: number) {
    this.#source = source;
    this.#keepBodies = keepBodies;
    this.#line = firstLine;
    this.#nextBreak = source.indexOf("\n");
  }

  run(): Outline {
    const source = this.#source;
    let unclosedLine: number | undefined;
    for (let start = 0; start < source.length; ) {
      const first = endOfIndent(source, start);
      const end = endOfLogicalLine(source, first);
      if (end < 0) {
        unclosedLine = this.#lineAt(first);
        this.#emit({ indent: "", text: source.slice(start), number: unclosedLine });
        break;
      }
      start = source[first] === "\n" || source[first] === "#" || first === end ? end : this.#take(start, first, end);
    }
    this.#emitDecorators();
    return {
      text: this.#parts.join(""),
      lines: this.#lines,
      preparsed: this.#preparsed,
      functions: this.#functions,
      unclosedLine,
    };
  }

  /** Takes the logical line from `start` to `end`, and gives the offset to go on from. */
  #take(start: number, first: number, end: number): number {
    const source = this.#source;
    const line = { indent: source.slice(start, first), text: source.slice(first, end), number: this.#lineAt(first) };
    if (first === start) this.#isInClass = line.text.startsWith("class ");
    DEF.lastIndex = first;
    const name = DEF.exec(source)?.[1];
    if (name) {
      const last = endOfBlock(source, start, end);
      this.#takeFunction(line, name, source.slice(start, last));
      return this.#keepBodies ? end : last;
    }
    if (source[first] === "@") this.#decorators.push(line);
    else if (isDocstring(line.text)) this.#addPreparsed(line, []);
    else {
      const text = withoutLazy(line.text);
      const statement = plainStatement(text, line.number);
      if (statement) this.#addPreparsed(line, [statement]);
      else this.#emit({ ...line, text: withoutUnpackingComprehensions(withoutTypeParameters(text)) });
    }
    return end;
  }

  #takeFunction(line: Line, name: string, source: string): void {
    const decorators = this.#decorators.flatMap(({ text }) => plainDecorator(text, this.#isInClass) ?? []);
    if (!this.#keepBodies && decorators.length === this.#decorators.length && /^\w+$/.test(name)) {
      this.#decorators = [];
      this.#addPreparsed(line, [{ kind: "def", line: line.number, name, decorators, source }]);
      return;
    }
    this.#emitDecorators();
    this.#functions.set(this.#lines.length, source);
    this.#emit({ ...line, text: this.#keepBodies ? withoutTypeParameters(line.text) : `def ${name}():0\n` });
  }

  #addPreparsed(line: Line, statements: Statement[]): void {
    this.#emitDecorators();
    if (this.#run?.indent === line.indent) {
      this.#run.statements.push(...statements);
      return;
    }
    this.#preparsed.set(this.#lines.length, statements);
    this.#emit({ ...line, text: "0\n" });
    this.#run = { indent: line.indent, statements };
  }

  #emitDecorators(): void {
    for (const decorator of this.#decorators.splice(0)) this.#emit(decorator);
  }

  #emit({ indent, text, number }: Line): void {
    this.#emitDecorators();
    this.#run = undefined;
    this.#parts.push(indent, indent ? indentContinuations(text, indent) : text);
    for (let at = 0, line = number; at < text.length; at = text.indexOf("\n", at) + 1 || text.length)
      this.#lines.push(line++);
  }

  /** Offsets only ever grow, so each line break is counted once. */
  #lineAt(offset: number): number {
    for (; this.#nextBreak >= 0 && this.#nextBreak < offset; this.#line++)
      this.#nextBreak = this.#source.indexOf("\n", this.#nextBreak + 1);
    return this.#line;
  }
}

/** The grammar takes a continuation line that is indented less than its statement for the end of the block. */
function indentContinuations(text: string, indent: string): string {
  if (text.indexOf("\n") === text.length - 1) return text;
  return replaceOutsideStrings(text, (code) => code.replaceAll("\n", `\n${indent}`)).replace(/\n[ \t\f]*$/, "\n");
}

function isDocstring(text: string): boolean {
  const quoteAt = text[0] === "r" ? 1 : 0;
  return (text[quoteAt] === '"' || text[quoteAt] === "'") && endOfString(text, quoteAt) === text.length - 1;
}
