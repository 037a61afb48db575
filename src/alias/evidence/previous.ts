// Evidence from an earlier release: a reference that resolved then, and proof of where it should land now.

import { groupBy, obtain } from "../../collections.js";
import { isModule, isPython } from "../../inventory/entry-types.js";
import { IndexedInventory } from "../../inventory/indexed.js";
import { isLost } from "../../inventory/lost.js";
import { domainOf, type Entry, type Inventory, type Named, titleOf } from "../../inventory/model.js";
import { destinationOf } from "../../inventory/originals.js";
import { scopingOf } from "../../inventory/scopes.js";
import { parentOf } from "../../names.js";
import type { PyObject } from "../../python/program.js";
import type { EntryClaim } from "../plan/claim.js";
import type { PlannedInventory } from "../plan/planned-inventory.js";
import { type DocumentedObjects, isDefinition } from "./documented-objects.js";

interface Proof {
  readonly target: Entry;
  readonly why: string;
  /** The name that it shared its anchor with. */
  readonly twin?: string;
}

/** `f.params.x` lies two segments below its parent; nothing real lies many more. */
const FARTHEST_PARENT = 8;

export class PreviousRelease {
  readonly inventory: IndexedInventory;
  readonly #label: string;
  /** The entries that are lost unless an alias restores them. */
  readonly #missing: readonly Entry[];
  readonly #atAnchor: ReadonlyMap<string | undefined, readonly Entry[]>;

  constructor(release: Inventory, built: IndexedInventory) {
    this.inventory = IndexedInventory.of(release);
    this.#label = titleOf(release) || "the previous release";
    const entries = this.inventory.lookup.entries();
    this.#missing = entries.filter((entry) => isLost(entry, built.lookup));
    const uris = new Set(this.#missing.map(({ uri }) => uri));
    this.#atAnchor = groupBy(
      entries.filter((entry) => uris.has(entry.uri) && !this.inventory.isFormerPageName(entry)),
      provingDestinationOf,
    );
  }

  lostIn(now: PlannedInventory): Entry[] {
    return this.#missing.filter((entry) => isLost(entry, now));
  }

  /** A claim for each of the lost entries that has a proof. `code` is what is known of the code, the most trusted first. */
  prove(lost: readonly Entry[], now: PlannedInventory, code: readonly DocumentedObjects[]): EntryClaim[] {
    const byAnchor = new Map<string | undefined, Proof | undefined>();
    const successors = new Map<string, readonly string[]>();
    const claims: EntryClaim[] = [];
    for (const entry of lost) {
      const { name, type } = entry;
      const known = isPython(entry) ? code : [];
      const inferred = (): Proof | undefined => {
        const shared = obtain(byAnchor, provingDestinationOf(entry), () => this.#sharedAnchor(entry, now));
        const hasParted = shared?.twin !== undefined && this.#parentsHaveParted(name, shared.twin, now, known);
        const proof = (hasParted ? undefined : shared) ?? underAliasedParent(entry, now, known, successors);
        return proof && !meansSomethingElse(entry, proof.target, known) ? proof : undefined;
      };
      const proof = retyped(entry, now) ?? stillReaches(entry, now, known) ?? inferred();
      const reason = `in ${this.#label}; ${proof?.why}`;
      if (proof) claims.push({ name, type, target: proof.target, authority: "previous", kind: "previous", reason });
    }
    return claims;
  }

  /** Names that shared an anchor were one object. If those that remain now lead to different places, nothing is proved. */
  #sharedAnchor(entry: Entry, now: PlannedInventory): Proof | undefined {
    const anchor = provingDestinationOf(entry);
    const twins = anchor === undefined ? [] : (this.#atAnchor.get(anchor) ?? []);
    const proofs = twins.flatMap((twin): Proof[] => {
      const target = now.targetOf(twin);
      return target ? [{ target, twin: twin.name, why: `it shared its anchor with ${twin.name}` }] : [];
    });
    return proofs.every(({ target }) => target.uri === proofs[0]?.target.uri) ? proofs[0] : undefined;
  }

  /** Whether `A.run` and `B.run` shared an anchor only because of `A = B`, and `A` is now a class of its own. */
  #parentsHaveParted(name: string, twin: string, now: PlannedInventory, code: readonly DocumentedObjects[]): boolean {
    const [own, other] = [name, twin].map((member) => this.inventory.lookup.resolve("py:class", parentOf(member)));
    if (!own || !other || own.uri !== other.uri) return false;
    const [ownNow, otherNow] = [now.targetOf(own), now.targetOf(other)];
    if (!otherNow) return false;
    return ownNow ? ownNow.uri !== otherNow.uri : meansSomethingElse(own, otherNow, code);
  }
}

