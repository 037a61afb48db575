// Which URLs went on purpose, by the `removed` setting.
import { removedBy, urlsRemovedBy } from "../alias/plan/removed.js";
import type { Entry } from "../inventory/model.js";
import { formatUrl, keyOf, pageOf, type SiteUrl } from "../site/url.js";
import { type Part, urlsOf } from "./match/tree.js";
import type { OldUrl, OldUrls } from "./old-urls.js";

export class RemovedUrls {
  readonly #isRemoved: ReturnType<typeof removedBy>;
  readonly #isRemovedUrl: ReturnType<typeof urlsRemovedBy>;

  constructor(patterns: readonly string[]) {
    this.#isRemoved = removedBy(patterns);
    this.#isRemovedUrl = urlsRemovedBy(patterns);
  }

  /** Whether a pattern names the URL itself, or its page. */
  names(url: SiteUrl): boolean {
    return this.#isRemovedUrl(formatUrl(url));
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
    const inherited = isOfPage ? [...entriesOf(part), ...entriesAt(pageOf(url)), ...entriesOf(page?.soleObject)] : [];
    return this.names(url) || [...own, ...inherited].some(this.#isRemoved);
  }
}
