// Gathers the redirects by the file that must hold them. Those whose file cannot be written stay dead.
import { compareText, groupBy } from "../collections.js";
import type { Warning } from "../errors.js";
import { isPython } from "../inventory/entry-types.js";
import type { History } from "../site/history.js";
import { HOST_REDIRECTS_FILE } from "../site/host-redirects.js";
import { formatUrl, keyOf, pageOf, type SiteUrl, type Target } from "../site/url.js";
import type { BuiltSite } from "./built-site.js";
import type { Diagnosis } from "./dead-urls.js";
import { NO_REDIRECT_FOR_DOWNLOAD } from "./downloads.js";
import type { RedirectKind, Successor } from "./kinds.js";
import type { OldUrl } from "./old-urls.js";
import { WritableFiles } from "./writable.js";

/** An old URL that does not work, and what is known of it. */
export interface Broken {
  readonly old: OldUrl;
  readonly successor?: Successor;
  /** One that is not to be applied. */
  readonly guess?: Successor;
  readonly isRemoved?: boolean;
}

/** URLs are from the root of the site, or another site's. */
export interface Redirect {
  readonly from: string;
  /** Null for a page that was split, whose stub lists where each thing went. */
  readonly to: string | null;
  readonly kind: RedirectKind;
  readonly reason: string;
}

/** The redirects from one page. */
export interface PageRedirects {
  readonly file: string;
  /** Old anchors, with where each leads. */
  readonly anchors: readonly { readonly anchor: string; readonly to: Target }[];
  /** Where the page itself leads, when it is gone and one page stands for it. */
  readonly successor?: Target;
  /** When the page is gone, its old anchors that lead nowhere. */
  readonly deadAnchors: readonly string[];
}

export interface Placement {
  readonly redirects: readonly Redirect[];
  /** For the URLs that got no redirect, by `keyOf`. */
  readonly diagnoses: ReadonlyMap<string, Diagnosis>;
  readonly warnings: readonly Warning[];
  readonly pages: readonly PageRedirects[];
  /** What the history must hold of all this. */
  readonly carried: History;
}

/** A broken URL, and the URL that the reader's browser ends at. They differ where the host redirects the page. */
interface Landed extends Broken {
  readonly landing: SiteUrl;
}

/** `deadEarlier` are the anchors that led nowhere in an earlier release already. */
export function placeOnPages(
  broken: readonly Broken[],
  deadEarlier: readonly SiteUrl[],
  site: BuiltSite,
  isDownload: (url: SiteUrl) => boolean,
): Placement {
  const writable = new WritableFiles(site.pages);
  const [redirects, pages, warnings]: [Redirect[], PageRedirects[], Warning[]] = [[], [], []];
  const diagnoses = new Map<string, Diagnosis>();
  const carried = { urls: new Map<string, string | null>(), guesses: new Set<string>(), dead: new Set<string>() };
  const sorted = broken.toSorted((a, b) => compareText(keyOf(a.old.url), keyOf(b.old.url)));
  const deadByFile = groupBy(deadEarlier, ({ file }) => file);

  for (const [file, group] of groupBy(withLandings(withListsAsTargets(sorted), site), ({ landing }) => landing.file)) {
    const page = redirectsOn(file, group, deadByFile.get(file) ?? [], site);
    const isWanted = page.anchors.length > 0 || page.successor !== undefined;
    const pageUrl = pageOf((group[0] as Landed).landing);
    const obstacle = isDownload(pageUrl) ? NO_REDIRECT_FOR_DOWNLOAD : isWanted ? writable.claim(file) : undefined;
    if (isWanted && obstacle !== undefined) warnings.push({ message: `no redirect from ${file}: ${obstacle}` });
    const isWritten = isWanted && obstacle === undefined;
    if (isWritten) {
      pages.push(page);
      for (const anchor of page.deadAnchors) carried.dead.add(formatUrl({ ...pageUrl, anchor }));
      warnings.push(...warnIfHiding(pageUrl, site));
    }

    for (const { old, landing, successor, guess } of group) {
      const from = formatUrl(old.url);
      if (isWritten && (successor || old.url.anchor === "")) {
        const { kind, reason } = successor ?? { kind: "list", reason: "no one page stands for it" };
        const to = successor ? formatUrl(successor.to) : null;
        redirects.push({ from, to, kind, reason });
        for (const url of [from, formatUrl(landing)]) {
          carried.urls.set(url, to);
          if (kind === "guess") carried.guesses.add(url);
        }
      } else diagnoses.set(keyOf(old.url), { obstacle, guess: guess && describeGuess(guess, site) });
    }
  }
  return { redirects, diagnoses, pages, warnings, carried };
}

