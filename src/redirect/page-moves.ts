// What the pages say of an earlier release's entries, as evidence for `alias`.
import type { PageMoves } from "../alias/evidence/pages.js";
import { formatUrl, keyOf } from "../site/url.js";
import type { Comparison } from "./comparison.js";
import { isSure } from "./kinds.js";
import { urlsOf } from "./match/tree.js";

/** One for each earlier release. */
export function pageMovesOf(comparison: Comparison): PageMoves[] {
  const { site, earlier, removed } = comparison;
  return earlier.map((old) => (uri) => {
    const url = site.pages.urlOf(uri);
    const one = url && old.urls.get(keyOf(url));
    if (!one || removed.names(one.url)) return undefined;
    const found = comparison.successorsOf(old).find(one);
    // An inventory can hold no URL of another site.
    if (!found || !isSure(found) || typeof found.to === "string") return undefined;
    const { to, kind, reason } = found;
    // An entry would make the page count as live from then on.
    if (site.pages.mayBeLeftOver(to.file)) return undefined;
    const part = site.tree.at(to);
    return {
      uri: formatUrl(to),
      title: site.titleOf(to),
      entries: (part ? urlsOf(part) : [to]).flatMap((at) => site.entriesAt(at)),
      reason: kind === "rule" || kind === "stub" ? reason : describeMove(formatUrl(one.url), formatUrl(to), reason),
    };
  });
}

function describeMove(from: string, to: string, reason: string): string {
  return from === to ? `${from} is still there` : `${from} is now ${to}: ${reason}`;
}
