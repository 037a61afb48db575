// The files that must change for a site to hold a plan's redirects, and no others of objinv's.
import { ObjinvError } from "../errors.js";
import { isOwnStub, OWN_FILES, SCRIPT_FILE, STYLE_FILE, withoutAdditions } from "../site/additions.js";
import type { BuiltPages } from "../site/built-pages.js";
import { encodeHistory, HISTORY_FILE } from "../site/history.js";
import { encodePagesFile, PAGES_FILE } from "../site/pages-file.js";
import { barePathOf, filesFor, isHtml, type SiteUrl } from "../site/url.js";
import type { BuiltSite } from "./built-site.js";
import type { TitleOf } from "./markup/links.js";
import { withOldAnchors } from "./markup/old-anchors.js";
import { copyFor } from "./markup/page-copy.js";
import { stubFor } from "./markup/stub.js";
import type { PageRedirects } from "./place-on-pages.js";
import type { RedirectPlan } from "./plan-redirects.js";

export interface FileChange {
  readonly path: string;
  /** Undefined to remove the file. */
  readonly content?: string;
  /** The file that the content was made from, whose encoding it must keep. */
  readonly madeFrom?: string;
}

/**
 * The history names every page that objinv has touched, which is how a later run finds them. So it is written after
 * the pages that it no longer names are restored, and before any new one is touched: an interrupted run can be repeated.
 */
export function* changesFor(
  plan: RedirectPlan,
  site: BuiltSite,
  asset: (name: string) => string,
): Iterable<FileChange> {
  const { pages, inventory } = site;
  const taken = OWN_FILES.find((path) => (pages.files.paths.get(path) ?? "file") !== "file");
  if (taken) throw new ObjinvError(`${taken} is a symbolic link or a folder, and objinv needs that name; remove it`);
  const ifChanged = (change: FileChange): FileChange[] =>
    pages.files.read(change.path) === change.content ? [] : [change];
  const planned = new Map(plan.pages.map((page) => [page.file, page]));

  // A page that the host redirects gets no stub, and on most hosts a leftover there would hide that redirect.
  const hiding = pages.leftOver.filter((file) => !planned.has(file) && pages.hostLanding(site.urlOfPage(file)));
  yield* hiding.map((path) => ({ path }));
  yield* restorePages(pages, new Set([...planned.keys(), ...hiding]));
  yield* ifChanged({ path: HISTORY_FILE, content: encodeHistory(plan.history) });
  const described = pages.all(inventory);
  const build = { inventory, history: plan.history, traits: pages.traitsWith(inventory), files: pages.files };
  yield* ifChanged({ path: PAGES_FILE, content: encodePagesFile(described, build) });
  for (const path of [SCRIPT_FILE, STYLE_FILE])
    yield* ifChanged({ path, content: planned.size > 0 ? asset(path) : undefined });
  for (const page of plan.pages) yield* ifChanged(pageFor(page, planned, site));
}

function pageFor(page: PageRedirects, planned: ReadonlyMap<string, PageRedirects>, site: BuiltSite): FileChange {
  const { pages } = site;
  const path = page.file;
  const titleOf: TitleOf = (target) => site.titleOf(target);
  const built = pages.has(path) ? pages.html(path) : undefined;
  if (built !== undefined) return { path, content: withOldAnchors(built, page, titleOf), madeFrom: path };

  const livePageAt = (bare: string): SiteUrl | undefined =>
    filesFor(bare)
      .filter((file) => isHtml(file) && pages.has(file) && !pages.isStub(file))
      .map((file) => site.urlOfPage(file))[0];
  const url = path.endsWith(".html") ? livePageAt(barePathOf(path)) : undefined;
  if (!url) return { path, content: stubFor(page, titleOf, { front: livePageAt(""), search: livePageAt("search") }) };
  const live = { url, html: pages.html(url.file) ?? "", anchors: planned.get(url.file)?.anchors ?? [] };
  return { path, content: copyFor(page, live, titleOf), madeFrom: url.file };
}

/** Takes out what an earlier run wrote, from every page but those in `except`. */
export function* restorePages(pages: BuiltPages, except: ReadonlySet<string> = new Set()): Iterable<FileChange> {
  for (const path of pages.touchedEarlier) {
    const html = except.has(path) || pages.files.paths.get(path) !== "file" ? undefined : pages.files.read(path);
    if (html === undefined) continue;
    const content = isOwnStub(html) ? undefined : withoutAdditions(html);
    if (content !== html) yield { path, content, madeFrom: path };
  }
}
