// Follows the statements of conf.py. Each function here gives false if no way through reaches the statement's end.
import type { Arm, Statement, StatementOf } from "../syntax/tree.js";
import { assign, evaluate, evaluateAsDict, evaluateItems, makeFunction, mayCall } from "./evaluate.js";
import { type Frame, moduleScope } from "./frame.js";
import type { Heap, State } from "./heap.js";
import { callMethod, callUnknown, valuesIn } from "./library.js";
import { applyOperator } from "./operators.js";
import { type Arguments, type Container, type Func, is, itemsOf, truthOf, type Value } from "./values.js";

const DEEPEST_CALL = 10;
/** A loop of unknown length is followed this often, so that what one round leaves unknown reaches the next. */
const ROUNDS = 3;
/** A function's result is kept among its names, so that it is merged along with the state that it belongs to. */
const RESULT = "return";

export function executeBlock(statements: readonly Statement[], frame: Frame): boolean {
  return statements.every((statement) => {
    // A lambda's body has no line of its own.
    frame.heap.line = statement.line || frame.heap.line;
    frame.heap.spend(1);
    frame.raises?.push(frame.heap.save());
    return execute(statement, frame);
  });
}

export function callFunction(func: Func, args: Arguments, caller: Frame): Value {
  const { heap, depth } = caller;
  const { line } = heap;
  if (depth >= DEEPEST_CALL) {
    heap.markAsMaybeRebound(moduleScope(caller));
    return callUnknown(heap, valuesIn(args));
  }
  const scope = heap.make("dict", { items: bindParameters(func, args, heap).set(RESULT, null) });
  const own = { scopes: [scope, ...func.scopes], globals: new Set<string>(), outsideComprehension: undefined };
  const frame: Frame = { ...caller, ...own, returns: [], depth: depth + 1 };
  if (executeBlock(func.signature.body, frame)) frame.returns.push(heap.save());
  heap.line = line;
  return heap.orUnknown(heap.merge(frame.returns) ? scope.content.items.get(RESULT) : undefined);
}

function bindParameters({ signature, defaults }: Func, args: Arguments, heap: Heap): Map<string, Value> {
  const positional = [...args.positional];
  const keywords = new Map(args.keywords.items);
  const { unknownLine } = args.keywords;
  const take = (name: string, stars: number): Value | undefined => {
    if (stars === 1) return heap.sequence("tuple", positional.splice(0));
    if (stars === 2) return heap.make("dict", { items: keywords, unknownLine });
    if (positional.length > 0) return positional.shift();
    const given = keywords.get(name);
    return keywords.delete(name) || unknownLine !== undefined ? given : defaults.get(name);
  };
  return new Map(signature.parameters.map(({ name, stars }) => [name, heap.orUnknown(take(name, stars))]));
}

function execute(statement: Statement, frame: Frame): boolean {
  const { heap } = frame;
  const bind = (name: string, value: Value): void => assign({ kind: "name", name }, value, frame);
  switch (statement.kind) {
    case "import":
      for (const { name, alias } of statement.names) {
        const imported = alias ? name : name.replace(/\..*/, "");
        bind(alias ?? imported, { kind: "external", name: imported, line: heap.line });
      }
      return true;
    case "from":
      if (statement.names === "*") heap.markAsMaybeRebound(moduleScope(frame));
      else
        for (const { name, alias } of statement.names)
          bind(alias ?? name, { kind: "external", name: `${statement.module}.${name}`, line: heap.line });
      return true;
    case "assign": {
      const value = evaluate(statement.value, frame);
      for (const target of statement.targets) assign(target, value, frame);
      return true;
    }
    case "augment":
      augment(statement, frame);
      return true;
    case "expression":
      evaluate(statement.value, frame);
      return true;
    case "def":
      bind(statement.name, define(statement, frame));
      return true;
    case "class": {
      const members = heap.make("dict");
      const inClass = { ...frame, scopes: [members, ...frame.scopes], globals: new Set<string>() };
      const reachesEnd = executeBlock(statement.body, inClass);
      bind(statement.name, heap.derivedFrom([members]));
      return reachesEnd;
    }
    case "if":
      return executeIf(statement.arms, statement.otherwise, frame);
    case "try":
      return executeTry(statement, frame);
    case "for":
    case "while":
      return executeLoop(statement, frame);
    case "del":
      for (const target of statement.targets) assign(target, undefined, frame);
      return true;
    case "global":
      for (const name of statement.names) frame.globals.add(name);
      return true;
    case "return":
    case "break":
    case "continue":
      if (statement.kind === "return") heap.put(frame.scopes[0] as Container, RESULT, evaluate(statement.value, frame));
      frame[`${statement.kind}s`].push(heap.save());
      return false;
    default:
      return statement.kind !== "raise";
  }
}

