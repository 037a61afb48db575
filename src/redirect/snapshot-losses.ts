// What would be forgotten if one snapshot replaced another.
import { lostOnPurposeBy } from "../alias/plan/removed.js";
import type { IsAccepted } from "../baseline/accepted.js";
import { deadUrl, type Fault, lostLink } from "../baseline/fault.js";
import { isOptionalIndex } from "../inventory/entry-types.js";
import { IndexedInventory } from "../inventory/indexed.js";
import { isLost } from "../inventory/lost.js";
import type { Entry } from "../inventory/model.js";
import { formatSelector } from "../inventory/selector.js";
import { isGenerated } from "../site/listed-pages.js";
import type { Release } from "../site/model.js";
import { Pages } from "../site/pages.js";
import { formatUrl, keyOf, type RedirectTarget } from "../site/url.js";
import { type OldUrl, oldUrlsOf } from "./old-urls.js";
import { RemovedUrls } from "./removed.js";

interface Losses {
  /** The aliases and redirects that objinv would have kept, had it run on the new release with the old one as previous. */
  readonly aliases: readonly string[];
  readonly redirects: readonly string[];
  /** The other links and URLs that no longer work, most often since what they led to is gone. */
  readonly others: readonly string[];
}

const NO_PAGES = new Pages({ paths: new Map(), locate: () => undefined, read: () => undefined });

/** Sphinx lists its module index under two labels, and the second is no alias that anyone made. */
export function aliasesIn({ inventory }: Release): Entry[] {
  return [...IndexedInventory.of(inventory).carried.keys()].filter((entry) => !isOptionalIndex(entry));
}

/** Every link and URL of a release, as the fault that it would be to lose it. */
export function possibleLossesOf(release: Release): Fault[] {
  const urls = [...oldUrlsOf(release, NO_PAGES).urls.values()].map(({ url }) => deadUrl(formatUrl(url)));
  return [...release.inventory.entries.map(lostLink), ...urls];
}

/** What `removed` covers or the baseline accepts went on purpose, and is no loss. */
export function lossesBetween(old: Release, now: Release, patterns: readonly string[], isAccepted: IsAccepted): Losses {
  const [before, after] = [IndexedInventory.of(old.inventory), IndexedInventory.of(now.inventory)];
  const isRemoved = lostOnPurposeBy(patterns);
  const originalOf = (entry: Entry): Entry => before.carried.get(entry) ?? entry;
  const links = before.lookup
    .entries()
    .filter((entry) => isLost(entry, after.lookup) && !isRemoved(entry) && !isRemoved(originalOf(entry)))
    .filter((entry) => !isAccepted?.(lostLink(entry)));
  // With no history and none of the old aliases, the release was not seen by objinv, and their targets may only have moved.
  const isUntouched = !now.history && aliasesIn(old).every((alias) => isLost(alias, after.lookup));
  const wasKeepable = (entry: Entry): boolean =>
    before.carried.has(entry) && (isUntouched || !isLost(originalOf(entry), after.lookup));

  const [oldUrls, newUrls] = [oldUrlsOf(old, NO_PAGES), oldUrlsOf(now, NO_PAGES).urls];
  const removed = new RemovedUrls(patterns);
  const works = (url: OldUrl["url"]): boolean => {
    const found = newUrls.get(keyOf(url));
    // A snapshot has no record of Sphinx's index and search pages but their entries.
    return found !== undefined && (found.isPublished || isGenerated(url.file));
  };
  const urls = [...oldUrls.urls.values()].filter(
    (one) =>
      one.isPublished && !works(one.url) && !removed.covers(one, oldUrls) && !isAccepted?.(deadUrl(formatUrl(one.url))),
  );
  // A redirect to another site lasts only as long as its rule. And the history leads a URL to itself where it works,
  // but objinv cannot tell what is there. Running objinv again would bring back no redirect to either.
  // Nor would it to a page of which only a list is left.
  const canBeFollowed = (to: RedirectTarget | null): boolean => {
    if (typeof to === "string" || to === null || !works(to)) return false;
    const onward = newUrls.get(keyOf(to))?.ledTo;
    return onward !== null && keyOf(onward ?? "") !== keyOf(to);
  };
  const wasCarried = ({ ledTo, wasGuess }: OldUrl): boolean =>
    ledTo !== undefined && !wasGuess && (!now.history || canBeFollowed(ledTo));

  return {
    aliases: links.filter(wasKeepable).map(formatSelector),
    redirects: urls.filter(wasCarried).map(({ url }) => formatUrl(url)),
    others: [
      ...links.filter((entry) => !wasKeepable(entry)).map(formatSelector),
      ...urls.filter((one) => !wasCarried(one)).map(({ url }) => formatUrl(url)),
    ],
  };
}
