// Where claims become entries, under these rules:
//
// 1. Built entries never change, and a reference that resolved still lands where it did (safety.ts).
// 2. An alias has its target's URI and priority -1. What lies below the target follows it.
// 3. What the code says counts only for the project's own packages.
// 4. A more trusted claim wins. A true tie gives no alias (conflicts.ts).
// 5. Only the originals count, the entries that are no aliases, so a second run comes to the same aliases and adds none.
// 6. A claim that had to be dropped is reported (planned-inventory.ts).

import { isModule, isValue } from "../../inventory/entry-types.js";
import type { IndexedInventory } from "../../inventory/indexed.js";
import { domainOf, type Entry } from "../../inventory/model.js";
import { NameIndex } from "../../inventory/name-index.js";
import { standardType } from "../../inventory/roles.js";
import { scopingOf } from "../../inventory/scopes.js";
import { enforce } from "../../limits.js";
import { isWithin, isWithinAny } from "../../names.js";
import type { Claim, EntryClaim, NameClaim } from "./claim.js";
import { type Candidate, isObject, type Link } from "./conflicts.js";
import { PlannedInventory } from "./planned-inventory.js";
import type { IsRemoved } from "./removed.js";

export class Planner {
  /** The names that the code gives a documented object, and that `removed` has kept from being aliases. */
  readonly withheld: Link[] = [];
  readonly built: IndexedInventory;
  readonly #packages: readonly string[];
  readonly #isRemoved: IsRemoved;
  /** The originals, and every candidate so far. */
  readonly #known: NameIndex<Link>;
  /** The aliases that the inventory came with. */
  readonly #carried: NameIndex<Link>;
  #candidates: readonly Candidate[] = [];

  constructor(built: IndexedInventory, packages: readonly string[], isRemoved: IsRemoved) {
    this.built = built;
    this.#packages = packages;
    this.#isRemoved = isRemoved;
    const link = ({ name, type }: Entry, target: Entry): Link => ({ name, type: standardType(type), target });
    this.#known = new NameIndex(built.originals.map((entry) => link(entry, entry)));
    this.#carried = new NameIndex([...built.carried].map(([alias, original]) => link(alias, original)));
  }

  /** What a name leads to so far, as a built entry or a proposed alias. */
  linksAt(name: string): readonly Link[] {
    return [...this.#known.at(name), ...this.#carried.at(name)];
  }

  /** The Python names at and below `name`. With `orCarried`, aliases already in the file count where nothing else does. */
  linksWithin(name: string, orCarried: boolean): readonly Link[] {
    const within = (index: NameIndex<Link>): Link[] => index.at(name).concat(index.below(name)).filter(hasPythonName);
    const known = within(this.#known);
    return known.length === 0 && orCarried ? within(this.#carried) : known;
  }

  /** Adds claims. A target may be an alias from an earlier call, but not one from this call, so nothing can loop. */
  propose(claims: Iterable<Claim>): void {
    const fresh: Candidate[] = [];
    for (const claim of claims) {
      for (const candidate of "targets" in claim ? this.#expand(claim) : this.#expandEntry(claim)) {
        const isNamedByRule = claim.authority === "rule" && candidate.distance === 0;
        if (isNamedByRule || !this.#isRemoved(candidate)) fresh.push(candidate);
        else if (claim.authority !== "rule") this.withheld.push(candidate);
      }
      enforce("aliases", this.#candidates.length + fresh.length);
    }
    this.#candidates = this.#candidates.concat(fresh);
    this.#known.add(fresh);
  }

  /** The inventory that the claims so far come to, with those of some more `rules`, which the planner does not keep. */
  settle(rules: readonly EntryClaim[] = []): PlannedInventory {
    return new PlannedInventory(this.built, this.#candidates.concat(rules.flatMap((rule) => this.#expandEntry(rule))));
  }

  #expandEntry(claim: EntryClaim): Candidate[] {
    const { name, type, target } = claim;
    const scoping = claim.authority === "rule" ? scopingOf(target.type) : undefined;
    const below = scoping?.scopeTypes.includes(target.type) ? this.#known.below(target.name, scoping.separator) : [];
    const members = below
      .filter((link) => domainOf(link.type) === domainOf(type))
      .map((link) => {
        const suffix = link.name.slice(target.name.length);
        return { name: name + suffix, type: link.type, target: link.target, claim, distance: suffix.length };
      });
    return [{ name, type, target, claim, distance: 0 }, ...members];
  }

  #expand(claim: NameClaim): Candidate[] {
    const { name, follows, alsoAs } = claim;
    if (claim.authority !== "rule" && !isWithinAny(name, this.#packages)) return [];
    const candidates: Candidate[] = [];
    const filled = new Set<string>();
    for (const target of claim.targets) {
      const links =
        follows === "none"
          ? this.#known.at(target).filter(hasPythonName)
          : this.linksWithin(target, claim.authority === "rule");
      const chosen = links.filter(
        (link) => !filled.has(link.name.slice(target.length)) && followsTarget(claim, target, link),
      );
      let stillDocumented: string | undefined;
      for (const link of chosen) {
        const suffix = link.name.slice(target.length);
        const candidate = { name: name + suffix, type: link.type, target: link.target, claim, distance: suffix.length };
        filled.add(suffix);
        // With `Short = Long`, a documented `Short.run` keeps its own entry, and gets no alias to `Long.run`.
        const own = this.built.python.at(candidate.name).filter((entry) => isModule(entry) === isModule(link));
        if (own.length === 0 && !(stillDocumented && isWithin(candidate.name, stillDocumented))) {
          candidates.push(candidate);
          if (!suffix && alsoAs) candidates.push({ ...candidate, type: alsoAs });
        }
        // A rule for a module says nothing of a class that is still documented there, or of that class's members.
        if (suffix && claim.authority === "rule" && own.some((entry) => isObject(entry) && !isValue(entry)))
          stillDocumented = candidate.name;
      }
    }
    return candidates;
  }
}

/** Whether an entry at or below one of a claim's targets gets an alias by that claim. */
function followsTarget({ name, means, follows }: NameClaim, target: string, link: Link): boolean {
  if (link.name === target) return means === "both" || isModule(link) === (means === "module");
  // With `pack.old` for `pack`, the entry `pack.old.f` must not give `pack.old.old.f`.
  if (name.length > target.length && isWithin(link.name, name)) return false;
  return typeof follows !== "function" || follows(target, link.name.slice(target.length), link.type);
}

/** Python's own domain, or an extension's, like `py:parameter`. The label `pack.Box.usage` only looks like a member. */
function hasPythonName({ type }: Link): boolean {
  return !/^(?:std|c|cpp|js|rst|math):/.test(type);
}
