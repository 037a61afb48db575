// The one place that decides what becomes of each old URL:
//
// 1. A URL that arrives is left alone, so no live id is ever shadowed.
// 2. A rule comes first, then the newest release that had the URL.
// 3. A target within the site has been seen in its HTML.
// 4. An id that Sphinx numbers meant something else in each release, so only a rule redirects it.
import { compareText, groupBy } from "../collections.js";
import type { Warning } from "../errors.js";
import { isNumbered } from "../inventory/uri.js";
import type { BuiltSite } from "./built-site.js";
import { guessUrls } from "./guesses.js";
import type { History } from "./history.js";
import type { RedirectKind, Successor } from "./kinds.js";
import type { PageRedirects } from "./markup.js";
import { describeOld, isPresumed, isPublished, type OldUrl, oldUrlsOf, type Release } from "./old-urls.js";
import { RemovedUrls } from "./removed.js";
import { resolveRules, type UrlRules } from "./rules.js";
import { type Context, Successors } from "./successors.js";
import { formatUrl, keyOf, pageOf } from "./url.js";
import { WritableFiles } from "./writable.js";

export interface RedirectSettings {
  readonly urls?: UrlRules;
  /** Patterns for the names and URLs that went on purpose. */
  readonly removed?: readonly string[];
  /** Apply the guesses, rather than only report them. */
  readonly guess?: boolean;
}

/** URLs are from the root of the site, or another site's. */
export interface Redirect {
  readonly from: string;
  /** Null for a page that was split, whose stub lists where each thing went. */
  readonly to: string | null;
  readonly kind: RedirectKind;
  readonly reason: string;
}

export interface DeadUrl {
  readonly url: string;
  /** What was there: an entry as its type and name, a heading, or a redirect. */
  readonly was: string;
  /** Why no file can hold a redirect, when that is the cause. */
  readonly obstacle?: string;
  readonly guess?: { readonly to: string; readonly reason: string };
}

export interface RedirectPlan {
  readonly redirects: readonly Redirect[];
  readonly dead: readonly DeadUrl[];
  /** Dead too, but on purpose. */
  readonly removed: readonly string[];
  readonly warnings: readonly Warning[];
  readonly pages: readonly PageRedirects[];
  readonly history: History;
}

/** An old URL that does not arrive, and what is known of it. */
interface Broken {
  readonly old: OldUrl;
  readonly successor?: Successor;
  readonly guess?: Successor;
  readonly isRemoved?: boolean;
}

export function planRedirects(site: BuiltSite, releases: readonly Release[], settings: RedirectSettings): RedirectPlan {
  const rules = resolveRules(settings.urls ?? {}, site);
  const context = { site, rules, removed: new RemovedUrls(settings.removed ?? []) };
  const warnings: Warning[] = [];
  const broken = new Map<string, Broken>();
  const history = new Map<string, string | null>();

  for (const [key, rule] of rules) {
    if (!site.pages.arrives(rule.from)) broken.set(key, { old: { url: rule.from, entries: [] }, successor: rule });
    else if (!site.pages.isStub(rule.from.file))
      warnings.push({ message: `${rule.reason} does nothing: that URL still arrives`, isRequested: true });
  }
  for (const release of releases) {
    const { urls, warnings: skipped } = oldUrlsOf(release, site.pages);
    const { missing, unlisted } = survey(release, urls, context, settings.guess === true);
    for (const warning of skipped) warnings.push(warning);
    for (const one of missing) if (!broken.has(keyOf(one.old.url))) broken.set(keyOf(one.old.url), one);
    for (const [from, to] of unlisted) if (!history.has(from)) history.set(from, to);
  }

  const placed = placeOnPages([...broken.values()], site);
  for (const { from, to } of placed.redirects) history.set(from, to);
  return { ...placed, history, warnings: [...warnings, ...placed.warnings] };
}

