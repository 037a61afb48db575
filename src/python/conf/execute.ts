// Follows the statements of conf.py. Each function here gives false if no way through reaches the statement's end.
import type { PythonParser } from "../syntax/parser.js";
import type { Arm, Statement, StatementOf } from "../syntax/tree.js";
import { assign, evaluate, evaluateAsDict, evaluateItems, makeFunction } from "./evaluate.js";
import { type Frame, moduleScope } from "./frame.js";
import type { State } from "./heap.js";
import { callMethod, callUnknown, valuesIn } from "./library.js";
import { applyOperator } from "./operators.js";
import { type Arguments, type Func, is, itemsOf, numbered, truthOf, type Value } from "./values.js";

const DEEPEST_CALL = 10;
/** A loop of unknown length is followed this often, so that what one round leaves unknown reaches the next. */
const ROUNDS = 3;

export class Executor {
  readonly #parser: PythonParser;
  /** Each `def` that has been met, and not yet called. */
  readonly uncalled = new Map<Value, StatementOf<"def">>();

  constructor(parser: PythonParser) {
    this.#parser = parser;
  }

  block(statements: readonly Statement[], frame: Frame): boolean {
    return statements.every((statement) => {
      // A lambda's body has no line of its own.
      frame.heap.line = statement.line || frame.heap.line;
      frame.heap.spend(1);
      frame.raises?.push(frame.heap.save());
      return this.#statement(statement, frame);
    });
  }

