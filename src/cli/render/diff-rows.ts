// A diff in words: the sections and rows that the text, Markdown and GitHub formats all show.

import { groupBy } from "../../collections.js";
import type { ChangedEntry, LostEntry } from "../../inspect/diff.js";
import { type Change, differingPrefixes, type Fold, foldChanges } from "../../inspect/diff-fold.js";
import { isPython } from "../../inventory/entry-types.js";
import type { Entry } from "../../inventory/model.js";
import { pageUriOf, splitUri } from "../../inventory/uri.js";
import type { DeadUrl } from "../../redirect/dead-urls.js";
import type { DiffReport } from "../../tasks/diff.js";
import { andMore } from "../../text.js";
import { apartFrom } from "./baseline.js";
import { count, digits } from "./print.js";

/** objinv's own words, or text from an inventory, which each format must keep from being taken for markup. */
type Piece = string | { readonly literal: string };

export interface Row {
  readonly pieces: readonly Piece[];
  /** How many entries it stands for. */
  readonly size: number;
}

export interface DiffSection {
  readonly kind: "lost" | "dead" | "retyped" | "moved" | "added";
  readonly heading: string;
  readonly rows: readonly Row[];
}

interface Wording<T> {
  /** Changes fold together only when this is the same. */
  readonly foldKeyOf: (change: T) => string;
  readonly detailOf: (change: T, isCrowd: boolean) => Piece[];
}

/** How many of a crowd are named. */
const EXAMPLES = 3;

const literal = (text: string): Piece => ({ literal: text });

const LOST: Wording<LostEntry> = {
  foldKeyOf: ({ entry, guess }) => {
    if (!guess) return "";
    return entry.name === guess.target.name
      ? `${entry.type} ${guess.target.type}`
      : differingPrefixes(entry.name, guess.target.name).join("\n");
  },
  detailOf: ({ entry, roles, guess }, isCrowd) => {
    if (!guess) return [];
    const { target, reason } = guess;
    if (target.name === entry.name) {
      const role = (roles[0] ?? entry.type).replace(/^\w+:/, "");
      return [": now ", literal(target.type), ", which ", literal(`:${role}:`), " does not find"];
    }
    // A reason names things, and only its plain words are objinv's own.
    const words = reason.split(/([^\s,]*[^\s,A-Za-z\d][^\s,]*)/).map((part, at) => (at % 2 ? literal(part) : part));
    return [isCrowd ? ": the first is perhaps " : ": perhaps ", literal(target.name), " (", ...words, ")"];
  },
};

const RETYPED: Wording<ChangedEntry> = {
  foldKeyOf: ({ entry, now }) => `${entry.type} ${now.type}`,
  detailOf: ({ now }) => [": now ", literal(now.type)],
};

const MOVED: Wording<ChangedEntry> = {
  foldKeyOf: ({ entry, now }) => differingPrefixes(pageUriOf(entry), pageUriOf(now)).join("\n"),
  detailOf: ({ entry, now }, isCrowd) => [
    isCrowd ? ": the first from " : ": from ",
    literal(entry.uri),
    " to ",
    literal(now.uri),
  ],
};

const ADDED: Wording<Change> = { foldKeyOf: () => "", detailOf: () => [] };

/** The sections that have anything in them, the lost entries first. */
export function sectionsOf(diff: DiffReport, isFolded: boolean): DiffSection[] {
  const section = <T extends Change>(
    kind: DiffSection["kind"],
    title: string,
    changes: readonly T[],
    wording: Wording<T>,
  ): DiffSection => {
    const folds = isFolded
      ? foldChanges(changes, wording.foldKeyOf)
      : changes.map((change): Fold<T> => ({ subtrees: [[change]] }));
    const rows = folds.map((fold) => ({
      pieces: [...subjectOf(fold), ...wording.detailOf(fold.subtrees[0][0], fold.pattern !== undefined)],
      size: fold.subtrees.flat().length,
    }));
    // Where a list is cut short, what is shown is the most of it.
    rows.sort((a, b) => b.size - a.size);
    return { kind, heading: `${title} (${count(changes.length, "entry", "entries")})`, rows };
  };
  return [
    section("lost", "Lost", diff.lost, LOST),
    deadSection(diff.urls?.dead ?? [], isFolded),
    section("retyped", "Retyped, and found as before", diff.retyped, RETYPED),
    section("moved", "Moved to another URL", diff.moved, MOVED),
    section(
      "added",
      "Added",
      diff.added.map((entry) => ({ entry })),
      ADDED,
    ),
  ].filter(({ rows }) => rows.length > 0);
}

/** More than a few dead URLs of one page fold into one row. */
function deadSection(dead: readonly DeadUrl[], isFolded: boolean): DiffSection {
  const rows = [...groupBy(dead, ({ url }) => splitUri(url).page)].flatMap(([page, urls]): Row[] => {
    if (!isFolded || urls.length <= EXAMPLES)
      return urls.map(({ url, was }) => ({ pieces: [literal(url), ": it was ", literal(was)], size: 1 }));
    const anchored = urls.filter(({ url }) => url !== page);
    const examples = anchored.slice(0, EXAMPLES).flatMap(({ url }) => [literal(url.slice(page.length)), ", "]);
    const joint = anchored.length < urls.length ? " and" : ",";
    return [
      {
        pieces: [literal(page), `${joint} ${count(anchored.length, "anchor")} (`, ...examples, "…)"],
        size: urls.length,
      },
    ];
  });
  rows.sort((a, b) => b.size - a.size);
  return { kind: "dead", heading: `Dead (${count(dead.length, "URL")})`, rows };
}

