// How well an entry answers a query of `search`. What counts as a slip is decided in inventory/nearest.ts.

import type { Entry } from "../inventory/model.js";
import { LONGEST_TYPED, slipsBetween } from "../inventory/nearest.js";

/** The ways to match, best first. Each has a band of ten, within which finer differences count. */
const COST = {
  exact: 0,
  /** `DataFrame.merge`, or in any letter case. */
  ending: 10,
  /** `data frame` for `DataFrame`, or a whole title. */
  letters: 20,
  /** `pandas.merge` for `pandas.DataFrame.merge`. */
  shortenedPath: 30,
  slip: 40,
  /** `pandas.core.frame.DataFrame` for `pandas.DataFrame`. */
  otherPath: 50,
  /** `csv read` for `read_csv`, or `interpol` for `interpolate`. */
  words: 60,
  /** `polate` for `interpolate`. */
  parts: 70,
  slips: 80,
  /** A slip in the last segment, under another path. */
  slipElsewhere: 90,
} as const;

const SEPARATORS = /[./:]+/;

/** Returns a measure of entries: the lower the better, and undefined for one that does not match at all. */
export function likenessTo(text: string): (entry: Entry) => number | undefined {
  const query = queryOf(text.slice(0, LONGEST_TYPED));
  return (entry) => (entry.name === text ? COST.exact : costOf(query, entry));
}

type Query = ReturnType<typeof queryOf>;

function queryOf(text: string) {
  const lower = text.toLowerCase();
  const segments = lower.split(SEPARATORS);
  return { text, lower, letters: lettersOf(lower), words: wordsOf(text), segments, leaf: segments.at(-1) ?? "" };
}

function costOf(query: Query, entry: Entry): number | undefined {
  const name = entry.name.toLowerCase();
  if (endsInSegments(name, query.lower)) return COST.ending + (entry.name.endsWith(query.text) ? 0 : 1);
  // The query is all punctuation, as `**` and `<<` are.
  if (!query.letters) return name.includes(query.lower) ? COST.parts : undefined;

  const letters = lettersOf(name);
  const title = entry.title === entry.name ? "" : lettersOf(entry.title.toLowerCase());
  const ending = lastSegments(name, query.segments.length);
  const slips = slipsBetween(query.lower, ending);
  if (letters.endsWith(query.letters) && spellsEnding(name, query.letters))
    return COST.letters + Math.min(slips, 2) / 2;
  if (title === query.letters) return COST.letters + 1;

  const leaf = lastSegments(name, 1);
  const isPath = query.segments.length > 1 && query.leaf !== "";
  const path = isPath && leaf === query.leaf ? pathCost(query, entry.name) : undefined;
  if (path !== undefined && path < COST.slip) return path;
  if (slips === 1)
    return COST.slip + (slipsBetween(query.text, lastSegments(entry.name, query.segments.length)) > 1 ? 1 : 0);
  // A slip can also add or drop a separator, or fall among words.
  if (slipsBetween(query.lower, name) === 1) return COST.slip + 1;
  const looseSlips = isPath
    ? slipsBetween(query.letters, letters)
    : Math.min(slipsBetween(query.letters, lettersOf(leaf)), slipsBetween(query.letters, title));
  if (looseSlips === 1) return COST.slip + 5;
  if (path !== undefined) return path;

  if (query.words.every((word) => letters.includes(word) || title.includes(word))) return wordsCost(query, entry);
  const fewest = Math.min(slips, looseSlips);
  if (fewest < Infinity) return COST.slips + fewest;
  if (isPath && slipsBetween(query.leaf, leaf) === 1) return COST.slipElsewhere + pathCost(query, entry.name) / 10;
  return undefined;
}

/** The cost of a name whose last segment is the query's. The more of their other segments they share, the lower. */
function pathCost(query: Query, name: string): number {
  const bare = (segment: string): string => segment.replace(/^_+/, "");
  const asked = new Set(query.segments.slice(0, -1).map(bare));
  const listed = new Set(name.toLowerCase().split(SEPARATORS).slice(0, -1).map(bare));
  const shared = [...asked].filter((segment) => listed.has(segment)).length;
  const otherCase = name.endsWith(lastSegments(query.text, 1)) ? 0 : 1;
  if (shared === asked.size) return COST.shortenedPath + otherCase;
  // A class that both name counts for more than a package that both name.
  const sameOwner = [...asked].at(-1) === [...listed].at(-1);
  const unshared = 1 - shared / Math.max(1, listed.size);
  return COST.otherPath + (sameOwner ? 0 : 1) + otherCase + 3 * unshared + 1 / (1 + shared);
}

/** The cost of an entry that holds each word. It is lower for whole words, and for those that fill its last segment. */
function wordsCost({ words, letters }: Query, { name, title }: Entry): number {
  const listed = ` ${wordsOf(`${name} ${title}`).join(" ")} `;
  const holds = (end: string): boolean => words.every((word) => listed.includes(` ${word}${end}`));
  const band = holds(" ") ? COST.words : holds("") ? COST.words + 1 : COST.parts;
  const heading = lettersOf((title === name ? lastSegments(name, 1) : title).toLowerCase());
  const filled = words.reduce((sum, word) => sum + (heading.includes(word) ? word.length : 0), 0);
  return band + 1 - filled / Math.max(heading.length, letters.length);
}

function isSeparator(character: string | undefined): boolean {
  return character === "." || character === "/" || character === ":";
}

function endsInSegments(name: string, ending: string): boolean {
  return name.endsWith(ending) && (name.length === ending.length || isSeparator(name[name.length - ending.length - 1]));
}

function lastSegments(name: string, amount: number): string {
  let left = amount;
  for (let at = name.length - 1; at >= 0; at--) {
    if (isSeparator(name[at]) && !isSeparator(name[at + 1]) && --left === 0) return name.slice(at + 1);
  }
  return name;
}

/** Whether these letters, which end the name, start where a segment does: `dataframe` in `kit.DataFrame`, not `frame`. */
function spellsEnding(name: string, letters: string): boolean {
  let length = 0;
  for (const segment of name.split(SEPARATORS).reverse()) {
    length += lettersOf(segment).length;
    if (length >= letters.length) break;
  }
  return length === letters.length;
}

/** Drops spaces and ASCII punctuation. Unicode's own classes would cost more to compile than a search takes. */
function lettersOf(lower: string): string {
  return lower.replace(/[^a-z0-9\u00c0-\uffff]+/g, "");
}

/** `HTTPBasicAuth` and `http_basic_auth` have the same three words. */
function wordsOf(text: string): string[] {
  const spaced = text.replace(/(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, " ");
  return spaced.toLowerCase().match(/[a-z0-9\u00c0-\uffff]+/g) ?? [];
}
