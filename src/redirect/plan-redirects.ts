// The one place that decides what becomes of each old URL:
//
// 1. A URL that works is left alone, so no live id is ever shadowed.
// 2. A rule comes first, then the newest release that had the URL.
// 3. A target within the site has been seen in its HTML.
// 4. An id that Sphinx numbers meant something else in each release, so only a rule redirects it.
import { obtain } from "../collections.js";
import type { Warning } from "../errors.js";
import { isNumbered } from "../inventory/uri.js";
import type { History } from "../site/history.js";
import type { Pages } from "../site/pages.js";
import { formatUrl, keyOf, type SiteUrl, twinOf } from "../site/url.js";
import type { Comparison } from "./comparison.js";
import { isSure, type Successor } from "./kinds.js";
import type { OldUrl, OldUrls } from "./old-urls.js";
import { type Broken, type Placement, placeOnPages } from "./place-on-pages.js";

export interface RedirectPlan extends Omit<Placement, "carried"> {
  readonly history: History;
  /** The old URLs of the rules that can be deleted, since the history holds their redirects. */
  readonly deletableRules: readonly string[];
}

export function planRedirects(comparison: Comparison, { guess = false }): RedirectPlan {
  const { site, earlier, rules, publishedRules, removed } = comparison;
  if (publishedRules.errors[0]) throw publishedRules.errors[0];
  const warnings: Warning[] = [...rules.warnings];
  const broken = new Map<string, Broken>();
  const unlisted = new Map<string, string>();

  for (const [key, rule] of rules.exact) {
    if (!site.pages.arrives(rule.from))
      broken.set(key, { old: { url: rule.from, entries: [], isPublished: true }, successor: rule });
    else if (!site.pages.isStub(rule.from.file))
      warnings.push({ message: `${rule.reason} does nothing: that URL still arrives`, isRequested: true });
  }
  for (const old of earlier) {
    const found = survey(old, comparison, guess);
    for (const one of found.missing) obtain(broken, keyOf(one.old.url), () => one);
    for (const [from, to] of found.unlisted) obtain(unlisted, from, () => to);
  }

  for (const [key, one] of broken) broken.set(key, withoutLoop(one, site.pages, warnings));

  const { carried, ...placed } = placeOnPages([...broken.values()], comparison);
  publishedRules.checkFollowed(placed.redirects);
  return {
    ...placed,
    deletableRules: publishedRules.deletable(placed.redirects, removed),
    history: { ...carried, urls: new Map([...unlisted, ...carried.urls]) },
    warnings: [...warnings, ...placed.warnings],
  };
}

/** A stub must not lead to a page of the author's that brings the reader back to it. */
function withoutLoop(one: Broken, pages: Pages, warnings: Warning[]): Broken {
  const { url } = one.old;
  if (typeof one.successor?.to !== "object" || pages.has(url.file)) return one;
  const { to } = one.successor;
  if (pages.refreshesTo(to, url.file)) {
    const loop = `${formatUrl(to)} has a meta refresh that leads back to it`;
    if (url.anchor === "") warnings.push({ message: `no redirect from ${formatUrl(url)}: ${loop}` });
    return { ...one, successor: undefined };
  }
  // A host that hides `.html` would answer the twin's URL with this stub, so it goes where the twin does.
  const beyond = url.file === twinOf(to.file) && to.anchor === "" ? pages.refreshTarget(to.file) : undefined;
  return beyond ? { ...one, successor: { ...one.successor, to: beyond } } : one;
}

interface Survey {
  /** The URLs that no longer work. */
  readonly missing: readonly Broken[];
  /** Those that do, though the next release could not tell, each with where it leads. */
  readonly unlisted: readonly (readonly [from: string, to: string])[];
}

function survey(old: OldUrls, comparison: Comparison, applyGuesses: boolean): Survey {
  const { site, removed, rules } = comparison;
  const changed = [...old.urls.values()].filter(({ url }) => !site.lists(url) && !isNumbered(url.anchor));
  if (changed.length === 0) return { missing: [], unlisted: [] };

  const successors = comparison.successorsOf(old);
  const find = (one: OldUrl): Successor | undefined => {
    const to = rules.find(one.url) ? undefined : site.pages.anchorTarget(one.url);
    if (to === undefined || (typeof to === "object" && !site.pages.arrives(to))) return successors.find(one);
    return { to, kind: "stub", reason: `the site redirects ${formatUrl(one.url)} to ${formatUrl(to)}` };
  };
  // A rule comes before the host's redirect, which a stub then has to hide.
  const works = (url: SiteUrl): boolean =>
    rules.exact.has(keyOf({ ...url, anchor: "" })) ? site.pages.arrives(url) : site.pages.works(url);
  const unlisted = changed
    .filter(({ url, isPublished }) => isPublished && works(url))
    .map((one) => [formatUrl(one.url), formatUrl(find(one)?.to ?? one.url)] as const);

  const missing = changed
    .filter(({ url }) => !works(url))
    .map((one): Broken => {
      const found = removed.names(one.url) ? undefined : find(one);
      const successor = isSure(found) ? found : undefined;
      return { old: one, successor, isRemoved: !successor && removed.covers(one, old) };
    });

  const isOpen = ({ successor, isRemoved }: Broken): boolean => !successor && !isRemoved;
  const dead = missing.filter(isOpen).map((one) => one.old);
  if (dead.length > 0) successors.guessFor(dead, old.release.inventory);
  const withGuess = (one: Broken): Broken => {
    const found = isOpen(one) ? successors.find(one.old) : undefined;
    const guess: Successor | undefined = found && { ...found, kind: "guess" };
    return applyGuesses && guess ? { ...one, successor: guess } : { ...one, guess };
  };
  return { missing: missing.map(withGuess), unlisted };
}
