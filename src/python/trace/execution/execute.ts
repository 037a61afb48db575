// Traces statements in the order that Python runs them.
import { lastName, type Statement, type StatementOf } from "../../syntax/tree.js";
import { asImportFallback, type Exit, explore, merge } from "../branches.js";
import { catches, type Frame, Raised, spendSteps, withSettings } from "../frame.js";
import { callSequenceMethod } from "../methods.js";
import { bind } from "../namespaces.js";
import { operate } from "../operators.js";
import { argumentsOf, opaque } from "../values.js";
import { assign, unbind } from "./assign.js";
import { executeIf } from "./conditions.js";
import { defineClass, defineFunction } from "./definitions.js";
import { evaluate } from "./evaluate.js";
import { importFrom, importModules } from "./imports.js";
import { executeFor, executeWhile } from "./loops.js";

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
  const failed = fallback && explore(frame, () => executeBlock(fallback, frame));
  try {
    return merge(frame, failed ? [tried, asImportFallback(failed, tried)] : [tried]);
  } finally {
    executeBlock(statement.finally, frame);
  }
}
