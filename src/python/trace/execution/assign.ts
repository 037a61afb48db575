// Binding and unbinding names, whatever the target looks like.
import { type Expression, lastName } from "../../syntax/tree.js";
import { type Frame, fileAndLine, warn, write } from "../frame.js";
import { adoptGetattr, namespaceOf, patchUnknownClass, remove, scopeFor, setItem } from "../namespaces.js";
import { numberOf, opaque, sequence, textOf, type Value, type Variable } from "../values.js";
import { evaluate } from "./evaluate.js";

/**
 * Assigns to a target. `source` is the expression that gave the value.
 * A loop has none: `for cls in (A, B):` leaves `cls` bound to `B`, but nobody meant it as an alias.
 */
export function assign(target: Expression, value: Value, source: Expression | undefined, frame: Frame): void {
  switch (target.kind) {
    case "name":
      write(frame, scopeFor(frame, target.name), target.name, variableFor(value, source, frame));
      return;
    case "sequence":
      unpack(target.items, value, source, frame);
      return;
    case "attribute": {
      const owner = evaluate(target.owner, frame);
      const scope = namespaceOf(owner);
      if (owner.kind === "module" && target.name === "__class__") {
        warn(frame, `cannot follow the class that ${owner.name} is given`, owner.name);
        adoptGetattr(owner, value, frame);
      }
      if (scope) write(frame, scope, target.name, variableFor(value, source, frame));
      else if (value.kind === "function") patchUnknownClass(owner, target.name, value, frame);
      return;
    }
    case "subscript":
      setItem(evaluate(target.owner, frame), evaluate(target.index, frame), value, frame);
      return;
    case "slice": {
      const owner = evaluate(target.owner, frame);
      const whole = value.kind === "sequence" && !target.start && !target.stop;
      if (owner.kind === "sequence")
        Object.assign(owner, whole ? { items: [...value.items], partial: value.partial } : { partial: true });
    }
  }
}

export function unbind(target: Expression, frame: Frame): void {
  if (target.kind === "name") write(frame, scopeFor(frame, target.name), target.name, undefined);
  else if (target.kind === "sequence") for (const item of target.items) unbind(item, frame);
  else if (target.kind === "attribute") remove(namespaceOf(evaluate(target.owner, frame)), target.name, frame);
  else if (target.kind === "subscript") {
    const owner = evaluate(target.owner, frame);
    const index = evaluate(target.index, frame);
    const position = numberOf(index);
    if (owner.kind === "dict") remove(owner.scope, textOf(index), frame);
    else if (owner.kind === "sequence" && position !== undefined) owner.items = owner.items.toSpliced(position, 1);
  }
}

function variableFor(value: Value, source: Expression | undefined, frame: Frame): Variable {
  const place = fileAndLine(frame);
  // `LIMIT = MAX` makes a second constant, not a second name for the first.
  if (value.kind === "constant") return { value: { ...value }, how: "definition", place };
  if (!source) return { value, how: "loop", place };
  if (source.kind === "name" || source.kind === "attribute")
    return { value, how: "assignment", place, from: lastName(source) };
  const existed =
    value.kind === "class" || value.kind === "function" || value.kind === "module" || value.kind === "external";
  return { value, how: existed ? "assignment" : "definition", place };
}

function unpack(targets: readonly Expression[], value: Value, source: Expression | undefined, frame: Frame): void {
  const star = targets.findIndex(({ kind }) => kind === "starred");
  const items = value.kind === "sequence" && !value.partial ? [...value.items] : [];
  const fits = star < 0 ? items.length === targets.length : items.length >= targets.length - 1;
  if (fits && star >= 0) items.splice(star, 0, sequence(items.splice(star, items.length - targets.length + 1)));
  targets.forEach((target, at) => {
    const itemSource = (star < 0 && source?.kind === "sequence" && source.items[at]) || source;
    assign(target.kind === "starred" ? target.value : target, (fits && items[at]) || opaque(), itemSource, frame);
  });
}
