// What a Sphinx build says of its baseline, after the summary.
import { formatFault } from "../../baseline/fault.js";
import type { BaselineOutcome, Findings } from "../../tasks/sphinx-baseline.js";
import type { SphinxBuild } from "../../tasks/sphinx-build.js";
import { count, printable } from "../../text.js";
import { describeChange, describeFaults } from "./baseline.js";
import { info, type Message } from "./sphinx.js";

/** More lines than this are not pasted by hand. */
const MOST_LINES = 20;

export function baselineMessages({ options }: SphinxBuild, outcome: BaselineOutcome, findings: Findings): Message[] {
  const { file, change, refusal, unaccepted } = outcome;
  if (refusal !== undefined) return [{ ...info(printable(`objinv_accept: ${refusal}`)), level: "error" }];
  // A project with no baseline hears of one only when its build fails.
  const isDue = unaccepted.length > 0 && (file !== undefined || findings.failsOnWarnings);
  const advice: Message = {
    ...info(adviceFor(outcome, findings)),
    level: findings.failsOnWarnings ? "advice" : "info",
  };
  return [
    ...(file !== undefined && change ? [info(describeChange(file, change, options.accept === "prune"))] : []),
    ...(file !== undefined && !findings.isCutShort ? [info(describeLines(outcome))] : []),
    ...(isDue ? [advice] : []),
  ];
}

function describeLines({ accepted, prunable, unchecked }: BaselineOutcome): string {
  const pruning = `${count(prunable.length, "line")} can be pruned${prunable.length > 0 ? ", with -D objinv_accept=prune" : ""}`;
  const rest = unchecked.length > 0 ? `; this build cannot check its other lines (${describeFaults(unchecked)})` : "";
  return `the baseline has accepted ${describeFaults(accepted) || "no fault of this build"}; ${pruning}${rest}`;
}

function adviceFor({ file, unaccepted }: BaselineOutcome, { command }: Findings): string {
  const first = file === undefined ? 'set objinv_baseline = "objinv-baseline.txt" in conf.py, and ' : "";
  const running = printable(`to accept ${describeFaults(unaccepted)} for now, ${first}run: ${command}`);
  if (file === undefined || unaccepted.length > MOST_LINES) return running;
  return [running, printable(`or add to ${file}:`), ...unaccepted.map(formatFault)].join("\n");
}