function describeGuess({ to, reason }: Successor, site: BuiltSite): Diagnosis["guess"] {
  const name = typeof to === "string" ? undefined : site.entriesAt(to).find(isPython)?.name;
  return { to: formatUrl(to), reason, ...(name !== undefined && { name }) };
}

/** A page that led to another, which has since been split, now leads to that one's list. */
function withListsAsTargets(broken: readonly Broken[]): Broken[] {
  const listed = new Set(broken.flatMap(({ old, successor }) => (successor && old.url.anchor ? old.url.file : [])));
  return broken.map((one) => {
    const { ledTo, wasGuess } = one.old;
    if (one.successor || one.isRemoved || wasGuess || !ledTo || typeof ledTo === "string") return one;
    const isList = ledTo.anchor === "" && listed.has(ledTo.file) && ledTo.file !== one.old.url.file;
    return isList
      ? { ...one, successor: { to: ledTo, kind: "history", reason: `it led to ${formatUrl(ledTo)}` } }
      : one;
  });
}

/** No stub is written for a page that the host redirects. Its old anchors are added to the page where the reader ends. */
function withLandings(broken: readonly Broken[], { pages }: BuiltSite): Landed[] {
  const stubbed = new Set(broken.flatMap(({ old: { url } }) => (url.anchor === "" ? url.file : [])));
  const landed = broken.map((one): Landed => {
    const { url } = one.old;
    const target = stubbed.has(url.file) ? undefined : pages.hostTarget(url);
    return { ...one, landing: typeof target === "object" ? { ...target, anchor: url.anchor } : url };
  });
  // A page can have each id once, and its own old anchor comes before one that the host brings to it.
  const isOwn = ({ old, landing }: Landed): boolean => landing === old.url;
  const taken = new Set(landed.filter(isOwn).map(({ landing }) => keyOf(landing)));
  return landed.map((one) => {
    const key = keyOf(one.landing);
    if (isOwn(one) || (!taken.has(key) && !pages.arrives(one.landing) && taken.add(key))) return one;
    return { ...one, successor: undefined };
  });
}

function redirectsOn(
  file: string,
  group: readonly Landed[],
  deadEarlier: readonly SiteUrl[],
  site: BuiltSite,
): PageRedirects {
  const anchored = group.filter(({ landing }) => landing.anchor !== "");
  const anchors = anchored.flatMap(({ landing: { anchor }, successor }) =>
    successor ? { anchor, to: successor.to } : [],
  );
  const moved = new Set(anchors.map(({ anchor }) => anchor));
  const known = [...anchored.flatMap(({ old }) => (old.isPublished ? old.url : [])), ...deadEarlier].map(
    ({ anchor }) => anchor,
  );
  return {
    file,
    successor: group.find(({ landing }) => landing.anchor === "")?.successor?.to,
    anchors,
    deadAnchors: site.pages.has(file)
      ? []
      : [...new Set(known)].filter((anchor) => !moved.has(anchor)).sort(compareText),
  };
}

function warnIfHiding(page: SiteUrl, { pages }: BuiltSite): Warning[] {
  const to = pages.has(page.file) ? undefined : pages.hostRedirect(page);
  if (to === undefined) return [];
  const cause = pages.hostTarget(page) ? "a rule in [urls] comes first" : "that is not in the build folder";
  return [{ message: `the stub ${page.file} hides the redirect to ${to} in ${HOST_REDIRECTS_FILE}, since ${cause}` }];
}
