// Guesses from two inventories alone, each in the form of an `[aliases]` rule.

import { obtain } from "../../../collections.js";
import { isModule, isPython } from "../../../inventory/entry-types.js";
import { IndexedInventory } from "../../../inventory/indexed.js";
import { rolesFinding } from "../../../inventory/lost.js";
import { type Entry, sortedByName } from "../../../inventory/model.js";
import { typesFor } from "../../../inventory/roles.js";
import { formatSelector, parseSelector } from "../../../inventory/selector.js";
import { isWithin, lineageOf } from "../../../names.js";
import { PlannedInventory } from "../../plan/planned-inventory.js";
import { ComparedRelease, type Move } from "./compared-release.js";
import { findLikenesses, type Likenesses } from "./likenesses.js";
import { Moves } from "./moves.js";

export interface Guess {
  /** The two sides of a rule. */
  readonly from: string;
  readonly to: string;
  readonly reason: string;
  /** The lost entries that the rule brings back, each with the original that it then leads to. */
  readonly mends: readonly RestoredLink[];
}

interface RestoredLink {
  readonly lost: Entry;
  readonly target: Entry;
}

type Rule = Omit<Guess, "mends">;

/** Guesses where the `lost` entries of `old` are in `now`. Either inventory may hold aliases. */
export function guessMoves(old: readonly Entry[], now: readonly Entry[], lost: readonly Entry[]): Guess[] {
  if (lost.length === 0) return [];
  const compared = (entries: readonly Entry[]): ComparedRelease =>
    new ComparedRelease(new PlannedInventory(IndexedInventory.of({ entries })));
  return guessesFrom(findLikenesses(compared(old), compared(now)), lost);
}

/** The same, for a caller that adds aliases and asks again. */
export function guessesFrom(likenesses: Likenesses, lost: readonly Entry[]): Guess[] {
  const moves = new Moves(likenesses);
  const prefixRules = new Map<string, Rule | undefined>();
  const guesses = new Map<string, Rule & { mends: RestoredLink[] }>();

  for (const entry of sortedByName(lost)) {
    const known = moves.old.inventory.built.lookup.get(entry.type, entry.name);
    const move = known && moves.of(known);
    if (!move) continue;
    const above = isPython(entry) && answersFor(move.target, entry) ? lineageOf(entry.name).reverse() : [];
    const rule =
      above
        .map((name) => obtain(prefixRules, name, () => prefixRule(name, moves)))
        .find((rule) => rule && rule.to + entry.name.slice(rule.from.length) === move.target.name) ??
      entryRule(entry, move);
    if (rule)
      obtain(guesses, rule.from, () => ({ ...rule, mends: [] })).mends.push({ lost: entry, target: move.target });
  }
  return [...guesses.values()];
}

/** A rule for a name gives each alias its target's type. A `py:property` would not answer a lost method's `:meth:`. */
function answersFor(target: Entry, lost: Entry): boolean {
  const roles = rolesFinding(lost.type);
  return target.type === lost.type || (roles.length > 0 && roles.every((role) => typesFor(role).includes(target.type)));
}

function entryRule(lost: Entry, { target, reason }: Move): Rule | undefined {
  const isWritable = (entry: Entry): boolean => parseSelector(formatSelector(entry)).name === entry.name;
  return [lost, target].every(isWritable)
    ? { from: formatSelector(lost), to: formatSelector(target), reason }
    : undefined;
}

/** The rule for a name and all below it, unless it would take along something that is not meant. */
function prefixRule(from: string, moves: Moves): Rule | undefined {
  const { old, now } = moves;
  const renamed = now.sizeOf(from) === 0 ? moves.newNameOf(from) : undefined;
  if (!renamed || isWithin(from, renamed.name) || ![from, renamed.name].every(canStandInRule)) return undefined;
  const { name: to, reason } = renamed;
  // If a small `pack.util` went into a large `pack`, the rule would give `pack.util` all that `pack` has.
  // The ratio was chosen by eye.
  if (now.sizeOf(to) > 10 * old.sizeWithAliasesOf(from) + 100) return undefined;

  const isObject = old.lists({ name: from, type: "py:class" });
  const isMeant = (target: Entry): boolean => {
    const name = from + target.name.slice(to.length);
    const earlier = old.namesakesOf({ name, type: target.type });
    if (earlier.length > 0) return earlier.every((entry) => moves.of(entry)?.target.uri === target.uri);
    // A class and its module can share a name, and only one of them may have moved.
    if (name === from) return isModule(target) && !isObject;
    // A new member may follow the rule, but not a function that moved into the module from some third one.
    return isObject || !moves.isAccountedFor(target);
  };
  const { python } = now.inventory.built;
  return [...python.at(to), ...python.below(to)].every(isMeant) ? { from, to, reason } : undefined;
}

function canStandInRule(name: string): boolean {
  return name.split(".").every((segment) => /^[^\s*:]+$/.test(segment));
}
