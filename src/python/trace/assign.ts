// Binding and unbinding names, whatever the target looks like.
import { type Expression, lastName } from "../syntax/tree.js";
import { evaluate } from "./evaluate.js";
import { type Frame, placeOf, warn, write } from "./frame.js";
import { registerModule } from "./modules.js";
import type { Scope, Slot } from "./scope.js";
import { type Dict, isUnknown, numberOf, opaque, sequence, textOf, type Value } from "./values.js";

export function bind(frame: Frame, name: string, value: Value, how: Slot["how"], from?: string): void {
  write(frame, scopeFor(frame, name), name, { value, how, place: placeOf(frame), from });
}

/**
 * Assigns to a target. `source` is the expression that gave the value.
 * With none, as in a loop, the name merely holds the value for a while and is no alias that anyone meant.
 */
export function assign(target: Expression, value: Value, source: Expression | undefined, frame: Frame): void {
  switch (target.kind) {
    case "name":
      write(frame, scopeFor(frame, target.name), target.name, slotFor(value, source, frame));
      return;
    case "sequence":
      unpack(target.items, value, source, frame);
      return;
    case "attribute": {
      const owner = evaluate(target.owner, frame);
      const scope = namespaceOf(owner);
      if (owner.kind === "module" && target.name === "__class__")
        warn(frame, `cannot follow the class that ${owner.name} is given`);
      if (scope) write(frame, scope, target.name, slotFor(value, source, frame));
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

export function remove(scope: Scope | undefined, name: string | undefined, frame: Frame): void {
  if (scope && name !== undefined) write(frame, scope, name, undefined);
}

/** Where the attributes of a module, class or function are kept. */
export function namespaceOf(value: Value | undefined): Scope | undefined {
  return value?.kind === "module" || value?.kind === "class" || value?.kind === "function" ? value.scope : undefined;
}

/** `owner[key] = value`. */
export function setItem(owner: Value, key: Value, value: Value, frame: Frame): void {
  if (owner.kind === "external" && owner.path === "sys.modules") registerModule(textOf(key), value, frame);
  if (owner.kind !== "dict" || (key.kind === "opaque" && key.testedFor)) return;
  const name = textOf(key);
  if (name === undefined || frame.run.speculative) markOpen(owner, frame);
  else write(frame, owner.scope, name, { value, how: "dynamic", place: placeOf(frame) });
  if (name !== undefined && frame.kind === "module" && isModuleNamespace(owner) && isUnknown(value))
    warn(frame, "cannot tell which objects this binds");
}

/** Notes that a dict or a namespace was given keys that cannot be seen. */
export function markOpen(table: Dict, frame: Frame): void {
  if (isModuleNamespace(table)) warn(frame, "cannot tell which names this binds");
  table.scope.open = true;
}

function isModuleNamespace({ scope, isNamespace }: Dict): boolean {
  return isNamespace && scope.slots.has("__spec__");
}

function scopeFor(frame: Frame, name: string): Scope {
  return frame.globals.has(name) ? frame.module.scope : frame.scope;
}

function slotFor(value: Value, source: Expression | undefined, frame: Frame): Slot {
  const place = placeOf(frame);
  // `LIMIT = MAX` makes a second constant, not a second name for the first.
  if (value.kind === "constant") return { value: { ...value }, how: "definition", place };
  if (!source) return { value, how: "passing", place };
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
