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
    const isAnotherPage = title && isPageTitle(title) && title.parent !== to;
    if (to && !isAnotherPage) matches.add({ from, to, kind: "path", reason: "it has the same path" });
  }
}

/** If the pages of `gas/` that could be followed are now in `burners/`, under their old names, then so are the rest. */
export function matchRenamedFolders(matches: Matches): void {
  const contents = new Map<string, Part[]>();
  for (const page of matches.old.pages) for (const folder of foldersHolding(page)) append(contents, folder, page);
  const paths = new Set(matches.now.pages.map(pathOf));

  const renamed = new Map<string, string>();
  for (const [folder, pages] of contents) {
    const followed = pages.filter((page) => matches.of(page));
    const [newFolder, votes = []] = largestGroup(followed, (page) => newFolderOf(page, folder, matches)) ?? [];
    if (newFolder === undefined || newFolder === folder || votes.length * 2 <= followed.length) continue;
    // One page may have moved by itself, unless the new folder has every page of the old one.
    if (votes.length > 1 || pages.every((page) => paths.has(newFolder + pathWithin(folder, page))))
      renamed.set(folder, newFolder);
  }

  const free = freePages(matches);
  for (const from of matches.openPages()) {
    const folder = foldersHolding(from).find((one) => renamed.has(one));
    if (folder === undefined) continue;
    const to = free.get(renamed.get(folder) + pathWithin(folder, from));
    if (to) matches.add({ from, to, kind: "path", reason: `${folder || "./"} is now ${renamed.get(folder) || "./"}` });
  }
}

/** `guide/usage/` for `guide/usage.html`, and `guide/` for `guide/index.html`. */
function pathOf({ page }: Part): string {
  const path = barePathOf(page.file);
  return path && `${path}/`;
}

function pathWithin(folder: string, page: Part): string {
  return pathOf(page).slice(folder.length);
}

/** `a/b/`, `a/` and the root for the page `a/b/`, which is the index of the first. */
function foldersHolding(page: Part): string[] {
  const folders = [""];
  for (const [name] of pathOf(page).matchAll(/[^/]+\//g)) folders.unshift(folders[0] + name);
  return folders;
}

/** The folder in which the page now has the path that it had in `folder`. */
function newFolderOf(page: Part, folder: string, matches: Matches): string | undefined {
  const to = matches.of(page)?.to;
  if (to?.kind !== "page") return undefined;
  return foldersHolding(to).find((newFolder) => pathWithin(newFolder, to) === pathWithin(folder, page));
}

function freePages(matches: Matches): Map<string, Part> {
  return new Map(matches.now.pages.filter((page) => !matches.isTaken(page)).map((page) => [pathOf(page), page]));
}
