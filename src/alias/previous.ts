// Evidence from an earlier release: a reference that resolved then, and proof of where it should land now.
import { groupBy, obtain } from "../collections.js";
import type { Warning } from "../errors.js";
import { Lookup } from "../inventory/lookup.js";
import { isLost } from "../inventory/lost.js";
import { domainOf, type Entry, type Inventory } from "../inventory/model.js";
import { parentOf, rootOf } from "../names.js";
import { type Atlas, isDefinition } from "./atlas.js";
import { isPython } from "./built.js";
import type { EntryClaim } from "./claim.js";
import type { Current } from "./current.js";

interface Proof {
  readonly target: Entry;
  readonly why: string;
}

export class Release {
  readonly label: string;
  /** What Sphinx saw of it. */
  readonly entries: readonly Entry[];
  readonly #atAnchor: ReadonlyMap<string | undefined, readonly Entry[]>;

  constructor({ project, version, entries }: Inventory) {
    this.label = `${project} ${version}`.trim() || "the previous release";
    this.entries = new Lookup(entries).entries();
    this.#atAnchor = groupBy(this.entries, anchorOf);
  }

  lostIn(now: Current): Entry[] {
    return this.entries.filter((entry) => isLost(entry, now.lookup));
  }

  /** A claim for each of the lost entries that has a proof. `code` is what is known of the code, the most trusted first. */
  prove(lost: readonly Entry[], now: Current, code: readonly Atlas[]): EntryClaim[] {
    const byAnchor = new Map<string | undefined, Proof | undefined>();
    return lost.flatMap((entry): EntryClaim[] => {
      const { name, type } = entry;
      const inferred = (): Proof | undefined => {
        const proof =
          obtain(byAnchor, anchorOf(entry), () => this.#sharedAnchor(entry, now)) ??
          underAliasedParent(entry, now, code);
        return proof && !meansSomethingElse(entry, proof.target, code) ? proof : undefined;
      };
      const proof = retyped(entry, now) ?? stillReaches(entry, now, code) ?? inferred();
      return proof
        ? [
            {
              name,
              type,
              target: proof.target,
              authority: "previous",
              kind: "previous",
              reason: `in ${this.label}; ${proof.why}`,
            },
          ]
        : [];
    });
  }

  /** Names that shared an anchor were one thing. If those that survive have since parted, there is no telling. */
  #sharedAnchor(entry: Entry, now: Current): Proof | undefined {
    const anchor = anchorOf(entry);
    const twins = anchor === undefined ? [] : (this.#atAnchor.get(anchor) ?? []);
    const proofs = twins.flatMap((twin): Proof[] => {
      const target = now.targetOf(twin);
      return target ? [{ target, why: `it shared its anchor with ${twin.name}` }] : [];
    });
    return proofs.every(({ target }) => target.uri === proofs[0]?.target.uri) ? proofs[0] : undefined;
  }
}

/** The place that an entry shares with its aliases. A page holds many things, and only its own entry is the page. */
function anchorOf({ type, uri }: Entry): string | undefined {
  if (type !== "std:doc" && !/#./.test(uri)) return undefined;
  return domainOf(type) === "std" ? `${type} ${uri}` : uri;
}

function retyped(entry: Entry, now: Current): Proof | undefined {
  const target = now.targetOf(entry);
  return target && { target, why: `it is now a ${target.type}` };
}

function stillReaches({ name, type }: Entry, now: Current, code: readonly Atlas[]): Proof | undefined {
  // The first that knows the name decides, so that the interpreter outranks the source.
  const knowing = isPython({ type })
    ? code.filter((atlas) => atlas.reacher.reach(parentOf(name) || name).length > 0)
    : [];
  for (const atlas of knowing) {
    const [target] = atlas.locate(name, type).flatMap((found) => now.targetOf({ name: found, type }) ?? []);
    const meanings = atlas.meanings(name, type);
    if (target)
      return { target, why: `it still reaches ${target.name}${meanings[0] ? ` (${meanings[0].binding.place})` : ""}` };
    if (meanings.some(({ binding }) => isDefinition(binding.object))) break;
  }
  return undefined;
}

function underAliasedParent({ name, type }: Entry, now: Current, code: readonly Atlas[]): Proof | undefined {
  if (domainOf(type) === "std") return undefined;
  let parent = parentOf(name);
  for (let climbed = 0; parent && climbed < 8; parent = parentOf(parent), climbed++) {
    const meanings = isPython({ type }) ? ["py:class", "py:module"] : [type];
    const listed = meanings.flatMap((as) => now.targetOf({ name: parent, type: as })?.name ?? []);
    const reached = isPython({ type })
      ? code.flatMap((atlas) => meanings.flatMap((as) => atlas.locate(parent, as)))
      : [];
    for (const successor of [...listed, ...reached]) {
      const target =
        successor === parent ? undefined : now.targetOf({ name: successor + name.slice(parent.length), type });
      if (target) return { target, why: `${parent} is now ${successor}` };
    }
  }
  return undefined;
}

/** An old name that the code has since given to another object must not link to the one that it used to mean. */
function meansSomethingElse({ name, type }: Entry, target: Entry, code: readonly Atlas[]): boolean {
  const objectsOf = (atlas: Atlas, of: string, as: string): unknown[] =>
    atlas
      .meanings(of, as)
      .map(({ binding }) => binding.object)
      .filter((object) => object.kind !== "unknown");
  const atlas = isPython({ type }) ? code.find((one) => objectsOf(one, name, type).length > 0) : undefined;
  if (!atlas || type === "py:module") return false;
  const targets = objectsOf(atlas, target.name, target.type);
  return targets.length > 0 && !objectsOf(atlas, name, type).some((object) => targets.includes(object));
}

/** A warning when an inventory is unlikely to be an earlier release of this project. */
export function doubtAbout(previous: Inventory, built: Inventory): Warning | undefined {
  const objects = ({ entries }: Inventory): Entry[] => entries.filter(({ type }) => domainOf(type) !== "std");
  const [before, now] = [objects(previous), objects(built)];
  const label = `the previous inventory (${`${previous.project} ${previous.version}`.trim() || "unnamed"})`;
  const isNearlyEmpty =
    before.length === 0 &&
    previous.entries.length <= 20 &&
    (now.length > 0 || built.entries.length > 5 * previous.entries.length);
  if (isNearlyEmpty) {
    return {
      message: `${label} is nearly empty, like a landing page's; name the docs of one version, such as …/en/stable/`,
    };
  }
  const roots = new Set(now.map(({ name }) => rootOf(name)));
  const plain = (project: string): string => project.toLowerCase().replace(/[\W_]/g, "");
  const isRelated =
    before.some(({ name }) => roots.has(rootOf(name))) || plain(previous.project) === plain(built.project);
  return isRelated
    ? undefined
    : { message: `${label} looks like another project's: it shares no package with ${built.project || "this one"}` };
}
