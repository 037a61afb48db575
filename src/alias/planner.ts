// The one place where claims become entries, and so the one place that holds the rules for aliases:
//
// 1. Built entries never change, and a reference that resolved still lands where it did.
// 2. An alias has its target's URI and priority -1. What lies below the target follows it.
// 3. What the code says counts only for the project's own packages.
// 4. A more trusted claim wins. A true tie gives no alias.
// 5. The result does not depend on the order of the claims.
// 6. A claim that had to be dropped is reported.
import { compareText, groupBy } from "../collections.js";
import type { Warning } from "../errors.js";
import { readBack } from "../inventory/line.js";
import { domainOf, type Entry } from "../inventory/model.js";
import { NameIndex } from "../inventory/name-index.js";
import { rolesFor, standardType, typesFor } from "../inventory/roles.js";
import { enforce } from "../limits.js";
import { isWithin } from "../names.js";
import { type Built, isModule, isPython } from "./built.js";
import { type Alias, AUTHORITIES, type Claim, type NameClaim } from "./claim.js";
import type { IsRemoved } from "./removed.js";

/** A type and name, and the original entry that it leads to. */
export interface Link {
  readonly name: string;
  readonly type: string;
  readonly target: Entry;
}

interface Candidate extends Link {
  readonly claim: Claim;
  /** How far below the claim's own name it lies, in characters. */
  readonly distance: number;
}

export interface Plan {
  readonly aliases: readonly Alias[];
  readonly warnings: readonly Warning[];
}

export class Planner {
  readonly #built: Built;
  readonly #isRemoved: IsRemoved;
  readonly #packages: readonly string[];
  /** The originals, and every candidate so far. */
  readonly #known: NameIndex<Link>;
  readonly #carried: NameIndex<Link>;
  /** The Python names, other than modules', that the inventory has. */
  readonly #taken: ReadonlySet<string>;
  #candidates: Candidate[] = [];
  readonly #refusals: Warning[] = [];

  constructor(built: Built, packages: readonly string[], isRemoved: IsRemoved) {
    this.#built = built;
    this.#packages = packages;
    this.#isRemoved = isRemoved;
    const link = ({ name, type }: Entry, target: Entry): Link => ({ name, type: standardType(type), target });
    this.#known = new NameIndex(built.originals.map((entry) => link(entry, entry)));
    this.#carried = new NameIndex([...built.carried].map(([alias, original]) => link(alias, original)));
    this.#taken = new Set([...built.originals, ...built.carried.keys()].filter(isObject).map(({ name }) => name));
  }

