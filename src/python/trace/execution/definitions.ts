// `def`, `lambda` and `class`. A decorated definition stays one object, unless the text shows that a class is replaced.
import { concerning } from "../../../errors.js";
import { type Expression, lastName, type Signature, type Statement, type StatementOf } from "../../syntax/tree.js";
import { closureOf, type Frame, fileAndLine, innerFrame } from "../frame.js";
import { mroOf } from "../mro.js";
import {
  argumentsOf,
  type Class,
  constant,
  type Func,
  itemsOf,
  opaque,
  Scope,
  textOf,
  textsOf,
  type Value,
} from "../values.js";
import { call } from "./calls.js";
import { decoratedClass } from "./class-decorators.js";
import { evaluate, evaluateArguments } from "./evaluate.js";
import { executeBlock } from "./execute.js";

export function defineFunction({ name, source, line, decorators }: StatementOf<"def">, frame: Frame): Value {
  let parsed: { readonly signature: Signature | undefined } | undefined;
  const signature = (): Signature | undefined => {
    parsed ??= { signature: frame.project.parser.parseFunction(source, line) };
    return parsed.signature;
  };
  return decorate(makeFunction(name, source, signature, frame), decorators, frame);
}

export function defineLambda(signature: Signature, frame: Frame): Func {
  return makeFunction("<lambda>", "", () => signature, frame);
}

export function defineClass(
  { name, bases, metaclass, body, decorators, line }: StatementOf<"class">,
  frame: Frame,
): Value {
  // `six.with_metaclass(Meta, *bases)` and its copies stand for those bases.
  const [only] = bases;
  const packed = only?.kind === "call" && lastName(only) === "with_metaclass" ? only.positional : undefined;
  const meta = packed ? packed[0] : metaclass;
  const { items, partial } = itemsOf(
    evaluate({ kind: "sequence", form: "tuple", items: packed?.slice(1) ?? bases }, frame),
  );
  const value: Class = {
    kind: "class",
    qualname: frame.qualifier + name,
    module: frame.module,
    scope: new Scope(),
    decorators: [],
    bases: partial ? [opaque(), ...items] : items,
    metaclass: meta && evaluate(meta, frame),
    annotated: new Set(body.flatMap(annotatedNames)),
  };
  // The MRO is worked out now, from those of the bases, so that a long line of ancestors needs no deep recursion.
  concerning(fileAndLine(frame), () => mroOf(value));
  executeBlock(body, innerFrame(frame, { scope: value.scope, kind: "class", qualifier: `${value.qualname}.` }));
  frame.line = line;
  // `__slots__ = ("x",)` makes `x` a member of this class.
  const slots = value.scope.get("__slots__");
  for (const slot of [textOf(slots) ?? [], textsOf(slots)].flat())
    value.scope.define(slot, opaque(), fileAndLine(frame));
  return decorate(value, decorators, frame);
}

function annotatedNames(statement: Statement): string[] {
  if (statement.kind !== "assign" || !statement.isAnnotated) return [];
  return statement.targets.flatMap((target) => (target.kind === "name" ? target.name : []));
}

function makeFunction(name: string, source: string, signature: Func["signature"], frame: Frame): Func {
  const { module, line, qualifier } = frame;
  return {
    kind: "function",
    qualname: qualifier + name,
    module,
    scope: new Scope(),
    decorators: [],
    source,
    line,
    closure: closureOf(frame),
    signature,
  };
}

/** Traces the decorators for what they do on the side: set `__module__`, add to `__all__`, or keep the definition. */
function decorate(definition: Class | Func, decorators: readonly Expression[], frame: Frame): Value {
  let result: Value = definition;
  definition.decorators = decorators.toReversed().map((expression): Value => {
    const callee = evaluate(expression.kind === "call" ? expression.callee : expression, frame);
    const args = expression.kind === "call" ? evaluateArguments(expression, frame) : undefined;
    const decorator = args ? call(callee, args, frame) : callee;
    const returned = frame.kind === "module" ? call(decorator, argumentsOf(result), frame) : result;
    if (returned.kind === "constant") result = returned;
    else if (result.kind === "class") result = decoratedClass(result, { callee, args }, frame);
    const [argument] = expression.kind === "call" ? expression.positional : [];
    // `@set_module("pack")` sets `__module__`, even where the helper comes from another package and cannot be read.
    if (/^_?set_module$/.test(lastName(expression) ?? "") && argument?.kind === "literal")
      definition.scope.define("__module__", constant(argument.value), fileAndLine(frame));
    return callee;
  });
  return result;
}
