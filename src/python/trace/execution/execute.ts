// Traces statements in the order that Python runs them.
import { type Arm, lastName, type Statement, type StatementOf, UNKNOWN } from "../../syntax/tree.js";
import { asImportFallback, branch, type Exit, explore, merge, type Path } from "../branches.js";
import { catches, type Frame, Raised, spendSteps, withSettings } from "../frame.js";
import { callSequenceMethod } from "../methods.js";
import { bind } from "../namespaces.js";
import { operate } from "../operators.js";
import { valueOnLinux } from "../platform.js";
import { argumentsOf, constant, itemsOf, opaque, truthOf, type Value } from "../values.js";
import { assign, unbind } from "./assign.js";
import { defineClass, defineFunction } from "./definitions.js";
import { evaluate } from "./evaluate.js";
import { importFrom, importModules } from "./imports.js";

const MOST_WHILE_STEPS = 100;

export function executeBlock(body: readonly Statement[], frame: Frame): Exit | undefined {
  for (const statement of body) {
    if (frame.kind === "function") spendSteps(frame);
    const exit = execute(statement, frame);
    if (exit) return exit;
  }
  return undefined;
}

function execute(statement: Statement, frame: Frame): Exit | undefined {
  frame.line = statement.line || frame.line;
  switch (statement.kind) {
    case "import":
      return void importModules(statement, frame);
    case "from":
      return void importFrom(statement, frame);
    case "def":
      return void bind(frame, statement.name, defineFunction(statement, frame), "definition");
    case "class":
      return void bind(frame, statement.name, defineClass(statement, frame), "definition");
    case "assign": {
      // `__all__ = helper()` and `__getattr__ = helper()` are worth following into any function.
      const special = statement.targets.some(
        (target) => target.kind === "name" && /^__(?:all|getattr)__$/.test(target.name),
      );
      const value = withSettings(frame.run, special ? { followsEveryCall: true } : {}, () =>
        evaluate(statement.value, frame),
      );
      for (const target of statement.targets) assign(target, value, statement.value, frame);
      return undefined;
    }
    case "type-alias": {
      const value = evaluate(statement.value, frame);
      if (value.kind === "class") bind(frame, statement.name, value, "assignment", lastName(statement.value));
      else bind(frame, statement.name, { ...opaque("type"), origin: value }, "definition");
      return undefined;
    }
    case "declare":
      if (!frame.module.files.source) bind(frame, statement.name, opaque(), "definition");
      return undefined;
    case "augment":
      return void augment(statement, frame);
    case "expression":
      return void evaluate(statement.value, frame);
    case "if":
      return executeIf(statement, frame);
    case "try":
      return executeTry(statement, frame);
    case "for":
      return executeFor(statement, frame);
    case "while":
      return executeWhile(statement, frame);
    case "del":
      for (const target of statement.targets) unbind(target, frame);
      return undefined;
    case "global":
      for (const name of statement.names) frame.globals.add(name);
      return undefined;
    case "return":
      return { kind: "return", value: evaluate(statement.value, frame) };
    case "raise":
      throw new Raised(statement.exception);
    case "break":
    case "continue":
      return { kind: statement.kind };
  }
}

function augment({ target, operator, value }: StatementOf<"augment">, frame: Frame): void {
  const [current, more] = [evaluate(target, frame), evaluate(value, frame)];
  // A list grows in place, so another module that holds the same `__all__` sees it.
  if (operator === "+=" && current.kind === "sequence" && current.form === "list")
    callSequenceMethod(current, "extend", argumentsOf(more), frame);
  else assign(target, operate(operator.slice(0, -1), current, more, frame), undefined, frame);
}

function executeIf({ arms, otherwise }: StatementOf<"if">, frame: Frame): Exit | undefined {
  const possible: (readonly Statement[])[] = [];
  let last = otherwise;
  const truthsOnLinux: (boolean | undefined)[] = [];
  for (const { test, body } of arms) {
    const value = lastName(test) === "TYPE_CHECKING" ? constant(!frame.module.files.source) : evaluate(test, frame);
    const truth = truthOf(value) ?? (skipsDuplicate({ test, body }, frame) || undefined);
    if (truth === false && frame.kind === "module" && isForTypeCheckers({ test, body }, otherwise))
      frame.module.typingOnly.push(...body);
    if (truth === undefined) {
      possible.push(body);
      truthsOnLinux.push(truthOf(valueOnLinux(value)));
    }
    if (truth) {
      last = body;
      break;
    }
  }
  if (possible.length === 0) return executeBlock(last, frame);
  const speculative = frame.run.speculative || frame.run.loops > 0;
  const pathOf = (body: readonly Statement[]): Path => {
    return () => withSettings(frame.run, { speculative }, () => executeBlock(body, frame));
  };
  truthsOnLinux.push(true);
  const onLinux = truthsOnLinux.findIndex((truth) => truth !== false);
  return branch(frame, [...possible, last].map(pathOf), truthsOnLinux[onLinux] ? onLinux : undefined);
}

