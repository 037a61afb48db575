// Rules that an earlier release applied already. That release carries their aliases on, so the rules are no longer needed.
import { groupBy } from "../../collections.js";
import { Lookup } from "../../inventory/lookup.js";
import { isLost } from "../../inventory/lost.js";
import type { Entry, Inventory } from "../../inventory/model.js";
import { NameIndex } from "../../inventory/name-index.js";
import { formatSelector } from "../../inventory/selector.js";
import { isWithin } from "../../names.js";
import type { Alias } from "../plan/claim.js";
import type { PlannedInventory } from "../plan/planned-inventory.js";
import { provingDestinationOf } from "./previous.js";
import { type Rule, RuleError } from "./rules.js";

export class PublishedRules {
  readonly #releases: readonly Inventory[];
  #names: readonly NameIndex<Entry>[] | undefined;

  constructor(releases: readonly Inventory[]) {
    this.#releases = releases;
  }

  /** The earlier entries that the rule accounts for: each has an old name of the rule, and the anchor of the new one. */
  entriesOf({ from, to }: Rule): Entry[] {
    this.#names ??= this.#releases.map(({ entries }) => new NameIndex(new Lookup(entries).entries()));
    return this.#names.flatMap((names) => {
      const own = names.at(from.name).filter(({ type }) => type === (from.type ?? type));
      return [...own, ...(from.type ? [] : names.below(from.name))].filter((entry) => {
        const targets = names.at(to.name + entry.name.slice(from.name.length));
        return provingDestinationOf(entry) !== undefined && targets.some(({ uri }) => uri === entry.uri);
      });
    });
  }

  /** A rule whose target is gone is no error if its old name has followed that target to a new place. */
  checkFollowed(rule: Rule, error: RuleError, now: PlannedInventory): void {
    if (this.entriesOf(rule).every((entry) => isLost(entry, now))) throw withAdviceToDelete(error);
  }

  /** The `stale` rules, and each rule of whose `aliases` an earlier release has every one. */
  deletable(
    rules: readonly Rule[],
    stale: ReadonlyMap<Rule, unknown>,
    aliases: readonly Alias[],
    needsRule: (alias: Alias) => boolean,
  ): Rule[] {
    const byReason = groupBy(aliases, ({ reason }) => reason);
    const isHeld = (rule: Rule): boolean => {
      const published = new Set(this.entriesOf(rule).map(formatSelector));
      const given = byReason.get(rule.reason);
      return given?.every((alias) => published.has(formatSelector(alias.entry)) && !needsRule(alias)) ?? false;
    };
    return withoutNeeded(new Set(rules.filter((rule) => stale.has(rule) || isHeld(rule))), rules);
  }
}

/** For a rule whose target has gone since an earlier release applied it. */
export function withAdviceToDelete({ message }: RuleError): RuleError {
  return new RuleError(`${message}. An earlier release had that target; if it went on purpose, delete the rule`);
}

/** Leaves out each rule that another one leads through, unless that one can go too. */
function withoutNeeded(deletable: Set<Rule>, all: readonly Rule[]): Rule[] {
  const kept = all.filter((rule) => !deletable.has(rule));
  for (const { to } of kept)
    for (const rule of deletable) if (isWithin(to.name, rule.from.name) && deletable.delete(rule)) kept.push(rule);
  return [...deletable];
}
