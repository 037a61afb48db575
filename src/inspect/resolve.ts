// Which project a reference lands in, or why it lands in none. One inventory is a mapping with one project.
import { ignoresCase, Lookup } from "../inventory/lookup.js";
import type { Entry, Inventory } from "../inventory/model.js";
import { rolesFor, standardType } from "../inventory/roles.js";
import { few } from "../text.js";
import type { Citation } from "./cite.js";
import { DISABLED_BY_DEFAULT, disablingPattern, isBuiltInLabel, isExtensionType, typesFoundBy } from "./follow.js";
import { NEAREST } from "./locate.js";
import {
  isPartial,
  type Landing,
  type MappedProject,
  type Mapping,
  MergedInventories,
  originalOf,
  type ProjectCitation,
  type ProjectEntry,
  splitKey,
} from "./mapping/merged.js";
import { isSphinxRole, type Markup, parseReference, type Reference, refuseBareRole, shortRole } from "./reference.js";

type MissReason = "suppressed" | "unknown-role" | "own-label" | "disabled" | "wrong-type" | "unseen" | "not-listed";
type KeyReason = "unknown-key" | "not-loaded" | "own-project";
type Explanation = [reason: MissReason | KeyReason, message: string];

interface Found {
  readonly found: true;
  readonly entry: Entry;
  /** The entry that `entry` is an alias of. */
  readonly original?: Entry;
  /** What the link depends on, or what Sphinx warns of. */
  readonly notes: readonly string[];
}

export interface Miss<Reason extends string = string, Cited extends Citation = Citation> {
  readonly found: false;
  readonly reason: Reason;
  readonly message: string;
  readonly nearest: readonly Cited[];
}

export type Resolution = Found | Miss<MissReason>;

/** `others` are the other projects that have the name too, each with a reference that leads there. */
export type MappingResolution =
  | (Found & { readonly project: MappedProject; readonly others: readonly ProjectCitation[] })
  | Miss<MissReason | KeyReason, ProjectCitation>;

/**
 * Follows a reference such as ``:class:`pack.Name` ``, in reStructuredText or MyST, as intersphinx would.
 * The nearest names are spelt as the reference was, unless `markup` says otherwise.
 */
export function resolveReference(inventory: Inventory, text: string, markup?: Markup): Resolution {
  // A label may well be named `ref:intro`.
  if (!new Lookup(inventory.entries).resolve("any", text.trim())) refuseBareRole(text.trim());
  const projects = [{ key: "", baseUrl: "", inventory }];
  const mapping = { file: "", projects, unloaded: [], disabledTypes: DISABLED_BY_DEFAULT, warnings: [] };
  const result = resolve(new MergedInventories(mapping, { isKeyUnknown: true }), text.trim(), markup);
  if (result.found) return { found: true, entry: result.entry, original: result.original, notes: result.notes };
  const nearest = result.nearest.map(({ project: _, ...citation }) => citation);
  return { ...result, reason: result.reason as MissReason, nearest };
}

/** Like `resolveReference`, in all the projects of a mapping. */
export function resolveInMapping(mapping: Mapping, text: string, markup?: Markup): MappingResolution {
  return resolve(new MergedInventories(mapping), text.trim(), markup);
}

function resolve(merged: MergedInventories, written: string, markup: Markup | undefined): MappingResolution {
  const reference = parseReference(written);
  const spelling = markup ?? reference.markup;
  const cite = (found: ProjectEntry): ProjectCitation => merged.cite(found, spelling, originalOf(found));
  const landing = merged.follow(reference);
  if (landing) {
    const { project, entry, name } = landing;
    const others = merged.findInEach({ ...reference, target: name }).filter((other) => other.project !== project);
    const notes = notesOn(landing, reference, merged);
    return { found: true, project, entry, original: originalOf(landing), others: others.map(cite), notes };
  }
  const { key, name } = merged.keyIn(reference) ?? { name: reference.target };
  // A key may well be called `doc`.
  if (key === undefined) refuseBareRole(written);
  const named = merged.projects.filter((project) => project.key === key);
  const projects = named.length > 0 ? named : merged.projects;
  const entries = projects.flatMap(({ inventory }) => inventory.entries);
  const unkeyed = { ...reference, target: name, isExternal: reference.isExternal || key !== undefined };
  const scope =
    key !== undefined ? ` in "${key}"` : isPartial(merged.mapping) ? " in the projects that were loaded" : "";
  const [reason, message] = explainByMapping(reference, key, merged) ?? explainByEntries(unkeyed, entries, scope);

  const sought = reference.isSuppressed ? name.replace(/^!/, "") : name;
  const search = (query: string): ProjectCitation[] =>
    merged.search(query, { markup: spelling, limit: NEAREST }, projects);
  let nearest = merged.findInEach({ ...reference, target: name }).map(cite);
  // `clay:drying` may name a project, and then an entry in it.
  for (const query of new Set([sought, sought.replace(/^[\w.-]+:(?=.)/, "")]))
    if (nearest.length === 0) nearest = search(query);
  return { found: false, reason, message, nearest };
}

