// Whether each entry's page and anchor are in the built site.

import { obtain } from "../collections.js";
import { isOptionalIndex } from "../inventory/entry-types.js";
import type { Entry } from "../inventory/model.js";
import { percentDecode, SCHEME, splitUri } from "../inventory/uri.js";
import { firstAndCount } from "../text.js";
import type { Problem } from "./problems.js";

export interface ServedPage {
  /** Its path on disk, when that differs in letter case from the path that was asked for. */
  readonly otherSpelling?: string;
  hasAnchor(anchor: string): boolean;
}

/** Finds what a web server would send for a decoded path from the root of the docs. */
export type Site = (path: string) => ServedPage | "missing" | "outside";

export function* checkLinks(entries: readonly Entry[], site: Site): Iterable<Problem> {
  const pages = new Map<string, ReturnType<Site>>();
  for (const entry of entries) {
    const { page: path, anchor } = splitUri(entry.uri);
    const page = obtain(pages, path, () => (SCHEME.test(path) ? "outside" : site(percentDecode(path))));
    const message = `${entry.uri}, for ${entry.name} (${entry.type})`;
    if (page === "outside") yield { kind: "outside-folder", message, entry };
    else if (page === "missing") {
      if (!isOptionalIndex(entry)) yield { kind: "missing-page", message, entry };
    } else if (page.otherSpelling !== undefined) {
      yield { kind: "page-case", message: `${message}, is ${page.otherSpelling} on disk`, entry };
    } else if (!reaches(page, meantAnchor(path, anchor))) yield { kind: "missing-anchor", message, entry };
  }
}

/** The singlehtml builder puts the anchor of a document before that of an object in it: `#document-api#kit.Box`. */
const DOCUMENT_PREFIX = /^document-[^#]+#/;

/** One finding for all such URIs, since they have one cause. */
export function* checkSinglePage(entries: readonly Entry[]): Iterable<Problem> {
  const isPrefixed = ({ uri }: Entry): boolean =>
    uri.includes("#document-") && DOCUMENT_PREFIX.test(splitUri(uri).anchor);
  const prefixed = entries.filter(isPrefixed);
  const [entry] = prefixed;
  if (entry) yield { kind: "single-page", message: firstAndCount(prefixed.map(({ uri }) => uri)), entry };
}

/** In a singlehtml build, the root document has no anchor of its own: `index.html#document-index` is the page's top. */
function meantAnchor(path: string, anchor: string): string {
  const isRootDocument = anchor === `document-${path.replace(/\.\w+$/, "") || "index"}`;
  return isRootDocument ? "" : anchor.replace(DOCUMENT_PREFIX, "");
}

/** A browser tries the anchor as it is, then decoded, and knows `#top` without being told. */
function reaches(page: ServedPage, anchor: string): boolean {
  return anchor === "" || page.hasAnchor(anchor) || page.hasAnchor(percentDecode(anchor)) || /^top$/i.test(anchor);
}
