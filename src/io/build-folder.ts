// A build folder, seen as the site that it becomes. No file outside it is ever opened.
import { readdirSync, realpathSync } from "node:fs";
import { isAbsolute, join, normalize, relative, resolve, sep } from "node:path";
import { groupBy, obtain } from "../collections.js";
import { outlinePage } from "../html.js";
import type { Page, Site } from "../inspect/links.js";
import { decodeAsSaved } from "../text.js";
import { readBytes, statOf } from "./files.js";

export function openBuildFolder(folder: string): Site {
  const root = realpathSync.native(folder);
  const isInside = (path: string): boolean => {
    const way = relative(root, path);
    return way.split(sep)[0] !== ".." && !isAbsolute(way);
  };
  // By real path, so that a page is read once however many ways there are to spell it.
  const pages = new Map<string, Page>();
  const spell = spellingOnDisk(root);

  return (path) => {
    if (isAbsolute(path) || climbsOut(path)) return "outside";
    const named = resolve(root, path);
    if (!isInside(named)) return "outside";
    // dirhtml links to a page's folder, and `html_link_suffix = ""` to its name without `.html`.
    const index = join(named, "index.html");
    const candidates = named === root || path.endsWith("/") ? [index] : [named, `${named}.html`, index];
    let inOtherCase: Page | undefined;
    for (const candidate of candidates) {
      const spelt = spell(candidate);
      const real = realPathOf(spelt);
      if (real === undefined) continue;
      if (!isInside(real)) return "outside";
      if (!statOf(real)?.isFile()) continue;
      const page = obtain(pages, real, () => pageAt(real));
      if (spelt === candidate) return page;
      inOtherCase ??= { ...page, otherSpelling: relative(root, spelt).replaceAll(sep, "/") };
    }
    return inOtherCase ?? "missing";
  };
}

/**
 * Spells a path below `root` as its folders list it. macOS and Windows open `API.html` when asked for `api.html`,
 * and a server on Linux does not, so whether a path opens says nothing of its letter case.
 */
function spellingOnDisk(root: string): (path: string) => string {
  const listings = new Map<string, ReadonlyMap<string, readonly string[]>>();
  const list = (folder: string): ReadonlyMap<string, readonly string[]> =>
    obtain(listings, folder, () => groupBy(namesIn(folder), (name) => name.toLowerCase()));
  const step = (folder: string, name: string): string => {
    const [first = name, ...others] = list(folder).get(name.toLowerCase()) ?? [];
    return join(folder, others.includes(name) ? name : first);
  };
  return (path) => relative(root, path).split(sep).reduce(step, root);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** `../html/a.html` comes back in on this disk, but not once the folder is published under another name. */
function climbsOut(path: string): boolean {
  return normalize(path).split(sep)[0] === "..";
}

function realPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

/** Read when an anchor is first asked for. */
function pageAt(path: string): Page {
  let anchors: ReadonlyMap<string, unknown> | undefined;
  return {
    hasAnchor(anchor) {
      anchors ??= outlinePage(decodeAsSaved(readBytes(path, "pageBytes"))).anchors;
      return anchors.has(anchor);
    },
  };
}
