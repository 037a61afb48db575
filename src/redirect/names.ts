// Follows the names at an old URL through the new inventory and its aliases.
import type { Entry } from "../inventory/model.js";
import { formatSelector } from "../inventory/selector.js";
import { isNumbered } from "../inventory/uri.js";
import { wordsOf } from "../site/fingerprint.js";
import { keyOf } from "../site/url.js";
import type { BuiltSite } from "./built-site.js";
import type { Successor } from "./kinds.js";
import type { OldUrl } from "./old-urls.js";

/** Names that shared a URL were one thing. If those that survive have since parted, there is no telling. */
export function followNames(entries: readonly Entry[], site: BuiltSite): Successor | undefined {
  const { names } = site;
  // The page's own entry, or the name that its anchor spells, outweighs an alias that only led there.
  const isOwn = ({ type, name, uri }: Entry): boolean => type === "std:doc" || uri.endsWith(`#${name}`);
  const tiers = [
    (entry: Entry) => (isOwn(entry) ? names.match(entry.type, entry.name) : undefined),
    (entry: Entry) => names.match(entry.type, entry.name),
    (entry: Entry) => names.targetOf(entry),
  ];
  for (const counterpart of tiers) {
    const [first, ...others] = entries.flatMap((entry): Successor[] => {
      const to = site.urlOfEntry(counterpart(entry));
      return to ? [{ to, kind: "name", reason: formatSelector(entry) }] : [];
    });
    if (first) return others.every(({ to }) => keyOf(to) === keyOf(first.to)) ? first : undefined;
  }
  return undefined;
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
