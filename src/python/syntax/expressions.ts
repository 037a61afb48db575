// From tree-sitter's nodes to expressions.

import type { Node } from "web-tree-sitter";
import { enforce } from "../../limits.js";
import { dottedName } from "./plain.js";
import {
  type Call,
  type Comprehension,
  type Expression,
  type Pair,
  type Parameter,
  type SequenceForm,
  UNKNOWN,
} from "./tree.js";

const PLAIN_STRING = /^(["'])([^"'\\]*)\1$/;

const SEQUENCES: ReadonlyMap<string, SequenceForm> = new Map([
  ["list", "list"],
  ["list_pattern", "list"],
  ["set", "set"],
  ["tuple", "tuple"],
  ["tuple_pattern", "tuple"],
  ["pattern_list", "tuple"],
  ["expression_list", "tuple"],
]);

/** A node's named children, less comments and line continuations. */
export function partsOf(node: Node | null | undefined): Node[] {
  return node?.namedChildren.filter((child) => !child.isExtra || child.isError) ?? [];
}

/** Python compares identifiers in their NFKC form. */
export function nameOf(node: Node | null | undefined): string {
  const text = node?.text ?? "";
  return /^[\w.]*$/.test(text) ? text : text.replace(/[\s\\]/g, "").normalize("NFKC");
}

export function lowerExpression(node: Node | null | undefined, depth: number): Expression {
  if (!node) return UNKNOWN;
  // A very long chain of operators or calls is legal, and is nothing that names a documented object.
  if (depth > 150 && /_operator$|^(?:call|attribute|subscript|conditional_expression)$/.test(node.type)) return UNKNOWN;
  enforce("nesting", depth);
  const lower = (child: Node | null | undefined): Expression => lowerExpression(child, depth + 1);
  const field = (name: string): Expression => lower(node.childForFieldName(name));
  const type = node.type;
  switch (type) {
    case "identifier":
      return { kind: "name", name: nameOf(node) };
    case "string":
      return lowerString(node, depth);
    case "concatenated_string":
      return { kind: "join", parts: partsOf(node).map(lower) };
    case "integer":
    case "unary_operator":
    case "float": {
      const value = Number(node.text);
      if (Number.isNaN(value)) return { kind: "unknown", parts: partsOf(node).map(lower) };
      return /^[^x]*[.e]/i.test(node.text) ? { kind: "literal", value, isFloat: true } : { kind: "literal", value };
    }
    case "true":
    case "false":
      return { kind: "literal", value: type === "true" };
    case "none":
      return { kind: "literal", value: null };
    case "attribute":
      return (
        dottedName(node.text) ?? {
          kind: "attribute",
          owner: field("object"),
          name: nameOf(node.childForFieldName("attribute")),
        }
      );
    case "subscript":
      return lowerSubscript(node, depth);
    case "call":
      return { kind: "call", callee: field("function"), ...lowerArguments(node.childForFieldName("arguments"), depth) };
    case "dictionary":
      return { kind: "dict", pairs: partsOf(node).map((pair) => lowerPair(pair, depth)) };
    case "list_comprehension":
    case "set_comprehension":
    case "dictionary_comprehension":
    case "generator_expression":
      return lowerComprehension(node, depth);
    case "list_splat":
    case "list_splat_pattern":
      return { kind: "starred", value: lower(partsOf(node)[0]) };
    case "parenthesized_expression":
    case "as_pattern_target":
      return lower(partsOf(node)[0]);
    case "binary_operator":
    case "boolean_operator":
      return {
        kind: "binary",
        operator: node.childForFieldName("operator")?.type ?? "",
        left: field("left"),
        right: field("right"),
      };
    case "comparison_operator":
      return lowerComparison(node, depth);
    case "not_operator":
      return { kind: "not", operand: field("argument") };
    case "conditional_expression": {
      const [yes, test, no] = partsOf(node);
      return { kind: "conditional", test: lower(test), yes: lower(yes), no: lower(no) };
    }
    case "named_expression":
      return { kind: "walrus", name: nameOf(node.childForFieldName("name")), value: field("value") };
    case "lambda": {
      const body = [{ kind: "return", value: field("body"), line: 0 } as const];
      return {
        kind: "lambda",
        signature: { parameters: lowerParameters(node.childForFieldName("parameters"), depth), body },
      };
    }
    default: {
      const form = SEQUENCES.get(type);
      if (!form) return UNKNOWN;
      const items = partsOf(node).map(lower);
      // The grammar calls the target of `(a) = b` a tuple, too.
      const grouped = type === "tuple_pattern" && items.length === 1 && !node.text.includes(",");
      return grouped ? (items[0] as Expression) : { kind: "sequence", form, items };
    }
  }
}

export function lowerArguments(node: Node | null, depth: number): Pick<Call, "positional" | "keywords"> {
  if (node?.type === "generator_expression") return { positional: [lowerComprehension(node, depth)], keywords: [] };
  const positional: Expression[] = [];
  const keywords: Pair[] = [];
  for (const argument of partsOf(node)) {
    const type = argument.type;
    if (type === "keyword_argument" || type === "dictionary_splat") keywords.push(lowerPair(argument, depth));
    else positional.push(lowerExpression(argument, depth + 1));
  }
  return { positional, keywords };
}

export function lowerParameters(node: Node | null, depth: number): Parameter[] {
  return partsOf(node).flatMap((parameter): Parameter[] => {
    const [, stars = "", name = ""] = /^(\*{0,2})\s*([^\s:=]*)/.exec(parameter.text) ?? [];
    const fallback = parameter.childForFieldName("value");
    if (name === "/") return [];
    return [
      { name, stars: stars.length as 0 | 1 | 2, fallback: fallback ? lowerExpression(fallback, depth + 1) : undefined },
    ];
  });
}

function lowerPair(node: Node, depth: number): Pair {
  const [first, second] = partsOf(node);
  if (!second) return { value: lowerExpression(first, depth + 1) };
  const key: Expression =
    node.type === "pair" ? lowerExpression(first, depth + 1) : { kind: "literal", value: nameOf(first) };
  return { key, value: lowerExpression(second, depth + 1) };
}

function lowerString(node: Node, depth: number): Expression {
  const plain = PLAIN_STRING.exec(node.text);
  if (plain) return { kind: "literal", value: plain[2] as string };
  const parts = partsOf(node).flatMap((part): Expression[] => {
    const { type, text } = part;
    if (type === "string_start") return /[bt]/i.test(text) ? [UNKNOWN] : [];
    // No name is spelled with an escape, so such text need not be decoded.
    if (type === "string_content") return [/\\|\{\{|\}\}/.test(text) ? UNKNOWN : { kind: "literal", value: text }];
    if (type !== "interpolation") return [];
    const value = lowerExpression(part.childForFieldName("expression"), depth + 1);
    return [part.childCount === 3 ? value : { kind: "unknown", parts: [value] }];
  });
  const [only] = parts;
  return parts.length === 1 && only?.kind === "literal" && typeof only.value === "string"
    ? only
    : { kind: "join", parts };
}

function lowerSubscript(node: Node, depth: number): Expression {
  const lower = (child: Node | null | undefined): Expression => lowerExpression(child, depth + 1);
  const [first, index, ...more] = partsOf(node);
  const owner = lower(first);
  if (more.length > 0) return { kind: "subscript", owner, index: UNKNOWN };
  if (index?.type !== "slice") return { kind: "subscript", owner, index: lower(index) };
  const pieces = index.children;
  const colon = pieces.findIndex((piece) => piece.type === ":");
  if (/^::\s*-1$/.test(index.text)) return { kind: "slice", owner, isReversed: true };
  if (pieces.slice(colon + 1).some((piece) => piece.type === ":")) return { kind: "unknown", parts: [owner] };
  const [start, stop] = [pieces[colon - 1], pieces[colon + 1]];
  return { kind: "slice", owner, start: start && lower(start), stop: stop && lower(stop) };
}

function lowerComprehension(node: Node, depth: number): Comprehension {
  const lower = (child: Node | null | undefined): Expression => lowerExpression(child, depth + 1);
  const [body, ...rest] = partsOf(node);
  enforce("nesting", depth + rest.length);
  const clauses = rest.map((clause) =>
    clause.type === "if_clause"
      ? { test: lower(partsOf(clause)[0]) }
      : { target: lower(clause.childForFieldName("left")), over: lower(clause.childForFieldName("right")) },
  );
  return {
    kind: "comprehension",
    form: node.type === "set_comprehension" ? "set" : node.type === "generator_expression" ? "generator" : undefined,
    element: body?.type === "pair" ? lowerPair(body, depth) : { value: lower(body) },
    clauses,
  };
}

/** `a < b < c` is `a < b and b < c`. */
function lowerComparison(node: Node, depth: number): Expression {
  const operands = partsOf(node).map((operand) => lowerExpression(operand, depth + 1));
  const operators = node.childrenForFieldName("operators").map((operator) => operator.type);
  if (operators.length > 8) return UNKNOWN;
  return operators
    .map(
      (operator, at): Expression => ({
        kind: "binary",
        operator,
        left: operands[at] ?? UNKNOWN,
        right: operands[at + 1] ?? UNKNOWN,
      }),
    )
    .reduce((left, right) => ({ kind: "binary", operator: "and", left, right }));
}
