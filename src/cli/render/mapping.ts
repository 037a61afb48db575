// The report of `objinv mapping`: a row for each key, with its details below it.

import type { LostEntry } from "../../inspect/diff.js";
import { titleOf } from "../../inventory/model.js";
import type { MappingReport, MappingRow, MappingStatus } from "../../tasks/mapping/check.js";
import type { RepairKind } from "../../tasks/mapping/repair.js";
import type { SavedFile } from "../../tasks/mapping/save.js";
import type { Palette } from "./colour.js";
import { count, firstLines, printable } from "./print.js";
import { widthOf } from "./table.js";

const COLOURS: Readonly<Record<MappingStatus, keyof Palette>> = {
  ok: "green",
  moved: "yellow",
  outdated: "yellow",
  broken: "red",
  down: "yellow",
  unknown: "yellow",
};

/** Each is followed by the project and version that the repair leads to. */
const REPAIRS: Readonly<Record<RepairKind, string>> = {
  redirect: "The new URL has",
  root: "A search from that URL finds",
  version: "The site now leads to",
  location: "The entry's own URL has",
  form: "The URL has",
};

const WIDEST_KEY = 24;
const MOST_LOST_SHOWN = 5;
const INDENT = "    ";

export function keyWidth(keys: readonly string[]): number {
  return keys
    .map((key) => widthOf(printable(key)))
    .reduce((most, width) => (width > WIDEST_KEY ? most : Math.max(most, width)), 0);
}

export function formatRow(row: MappingRow, width: number, paint: Palette): string[] {
  const { status, inventory, problems, notes, repair, saved } = row;
  const key = printable(row.key);
  const found = inventory && `${describeProject(inventory)}, ${count(inventory.entries, "entry", "entries")}`;
  const [first = "", ...details] = [...(found ? [found] : []), ...problems, ...notes].map(printable);
  const head =
    paint.bold(key) + " ".repeat(Math.max(0, width - widthOf(key)) + 2) + paint[COLOURS[status]](status.padEnd(7));
  if (repair) {
    const title = printable(describeProject(repair));
    if (repair.doubt) details.push(paint.yellow(printable(`${title} looks like another project: ${repair.doubt}.`)));
    details.push(
      `${REPAIRS[repair.kind]} ${title}. ${repair.doubt ? "If it is the right one, replace" : "Replace"} the entry with:`,
      paint.cyan(repair.line),
    );
  }
  details.push(...saved.flatMap(describeSaved).map(printable));
  return [`${head}  ${first}`, ...details.map((line) => INDENT + line)];
}

function describeProject({
  project = "",
  version = "",
}: {
  readonly project?: string;
  readonly version?: string;
}): string {
  return titleOf({ project: project || "an unnamed project", version });
}

export function describeSaved(saved: SavedFile): string[] {
  const { file, outcome, reason, lost } = saved;
  if (outcome === "down" || outcome === "failed") return [`Did not save ${file}: ${reason}`];
  if (outcome === "unchanged") return [`${file} is up to date`];
  const done = `Saved ${describeProject(saved)} to ${file}`;
  if (lost.length === 0) return [outcome === "created" ? done : `${done}; it loses no links`];
  const aliases = lost.filter(({ aliasOf }) => aliasOf).length;
  // A loss that has a guess is the one that a reader can act on.
  const lines = lost.toSorted((a, b) => Number(!a.guess) - Number(!b.guess)).map(describeLost);
  return [
    `${done}; it loses ${count(lost.length, "link")}${aliases > 0 ? `, ${count(aliases, "alias", "aliases")} among them` : ""}:`,
    ...firstLines(lines, MOST_LOST_SHOWN, "--json").map((line) => `  ${line}`),
  ];
}

export function describeRemoved(file: string): string {
  return `Removed ${file}, since no entry has its URL now`;
}

function describeLost({ entry, guess }: LostEntry): string {
  const now =
    guess && (guess.target.name === entry.name ? `now a ${guess.target.type}` : `perhaps now ${guess.target.name}`);
  return `${entry.name} (${entry.type})${now ? `, ${now}` : ""}`;
}

/** `docs/conf.py: 3 entries: 2 ok, 1 broken`. */
export function formatSummary({ file, rows, unknownLine }: MappingReport): string {
  const isWhole = unknownLine === undefined;
  if (rows.length === 0)
    return printable(`${file}: ${isWhole ? "intersphinx_mapping has no entries" : "no entry could be read"}`);
  const counts = Object.keys(COLOURS).flatMap((status) => {
    const amount = rows.filter((row) => row.status === status).length;
    return amount > 0 ? [`${amount} ${status}`] : [];
  });
  const unsaved = rows.flatMap(({ saved }) => saved).filter(({ reason }) => reason !== undefined).length;
  const entries = `${count(rows.length, "entry", "entries")}${isWhole ? "" : " that could be read"}`;
  return printable(
    `${file}: ${entries}: ${counts.join(", ")}${unsaved > 0 ? `; ${count(unsaved, "file")} not saved` : ""}`,
  );
}

export function mappingJson({ file, rows, removed, unknownLine, warnings }: MappingReport): object {
  const complete =
    unknownLine === undefined && warnings.length === 0 && rows.every(({ status }) => status !== "unknown");
  return { file, complete, unknownLine: unknownLine ?? null, rows: rows.map(rowJson), removed, warnings };
}

function rowJson(row: MappingRow): object {
  const { key, status, url = null, locations = null, inventory = null, problems, notes } = row;
  const repair = row.repair ? { ...row.repair, doubt: row.repair.doubt ?? null } : null;
  const saved = row.saved.map(({ file, outcome, reason = null, lost }) => ({
    file,
    outcome,
    reason,
    lost: lost.map(lostJson),
  }));
  return { key, status, url, locations, inventory, problems, notes, repair, saved };
}

function lostJson({ entry, guess }: LostEntry): object {
  return { name: entry.name, type: entry.type, guess: guess?.target.name ?? null };
}
