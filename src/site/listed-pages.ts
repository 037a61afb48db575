// The pages that an inventory links to, and what can be told of one without reading it.

import { groupBy } from "../collections.js";
import { isModule, isOptionalIndex } from "../inventory/entry-types.js";
import { IndexedInventory } from "../inventory/indexed.js";
import { domainOf, type Entry, type Inventory } from "../inventory/model.js";
import { anchorOf, pageUriOf } from "../inventory/uri.js";
import { objectIfJson } from "../json.js";
import { leafOf } from "../names.js";
import type { Table } from "../toml.js";
import { wordsOf } from "./fingerprint.js";
import type { Page, Section } from "./model.js";
import type { ReadPage } from "./read-page.js";
import { followLink, formatUrl, pageOf, parseSiteUrl } from "./url.js";

export const SEARCH_INDEX = "searchindex.js";

/** What Sphinx and MkDocs make beside the documents. Nobody writes these pages, so their anchors are not followed. */
const GENERATED =
  /(?:^|\/)(?:_modules|_static|_sources|_downloads|_images)\/|^(?:genindex[^/]*|search|404|\w+-modindex)(?:\/index)?\.html$/;

export function isGenerated(file: string): boolean {
  return GENERATED.test(file);
}

/** The entries on each page, by the page's URI. It leaves out Sphinx's indexes, and what lies outside the site. */
export function entriesByPage({ entries }: Inventory): Map<string, Entry[]> {
  const pages = new Map<string, Entry[]>();
  const spellings = new Map<string, string>();
  const listed = entries.filter((entry) => !isOptionalIndex(entry));
  // Of `guide/` and `guide/index.html`, the shorter spelling stands for both.
  const byPath = [...groupBy(listed, pageUriOf)].sort(([a], [b]) => a.length - b.length);
  for (const [path, group] of byPath) {
    const url = parseSiteUrl(path);
    if ("fault" in url) continue;
    const uri = spellings.get(url.file) ?? formatUrl(pageOf(url));
    spellings.set(url.file, uri);
    pages.set(uri, [...(pages.get(uri) ?? []), ...group]);
  }
  return pages;
}

/** Whether Sphinx wrote the inventory, which then lists every document. mkdocstrings lists only objects. */
export function listsEveryDocument({ entries }: Inventory): boolean {
  return entries.some(({ type, name }) => type === "std:label" && name === "genindex");
}

/** What is remembered of the page in `file`. Of the ids that are no section's, it keeps those that `entries` link to. */
export function toPage(uri: string, file: string, read: ReadPage, entries: readonly Entry[] = []): Page {
  const { sections, anchors, refresh } = read;
  const redirect = refresh === undefined ? undefined : followLink(file, refresh);
  return withListedAnchors({ uri, sections, anchors: [...anchors], redirect }, entries);
}

export function withListedAnchors(page: Page, entries: readonly Entry[]): Page {
  const [present, inSections] = [new Set(page.anchors), new Set(page.sections.flatMap(({ ids }) => ids))];
  const anchors = [...new Set(entries.map(anchorOf))].filter(
    (anchor) => present.has(anchor) && !inSections.has(anchor),
  );
  return { ...page, anchors };
}

/** Whether a page has its title or any of its anchors, as its `entries` give them. Undefined if they give neither. */
export function bearsOut({ anchors, sections: [first] }: ReadPage, entries: readonly Entry[]): boolean | undefined {
  const [listed, title] = [entries.map(anchorOf).filter(Boolean), titleIn(entries)];
  if (listed.length === 0 && title === "") return undefined;
  const hasTitle = title !== "" && wordsOf(title).join() === wordsOf(first?.title ?? "").join();
  return hasTitle || listed.some((anchor) => anchors.has(anchor));
}

function documentIn(entries: readonly Entry[]): Entry | undefined {
  return entries.find(({ type, uri }) => type === "std:doc" && !uri.includes("#"));
}

function titleIn(entries: readonly Entry[]): string {
  const document = documentIn(entries);
  return document && document.title !== document.name ? document.title : "";
}

/** Stand-ins for pages that could not be read: their entries, and their headings if the search index has those. */
export function unreadPages(listed: ReadonlyMap<string, readonly Entry[]>, searchIndex = ""): Page[] {
  const headings = headingsByDocument(searchIndex);
  return [...listed].map(([uri, entries]) => {
    const own = headings.get(documentIn(entries)?.name) ?? headings.get(uri) ?? [];
    const title = titleIn(entries);
    const objects = new Map(
      entries
        .filter((entry) => domainOf(entry.type) !== "std" && !isModule(entry) && anchorOf(entry) !== "")
        .map((entry): [string, Section] => [
          anchorOf(entry),
          { kind: "object", depth: 1, title: leafOf(anchorOf(entry)), ids: [anchorOf(entry)] },
        ]),
    );
    // Sphinx before 7.3 lists the page's own title with its id.
    const top = own.find((heading) => heading.title === title);
    const sections: Section[] = [
      { kind: "heading", depth: 0, title, ids: top?.ids ?? [] },
      ...own.filter((heading) => heading !== top),
      ...objects.values(),
    ];
    return withListedAnchors({ uri, sections, anchors: entries.map(anchorOf).filter(Boolean) }, entries);
  });
}

/**
 * Reads `Search.setIndex({"docnames": [NAME, …], "alltitles": {TITLE: [[DOCUMENT, ID], …]}, …})`. sphinx-immaterial
 * writes `docurls` for `docnames`. It is no public format, and Sphinx before 5.2 has no `alltitles`, so whatever looks
 * different gives no headings. A title with no id may be a box's or a caption's, and is left out.
 */
function headingsByDocument(searchIndex: string): Map<unknown, Section[]> {
  const { docnames, docurls, alltitles } = parseIndex(searchIndex);
  const documents = docnames ?? docurls;
  if (!Array.isArray(documents) || typeof alltitles !== "object" || alltitles === null) return new Map();
  const found = Object.entries(alltitles).flatMap(([title, places]: [string, unknown]) =>
    (Array.isArray(places) ? places : []).flatMap((place: unknown) => {
      const [at, id]: unknown[] = Array.isArray(place) ? place : [];
      return typeof at === "number" && typeof id === "string" && id ? { document: documents[at], title, id } : [];
    }),
  );
  const toSection = ({ title, id }: (typeof found)[number]): Section => ({
    kind: "heading",
    depth: 1,
    title,
    ids: [id],
  });
  return new Map([...groupBy(found, ({ document }) => document)].map(([name, group]) => [name, group.map(toSection)]));
}

/** The `std:doc` entries that are no document's alias. */
export function documentEntries(inventory: Inventory): Entry[] {
  const indexed = IndexedInventory.of(inventory);
  return inventory.entries.filter((entry) => entry.type === "std:doc" && !indexed.isFormerPageName(entry));
}

/** The names of those that the search index does not have, though Sphinx lists every document there. */
export function pageAliasesIn(inventory: Inventory, searchIndex = ""): string[] {
  const { docnames } = parseIndex(searchIndex);
  if (!Array.isArray(docnames)) return [];
  const documents = new Set<unknown>(docnames);
  return documentEntries(inventory)
    .flatMap(({ name }) => (documents.has(name) ? [] : name))
    .sort();
}

function parseIndex(text: string): Table {
  return objectIfJson(text.slice(text.indexOf("{"), text.lastIndexOf("}") + 1));
}
