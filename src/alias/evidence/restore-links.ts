// Restores the links of earlier releases, in rounds, since one alias can be the proof for another.

import { groupBy, obtain } from "../../collections.js";
import { isPython } from "../../inventory/entry-types.js";
import { Lookup } from "../../inventory/lookup.js";
import { type Entry, type Inventory, sortedByName } from "../../inventory/model.js";
import { isNewer } from "../../inventory/versions.js";
import type { EntryClaim } from "../plan/claim.js";
import { slotOf } from "../plan/conflicts.js";
import { PlannedInventory } from "../plan/planned-inventory.js";
import type { IsRemoved } from "../plan/removed.js";
import type { DocumentedObjects } from "./documented-objects.js";
import { ComparedRelease } from "./guess/compared-release.js";
import { type Guess, guessesFrom } from "./guess/guess.js";
import { findLikenesses, type Likenesses } from "./guess/likenesses.js";
import { guessesByText, type PageMoves, pageClaims } from "./pages.js";
import { PreviousRelease, stillReaches } from "./previous.js";

interface EarlierReleases {
  /** The newest first. */
  readonly previous: readonly Inventory[];
  readonly code: readonly DocumentedObjects[];
  /** The version of the build. */
  readonly version: string;
  readonly isRemoved: IsRemoved;
}

interface Stage {
  /** What the pages say of each of the `previous`, where they were read. */
  readonly moves?: readonly PageMoves[];
  readonly guessing: "apply" | "report" | "skip";
}

interface RestoredLinks {
  readonly lost: readonly Entry[];
  readonly lacking: readonly Entry[];
  readonly guesses: readonly Guess[];
  /** The old names that still reach a documented object, and that `removed` has kept from being aliases. */
  readonly withheld: readonly Entry[];
}

/** Real chains of proof are two or three long. */
const MOST_ROUNDS = 12;

export class LinkRestorer {
  /** It gains an alias for each lost link that has a proof, or a guess to apply. */
  readonly now: PlannedInventory;
  readonly #earlier: EarlierReleases;
  readonly #releases: readonly PreviousRelease[];
  /** Each link is claimed once, by the newest release that can, whether or not the planner takes the claim. */
  readonly #claimed = new Set<string>();

  constructor(now: PlannedInventory, earlier: EarlierReleases) {
    this.now = now;
    this.#earlier = earlier;
    this.#releases = earlier.previous.map((inventory) => new PreviousRelease(inventory, now.built));
  }

  /** Proofs come first. So after a call that applied no guess, one with the `moves` can go on where that one stopped. */
  restore({ moves = [], guessing }: Stage): RestoredLinks {
    const [now, releases] = [this.now, this.#releases];
    const { previous, code, version, isRemoved } = this.#earlier;
    const lostFrom = (release: PreviousRelease): Entry[] => release.lostIn(now).filter((entry) => !isRemoved(entry));
    const guesses = new Map<string, Guess>();
    const likenesses = new Map<PreviousRelease, Likenesses>();
    const movesOf = (release: PreviousRelease): PageMoves => moves[releases.indexOf(release)] ?? (() => undefined);
    const compare = (release: PreviousRelease): Likenesses =>
      findLikenesses(
        new ComparedRelease(new PlannedInventory(release.inventory)),
        new ComparedRelease(now),
        guessesByText(lostFrom(release), movesOf(release)),
      );
    // What a backport lacks of a newer release was never lost, so there is no guess to report for it.
    const newer = releases.filter((_, at) => isNewer(previous[at] as Inventory, { version }));
    const older = releases.filter((release) => !newer.includes(release));
    const guessFrom = (release: PreviousRelease): EntryClaim[] => {
      const lost = lostFrom(release);
      if (lost.length === 0) return [];
      const alike = obtain(likenesses, release, () => compare(release));
      const made = guessesFrom(alike, lost);
      for (const one of made) if (!guesses.has(one.from)) guesses.set(one.from, one);
      return guessing === "apply" ? made.flatMap((one) => claimsOf(one, now)) : [];
    };
    const toGuessFrom = { apply: releases, report: older, skip: [] }[guessing];
    // Once a guess is applied, a later proof may rest on it, and so counts as a guess too.
    const asGuessIfDerived = (claim: EntryClaim): EntryClaim =>
      guessing === "apply" && guesses.size > 0 ? { ...claim, authority: "guess", kind: "guess" } : claim;
    const step = (): boolean =>
      releases.some((release) => this.#propose(release.prove(lostFrom(release), now, code).map(asGuessIfDerived))) ||
      releases.some((release) => this.#propose(pageClaims(lostFrom(release), movesOf(release)))) ||
      toGuessFrom.some((release) => this.#propose(guessFrom(release)));
    for (let round = 0; round < MOST_ROUNDS * releases.length && step(); ) round++;

    const stillLost = (some: readonly PreviousRelease[]): Entry[] =>
      sortedByName(new Lookup(some.toReversed().flatMap(lostFrom)).entries());
    const withheld = releases
      .flatMap((release) => release.lostIn(now))
      .filter((entry) => isRemoved(entry) && isPython(entry) && stillReaches(entry, now, code));
    return { lost: stillLost(older), lacking: stillLost(newer), guesses: [...guesses.values()], withheld };
  }

  /** Returns whether any of the claims is new. */
  #propose(claims: readonly EntryClaim[]): boolean {
    const fresh = withoutTies(claims).filter(
      ({ type, name }) => !this.#claimed.has(`${type} ${name}`) && this.#claimed.add(`${type} ${name}`),
    );
    if (fresh.length > 0) this.now.add(fresh);
    return fresh.length > 0;
  }
}

/** A name whose proofs disagree stays lost, and so stays open to a proof from another release. */
function withoutTies(claims: readonly EntryClaim[]): EntryClaim[] {
  return [...groupBy(claims, slotOf).values()].flatMap((rivals) =>
    rivals.every(({ target }) => target.uri === rivals[0]?.target.uri) ? rivals : [],
  );
}

/** A guess restores only the links that were lost. Unlike a rule, it gives no alias to a new member. */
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
