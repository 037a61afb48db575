// The baseline: the faults that a project knows of, and accepts for now. docs/baseline.md describes the file.
import { compareText } from "../collections.js";
import { concerning, ObjinvError } from "../errors.js";
import { CONFLICT_MARKER, checkFormat } from "../json.js";
import { decodeAsSaved } from "../text.js";
import { type Fault, formatFault, parseFault } from "./fault.js";

const VERSION = 1;
const HEADER = /^# objinv baseline, version (\d+)$/;

export interface Baseline {
  /** Each fault and the comment at the end of its line, by `formatFault`. */
  readonly lines: ReadonlyMap<string, { readonly fault: Fault; readonly comment: string }>;
  /** The comments that have a line of their own. */
  readonly comments: readonly string[];
}

/** What to say under an error that stops a change. */
export const UNCHANGED = "The baseline is unchanged.";

export interface BaselineChange {
  readonly added: readonly Fault[];
  readonly pruned: readonly Fault[];
}

export function faultsOf({ lines }: Baseline): Fault[] {
  return [...lines.values()].map(({ fault }) => fault);
}

export function lists({ lines }: Baseline, fault: Fault): boolean {
  return lines.has(formatFault(fault));
}

/** Each of the `faults` that is not among the `others`, once, in the order of the file. */
export function faultsNotIn(faults: readonly Fault[], others: readonly Fault[]): Fault[] {
  const byLine = new Map(faults.map((fault) => [formatFault(fault), fault]));
  for (const other of others) byLine.delete(formatFault(other));
  return [...byLine].sort(([a], [b]) => compareText(a, b)).map(([, fault]) => fault);
}

export function withChange(baseline: Baseline, { added, pruned }: BaselineChange): Baseline {
  const lines = new Map(baseline.lines);
  for (const fault of added) lines.set(formatFault(fault), { fault, comment: "" });
  for (const fault of pruned) lines.delete(formatFault(fault));
  return { ...baseline, lines };
}

export function encodeBaseline({ lines, comments }: Baseline): string {
  const faults = [...lines]
    .sort(([a], [b]) => compareText(a, b))
    .map(([line, { comment }]) => (comment ? `${line}  ${comment}` : line));
  return `${[`# objinv baseline, version ${VERSION}`, ...comments, ...faults].join("\n")}\n`;
}

/** Lines may come in any order, and more than once, as they do after a merge or a paste. An error names `file`. */
export function decodeBaseline(bytes: Uint8Array, file: string): Baseline {
  const lines = new Map<string, { fault: Fault; comment: string }>();
  const comments = new Set<string>();
  const read = (line: string): void => {
    const [, version] = HEADER.exec(line) ?? [];
    if (CONFLICT_MARKER.test(line))
      throw new ObjinvError("a merge conflict marker; keep the lines of both sides, and delete the markers");
    if (line.includes("\ufffd")) throw new ObjinvError("this line is not UTF-8; save the file as UTF-8");
    if (version !== undefined) checkFormat({ version: Number(version) }, "baseline", VERSION);
    else if (line.startsWith("#")) comments.add(line);
    else if (line !== "") {
      const parsed = parseFault(line);
      if (!lines.get(formatFault(parsed.fault))?.comment) lines.set(formatFault(parsed.fault), parsed);
    }
  };
  for (const [at, line] of decodeAsSaved(bytes)
    .split(/\r\n?|\n/)
    .entries())
    concerning(`${file}:${at + 1}`, () => read(line.trim()));
  return { lines, comments: [...comments] };
}
