// A build folder, seen as the site that it becomes. No file outside it is ever opened.
import { realpathSync } from "node:fs";
import { isAbsolute, join, normalize, relative, resolve, sep } from "node:path";
import { obtain } from "../collections.js";
import { anchorsIn } from "../inspect/anchors.js";
import type { Page, Site } from "../inspect/links.js";
import { decodeLoosely, toPlainUtf8 } from "../text.js";
import { readBytes, statOf } from "./files.js";

export function openBuildFolder(folder: string): Site {
  const root = realpathSync.native(folder);
  const isInside = (path: string): boolean => {
    const way = relative(root, path);
    return way.split(sep)[0] !== ".." && !isAbsolute(way);
  };
  // By real path, so that a page is read once however many ways there are to spell it.
  const pages = new Map<string, Page>();

  return (path) => {
    if (isAbsolute(path) || climbsOut(path)) return "outside";
    const named = resolve(root, path);
    if (!isInside(named)) return "outside";
    // dirhtml links to a page's folder, and `html_link_suffix = ""` to its name without `.html`.
    const index = join(named, "index.html");
    for (const candidate of named === root || path.endsWith("/") ? [index] : [named, `${named}.html`, index]) {
      const real = realPathOf(candidate);
      if (real === undefined) continue;
      if (!isInside(real)) return "outside";
      if (statOf(real)?.isFile()) return obtain(pages, real, () => pageAt(real));
    }
    return "missing";
  };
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
  let anchors: ReadonlySet<string> | undefined;
  return {
    hasAnchor(anchor) {
      anchors ??= anchorsIn(decodeLoosely(toPlainUtf8(readBytes(path, "pageBytes"))));
      return anchors.has(anchor);
    },
  };
}
