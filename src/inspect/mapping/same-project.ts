// Whether an inventory that was fetched is still the one, or of the project, that an entry is for.

import { Lookup } from "../../inventory/lookup.js";
import { domainOf, type Entry, type Inventory } from "../../inventory/model.js";
import { pageUriOf } from "../../inventory/uri.js";
import { rootOf } from "../../names.js";

/** Nearly every project has these pages and labels. */
const COMMON_NAMES = new Set(["index", "genindex", "modindex", "py-modindex", "search"]);
/** The parts of a URL's path that name a language, a version or the docs, and not a project. */
const NOT_A_NAME =
  /^(?:[a-z]{2}(?:[-_][a-z]+)?|v?\d.*|latest|stable|dev|main|master|current|docs?|html|api|.*\.\w+|)$/i;
/** `np`, `mpl`. */
const LONGEST_ABBREVIATION = 4;

/** Why `now` is unlikely to be a later inventory of the project that `old` is of, if there is a reason. */
export function differsFromCopy(old: Inventory, now: Inventory): string | undefined {
  const [before, after] = [objectsIn(old), objectsIn(now)];
  if (before.length > 0 && after.length === 0) return "it lists no objects, like a landing page";
  if (plain(old.project) !== "" && plain(old.project) === plain(now.project)) return undefined;
  const names = before.length > 0 ? before : old.entries.filter(({ name }) => !COMMON_NAMES.has(name));
  // With no names to compare, only the projects' own are left.
  if (names.length === 0) return old.project === "" ? undefined : `the saved copy is of ${old.project}`;
  const lookup = new Lookup(now.entries);
  const kept = names.filter(({ type, name }) => lookup.match(type, name));
  if (2 * kept.length >= names.length) return undefined;
  return `it lacks most of the names in the saved copy${old.project && `, which is of ${old.project}`}`;
}

/** With no saved copy to compare, the only sign is whether the project or one of its packages is named in the entry. */
export function differsFromEntry(key: string, url: URL | undefined, now: Inventory): string | undefined {
  const inPath = url?.pathname.split("/").filter((part) => !NOT_A_NAME.test(part)) ?? [];
  // The host of `/projects/kit/` is named after the project above it.
  const inUrl = inPath.length > 0 ? inPath : (url?.hostname.split(".").slice(0, -1) ?? []);
  const given = [key, ...inUrl].map(plain).filter((name) => /\D/.test(name));
  const project = plain(now.project);
  const words = now.project.split(/\s+/).filter((word) => !NOT_A_NAME.test(word));
  const own = new Set([project, ...words.map(plain), ...objectsIn(now).map(({ name }) => plain(rootOf(name)))]);
  if (given.some((name) => own.has(name)) || abbreviates(plain(key), project)) return undefined;
  return `neither its name nor any of its packages is in the entry's ${key ? "key or " : ""}URL`;
}

/** Whether two inventories give the same links, whatever their headers and the order of their lines. */
export function haveSameEntries(a: Inventory, b: Inventory): boolean {
  const linesOf = ({ entries }: Inventory): string =>
    [...new Lookup(entries).entries()]
      .map(({ name, type, uri, title }) => `${name} ${type} ${uri} ${title}`)
      .sort()
      .join("\n");
  return linesOf(a) === linesOf(b);
}

/** The first and the last page that an inventory lists, by which to tell whether its pages are in some place. */
export function samplePages({ entries }: Inventory): string[] {
  // Sphinx lists its index pages whether or not it wrote them. An extension may add links to other sites.
  const pages = entries
    .filter(({ name, type, uri }) => !(type === "std:label" && COMMON_NAMES.has(name)) && !/^\/|:\/\//.test(uri))
    .map(pageUriOf);
  return [...new Set([...pages.slice(0, 1), ...pages.filter((page) => page !== pages[0]).slice(-1)])];
}

function abbreviates(key: string, project: string): boolean {
  const letters = key.replace(/\d+$/, "");
  if (letters !== "" && letters === project) return true;
  return (
    letters.length > 1 &&
    letters.length <= LONGEST_ABBREVIATION &&
    new RegExp(`^${[...letters].join(".*?")}`, "u").test(project.slice(0, 64))
  );
}

function objectsIn({ entries }: Inventory): Entry[] {
  return entries.filter(({ type }) => domainOf(type) !== "std");
}

function plain(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}
