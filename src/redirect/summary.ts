// What came of a plan, in words for the command and the Sphinx extension.
import { groupBy } from "../collections.js";
import { REDIRECT_KINDS, type RedirectKind } from "./kinds.js";
import type { DeadUrl, Redirect } from "./plan-redirects.js";

/** How many redirects there are of each kind that has any. */
export function countByKind(redirects: readonly Redirect[]): [RedirectKind, number][] {
  const groups = groupBy(redirects, ({ kind }) => kind);
  return (Object.keys(REDIRECT_KINDS) as RedirectKind[]).flatMap((kind) => {
    const group = groups.get(kind);
    return group ? [[kind, group.length]] : [];
  });
}

/** What was at a dead URL, and why it is dead if that is not simply that it went. */
export function describeDead({ was, obstacle, guess }: DeadUrl): string {
  if (obstacle !== undefined) return `${was}; ${obstacle}`;
  return guess ? `a guess: ${guess.reason}` : was;
}
