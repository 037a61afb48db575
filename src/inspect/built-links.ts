// A build folder, as `check` asks about it.
import { groupBy } from "../collections.js";
import { Pages, type SiteFiles } from "../site/pages.js";
import { filesFor } from "../site/url.js";
import type { ServedPage, Site } from "./links.js";

export function siteOf(files: SiteFiles): Site {
  const pages = new Pages(files);
  // macOS and Windows open `API.html` when asked for `api.html`, and a server on Linux does not.
  const spellings = groupBy(files.paths.keys(), (path) => path.toLowerCase());
  const pageAt = (file: string): ServedPage | "outside" | undefined => {
    const found = files.locate(file);
    return typeof found === "object" ? { hasAnchor: (anchor) => pages.arrives({ file: found.path, anchor }) } : found;
  };

  return (given) => {
    const path = normalise(given);
    if (path === undefined) return "outside";
    const page = filesFor(path).map(pageAt).find(Boolean);
    if (page) return page;
    const otherSpelling = filesFor(path)
      .flatMap((file) => spellings.get(file.toLowerCase()) ?? [])
      .find((file) => typeof files.locate(file) === "object");
    return otherSpelling === undefined ? "missing" : { otherSpelling, hasAnchor: () => false };
  };
}

/** `../html/a.html` comes back in on this disk, but not once the folder is published under another name. */
function normalise(path: string): string | undefined {
  if (/^(?:[a-z]:)?[\\/]/i.test(path)) return undefined;
  const names: string[] = [];
  for (const name of path.split("/")) {
    if (name === "..") {
      if (names.pop() === undefined) return undefined;
    } else if (name !== "." && name !== "") names.push(name);
  }
  return names.join("/") + (names.length > 0 && path.endsWith("/") ? "/" : "");
}
