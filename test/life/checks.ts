// The invariants that need no reader: no file is harmed, and the commands agree.
import { inflateSync } from "node:zlib";
import { type Files, textOf } from "./files.js";

/** A broken invariant. */
export class Fault extends Error {
  constructor(
    readonly kind: string,
    detail: string,
  ) {
    super(`${kind}: ${detail}`);
  }
}

type Named = { name: string; type: string };

export type RedirectReport = {
  checked: number;
  redirects: { from: string; to: string }[];
  dead: { url: string; name: string | null }[];
  removed: string[];
  accepted?: string[];
};

/** What the commands print with `--json`, and their exit codes. */
export type Reports = {
  alias: { lost: Named[] };
  redirect: RedirectReport & { status: number };
  diff: { status: number; lost: Named[]; urls: { checked: number; dead: { url: string }[]; accepted?: string[] } };
};

/** A file's content in pieces: the lines of the inventory, and the tags and words of anything else. */
function pieces(path: string, content: Buffer): string[] {
  if (path !== "objects.inv") return textOf(content, "latin1").match(/<[^<>]*>|[^<>\s]+/g) ?? [];
  const start = content.indexOf("zlib.\n") + "zlib.\n".length;
  return `${inflateSync(content.subarray(start))}`.trim().split("\n");
}

/** objinv may add to a file that the build wrote, but all that the file had must still be there, in order. */
export function checkContent(built: Files, now: Files) {
  for (const [path, content] of built) {
    if (now.get(path)?.equals(content)) continue;
    const kept = now.has(path) ? pieces(path, now.get(path)) : [];
    let next = 0;
    for (const piece of pieces(path, content)) {
      next = kept.indexOf(piece, next) + 1;
      if (next === 0) throw new Fault("a file that the build wrote loses content", `${path} loses ${piece}`);
    }
  }
}

function checkSame(kind: string, one: unknown[], other: unknown[]) {
  const only = (these: unknown[], those: unknown[]) => these.filter((fact) => !those.includes(fact)).join(", ");
  const [first, second] = [only(one, other), only(other, one)];
  if (first || second) throw new Fault(kind, `[${first}] against [${second}]`);
}

export function checkAgreement({ alias, redirect, diff }: Reports) {
  const urls = (dead: { url: string }[]) => dead.map(({ url }) => url);
  const names = (lost: Named[]) => lost.map(({ type, name }) => `${type} ${name}`);
  const statusFor = (...findings: unknown[]) => Number(findings.length > 0);
  checkSame("redirect and diff disagree on the dead URLs", urls(redirect.dead), urls(diff.urls.dead));
  checkSame("redirect and diff disagree on the accepted URLs", redirect.accepted ?? [], diff.urls.accepted ?? []);
  checkSame("redirect and diff disagree on how many URLs there are", [redirect.checked], [diff.urls.checked]);
  checkSame("alias and diff disagree on the lost names", names(alias.lost), names(diff.lost));
  checkSame("redirect's exit code disagrees with its report", [redirect.status], [statusFor(...redirect.dead)]);
  checkSame("diff's exit code disagrees with its report", [diff.status], [statusFor(...diff.lost, ...diff.urls.dead)]);
}

/** `accept` takes all that was reported into the baseline, and changes nothing else. */
export function checkAccepted(before: Reports, after: Reports) {
  const { redirect, diff } = after;
  const wanted = [...before.redirect.dead.map(({ url }) => url), ...(before.redirect.accepted ?? [])];
  checkSame("the baseline does not accept what was reported", wanted, redirect.accepted ?? []);
  checkSame("a command fails on what the baseline accepts", [0], [redirect.status, diff.status]);
  checkSameRedirects("a run with the baseline", { ...before.redirect, dead: [] }, redirect);
}

/** `what` names the second of two runs of `redirect` that had the same releases. */
export function checkSameRedirects(what: string, first: RedirectReport, second: RedirectReport) {
  const facts = ({ redirects, dead }: RedirectReport) => [
    ...redirects.map(({ from, to }) => `${from} -> ${to}`),
    ...dead.map(({ url }) => `${url} is dead`),
  ];
  checkSame(`${what} reports something else`, facts(first), facts(second));
}
