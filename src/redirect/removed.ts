// Which URLs went on purpose, by the `removed` setting.
import { removedBy } from "../alias/plan/removed.js";
import type { Entry } from "../inventory/model.js";
import { looksLikeUrl } from "../inventory/selector.js";
import { formatUrl, keyOf, pageOf, type SiteUrl } from "../site/url.js";
import { wildcard } from "../wildcard.js";
import { type Part, soleObjectOf, urlsOf } from "./match/tree.js";
import type { OldUrl, OldUrls } from "./old-urls.js";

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

  /**
   * Whether a pattern names the URL, or an entry at it. A heading goes with its label or its page, the page of one
   * object with that object, and a redirect with its target.
   */
  covers(old: OldUrl, { urls, tree }: Pick<OldUrls, "urls" | "tree">): boolean {
    if (this.names(old.url)) return true;
    const url = old.ledTo && typeof old.ledTo !== "string" ? old.ledTo : old.url;
    const entriesAt = (at: SiteUrl): readonly Entry[] => urls.get(keyOf(at))?.entries ?? [];
    const entriesOf = (part: Part | undefined): Entry[] => (part ? urlsOf(part).flatMap(entriesAt) : []);
    const [part, page] = [tree.at(url), tree.at(pageOf(url))];
    const own = entriesAt(url);
    const isOfPage = own.length === 0 || url.anchor === "";
    const inherited = isOfPage
      ? [...entriesOf(part), ...entriesAt(pageOf(url)), ...entriesOf(page && soleObjectOf(page))]
      : [];
    return this.names(url) || [...own, ...inherited].some(this.#isRemoved);
  }
}
