// Where the URLs of one earlier release are now, as far as that can be proved.
import { only } from "../alias/evidence/guess/pairing.js";
import { groupBy, obtain } from "../collections.js";
import type { Entry } from "../inventory/model.js";
import { formatSelector } from "../inventory/selector.js";
import { isNumbered } from "../inventory/uri.js";
import { count } from "../text.js";
import type { BuiltSite } from "./built-site.js";
import type { Successor } from "./kinds.js";
import { isPresumed, type OldUrl } from "./old-urls.js";
import type { RemovedUrls } from "./removed.js";
import { formatUrl, keyOf, pageOf, type SiteUrl, type Target } from "./url.js";

export interface Context {
  readonly site: BuiltSite;
  /** By the `keyOf` their old URL. */
  readonly rules: ReadonlyMap<string, Successor>;
  readonly removed: RemovedUrls;
}

export class Successors {
  readonly urls: ReadonlyMap<string, OldUrl>;
  readonly #site: BuiltSite;
  readonly #rules: Context["rules"];
  readonly #removed: RemovedUrls;
  readonly #byFile: ReadonlyMap<string, readonly OldUrl[]>;
  readonly #byTitle: ReadonlyMap<string | undefined, readonly OldUrl[]>;
  readonly #byAnchor: ReadonlyMap<string, readonly OldUrl[]>;
  readonly #heirs = new Map<string, Successor | undefined>();
  /** For an anchor, the old URLs that had it, by the heir of their page. */
  readonly #claimants = new Map<string, ReadonlyMap<string | undefined, readonly OldUrl[]>>();

  constructor(urls: ReadonlyMap<string, OldUrl>, { site, rules, removed }: Context) {
    this.urls = urls;
    this.#site = site;
    this.#rules = rules;
    this.#removed = removed;
    const own = [...urls.values()].filter((old) => old.ledTo === undefined && !isPresumed(old));
    this.#byFile = groupBy(own, ({ url }) => url.file);
    this.#byTitle = groupBy(own, ({ title }) => title);
    this.#byAnchor = groupBy(own, ({ url }) => url.anchor);
  }

  find(old: OldUrl): Successor | undefined {
    if (old.url.anchor === "") return this.heirOf(old.url);
    return this.#rules.get(keyOf(old.url)) ?? this.#carried(old) ?? this.#findAnchor(old);
  }

