// A model of a project's life. docs/architecture.md says what it checks, and how to repeat a failure.
import { randomInt } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Life } from "./life.js";
import { plans } from "./plans.js";

const { OBJINV_TESTS, OBJINV_SEED, OBJINV_RUNS, OBJINV_PATH: path } = process.env;
const isLong = OBJINV_TESTS === "life";
const seed = Number(OBJINV_SEED ?? (isLong ? randomInt(1_000_000) : 1));
const numRuns = path ? 1 : Number(OBJINV_RUNS ?? (isLong ? 1000 : 40));

// Shrinking a failure takes minutes, and a timeout would hide what was found.
test(`${numRuns} lives from seed ${seed} lose no URL in silence, and harm no file`, { timeout: 0 }, async () => {
  const total = { releases: 0, warned: 0, failed: 0, redirected: 0, reported: 0 };
  const property = fc.asyncProperty(plans, async (plan) => {
    const life = new Life(plan);
    await life.live();
    for (const [what, count] of Object.entries(life.counts)) total[what] += count;
  });
  // The story of the shrunk life says more than its plan, which is all that `fc.assert` would print.
  const { failed, counterexamplePath, errorInstance } = await fc.check(property, { seed, numRuns, path });
  if (failed) throw new Error(`OBJINV_SEED=${seed} OBJINV_PATH=${counterexamplePath}`, { cause: errorInstance });

  // A command that always warned, or reported every URL, would keep the invariants too. A few lives cannot show that.
  if (numRuns < 40) return;
  expect(total.warned + total.failed).toBeLessThan(total.releases / 3);
  expect(total.redirected).toBeGreaterThan(total.reported * 2);
});
