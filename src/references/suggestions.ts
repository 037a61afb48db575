// The documented names for which a dead reference is likely to be a slip, or an earlier name.
import { groupBy, obtain } from "../collections.js";
import type { Entry } from "../inventory/model.js";
import { firstFrom } from "../inventory/name-index.js";
import { nearestFirst, slipsBetween } from "../inventory/nearest.js";
import { typesFor } from "../inventory/roles.js";
import { leafOf, parentOf, rootOf } from "../names.js";
import { type DeadReference, isPythonRole } from "./reference.js";

/** How many last segments, on each side of the wanted one in a sorted list, are compared with it. */
const NEIGHBOURS = 100;
/** How many names with one last segment are compared. */
const NAMESAKES = 200;
const MOST_SHOWN = 3;

type Listed = Pick<Entry, "name" | "type" | "uri">;

interface Index {
  /** By the last segment of a dotted name or of a page's path, in lower case. */
  readonly byEnd: ReadonlyMap<string, readonly Listed[]>;
  /** The last segments in order, and the same read backwards: a slip leaves one end of a word as it was. */
  readonly forwards: readonly string[];
  readonly backwards: readonly string[];
}

/** A build can have thousands of dead references, so each is compared with a bounded number of names. */
export class Suggestions {
  readonly #entries: readonly Listed[];
  readonly #indexes = new Map<string, Index>();

  constructor(entries: readonly Listed[]) {
    this.#entries = entries;
  }

  nearest({ role, target }: Pick<DeadReference, "role" | "target">): string[] {
    const { byEnd, forwards, backwards } = obtain(this.#indexes, role, () => this.#index(role));
    const end = endOf(target, role);
    const named = (ends: readonly string[]): Listed[] =>
      [...new Set(ends)]
        .flatMap((one) => byEnd.get(one)?.slice(0, NAMESAKES) ?? [])
        .filter(({ name }) => name !== target);
    const neighbours = [...around(forwards, end), ...around(backwards, reversed(end)).map(reversed)];
    const [moved, slips] = [named([end]), named(neighbours.filter((other) => isLikelySlip(end, other)))];
    const choices = isPythonRole(role)
      ? [
          [...moved, ...slips].filter(({ name }) => isInSamePlace(target, name)),
          moved.filter(({ name }) => mayHaveMoved(target, name)),
          slips.filter(({ name }) => !target.includes(".") && !isMember(name)),
        ]
      : [moved, slips, named(neighbours.filter((other) => hasOneMoreWord(end, other) || hasOneMoreWord(other, end)))];
    const entries = choices.find(({ length }) => length > 0) ?? [];
    // One object may be listed under several names.
    const uris = new Map(entries.map(({ name, uri }) => [name, uri]));
    const byUri = groupBy(nearestFirst(target, uris.keys()), (name) => uris.get(name));
    return [...byUri.values()].flatMap(([first]) => first ?? []).slice(0, MOST_SHOWN);
  }

  #index(role: string): Index {
    const types = new Set(typesFor(role === "std:numref" ? "std:ref" : role));
    const byEnd = groupBy(
      this.#entries.filter(({ type }) => types.has(type)),
      ({ name }) => endOf(name, role),
    );
    return { byEnd, forwards: [...byEnd.keys()].sort(), backwards: [...byEnd.keys()].map(reversed).sort() };
  }
}

/**
 * A dead reference may name something that no docs have, so a hint takes a close match: one slip, or two in a long word.
 * A wrong first letter or digit makes another word more often than a slip: `host` and `post`, `v1.2` and `v1.3`.
 */
function isLikelySlip(word: string, other: string): boolean {
  if (word === other || word.length < 4 || slipsBetween(word, other, word.length < 16 ? 1 : 2) === Infinity)
    return false;
  const isFirstLetterMisplaced = word[1] === other[0] || word[0] === other[1];
  return (word[0] === other[0] || isFirstLetterMisplaced) && word.replace(/\D/g, "") === other.replace(/\D/g, "");
}

/** The part of a name that is compared: its last segment, or all of a label, whose dots divide nothing (`news-1.2`). */
function endOf(name: string, role: string): string {
  if (role === "std:doc") return name.slice(name.lastIndexOf("/") + 1).toLowerCase();
  return (role.startsWith("std:") ? name : leafOf(name)).toLowerCase();
}

/** Whether both are in one module or class, as far as the target spells it out: `Box.opne` and `kit.Box.open`. */
function isInSamePlace(target: string, name: string): boolean {
  return target.includes(".") && `.${parentOf(name)}`.endsWith(`.${parentOf(target)}`);
}

/**
 * Whether the target may be an earlier name of this entry, which has the same last segment.
 * `http.client.Response` is another project's, and did not move to `pack.Response`.
 * Many classes have a `close`, so a member has moved only with its class: `BaseResponse.data` to `Response.data`.
 */
function mayHaveMoved(target: string, name: string): boolean {
  const root = rootOf(target);
  if (root === target) return leafOf(name) === target || (target.length > 3 && !isMember(name));
  const [holder, other] = [leafOf(parentOf(target)).toLowerCase(), leafOf(parentOf(name)).toLowerCase()];
  const isHolderAlike = holder.includes(other) || other.includes(holder) || isLikelySlip(holder, other);
  if (isMember(target) && isMember(name) && !isHolderAlike) return false;
  return (
    target.split(".").every((segment) => name.split(".").includes(segment)) ||
    root === rootOf(name) ||
    isLikelySlip(root, rootOf(name)) ||
    (isMember(target) && root === parentOf(target) && isHolderAlike)
  );
}

function isMember(name: string): boolean {
  return /^_?[A-Z]/.test(leafOf(parentOf(name)));
}

/** `slow-drying` for `drying`. */
function hasOneMoreWord(shorter: string, longer: string): boolean {
  const words = longer.split(/[-_ .]/);
  const [wanted, rest] = [shorter.split(/[-_ .]/).join(), [words.slice(1).join(), words.slice(0, -1).join()]];
  return shorter.length > 3 && rest.includes(wanted);
}

const reversed = (word: string): string => [...word].reverse().join("");

function around(sorted: readonly string[], word: string): readonly string[] {
  const at = firstFrom(sorted, word);
  return sorted.slice(Math.max(0, at - NEIGHBOURS), at + NEIGHBOURS);
}
