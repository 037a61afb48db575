// Which of an earlier release's URLs do not work in a site, as it stands with its redirects.
import { compareText } from "../collections.js";
import type { Warning } from "../errors.js";
import { isNumbered } from "../inventory/uri.js";
import type { Release, UnreadPages } from "../site/model.js";
import { Pages, type SiteFiles } from "../site/pages.js";
import { formatUrl } from "../site/url.js";
import { describeOld, type OldUrl, oldUrlsOf } from "./old-urls.js";
import { RemovedUrls } from "./removed.js";
import { warnOfUnread } from "./summary.js";

export interface DeadUrl {
  readonly url: string;
  /** What was there: an entry as its type and name, a heading, or a redirect. */
  readonly was: string;
  /** The Python name that was documented there, or that the page was named after. */
  readonly name?: string;
  /** For a second id of a section, the URL of its first. A rule for that one takes this along. */
  readonly sameAs?: string;
  /** Why no file can hold a redirect, when that is the cause. */
  readonly obstacle?: string;
  /** `name` is the Python name that is documented at its target. */
  readonly guess?: { readonly to: string; readonly reason: string; readonly name?: string };
}

export function toDeadUrl(old: OldUrl): DeadUrl {
  const anchor = old.section?.ids.find((id) => !isNumbered(id)) ?? old.url.anchor;
  const sameAs = anchor === old.url.anchor ? undefined : formatUrl({ ...old.url, anchor });
  return { url: formatUrl(old.url), was: describeOld(old), name: old.name, sameAs };
}

export interface UrlCheck {
  readonly checked: number;
  readonly dead: readonly DeadUrl[];
  /** Dead too, but on purpose. */
  readonly removed: readonly string[];
  /** The old pages whose URLs are not all known, and so were not all checked. */
  readonly unread?: UnreadPages;
  readonly warnings: readonly Warning[];
}

export function findDeadUrls(release: Release, files: SiteFiles, removedPatterns: readonly string[]): UrlCheck {
  const pages = new Pages(files);
  const removed = new RemovedUrls(removedPatterns);
  const old = oldUrlsOf(release, pages);
  const published = [...old.urls.values()].filter(({ isPublished }) => isPublished);
  const missing = published
    .filter(({ url }) => !pages.works(url))
    .sort((a, b) => compareText(formatUrl(a.url), formatUrl(b.url)));
  return {
    checked: published.length,
    dead: missing.filter((one) => !removed.covers(one, old)).map(toDeadUrl),
    removed: missing.filter((one) => removed.covers(one, old)).map(({ url }) => formatUrl(url)),
    unread: release.unread,
    warnings: [...warnOfUnread(release), ...old.warnings],
  };
}
