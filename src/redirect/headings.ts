// A release's headings. An inventory lists only those that have a label, but Sphinx's search index has them all.
import type { Inventory } from "../inventory/model.js";
import { splitUri } from "../inventory/uri.js";

export const SEARCH_INDEX = "searchindex.js";

export interface Heading {
  readonly title: string;
  /** As in an inventory. Recent Sphinx gives a page's own title no anchor. */
  readonly uri: string;
}

/**
 * Reads `Search.setIndex({"docnames": [NAME, …], "alltitles": {TITLE: [[DOCUMENT, ID], …]}, …})`.
 * That is no public format, and Sphinx before 5.2 has no `alltitles`, so whatever looks different gives undefined.
 */
export function readHeadings(searchIndex: string, { entries }: Inventory): Heading[] | undefined {
  const { docnames, alltitles } = parseIndex(searchIndex);
  if (!Array.isArray(docnames) || typeof alltitles !== "object" || alltitles === null) return undefined;
  const pages = new Map<unknown, string>();
  for (const { type, name, uri } of entries) if (type === "std:doc") pages.set(name, splitUri(uri).page);

  return Object.entries(alltitles).flatMap(([title, places]: [string, unknown]) =>
    (Array.isArray(places) ? places : []).flatMap((place: unknown) => {
      const [document, id]: unknown[] = Array.isArray(place) ? place : [];
      const page = typeof document === "number" ? pages.get(docnames[document]) : undefined;
      if (page === undefined) return [];
      return { title, uri: typeof id === "string" && id ? `${page}#${id.replaceAll("%", "%25")}` : page };
    }),
  );
}

function parseIndex(text: string): { readonly docnames?: unknown; readonly alltitles?: unknown } {
  try {
    return JSON.parse(text.slice(text.indexOf("{"), text.lastIndexOf("}") + 1));
  } catch {
    return {};
  }
}

/** The id that docutils makes of a title: `setting-up` for "1. Setting up". */
export function idOfTitle(title: string): string {
  const ascii = title
    .toLowerCase()
    .normalize("NFKD")
    .replace(/\P{ASCII}/gu, "");
  return /[a-z](?:.*[a-z\d])?/.exec(ascii.replace(/[^a-z\d]+/g, "-"))?.[0] ?? "";
}
