// Whether each entry's page and anchor are in the built site.
import { obtain } from "../collections.js";
import type { Entry } from "../inventory/model.js";
import { percentDecode, SCHEME, splitUri } from "../inventory/uri.js";
import type { Problem } from "./problems.js";

export interface Page {
  hasAnchor(anchor: string): boolean;
}

/** Finds what a web server would send for a decoded path from the root of the docs. */
export type Site = (path: string) => Page | "missing" | "outside";

export function* checkLinks(entries: readonly Entry[], site: Site): Iterable<Problem> {
  const pages = new Map<string, ReturnType<Site>>();
  for (const entry of entries) {
    const { page: path, anchor } = splitUri(entry.uri);
    const page = obtain(pages, path, () => (SCHEME.test(path) ? "outside" : site(percentDecode(path))));
    const message = `${entry.uri}, for ${entry.name} (${entry.type})`;
    if (page === "outside") yield { kind: "outside-folder", message, entry };
    else if (page === "missing") {
      if (!isOptionalIndex(entry)) yield { kind: "missing-page", message, entry };
    } else if (!reaches(page, anchor)) yield { kind: "missing-anchor", message, entry };
  }
}

/** A browser tries the anchor as it is, then decoded, and knows `#top` without being told. */
function reaches(page: Page, anchor: string): boolean {
  return anchor === "" || page.hasAnchor(anchor) || page.hasAnchor(percentDecode(anchor)) || /^top$/i.test(anchor);
}

/** Sphinx lists a label for the search page and for each index, even one that is empty or turned off. */
function isOptionalIndex({ name, type, uri }: Entry): boolean {
  const page = name === "modindex" ? "py-modindex" : name;
  const isGenerated = name === "genindex" || name === "search" || /^\w+-[\w-]+$/.test(page);
  return type === "std:label" && isGenerated && uri.replace(/(\.\w+|\/)$/, "") === page;
}
