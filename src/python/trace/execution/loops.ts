// `for` and `while`.
import { type StatementOf, UNKNOWN } from "../../syntax/tree.js";
import { branch, type Exit, type Path } from "../branches.js";
import { type Frame, spendSteps, withSettings } from "../frame.js";
import { itemsOf, opaque, truthOf, type Value } from "../values.js";
import { assign } from "./assign.js";
import { evaluate } from "./evaluate.js";
import { executeBlock } from "./execute.js";

const MOST_WHILE_STEPS = 100;

export function executeFor({ target, over, body, otherwise }: StatementOf<"for">, outer: Frame): Exit | undefined {
  // The loop's own frame counts its own breaks, and not those of a loop inside it.
  const frame = { ...outer, possibleBreaks: 0 };
  const { run } = frame;
  const { items, partial } = itemsOf(evaluate(over, frame));
  const step = (item: Value, speculative: boolean): Exit | undefined =>
    withSettings(run, { loops: run.loops + 1, speculative }, () => {
      assign(target, item, undefined, frame);
      return executeBlock(body, frame);
    });

  // After `if unknown: break`, the later steps and the `else` may or may not run.
  const unlessLeft = (path: Path): Exit | undefined => (frame.possibleBreaks === 0 ? path() : perhaps(path, frame));

  let unfinished = partial;
  for (const item of items) {
    if (!spendSteps(frame, 4 * body.length)) {
      unfinished = true;
      break;
    }
    const exit = unlessLeft(() => step(item, run.speculative));
    if (exit?.kind === "break" && frame.possibleBreaks === 0) return undefined;
    if (exit?.kind === "return") return exit;
  }
  // `for name in unknown:` is traced once, with an unknown item, as a step that may or may not be taken.
  if (unfinished && run.stepsLeft > 0) perhaps(() => step(opaque(), true), frame);
  return unlessLeft(() => executeBlock(otherwise, frame));
}

/** Traces a part of a loop that may or may not run. */
function perhaps(path: Path, frame: Frame): Exit | undefined {
  return withSettings(frame.run, {}, () => branch(frame, [path, () => undefined]));
}

/** Follows `while text[level] == ".": level += 1` step by step. The steps that cannot be told are as in `for _ in unknown:`. */
export function executeWhile({ test, body, otherwise, line }: StatementOf<"while">, frame: Frame): Exit | undefined {
  const { run } = frame;
  let isCertain = test.kind !== "literal" && !run.speculative;
  for (let steps = 0; isCertain && steps < MOST_WHILE_STEPS && spendSteps(frame, 4 * body.length); steps++) {
    const truth = truthOf(evaluate(test, frame));
    if (truth === false) return executeBlock(otherwise, frame);
    if (truth === undefined) break;
    const exit = withSettings(run, { loops: run.loops + 1 }, () => {
      const left = executeBlock(body, frame);
      isCertain = !run.speculative;
      return left;
    });
    if (exit?.kind === "break") return undefined;
    if (exit?.kind === "return") return exit;
  }
  return executeFor({ kind: "for", line, target: UNKNOWN, over: UNKNOWN, body, otherwise }, frame);
}
