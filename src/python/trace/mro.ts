// The order in which Python searches a class's ancestors: C3 linearisation.
import { enforce } from "../../limits.js";
import { type Class, pathOf, resolved, type Value } from "./values.js";

const known = new WeakMap<Class, readonly Value[]>();

/** The class, then its ancestors. One from outside the project stands for all of its own, and `object` is left out. */
export function mroOf(value: Value, depth = 0): readonly Value[] {
  if (value.kind !== "class") return [value];
  const cached = known.get(value);
  if (cached?.every((ancestor) => resolved(ancestor) === ancestor)) return cached;
  enforce("nesting", depth);
  // Stands in while the bases are worked out, should they lead back here.
  known.set(value, [value]);
  const bases = basesOf(value);
  const mro = [value, ...linearise([...bases.map((base) => mroOf(base, depth + 1)), bases])];
  enforce("ancestors", mro.length);
  known.set(value, mro);
  return mro;
}

/**
 * The ancestors that come before `base` only because nothing is known of its own bases.
 * Python keeps each class before its bases, and the bases of one `class` statement in their order.
 */
export function notKnownToPrecede(cls: Class, base: Value): Value[] {
  const mro = mroOf(cls);
  const fixed = new Set([base]);
  for (const ancestor of mro) {
    const bases = ancestor.kind === "class" ? basesOf(ancestor) : [];
    const last = bases.length > 1 ? bases.findLastIndex((one) => mroOf(one).includes(base)) : 0;
    for (const earlier of bases.slice(0, Math.max(last, 0))) fixed.add(earlier);
  }
  const before = mro.slice(0, mro.indexOf(base));
  // From the last to the first, so that a class's bases are judged before it.
  for (const ancestor of before.toReversed()) {
    if (ancestor.kind === "class" && basesOf(ancestor).some((one) => fixed.has(one))) fixed.add(ancestor);
  }
  return before.filter((ancestor) => !fixed.has(ancestor));
}

/** A `zope.interface.Interface` is written as a class but is none, and has no attribute for what it inherits. */
export function isInterface(value: Class): boolean {
  return derivesFrom(value, /^zope\.interface\.(?:interface\.)?Interface$/);
}

/** Whether the class has an ancestor from outside the project whose path matches. */
export function derivesFrom(cls: Class, path: RegExp): boolean {
  return mroOf(cls).some((ancestor) => path.test(pathOf(ancestor)));
}

function basesOf({ bases }: Class): Value[] {
  const plain = bases.map((base) => {
    let value = resolved(base);
    for (let hops = 0; value.kind === "opaque" && value.origin && hops < 100; hops++) value = resolved(value.origin);
    return value;
  });
  // These add no public member, and `Generic` drops out of a list of bases in ways that C3 alone would refuse.
  return plain.filter((base) => !/^(?:builtins\.object|typing\.(?:Generic|Protocol))$/.test(pathOf(base)));
}

function linearise(lists: readonly (readonly Value[])[]): readonly Value[] {
  if (lists.length === 2) return lists[0] ?? [];
  const rest = lists.map((list) => list.toReversed());
  const inTails = new Map<Value, number>();
  const tally = (value: Value | undefined, change: number): unknown =>
    value && inTails.set(value, (inTails.get(value) ?? 0) + change);
  for (const list of lists) for (const value of list.slice(1)) tally(value, 1);

  const order: Value[] = [];
  for (;;) {
    const heads = rest.flatMap((list) => list.at(-1) ?? []);
    // With no such head Python raises a TypeError. The code presumably works, so an unknown base must decide the order.
    const next = heads.find((head) => !inTails.get(head)) ?? heads[0];
    if (!next) return [...new Set(order)];
    order.push(next);
    for (const list of rest.filter((one) => one.at(-1) === next)) {
      list.pop();
      tally(list.at(-1), -1);
    }
  }
}
