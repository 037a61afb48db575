// The documented names for which a dead reference is likely to be a slip, or an earlier name.
import { groupBy, obtain } from "../collections.js";
import type { IndexedInventory } from "../inventory/indexed.js";
import type { Entry } from "../inventory/model.js";
import { isLikelySlip, nearestFirst } from "../inventory/nearest.js";
import { typesFor } from "../inventory/roles.js";
import { leafOf, parentOf, rootOf } from "../names.js";
import type { Dependencies } from "./dependencies.js";
import { type DeadReference, isPythonRole } from "./reference.js";

/** A build can have thousands of dead references, so each is compared with at most this many names of one ending. */
const MOST_NAMESAKES = 200;
const MOST_SHOWN = 3;

type Listed = Pick<Entry, "name" | "type" | "uri">;

export class Suggestions {
  readonly #own: readonly Listed[];
  readonly #dependencies: Dependencies;
  /** For each list of entries and each role, those entries that the role finds, by their `endOf`. */
  readonly #byEnd = new Map<readonly Listed[], Map<string, ReadonlyMap<string, readonly Listed[]>>>();

  constructor({ lookup, carried }: IndexedInventory, dependencies: Dependencies) {
    // Aliases are not offered. Two labels of one section look like an alias, but the author wrote both.
    this.#own = [...lookup.entries()].filter((entry) => entry.type.startsWith("std:") || !carried.has(entry));
    this.#dependencies = dependencies;
  }

  for({ role, target: written, project, isExternal }: DeadReference): string[] {
    const target = written.replace(/^[.~]+|`+$/g, "");
    const among = (entries: readonly Listed[]): string[] => this.#nearest(entries, role, target);
    if (project) return among(this.#dependencies.entriesOf(project));
    const own = isExternal ? [] : among(this.#own);
    if (own.length > 0) return own;
    if (!isPythonRole(role)) return isExternal ? among(this.#dependencies.entries) : [];
    return target.includes(".") ? among(this.#dependencies.entriesAround(target)) : [];
  }

  #nearest(entries: readonly Listed[], role: string, target: string): string[] {
    const byRole = obtain(this.#byEnd, entries, () => new Map());
    const byEnd = obtain(byRole, role, () => {
      const found = entries.filter(({ type }) => typesFor(role).includes(type));
      return groupBy(found, ({ name }) => endOf(name, role));
    });
    const end = endOf(target, role);
    const ending = (ends: readonly string[]): Listed[] =>
      ends.flatMap((one) => byEnd.get(one)?.slice(0, MOST_NAMESAKES) ?? []).filter(({ name }) => name !== target);
    const ends = [...byEnd.keys()];
    const [moved, slips] = [ending([end]), ending(ends.filter((other) => isLikelySlip(end, other)))];
    const choices = isPythonRole(role)
      ? [
          [...moved, ...slips].filter(({ name }) => isInSamePlace(target, name)),
          moved.filter(({ name }) => mayHaveMoved(target, name)),
          slips.filter(({ name }) => !target.includes(".") && !isMember(name)),
        ]
      : [moved, slips, ending(ends.filter((other) => hasOneMoreWord(end, other) || hasOneMoreWord(other, end)))];
    // One object may be listed under several names, and only the nearest of them is shown.
    const uris = new Map(choices.find(({ length }) => length > 0)?.map(({ name, uri }) => [name, uri]));
    const byUri = groupBy(nearestFirst(target, uris.keys()), (name) => uris.get(name));
    return [...byUri.values()].flatMap(([first]) => first ?? []).slice(0, MOST_SHOWN);
  }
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
  const isAtAnEnd = shorter.length > 3 && (longer.startsWith(shorter) || longer.endsWith(shorter));
  return isAtAnEnd && /^[-_ .][^-_ .]+$|^[^-_ .]+[-_ .]$/.test(longer.replace(shorter, ""));
}
