// The files that must change for a site to hold a plan's redirects, and no others of objinv's.
import { ObjinvError } from "../errors.js";
import { type BuiltPages, OWN_FILES } from "./built-pages.js";
import type { BuiltSite } from "./built-site.js";
import { encodeHistory, HISTORY_FILE } from "./history.js";
import {
  isOwnStub,
  SCRIPT_FILE,
  STYLE_FILE,
  stubFor,
  type TitleOf,
  withoutRedirects,
  withRedirects,
} from "./markup.js";
import type { RedirectPlan } from "./plan-redirects.js";

export interface FileChange {
  readonly path: string;
  /** Undefined to remove the file. */
  readonly content?: string;
  /** Whether the content was made from the file's own, whose encoding it must keep. */
  readonly isEdit?: boolean;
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
  const { pages } = site;
  const taken = OWN_FILES.find((path) => (pages.files.paths.get(path) ?? "file") !== "file");
  if (taken) throw new ObjinvError(`${taken} is a symbolic link or a folder, and objinv needs that name; remove it`);
  const changed = (path: string, content: string | undefined, isEdit = false): FileChange[] =>
    pages.files.read(path) === content ? [] : [{ path, content, isEdit }];

  yield* restorePages(pages, new Set(plan.pages.map(({ file }) => file)));
  yield* changed(HISTORY_FILE, encodeHistory(plan.history));
  for (const name of [SCRIPT_FILE, STYLE_FILE]) yield* changed(name, plan.pages.length > 0 ? asset(name) : undefined);
  const titleOf: TitleOf = (target) => site.titleOf(target);
  for (const page of plan.pages) {
    const built = pages.has(page.file) ? pages.html(page.file) : undefined;
    if (built === undefined) yield* changed(page.file, stubFor(page, titleOf));
    else yield* changed(page.file, withRedirects(built, page, titleOf), true);
  }
}

/** Takes out what an earlier run wrote, from every page but those in `except`. */
export function* restorePages(pages: BuiltPages, except: ReadonlySet<string> = new Set()): Iterable<FileChange> {
  for (const path of pages.touchedEarlier) {
    const html = except.has(path) || pages.files.paths.get(path) !== "file" ? undefined : pages.files.read(path);
    if (html === undefined) continue;
    const content = isOwnStub(html) ? undefined : withoutRedirects(html);
    if (content !== html) yield { path, content, isEdit: true };
  }
}
