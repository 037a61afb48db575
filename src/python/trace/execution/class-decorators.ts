// What a class decorator returns, as far as its `return` statements show. The rest of its body is not traced.
import type { Expression, Statement, StatementOf } from "../../syntax/tree.js";
import { type Frame, fileAndLine, warn } from "../frame.js";
import { mroOf } from "../mro.js";
import { type Arguments, argumentsOf, type Class, constant, opaque, resolved, Scope, type Value } from "../values.js";
import { frameOfCall } from "./calls.js";
import { defineFunction, defineLambda } from "./definitions.js";

/** Enough for a decorator, and the helpers that it hands the class on to. */
const DEEPEST_CALL = 3;

/** `@callee`, or with arguments `@callee(…)`. */
interface Decorator {
  readonly callee: Value;
  readonly args?: Arguments;
}

/** What a class's name holds after a decorator. It is the class itself unless every `return` gives something else. */
export function decoratedClass(cls: Class, { callee, args }: Decorator, frame: Frame): Value {
  // A factory that also works bare, `return wrap if cls is None else wrap(cls)`, gives its function when it is called.
  const decorators = args ? resultsOf(callee, args, frame).filter(({ kind }) => kind === "function") : [callee];
  const results = decorators.flatMap((decorator) => resultsOf(decorator, argumentsOf(cls), frame));
  const [first] = results;
  if (!first || !results.every((result) => result !== cls && isKnown(result))) return cls;
  if (first.kind === "class" && results.every((result) => result === first)) return first;

  // `@export` above `@singleton` reads the names that `functools.wraps` has copied.
  const attributes = new Map([
    ["__name__", constant(cls.qualname)],
    ["__module__", constant(cls.module.name)],
  ]);
  const replacement = { ...opaque("instance"), attributes };
  const message = `a decorator replaces the class ${cls.qualname} with an object whose members cannot be read`;
  warn(frame, message, `${cls.module.name}.${cls.qualname}`, replacement);
  return replacement;
}

function isKnown(value: Value): boolean {
  return (
    value.kind === "class" || value.kind === "function" || (value.kind === "opaque" && value.knownToBe === "instance")
  );
}

/** All that a call may return. */
function resultsOf(callee: Value, args: Arguments, caller: Frame, depth = 0): Value[] {
  if (callee.kind === "class") return [mayReturnItsArgument(callee, args) ? opaque() : opaque("instance")];
  if (callee.kind !== "function") return [opaque()];
  const isReadable = callee.decorators.length === 0 && callee.module.files.source;
  const signature = isReadable && !args.partial && depth < DEEPEST_CALL ? callee.signature() : undefined;
  if (!signature) return [opaque()];

  const frame = frameOfCall(callee, signature, args, caller);
  const statements = flatten(signature.body);
  for (const statement of statements) bindLocals(statement, frame);
  return statements.flatMap((one) => (one.kind === "return" ? valuesOf(one.value, frame, depth) : []));
}

/** `Wrapper(cls)` makes an instance, unless `__new__` or a metaclass has it give back the class. */
function mayReturnItsArgument(callee: Class, { positional }: Arguments): boolean {
  const mayIntercept = (ancestor: Value): boolean =>
    ancestor.kind !== "class" || ancestor.metaclass !== undefined || ancestor.scope.variables.has("__new__");
  return positional.length > 0 && mroOf(callee).some(mayIntercept);
}

function valuesOf(expression: Expression, frame: Frame, depth: number): Value[] {
  switch (expression.kind) {
    case "lambda":
      return [defineLambda(expression.signature, frame)];
    case "conditional":
      return [expression.yes, expression.no].flatMap((one) => valuesOf(one, frame, depth));
    case "call": {
      const positional = expression.positional.map((one) => namedBy(one, frame));
      const partial = expression.positional.some(({ kind }) => kind === "starred");
      const keywords = new Map(
        expression.keywords.map(({ key }) => [key?.kind === "literal" ? String(key.value) : "", opaque()]),
      );
      return resultsOf(namedBy(expression.callee, frame), { positional, keywords, partial }, frame, depth + 1);
    }
    default:
      return [namedBy(expression, frame)];
  }
}

/** The value of a plain name. Any other expression is left unknown, since working it out could bind names. */
function namedBy(expression: Expression, frame: Frame): Value {
  if (expression.kind !== "name") return opaque();
  const scopes = [frame.scope, ...frame.closure, frame.module.scope];
  return resolved(scopes.map((scope) => scope.get(expression.name)).find(Boolean) ?? opaque());
}

/** Binds a statement's names. Branches and loops are not traced here, so a name that is bound twice is unknown. */
function bindLocals(statement: Statement, frame: Frame): void {
  const put = (name: string, value: Value = opaque()): void =>
    frame.scope.define(name, frame.scope.variables.has(name) ? opaque() : value, fileAndLine(frame));
  const putTarget = (target: Expression): void => {
    if (target.kind === "name") put(target.name);
    else if (target.kind === "sequence") target.items.forEach(putTarget);
  };
  if (statement.kind === "def") {
    const definition = defineFunction({ ...statement, decorators: [] }, frame);
    put(statement.name, Object.assign(definition, { decorators: statement.decorators.map(() => opaque()) }));
  } else if (statement.kind === "class") put(statement.name, localClass(statement, frame));
  else if (statement.kind === "assign") statement.targets.forEach(putTarget);
  else if (statement.kind === "for") putTarget(statement.target);
}

/** `class Wrapper(cls):` in a decorator. Its members are known by name only, and it goes by the name of its base. */
function localClass({ name, bases: written, body }: StatementOf<"class">, frame: Frame): Class {
  const bases = written.map((base) => namedBy(base, frame));
  const scope = new Scope();
  for (const statement of flatten(body)) bindLocals(statement, { ...frame, scope });
  const { qualname, module } = bases.find((base) => base.kind === "class") ?? {
    qualname: frame.qualifier + name,
    module: frame.module,
  };
  return { kind: "class", qualname, module, scope, decorators: [], bases };
}

/** A body's statements, with those of its blocks, but not those of the functions and classes that it defines. */
function flatten(body: readonly Statement[]): Statement[] {
  return body.flatMap((statement) => [statement, ...flatten(blocksOf(statement).flat())]);
}

function blocksOf(statement: Statement): (readonly Statement[])[] {
  switch (statement.kind) {
    case "if":
      return [...statement.arms.map(({ body }) => body), statement.otherwise];
    case "try":
      return [statement.body, ...statement.handlers.map(({ body }) => body), statement.otherwise, statement.finally];
    case "for":
    case "while":
      return [statement.body, statement.otherwise];
    default:
      return [];
  }
}
