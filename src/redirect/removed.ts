// Which URLs went on purpose, by the `removed` setting.
import { removedBy } from "../alias/plan/removed.js";
import { looksLikeUrl } from "../inventory/selector.js";
import { wildcard } from "../wildcard.js";
import type { OldUrl } from "./old-urls.js";
import { formatUrl, keyOf, pageOf, type SiteUrl } from "./url.js";

export class RemovedUrls {
  readonly #isRemoved: ReturnType<typeof removedBy>;
  readonly #patterns: readonly ((url: string) => boolean)[];

  constructor(patterns: readonly string[]) {
    this.#isRemoved = removedBy(patterns);
    this.#patterns = patterns.filter(looksLikeUrl).map(wildcard);
  }

  /** Whether a pattern such as `faq.html#old-*` names the URL. One for a page takes its anchors along. */
  names(url: SiteUrl): boolean {
    return this.#patterns.some((matches) => matches(formatUrl(url)) || matches(formatUrl(pageOf(url))));
  }

  /** Whether a pattern names the URL, or an entry at it. A heading goes with its page, and a redirect with its target. */
  covers(old: OldUrl, urls: ReadonlyMap<string, OldUrl>): boolean {
    if (this.names(old.url)) return true;
    const url = old.ledTo && typeof old.ledTo !== "string" ? old.ledTo : old.url;
    const entries = [url, pageOf(url)].map((at) => urls.get(keyOf(at))?.entries ?? []).find(({ length }) => length > 0);
    return this.names(url) || (entries?.some(this.#isRemoved) ?? false);
  }
}
