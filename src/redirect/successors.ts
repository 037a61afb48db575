// Where each URL of one earlier release leads now. Pages and sections are matched in match/. This adds what is known of
// a single URL: its own rule or name, a redirect that it had, and an anchor that is no section's.
import { guessMoves } from "../alias/evidence/guess/guess.js";
import { groupBy, obtain } from "../collections.js";
import { isPython } from "../inventory/entry-types.js";
import type { Inventory } from "../inventory/model.js";
import { isNumbered } from "../inventory/uri.js";
import { parentOf } from "../names.js";
import { wordsOf } from "../site/fingerprint.js";
import { barePathOf, formatUrl, keyOf, pageOf, type SiteUrl } from "../site/url.js";
import type { BuiltSite } from "./built-site.js";
import { isSure, type Successor } from "./kinds.js";
import { describeOwner } from "./match/by-contents.js";
import { whereLinksLead } from "./match/by-title.js";
import { guessMatches, type Leads, matchSites } from "./match/match-sites.js";
import { Matches } from "./match/matches.js";
import { type Part, partsAround, urlOf } from "./match/tree.js";
import { isTitleLabel, Names } from "./names.js";
import type { OldUrl, OldUrls } from "./old-urls.js";
import type { OtherProjects } from "./other-projects.js";
import type { RemovedUrls } from "./removed.js";
import type { UrlRuleBook } from "./rules.js";

export interface SuccessorContext {
  readonly site: BuiltSite;
  readonly rules: UrlRuleBook;
  readonly removed: RemovedUrls;
  /** Only a Sphinx build knows them. */
  readonly otherProjects?: OtherProjects;
}

/** An old redirect may lead to another. This only ends a chain that goes round in a circle. */
const LONGEST_CHAIN = 10;

export class Successors {
  readonly #urls: OldUrls["urls"];
  readonly #context: SuccessorContext;
  readonly #names: Names;
  readonly #matches: Matches;
  readonly #leads: Leads;
  /** The release's anchors that were no section's, by their page's file. */
  readonly #looseAnchors: ReadonlyMap<string, readonly OldUrl[]>;
  /** The release's URLs, by the key that each would have on the page that took over its own. */
  #claimants: ReadonlyMap<string | undefined, readonly OldUrl[]> | undefined;
  readonly #guesses = new Map<string, Successor | undefined>();