function define(statement: StatementOf<"def">, frame: Frame): Value {
  const signature = frame.parser.parseFunction(statement.source, statement.line);
  const func = signature ? makeFunction(signature, frame) : frame.heap.unknown();
  frame.uncalled.set(func, statement);
  const isDecorated = statement.decorators.length > 0;
  if (isDecorated && is(func, "function")) mayCall(func, frame);
  // The syntax tree has no `yield` and no `nonlocal`. What such a body returns, and when it runs, is not known.
  return isDecorated || /\b(?:yield|nonlocal|async)\b/.test(statement.source) ? frame.heap.derivedFrom([func]) : func;
}

/** `|=` and `+=` change a dict or a list in place, so also one that an unknown value may be. */
function augment({ target, operator, value }: StatementOf<"augment">, frame: Frame): void {
  const { heap, folder } = frame;
  const left = (operator === "|=" ? evaluateAsDict : evaluate)(target, frame);
  const right = evaluate(value, frame);
  const args = { positional: [right], keywords: { items: new Map() } };
  const method = { "|=": "update", "+=": "extend" }[operator] ?? operator;
  if (is(left, "dict", "list", "unknown")) callMethod(heap, left, method, args, folder);
  if (!is(left, "dict", "list")) assign(target, applyOperator(heap, operator.slice(0, -1), left, right), frame);
}

function executeIf([arm, ...others]: readonly Arm[], otherwise: readonly Statement[], frame: Frame): boolean {
  if (!arm) return executeBlock(otherwise, frame);
  const truth = truthOf(evaluate(arm.test, frame));
  const yes = (): boolean => executeBlock(arm.body, frame);
  const no = (): boolean => executeIf(others, otherwise, frame);
  if (truth === undefined) return frame.heap.branch([yes, no]);
  return truth ? yes() : no();
}

/** Any statement of the body may raise, so a handler starts from the state before or after any one of them. */
function executeTry({ body, handlers, otherwise, finally: last }: StatementOf<"try">, outer: Frame): boolean {
  const { heap } = outer;
  const { line } = heap;
  const exits = { returns: [], breaks: [], continues: [], raises: [] as State[] };
  const frame: Frame = { ...outer, ...exits };
  const succeed = (): boolean => {
    const reachesEnd = executeBlock(body, frame);
    exits.raises.push(heap.save());
    return reachesEnd && executeBlock(otherwise, frame);
  };
  const fail = handlers.map(({ target, body }) => (): boolean => {
    heap.line = line;
    heap.merge(exits.raises);
    if (target) assign(target, heap.unknown(), frame);
    return executeBlock(body, frame);
  });
  const ends = heap.branch([succeed, ...fail]) ? [heap.save()] : [];
  // Each way out of the statement goes through `finally`.
  const leave = (states: readonly State[]): boolean => heap.merge(states) && executeBlock(last, outer);
  for (const way of ["returns", "breaks", "continues", "raises"] as const)
    if (outer[way] && leave(exits[way])) outer[way].push(heap.save());
  return leave(ends);
}

function executeLoop(loop: StatementOf<"for" | "while">, outer: Frame): boolean {
  const { heap } = outer;
  const breaks: State[] = [];
  const over = loop.kind === "for" ? evaluateItems(loop.over, outer) : heap.unknown();
  const round = (item: Value): boolean => {
    const frame: Frame = { ...outer, breaks, continues: [] };
    if (loop.kind === "for") assign(loop.target, item, frame);
    else evaluate(loop.test, frame);
    const reachesEnd = executeBlock(loop.body, frame);
    heap.line = loop.line;
    return heap.merge([...frame.continues, ...(reachesEnd ? [heap.save()] : [])]);
  };
  // The body may change the list that is looped over, so each item is looked up when its turn comes.
  let [items, goesOn] = [itemsOf(over), true];
  for (let at = 0; goesOn && items && at < items.length; at++) {
    heap.spend(items.length);
    goesOn = round(items[at] as Value);
    items = itemsOf(over);
  }
  for (let times = 0; goesOn && !items && times < ROUNDS; times++)
    heap.branch([() => round(heap.derivedFrom([over])), () => true]);
  return heap.merge([...breaks, ...(goesOn && executeBlock(loop.otherwise, outer) ? [heap.save()] : [])]);
}
