// The built-in functions that read and write namespaces.
import { compareText } from "../../../collections.js";
import { markOpen, namespaceOf, remove, setItem } from "../assign.js";
import { getAttribute } from "../attributes.js";
import { call } from "../calls.js";
import { noteTest, unsure } from "../containers.js";
import { attempt, withSettings } from "../frame.js";
import { isBlind } from "../modules.js";
import { namesOf } from "../supplied.js";
import { answer, argumentsOf, constant, dict, itemsOf, opaque, sequence, textOf, textsOf } from "../values.js";
import type { Model } from "./models.js";

export const globals: Model = (_, frame) => dict(frame.module.scope, true);

export const vars: Model = ({ positional: [owner] }, frame) => {
  const scope = owner ? namespaceOf(owner) : frame.scope;
  return scope && !(owner?.kind === "module" && isBlind(owner)) ? dict(scope, true) : opaque();
};

export const dir: Model = (args, frame) => {
  const [owner = frame.module] = args.positional;
  if (owner.kind !== "module") return opaque();
  const custom = args.positional.length > 0 ? owner.scope.get("__dir__") : undefined;
  const listed = custom && withSettings(frame.run, { thorough: true }, () => call(custom, argumentsOf(), frame));
  const names = itemsOf(listed ?? vars(args, frame));
  return sequence(textsOf(names).sort(compareText).map(constant), names.partial || owner.blindStars.length > 0);
};

export const getattr: Model = ({ positional: [owner = opaque(), name, fallback] }, frame) => {
  if (owner.kind === "module") noteTest(name, () => namesOf(owner, frame));
  const key = textOf(name);
  if (key === undefined) return unsure(frame);
  // Another package, or an object of unknown content, may or may not have the name.
  if (owner.kind === "opaque" || owner.kind === "external") frame.run.doubts++;
  if (!fallback) return getAttribute(owner, key, frame);
  return attempt(frame, "AttributeError", () => getAttribute(owner, key, frame)) ?? fallback;
};

export const hasattr: Model = ({ positional: [owner = opaque(), name = opaque()] }, frame) => {
  const { doubts } = frame.run;
  const absent = opaque();
  const found = getattr(argumentsOf(owner, name, absent), frame);
  const isSeen = owner.kind === "module" || (found.kind !== "opaque" && found.kind !== "native");
  const isCertain = isSeen && frame.run.doubts === doubts;
  frame.run.doubts = doubts;
  return answer(isCertain ? found !== absent : undefined);
};

export const setattr: Model = ({ positional: [owner, name = opaque(), value = opaque()] }, frame) => {
  const scope = namespaceOf(owner);
  if (scope) setItem(dict(scope, true), name, value, frame);
  return constant(null);
};

export const delattr: Model = ({ positional: [owner, name] }, frame) => {
  remove(namespaceOf(owner), textOf(name), frame);
  return constant(null);
};

export const exec: Model = ({ positional: [, where] }, frame) => {
  const target = where ?? dict(frame.scope, true);
  if (target.kind === "dict") markOpen(target, frame);
  return constant(null);
};

/** With three arguments, it makes a class. */
export const type: Model = ({ positional }) => opaque(positional.length === 3 ? "class" : undefined);