  constructor({ urls, tree, release }: OldUrls, context: SuccessorContext) {
    const { site, removed } = context;
    this.#urls = urls;
    this.#context = context;
    this.#names = new Names(release.inventory.entries, site);
    this.#matches = new Matches(tree, site.tree);
    const loose = [...urls.values()].filter((old) => old.isPublished && old.url.anchor && !old.section && !old.ledTo);
    this.#looseAnchors = groupBy(loose, ({ url }) => url.file);
    this.#leads = {
      declared: (url) => this.#declared(url),
      name: (url) => this.#byName(this.#at(url)),
      titleLabel: (url) => this.#names.follow(this.#at(url).entries),
      guess: (url) => this.#guesses.get(keyOf(url)),
      anchors: ({ page }) => this.#looseAnchors.get(page.file)?.map((old) => this.#partNamedBy(old)) ?? [],
      isRemoved: (page) => removed.covers(this.#at(page), { urls, tree }),
    };
    matchSites(this.#matches, this.#leads);
  }

  /** Where the URL's subject is now, whether or not the URL still arrives. It is a guess only if nothing is sure. */
  find(old: OldUrl, hops = 0): Successor | undefined {
    const ways = [
      () => this.#declared(old.url),
      () => this.#byName(old),
      () => this.#context.otherProjects?.successorOf(old),
      () => this.#carried(old, hops),
      () => this.#matched(old),
      () => this.#onPageThatTookOver(old, hops),
      () => this.#underRenamedObject(old),
      () => (old.section ? undefined : this.#names.follow(old.entries)),
      () => this.#madeFromPath(old, hops),
      () => this.#context.rules.asLastResort(old.url),
      () => this.#guesses.get(keyOf(old.url)),
    ];
    let guess: Successor | undefined;
    for (const way of ways) {
      const found = way();
      if (found && this.#isDeadEnd(found)) continue;
      if (isSure(found)) return found;
      guess ??= found;
    }
    return guess;
  }

  /** Whether it is a page of the author's whose meta refresh leads to no page, and to none that can get a stub. */
  #isDeadEnd({ to, kind }: Successor): boolean {
    if (typeof to === "string" || kind === "rule") return false;
    const { pages } = this.#context.site;
    const next = pages.refreshTarget(to.file);
    return typeof next === "object" && !pages.works(pageOf(next)) && !this.#urls.has(keyOf(pageOf(next)));
  }

  /** Lets `find` give guesses too, for URLs such as these that have no sure successor. */
  guessFor(dead: readonly OldUrl[], inventory: Inventory): void {
    const { site } = this.#context;
    const urls = new Map(dead.flatMap(({ url, entries }) => entries.map((entry) => [entry, url])));
    const lostEntries = [...urls.keys()].filter((entry) => !this.#names.isOverloaded(entry));
    for (const { mends, reason } of guessMoves(inventory.entries, site.inventory.entries, lostEntries)) {
      for (const { lost, target } of mends) {
        const [from, to] = [urls.get(lost), site.urlOfEntry(target)];
        const why =
          lost.name === target.name ? `${lost.name} is there` : `${lost.name} may be ${target.name}: ${reason}`;
        if (from && to) obtain(this.#guesses, keyOf(from), (): Successor => ({ to, kind: "guess", reason: why }));
      }
    }
    guessMatches(this.#matches, this.#leads);
    this.#claimants = undefined;
    for (const { url } of dead) {
      const part = this.#matches.old.at(url);
      // An inventory's guess for a page or a section is a match by now, unless the text spoke against it.
      if (part) this.#guesses.set(keyOf(url), this.#classOf(part));
    }
  }

  /** A member that is no longer documented by itself may be described by its class. So may the page that it had. */
  #classOf(part: Part): Successor | undefined {
    const { old } = this.#matches;
    const member = part.kind === "object" ? part : old.pageOf(part).soleObject;
    const owner = member && this.#matches.isOpen(member) ? this.#matches.of(old.ownerOf(member))?.to : undefined;
    return owner && { to: urlOf(owner), kind: "guess", reason: "it was a member of what is described there" };
  }

  #at(url: SiteUrl): OldUrl {
    return this.#urls.get(keyOf(url)) ?? { url, entries: [], isPublished: false };
  }

  #declared(url: SiteUrl): Successor | undefined {
    const { site, rules } = this.#context;
    const rule = rules.find(url);
    if (rule || url.anchor !== "") return rule;
    const to = site.pages.stubTarget(url.file) ?? site.pages.hostTarget(url);
    return to === undefined
      ? undefined
      : { to, kind: "stub", reason: `the site redirects ${formatUrl(url)} to ${formatUrl(to)}` };
  }

  #byName(old: OldUrl): Successor | undefined {
    return this.#names.follow(old.entries.filter((entry) => !isTitleLabel(entry, old)));
  }

  #partNamedBy({ entries }: OldUrl): Part | undefined {
    const { site } = this.#context;
    const to = this.#names.follow(entries)?.to;
    return typeof to === "object" ? (site.tree.around(to) ?? site.tree.at(pageOf(to))) : undefined;
  }

  #matched({ url }: OldUrl): Successor | undefined {
    const part = this.#matches.old.at(url);
    const match = part && whereLinksLead(part, this.#matches);
    return match && { ...match, to: urlOf(match.to, url.anchor) };
  }

  /** The history says where a URL led in that release, and that place is followed to this one: one hop, however old. */
  #carried({ url, ledTo, wasGuess }: OldUrl, hops: number): Successor | undefined {
    // Another site's URL is not taken on the word of a downloaded file. The rule that made it must still be there.
    if (!ledTo || typeof ledTo === "string" || keyOf(ledTo) === keyOf(url) || hops > LONGEST_CHAIN) return undefined;
    const found = this.find(this.#at(ledTo), hops + 1);
    const stays = !isNumbered(ledTo.anchor) && this.#context.site.pages.arrives(ledTo);
    const to = stays && !isSure(found) ? ledTo : found?.to;
    if (to === undefined) return undefined;
    const reason = `it led to ${formatUrl(ledTo)}`;
    if (wasGuess) return { to, kind: "guess", reason: `${reason}, by a guess in an earlier release` };
    return stays || isSure(found) ? { to, kind: "history", reason } : found;
  }

