// Every URL that was ever published, and where a reader who follows it should arrive.
import { Fault } from "./checks.js";
import { type Files, fileOf, fragmentOf, OTHER_SITE, pageOf } from "./files.js";
import type { Routing } from "./host.js";
import { type Arrival, visit } from "./reader.js";
import type { Address, Build } from "./sphinx.js";

/** What the commands told the author. */
export type Told = { reported: string[]; redirected: string[]; hasWarned: boolean };

export type Release = {
  /** What Sphinx wrote. */
  build: Build;
  /** The build folder, once objinv has run. */
  folder: Files;
  /** What the host has after the upload. */
  site: Files;
  rules: Record<string, string>;
  told: Told;
};

/** What a URL stands for. It may lead to one of `sections`, or to whatever holds some of their `contents` now. */
type Meaning = { sections: number[]; contents: number[] };

type Entry = Meaning & {
  /** The URL that its section last had, if that was another. */
  via?: string;
  /** Whether it names the heading of its whole page. */
  isTitle?: boolean;
  /** Whether it may be dead, since it was reported, or lost under a warning. */
  isExcused?: boolean;
};

/** `guide/` and `guide/index.html` are one URL, and objinv writes the front page as `./`. */
const spelledOut = (url: string) => fileOf(pageOf(url).replace(/^\.\//, "")) + fragmentOf(url);
const isAmong = (urls: string[], url: string) => urls.some((other) => spelledOut(other) === spelledOut(url));

/** The URLs that a document of the same name can have. */
function twinsOf(url: string) {
  const name = pageOf(url).replace(/(\/index)?\.html$|\/$/, "");
  return name ? [".html", "/", "/index.html"].map((end) => name + end + fragmentOf(url)) : [];
}

/** Where rules send a URL. One for a folder takes the folder's pages along, unless they are in its target already. */
function targetsOf(rules: Record<string, string>, url: string) {
  return Object.entries(rules).flatMap(([from, to]) => {
    if (spelledOut(from) === spelledOut(url)) return [to];
    const [folder, target] = [/^(.*\/)\*?$/.exec(from)?.[1], to.replace(":splat", "")];
    const applies = folder && url.startsWith(folder) && !(target.startsWith(folder) && url.startsWith(target));
    return applies ? [target + url.slice(folder.length)] : [];
  });
}

const meaningOf = ({ serial, top, inside }: Arrival): Meaning => ({ sections: [serial ?? top], contents: inside });

const either = (...meanings: (Meaning | undefined)[]): Meaning => ({
  sections: [...new Set(meanings.flatMap((meaning) => meaning?.sections ?? []))].filter((one) => one !== undefined),
  contents: [...new Set(meanings.flatMap((meaning) => meaning?.contents ?? []))],
});

export class Ledger {
  readonly #entries = new Map<string, Entry>();
  /** URLs that are owed no more, though a list of links may still have them. */
  readonly #forgotten = new Map<string, Entry>();
  /** That of the release with which the next is compared. */
  #lastBuild?: Build;

  constructor(private readonly routing: Routing) {}

  /** Where a build has a section that the URL has stood for. */
  whereIs(url: string, addresses: Address[]) {
    return addresses.find(({ serial }) => this.#entries.get(url)?.sections.includes(serial));
  }

  /** The URLs that these patterns of `removed` cover. */
  urlsUnder(patterns: string[]) {
    const spellings = (url: string) => [url, pageOf(url), url.replace(/#.*/, "#*")];
    return [...this.#entries.keys()].filter((url) => spellings(url).some((one) => patterns.includes(one)));
  }

  /** Follows every URL. One that is dead is excused by a report or a warning, and one that loops by nothing. */
  check(release: Release) {
    const { build, folder, site, told } = release;
    for (const url of this.#urls(release)) {
      // The author's own loop is not objinv's to mend.
      if (this.#visit(build.files, url).isLoop) continue;
      const arrival = this.#visit(folder, url);
      const fault = (kind: string) => new Fault(kind, `${url} ends at ${arrival.url}`);
      if (arrival.isLoop) throw fault("a redirect loops");
      if (this.#arrives(url, release, folder)) continue;
      if (this.#ownMeaning(url, release) && this.#isUnprovenLeftOver(arrival.file, release)) continue;
      if (this.#isIn(build.files, url)) throw fault("a URL of the build is broken");
      if (told.hasWarned || arrival.isOpaque || this.#endsAtDeadTwin(url, arrival, told)) continue;
      if (isAmong(told.redirected, url)) {
        throw fault(
          arrival.serial === undefined ? "a redirect leads nowhere" : "a redirect leads to the wrong section",
        );
      }
      const entry = this.#entries.get(url);
      if (!entry || entry.isExcused || isAmong(told.reported, url) || this.#arrives(url, release, site)) continue;
      throw fault("a URL is lost in silence");
    }
  }

  /**
   * Enters a release that has been published. `known` are those of its URLs that the next release can learn of.
   * If there are none, as when the inventory was never uploaded, then the next release is compared with an older one.
   */
  enter(release: Release, known: string[]) {
    const entries = this.#urls(release).map((url): [string, Entry | undefined] => {
      const isLive = known.includes(url) && this.#ownMeaning(url, release) && this.#arrives(url, release, release.site);
      return [url, isLive ? this.#newEntry(url, release) : this.#carriedEntry(url, release, known.length > 0)];
    });
    for (const [url, entry] of entries) if (entry) this.#entries.set(url, entry);
    if (known.length > 0) this.#lastBuild = release.build;
  }

  /** No URL is owed any more, apart from those that are `kept`, and the redirects if the history is. */
  forgetAllBut(kept: string[], keepsHistory = false) {
    for (const [url, entry] of this.#entries) {
      if (kept.includes(url) || (keepsHistory && entry.via !== undefined)) continue;
      this.#entries.delete(url);
      this.#forgotten.set(url, entry);
    }
  }

  #newEntry(url: string, release: Release): Entry {
    const [own, page] = [this.#ownMeaning(url, release), this.#ownMeaning(pageOf(url), release)];
    const isTitle = own.sections[0] === page?.sections[0];
    const via = this.#addressOf(this.#visit(release.build.files, url), release);
    // A numbered id means something else in each build, so nobody can promise to keep it.
    if (/#id\d+$/.test(url)) return { ...own, isTitle, isExcused: true };
    return via === url ? { ...own, isTitle } : { ...either(own, this.#entries.get(url)), isTitle, via };
  }

  #carriedEntry(url: string, release: Release, isKnown: boolean): Entry | undefined {
    const { build, folder, site, told } = release;
    const old = this.#entries.get(url);
    if (!old) return undefined;
    const [arrival, isRedirected] = [this.#visit(folder, url), isAmong(told.redirected, url)];
    // A redirect that was made under a warning stands from then on, right or wrong.
    const arrives = (told.hasWarned && isRedirected) || this.#arrives(url, release, folder);
    // Where a live twin is shown in place of the redirect, that may lead to anything that the URL stands for.
    const isHidden = isRedirected && twinsOf(url).some((twin) => twin !== url && pageOf(twin) === arrival.file);
    const hidden = isHidden ? this.#meaning(url, release) : undefined;
    const entry = { ...old, ...(arrives && either(old, meaningOf(arrival), hidden)) };
    entry.isExcused ||= isAmong(told.reported, url);
    if (!isKnown) return entry;

    // A page that an earlier build left behind is no place that a section has gone to.
    const isLeftBehind = arrival.file !== null && !build.files.has(arrival.file) && !isRedirected;
    entry.via =
      arrives && !isLeftBehind
        ? this.#addressOf(arrival, release)
        : (this.whereIs(url, build.addresses)?.url ?? old.via);
    if (arrives && isRedirected) entry.isExcused = false;
    else if (told.hasWarned || !(arrives || this.#arrives(url, release, site))) entry.isExcused = true;
    return entry;
  }

  /** A host that hides `.html` may answer faq/#why with the stub faq.html, which must say so if faq.html#why is dead. */
  #endsAtDeadTwin(url: string, { file, serial }: Arrival, told: Told) {
    const twin = twinsOf(url).find((other) => pageOf(other) === file && file !== fileOf(pageOf(url)));
    return serial === undefined && twin && (this.#entries.get(twin)?.isExcused || isAmong(told.reported, twin));
  }

  /**
   * A page that Sphinx left behind can hide a live one, or a redirect of the author's. objinv must leave it alone unless
   * it is just as the last release had it, so the reader then fares as without objinv.
   */
  #isUnprovenLeftOver(file: string | null, { build, folder }: Release) {
    const page = file && !build.files.has(file) && folder.get(file);
    if (!page || page.includes("objinv-stub") || page.includes("data-copy-of")) return false;
    const last = this.#lastBuild;
    const withoutAdditions = `${page}`.replace(/<!--objinv-->.*?<!--\/objinv-->/gs, "");
    return !(last?.documents.has(file) && `${last.files.get(file)}` === withoutAdditions);
  }

  #visit(files: Files, url: string) {
    return visit(files, this.routing, url);
  }

  #urls({ build }: Release) {
    return [...new Set([...this.#entries.keys(), ...build.addresses.map(({ url }) => url)])];
  }

  #urlsOn(page: string) {
    return [...this.#entries.keys()].filter((url) => pageOf(url) === page);
  }

  /** The URL of an arrival as Sphinx writes it, whatever the host made of it. */
  #addressOf({ file, url }: Arrival, { build }: Release) {
    const page = build.addresses.find((address) => fileOf(address.url) === file);
    return page ? page.url + fragmentOf(url) : url;
  }

  /** Whether a URL arrives at a section of its own file, with no redirect to another. */
  #isIn(files: Files, url: string) {
    const { file, serial } = this.#visit(files, url);
    return serial !== undefined && file === fileOf(pageOf(url));
  }

  /** Where a URL leads without objinv, if anywhere. */
  #ownMeaning(url: string, { build }: Release) {
    const arrival = this.#visit(build.files, url);
    const hasLostFragment = fragmentOf(url) !== "" && fragmentOf(arrival.url) !== fragmentOf(url);
    return arrival.serial === undefined || hasLostFragment ? undefined : meaningOf(arrival);
  }

  /** A URL of the build means what the author has put there, whatever it meant before. */
  #meaning(url: string, release: Release, seen = new Set<string>()): Meaning {
    const own = this.#ownMeaning(url, release);
    // Two rules for folders can make a URL longer without end.
    if (this.#isIn(release.build.files, url) || seen.has(url) || url.length > 200) return either(own);
    seen.add(url);
    // A page that an earlier build left in the folder is published too, and so is a redirect that the author had there.
    const isLeft = this.#isIn(release.folder, url) || this.#isUnprovenLeftOver(fileOf(url), release);
    const left = url === pageOf(url) && isLeft ? this.#visit(release.folder, url) : undefined;
    const others = this.#standsFor(url, release).map((other) => this.#meaning(other, release, seen));
    return either(own, this.#entries.get(url), left && meaningOf(left), ...others);
  }

  /** The URLs whose fate one may share. */
  #standsFor(url: string, { rules, build }: Release) {
    const [entry, page] = [this.#entries.get(url), pageOf(url)];
    const targets = [...targetsOf(rules, page), ...targetsOf(build.redirects, page)];
    // A page takes its anchors along, unless it goes to one section, or to a site of which nothing is known.
    const along = (to: string) => (to === OTHER_SITE || to.includes("#") ? to : to + fragmentOf(url));
    const urls = [entry?.via, ...targetsOf(rules, url), ...targets.map(along)];

    // On a host that hides `.html`, nobody can tell whether a reader asked for faq.html#why or for faq/#why.
    if (url === page || this.routing !== "plain") urls.push(...twinsOf(url));
    if (url === page)
      urls.push(...targets.map(pageOf), ...this.#urlsOn(page).flatMap((part) => targetsOf(rules, part)));
    else if (entry?.isTitle) urls.push(page);
    else if (entry && !this.whereIs(url, build.addresses)) {
      // The ids of a section that is gone may stay together.
      urls.push(...this.#urlsOn(page).filter((other) => this.#entries.get(other).sections[0] === entry.sections[0]));
    }
    return urls.filter((other) => other !== undefined);
  }

  #arrives(url: string, release: Release, files: Files) {
    const isPage = url === pageOf(url);
    const isMeant = ({ sections, contents }: Meaning, { serial, inside }: Arrival) =>
      sections.includes(serial) ||
      contents.some((one) => one === serial || inside.includes(one)) ||
      (isPage && sections.some((one) => inside.includes(one)));
    const [meaning, arrival] = [this.#meaning(url, release), this.#visit(files, url)];
    if (isMeant(meaning, arrival) || meaning.sections.includes(arrival.top)) return true;
    const places = [url, this.#entries.get(url)?.via ?? url, ...targetsOf(release.rules, url)];
    if (arrival.links.length === 0 || !places.some((place) => place === pageOf(place))) return false;

    // A page that was split may become a list of links to what was on it, or was led to it, at any time.
    const pages = [url, ...twinsOf(arrival.file ?? "")];
    const urls = [...this.#entries]
      .filter(([part, { via = part }]) => pages.includes(pageOf(part)) || pages.includes(pageOf(via)))
      .map(([part]) => part);
    urls.push(...Object.keys(release.rules).filter((from) => pageOf(from) === url));
    const forgotten = [...this.#forgotten].filter(([part]) => pages.includes(pageOf(part))).map(([, entry]) => entry);
    const parts = either(...urls.map((part) => this.#meaning(part, release)), ...forgotten);
    return arrival.links.some((link) => isMeant(parts, this.#visit(files, link)));
  }
}
