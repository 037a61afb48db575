// `[urls]` rules that the last release applied already. Its history carries their redirects on, so they are no longer needed.
import { withAdviceToDelete } from "../alias/evidence/published-rules.js";
import { MissingTarget, type RuleError } from "../alias/evidence/rules.js";
import { obtain } from "../collections.js";
import { IndexedInventory } from "../inventory/indexed.js";
import { parseSelector } from "../inventory/selector.js";
import { isNumbered } from "../inventory/uri.js";
import type { Pages } from "../site/pages.js";
import { formatUrl, keyOf, type SiteUrl } from "../site/url.js";
import type { Redirect } from "./kinds.js";
import type { OldUrls } from "./old-urls.js";
import type { RemovedUrls } from "./removed.js";
import type { UrlRule, UrlRuleBook } from "./rules.js";

export class PublishedUrlRules {
  /** The errors of the rules that are wrong, and not merely out of date. */
  readonly errors: readonly RuleError[];
  readonly #book: UrlRuleBook;
  readonly #pages: Pages;
  readonly #last: OldUrls | undefined;
  /** The last release's redirects, less its guesses and those to other sites, which are not carried on. */
  readonly #history = new Map<string, { readonly url: SiteUrl; readonly ledTo: SiteUrl }>();
  readonly #held = new Map<UrlRule, SiteUrl[]>();

  constructor(book: UrlRuleBook, pages: Pages, last: OldUrls | undefined) {
    this.#book = book;
    this.#pages = pages;
    this.#last = last;
    for (const [key, { url, ledTo, wasGuess }] of last?.urls ?? [])
      if (ledTo && typeof ledTo !== "string" && !wasGuess) this.#history.set(key, { url, ledTo });
    const stale = new Set(this.#stale().map(([{ old }]) => old));
    this.errors = [...book.errors].flatMap(([old, error]) => (stale.has(old) ? [] : error));
  }

  /** A rule whose target is gone is no error if its URLs have followed that target to a new place. */
  checkFollowed(redirects: readonly Redirect[]): void {
    const followed = new Set(redirects.flatMap(({ from, to }) => (to === null ? [] : from)));
    for (const [rule, error] of this.#stale())
      if (!this.#heldBy(rule).some((url) => followed.has(formatUrl(url)))) throw withAdviceToDelete(error);
  }

  /** The old URLs of the rules without which every URL would still be redirected. */
  deletable(redirects: readonly Redirect[], removed: RemovedUrls): string[] {
    // Only a rule redirects an id that Sphinx numbers, or a URL that is removed.
    const isCarried = (url: SiteUrl): boolean => !isNumbered(url.anchor) && !removed.names(url);
    const carried = new Set(this.#redirected().filter(isCarried).map(formatUrl));
    const needed = new Set(redirects.flatMap(({ from, reason }) => (carried.has(from) ? [] : reason)));
    const kept = new Set(this.#book.all.filter((rule) => needed.has(rule.reason) || this.#heldBy(rule).length === 0));
    // A rule that stays may lead through another.
    const byUrl = new Map(this.#book.all.map((rule) => [rule.from && keyOf(rule.from), rule]));
    for (const { to } of kept) {
      const url = this.#pages.urlOf(to);
      const next = url && byUrl.get(keyOf(url));
      if (next) kept.add(next);
    }
    return this.#book.all.filter((rule) => !kept.has(rule)).map(({ old }) => old);
  }

  #stale(): [UrlRule, RuleError][] {
    return this.#book.all.flatMap((rule): [UrlRule, RuleError][] => {
      const error = this.#book.errors.get(rule.old);
      return error instanceof MissingTarget && this.#heldBy(rule).length > 0 ? [[rule, error]] : [];
    });
  }

  /** The URLs that the last release redirected to just where the rule's target led. */
  #heldBy(rule: UrlRule): SiteUrl[] {
    const isHeld = (url: SiteUrl): boolean => {
      const [ledTo, target] = [this.#history.get(keyOf(url))?.ledTo, rule.targetFor(url)];
      return ledTo !== undefined && target !== undefined && this.#ends(target).includes(keyOf(ledTo));
    };
    const isForOneUrl = rule.from && !rule.old.endsWith("/");
    return obtain(this.#held, rule, () => (isForOneUrl ? [rule.from] : this.#redirected()).filter(isHeld));
  }

  #redirected(): SiteUrl[] {
    return [...this.#history.values()].map(({ url }) => url);
  }

  /** The `keyOf` each place that a target, as a URL or as a name, led to in the last release. */
  #ends(target: string): string[] {
    if (!this.#last) return [];
    const { urls, release } = this.#last;
    const named = IndexedInventory.of(release.inventory).lookup.named(parseSelector(target).name);
    return [target, ...named.map(({ uri }) => uri)].flatMap((uri) => {
      const url = this.#pages.urlOf(uri);
      return url ? keyOf(urls.get(keyOf(url))?.ledTo ?? url) : [];
    });
  }
}
