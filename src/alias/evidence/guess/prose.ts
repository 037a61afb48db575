// Guesses for labels, pages, terms and whatever else has no Python name: by anchor, by title, and by contents.

import { groupBy } from "../../../collections.js";
import { isPython } from "../../../inventory/entry-types.js";
import { domainOf, type Entry } from "../../../inventory/model.js";
import { anchorOf, isNumbered, pageUriOf } from "../../../inventory/uri.js";
import { majorityPairs, type Pair, uniquePairs } from "../../../pairing.js";
import type { ComparedRelease, Move } from "./compared-release.js";

interface Clue {
  readonly reason: string;
  /** What the two entries must share with each other and with no third. Empty where the clue says nothing. */
  readonly keyOf: (entry: Entry) => string;
}

/** The strongest first. */
const CLUES: readonly Clue[] = [
  { reason: "the same URL", keyOf: (entry) => (entry.type === "std:doc" || lastingAnchorOf(entry) ? entry.uri : "") },
  { reason: "the same title, on the same page", keyOf: (entry) => both(ownTitleOf(entry), pageUriOf(entry)) },
  { reason: "the same title", keyOf: ownTitleOf },
  { reason: "the same title and file name", keyOf: (entry) => both(ownTitleOf(entry), fileNameOf(entry)) },
  // An anchor such as `usage` turns up on unrelated pages, so it needs a second sign.
  { reason: "the same anchor and title", keyOf: (entry) => both(lastingAnchorOf(entry), ownTitleOf(entry)) },
  { reason: "the same anchor and file name", keyOf: (entry) => both(lastingAnchorOf(entry), fileNameOf(entry)) },
  { reason: "the same anchor, spelt another way", keyOf: (entry) => both(lastingAnchorOf(entry), lettersOf(entry)) },
];

export function matchProse(old: ComparedRelease, now: ComparedRelease): Map<Entry, Move> {
  const moves = new Map<Entry, Move>();
  const taken = new Set<Entry>();
  const consider = (reason: string, keyOf: Clue["keyOf"]): void => {
    for (const { from, to } of uniquePairs(old.prose, now.prose, keyOf)) {
      if (moves.has(from) || taken.has(to) || now.documents(from) || old.documents(to)) continue;
      moves.set(from, { target: to, reason });
      taken.add(to);
    }
  };
  for (const { reason, keyOf } of CLUES) consider(reason, (entry) => both(entry.type, keyOf(entry)));
  // In these languages, as in Python, a name stands for one thing whatever its type.
  consider("the same name, with another type", ({ type, name }) =>
    /^(?:c|cpp|js):/.test(type) ? both(domainOf(type), name) : "",
  );
  return moves;
}

/** The new pages that hold most of what an old page held, and little else. `whereNow` follows one old entry. */
export function matchPages(
  old: ComparedRelease,
  now: ComparedRelease,
  whereNow: (entry: Entry) => Entry | undefined,
): Map<Entry, Move> {
  const [before, after] = [new PageContents(old), new PageContents(now)];
  const votes = before.contents.flatMap((entry): Pair<string>[] => {
    const target = whereNow(entry);
    const counts = target && before.standsForPage(entry) && after.standsForPage(target);
    return counts ? [{ from: pageUriOf(entry), to: pageUriOf(target) }] : [];
  });
  const pairs = majorityPairs(votes, { from: (uri) => before.sizeOf(uri), to: (uri) => after.sizeOf(uri) });
  return new Map(
    pairs.flatMap((pair) => {
      const [from, target] = [before.at(pair.from), after.at(pair.to)];
      return from && target && !old.documents(target)
        ? [[from, { target, reason: "what it held is on that page" }]]
        : [];
    }),
  );
}

class PageContents {
  /** What a module defines and what a label marks. Members are left out, since they come and go in dozens. */
  readonly contents: readonly Entry[];
  readonly #pages: Map<string, Entry>;
  readonly #held: Map<string, Entry[]>;

  constructor({ definitions, prose }: ComparedRelease) {
    this.contents = [...definitions, ...prose.filter(({ type }) => type === "std:label")];
    this.#pages = new Map(prose.filter(({ type }) => type === "std:doc").map((page) => [page.uri, page]));
    this.#held = groupBy(this.contents, pageUriOf);
  }

  at(uri: string): Entry | undefined {
    return this.#pages.get(uri);
  }

  /** Whether an entry's move says that its page moved. A page's only label may mark just one section, unless it has the page's title. */
  standsForPage(entry: Entry): boolean {
    const page = pageUriOf(entry);
    return isPython(entry) || this.sizeOf(page) > 1 || this.at(page)?.title === entry.title;
  }

  sizeOf(uri: string): number {
    return this.#held.get(uri)?.length ?? 0;
  }
}

function both(a: string, b: string): string {
  return a && b ? `${a}\n${b}` : "";
}

function fileNameOf(entry: Entry): string {
  const page = pageUriOf(entry);
  // The dirhtml builder ends a page's URL with a slash.
  return page.slice(page.lastIndexOf("/", page.length - 2) + 1);
}

function lettersOf({ name }: Entry): string {
  return name.toLowerCase().replace(/[\s._-]/g, "");
}

/** Empty for a numbered anchor, which says nothing. */
export function lastingAnchorOf(entry: Entry): string {
  const anchor = anchorOf(entry);
  return isNumbered(anchor) ? "" : anchor;
}

function ownTitleOf({ type, name, title }: Entry): string {
  const isTitled = type === "std:doc" ? !/^(?:<|&lt;)no title/.test(title) : type === "std:label" && title !== name;
  return isTitled ? title : "";
}
