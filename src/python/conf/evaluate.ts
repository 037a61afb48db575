// The value of an expression, and assignment to one.
import { joinTexts, toText } from "../literals.js";
import type { Call, Comprehension, Expression, Pair, Signature } from "../syntax/tree.js";
import { type Frame, lookUp, moduleScope, scopeFor } from "./frame.js";
import { attributeOf, callExternal, callMethod, callUnknown, valuesIn } from "./library.js";
import { applyOperator, slice, subscript } from "./operators.js";
import {
  type Container,
  type Func,
  is,
  isContainer,
  isKey,
  itemsOf,
  literalOf,
  numbered,
  truthOf,
  type Value,
} from "./values.js";

const USES_ITEMS_AT_ONCE = ["dict", "list", "tuple", "join", "update", "extend"];

export function evaluate(expression: Expression, frame: Frame): Value {
  const { heap } = frame;
  const of = (part: Expression | undefined): Value => (part ? evaluate(part, frame) : null);
  heap.spend(1);
  switch (expression.kind) {
    case "literal":
      return typeof expression.value === "number" && !isExact(expression.value, expression.isFloat)
        ? heap.unknown()
        : expression.value;
    case "name":
      return lookUp(expression.name, frame);
    case "join":
      return heap.orUnknown(joinTexts(expression.parts.map((part) => toText(literalOf(of(part))))));
    case "attribute":
      return attributeOf(heap, of(expression.owner), expression.name);
    case "subscript":
      return subscript(heap, of(expression.owner), of(expression.index));
    case "slice": {
      const owner = of(expression.owner);
      if (expression.isReversed) return heap.derivedFrom([owner]);
      return slice(heap, owner, of(expression.start), of(expression.stop));
    }
    case "call":
    case "comprehension": {
      const value = evaluateItems(expression, frame);
      // What a view or a generator gives depends on when it is used, which is known only if that is at once.
      return isLazy(expression) ? heap.derivedFrom([value]) : value;
    }
    case "sequence": {
      const { values, isWhole } = spread(expression.items, frame);
      // The order of a set's items changes from run to run.
      return isWhole && expression.form !== "set" ? heap.sequence(expression.form, values) : heap.derivedFrom(values);
    }
    case "dict":
      return addPairs(heap.make("dict"), expression.pairs, frame);
    case "binary": {
      const { operator, right } = expression;
      const left = of(expression.left);
      const [first, second] = [() => left, () => of(right)];
      if (operator === "and") return choose(left, second, first, frame);
      if (operator === "or") return choose(left, first, second, frame);
      return applyOperator(heap, operator, left, (operator.endsWith("in") ? evaluateItems : evaluate)(right, frame));
    }
    case "not": {
      const truth = truthOf(of(expression.operand));
      return truth === undefined ? heap.unknown() : !truth;
    }
    case "conditional":
      return choose(
        of(expression.test),
        () => of(expression.yes),
        () => of(expression.no),
        frame,
      );
    case "walrus": {
      const value = of(expression.value);
      assign({ kind: "name", name: expression.name }, value, frame.outsideComprehension ?? frame);
      return value;
    }
    case "lambda":
      return makeFunction(expression.signature, frame);
    default:
      return heap.derivedFrom(expression.kind === "unknown" ? (expression.parts ?? []).map(of) : []);
  }
}

/** Like `evaluate`, for a value whose items are used at once, as by a loop. */
export function evaluateItems(expression: Expression, frame: Frame): Value {
  if (expression.kind === "call") return evaluateCall(expression, frame);
  return expression.kind === "comprehension" ? evaluateComprehension(expression, frame) : evaluate(expression, frame);
}

function isLazy(expression: Call | Comprehension): boolean {
  if (expression.kind === "comprehension") return expression.form === "generator";
  return expression.callee.kind === "attribute" && ["keys", "values", "items"].includes(expression.callee.name);
}

