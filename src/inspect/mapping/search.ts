import { bestMatches, type SearchOptions } from "../search.js";
import { type MappedProject, type Mapping, MergedInventories, type ProjectCitation } from "./merged.js";

/** The entries most like the query in all the projects, best first, each with a reference that leads to that project. */
export function searchMapping(mapping: Mapping, query: string, options: SearchOptions = {}): ProjectCitation[] {
  return searchProjects(new MergedInventories(mapping), mapping.projects, query, options);
}

export function searchProjects(
  merged: MergedInventories,
  projects: readonly MappedProject[],
  query: string,
  options: SearchOptions,
): ProjectCitation[] {
  // Of equal matches, the one that a plain reference leads to comes first.
  const ordered = merged.projects.filter((project) => projects.includes(project)).reverse();
  return bestMatches(ordered, query, options).map(({ source, entry, original }) =>
    merged.cite({ project: source, entry }, options.markup ?? "rst", original),
  );
}
