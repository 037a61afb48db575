// Decides between claims to one name.
import { compareText, groupBy, obtain } from "../../collections.js";
import { isModule, isPython } from "../../inventory/entry-types.js";
import type { Entry } from "../../inventory/model.js";
import { parentOf } from "../../names.js";
import { AUTHORITIES, type Claim } from "./claim.js";

/** A type and name, and the original entry that it leads to. */
export interface Link {
  readonly name: string;
  readonly type: string;
  readonly target: Entry;
}

export interface Candidate extends Link {
  readonly claim: Claim;
  /** How far below the claim's own name it lies, in characters. */
  readonly distance: number;
}

/** The candidates for each slot. If a rule gives `pack.A` to `B`, the source's `pack.A.run` for `C.run` is dropped too. */
export function rivalsBySlot(candidates: readonly Candidate[]): Map<string, Candidate[]> {
  const slots = groupBy(candidates, slotOf);
  const defeats = new Map<Claim, Set<string>>();
  for (const rivals of slots.values()) {
    if (rivals.length === 1) continue;
    const best = new Set(bestOf(rivals));
    for (const rival of rivals) if (!best.has(rival)) obtain(defeats, rival.claim, () => new Set()).add(rival.name);
  }
  for (const [slot, rivals] of defeats.size > 0 ? slots : []) {
    const left = rivals.filter((rival) => !liesBelow(rival, defeats.get(rival.claim)));
    slots.set(slot, left);
  }
  return slots;
}

/** At most one for each type. None when the best ones disagree. */
export function winnersAmong(rivals: readonly Candidate[]): readonly Candidate[] {
  if (rivals.length < 2) return rivals;
  return [...groupBy(bestOf(rivals), ({ type }) => type).values()].flatMap((ofOneType) => ofOneType.slice(0, 1));
}

export function isObject(entry: Pick<Entry, "type">): boolean {
  return isPython(entry) && !isModule(entry);
}

/**
 * Candidates with one slot compete. All Python objects of one name have one, since they would answer the same `:obj:`.
 * Any other entry, even a module, competes only with its own type.
 */
export function slotOf(link: Pick<Link, "name" | "type">): string {
  return isObject(link) ? link.name : `${link.type}\n${link.name}`;
}

function liesBelow({ name, claim }: Candidate, names: ReadonlySet<string> | undefined): boolean {
  for (let above = parentOf(name); names && above.length >= claim.name.length && above; above = parentOf(above)) {
    if (names.has(above)) return true;
  }
  return false;
}

/** The candidates that agree with the best one, best first. None when the best ones disagree. */
function bestOf(rivals: readonly Candidate[]): readonly Candidate[] {
  const sorted = rivals.toSorted((a, b) => precedence(a, b) || compareText(a.claim.reason, b.claim.reason));
  const best = sorted[0] as Candidate;
  // One name can be documented twice, as a class and as a function, and then its alias is both.
  const agrees = ({ target, claim }: Candidate): boolean =>
    target.uri === best.target.uri || (claim === best.claim && target.name === best.target.name);
  return sorted.some((rival) => precedence(rival, best) === 0 && !agrees(rival)) ? [] : sorted.filter(agrees);
}

/** The more trusted claim first, then the nearer: for `a.B.run`, a claim about `a.B` beats one about `a`. */
function precedence(a: Candidate, b: Candidate): number {
  return AUTHORITIES.indexOf(a.claim.authority) - AUTHORITIES.indexOf(b.claim.authority) || a.distance - b.distance;
}
