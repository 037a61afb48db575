// A build beside its earlier releases. `alias` and `redirect` both ask it where an old URL went.
import { obtain } from "../collections.js";
import type { Inventory } from "../inventory/model.js";
import type { BuiltPages } from "../site/built-pages.js";
import type { Release } from "../site/model.js";
import { BuiltSite } from "./built-site.js";
import { type OldUrls, oldUrlsOf } from "./old-urls.js";
import type { OtherProjects } from "./other-projects.js";
import { PublishedUrlRules } from "./published-rules.js";
import { RemovedUrls } from "./removed.js";
import { UrlRuleBook, type UrlRules } from "./rules.js";
import { Successors } from "./successors.js";

export interface UrlEvidence {
  readonly urls?: UrlRules;
  /** Patterns for the names and URLs that went on purpose. */
  readonly removed?: readonly string[];
  readonly otherProjects?: OtherProjects;
}

export class Comparison {
  readonly site: BuiltSite;
  /** The newest first. */
  readonly earlier: readonly OldUrls[];
  readonly rules: UrlRuleBook;
  readonly publishedRules: PublishedUrlRules;
  readonly removed: RemovedUrls;
  readonly otherProjects: OtherProjects | undefined;
  readonly #successors = new Map<OldUrls, Successors>();

  constructor(pages: BuiltPages, inventory: Inventory, releases: readonly Release[], evidence: UrlEvidence) {
    this.site = new BuiltSite(pages.compareWith(releases), inventory);
    this.earlier = releases.map((release) => oldUrlsOf(release, pages));
    this.rules = new UrlRuleBook(evidence.urls ?? {}, this.site, this.earlier);
    this.publishedRules = new PublishedUrlRules(this.rules, pages, this.earlier[0]);
    this.removed = new RemovedUrls(evidence.removed ?? []);
    this.otherProjects = evidence.otherProjects;
  }

  /** Matching is the slow step, so a release is matched with the build once, and only if it is asked about. */
  successorsOf(old: OldUrls): Successors {
    return obtain(this.#successors, old, () => new Successors(old, this));
  }
}