/** The URLs of one release that no longer arrive, and those that do though the next release could not tell. */
function survey(
  release: Release,
  urls: ReadonlyMap<string, OldUrl>,
  context: Context,
  applyGuesses: boolean,
): { missing: Broken[]; unlisted: [from: string, to: string][] } {
  const { site, removed } = context;
  const successors = new Successors(urls, context);
  const missing: Broken[] = [];
  const unlisted: [string, string][] = [];
  for (const old of urls.values()) {
    const { url } = old;
    const isOwnTitle = isPresumed(old) && site.lists(pageOf(url));
    if (site.lists(url) || isOwnTitle || isNumbered(url.anchor)) continue;
    if (site.pages.arrives(url)) unlisted.push([formatUrl(url), formatUrl(successors.find(old)?.to ?? url)]);
    else {
      const successor = removed.names(url) ? undefined : successors.find(old);
      missing.push({ old, successor, isRemoved: !successor && removed.covers(old, urls) });
    }
  }

  const dead = missing.filter(({ successor, isRemoved }) => !successor && !isRemoved).map(({ old }) => old);
  const guesses = guessUrls(dead, release.inventory, successors, site);
  const withGuess = (one: Broken): Broken => {
    const guess = guesses.get(keyOf(one.old.url));
    return guess ? { ...one, ...(applyGuesses ? { successor: guess } : { guess }) } : one;
  };
  return { missing: missing.map(withGuess), unlisted };
}

/** Gathers the redirects by the file that must hold them. Those whose file cannot be written stay dead. */
function placeOnPages(broken: readonly Broken[], site: BuiltSite): Omit<RedirectPlan, "history"> {
  const writable = new WritableFiles(site.pages);
  const [redirects, dead, removed]: [Redirect[], DeadUrl[], string[]] = [[], [], []];
  const [pages, warnings]: [PageRedirects[], Warning[]] = [[], []];
  const sorted = broken.toSorted((a, b) => compareText(keyOf(a.old.url), keyOf(b.old.url)));

  for (const [file, group] of groupBy(withListsAsTargets(sorted), ({ old }) => old.url.file)) {
    const page = redirectsOn(file, group, site);
    const isWanted = page.anchors.length > 0 || page.heir !== undefined;
    const obstacle = isWanted ? writable.claim(file) : undefined;
    if (obstacle !== undefined) warnings.push({ message: `no redirect from ${file}: ${obstacle}` });
    const isWritten = isWanted && obstacle === undefined;
    if (isWritten) pages.push(page);

    for (const { old, successor, guess, isRemoved } of group) {
      const url = formatUrl(old.url);
      if (isWritten && successor) redirects.push({ ...successor, from: url, to: formatUrl(successor.to) });
      else if (isWritten && old.url.anchor === "")
        redirects.push({ from: url, to: null, kind: "list", reason: "no one page stands for it" });
      else if (isRemoved) removed.push(url);
      else if (successor?.kind === "rule" || isPublished(old)) {
        const guessed = guess && { to: formatUrl(guess.to), reason: guess.reason };
        dead.push({ url, was: describeOld(old), obstacle, guess: guessed });
      }
    }
  }
  return { redirects, dead, removed, pages, warnings };
}

/** A page that led to another, which has since been split, now leads to that one's list. */
function withListsAsTargets(broken: readonly Broken[]): Broken[] {
  const listed = new Set(broken.flatMap(({ old, successor }) => (successor && old.url.anchor ? old.url.file : [])));
  return broken.map((one) => {
    const { ledTo } = one.old;
    if (one.successor || one.isRemoved || !ledTo || typeof ledTo === "string") return one;
    const isList = ledTo.anchor === "" && listed.has(ledTo.file) && ledTo.file !== one.old.url.file;
    return isList
      ? { ...one, successor: { to: ledTo, kind: "history", reason: `it led to ${formatUrl(ledTo)}` } }
      : one;
  });
}

function redirectsOn(file: string, group: readonly Broken[], { pages }: BuiltSite): PageRedirects {
  const heir = group.find(({ old }) => old.url.anchor === "")?.successor?.to;
  const anchored = group.filter(({ old }) => old.url.anchor !== "");
  const isOnHeir = (anchor: string): boolean => typeof heir === "object" && pages.arrives({ ...heir, anchor });
  return {
    file,
    heir,
    anchors: anchored.flatMap(({ old, successor }) => (successor ? { anchor: old.url.anchor, to: successor.to } : [])),
    withheld: anchored.flatMap(({ old, successor }) => (!successor && isOnHeir(old.url.anchor) ? old.url.anchor : [])),
  };
}
