// How the inspecting commands show an entry, as text and as JSON.
import type { Citation } from "../../inspect/cite.js";
import type { Entry } from "../../inventory/model.js";
import { linkTo } from "../../inventory/uri.js";
import type { Palette } from "./colour.js";
import { formatTable } from "./table.js";

export function entryJson(entry: Entry, original: Entry | undefined, baseUrl: string | undefined): object {
  const { name, type, priority, uri, title } = entry;
  const url = baseUrl ? linkTo(uri, baseUrl) : null;
  return { name, type, priority, uri, url, title, aliasOf: original ? shorten(original.name) : null };
}

export function citationJson({ entry, reference, needsExtension, original }: Citation, baseUrl?: string): object {
  return { reference: reference ?? null, ...entryJson(entry, original, baseUrl), needsExtension };
}

/** The entry's URL, or its URI when there is no base. The home page of a dirhtml build has an empty one. */
export function linkText({ uri }: Entry, baseUrl?: string): string {
  return linkTo(uri, baseUrl) || "./";
}

export function aliasRemark(entry: Entry, original: Entry | undefined): string {
  if (!original) return "";
  return original.name === entry.name ? `(documented as ${original.type})` : `(alias of ${shorten(original.name)})`;
}

/** One line each: the reference, its URL, and what else a reader needs in order to choose. */
export function formatCitations(citations: readonly Citation[], baseUrl: string | undefined, paint: Palette): string[] {
  const rows = citations.map((citation) => [
    citation.reference ?? citation.entry.name,
    linkText(citation.entry, baseUrl),
    remarkOn(citation),
  ]);
  return formatTable(rows, [paint.bold, paint.cyan, paint.dim]);
}

function remarkOn({ entry, reference, needsExtension, original }: Citation): string {
  if (needsExtension) return `(needs an extension's role for ${entry.type})`;
  if (!reference) return `(no role reaches this ${entry.type})`;
  return aliasRemark(entry, original) || (entry.title === entry.name ? "" : entry.title);
}

/** Any number of aliases repeat their original's name, so an absurdly long one would make the output quadratic. */
function shorten(name: string): string {
  return name.length > 500 ? `${name.slice(0, 500)}…` : name;
}
