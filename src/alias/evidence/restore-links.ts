// Restores the links of earlier releases, in rounds, since one alias can be the proof for another.

import { groupBy } from "../../collections.js";
import type { IndexedInventory } from "../../inventory/indexed.js";
import { Lookup } from "../../inventory/lookup.js";
import type { Entry, Inventory } from "../../inventory/model.js";
import type { EntryClaim } from "../plan/claim.js";
import { slotOf } from "../plan/conflicts.js";
import { PlannedInventory } from "../plan/planned-inventory.js";
import type { Plan, Planner } from "../plan/planner.js";
import type { IsRemoved } from "../plan/removed.js";
import type { DocumentedObjects } from "./documented-objects.js";
import { type Guess, guessMoves } from "./guess/guess.js";
import { PreviousRelease } from "./previous.js";

export interface History {
  readonly built: IndexedInventory;
  /** The newest first. */
  readonly previous: readonly Inventory[];
  readonly code: readonly DocumentedObjects[];
  readonly isRemoved: IsRemoved;
  /** Apply the guesses, rather than only report them. */
  readonly guess: boolean;
}

export interface RestoredLinks {
  readonly plan: Plan;
  readonly lost: readonly Entry[];
  readonly guesses: readonly Guess[];
}

/** Real chains of proof are two or three long. */
const MOST_ROUNDS = 12;

export function restoreLinks(planner: Planner, { built, previous, code, isRemoved, guess }: History): RestoredLinks {
  let plan = planner.settle();
  if (previous.length === 0) return { plan, lost: [], guesses: [] };
  let now = new PlannedInventory(built, plan.aliases);
  const releases = previous.map((inventory) => new PreviousRelease(inventory));
  const lostFrom = (release: PreviousRelease): Entry[] => release.lostIn(now).filter((entry) => !isRemoved(entry));

  // Each link is claimed once, by the newest release that can, whether or not the planner takes the claim.
  const claimed = new Set<string>();
  const propose = (claims: readonly EntryClaim[]): boolean => {
    const fresh = withoutTies(claims).filter(
      ({ type, name }) => !claimed.has(`${type} ${name}`) && claimed.add(`${type} ${name}`),
    );
    if (fresh.length === 0) return false;
    planner.propose(fresh);
    plan = planner.settle();
    now = new PlannedInventory(built, plan.aliases);
    return true;
  };
  const guesses = new Map<string, Guess>();
  const guessFrom = (release: PreviousRelease): EntryClaim[] => {
    const made = guessMoves(release.entries, now.entries, lostFrom(release));
    for (const one of made) if (!guesses.has(one.from)) guesses.set(one.from, one);
    return guess ? made.flatMap((one) => claimsOf(one, now)) : [];
  };
  // What follows from a guess is no better than one.
  const taint = (claim: EntryClaim): EntryClaim =>
    guess && guesses.size > 0 ? { ...claim, authority: "guess", kind: "guess" } : claim;
  const step = (): boolean =>
    releases.some((release) => propose(release.prove(lostFrom(release), now, code).map(taint))) ||
    releases.some((release) => propose(guessFrom(release)));
  for (let round = 0; round < MOST_ROUNDS * releases.length && step(); ) round++;

  return { plan, lost: new Lookup(releases.toReversed().flatMap(lostFrom)).entries(), guesses: [...guesses.values()] };
}

/** A name whose proofs disagree stays lost, and so stays open to a proof from another release. */
function withoutTies(claims: readonly EntryClaim[]): EntryClaim[] {
  return [...groupBy(claims, slotOf).values()].flatMap((rivals) =>
    rivals.every(({ target }) => target.uri === rivals[0]?.target.uri) ? rivals : [],
  );
}

/** Only for the links that were lost: a guess is too weak to make names that never were. */
function claimsOf({ mends, reason }: Guess, now: PlannedInventory): EntryClaim[] {
  return mends.map(({ lost: { name, type }, target }) => ({
    name,
    type,
    target: now.targetOf(target) ?? target,
    authority: "guess",
    kind: "guess",
    reason,
  }));
}
