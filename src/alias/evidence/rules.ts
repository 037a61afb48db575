// Evidence from the `[aliases]` table: the maintainer says that an old name is now a new one.
import { ObjinvError } from "../../errors.js";
import { isPython } from "../../inventory/entry-types.js";
import { ignoresCase } from "../../inventory/lookup.js";
import { NameIndex } from "../../inventory/name-index.js";
import { nearestNames } from "../../inventory/nearest.js";
import { rolesFor } from "../../inventory/roles.js";
import { formatSelector, parseSelector, type Selector } from "../../inventory/selector.js";
import { isWithin, parentOf } from "../../names.js";
import type { EntryClaim, NameClaim } from "../plan/claim.js";
import type { Link } from "../plan/conflicts.js";
import type { Planner } from "../plan/planner.js";

/**
 * Old name = new name. Each side is a Python name, or one entry as its type, a space and its name.
 * An empty new name is one yet to be filled in.
 */
export type Rules = Readonly<Record<string, string>>;

/** A rule that cannot be applied. Whoever knows which file it came from can say so. */
export class RuleError extends ObjinvError {}

export class MissingTarget extends RuleError {}

/** A handler for `catch`, which puts the name of the settings file before the error for a rule. */
export function namingRulesFile(file: string | undefined): (error: unknown) => never {
  return (error) => {
    throw error instanceof RuleError && file ? new ObjinvError(`${file}: ${error.message}`) : error;
  };
}

/** How a rule is cited, in an alias's reason and in an error. */
export function describeRule(old: string, now: string): string {
  return `rule ${JSON.stringify(old)} = ${JSON.stringify(now)}`;
}

export interface Rule {
  /** The old side, as `formatSelector` writes it. */
  readonly name: string;
  readonly from: Selector;
  readonly to: Selector;
  readonly reason: string;
}

export function parseRules(table: Rules): Rule[] {
  return Object.entries(table).flatMap(([from, to]) => (to === "" ? [] : parseRule(from, to)));
}

/** A rule with no target is an error, unless it `wasPublished`. Those are left out, and returned with their errors. */
export function applyRules(
  rules: readonly Rule[],
  planner: Planner,
  wasPublished: (rule: Rule) => boolean,
): Map<Rule, RuleError> {
  const book = new RuleBook(rules, planner, wasPublished);
  const usable = (some: readonly Rule[]): Rule[] => some.filter((rule) => !book.isStale(rule));
  planner.propose(usable(rules.filter(({ from }) => !from.type)).flatMap((rule) => book.nameClaims(rule)));
  // These come second, so that one may point at a name that another rule made.
  planner.propose(usable(rules.filter(({ from }) => from.type)).map((rule) => book.entryClaim(rule)));
  return book.stale;
}

function parseRule(old: string, now: string): Rule {
  const [from, to] = [parseSelector(old), parseSelector(now)];
  const reason = describeRule(old, now);
  const bad = [from, to].find(({ type, name }) => !type && !/^[^\s.*:]+(?:\.[^\s.*:]+)*$/.test(name));
  if (bad) {
    const forms =
      'a Python name such as "pack.old", which takes all below it along, nor a type and a name such as "std:label setup"';
    throw new RuleError(`${reason}: ${JSON.stringify(bad.name)} is neither ${forms}`);
  }
  if (to.type && !from.type)
    throw new RuleError(`${reason}: give the old name a type too, as in "${to.type} ${from.name}"`);
  return { name: formatSelector(from), from, to, reason };
}

class RuleBook {
  readonly stale = new Map<Rule, RuleError>();
  readonly #wasPublished: (rule: Rule) => boolean;
  readonly #rules: NameIndex<Rule>;
  readonly #planner: Planner;
  readonly #chains = new Map<Rule, readonly Selector[]>();

  constructor(rules: readonly Rule[], planner: Planner, wasPublished: (rule: Rule) => boolean) {
    this.#rules = new NameIndex(rules);
    this.#planner = planner;
    this.#wasPublished = wasPublished;
  }

