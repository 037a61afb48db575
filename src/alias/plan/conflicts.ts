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

export interface Decision {
  /** At most one for each type and name. */
  readonly winners: readonly Candidate[];
  /** For each name that went to nobody, its rivals. */
  readonly ties: readonly (readonly Candidate[])[];
}

export function decide(candidates: readonly Candidate[]): Decision {
  const conflicts = [...groupBy(candidates, slotOf).values()];
  const defeats = new Map<Claim, Set<string>>();
  for (const rivals of conflicts) {
    const best = new Set(rivals.length > 1 ? bestOf(rivals) : []);
    const losers = rivals.length > 1 ? rivals.filter((rival) => !best.has(rival)) : [];
    for (const { claim, name } of losers) obtain(defeats, claim, () => new Set()).add(name);
  }

  const winners: Candidate[] = [];
  const ties: Candidate[][] = [];
  for (const all of conflicts) {
    // When a name goes to another object, the members of the loser must not stay behind under it.
    const rivals = all.filter((rival) => !liesBelow(rival, defeats.get(rival.claim)));
    const best = rivals.length > 1 ? bestOf(rivals) : rivals;
    if (rivals.length > 0 && best.length === 0) ties.push(rivals);
    const types = new Set<string>();
    for (const winner of best) if (!types.has(winner.type) && types.add(winner.type)) winners.push(winner);
  }
  return { winners, ties };
}

export function isObject(entry: Pick<Entry, "type">): boolean {
  return isPython(entry) && !isModule(entry);
}

/** Candidates compete when they would answer the same `:obj:`, except that a module can share its name. */
export function slotOf(link: Link): string {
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

/** The more trusted claim first, then the one that names the entry more nearly. */
function precedence(a: Candidate, b: Candidate): number {
  return AUTHORITIES.indexOf(a.claim.authority) - AUTHORITIES.indexOf(b.claim.authority) || a.distance - b.distance;
}
