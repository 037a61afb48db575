// Follows the names at an old URL through the new inventory and its aliases.

import { groupBy } from "../collections.js";
import type { Entry } from "../inventory/model.js";
import { formatSelector } from "../inventory/selector.js";
import { anchorOf, isNumbered } from "../inventory/uri.js";
import { wordsOf } from "../site/fingerprint.js";
import { keyOf } from "../site/url.js";
import type { BuiltSite } from "./built-site.js";
import type { Successor } from "./kinds.js";
import type { OldUrl } from "./old-urls.js";

export class Names {
  readonly #site: BuiltSite;
  /** By selector, the entries of each name that a release has at several anchors, as it has a C++ function's overloads. */
  readonly #overloads: Record<"old" | "now", ReadonlyMap<string, readonly Entry[]>>;

  constructor(old: readonly Entry[], site: BuiltSite) {
    this.#site = site;
    this.#overloads = { old: overloadsIn(old), now: overloadsIn(site.inventory.entries) };
  }

  /** Names that shared a URL were one thing. If those that survive have since parted, there is no telling. */
  follow(all: readonly Entry[]): Successor | undefined {
    const { names } = this.#site;
    // Sphinx gives every label an anchor. One at a document's own URL was only sent there, and may since have come back.
    const isPage = all.some(({ type }) => type === "std:doc");
    const entries = isPage ? all.filter((entry) => entry.type !== "std:label" || anchorOf(entry) !== "") : all;
    // The page's own entry, or the name that its anchor spells, outweighs an alias that only led there.
    const isOwn = ({ type, name, uri }: Entry): boolean => type === "std:doc" || uri.endsWith(`#${name}`);
    const tiers = entries.some((entry) => this.isOverloaded(entry))
      ? [(entry: Entry) => this.#sameOverload(entry)]
      : [
          (entry: Entry) => (isOwn(entry) ? names.match(entry.type, entry.name) : undefined),
          (entry: Entry) => names.match(entry.type, entry.name),
          (entry: Entry) => names.targetOf(entry),
        ];
    for (const counterpart of tiers) {
      const [first, ...others] = entries.flatMap((entry): Successor[] => {
        const to = this.#site.urlOfEntry(counterpart(entry));
        return to ? [{ to, kind: "name", reason: formatSelector(entry) }] : [];
      });
      if (first) return others.every(({ to }) => keyOf(to) === keyOf(first.to)) ? first : undefined;
    }
    return undefined;
  }

  /** Whether the name alone cannot say which of several things is meant, in either release. */
  isOverloaded(entry: Entry): boolean {
    const { old, now } = this.#overloads;
    if (old.has(formatSelector(entry))) return true;
    return now.size > 0 && now.has(formatSelector(this.#site.names.targetOf(entry) ?? entry));
  }

  /** An overload's anchor spells its signature. */
  #sameOverload(entry: Entry): Entry | undefined {
    const namesakes = this.#overloads.now.get(formatSelector(entry)) ?? this.#site.names.named(entry.name);
    return namesakes.find((other) => anchorOf(other) === anchorOf(entry));
  }
}

function overloadsIn(entries: readonly Entry[]): Map<string, Entry[]> {
  const isOverloaded = (group: readonly Entry[]): boolean => group.length > 1 && new Set(group.map(anchorOf)).size > 1;
  return new Map([...groupBy(entries, formatSelector)].filter(([, group]) => isOverloaded(group)));
}

/**
 * autosectionlabel makes the label `examples`, or `guide:examples`, of the title "Examples", and of several such titles
 * one gets it. Where the author wrote that label, it takes the id `examples`, and the title gets a numbered one.
 */
export function isTitleLabel({ type, name, title }: Entry, { section }: OldUrl): boolean {
  if (type !== "std:label" || section?.ids.some(isNumbered)) return false;
  const [label, heading] = [name.replace(/^[^:#]*[:#]/, ""), section?.title ?? (title === name ? "" : title)];
  return [name, label].some((text) => wordsOf(text).join() === wordsOf(heading).join());
}
