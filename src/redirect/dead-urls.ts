// Which of an earlier release's URLs do not arrive in a site, as it stands with its redirects.
import { compareText } from "../collections.js";
import type { Warning } from "../errors.js";
import { describeOld, isPublished, oldUrlsOf, type Release } from "./old-urls.js";
import { Pages, type SiteFiles } from "./pages.js";
import type { DeadUrl } from "./plan-redirects.js";
import { RemovedUrls } from "./removed.js";
import { formatUrl } from "./url.js";

export interface UrlCheck {
  readonly checked: number;
  readonly dead: readonly DeadUrl[];
  /** Dead too, but on purpose. */
  readonly removed: readonly string[];
  readonly warnings: readonly Warning[];
}

export function findDeadUrls(release: Release, files: SiteFiles, removedPatterns: readonly string[]): UrlCheck {
  const pages = new Pages(files);
  const removed = new RemovedUrls(removedPatterns);
  const { urls, warnings } = oldUrlsOf(release, pages);
  const published = [...urls.values()].filter(isPublished);
  const missing = published
    .filter(({ url }) => !pages.arrives(url))
    .map((old) => ({ url: formatUrl(old.url), was: describeOld(old), isRemoved: removed.covers(old, urls) }))
    .sort((a, b) => compareText(a.url, b.url));
  return {
    checked: published.length,
    dead: missing.flatMap(({ isRemoved, ...dead }) => (isRemoved ? [] : dead)),
    removed: missing.flatMap(({ isRemoved, url }) => (isRemoved ? url : [])),
    warnings,
  };
}
