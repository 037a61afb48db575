// Which project a reference lands in, or why it lands in none.
import type { Entry } from "../../inventory/model.js";
import { findOriginals } from "../../inventory/originals.js";
import { few } from "../../text.js";
import { isBuiltInLabel, isExtensionType } from "../follow.js";
import { type Location, locateWith } from "../locate.js";
import { type Markup, parseReference, type Reference, refuseBareRole } from "../reference.js";
import { explainMiss, type MissReason, NEAREST } from "../resolve.js";
import {
  disablingPattern,
  isPartial,
  type MappedProject,
  type Mapping,
  MergedInventories,
  type ProjectCitation,
  type ProjectEntry,
  splitKey,
} from "./merged.js";
import { searchProjects } from "./search.js";

type Reason = MissReason | "unknown-key" | "not-loaded" | "own-project";

export type MappingResolution =
  | {
      readonly found: true;
      readonly project: MappedProject;
      readonly entry: Entry;
      /** The entry that `entry` is an alias of. */
      readonly original?: Entry;
      /** The other projects that have the name too, each with a reference that leads there. */
      readonly others: readonly ProjectCitation[];
      /** What the link depends on. */
      readonly notes: readonly string[];
    }
  | {
      readonly found: false;
      readonly reason: Reason;
      readonly message: string;
      readonly nearest: readonly ProjectCitation[];
    };

/** Follows a reference such as ``:class:`pack.Name` `` into all the projects of a mapping, as intersphinx would. */
export function resolveInMapping(mapping: Mapping, text: string, markup?: Markup): MappingResolution {
  const merged = new MergedInventories(mapping);
  const written = text.trim();
  const reference = parseReference(written);
  const landing = merged.follow(reference);
  const spelling = markup ?? reference.markup;
  const key = keyNamedBy(reference, mapping);
  const name =
    key !== undefined && reference.inventory === undefined ? (splitKey(reference)?.name as string) : reference.target;
  if (landing) {
    const isByKey =
      reference.inventory !== undefined || !merged.findInEach(reference).some(({ entry }) => entry === landing.entry);
    const others = merged
      .findInEach(isByKey ? { ...reference, target: name } : reference)
      .filter(({ project }) => project !== landing.project)
      .map((other) => merged.cite(other, spelling, originalOf(other)));
    return {
      found: true,
      ...landing,
      original: originalOf(landing),
      others,
      notes: notesOn(landing, reference, isByKey, mapping),
    };
  }
  // A key may well be called `doc`.
  if (key === undefined) refuseBareRole(written);
  const named = merged.projects.filter((project) => project.key === key);
  const projects = named.length > 0 ? named : merged.projects;
  const [reason, message] = explain(reference, { key, name, projects }, merged, mapping);
  const sought = reference.isSuppressed ? name.replace(/^!/, "") : name;
  const elsewhere = merged
    .findInEach({ ...reference, target: name })
    .map((one) => merged.cite(one, spelling, originalOf(one)));
  const nearest =
    elsewhere.length > 0 ? elsewhere : searchProjects(merged, projects, sought, { markup: spelling, limit: NEAREST });
  return { found: false, reason, message, nearest };
}

/** The references that lead to a URL, in the project that it belongs to. */
export function locateInMapping(mapping: Mapping, url: string, markup: Markup): Location<ProjectCitation> {
  const merged = new MergedInventories(mapping);
  // One project's docs may lie below another's.
  const results = mapping.projects
    .toSorted((a, b) => b.baseUrl.length - a.baseUrl.length)
    .map((project) =>
      locateWith(project.inventory, url, project.baseUrl, (entry, original) =>
        merged.cite({ project, entry }, markup, original),
      ),
    );
  const citations = results.flatMap((result) => (result.found ? result.citations : []));
  if (citations.length > 0) return { found: true, citations };
  const nearest = results.flatMap((result) => (result.found ? [] : result.nearest)).slice(0, NEAREST);
  const message = "it is not under the URL of any project that was loaded";
  return (
    results.find((result) => !result.found && result.reason !== "elsewhere") ?? {
      found: false,
      reason: "elsewhere",
      message,
      nearest,
    }
  );
}