function subjectOf({ subtrees, pattern }: Fold<Change>): Piece[] {
  const [[{ entry }]] = subtrees;
  const members = subtrees.flat().length - subtrees.length;
  const below = members > 0 ? ` and ${count(members, "name")} below ${pattern ? "them" : "it"}` : "";
  if (!pattern) return [literal(`${entry.type} ${entry.name}`), below];
  const examples = subtrees.slice(0, EXAMPLES).flatMap(([head], at) => [at ? ", " : "", literal(endOf(head.entry))]);
  const subject = literal(isPython(entry) ? pattern : `${entry.type} ${pattern}`);
  return [
    subject,
    `, ${count(subtrees.length, "name")} (`,
    ...examples,
    subtrees.length > EXAMPLES ? ", …)" : ")",
    below,
  ];
}

/** The part of a name that tells it from its neighbours. */
function endOf(entry: Entry): string {
  const separator = isPython(entry) ? "." : entry.type === "std:doc" ? "/" : undefined;
  return separator ? entry.name.slice(entry.name.lastIndexOf(separator) + 1) : entry.name;
}

export function renderRow({ pieces }: Row, quote: (text: string) => string): string {
  return pieces.map((piece) => (typeof piece === "string" ? piece : quote(piece.literal))).join("");
}

/** The lines of the first rows that fit in `most` rows and `room` characters, and a last line for the rest. */
export function firstRows(rows: readonly Row[], render: (row: Row) => string, most: number, room = Infinity): string[] {
  const lines: string[] = [];
  let left = room;
  for (const row of rows.slice(0, most)) {
    const line = render(row);
    left -= line.length + 1;
    if (left < 0) break;
    lines.push(line);
  }
  const size = rows.slice(lines.length).reduce((sum, row) => sum + row.size, 0);
  const pieces = [
    `${andMore(size)} ${size === 1 ? "entry" : "entries"}; `,
    literal("objinv diff --verbose"),
    " prints them all",
  ];
  return size > 0 ? [...lines, render({ pieces, size })] : lines;
}

/** One sentence: what breaks, and how much else changed. */
export function verdictOf({ lost, removed, accepted = [], retyped, moved, added, urls }: DiffReport): string {
  const rest = Object.entries({ "removed on purpose": removed, accepted, retyped, moved, added })
    .filter(([, { length }]) => length > 0)
    .map(([label, { length }]) => count(length, label, label));
  const breaks = lost.length > 0 ? `${count(lost.length, "link")} lost` : "No link is lost";
  const names = `${breaks}${rest.length > 0 ? `; ${rest.join(", ")}` : ""}.`;
  if (!urls) return names;
  const dead = `${urls.dead.length > 0 ? digits(urls.dead.length) : "None"} of ${count(urls.checked, urls.doubt ? "known URL" : "old URL")}`;
  const doubt = urls.doubt ? `; ${urls.doubt}` : "";
  return `${names} ${dead} ${urls.dead.length > 1 ? "are" : "is"} dead${apartFrom(urls.removed, urls.accepted)}${doubt}.`;
}

/** What the verdict on the URLs does not cover. */
export function notesOf({ urls }: DiffReport): Row[] {
  return (urls?.unchecked ?? []).map(({ message, subjects }) => {
    const shown = subjects.slice(0, EXAMPLES).flatMap((subject, at) => [at ? ", " : "", literal(subject)]);
    const more = subjects.length > EXAMPLES ? `, ${andMore(subjects.length - EXAMPLES)}` : "";
    return { pieces: [`Note that ${message}: `, ...shown, `${more}.`], size: 0 };
  });
}

/** What to do about lost links. */
export function adviceOf({ lost, guesses, urls, hasRun }: DiffReport): Row[] {
  const aliases = lost.filter(({ aliasOf }) => aliasOf).length;
  const advice: [boolean, ...Piece[]][] = [
    [
      lost.length > 0 && hasRun.alias,
      "To keep these links, give each a rule under ",
      literal("[aliases]"),
      " in the settings.",
    ],
    [lost.length > 0 && !hasRun.alias, "To keep these links, run ", literal("objinv alias NEW --previous OLD"), "."],
    [
      aliases > 0 && !hasRun.alias,
      `${count(aliases, "of them was an alias", "of them were aliases")}: compare after `,
      literal("objinv alias"),
      " has run, not before.",
    ],
    [
      Boolean(urls?.dead.length) && hasRun.redirect,
      "To keep these URLs, fill in the rules that ",
      literal("objinv redirect NEW --previous OLD"),
      " prints.",
    ],
    [
      Boolean(urls?.dead.length) && !hasRun.redirect,
      "To keep old URLs, run ",
      literal("objinv redirect NEW --previous OLD"),
      ", which prints a rule to fill in for each that stays dead.",
    ],
    [
      lost.length > 0 || Boolean(urls?.dead.length),
      "For what went on purpose, run ",
      literal("objinv accept NEW --previous OLD"),
      ", or list it under ",
      literal("removed"),
      " in the settings.",
    ],
    [guesses.length > 0, literal("objinv diff --format rules"), " prints the guesses as rules."],
  ];
  return advice.flatMap(([applies, ...pieces]) => (applies ? [{ pieces, size: 0 }] : []));
}
