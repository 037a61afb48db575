// `def`, `lambda` and `class`. A decorated definition stays one object, under its own name.
import { type Expression, lastName, type Signature, type StatementOf } from "../syntax/tree.js";
import { call } from "./calls.js";
import { evaluate } from "./evaluate.js";
import { executeBlock } from "./execute.js";
import { closureOf, type Frame, innerFrame, placeOf } from "./frame.js";
import { Scope } from "./scope.js";
import { type Class, constant, type Func, type Value } from "./values.js";

export function defineFunction({ name, source, line, decorators }: StatementOf<"def">, frame: Frame): Func {
  let parsed: { readonly signature: Signature | undefined } | undefined;
  const signature = (): Signature | undefined => {
    parsed ??= { signature: frame.machine.parser.parseFunction(source, line) };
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
): Class {
  const value: Class = {
    kind: "class",
    qualname: frame.qualifier + name,
    module: frame.module,
    scope: new Scope(),
    decorators: [],
    bases: bases.map((base) => evaluate(base, frame)),
    metaclass: metaclass && evaluate(metaclass, frame),
  };
  executeBlock(body, innerFrame(frame, { scope: value.scope, kind: "class", qualifier: `${value.qualname}.` }));
  frame.line = line;
  return decorate(value, decorators, frame);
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

/** Traces the decorators for what they do on the side: set `__module__`, or add to `__all__`. */
function decorate<T extends Class | Func>(definition: T, decorators: readonly Expression[], frame: Frame): T {
  const values = decorators.toReversed().map((expression): Value => {
    const decorator = evaluate(expression, frame);
    if (frame.kind === "module")
      call(decorator, { positional: [definition], keywords: new Map(), partial: false }, frame);
    const [argument] = expression.kind === "call" ? expression.positional : [];
    // Another package's helper cannot be read, but this name has one meaning.
    if (/^_?set_module$/.test(lastName(expression) ?? "") && argument?.kind === "literal") {
      definition.scope.put("__module__", { value: constant(argument.value), how: "definition", place: placeOf(frame) });
    }
    return expression.kind === "call" ? evaluate(expression.callee, frame) : decorator;
  });
  definition.decorators = values;
  return definition;
}
