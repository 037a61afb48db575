// Evidence from the built pages: a redirect that the project already has says where a page went.
import { groupBy } from "../../collections.js";
import type { IndexedInventory } from "../../inventory/indexed.js";
import { domainOf, type Entry } from "../../inventory/model.js";
import { isNumbered, splitUri } from "../../inventory/uri.js";
import type { EntryClaim } from "../plan/claim.js";
import type { PlannedInventory } from "../plan/planned-inventory.js";

/** The build folder of an inventory. URIs are as in its entries. */
export interface SitePages {
  /** Whether the page exists and holds the anchor. */
  arrives(uri: string): boolean;
  /** The file of a URI's page, which is the same for `guide/` and `guide/index.html`. */
  fileOf(uri: string): string | undefined;
  /** When a URI's page is a stub with a meta refresh, the file of the page that it leads to in the end. */
  redirectOf(uri: string): string | undefined;
}

/** Whether the entry is one that a stub can speak for. A stub says nothing of what a Python name means. */
export function isBehindStub({ type, uri }: Entry, site: SitePages): boolean {
  return domainOf(type) === "std" && !isNumbered(splitUri(uri).anchor) && site.redirectOf(uri) !== undefined;
}

/**
 * A lost page is the one that its stub leads to, and a lost label the one with its anchor there:
 * with `old.html` sent to `new.html`, autosectionlabel's `old:usage` is `new:usage`.
 */
export function followStubs(
  release: IndexedInventory,
  lost: readonly Entry[],
  now: PlannedInventory,
  site: SitePages,
): EntryClaim[] {
  if (!lost.some((entry) => isBehindStub(entry, site))) return [];
  const placeOf = ({ type, uri }: Entry, file: string | undefined): string => `${type} ${file}#${splitUri(uri).anchor}`;
  const sentTo = (entry: Entry): string => placeOf(entry, site.redirectOf(entry.uri));
  const there = groupBy(
    now.originals.filter(({ type }) => domainOf(type) === "std"),
    (entry) => placeOf(entry, site.fileOf(entry.uri)),
  );
  const sent = groupBy(
    release.originals.filter((entry) => isBehindStub(entry, site)),
    sentTo,
  );

  return lost.flatMap((entry): EntryClaim[] => {
    const [target] = isBehindStub(entry, site) ? (there.get(sentTo(entry)) ?? []) : [];
    if (!target) return [];
    // Pages can merge, but of their labels with one anchor, at most one is the label that has it now.
    const isContested =
      release.lookup.get(target.type, target.name) !== undefined ||
      sent.get(sentTo(entry))?.some(({ uri }) => uri !== entry.uri);
    if (entry.type !== "std:doc" && isContested) return [];
    const reason = `the site redirects ${splitUri(entry.uri).page} to ${splitUri(target.uri).page}`;
    return [{ name: entry.name, type: entry.type, target, authority: "previous", kind: "previous", reason }];
  });
}