function notesOn(
  { project, entry, key, name }: Landing,
  { isExternal }: Reference,
  { mapping }: MergedInventories,
): string[] {
  const { unloaded, unknownLine, disabledTypes } = mapping;
  const notes: string[] = [];
  if (key !== undefined && key !== project.key)
    notes.push(`this holds if intersphinx_mapping calls the inventory "${key}"`);
  if (isExtensionType(entry.type)) notes.push(`this holds if an extension defines the role, for ${entry.type}`);
  if (key === undefined && (unknownLine !== undefined || unloaded.some(({ status }) => status !== "broken")))
    notes.push("this holds unless a project that was not loaded has the name too");
  if (key === undefined && !isExternal && disabledTypes === undefined)
    notes.push(
      `this holds unless intersphinx_disabled_reftypes, which the text of conf.py does not settle, covers ${entry.type}`,
    );
  const isInOtherCase = name !== entry.name && ignoresCase(entry.type);
  const rivals = isInOtherCase ? new Lookup(project.inventory.entries).inAnyCase(entry.type, entry.name) : [];
  if (rivals.some(({ uri, title }) => uri !== entry.uri || title !== entry.title))
    notes.push(`Sphinx warns of multiple matches: ${rivals.map((rival) => rival.name).join(", ")}`);
  return notes;
}

/** The cause of a miss, if it lies in conf.py. `key` is the one that the reference names. */
function explainByMapping(
  reference: Reference,
  key: string | undefined,
  merged: MergedInventories,
): Explanation | undefined {
  const { projects, ownKey, unloaded, disabledTypes = DISABLED_BY_DEFAULT } = merged.mapping;
  if (reference.isSuppressed || isBuiltInLabel(reference)) return undefined;
  if (key !== undefined) {
    if (key === ownKey)
      return ["own-project", `intersphinx_resolve_self makes "${key}" your own project, where objinv does not look`];
    const failed = unloaded.find((project) => project.key === key);
    if (failed) return ["not-loaded", `the inventory of "${key}" was not loaded: ${failed.problem}`];
    return projects.some((project) => project.key === key) ? undefined : explainUnknownKey(key, merged.mapping);
  }
  const [hidden] = merged.findInEach(reference);
  const pattern = hidden && disablingPattern(hidden.entry.type, disabledTypes);
  if (pattern) {
    const setting = `intersphinx_disabled_reftypes has "${pattern}"${pattern === "std:doc" ? " by default" : ""}`;
    return ["disabled", `${setting}, so the reference must start with :external: or name its project`];
  }
  const prefixed = splitKey(reference);
  const isListed = prefixed && merged.findInEach({ ...reference, target: prefixed.name }).length > 0;
  return isListed ? explainUnknownKey(prefixed.key, merged.mapping) : undefined;
}

function explainUnknownKey(key: string, { projects, unloaded, unknownLine }: Mapping): Explanation {
  if (unknownLine !== undefined)
    return ["not-loaded", `no key "${key}" is to be seen, but line ${unknownLine} of conf.py may add it`];
  const keys = [...projects, ...unloaded].map((project) => project.key).filter(Boolean);
  return ["unknown-key", `intersphinx_mapping has no key "${key}"; it has ${few(keys) || "none"}`];
}

/** Why a reference finds none of these entries. `scope` says where they are from, as in ` in "kit"`. */
function explainByEntries(reference: Reference, entries: readonly Entry[], scope: string): Explanation {
  const { role, target } = reference;
  const written = `:${shortRole(role)}:`;
  if (reference.isSuppressed) return ["suppressed", 'the "!" at its start tells Sphinx to make no link'];
  if (isBuiltInLabel(reference)) return ["own-label", `every project has its own label "${target}", which comes first`];
  if (!isSphinxRole(role) && !entries.some(({ type }) => isExtensionType(type) && shortRole(type) === shortRole(role)))
    return ["unknown-role", explainRole(role)];

  const names = [target, target.slice(target.indexOf(":") + 1)];
  const namesakes = entries.filter(({ name }) => names.includes(name));
  if (namesakes.some(({ type, unseen }) => unseen && typesFoundBy(role).includes(type)))
    return ["unseen", "Sphinx skips the line that lists it; objinv check says why"];
  const types = [...new Set(namesakes.map(({ type }) => type))].filter((type) => !typesFoundBy(role).includes(type));
  if (types.length > 0) return ["wrong-type", `it is listed as ${types.join(" and ")}, which ${written} does not find`];
  return ["not-listed", `nothing is listed as "${target}"${scope}`];
}

function explainRole(role: string): string {
  const [meant] = [role, `py:${role}`, `std:${role}`].flatMap((type) => rolesFor(standardType(type)));
  const advice = meant ? `; the role for that type is :${shortRole(meant)}:` : "";
  return `Sphinx has no cross-reference role :${role}:${advice}`;
}