  /** The place that stands for a page now. A page that is still there is its own heir. */
  heirOf(url: SiteUrl): Successor | undefined {
    const page = pageOf(url);
    return obtain(this.#heirs, page.file, () => {
      const { pages } = this.#site;
      if (pages.has(page.file) && !pages.isStub(page.file)) return { to: page, kind: "name", reason: "it is there" };
      const old = this.#at(page);
      const stubTarget = pages.stubTarget(page.file);
      const followed: Successor | undefined =
        stubTarget === undefined
          ? undefined
          : { to: stubTarget, kind: "stub", reason: `${formatUrl(page)} leads there` };
      return (
        this.#rules.get(keyOf(page)) ?? followed ?? this.#byName(old) ?? this.#carried(old) ?? this.#inferHeir(old)
      );
    });
  }

  /** What the release itself had on a page. */
  urlsOn(file: string): readonly OldUrl[] {
    return this.#byFile.get(file) ?? [];
  }

  #at(url: SiteUrl): OldUrl {
    return this.urls.get(keyOf(url)) ?? { url, entries: [] };
  }

  #findAnchor(old: OldUrl): Successor | undefined {
    const found = this.#byName(old) ?? this.#onHeir(old) ?? this.#byUniqueTitle(old);
    if (found || !isPresumed(old) || this.#site.pages.has(old.url.file)) return found;
    // The id of the page's own title.
    return this.heirOf(old.url);
  }

  /** Names that shared a URL were one thing. If those that survive have since parted, there is no telling. */
  #byName({ entries }: OldUrl): Successor | undefined {
    const { names } = this.#site;
    const follow = (counterpart: (entry: Entry) => Entry | undefined): Successor[] =>
      entries.flatMap((entry) => {
        const to = this.#site.placeOf(counterpart(entry));
        return to ? { to, kind: "name", reason: formatSelector(entry) } : [];
      });
    // The page's own entry, or the name that its anchor spells, outweighs an alias that only led there.
    const isOwn = ({ type, name, uri }: Entry): boolean => type === "std:doc" || uri.endsWith(`#${name}`);
    const tiers = [
      (entry: Entry) => (isOwn(entry) ? names.match(entry.type, entry.name) : undefined),
      (entry: Entry) => names.match(entry.type, entry.name),
      (entry: Entry) => names.targetOf(entry),
    ];
    for (const counterpart of tiers) {
      const [first, ...others] = follow(counterpart);
      if (first) return others.every(({ to }) => keyOf(to) === keyOf(first.to)) ? first : undefined;
    }
    return undefined;
  }

  #onHeir({ url }: OldUrl): Successor | undefined {
    const heir = isNumbered(url.anchor) ? undefined : this.heirOf(url);
    if (!heir) return undefined;
    // Another site's anchors cannot be seen. Whoever sent the page there vouches for them.
    if (typeof heir.to === "string")
      return heir.to.includes("#") ? undefined : { ...heir, to: `${heir.to}#${encodeURI(url.anchor)}` };
    const to = { ...heir.to, anchor: url.anchor };
    if (!this.#site.pages.arrives(to) || this.#isContested(url, to.file)) return undefined;
    return { to, kind: "anchor", reason: `${formatUrl(pageOf(url))} is now ${formatUrl(heir.to)}` };
  }

  /** When two pages with an `#examples` each become one, its `#examples` is at most one of theirs. */
  #isContested({ file, anchor }: SiteUrl, heir: string): boolean {
    // Many pages have an `#examples`, and one that the build lists need not be read to know that it stays.
    const heirFileOf = ({ url }: OldUrl): string | undefined =>
      this.#site.lists(pageOf(url)) ? url.file : fileOf(this.heirOf(url)?.to);
    const claimants = obtain(this.#claimants, anchor, () => groupBy(this.#byAnchor.get(anchor) ?? [], heirFileOf));
    return claimants.get(heir)?.some(({ url }) => url.file !== file) ?? false;
  }

  #byUniqueTitle({ title }: OldUrl): Successor | undefined {
    const to = title !== undefined && this.#isUnique(title) && only(this.#site.headingsTitled(title))?.url;
    return to && this.#site.pages.arrives(to) ? { to, kind: "title", reason: JSON.stringify(title) } : undefined;
  }

  #isUnique(title: string): boolean {
    return this.#byTitle.get(title)?.length === 1;
  }

  /** The page that holds more than half of what this one held, or else the one place with its title. */
  #inferHeir(page: OldUrl): Successor | undefined {
    if (page.ledTo === null || this.#removed.covers(page, this.urls)) return undefined;
    // A heading such as "Examples" cannot be followed, so it says nothing either way.
    const held = this.urlsOn(page.url.file).filter(
      ({ url, entries, title = "" }) => url.anchor !== "" && (entries.length > 0 || this.#isUnique(title)),
    );
    const targets = held.flatMap((old) => {
      const to = (this.#rules.get(keyOf(old.url)) ?? this.#byName(old) ?? this.#byUniqueTitle(old))?.to;
      return to === undefined || typeof to === "string" ? [] : to;
    });
    for (const [first, ...others] of groupBy(targets, ({ file }) => file).values()) {
      if (!first) continue;
      const size = others.length + 1;
      // Under the same file name, what is gone altogether does not count against it.
      const whole = nameOf(first.file) === nameOf(page.url.file) ? targets.length : held.length;
      const reason = `it holds ${size} of the page's ${count(held.length, "anchor")}`;
      if (size * 2 > whole) return { to: pageOf(first), kind: "contents", reason };
    }
    return this.#byUniqueTitle(page);
  }

  /** The history says where a URL led in that release, and that place is followed to this one: one hop, however old. */
  #carried({ url, ledTo }: OldUrl): Successor | undefined {
    // Another site's URL is not taken on the word of a downloaded file. The rule that made it must still be there.
    if (!ledTo || typeof ledTo === "string") return undefined;
    const then = this.#at(ledTo);
    const isChained = then.ledTo !== undefined && keyOf(then.ledTo ?? "") !== keyOf(ledTo);
    if (isChained || keyOf(ledTo) === keyOf(url)) return undefined;
    const stays = ledTo.anchor !== "" && !isNumbered(ledTo.anchor) && this.#site.pages.arrives(ledTo);
    const to = (ledTo.anchor ? this.#byName(then)?.to : undefined) ?? (stays ? ledTo : this.find(then)?.to);
    return to === undefined ? undefined : { to, kind: "history", reason: `it led to ${formatUrl(ledTo)}` };
  }
}

/** `usage` for both `guide/usage.html` and `guide/usage/index.html`. */
function nameOf(file: string): string {
  return file.replace(/(?:\/index)?\.\w+$/, "").replace(/.*\//, "");
}

function fileOf(target: Target | undefined): string | undefined {
  return typeof target === "object" ? target.file : undefined;
}
