// The built-in functions that read and write namespaces.
import { compareText } from "../../../collections.js";
import { classFromCall } from "../class-from-call.js";
import { noteTest } from "../comparisons.js";
import { attempt, unknownOrRaises, withSettings } from "../frame.js";
import { isCompiledWithoutStub } from "../module-files.js";
import { markUnknownNames, namespaceOf, patchUnknownClass, remove, setItem } from "../namespaces.js";
import {
  argumentsOf,
  constant,
  constantOrUnknown,
  dict,
  itemsOf,
  opaque,
  sequence,
  textOf,
  textsOf,
} from "../values.js";
import type { Model, Models } from "./model.js";

const vars: Model = ({ positional: [owner] }, frame) => {
  const scope = owner ? namespaceOf(owner) : frame.scope;
  return scope && !(owner?.kind === "module" && isCompiledWithoutStub(owner)) ? dict(scope, true) : opaque();
};

const getattr: Model = ({ positional: [owner = opaque(), name, fallback] }, frame, { getAttribute, namesOf }) => {
  if (owner.kind === "module") noteTest(name, () => namesOf(owner, frame));
  const key = textOf(name);
  if (key === undefined) return unknownOrRaises(frame);
  // Another package, or an object of unknown content, may or may not have the name.
  if (owner.kind === "opaque" || owner.kind === "external") frame.run.possibleRaises++;
  if (!fallback) return getAttribute(owner, key, frame);
  return attempt(frame, "AttributeError", () => getAttribute(owner, key, frame)) ?? fallback;
};

export const REFLECTION: Models = {
  "builtins.locals": vars,
  "builtins.vars": vars,
  "builtins.getattr": getattr,

  "builtins.globals": (_, frame) => dict(frame.module.scope, true),

  "builtins.dir": (args, frame, execution) => {
    const [owner = frame.module] = args.positional;
    if (owner.kind !== "module") return opaque();
    const custom = args.positional.length > 0 ? owner.scope.get("__dir__") : undefined;
    const listed =
      custom && withSettings(frame.run, { followsEveryCall: true }, () => execution.call(custom, argumentsOf(), frame));
    const names = itemsOf(listed ?? vars(args, frame, execution));
    return sequence(
      textsOf(names).sort(compareText).map(constant),
      names.partial || owner.compiledStarImports.length > 0,
    );
  },

  "builtins.hasattr": ({ positional: [owner = opaque(), name = opaque()] }, frame, execution) => {
    const { possibleRaises } = frame.run;
    const absent = opaque();
    const found = getattr(argumentsOf(owner, name, absent), frame, execution);
    const isSeen = owner.kind === "module" || !["opaque", "method", "partial"].includes(found.kind);
    const isCertain = isSeen && frame.run.possibleRaises === possibleRaises;
    frame.run.possibleRaises = possibleRaises;
    return constantOrUnknown(isCertain ? found !== absent : undefined);
  },

  "builtins.setattr": ({ positional: [owner = opaque(), name = opaque(), value = opaque()] }, frame) => {
    const scope = namespaceOf(owner);
    if (scope) setItem(dict(scope, true), name, value, frame);
    else patchUnknownClass(owner, textOf(name), value, frame);
    return constant(null);
  },

  "builtins.delattr": ({ positional: [owner, name] }, frame) => {
    remove(namespaceOf(owner), textOf(name), frame);
    return constant(null);
  },

  "builtins.exec": ({ positional: [, where] }, frame) => {
    const target = where ?? dict(frame.scope, true);
    if (target.kind === "dict") markUnknownNames(target, frame);
    return constant(null);
  },

  /** With three arguments, it makes a class. */
  "builtins.type": (args, frame) =>
    classFromCall(args, frame) ?? opaque(args.positional.length === 3 ? "class" : undefined),
};
