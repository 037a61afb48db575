// Which URLs of the earlier releases do not work in a site. `diff --urls`, `redirect` and the extension all ask here, and
// the answer is read from the site's pages, never from what was planned for them.
import { compareText, obtain } from "../collections.js";
import type { Warning } from "../errors.js";
import type { Release } from "../site/model.js";
import type { PublishedPages } from "../site/published-pages.js";
import { formatUrl, keyOf } from "../site/url.js";
import { type DeadUrl, type Diagnosis, toDeadUrl } from "./dead-urls.js";
import type { OldUrl, OldUrls } from "./old-urls.js";
import { RemovedUrls } from "./removed.js";
import { doubtAbout, warnOfUnknown } from "./summary.js";
import { describeUnchecked, type Unchecked, uncheckedIn } from "./unchecked.js";

export interface Verdict {
  /** How many URLs the earlier releases are known to have had. */
  readonly checked: number;
  readonly dead: readonly DeadUrl[];
  /** Dead too, but on purpose. */
  readonly removed: readonly string[];
  /** With a baseline, the dead URLs that it lists. They are not among the `dead`. */
  readonly accepted?: readonly string[];
  /** The URLs of a newer release that the build lacks, as a backport does. They are no loss. */
  readonly lacking: readonly string[];
  /** The old pages whose URLs are not all known, and so were not all checked. */
  readonly unreadPages: readonly string[];
  /** Why the releases may have had more URLs than those. Only without it is "no old URL is dead" known to be true. */
  readonly doubt?: string;
  readonly unchecked: readonly Unchecked[];
  readonly warnings: readonly Warning[];
}

interface VerdictOptions {
  /** Patterns for the names and URLs that went on purpose. */
  readonly removed?: readonly string[];
  /** Whether a release is newer than the site, which may then never have had its URLs. */
  readonly isNewer?: (release: Release) => boolean;
  /** By the `keyOf` each URL. */
  readonly diagnoses?: ReadonlyMap<string, Diagnosis>;
}

/** `earlier` has the newest release first, which speaks for a URL that several had. */
export function verdictOn(site: PublishedPages, earlier: readonly OldUrls[], options: VerdictOptions): Verdict {
  const published = new Map<string, { old: OldUrl; from: OldUrls }>();
  for (const from of earlier)
    for (const [key, old] of from.urls) if (old.isPublished) obtain(published, key, () => ({ old, from }));
  const missing = [...published]
    .filter(([, { old }]) => !site.works(old.url))
    .sort(([a], [b]) => compareText(a, b))
    .map(([, one]) => one);

  const onPurpose = new RemovedUrls(options.removed ?? []);
  const [dead, removed, lacking]: [DeadUrl[], string[], string[]] = [[], [], []];
  for (const { old, from } of missing) {
    if (onPurpose.covers(old, from)) removed.push(formatUrl(old.url));
    else if (options.isNewer?.(from.release)) lacking.push(formatUrl(old.url));
    else dead.push({ ...toDeadUrl(old), ...options.diagnoses?.get(keyOf(old.url)) });
  }
  const releases = earlier.map(({ release }) => release);
  const now = { pages: site.built.all(), traits: site.built.traits, doubtful: site.built.doubtful };
  const unchecked = releases.flatMap((release) => uncheckedIn(release, now));
  return {
    checked: published.size,
    dead,
    removed,
    lacking,
    unreadPages: releases.flatMap(({ unread }) => unread?.uris ?? []),
    doubt: doubtAbout(releases),
    unchecked: [...new Map(unchecked.map((one) => [describeUnchecked(one), one])).values()],
    warnings: earlier.flatMap(({ release, warnings }) => [...warnOfUnknown(release), ...warnings]),
  };
}