  /** What a name leads to so far, as a built entry or a proposed alias. */
  linksAt(name: string): readonly Link[] {
    return [...this.#known.at(name), ...this.#carried.at(name)];
  }

  /** The Python names at and below `name`. Aliases already in the file count only where there is nothing else. */
  linksWithin(name: string): readonly Link[] {
    const within = (index: NameIndex<Link>): Link[] => index.at(name).concat(index.below(name)).filter(hasPythonName);
    const known = within(this.#known);
    return known.length > 0 ? known : within(this.#carried);
  }

  /** Takes claims in. They may build on those of earlier calls, but not on one another, so nothing can loop. */
  propose(claims: Iterable<Claim>): void {
    const fresh: Candidate[] = [];
    for (const claim of claims) {
      const isFromCode = claim.authority === "source" || claim.authority === "interpreter";
      if (isFromCode && "targets" in claim && !this.#packages.some((own) => isWithin(claim.name, own))) continue;
      const candidates =
        "targets" in claim
          ? this.#expand(claim)
          : [{ name: claim.name, type: claim.type, target: claim.target, claim, distance: 0 }];
      for (const candidate of candidates) if (this.#admits(candidate)) fresh.push(candidate);
      enforce("aliases", this.#candidates.length + fresh.length);
    }
    this.#candidates = this.#candidates.concat(fresh);
    this.#known.add(fresh);
  }

  /** The aliases that the claims so far come to, sorted. */
  settle(): Plan {
    const contests = groupBy(this.#candidates, slotOf);
    const beaten = new Set<Claim>();
    for (const rivals of contests.values()) {
      const winners = rivals.length > 1 ? winnersAmong(rivals) : rivals;
      for (const rival of rivals) if (rival.distance === 0 && !winners.includes(rival)) beaten.add(rival.claim);
    }

    const aliases: Alias[] = [];
    const warnings = [...this.#refusals];
    for (const all of contests.values()) {
      // When a name goes to another object, the members of the loser must not stay behind under it.
      const rivals = all.filter(({ claim, distance }) => distance === 0 || !beaten.has(claim));
      const winners = winnersAmong(rivals);
      if (rivals[0] && winners.length === 0) warnings.push(describeTie(rivals[0].name, rivals));
      for (const [first] of groupBy(winners, ({ type }) => type).values()) {
        if (first && this.#isNew(first)) aliases.push(toAlias(first));
      }
    }
    aliases.sort((a, b) => compareText(a.entry.name, b.entry.name) || compareText(a.entry.type, b.entry.type));
    return { aliases, warnings };
  }

  #expand(claim: NameClaim): Candidate[] {
    const { name, means, follows } = claim;
    const candidates: Candidate[] = [];
    const suffixes = new Set<string>();
    for (const target of claim.targets) {
      const links = follows === "none" ? this.#known.at(target).filter(hasPythonName) : this.linksWithin(target);
      const fits = (link: Link): boolean => {
        const suffix = link.name.slice(target.length);
        if (suffixes.has(suffix)) return false;
        if (!suffix) return means === "both" || isModule(link) === (means === "module");
        // An alias inside its own target must not hold a copy of itself.
        if (name.length > target.length && isWithin(link.name, name)) return false;
        return typeof follows !== "function" || follows(target, suffix, link.type);
      };
      const chosen = links.filter(fits);
      for (const link of chosen) {
        const suffix = link.name.slice(target.length);
        suffixes.add(suffix);
        const candidate = { name: name + suffix, type: link.type, target: link.target, claim, distance: suffix.length };
        candidates.push(candidate);
        if (!suffix && claim.alsoAs) candidates.push({ ...candidate, type: claim.alsoAs });
      }
    }
    return candidates;
  }

  #admits(candidate: Candidate): boolean {
    const { name, type, target, claim, distance } = candidate;
    const isNamedByRule = claim.authority === "rule" && distance === 0;
    if (!isNamedByRule && this.#isRemoved(candidate)) return false;
    if ("targets" in claim && this.#hasOwnEntry(candidate)) return false;

    const displaced = this.#displacedBy(candidate);
    const isUnwritable = /[^\w.]/.test(name) && !isWritable(toAlias(candidate).entry);
    if ((displaced || isUnwritable) && distance === 0) {
      const why = displaced
        ? `it would take references away from ${displaced.type} ${displaced.name}`
        : "Sphinx cannot read such a name";
      this.#refusals.push({ message: `no alias ${type} ${name} for ${target.name} (${claim.reason}): ${why}` });
    }
    return !displaced && !isUnwritable;
  }

  /** A documented name keeps its own meaning. One that is an alias from an earlier run is taken again, to the same end. */
  #hasOwnEntry(link: Link): boolean {
    if (isObject(link) ? !this.#taken.has(link.name) : !this.#built.lookup.get(link.type, link.name)) return false;
    const isSame = (other: Link): boolean => slotOf(other) === slotOf(link) && other.target.uri === link.target.uri;
    return !this.#carried.at(link.name).some(isSame) || this.#built.objectsAt(link.name).length > 0;
  }

  /** The built entry that some reference finds now, and would no longer find. */
  #displacedBy({ name, type, target }: Link): Entry | undefined {
    const { lookup } = this.#built;
    const same = lookup.match(type, name);
    if (same) return same.uri === target.uri ? undefined : same;
    if (!lookup.resolve("any", name)) return undefined;
    for (const role of [...rolesFor(type), "any"]) {
      const found = lookup.resolve(role, name);
      if (!found || found.uri === target.uri || !typesFor(role).includes(type)) continue;
      // A class or function that hides the submodule of its name is what that name means in Python, too.
      // Intersphinx does not look at pages for `:any:`.
      if (found.type === "py:module" || found.type === "std:doc") continue;
      if (typesFor(role).indexOf(type) < typesFor(role).indexOf(found.type)) return found;
    }
    return undefined;
  }

  #isNew({ type, name }: Link): boolean {
    return !this.#built.lookup.match(type, name);
  }
}

const isObject = (link: Pick<Link, "type">): boolean => isPython(link) && !isModule(link);

/** Python's own domain, or an extension's. Sphinx's other domains have names of their own that only look alike. */
const hasPythonName = ({ type }: Link): boolean => !/^(?:std|c|cpp|js|rst|math):/.test(type);

const isWritable = (entry: Entry): boolean => readBack(entry) !== undefined && !readBack(entry)?.unseen;

/** Candidates compete when they would answer the same `:obj:`, except that a module can share its name. */
function slotOf(link: Link): string {
  return `${isObject(link) ? "py" : link.type} ${link.name}`;
}

function precedence(a: Candidate, b: Candidate): number {
  return AUTHORITIES.indexOf(a.claim.authority) - AUTHORITIES.indexOf(b.claim.authority) || a.distance - b.distance;
}

/** The candidates that agree with the best one, best first. None when the best ones disagree. */
function winnersAmong(rivals: readonly Candidate[]): readonly Candidate[] {
  const sorted = rivals.toSorted((a, b) => precedence(a, b) || compareText(a.claim.reason, b.claim.reason));
  const [best] = sorted;
  if (!best) return [];
  const agrees = ({ target, claim }: Candidate): boolean =>
    target.uri === best.target.uri || (claim === best.claim && target.name === best.target.name);
  return sorted.some((rival) => precedence(rival, best) === 0 && !agrees(rival)) ? [] : sorted.filter(agrees);
}

function describeTie(name: string, rivals: readonly Candidate[]): Warning {
  const options = [...new Set(rivals.map(({ target, claim }) => `${target.name} (${claim.reason})`))].sort();
  return { message: `no alias ${name}: it could be ${options.join(" or ")}; a rule can settle it` };
}

function toAlias({ name, type, target, claim, distance }: Candidate): Alias {
  // A title replaces the link's text, which suits a label or a page and nothing else.
  const title = domainOf(type) === "std" && /label|doc/.test(type) ? target.title : name;
  const kind = distance > 0 && claim.authority !== "rule" ? "member" : claim.kind;
  return { entry: { name, type, priority: -1, uri: target.uri, title }, target, kind, reason: claim.reason };
}
