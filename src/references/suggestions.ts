// The documented names nearest to a dead reference.
import { distance } from "fastest-levenshtein";
import { groupBy, obtain } from "../collections.js";
import type { Entry } from "../inventory/model.js";
import { firstFrom } from "../inventory/name-index.js";
import { nearestNames } from "../inventory/nearest.js";
import { typesFor } from "../inventory/roles.js";
import { leafOf, rootOf } from "../names.js";
import type { Reference } from "./reference.js";

/** How many last segments, on each side of the wanted one in a sorted list, are compared with it. */
const NEIGHBOURS = 100;
/** How many names with one last segment are compared. */
const NAMESAKES = 200;

type Named = Pick<Entry, "name" | "type">;

interface Index {
  readonly byLeaf: ReadonlyMap<string, readonly string[]>;
  /** The last segments in order, and the same read backwards: a slip leaves one end of a word as it was. */
  readonly forwards: readonly string[];
  readonly backwards: readonly string[];
}

/** A build can have thousands of dead references, so each is compared with a bounded number of names. */
export class Suggestions {
  readonly #entries: readonly Named[];
  readonly #indexes = new Map<string, Index>();

  constructor(entries: readonly Named[]) {
    this.#entries = entries;
  }

  nearest({ role, target }: Pick<Reference, "role" | "target">): string[] {
    const { byLeaf, forwards, backwards } = obtain(this.#indexes, role, () => this.#index(role));
    const leaf = leafOf(target).toLowerCase();
    const neighbours = [...around(forwards, leaf), ...around(backwards, reversed(leaf)).map(reversed)];
    const leaves = new Set([leaf, ...neighbours.filter((other) => isSlip(leaf, other))]);
    const names = [...leaves]
      .flatMap((near) => byLeaf.get(near)?.slice(0, NAMESAKES) ?? [])
      .filter((name) => name !== target && isRelated(target, name));
    // The whole names order the namesakes, unless the target is too short a form of them to be compared.
    return [...new Set([...nearestNames(target, names), ...names])].slice(0, 3);
  }

  #index(role: string): Index {
    const types = new Set(typesFor(role));
    const names = new Set(this.#entries.filter(({ type }) => types.has(type)).map(({ name }) => name));
    const byLeaf = groupBy(names, (name) => leafOf(name).toLowerCase());
    return { byLeaf, forwards: [...byLeaf.keys()].sort(), backwards: [...byLeaf.keys()].map(reversed).sort() };
  }
}

/** One wrong key in a short word. In a longer one two, which covers a swapped pair. */
function isSlip(word: string, other: string): boolean {
  const most = word.length < 4 ? 0 : word.length < 5 ? 1 : 2;
  return Math.abs(word.length - other.length) <= most && word.length < 100 && distance(word, other) <= most;
}

/** `http.client.Response` is another project's, and no slip for `pack.Response`. */
function isRelated(target: string, name: string): boolean {
  const root = rootOf(target);
  return root === target || name.split(".").includes(root) || isSlip(root, rootOf(name));
}

const reversed = (word: string): string => [...word].reverse().join("");

function around(sorted: readonly string[], word: string): readonly string[] {
  const at = firstFrom(sorted, word);
  return sorted.slice(Math.max(0, at - NEIGHBOURS), at + NEIGHBOURS);
}
