// Works out what an expression is, as far as the text shows.
import { joinTexts } from "../../literals.js";
import type { Call, Comprehension, Expression, Pair } from "../../syntax/tree.js";
import { getItem, getSlice, reversed, update } from "../containers.js";
import { mayHaveUnknownNames } from "../exports.js";
import { external, type Frame, innerFrame, missing, spendSteps } from "../frame.js";
import { isBuiltin } from "../library/facts.js";
import { bind, isSysModules, setItem } from "../namespaces.js";
import { combine, negate, operate } from "../operators.js";
import {
  type Arguments,
  constant,
  constantOrUnknown,
  type Dict,
  dict,
  either,
  extend,
  itemsOf,
  numberOf,
  opaque,
  resolved,
  Scope,
  type Sequence,
  sequence,
  textOf,
  truthOf,
  type Value,
} from "../values.js";
import { assign } from "./assign.js";
import { getAttribute } from "./attributes.js";
import { call } from "./calls.js";
import { defineLambda } from "./definitions.js";
import { loadedModule } from "./modules.js";

export function evaluate(expression: Expression, frame: Frame): Value {
  if (expression.kind === "name") return lookUp(expression.name, frame);
  if (expression.kind === "literal") return constant(expression.value);
  if (frame.run.stepsLeft <= 0 && expression.kind !== "attribute") return opaque();
  const value = compute(expression, frame);
  // Making a long list or string takes time, even in one step.
  const isNew = expression.kind !== "attribute" && expression.kind !== "subscript";
  if (isNew && sizeOf(value) > 16) spendSteps(frame, sizeOf(value) / 16);
  return value;
}

function sizeOf(value: Value): number {
  if (value.kind === "sequence") return value.items.length;
  return value.kind === "dict" && !value.isNamespace ? value.scope.variables.size : (textOf(value)?.length ?? 0) / 16;
}

function compute(expression: Exclude<Expression, { kind: "name" | "literal" }>, frame: Frame): Value {
  switch (expression.kind) {
    case "join":
      return constantOrUnknown(joinTexts(expression.parts.map((part) => asFormatted(evaluate(part, frame)))));
    case "attribute":
      return getAttribute(evaluate(expression.owner, frame), expression.name, frame);
    case "subscript": {
      const [owner, index] = [evaluate(expression.owner, frame), evaluate(expression.index, frame)];
      return isSysModules(owner) ? loadedModule(textOf(index), frame) : getItem(owner, index, frame);
    }
    case "slice": {
      const { owner, start, stop } = expression;
      if (expression.isReversed) return reversed(evaluate(owner, frame));
      return getSlice(evaluate(owner, frame), start && evaluate(start, frame), stop && evaluate(stop, frame));
    }
    case "call":
      return call(evaluate(expression.callee, frame), evaluateArguments(expression, frame), frame);
    case "sequence":
      return evaluateItems(expression.items, sequence([], false, expression.form), frame);
    case "dict":
      return evaluatePairs(expression.pairs, dict(), frame);
    case "comprehension":
      return comprehend(expression, frame);
    case "binary":
      return evaluateBinary(expression, frame);
    case "not":
      return negate(evaluate(expression.operand, frame));
    case "conditional": {
      const truth = truthOf(evaluate(expression.test, frame));
      if (truth !== undefined) return evaluate(truth ? expression.yes : expression.no, frame);
      return either([evaluate(expression.yes, frame), evaluate(expression.no, frame)]);
    }
    case "walrus": {
      const value = evaluate(expression.value, frame);
      bind(frame, expression.name, value, "import");
      return value;
    }
    case "lambda":
      return defineLambda(expression.signature, frame);
    case "starred":
    case "unknown":
      return opaque();
  }
}

function lookUp(name: string, frame: Frame): Value {
  const { scope, closure, module } = frame;
  const local = frame.globals.has(name)
    ? undefined
    : (scope.get(name) ?? closure.find((outer) => outer.variables.has(name))?.get(name));
  const value = local ?? module.scope.get(name);
  if (value) return resolved(value);
  if (isBuiltin(name)) return external(frame.project, `builtins.${name}`);
  return mayHaveUnknownNames(module) || name.startsWith("__") ? opaque() : missing(frame, "NameError");
}

/** A string or a number, as an f-string shows it. */
function asFormatted(value: Value): string | undefined {
  return textOf(value) ?? numberOf(value)?.toString();
}

function evaluateItems(items: readonly Expression[], into: Sequence, frame: Frame): Sequence {
  for (const item of items) {
    if (item.kind === "starred") extend(into, evaluate(item.value, frame));
    else into.items.push(evaluate(item, frame));
  }
  return into;
}

function evaluatePairs(pairs: readonly Pair[], into: Dict, frame: Frame): Dict {
  // `{"a": 1}` certainly has the key "a", even in a step of a loop that may not be taken.
  const certain = frame.run.speculative ? { ...frame, run: { ...frame.run, speculative: false } } : frame;
  for (const { key, value } of pairs) {
    if (key) setItem(into, evaluate(key, frame), evaluate(value, frame), certain);
    else update(into, evaluate(value, frame), certain);
  }
  return into;
}

export function evaluateArguments({ positional, keywords }: Call, frame: Frame): Arguments {
  const { items, partial } = evaluateItems(positional, sequence([]), frame);
  if (keywords.length === 0) return { positional: items, keywords: new Map(), partial };
  const { scope } = evaluatePairs(keywords, dict(), frame);
  const named = new Map([...scope.variables].map(([name, { value }]) => [name, value]));
  return { positional: items, keywords: named, partial: partial || scope.hasUnknownNames };
}

function evaluateBinary({ operator, left, right }: Extract<Expression, { kind: "binary" }>, frame: Frame): Value {
  const first = evaluate(left, frame);
  if (operator !== "and" && operator !== "or") return operate(operator, first, evaluate(right, frame), frame);
  const decisive = operator === "or";
  return truthOf(first) === decisive ? first : combine(decisive, first, evaluate(right, frame));
}

function comprehend({ element, clauses }: Comprehension, outer: Frame): Value {
  const frame = innerFrame(outer, { scope: new Scope(), kind: "function" });
  const list = sequence([]);
  const table = dict();
  const markIncomplete = (): void => {
    list.partial = table.scope.hasUnknownNames = true;
  };
  const visit = (at: number): void => {
    const clause = clauses[at];
    if (!clause) {
      if (element.key) evaluatePairs([element], table, frame);
      else evaluateItems([element.value], list, frame);
    } else if ("test" in clause) {
      const truth = truthOf(evaluate(clause.test, frame));
      if (truth) visit(at + 1);
      else if (truth === undefined) markIncomplete();
    } else {
      // Only the first iterable is evaluated outside, which is what `dir()` and `locals()` depend on.
      const { items, partial } = itemsOf(evaluate(clause.over, at === 0 ? outer : frame));
      if (partial || !spendSteps(frame, items.length)) markIncomplete();
      for (const item of frame.run.stepsLeft > 0 ? items : []) {
        assign(clause.target, item, undefined, frame);
        visit(at + 1);
      }
    }
  };
  visit(0);
  return element.key ? table : list;
}