/** The destination that an entry shares with its aliases. A URI with no anchor proves nothing, except for a `std:doc`. */
export function provingDestinationOf(entry: Entry): string | undefined {
  return entry.type === "std:doc" || /#./.test(entry.uri) ? destinationOf(entry) : undefined;
}

function retyped(entry: Entry, now: PlannedInventory): Proof | undefined {
  const target = now.targetOf(entry);
  return target && { target, why: `it is now a ${target.type}` };
}

export function stillReaches(
  { name, type }: Entry,
  now: PlannedInventory,
  code: readonly DocumentedObjects[],
): Proof | undefined {
  for (const docs of code) {
    const [target] = docs.locate(name, type).flatMap((found) => now.targetOf({ name: found, type }) ?? []);
    const [meaning] = docs.meanings(name, type);
    if (target)
      return { target, why: `it still reaches ${target.name}${meaning ? ` (${meaning.binding.place})` : ""}` };
    // The interpreter saw an undocumented object under this name, so the source text is not asked.
    if (meaning && (isDefinition(meaning.binding.object) || meaning.parent?.kind === "class")) break;
  }
  return undefined;
}

/** `successors` keeps what each parent is called now, since all the members of a class ask the same. */
function underAliasedParent(
  { name, type }: Entry,
  now: PlannedInventory,
  code: readonly DocumentedObjects[],
  successors: Map<string, readonly string[]>,
): Proof | undefined {
  if (domainOf(type) === "std") return undefined;
  const { separator = ".", scopeTypes = [] } = scopingOf(type) ?? {};
  const sorts = isPython({ type }) ? ["py:class", "py:module"] : [...scopeTypes, type];
  const segments = name.split(separator);
  for (let climbed = 1; climbed < segments.length && climbed <= FARTHEST_PARENT; climbed++) {
    const parent = segments.slice(0, -climbed).join(separator);
    const names = obtain(successors, `${isPython({ type }) ? "py" : type} ${parent}`, () => {
      const listed = sorts.flatMap((sort) => now.targetOf({ name: parent, type: sort })?.name ?? []);
      const reached = code.flatMap((docs) => sorts.flatMap((sort) => docs.locate(parent, sort)));
      return [...new Set([...listed, ...reached])].filter((other) => other !== parent);
    });
    for (const successor of names) {
      const target = now.targetOf({ name: successor + name.slice(parent.length), type });
      if (target) return { target, why: `${parent} is now ${successor}` };
    }
  }
  return undefined;
}

/** An old name that the code has since given to another object must not link to the one that it used to mean. */
export function meansSomethingElse(old: Named, target: Entry, code: readonly DocumentedObjects[]): boolean {
  for (const docs of isModule(old) ? [] : code) {
    const [own, other] = [knownObjects(old, docs), knownObjects(target, docs)];
    if (own.length > 0) return other.length > 0 && !own.some((object) => other.includes(object));
  }
  return false;
}

/** The objects of a name that can be compared by identity: any member of a class, but not `LIMIT = 3` in a module. */
function knownObjects({ name, type }: Named, docs: DocumentedObjects): PyObject[] {
  return docs
    .meanings(name, type)
    .filter(
      ({ parent, binding: { object } }) =>
        parent?.kind === "class" || object.outside || /^(?:class|function|instance)$/.test(object.kind),
    )
    .map(({ binding }) => binding.object);
}
