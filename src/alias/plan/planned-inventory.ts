import { append, groupBy, obtain } from "../../collections.js";
import type { Warning } from "../../errors.js";
import { isModule } from "../../inventory/entry-types.js";
import type { IndexedInventory } from "../../inventory/indexed.js";
import { ignoresCase } from "../../inventory/lookup.js";
import { compareEntries, domainOf, type Entry, type Named } from "../../inventory/model.js";
import { aliasEntry, destinationOf } from "../../inventory/originals.js";
import { enforce } from "../../limits.js";
import type { Alias, EntryClaim } from "./claim.js";
import { type Candidate, isObject, rivalsBySlot, slotOf, winnersAmong } from "./conflicts.js";
import { obstacleTo } from "./safety.js";

interface Plan {
  readonly aliases: Alias[];
  readonly warnings: Warning[];
}

/** The inventory as it would be with the aliases planned so far. A name is decided only when it is asked for. */
export class PlannedInventory {
  readonly built: IndexedInventory;
  /**
   * The built originals, less any that a rule may have added in an earlier run.
   * The file cannot show that the label from `"std:label box" = "pack.Box"` is an alias, since no other label is there.
   */
  readonly originals: readonly Entry[];
  readonly #rivals: Map<string, Candidate[]>;
  /** The slots of modules, labels and all else that is no Python object, by name in lower case, since a label matches in any. */
  readonly #otherSlots = new Map<string, Set<string>>();
  /** What `#aliasesAt` has found since the last `add`. */
  readonly #decided = new Map<string, readonly Alias[]>();

  constructor(built: IndexedInventory, candidates: readonly Candidate[] = []) {
    this.built = built;
    this.#rivals = rivalsBySlot(candidates);
    for (const candidate of candidates) this.#noteSlot(candidate);
    const destinations = new Set(
      candidates.filter(({ claim }) => claim.authority === "rule").flatMap(destinationApartFromTarget),
    );
    this.originals = built.originals.filter((one) => !destinations.has(destinationOf(one)));
  }

  /** Takes in claims that are trusted less than the planner's were, and so can change no name but their own. */
  add(claims: readonly EntryClaim[]): void {
    for (const claim of claims) {
      const { name, type, target } = claim;
      append(this.#rivals, slotOf(claim), { name, type, target, claim, distance: 0 });
      this.#noteSlot(claim);
    }
    enforce("aliases", this.#rivals.size);
    this.#decided.clear();
  }

  /** The entry of this type that a reference to `name` matches. */
  match(type: string, name: string): Entry | undefined {
    return this.built.lookup.match(type, name) ?? this.#aliasesAt(name).find(({ entry }) => entry.type === type)?.entry;
  }

  /** The entries of any type that a reference to `name` matches, the originals first. */
  named(name: string): Entry[] {
    const { lookup, carried } = this.built;
    const listed = lookup.named(name).sort((a, b) => Number(carried.has(a)) - Number(carried.has(b)));
    return listed.concat(this.#aliasesAt(name).map(({ entry }) => entry));
  }

  /** The entry that an alias stands for. Any other entry stands for itself. */
  originalOf(entry: Entry): Entry {
    if (entry.priority !== -1) return entry;
    const planned = this.#aliasesAt(entry.name).find((alias) => alias.entry.type === entry.type);
    return planned?.target ?? this.built.carried.get(entry) ?? entry;
  }

  /** The original entry that a name leads to: by that very type, or else by another of the same sort. */
  targetOf({ name, type }: Named): Entry | undefined {
    const entry = this.match(type, name) ?? this.named(name).find((other) => isSameSort(other, { type }));
    return entry && this.originalOf(entry);
  }

  /** Every alias, sorted, and a warning for each claim that had to be dropped. */
  plan(): Plan {
    const plan: Plan = { aliases: [], warnings: [] };
    for (const rivals of this.#rivals.values()) this.#decide(rivals, plan);
    plan.aliases.sort((a, b) => compareEntries(a.entry, b.entry));
    return plan;
  }

  #noteSlot(link: Named): void {
    if (!isObject(link)) obtain(this.#otherSlots, link.name.toLowerCase(), () => new Set()).add(slotOf(link));
  }

  /** Those with this very name come before a label or term in another case. */
  #aliasesAt(name: string): readonly Alias[] {
    return obtain(this.#decided, name, () => {
      const plan: Plan = { aliases: [], warnings: [] };
      for (const slot of [name, ...(this.#otherSlots.get(name.toLowerCase()) ?? [])])
        this.#decide(this.#rivals.get(slot) ?? [], plan);
      const inOtherCase = plan.aliases.filter(({ entry }) => entry.name !== name && ignoresCase(entry.type));
      return plan.aliases.filter(({ entry }) => entry.name === name).concat(inOtherCase);
    });
  }

  /** Adds to `plan` what the candidates for one slot come to. */
  #decide(rivals: readonly Candidate[], { aliases, warnings }: Plan): void {
    const winners = winnersAmong(rivals);
    if (winners.length === 0 && rivals.length > 0) warnings.push(describeTie(rivals));
    for (const winner of winners) {
      const alias = toAlias(winner);
      const obstacle = obstacleTo(alias.entry, this.built.lookup);
      const isListed = this.built.lookup.match(winner.type, winner.name);
      if (obstacle === undefined) {
        if (!isListed) aliases.push(alias);
      } else if (winner.distance === 0 && (winner.claim.authority === "rule" || !isListed)) {
        warnings.push({
          message: `no alias ${winner.type} ${winner.name} for ${winner.target.name} (${alias.reason}): ${obstacle}`,
          affects: winner.target.name,
          isRequested: isRequested(winner),
        });
      }
    }
  }
}

function destinationApartFromTarget({ type, target }: Candidate): string[] {
  const destination = destinationOf({ type, uri: target.uri });
  return destination === destinationOf(target) ? [] : [destination];
}

/** A method can become a property and stay the same thing. A module cannot become a class, nor a label a term. */
function isSameSort(a: Pick<Entry, "type">, b: Pick<Entry, "type">): boolean {
  return domainOf(a.type) === domainOf(b.type) && domainOf(a.type) !== "std" && isModule(a) === isModule(b);
}

function describeTie(rivals: readonly Candidate[]): Warning {
  const options = [...groupBy(rivals, ({ target }) => target.name)].map(
    ([target, [first]]) => `${target} (${first?.claim.reason})`,
  );
  return {
    message: `no alias ${rivals[0]?.name}: it could be ${options.sort().join(" or ")}; a rule can settle it`,
    affects: rivals[0]?.target.name,
    isRequested: rivals.some(isRequested),
  };
}

/** Whether the user asked for this name, by writing a rule or by naming an earlier release. */
function isRequested({ claim }: Candidate): boolean {
  return claim.authority === "rule" || claim.authority === "previous";
}

function toAlias({ name, type, target, claim, distance }: Candidate): Alias {
  const kind = distance > 0 && claim.authority !== "rule" ? "member" : claim.kind;
  return { entry: aliasEntry({ name, type }, target), target, kind, reason: claim.reason };
}
