// Matches pages by their paths.
import { append, largestGroup } from "../../collections.js";
import { barePathOf } from "../../site/url.js";
import type { Matches } from "./matches.js";
import { isPageTitle, type Part, titleHeadingOf } from "./tree.js";

/** `guide.html` is `guide/` after a move to MkDocs, and when a page becomes a folder of pages. */
export function matchSamePaths(matches: Matches): void {
  const free = freePages(matches);
  for (const from of matches.openPages()) {
    const to = free.get(pathOf(from));
    const title = matches.of(titleHeadingOf(from))?.to;
    const isElsewhere = title !== undefined && isPageTitle(title) && title.page !== to?.page;
    if (to && !isElsewhere) matches.add({ from, to, kind: "path", reason: "it has the same path" });
  }
}

/** When the pages of a folder that can be followed went to one other under their old names, the rest did too. */
export function matchRenamedFolders(matches: Matches): void {
  const open = matches.openPages();
  if (open.length === 0) return;
  const contents = new Map<string, Part[]>();
  for (const page of matches.old.pages) for (const folder of foldersAround(page)) append(contents, folder, page);
  const free = freePages(matches);
  const paths = new Set(matches.now.pages.map(pathOf));

  const renamed = new Map<string, string>();
  for (const folder of new Set(open.flatMap(foldersAround))) {
    const pages = contents.get(folder) ?? [];
    const followed = pages.filter((page) => matches.of(page));
    const [newFolder, votes = []] = largestGroup(followed, (page) => newFolderOf(page, folder, matches)) ?? [];
    if (newFolder === undefined || newFolder === folder || votes.length * 2 <= followed.length) continue;
    const hasAll = (): boolean => pages.every((page) => paths.has(moved(page, folder, newFolder)));
    if (votes.length > 1 || hasAll()) renamed.set(folder, newFolder);
  }

  for (const from of open) {
    const folder = foldersAround(from).find((one) => renamed.has(one));
    const newFolder = renamed.get(folder ?? "");
    const to = folder !== undefined && newFolder !== undefined && free.get(moved(from, folder, newFolder));
    if (to) matches.add({ from, to, kind: "path", reason: `${folder || "./"} is now ${newFolder || "./"}` });
  }
}

/** `guide/usage/` for `guide/usage.html`, and `guide/` for `guide/index.html`. */
function pathOf({ page }: Part): string {
  const path = barePathOf(page.file);
  return path && `${path}/`;
}

/** `a/b/`, `a/` and the root for the page `a/b/`, which is the index of the first. */
function foldersAround(page: Part): string[] {
  const names = pathOf(page).split(/(?<=\/)/);
  return [...new Set([...names.map((_, at) => names.slice(0, names.length - at).join("")), ""])];
}

function moved(page: Part, folder: string, newFolder: string): string {
  return newFolder + pathOf(page).slice(folder.length);
}

/** The folder in which the page now has the path that it had in `folder`. */
function newFolderOf(page: Part, folder: string, matches: Matches): string | undefined {
  const to = matches.of(page)?.to;
  const rest = pathOf(page).slice(folder.length);
  return to?.kind === "page" && `/${pathOf(to)}`.endsWith(`/${rest}`)
    ? pathOf(to).slice(0, pathOf(to).length - rest.length)
    : undefined;
}

function freePages(matches: Matches): Map<string, Part> {
  return new Map(matches.now.pages.filter((page) => !matches.isTaken(page)).map((page) => [pathOf(page), page]));
}
