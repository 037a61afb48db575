// The lives that fast-check generates. Each shrinks towards one release in which nothing goes wrong.
import fc from "fast-check";
import { EDITS } from "./edits.js";
import { LIES, MISSING, SUBJECTS } from "./host.js";

const oneOf = <const T>(...options: T[]) => fc.noShrink(fc.constantFrom(...options));
const keyOf = <T extends object>(table: T) => oneOf(...(Object.keys(table) as (keyof T)[]));

/** The numbers that settle which page or section something happens to. */
const choices = (length: number) => fc.noShrink(fc.array(fc.nat(9999), { minLength: length, maxLength: length }));

/** A value one time in `times`, and otherwise undefined, which means that things go the usual way. */
const onceIn = <T = true>(times: number, arbitrary = fc.constant(true) as fc.Arbitrary<T>) =>
  fc.oneof(
    { withCrossShrink: true },
    { arbitrary: fc.constant(undefined), weight: times - 1 },
    { arbitrary, weight: 1 },
  );

export const edit = fc.record({ name: keyOf(EDITS), choices: choices(6) });

const step = fc.record({
  edits: fc.array(edit, { maxLength: 5 }),
  keepsVersion: onceIn(3),
  isIncremental: onceIn(3),
  isWithoutObjinv: onceIn(10),
  lie: onceIn(2, fc.record({ answer: keyOf(LIES), about: keyOf(SUBJECTS) })),
  kill: onceIn(6, fc.record({ after: oneOf(0, 1, 2, 3, 4, 5, 6, 8), isFinal: onceIn(3) })),
  /** What the author does about the URLs that are reported dead. */
  answer: onceIn(2, oneOf("rules", "removed", "the baseline")),
  upload: onceIn(4, oneOf("deletes nothing", "is half done", "is half done", "is skipped")),
  choices: choices(31),
});

export const plans = fc.noBias(
  fc.record({
    steps: fc.array(step, { minLength: 1, maxLength: 6 }),
    /** What was done before the first release, which is made without objinv. */
    edits: fc.array(edit, { maxLength: 2 }),
    /** Where objinv finds the last release, if not in a folder. */
    memory: fc.option(oneOf("a snapshot of the build", "a snapshot of the host", "the host"), {
      nil: undefined,
      freq: 4,
    }),
    isDirhtml: onceIn(3),
    hasNoSourceCopies: onceIn(4),
    hasNoPermalinks: onceIn(8),
    routing: onceIn(2, oneOf("netlify", "cloudflare")),
    missing: onceIn(3, keyOf(MISSING)),
  }),
);

export type Plan = typeof plans extends fc.Arbitrary<infer T> ? T : never;
export type Step = Partial<Plan["steps"][number]>;
