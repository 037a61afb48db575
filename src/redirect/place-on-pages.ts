// Gathers the redirects by the file that must hold them. Those whose file cannot be written stay dead.
import { compareText, groupBy, obtain } from "../collections.js";
import type { Warning } from "../errors.js";
import { isPython } from "../inventory/entry-types.js";
import type { History } from "../site/history.js";
import { HOST_REDIRECTS_FILE } from "../site/host-redirects.js";
import { formatUrl, keyOf, pageOf, type RedirectTarget, type SiteUrl, twinOf } from "../site/url.js";
import type { BuiltSite } from "./built-site.js";
import type { Comparison } from "./comparison.js";
import type { Diagnosis } from "./dead-urls.js";
import type { Redirect, Successor } from "./kinds.js";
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

/** The redirects from one page. */
export interface PageRedirects {
  readonly file: string;
  /** Old anchors, with where each leads. */
  readonly anchors: readonly { readonly anchor: string; readonly to: RedirectTarget }[];
  /** Where the page itself leads, when it is gone and one page stands for it. */
  readonly successor?: RedirectTarget;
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

export function placeOnPages(broken: readonly Broken[], comparison: Comparison): Placement {
  const { site, earlier } = comparison;
  const writable = new WritableFiles(comparison);
  const [redirects, pages, warnings]: [Redirect[], PageRedirects[], Warning[]] = [[], [], []];
  const diagnoses = new Map<string, Diagnosis>();
  const carried = { urls: new Map<string, string | null>(), guesses: new Set<string>(), dead: new Set<string>() };
  const sorted = broken.toSorted((a, b) => compareText(keyOf(a.old.url), keyOf(b.old.url)));
  // The anchors that led nowhere in an earlier release already.
  const deadEarlier = earlier
    .flatMap(({ release }) => [...(release.history?.dead ?? [])])
    .flatMap((uri) => site.pages.urlOf(uri) ?? []);
  const deadByFile = groupBy(deadEarlier, ({ file }) => file);

  for (const [file, group] of groupBy(withLandings(withListsAsTargets(sorted), site), ({ landing }) => landing.file)) {
    const page = redirectsOn(file, group, deadByFile.get(file) ?? [], site);
    const isWanted = page.anchors.length > 0 || page.successor !== undefined;
    const pageUrl = pageOf((group[0] as Landed).landing);
    const obstacle = writable.obstacleTo(pageUrl);
    if (isWanted && obstacle !== undefined) warnings.push({ message: `no redirect from ${file}: ${obstacle}` });
    const isWritten = isWanted && obstacle === undefined;
    if (isWritten) {
      writable.claim(file);
      pages.push(page);
      for (const anchor of page.deadAnchors) carried.dead.add(formatUrl({ ...pageUrl, anchor }));
      warnings.push(...warnOfHost(pageUrl, group, site));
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
  for (const line of site.pages.hostRedirects.unknownLines)
    warnings.push({
      message: `${HOST_REDIRECTS_FILE}:${line}: not understood as "from to [status]", so a stub may hide it`,
    });
  return { redirects, diagnoses, pages: withTwins(pages, site, writable), warnings, carried };
}

/** A stub's twin may be served in its place, so it gets those of the stub's anchors that it lacks. */
function withTwins(planned: readonly PageRedirects[], { pages }: BuiltSite, writable: WritableFiles): PageRedirects[] {
  const byFile = new Map(planned.map((page) => [page.file, page]));
  for (const stub of planned.filter(({ file }) => !pages.has(file) || pages.isStub(file))) {
    const file = twinOf(stub.file);
    if (!file) continue;
    const canHoldAnchors = pages.has(file) && writable.obstacleTo({ path: file, file, anchor: "" }) === undefined;
    if (!byFile.has(file) && !canHoldAnchors) continue;
    const twin = byFile.get(file) ?? { file, anchors: [], deadAnchors: [] };
    const taken = new Set([...twin.anchors.map(({ anchor }) => anchor), ...twin.deadAnchors]);
    const lacking = stub.anchors.filter(({ anchor }) => !taken.has(anchor) && !pages.arrives({ file, anchor }));
    if (lacking.length > 0) byFile.set(file, { ...twin, anchors: [...twin.anchors, ...lacking] });
  }
  return [...byFile.values()];
}

function describeGuess({ to, reason }: Successor, site: BuiltSite): Diagnosis["guess"] {
  const name = typeof to === "string" ? undefined : site.entriesAt(to).find(isPython)?.name;
  return { to: formatUrl(to), reason, ...(name !== undefined && { name }) };
}

/** A page that led to another, which has since been split, now leads to that one's list. */
function withListsAsTargets(broken: readonly Broken[]): Broken[] {
  // A host may answer the URL of a twin's list with the very stub that led there.
  const isOwnList = (list: SiteUrl, { file }: SiteUrl): boolean => file === list.file || file === twinOf(list.file);
  const listed = new Set(broken.flatMap(({ old, successor }) => (successor && old.url.anchor ? old.url.file : [])));
  return broken.map((one) => {
    const { ledTo, wasGuess } = one.old;
    if (one.successor || one.isRemoved || wasGuess || !ledTo || typeof ledTo === "string") return one;
    const isList = ledTo.anchor === "" && listed.has(ledTo.file) && !isOwnList(ledTo, one.old.url);
    return isList
      ? { ...one, successor: { to: ledTo, kind: "history", reason: `it led to ${formatUrl(ledTo)}` } }
      : one;
  });
}

/**
 * No stub is written for a page that the host redirects, since on some hosts it would hide that redirect, and on others
 * never be served. Its old anchors go where the reader ends: on a live page, or on a stub there.
 */
function withLandings(broken: readonly Broken[], { pages }: BuiltSite): Landed[] {
  const endOf = (url: SiteUrl): SiteUrl => {
    const end = pages.hostLanding(url);
    return typeof end === "object" ? { ...end, anchor: url.anchor } : url;
  };
  const goTogether = (one: Broken, other: Broken | undefined): boolean =>
    keyOf(one.successor?.to ?? "") === keyOf(other?.successor?.to ?? "");
  // A page keeps a stub of its own if a rule overrides the host, or if one stub cannot stand for all that end there.
  const brokenPages = broken.filter(({ old }) => old.url.anchor === "");
  const stubbed = new Set(
    [...groupBy(brokenPages, ({ old }) => endOf(old.url).file)]
      .filter(([end, group]) => pages.has(end) || !group.every((one) => goTogether(one, group[0])))
      .flatMap(([, group]) => group.map(({ old }) => old.url.file)),
  );
  const landed = broken.map((one): Landed => {
    const { url } = one.old;
    return { ...one, landing: stubbed.has(url.file) ? url : endOf(url) };
  });
  // A page can have each id once, and its own old anchor comes before one that the host brings to it.
  const isOwn = ({ old, landing }: Landed): boolean => landing === old.url;
  const holders = new Map(landed.filter(isOwn).map((one) => [keyOf(one.landing), one]));
  return landed.map((one) => {
    const holder = obtain(holders, keyOf(one.landing), () => one);
    return isOwn(one) || (goTogether(one, holder) && !pages.arrives(one.landing))
      ? one
      : { ...one, successor: undefined };
  });
}

function redirectsOn(
  file: string,
  group: readonly Landed[],
  deadEarlier: readonly SiteUrl[],
  site: BuiltSite,
): PageRedirects {
  const anchored = group.filter(({ landing }) => landing.anchor !== "");
  const moved = new Map(
    anchored.flatMap(({ landing, successor }) => (successor ? [[landing.anchor, successor.to] as const] : [])),
  );
  const known = [...anchored.flatMap(({ old }) => (old.isPublished ? old.url : [])), ...deadEarlier].map(
    ({ anchor }) => anchor,
  );
  return {
    file,
    successor: group.find(({ landing }) => landing.anchor === "")?.successor?.to,
    anchors: [...moved].map(([anchor, to]) => ({ anchor, to })),
    deadAnchors: site.pages.has(file)
      ? []
      : [...new Set(known)].filter((anchor) => !moved.has(anchor)).sort(compareText),
  };
}

/** `page` is one that gets a stub or old anchors, for the old URLs of `group`. */
function warnOfHost(page: SiteUrl, group: readonly Landed[], { pages }: BuiltSite): Warning[] {
  if (pages.has(page.file)) return [];
  const sent = group.find(({ old }) => old.url.file !== page.file)?.old.url.file;
  if (sent)
    return [
      { message: `${HOST_REDIRECTS_FILE} sends ${sent} to ${page.file}, which is no page, and so gets the stub` },
    ];
  const [rule] = pages.hostRedirects.at(page.path);
  if (!rule) return [];
  const cause = {
    always: pages.hostTarget(page) ? "a rule in [urls] comes first" : "that is not in the build folder",
    perhaps: `line ${rule.line} may not match /${page.path} as it is written`,
    sometimes: `line ${rule.line} may not redirect every reader`,
  }[rule.applies];
  return [
    { message: `the stub ${page.file} hides the redirect to ${rule.to} in ${HOST_REDIRECTS_FILE}, since ${cause}` },
  ];
}
