// From tree-sitter's nodes to statements.

import type { Node } from "web-tree-sitter";
import { enforce } from "../../limits.js";
import { lowerArguments, lowerExpression, nameOf, partsOf } from "./expressions.js";
import type { Outline } from "./outline.js";
import {
  type Arm,
  type Expression,
  type Handler,
  type ImportedName,
  lastName,
  type Statement,
  UNKNOWN,
} from "./tree.js";

export interface Context {
  readonly outline: Outline;
  readonly depth: number;
}

export function lowerBlock(node: Node | null | undefined, outer: Context): Statement[] {
  const context = { ...outer, depth: outer.depth + 1 };
  enforce("nesting", context.depth);
  return partsOf(node).flatMap((child) => lowerStatement(child, context));
}

export function lowerStatement(
  node: Node,
  context: Context,
  decorators: readonly Expression[] = [],
): readonly Statement[] {
  const row = node.startPosition.row;
  const { preparsed, lines, functions } = context.outline;
  const known = preparsed.get(row);
  if (known) return known;
  const line = lines[row] ?? 0;
  const lower = (child: Node | null | undefined): Expression => lowerExpression(child, context.depth);
  const field = (name: string): Expression => lower(node.childForFieldName(name));
  const block = (name: string): Statement[] => lowerBlock(node.childForFieldName(name), context);

  switch (node.type) {
    case "expression_statement":
      return partsOf(node).flatMap((child) => lowerSimple(child, line, context));
    case "function_definition": {
      const source = functions.get(row) ?? "";
      return [{ kind: "def", line, name: nameOf(node.childForFieldName("name")), decorators, source }];
    }
    case "decorated_definition": {
      const parts = partsOf(node);
      const definition = parts.pop();
      return definition
        ? lowerStatement(
            definition,
            context,
            parts.map((part) => lower(partsOf(part)[0])),
          )
        : [];
    }
    case "class_definition": {
      const { positional, keywords } = lowerArguments(node.childForFieldName("superclasses"), context.depth);
      const metaclass = keywords.find(({ key }) => key?.kind === "literal" && key.value === "metaclass")?.value;
      const name = nameOf(node.childForFieldName("name"));
      return [{ kind: "class", line, name, decorators, bases: positional, metaclass, body: block("body") }];
    }
    case "import_statement":
      return [{ kind: "import", line, names: partsOf(node).map(importedName) }];
    case "import_from_statement": {
      const [module, ...names] = partsOf(node);
      return [
        {
          kind: "from",
          line,
          module: nameOf(module),
          names: names[0]?.type === "wildcard_import" ? "*" : names.map(importedName),
        },
      ];
    }
    case "if_statement":
      return [lowerIf(node, line, context)];
    case "match_statement":
      return [lowerMatch(node, line, context)];
    case "try_statement":
      return [lowerTry(node, line, context)];
    case "with_statement":
      return lowerWith(node, line, context);
    case "for_statement":
    case "while_statement": {
      const otherwise = lowerBlock(node.childForFieldName("alternative")?.childForFieldName("body"), context);
      if (node.type === "while_statement")
        return [{ kind: "while", line, test: field("condition"), body: block("body"), otherwise }];
      return [{ kind: "for", line, target: field("left"), over: field("right"), body: block("body"), otherwise }];
    }
    case "type_alias_statement": {
      // The grammar also takes `type(x).y = z` for one.
      const name = /^[^\s[(]+/.exec(node.childForFieldName("left")?.text ?? "")?.[0];
      return name ? [{ kind: "type-alias", line, name, value: UNKNOWN }] : [];
    }
    case "delete_statement":
      return [{ kind: "del", line, targets: partsOf(node).map(lower) }];
    case "global_statement":
      return [{ kind: "global", line, names: partsOf(node).map(nameOf) }];
    case "return_statement": {
      const [value] = partsOf(node);
      return [{ kind: "return", line, value: value ? lower(value) : { kind: "literal", value: null } }];
    }
    case "raise_statement":
      return [{ kind: "raise", line, exception: lastName(lower(partsOf(node)[0])) ?? "Exception" }];
    case "assert_statement":
      return [{ kind: "expression", line, value: { kind: "unknown", parts: [lower(partsOf(node)[0])] } }];
    case "break_statement":
      return [{ kind: "break", line }];
    case "continue_statement":
      return [{ kind: "continue", line }];
    default:
      return [];
  }
}

/** An assignment of any kind, or an expression on its own. */
function lowerSimple(node: Node, line: number, { depth }: Context): Statement[] {
  const field = (of: Node, name: string): Expression => lowerExpression(of.childForFieldName(name), depth);
  switch (node.type) {
    case "integer":
    case "string":
    case "ellipsis":
      return [];
    case "augmented_assignment": {
      const operator = node.childForFieldName("operator")?.type ?? "";
      return [{ kind: "augment", line, target: field(node, "left"), operator, value: field(node, "right") }];
    }
    case "assignment": {
      const first = field(node, "left");
      const targets = [first];
      let right = node.childForFieldName("right");
      if (!right) return first.kind === "name" ? [{ kind: "declare", line, name: first.name }] : [];
      for (; right?.type === "assignment"; right = right.childForFieldName("right")) targets.push(field(right, "left"));
      const value = lowerExpression(right, depth);
      const annotation = node.childForFieldName("type")?.text;
      if (annotation === undefined) return [{ kind: "assign", line, targets, value }];
      return first.kind === "name" && /^["']?(?:\w+\.)*TypeAlias["']?$/.test(annotation)
        ? [{ kind: "type-alias", line, name: first.name, value }]
        : [{ kind: "assign", line, targets, value, isAnnotated: true }];
    }
    default:
      return [{ kind: "expression", line, value: lowerExpression(node, depth) }];
  }
}

function importedName(node: Node): ImportedName {
  if (node.type !== "aliased_import") return { name: nameOf(node) };
  return { name: nameOf(node.childForFieldName("name")), alias: nameOf(node.childForFieldName("alias")) };
}

function lowerIf(node: Node, line: number, context: Context): Statement {
  const clauses = [node, ...node.childrenForFieldName("alternative")];
  const last = clauses.at(-1)?.type === "else_clause" ? clauses.pop() : undefined;
  const arms = clauses.map((clause) => ({
    test: lowerExpression(clause.childForFieldName("condition"), context.depth),
    body: lowerBlock(clause.childForFieldName("consequence"), context),
  }));
  return { kind: "if", line, arms, otherwise: lowerBlock(last?.childForFieldName("body"), context) };
}

/** A `match` on plain strings is a chain of `if subject in (…)`. Any other case may or may not be taken. */
function lowerMatch(node: Node, line: number, context: Context): Statement {
  const left = lowerExpression(node.childForFieldName("subject"), context.depth);
  const arms = partsOf(node.childForFieldName("body")).map((clause): Arm => {
    const body = lowerBlock(clause.childForFieldName("consequence"), context);
    const parts = partsOf(clause);
    const pattern = parts.length === 2 ? (parts[0]?.text ?? "") : "";
    if (pattern === "_") return { test: { kind: "literal", value: true }, body };
    const choices = pattern.split("|").map((choice) => /^(["'])(\w*)\1$/.exec(choice.trim())?.[2]);
    if (choices.includes(undefined)) return { test: capturing(parts[0]?.text ?? "", left), body };
    const items = choices.map((value = ""): Expression => ({ kind: "literal", value }));
    return { test: { kind: "binary", operator: "in", left, right: { kind: "sequence", form: "tuple", items } }, body };
  });
  return { kind: "if", line, arms, otherwise: [] };
}

/** An unknown test that binds the bare names in a pattern to parts of the subject, as `case [first, *rest]` does. */
function capturing(pattern: string, subject: Expression): Expression {
  const value: Expression = { kind: "unknown", parts: [subject] };
  const names = pattern.match(/(?<![\w."'])[a-z_]\w*(?![\w.(="'])/gi) ?? [];
  return { kind: "unknown", parts: [subject, ...names.map((name): Expression => ({ kind: "walrus", name, value }))] };
}

function lowerTry(node: Node, line: number, context: Context): Statement {
  const clauses = partsOf(node);
  const bodyOf = (clause: Node | undefined): Statement[] => lowerBlock(partsOf(clause).at(-1), context);
  const handlers = clauses
    .filter((clause) => clause.type === "except_clause")
    .map((clause): Handler => {
      const values = clause
        .childrenForFieldName("value")
        .map((value) => (value.type === "as_pattern" ? partsOf(value)[0] : value));
      const catches = exceptionNames(values.map((value) => lowerExpression(value, context.depth)));
      const alias = clause.childForFieldName("value")?.childForFieldName("alias");
      const target = alias ? lowerExpression(alias, context.depth) : undefined;
      return { catches: values.length > 0 ? catches : ["BaseException"], target, body: bodyOf(clause) };
    });
  return {
    kind: "try",
    line,
    body: lowerBlock(node.childForFieldName("body"), context),
    handlers,
    otherwise: bodyOf(clauses.find((clause) => clause.type === "else_clause")),
    finally: bodyOf(clauses.find((clause) => clause.type === "finally_clause")),
  };
}

/** `with suppress(E)` is `try … except E: pass`. Any other `with` binds its targets and runs its body. */
function lowerWith(node: Node, line: number, context: Context): Statement[] {
  const targets: Expression[] = [];
  const managers: Expression[] = [];
  for (const item of partsOf(partsOf(node)[0])) {
    const value = item.childForFieldName("value");
    const alias = value?.childForFieldName("alias");
    managers.push(lowerExpression(alias ? partsOf(value)[0] : value, context.depth));
    if (alias) targets.push(lowerExpression(alias, context.depth));
  }
  const handlers = managers.flatMap((one): Handler[] =>
    one.kind === "call" && lastName(one) === "suppress" ? [{ catches: exceptionNames(one.positional), body: [] }] : [],
  );
  const body = lowerBlock(node.childForFieldName("body"), context);
  return [
    { kind: "assign", line, targets, value: { kind: "unknown", parts: managers } },
    { kind: "try", line, body, handlers, otherwise: [], finally: [] },
  ];
}

function exceptionNames(expressions: readonly Expression[]): string[] {
  return expressions.flatMap((one) => (one.kind === "sequence" ? exceptionNames(one.items) : (lastName(one) ?? [])));
}
