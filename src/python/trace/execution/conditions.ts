// `if`, and `match`, which is read as a chain of them.
import { type Arm, lastName, type Statement, type StatementOf } from "../../syntax/tree.js";
import { branch, type Exit, type Path } from "../branches.js";
import { type Frame, withSettings } from "../frame.js";
import { valueOnLinux } from "../platform.js";
import { constant, truthOf } from "../values.js";
import { evaluate } from "./evaluate.js";
import { executeBlock } from "./execute.js";

export function executeIf({ arms, otherwise }: StatementOf<"if">, frame: Frame): Exit | undefined {
  const possible: (readonly Statement[])[] = [];
  let last = otherwise;
  const truthsOnLinux: (boolean | undefined)[] = [];
  for (const { test, body } of arms) {
    const value = lastName(test) === "TYPE_CHECKING" ? constant(!frame.module.files.source) : evaluate(test, frame);
    const truth = truthOf(value) ?? (skipsDuplicate({ test, body }, frame) || undefined);
    if (truth === false && frame.kind === "module" && isForTypeCheckers({ test, body }, otherwise))
      frame.module.typingOnly.push(...body);
    if (truth === undefined) {
      possible.push(body);
      truthsOnLinux.push(truthOf(valueOnLinux(value)));
    }
    if (truth) {
      last = body;
      break;
    }
  }
  if (possible.length === 0) return executeBlock(last, frame);
  const speculative = frame.run.speculative || frame.run.loops > 0;
  const pathOf = (body: readonly Statement[]): Path => {
    return () => withSettings(frame.run, { speculative }, () => executeBlock(body, frame));
  };
  return branch(frame, [...possible, last].map(pathOf), takenPath([...truthsOnLinux, true]));
}

/** The index of the first true test, provided that all before it are false. */
function takenPath(truths: readonly (boolean | undefined)[]): number | undefined {
  const first = truths.findIndex((truth) => truth !== false);
  return truths[first] ? first : undefined;
}

/** `if False:` and `if MYPY:` are older spellings of `if TYPE_CHECKING:`. So is any false flag over imports alone. */
function isForTypeCheckers({ test, body }: Arm, otherwise: readonly Statement[]): boolean {
  if (test.kind === "literal" || /TYPE_CHECK|TYPING|MYPY/i.test(lastName(test) ?? "")) return true;
  return test.kind === "name" && otherwise.length === 0 && body.every(({ kind }) => kind === "from");
}

/** After `if name not in names: names.append(name)`, the name is in the list either way. The test may be on a copy. */
function skipsDuplicate({ test, body }: Arm, frame: Frame): boolean {
  const [only] = body;
  if (test.kind !== "binary" || test.operator !== "not in" || test.right.kind !== "name") return false;
  if (only?.kind !== "expression" || only.value.kind !== "call" || body.length > 1) return false;
  const {
    callee,
    positional: [item],
  } = only.value;
  if (callee.kind !== "attribute" || callee.name !== "append" || callee.owner.kind !== "name") return false;
  const [tested, list] = [evaluate(test.right, frame), evaluate(callee.owner, frame)];
  const isSameItem = item?.kind === "name" && test.left.kind === "name" && item.name === test.left.name;
  return isSameItem && tested.kind === "sequence" && (tested === list || tested.copyOf === list);
}
