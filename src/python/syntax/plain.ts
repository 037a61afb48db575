// The commonest statements, read from their text. Going through the parser and back would cost ten times as much.
// Anything unusual fails these patterns, and is left to the parser.
import { type Expression, type ImportedName, type Statement, UNKNOWN } from "./tree.js";

const NAME = "[A-Za-z_]\\w*";
const DOTTED = `${NAME}(?:\\.${NAME}){0,20}`;

const DOTTED_NAME = new RegExp(`^${DOTTED}$`);
const IMPORT = new RegExp(`^(?:from (?=\\S)(\\.*(?:${DOTTED})?) )?import (?:\\(([^()]+)\\)|([^()\\n]+))$`);
const IMPORTED = new RegExp(`^(${DOTTED})(?: as (${NAME}))?$`);
const ASSIGNMENT = new RegExp(`^(${NAME}) = (?:(${DOTTED})|"([^"\\\\\\n]*)"|'([^'\\\\\\n]*)'|(\\d+))$`);
const DECORATOR = new RegExp(`^@(${DOTTED})(\\(|\\s*(?:#|$))`);
const CONSTANTS = new Map([
  ["None", null],
  ["True", true],
  ["False", false],
]);

export function dottedName(text: string): Expression | undefined {
  if (!DOTTED_NAME.test(text)) return undefined;
  let expression: Expression | undefined;
  for (const name of text.split("."))
    expression = expression ? { kind: "attribute", owner: expression, name } : { kind: "name", name };
  return expression;
}

/** An import, or the assignment of a name, a string or a number to one name. */
export function plainStatement(text: string, line: number): Statement | undefined {
  if (text.startsWith("from ") || text.startsWith("import "))
    return plainImport(text.replace(/#.*/g, "").trimEnd(), line);
  const [, target, name, double, single, digits] = ASSIGNMENT.exec(text.trimEnd()) ?? [];
  if (target === undefined) return undefined;
  const literal = name === undefined ? (double ?? single ?? Number(digits)) : CONSTANTS.get(name);
  const value: Expression =
    literal === undefined ? (dottedName(name ?? "") ?? UNKNOWN) : { kind: "literal", value: literal };
  return { kind: "assign", line, targets: [{ kind: "name", name: target }], value };
}

function plainImport(text: string, line: number): Statement | undefined {
  const [, module, bracketed, bare] = IMPORT.exec(text) ?? [];
  if (module !== undefined && bare === "*") return { kind: "from", line, module, names: "*" };
  const names: ImportedName[] = [];
  for (const item of (bracketed?.trimEnd().replace(/,$/, "") ?? bare ?? "").split(",")) {
    const [, name, alias] = IMPORTED.exec(item.trim()) ?? [];
    if (name === undefined) return undefined;
    names.push({ name, alias });
  }
  if (module === "__future__") return undefined;
  return module === undefined ? { kind: "import", line, names } : { kind: "from", line, module, names };
}

/** A decorator that is a name. On a method, also one that is a call: no trace looks at the arguments there. */
export function plainDecorator(text: string, isOnMethod: boolean): Expression | undefined {
  const [, name = "", after] = DECORATOR.exec(text) ?? [];
  return after !== "(" || isOnMethod ? dottedName(name) : undefined;
}