  /** An anchor that was no section's keeps its id within whatever took over its page. */
  #onPageThatTookOver({ url, section, ledTo, entries }: OldUrl, hops: number): Successor | undefined {
    if (url.anchor === "" || isNumbered(url.anchor) || hops > LONGEST_CHAIN) return undefined;
    const page = this.find(this.#at(pageOf(url)), hops + 1);
    if (!page) return undefined;
    // Another site's anchors cannot be seen. Whoever sent the page there vouches for them.
    if (typeof page.to === "string") {
      const to = `${page.to}#${encodeURI(url.anchor)}`;
      const isKnownDead = entries.some(isPython) && this.#context.otherProjects?.lacks(to);
      return page.to.includes("#") || isKnownDead ? undefined : { ...page, to };
    }

    const { pages, tree } = this.#context.site;
    const to = { ...page.to, anchor: url.anchor };
    const wasRedirected = ledTo && keyOf(ledTo) !== keyOf(url);
    const mayBeAnother = (section && tree.at(to)) || this.#isContested(url, to);
    if (wasRedirected || !pages.arrives(to) || (mayBeAnother && !this.#isTakenAlong(url, to))) return undefined;
    const [scope, holder] = [tree.at(page.to), tree.around(to)];
    if (scope && scope.kind !== "page" && !(holder && partsAround(holder).includes(scope))) return undefined;
    return {
      to,
      kind: isSure(page) ? "anchor" : "guess",
      reason: `${formatUrl(pageOf(url))} is now ${formatUrl(page.to)}`,
    };
  }

  /** A rule for a page takes its anchors along, except to a title that the new page repeats, as a changelog does. */
  #isTakenAlong(from: SiteUrl, to: SiteUrl): boolean {
    const { site, rules } = this.#context;
    if (!rules.renames(pageOf(from))) return false;
    const sections = site.pages.page(to.file)?.sections ?? [];
    const title = sections.find(({ ids }) => ids.includes(to.anchor))?.title;
    return sections.filter((section) => section.title === title).length < 2;
  }

  /** When two pages with an `#example` each become one, its `#example` is at most one of theirs. */
  #isContested(from: SiteUrl, to: SiteUrl): boolean {
    this.#claimants ??= groupBy(this.#urls.values(), ({ url, isPublished, ledTo }) => {
      const page = isPublished && !ledTo ? this.#matches.of(this.#matches.old.at(pageOf(url)))?.to.page : undefined;
      return page && keyOf({ ...page, anchor: url.anchor });
    });
    return from.file !== to.file && (this.#claimants.get(keyOf(to)) ?? []).some(({ url }) => url.file !== from.file);
  }

  /** `Box.open.params.mode`, an anchor in the text of `Box.open`, goes where that method went. */
  #underRenamedObject({ url: { anchor }, section }: OldUrl): Successor | undefined {
    const { old } = this.#matches;
    const object = [parentOf(anchor), parentOf(parentOf(anchor))].map((name) => old.named(name)).find(Boolean);
    const match = section ? undefined : this.#matches.of(object);
    if (!object?.name || !match?.to.name) return undefined;
    const to = { ...match.to.page, anchor: match.to.name + anchor.slice(object.name.length) };
    if (!this.#context.site.pages.arrives(to)) return undefined;
    return { to, kind: isSure(match) ? "member" : "guess", reason: describeOwner(object, match.to) };
  }

  /** sphinx-gallery makes the label `sphx_glr_download_firing_crawl.py` from the path `firing/crawl`, and another when it moves. */
  #madeFromPath({ url, section, entries }: OldUrl, hops: number): Successor | undefined {
    const [anchor, path] = [`-${url.anchor}-`, idOfPath(url)];
    const isLabel = url.anchor !== "" && entries.some(({ type }) => type === "std:label");
    if (section || !isLabel || !anchor.includes(path)) return undefined;
    const page = this.find(this.#at(pageOf(url)), hops + 1);
    if (typeof page?.to !== "object") return undefined;
    const to = { ...page.to, anchor: anchor.replace(path, idOfPath(page.to)).slice(1, -1) };
    // An anchor that the other page had already is that page's own.
    if (this.#urls.has(keyOf(to)) || !this.#context.site.pages.arrives(to)) return undefined;
    const reason = `its id was made from the path of its page, which is now ${formatUrl(pageOf(to))}`;
    return { to, kind: isSure(page) ? "path" : "guess", reason };
  }
}

/** A page's path as docutils spells it in an id, between hyphens: `-guide-first-steps-` for `guide/first_steps.html`. */
function idOfPath({ file }: SiteUrl): string {
  return `-${wordsOf(barePathOf(file)).join("-")}-`;
}