/** Whether JavaScript holds and writes the number as Python does. It writes `5.0` as `5`, and `1e-05` as `0.00001`. */
function isExact(value: number, isFloat = false): boolean {
  return isFloat
    ? Number.isFinite(value) && !Number.isInteger(value) && Math.abs(value) >= 1e-4
    : Number.isSafeInteger(value);
}

export function makeFunction(signature: Signature, frame: Frame): Func {
  const defaults = signature.parameters.flatMap(({ name, fallback }) =>
    fallback ? [[name, evaluate(fallback, frame)] as const] : [],
  );
  return { kind: "function", signature, defaults: new Map(defaults), scopes: frame.scopes };
}

/** Assigns to a target, or with no value deletes it. */
export function assign(target: Expression, value: Value | undefined, frame: Frame): void {
  const { heap } = frame;
  if (target.kind === "name") heap.put(scopeFor(target.name, frame), target.name, value);
  else if (target.kind === "starred") assign(target.value, value, frame);
  else if (target.kind === "sequence") {
    const items = itemsOf(value);
    const fits = items?.length === target.items.length && target.items.every(({ kind }) => kind !== "starred");
    for (const [at, item] of target.items.entries())
      assign(item, value === undefined ? undefined : fits ? items[at] : heap.derivedFrom([value]), frame);
  } else if (target.kind === "subscript") {
    const owner = evaluateAsDict(target.owner, frame);
    const key = evaluate(target.index, frame);
    if (is(owner, "dict") && isKey(key)) heap.put(owner, key, value);
    else heap.markAsMaybeChanged([owner, value]);
  } else heap.markAsMaybeChanged([target.kind === "slice" ? evaluate(target.owner, frame) : null, value]);
}

/**
 * After `from base import *`, `mapping["kit"] = …` shows that the name is a dict, and gives one of its entries.
 * From then on the name holds a dict whose other entries are unknown.
 */
export function evaluateAsDict(expression: Expression, frame: Frame): Value {
  const { heap } = frame;
  const value = evaluate(expression, frame);
  if (expression.kind !== "name" || !is(value, "unknown", "external")) return value;
  heap.markAsMaybeChanged([value]);
  const scope = frame.scopes.find(({ content }) => content.items.has(expression.name)) ?? moduleScope(frame);
  const dict = heap.make("dict", { items: new Map(), unknownLine: scope.content.unknownLine ?? value.line });
  heap.put(scope, expression.name, dict);
  return dict;
}

function choose(test: Value, yes: () => Value, no: () => Value, { heap }: Frame): Value {
  const truth = truthOf(test);
  if (truth !== undefined) return truth ? yes() : no();
  const values: Value[] = [];
  heap.branch([yes, no].map((way) => () => values.push(way()) > 0));
  return values.reduce((a, b) => heap.either(a, b));
}

/** The items of a list or the arguments of a call, with each `*items` spread out. */
function spread(
  items: readonly Expression[],
  frame: Frame,
  evaluateItem = evaluate,
): { values: Value[]; isWhole: boolean } {
  let isWhole = true;
  const values = items.flatMap((item) => {
    if (item.kind !== "starred") return [evaluateItem(item, frame)];
    const value = evaluateItems(item.value, frame);
    const spreadOut = itemsOf(value);
    isWhole &&= spreadOut !== undefined;
    return spreadOut ?? [value];
  });
  return { values, isWhole };
}

function addPairs(dict: Container, pairs: readonly Pair[], frame: Frame): Container {
  const { heap } = frame;
  for (const pair of pairs) {
    const key = pair.key && evaluate(pair.key, frame);
    const value = evaluate(pair.value, frame);
    if (isKey(key)) heap.put(dict, key, value);
    else
      heap.update(dict, !pair.key && is(value, "dict") ? value.content : { items: new Map(), unknownLine: heap.line });
  }
  return dict;
}

