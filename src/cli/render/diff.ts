// A diff for a terminal, for a program, and for `alias --config`.

import { patternsFor } from "../../alias/plan/removed.js";
import type { Entry, Inventory } from "../../inventory/model.js";
import type { LoadedInventory } from "../../io/loaded.js";
import type { DiffReport } from "../../tasks/diff.js";
import type { Palette } from "./colour.js";
import { renderUrlRules } from "./dead-urls.js";
import { adviceOf, firstRows, notesOf, type Row, renderRow, sectionsOf, verdictOf } from "./diff-rows.js";
import { briefJson } from "./entries.js";
import { printable } from "./print.js";
import { renderGuesses, tomlComment, tomlString } from "./toml.js";

/** How many rows of a section are shown without `--verbose`. */
const MOST_ROWS = { lost: 100, dead: 100, retyped: 10, moved: 10, added: 10 };

export function toText(diff: DiffReport, isFolded: boolean, palette: Palette): string[] {
  const colours = {
    lost: palette.red,
    dead: palette.red,
    retyped: palette.yellow,
    moved: palette.yellow,
    added: palette.green,
  };
  const line = (row: Row): string => renderRow(row, (text) => palette.cyan(printable(text)));
  const sections = sectionsOf(diff, isFolded).flatMap(({ kind, heading, rows }) => [
    palette.bold(colours[kind](heading)),
    ...firstRows(rows, line, isFolded ? MOST_ROWS[kind] : Infinity).map((text) => `  ${text}`),
    "",
  ]);
  return [...sections, palette.bold(verdictOf(diff)), ...[...notesOf(diff), ...adviceOf(diff)].map(line)];
}

export function toJson(diff: DiffReport, old: LoadedInventory, now: LoadedInventory): unknown {
  const side = ({ origin, inventory: { project, version } }: LoadedInventory): unknown => ({
    inventory: origin,
    project,
    version,
  });
  const { lost, removed, accepted, retyped, moved, added, urls } = diff;
  return {
    old: side(old),
    new: side(now),
    counts: Object.fromEntries(
      Object.entries({ lost, removed, retyped, moved, added }).map(([kind, { length }]) => [kind, length]),
    ),
    lost: lost.map(({ entry, roles, aliasOf, guess }) => ({
      ...briefJson(entry),
      roles,
      aliasOf: aliasOf?.name ?? null,
      guess: guess ? { ...briefJson(guess.target), reason: guess.reason } : null,
    })),
    removed: removed.map(briefJson),
    accepted: accepted?.map(briefJson),
    retyped: retyped.map(({ entry, now }) => ({ ...briefJson(entry), newType: now.type })),
    moved: moved.map(({ entry, now }) => ({ ...briefJson(entry), newUri: now.uri })),
    added: added.map(briefJson),
    rules: diff.guesses.map(({ from, to, reason }) => ({ from, to, reason })),
    ...(urls && {
      urls: {
        checked: urls.checked,
        dead: urls.dead,
        removed: urls.removed,
        accepted: urls.accepted,
        unreadPages: urls.unreadPages,
        doubt: urls.doubt ?? null,
        unchecked: urls.unchecked,
      },
    }),
  };
}

/** A whole settings file. It repeats the `removed` patterns, since a rule for a module would bring those names back. */
export function toRules({ lost, guesses, urls }: DiffReport, now: Inventory, removed: readonly string[]): string[] {
  const entriesOf = (hasGuess: boolean): Entry[] =>
    lost.flatMap(({ entry, guess }) => (Boolean(guess) === hasGuess ? entry : []));
  const unguessed = patternsFor(entriesOf(false), [...now.entries, ...entriesOf(true)]).map((pattern) =>
    tomlComment(`${tomlString(pattern)},`),
  );
  return [
    "# Guesses by objinv diff. Read them, then pass this file to objinv alias --config.",
    ...(removed.length > 0 ? [`removed = [${removed.map(tomlString).join(", ")}]`] : []),
    "",
    renderGuesses(guesses).trimEnd(),
    ...(unguessed.length > 0
      ? ["", "# Lost, with no guess. Run objinv accept, give each a rule, or copy its line into removed.", ...unguessed]
      : []),
    ...(urls?.dead.length ? ["", ...renderUrlRules(urls.dead)] : []),
  ];
}
