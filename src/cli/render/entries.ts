// How the inspecting commands show an entry, as text and as JSON.
import type { Citation } from "../../inspect/cite.js";
import type { MappedProject } from "../../inspect/mapping/merged.js";
import type { Entry } from "../../inventory/model.js";
import { linkTo } from "../../inventory/uri.js";
import type { Palette } from "./colour.js";
import { formatTable } from "./table.js";

export function entryJson(entry: Entry, original: Entry | undefined, baseUrl: string | undefined): object {
  const { name, type, priority, uri, title } = entry;
  const url = baseUrl ? linkTo(uri, baseUrl) : null;
  return { name, type, priority, uri, url, title, aliasOf: original ? shorten(original.name) : null };
}

/** All that a report's JSON says of an entry that it only mentions. */
export function briefJson({ name, type, uri }: Entry): object {
  return { name, type, uri };
}

/** A citation from a conf.py has its project, whose base URL it uses. */
export type Cited = Citation & { readonly project?: MappedProject };

export function citationJson({ entry, reference, needsExtension, original, project }: Cited, baseUrl?: string): object {
  const fields = entryJson(entry, original, project?.baseUrl ?? baseUrl);
  return { reference: reference ?? null, ...fields, needsExtension, ...(project && projectJson(project)) };
}

export function projectJson({ key, inventory }: MappedProject): object {
  return { key, project: inventory.project };
}

/** An entry with no name has only its project's. */
export function projectLabel({ key, inventory }: MappedProject): string {
  return key || inventory.project;
}

/** The entry's URL, or its URI when there is no base. The home page of a dirhtml build has an empty one. */
export function linkText({ uri }: Entry, baseUrl?: string): string {
  return linkTo(uri, baseUrl) || "./";
}

export function aliasRemark(entry: Entry, original: Entry | undefined): string {
  if (!original) return "";
  return original.name === entry.name ? `(documented as ${original.type})` : `(alias of ${shorten(original.name)})`;
}

/** One line each: the project if there are several, the reference, its URL, and what else a reader needs in order to choose. */
export function formatCitations(citations: readonly Cited[], baseUrl: string | undefined, paint: Palette): string[] {
  const rows = citations.map((citation) => [
    ...(citation.project ? [projectLabel(citation.project)] : []),
    citation.reference ?? citation.entry.name,
    linkText(citation.entry, citation.project?.baseUrl ?? baseUrl),
    remarkOn(citation),
  ]);
  return formatTable(rows, [...(citations[0]?.project ? [paint.green] : []), paint.bold, paint.cyan, paint.dim]);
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