  call(func: Func, args: Arguments, caller: Frame): Value {
    const { heap } = caller;
    const { line } = heap;
    if (caller.depth >= DEEPEST_CALL) {
      heap.releaseNames(moduleScope(caller));
      return callUnknown(heap, valuesIn(args));
    }
    this.uncalled.delete(func);
    const scope = heap.make("dict", { items: this.#parameters(func, args, caller) });
    const scopes = [scope, ...func.scopes];
    const frame: Frame = {
      ...caller,
      scopes,
      globals: new Set(),
      returns: [],
      outsideComprehension: undefined,
      depth: caller.depth + 1,
    };
    if (this.block(func.signature.body, frame)) frame.returns.push({ state: heap.save(), value: null });
    heap.line = line;
    // The value is kept in a container, so that it is merged along with the state that it belongs to.
    const result = heap.make("dict");
    const ends = frame.returns.map(({ state, value }) => {
      heap.restore(state);
      heap.put(result, "value", value);
      return heap.save();
    });
    return heap.merge(ends) ? (result.content.items.get("value") as Value) : heap.unknown();
  }

  #parameters({ signature, defaults }: Func, args: Arguments, { heap }: Frame): Map<string, Value> {
    const positional = [...args.positional];
    const keywords = new Map(args.keywords.items);
    const { unknownLine } = args.keywords;
    const take = (name: string, stars: number): Value => {
      if (stars === 1) return heap.make("tuple", numbered(positional.splice(0)));
      if (stars === 2) return heap.make("dict", { items: keywords, unknownLine });
      if (positional.length > 0) return positional.shift() as Value;
      const given = [keywords.get(name), unknownLine === undefined ? defaults.get(name) : undefined];
      keywords.delete(name);
      return [...given, heap.unknown()].find((value) => value !== undefined) as Value;
    };
    return new Map(signature.parameters.map(({ name, stars }) => [name, take(name, stars)]));
  }

  #statement(statement: Statement, frame: Frame): boolean {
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
        if (statement.names === "*") heap.releaseNames(moduleScope(frame));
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
        this.#augment(statement, frame);
        return true;
      case "expression":
        evaluate(statement.value, frame);
        return true;
      case "def": {
        const signature = this.#parser.parseFunction(statement.source, statement.line);
        const func = signature ? makeFunction(signature, frame) : heap.unknown();
        this.uncalled.set(func, statement);
        // The syntax tree has no `yield` and no `nonlocal`. What such a body returns, and when it runs, is not known.
        const isPlain = statement.decorators.length === 0 && !/\b(?:yield|nonlocal|async)\b/.test(statement.source);
        bind(statement.name, isPlain ? func : heap.derivedFrom([func]));
        return true;
      }
      case "class": {
        const members = heap.make("dict");
        const reachesEnd = this.block(statement.body, {
          ...frame,
          scopes: [members, ...frame.scopes],
          globals: new Set(),
        });
        bind(statement.name, heap.derivedFrom([members]));
        return reachesEnd;
      }
      case "if":
        return this.#if(statement.arms, statement.otherwise, frame);
      case "try":
        return this.#try(statement, frame);
      case "for":
      case "while":
        return this.#loop(statement, frame);
      case "del":
        for (const target of statement.targets) assign(target, undefined, frame);
        return true;
      case "global":
        for (const name of statement.names) frame.globals.add(name);
        return true;
      case "return": {
        const value = evaluate(statement.value, frame);
        frame.returns.push({ value, state: heap.save() });
        return false;
      }
      case "break":
      case "continue":
        frame[`${statement.kind}s`].push(heap.save());
        return false;
      case "raise":
        return false;
      default:
        return true;
    }
  }

  /** `|=` and `+=` change a dict or a list in place. */
  #augment({ target, operator, value }: StatementOf<"augment">, frame: Frame): void {
    const { heap, folder } = frame;
    const left = (operator === "|=" ? evaluateAsDict : evaluate)(target, frame);
    const right = evaluate(value, frame);
    const args = { positional: [right], keywords: { items: new Map() } };
    if (is(left, "dict", "list"))
      callMethod(heap, left, { "|=": "update", "+=": "extend" }[operator] ?? operator, args, folder);
    else assign(target, applyOperator(heap, operator.slice(0, -1), left, right), frame);
  }

  #if([arm, ...others]: readonly Arm[], otherwise: readonly Statement[], frame: Frame): boolean {
    if (!arm) return this.block(otherwise, frame);
    const truth = truthOf(evaluate(arm.test, frame));
    const yes = (): boolean => this.block(arm.body, frame);
    const no = (): boolean => this.#if(others, otherwise, frame);
    if (truth === undefined) return frame.heap.branch([yes, no]);
    return truth ? yes() : no();
  }

  /** Any statement of the body may raise, so a handler starts from the state before any one of them. */
  #try({ body, handlers, otherwise, finally: last }: StatementOf<"try">, frame: Frame): boolean {
    const { heap } = frame;
    const { line } = heap;
    const raises: State[] = [];
    const succeed = (): boolean => this.block(body, { ...frame, raises }) && this.block(otherwise, frame);
    const fail = handlers.map((handler) => (): boolean => {
      heap.line = line;
      return heap.merge(raises) && this.block(handler.body, frame);
    });
    const reachesEnd = heap.branch([succeed, ...fail]);
    for (const state of raises) frame.raises?.push(state);
    return reachesEnd && this.block(last, frame);
  }

  #loop(loop: StatementOf<"for" | "while">, outer: Frame): boolean {
    const { heap } = outer;
    const breaks: State[] = [];
    const over = loop.kind === "for" ? evaluateItems(loop.over, outer) : heap.unknown();
    const round = (item: Value): boolean => {
      const frame: Frame = { ...outer, breaks, continues: [] };
      if (loop.kind === "for") assign(loop.target, item, frame);
      else evaluate(loop.test, frame);
      const reachesEnd = this.block(loop.body, frame);
      heap.line = loop.line;
      return heap.merge([...frame.continues, ...(reachesEnd ? [heap.save()] : [])]);
    };
    const items = itemsOf(over);
    for (let times = 0; !items && times < ROUNDS; times++)
      heap.branch([() => round(heap.derivedFrom([over])), () => true]);
    const reachesEnd = (items?.every(round) ?? true) && this.block(loop.otherwise, outer);
    return heap.merge([...breaks, ...(reachesEnd ? [heap.save()] : [])]);
  }
}