/** `if False:` and `if MYPY:` are older spellings of `if TYPE_CHECKING:`. So is any false flag over imports alone. */
function isForTypeCheckers({ test, body }: Arm, otherwise: readonly Statement[]): boolean {
  if (test.kind === "literal" || /TYPE_CHECK|TYPING|MYPY/i.test(lastName(test) ?? "")) return true;
  return test.kind === "name" && otherwise.length === 0 && body.every(({ kind }) => kind === "from");
}

/** After `if name not in names: names.append(name)`, the name is in the list either way. The test may be on a copy. */
function skipsDuplicate({ test, body }: Arm, frame: Frame): boolean {
  const [only] = body;
  if (test.kind !== "binary" || test.operator !== "not in" || test.right.kind !== "name") return false;
  if (only?.kind !== "expression" || only.value.kind !== "call" || body.length > 1) return false;
  const {
    callee,
    positional: [item],
  } = only.value;
  if (callee.kind !== "attribute" || callee.name !== "append" || callee.owner.kind !== "name") return false;
  const [tested, list] = [evaluate(test.right, frame), evaluate(callee.owner, frame)];
  const isSameItem = item?.kind === "name" && test.left.kind === "name" && item.name === test.left.name;
  return isSameItem && tested.kind === "sequence" && (tested === list || tested.copyOf === list);
}

function executeTry(statement: StatementOf<"try">, frame: Frame): Exit | undefined {
  const { run } = frame;
  const handlerFor = (exception: string): readonly Statement[] | undefined =>
    statement.handlers.find((handler) => catches(handler.catches, exception))?.body;
  const importsBefore = run.outsideImports;
  let mayFail = false;

  const tried = explore(frame, () => {
    let exit: Exit | undefined;
    try {
      const caught = [...run.caught, ...statement.handlers.flatMap((handler) => handler.catches)];
      exit = withSettings(run, { caught }, () => executeBlock(statement.body, frame));
    } catch (error) {
      const handler = error instanceof Raised && handlerFor(error.exception);
      if (!handler) throw error;
      return executeBlock(handler, frame);
    }
    mayFail = run.outsideImports > importsBefore;
    return exit ?? executeBlock(statement.otherwise, frame);
  });
  // The project's own modules are there or not. Whether another package is installed, or has a name, cannot be told.
  const fallback = mayFail && (handlerFor("ModuleNotFoundError") ?? handlerFor("AttributeError"));
  const outcomes = fallback
    ? [
        tried,
        asImportFallback(
          explore(frame, () => executeBlock(fallback, frame)),
          tried,
        ),
      ]
    : [tried];
  try {
    return merge(frame, outcomes);
  } finally {
    executeBlock(statement.finally, frame);
  }
}

function executeFor({ target, over, body, otherwise }: StatementOf<"for">, frame: Frame): Exit | undefined {
  const { run } = frame;
  const { items, partial } = itemsOf(evaluate(over, frame));
  const step = (item: Value, speculative: boolean): Exit | undefined =>
    withSettings(run, { loops: run.loops + 1, speculative }, () => {
      assign(target, item, undefined, frame);
      return executeBlock(body, frame);
    });

  let unfinished = partial;
  for (const item of items) {
    if (!spendSteps(frame, 4 * body.length)) {
      unfinished = true;
      break;
    }
    const exit = step(item, run.speculative);
    if (exit?.kind === "break") return undefined;
    if (exit?.kind === "return") return exit;
  }
  // `for name in unknown:` is traced once, with an unknown item, as a step that may or may not be taken.
  const { speculative } = run;
  if (unfinished && run.stepsLeft > 0) branch(frame, [() => step(opaque(), true), () => undefined]);
  run.speculative = speculative;
  return executeBlock(otherwise, frame);
}

/** Follows `while text[level] == ".": level += 1` step by step. The steps that cannot be told are as in `for _ in unknown:`. */
function executeWhile({ test, body, otherwise, line }: StatementOf<"while">, frame: Frame): Exit | undefined {
  const { run } = frame;
  let isCertain = test.kind !== "literal" && !run.speculative;
  for (let steps = 0; isCertain && steps < MOST_WHILE_STEPS && spendSteps(frame, 4 * body.length); steps++) {
    const truth = truthOf(evaluate(test, frame));
    if (truth === false) return executeBlock(otherwise, frame);
    if (truth === undefined) break;
    const exit = withSettings(run, { loops: run.loops + 1 }, () => {
      const left = executeBlock(body, frame);
      isCertain = !run.speculative;
      return left;
    });
    if (exit?.kind === "break") return undefined;
    if (exit?.kind === "return") return exit;
  }
  return executeFor({ kind: "for", line, target: UNKNOWN, over: UNKNOWN, body, otherwise }, frame);
}
