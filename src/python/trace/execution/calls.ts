// Calls. One into the project's own function is followed only where it can bear on names.
import type { Signature } from "../../syntax/tree.js";
import { classFromCall, isMetaclass } from "../class-from-call.js";
import { catches, type Frame, fileAndLine, innerFrame, Raised, spendSteps, withSettings } from "../frame.js";
import { noteMembersSetBy } from "../generated-members.js";
import type { Execution } from "../library/model.js";
import { callLibrary } from "../library/models.js";
import { callMethod } from "../methods.js";
import { acrossPlatforms } from "../platform.js";
import { type Arguments, constant, dict, either, type Func, opaque, Scope, sequence, type Value } from "../values.js";
import { getAttribute } from "./attributes.js";
import { namesOf } from "./dynamic-attributes.js";
import { evaluate } from "./evaluate.js";
import { executeBlock } from "./execute.js";
import { importName } from "./imports.js";
import { importModule, loadedModule } from "./modules.js";

/** The marks of a function that reads or writes a module's namespace, or says where an object lives. */
const NAMESPACE_WORK =
  /\bglobals\(\)|^\s*global\s|\bsys\.modules\b|__all__|__getattr__|\.__module__\s*=[^=]|"__module__"|\bsetattr\(/m;
const DEEPEST_CALL = 12;

const EXECUTION: Execution = { call, getAttribute, importModule, importName, loadedModule, namesOf };

export function call(callee: Value, args: Arguments, frame: Frame): Value {
  switch (callee.kind) {
    case "method":
      return callMethod(callee, args, frame);
    case "partial": {
      const positional = [...callee.args.positional, ...args.positional];
      const keywords = new Map([...callee.args.keywords, ...args.keywords]);
      return call(callee.callee, { ...args, positional, keywords }, frame);
    }
    case "external":
      return callLibrary(callee.path, args, frame, EXECUTION);
    case "class":
      return (
        (isMetaclass(callee) && classFromCall(args, frame, callee)) || { ...opaque("instance"), instanceOf: callee }
      );
    case "function":
      if (isWorthFollowing(callee, args, frame)) return follow(callee, args, frame);
      for (const argument of args.positional) if (argument.kind === "class") noteMembersSetBy(callee, argument);
      return opaque();
    default:
      return acrossPlatforms(callee, (method) => call(method, args, frame)) ?? opaque();
  }
}

function isWorthFollowing(callee: Func, { positional }: Arguments, { run }: Frame): boolean {
  if (callee.module.scope.wasCleared) return false;
  if (run.followsEveryCall) return true;
  if (callee.decorators.length > 0) return false;
  if (positional.some((value) => value.kind === "dict" && value.isNamespace)) return true;
  callee.worksOnNamespaces ??= NAMESPACE_WORK.test(callee.source);
  return callee.worksOnNamespaces;
}

function follow(callee: Func, args: Arguments, caller: Frame): Value {
  const { run } = caller;
  callee.isSuspended ??= /^\s*(?:async|yield)\b/m.test(callee.source);
  const runsAtOnce = callee.module.files.source && !callee.isSuspended;
  const signature =
    runsAtOnce && !args.partial && run.depth < DEEPEST_CALL && spendSteps(caller, 10) ? callee.signature() : undefined;
  if (!signature) {
    run.possibleRaises++;
    return opaque();
  }

  const frame = frameOfCall(callee, signature, args, caller);
  try {
    const exit = withSettings(run, { depth: run.depth + 1 }, () => executeBlock(signature.body, frame));
    return either([...frame.returns, exit?.kind === "return" ? exit.value : constant(null)]);
  } catch (error) {
    if (!(error instanceof Raised)) throw error;
    if (frame.returns.length === 0 && (run.followsEveryCall || catches(run.caught, error.exception))) throw error;
    // Either `if unknown: return X` came before the `raise`, or nothing catches it and so it cannot really be reached.
    run.possibleRaises++;
    return either(frame.returns);
  }
}

/** The frame that a function's body starts in, with its parameters bound. */
export function frameOfCall(callee: Func, signature: Signature, args: Arguments, caller: Frame): Frame {
  const { module, closure, line, qualname } = callee;
  const qualifier = `${qualname}.<locals>.`;
  const frame = innerFrame(caller, { kind: "function", scope: new Scope(), module, closure, line, qualifier });
  bindParameters(signature, args, frame);
  return frame;
}

function bindParameters({ parameters }: Signature, args: Arguments, frame: Frame): void {
  const positional = [...args.positional];
  const keywords = new Map(args.keywords);
  const variable = (value: Value) => ({ value, how: "import", place: fileAndLine(frame) }) as const;
  for (const { name, stars, fallback } of parameters) {
    let value: Value;
    if (stars === 1) value = sequence(positional.splice(0), false, "tuple");
    else if (stars === 2) {
      value = dict();
      for (const [key, item] of keywords) value.scope.put(key, variable(item));
    } else value = positional.shift() ?? keywords.get(name) ?? (fallback ? evaluate(fallback, frame) : opaque());
    keywords.delete(name);
    frame.scope.put(name, variable(value));
  }
}