/** Whether Sphinx may load a project that was not loaded here. */
function mayHaveMore({ unloaded, unknownLine }: Mapping): boolean {
  return unknownLine !== undefined || unloaded.some(({ status }) => status !== "broken");
}

/** The key in `:external+key:`, or in `key:name` if the mapping has that key. */
function keyNamedBy(reference: Reference, { projects, unloaded, ownKey }: Mapping): string | undefined {
  const prefix = splitKey(reference)?.key;
  const isKey = prefix === ownKey || [...projects, ...unloaded].some(({ key }) => key === prefix);
  return reference.inventory ?? (isKey ? prefix : undefined);
}

function originalOf({ project, entry }: ProjectEntry): Entry | undefined {
  return findOriginals(project.inventory.entries.filter(({ uri }) => uri === entry.uri)).get(entry);
}

function notesOn({ entry }: ProjectEntry, { isExternal }: Reference, isByKey: boolean, mapping: Mapping): string[] {
  const notes: string[] = [];
  if (isExtensionType(entry.type)) notes.push(`this holds if an extension defines the role, for ${entry.type}`);
  if (!isByKey && mayHaveMore(mapping)) notes.push("this holds unless a project that was not loaded has the name too");
  if (!isByKey && !isExternal && mapping.disabledTypes === undefined)
    notes.push(
      `this holds unless intersphinx_disabled_reftypes, which the text of conf.py does not settle, covers ${entry.type}`,
    );
  return notes;
}

interface Sought {
  readonly key: string | undefined;
  readonly name: string;
  readonly projects: readonly MappedProject[];
}

function explain(
  reference: Reference,
  { key, name, projects }: Sought,
  merged: MergedInventories,
  mapping: Mapping,
): [Reason, string] {
  const { ownKey, unloaded, disabledTypes } = mapping;
  const isAsked = !reference.isSuppressed && !isBuiltInLabel(reference);
  if (isAsked && key !== undefined) {
    if (key === ownKey)
      return ["own-project", `intersphinx_resolve_self makes "${key}" your own project, where objinv does not look`];
    const failed = unloaded.find((project) => project.key === key);
    if (failed) return ["not-loaded", `the inventory of "${key}" was not loaded: ${failed.problem}`];
    if (projects[0]?.key !== key) return unknownKey(key, mapping);
  }
  const [hidden] = isAsked && key === undefined ? merged.findInEach(reference) : [];
  const pattern = hidden && disablingPattern(hidden.entry.type, disabledTypes ?? ["std:doc"]);
  if (pattern) {
    const setting = `intersphinx_disabled_reftypes has "${pattern}"${disabledTypes ? "" : " unless conf.py changes its default"}`;
    return ["disabled", `${setting}, so the reference must name its project`];
  }
  const prefixed = isAsked && key === undefined ? splitKey(reference) : undefined;
  if (prefixed && merged.findInEach({ ...reference, target: prefixed.name }).length > 0)
    return unknownKey(prefixed.key, mapping);
  const entries = projects.flatMap(({ inventory }) => inventory.entries);
  const [reason, message] = explainMiss(
    key === undefined ? reference : { ...reference, target: name, isExternal: true },
    entries,
  );
  if (reason !== "not-listed") return [reason, message];
  return [
    reason,
    message + (key !== undefined ? ` in "${key}"` : isPartial(mapping) ? " in the projects that were loaded" : ""),
  ];
}

function unknownKey(key: string, { projects, unloaded, unknownLine }: Mapping): [Reason, string] {
  if (unknownLine !== undefined)
    return ["not-loaded", `no key "${key}" is to be seen, but line ${unknownLine} of conf.py may add it`];
  const keys = [...projects, ...unloaded].map((project) => project.key).filter(Boolean);
  return ["unknown-key", `intersphinx_mapping has no key "${key}"; it has ${few(keys) || "none"}`];
}
