// What a new release does to the references that resolved in an old one.

import { type Guess, guessMoves } from "../alias/evidence/guess/guess.js";
import { lostOnPurposeBy } from "../alias/plan/removed.js";
import { Lookup } from "../inventory/lookup.js";
import { isLost, lostRoles } from "../inventory/lost.js";
import { type Entry, type Inventory, sortedByName } from "../inventory/model.js";
import { findOriginals } from "../inventory/originals.js";
import { rolesFor } from "../inventory/roles.js";

/** An old entry that some reference no longer finds. */
export interface LostEntry {
  readonly entry: Entry;
  /** The roles that fail now. None is known for an extension's type. */
  readonly roles: readonly string[];
  /** The old entry that this one was an alias of. */
  readonly aliasOf?: Entry;
  readonly guess?: { readonly target: Entry; readonly reason: string };
}

/** An old entry, and the one that references to it find now. */
export interface ChangedEntry {
  readonly entry: Entry;
  readonly now: Entry;
}

/** Each list is sorted by name. Only `lost` breaks anything. */
export interface Diff {
  readonly lost: readonly LostEntry[];
  /** Lost too, but on purpose. */
  readonly removed: readonly Entry[];
  /** With a baseline, the lost entries that it lists. They are not among the `lost`. */
  readonly accepted?: readonly Entry[];
  /** Of another type, which the same roles find. */
  readonly retyped: readonly ChangedEntry[];
  /** At another URL. */
  readonly moved: readonly ChangedEntry[];
  readonly added: readonly Entry[];
  /** The rules that would restore the lost entries that have a guess. */
  readonly guesses: readonly Guess[];
}

/** `removed` has patterns for the names that went on purpose. */
export function compareInventories(old: Inventory, now: Inventory, removed: readonly string[] = []): Diff {
  const lookup = new Lookup(now.entries);
  const before = sortedByName(new Lookup(old.entries).entries());
  const isRemoved = lostOnPurposeBy(removed);
  const broken = new Set(before.filter((entry) => isLost(entry, lookup)));
  const missed = [...broken].filter((entry) => !isRemoved(entry));

  const guesses = guessMoves(old.entries, now.entries, missed);
  const guessed = new Map(
    guesses.flatMap(({ mends, reason }) => mends.map(({ lost, target }) => [lost, { target, reason }])),
  );
  const originals = findOriginals(old.entries);
  const lost = missed.map((entry) => ({
    entry,
    roles: lostRoles(entry, lookup),
    aliasOf: originals.get(entry),
    guess: guessed.get(entry),
  }));

  const kept = before.flatMap((entry): ChangedEntry[] => {
    const found = broken.has(entry) ? undefined : counterpartOf(entry, lookup);
    return found ? [{ entry, now: found }] : [];
  });
  // A method that became a property is one loss, and not an addition besides.
  const familiar = new Set([
    ...kept.map(({ now }) => now),
    ...lost.flatMap(({ entry, guess }) => (guess?.target.name === entry.name ? [guess.target] : [])),
  ]);
  return {
    lost,
    removed: [...broken].filter(isRemoved),
    retyped: kept.filter(({ entry, now }) => entry.type !== now.type),
    moved: kept.filter(({ entry, now }) => entry.uri !== now.uri),
    added: sortedByName(lookup.entries().filter((entry) => !familiar.has(entry))),
    guesses,
  };
}

function counterpartOf({ type, name }: Entry, lookup: Lookup): Entry | undefined {
  const [role] = rolesFor(type);
  return lookup.match(type, name) ?? (role === undefined ? undefined : lookup.resolve(role, name));
}
