// Code whose path only a running program knows: every path is traced, and what they agree on is kept.
import { obtain } from "../../collections.js";
import { type Frame, type Journal, Raised, write } from "./frame.js";
import { Scope, type Slot } from "./scope.js";
import { either, opaque, type Value } from "./values.js";

/** How a block was left, unless it ran to its end. */
export type Exit = { readonly kind: "return"; readonly value: Value } | { readonly kind: "break" | "continue" };

export type Path = () => Exit | undefined;

type Writes = Journal["before"];

export interface Outcome {
  readonly exit: Exit | Raised | undefined;
  /** What the path left in each name that it wrote. */
  readonly writes: Writes;
}

/** Traces one path, then undoes what it bound. */
export function explore(frame: Frame, path: Path): Outcome {
  const outer = frame.run.journal;
  const journal: Journal = { since: new Scope().serial, before: new Map() };
  frame.run.journal = journal;
  let exit: Outcome["exit"];
  try {
    exit = path();
  } catch (error) {
    if (!(error instanceof Raised)) throw error;
    exit = error;
  }
  frame.run.journal = outer;
  const writes: Writes = new Map();
  for (const [scope, names] of journal.before) {
    writes.set(scope, new Map([...names.keys()].map((name) => [name, scope.slots.get(name)])));
    for (const [name, slot] of names) scope.put(name, slot);
  }
  return { exit, writes };
}

/** Takes one of several paths, not knowing which. */
export function branch(frame: Frame, paths: readonly Path[]): Exit | undefined {
  return merge(
    frame,
    paths.map((path) => explore(frame, path)),
  );
}

/** A fallback is there for what the usual path binds. A name that it alone binds is most likely not there. */
export function asLastResort(fallback: Outcome, usual: Outcome): Outcome {
  const writes: Writes = new Map();
  for (const [scope, names] of fallback.writes) {
    const doubted = [...names].map(([name, slot]): [string, Slot | undefined] => {
      const isOnlyHere = slot && !usual.writes.get(scope)?.has(name) && !scope.slots.has(name);
      return [name, isOnlyHere ? { ...slot, value: either([slot.value, opaque()]) } : slot];
    });
    writes.set(scope, new Map(doubted));
  }
  return { ...fallback, writes };
}

/** Goes on from the paths that go on. Those that leave the block early are only noted. */
export function merge(frame: Frame, outcomes: readonly Outcome[]): Exit | undefined {
  const unraised = outcomes.filter(({ exit }) => !(exit instanceof Raised));
  const onward = unraised.filter(({ exit }) => exit === undefined);
  const kept = onward.length > 0 ? onward : unraised.length > 0 ? unraised : outcomes;
  if (unraised.length > 0 && unraised.length < outcomes.length) frame.run.doubts++;
  for (const { exit } of unraised) {
    if (exit && "value" in exit) frame.returns.push(exit.value);
    else if (exit && outcomes.length > 1) frame.run.speculative = true;
  }

  const written = new Map<Scope, Map<string, (Slot | undefined)[]>>();
  for (const { writes } of kept) {
    for (const [scope, names] of writes) {
      for (const [name, slot] of names)
        obtain(
          obtain(written, scope, () => new Map()),
          name,
          () => [],
        ).push(slot);
    }
  }
  for (const [scope, names] of written) {
    for (const [name, slots] of names) {
      write(frame, scope, name, agree(slots.length < kept.length ? [...slots, scope.slots.get(name)] : slots));
    }
  }
  const exit = kept[0]?.exit;
  if (exit instanceof Raised) throw exit;
  return exit;
}

/** A name that one path leaves unbound, or sets to the placeholder `None`, means what the other paths make it. */
function agree(slots: readonly (Slot | undefined)[]): Slot | undefined {
  const bound = slots.filter((slot) => slot !== undefined);
  const isPlaceholder = ({ value }: Slot): boolean => value.kind === "constant" && value.value === null;
  const isDefinition = ({ value }: Slot): boolean =>
    value.kind === "class" || value.kind === "function" || value.kind === "module";
  const real = bound.some(isDefinition) ? bound.filter((slot) => !isPlaceholder(slot)) : bound;
  const [first] = real;
  if (!first || real.length === 1) return first;
  const values = real.map(({ value }) => value);
  return { ...first, value: either(values) };
}