  /** Whether the rule's target has gone since an earlier release applied it. */
  isStale(rule: Rule): boolean {
    try {
      this.#chainOf(rule);
      return false;
    } catch (error) {
      if (!(error instanceof MissingTarget && this.#wasPublished(rule))) throw error;
      this.stale.set(rule, error);
      return true;
    }
  }

  nameClaims(rule: Rule): NameClaim[] {
    const claim = (name: string, chain: readonly Selector[]): NameClaim => ({
      name,
      targets: chain.map((step) => step.name),
      means: "both",
      authority: "rule",
      kind: "rule",
      reason: rule.reason,
    });
    const chain = this.#chainOf(rule);
    // With a = b and b.X = c.X, the X that was in a is now in c.
    const movedOn = chain.flatMap(({ name }) =>
      this.#rules
        .below(name)
        .filter((inner) => !isWithin(inner.name, rule.name) || isWithin(name, rule.name))
        .map((inner) => ({ name: rule.name + inner.name.slice(name.length), inner }))
        .filter(
          ({ name, inner }) => this.#rules.at(name).length === 0 && !this.#exists(inner.from) && !this.isStale(inner),
        )
        .map(({ name, inner }) => claim(name, this.#chainOf(inner))),
    );
    return [claim(rule.name, chain), ...movedOn];
  }

  entryClaim(rule: Rule): EntryClaim {
    const [link] = this.#chainOf(rule).flatMap((step) => this.#entriesFor(step));
    if (!link) throw this.#notFound(rule, rule.to);
    const { name, type = link.type } = rule.from;
    return { name, type, target: link.target, authority: "rule", kind: "rule", reason: rule.reason };
  }

  /** The documented names that a rule leads to, directly or through other rules, nearest first. */
  #chainOf(first: Rule): readonly Selector[] {
    const path = new Set<Rule>();
    let rest: readonly Selector[] = [];
    for (let rule: Rule | undefined = first; rule; rule = this.#rules.at(formatSelector(rule.to))[0]) {
      rest = this.#chains.get(rule) ?? [];
      if (rest.length > 0) break;
      if (path.has(rule)) throw cycleError([...path, rule]);
      path.add(rule);
    }
    for (const rule of [...path].reverse()) {
      const step = rest.length > 0 ? rule.to : this.#throughParents(rule);
      // With a = b and b = c, a first run adds b. The second must still go on to c, or the two runs could differ.
      if (this.#exists(step, rest.length === 0)) rest = [step, ...rest.slice(0, 16)];
      if (rest.length === 0) throw this.#notFound(rule, step);
      this.#chains.set(rule, rest);
    }
    return rest;
  }

  /** A rule's target, after the rules for the names above it: with a = b.X and b = c, that is c.X. */
  #throughParents(start: Rule): Selector {
    const used = new Set([start]);
    let step = start.to;
    while (!this.#exists(step)) {
      let above = step.name;
      while (above && this.#rules.at(above).length === 0) above = parentOf(above);
      const [rule] = this.#rules.at(above);
      if (!rule || used.has(rule)) return start.to;
      used.add(rule);
      step = { ...step, name: rule.to.name + step.name.slice(above.length) };
    }
    return step;
  }

  #exists(selector: Selector, orCarried = false): boolean {
    return (
      (selector.type ? this.#entriesFor(selector) : this.#planner.linksWithin(selector.name, orCarried)).length > 0
    );
  }

  /** The entries of that type, or else of one that the same role finds: `py:class` may stand for an exception. */
  #entriesFor({ type, name }: Selector): readonly Link[] {
    const spelled = type && ignoresCase(type) ? (this.#planner.built.lookup.match(type, name)?.name ?? name) : name;
    const links = this.#planner.linksAt(spelled);
    if (!type) return links.filter(isPython);
    const exact = links.filter((link) => link.type === type);
    return exact.length > 0
      ? exact
      : links.filter((link) => rolesFor(link.type).some((role) => role === rolesFor(type)[0]));
  }

  #notFound(rule: Rule, { type, name }: Selector): ObjinvError {
    const { originals } = this.#planner.built;
    const otherTypes = originals.filter((entry) => entry.name === name).map(formatSelector);
    const alike = originals
      .filter((entry) => (type ? entry.type === type : isPython(entry)))
      .map((entry) => entry.name);
    // A module may have no entry of its own, and still be what was meant.
    const nearest = nearestNames(name, type ? alike : [...alike, ...alike.map(parentOf)]).map((near) =>
      formatSelector({ type, name: near }),
    );
    const hints = [...otherTypes, ...nearest].slice(0, 3);
    const advice = hints.length > 0 ? `the nearest names are: ${hints.join(", ")}` : "no name in it is near";
    return new MissingTarget(`${rule.reason}: ${formatSelector({ type, name })} is not in the inventory; ${advice}`);
  }
}

function cycleError(path: readonly Rule[]): ObjinvError {
  const names = path.slice(path.indexOf(path.at(-1) as Rule)).map(({ name }) => name);
  const shown = names.length > 8 ? [...names.slice(0, 6), "…", ...names.slice(-1)] : names;
  return new RuleError(
    `the rules go round in a cycle (${shown.join(" -> ")}); the last of a chain must be a documented name`,
  );
}