function evaluateCall({ callee, positional, keywords }: Call, frame: Frame): Value {
  const { heap, folder } = frame;
  const method = callee.kind === "attribute" ? callee.name : undefined;
  const evaluateOwner = method === "update" || method === "setdefault" ? evaluateAsDict : evaluate;
  const subject = evaluateOwner(callee.kind === "attribute" ? callee.owner : callee, frame);
  const usesItemsAtOnce = USES_ITEMS_AT_ONCE.includes(is(subject, "external") ? subject.name : (method ?? ""));
  const { values, isWhole } = spread(positional, frame, usesItemsAtOnce ? evaluateItems : evaluate);
  const args = { positional: values, keywords: addPairs(heap.make("dict"), keywords, frame).content };
  if (isWhole && is(subject, "function") && method === undefined) {
    frame.uncalled.delete(subject);
    return frame.call(subject, args, frame);
  }
  for (const func of new Set([subject, ...valuesIn(args)].flatMap(functionsIn))) mayCall(func, frame);
  if (!isWhole) return callUnknown(heap, [subject, ...valuesIn(args)]);
  if (subject === moduleScope(frame) && method === "update" && !values.every(isWholeDict))
    heap.markAsMaybeRebound(subject);
  if (!is(subject, "external"))
    return method ? callMethod(heap, subject, method, args, folder) : callUnknown(heap, [subject, ...valuesIn(args)]);

  const name = method ? `${subject.name}.${method}` : subject.name;
  if (name === "globals") return moduleScope(frame);
  if (name === "locals" || (name === "vars" && values.length === 0)) {
    // Only at the top of the file does a change to this dict change the names.
    const [scope] = frame.scopes as [Container];
    return scope === moduleScope(frame) ? scope : heap.make("dict", scope.content);
  }
  // Given no namespace of its own, the code runs in this one.
  if (name === "exec" && (values.length === 1 || values.includes(moduleScope(frame))))
    heap.markAsMaybeRebound(moduleScope(frame));
  return callExternal(heap, name, args, folder);
}

/** The functions of conf.py that a value may be, or have as methods. */
function functionsIn(value: Value): Func[] {
  const sources = is(value, "unknown") ? (value.sources ?? []) : [];
  const members = sources.flatMap((source): Value[] =>
    isContainer(source) ? [...source.content.items.values()] : [source],
  );
  return [value, ...members].filter((one) => is(one, "function"));
}

/** Code that is not followed may call a function that it is given, with any arguments. */
export function mayCall(func: Func, frame: Frame): void {
  const { heap } = frame;
  const args = {
    positional: func.signature.parameters.map(() => heap.unknown()),
    keywords: { items: new Map(), unknownLine: heap.line },
  };
  const call = (): boolean => {
    heap.markAsMaybeChanged([frame.call(func, args, frame)]);
    return true;
  };
  heap.branch([call, () => true]);
}

function isWholeDict(value: Value): boolean {
  return is(value, "dict") && value.content.unknownLine === undefined;
}

function evaluateComprehension({ element, clauses, form }: Comprehension, outer: Frame): Value {
  const { heap } = outer;
  const scopes = [heap.make("dict"), ...outer.scopes];
  const frame = {
    ...outer,
    scopes,
    globals: new Set<string>(),
    outsideComprehension: outer.outsideComprehension ?? outer,
  };
  const result = heap.make(element.key ? "dict" : "list");
  const follow = (at: number): boolean => {
    const clause = clauses[at];
    if (!clause) {
      if (element.key) addPairs(result, [element], frame);
      else
        heap.replace(
          result,
          numbered([...result.content.items.values(), evaluate(element.value, frame)], result.content.unknownLine),
        );
    } else if ("test" in clause) {
      const truth = truthOf(evaluate(clause.test, frame));
      if (truth === undefined) heap.branch([() => follow(at + 1), () => true]);
      else if (truth) follow(at + 1);
    } else {
      const over = evaluateItems(clause.over, frame);
      const step = (item: Value): boolean => {
        assign(clause.target, item, frame);
        return follow(at + 1);
      };
      const items = itemsOf(over);
      if (items) items.forEach(step);
      else heap.branch([() => step(heap.derivedFrom([over])), () => true]);
    }
    return true;
  };
  follow(0);
  return form === "set" ? heap.derivedFrom([result]) : result;
}
