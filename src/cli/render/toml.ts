// Rules as text to paste into a settings file.

import { basename } from "node:path";
import type { Guess } from "../../alias/evidence/guess/guess.js";
import { count, few, printable } from "../../text.js";

/** An `[aliases]` table with one rule for each guess, under a comment that gives its reason. */
export function renderGuesses(guesses: readonly Guess[]): string {
  const rules = guesses.flatMap(({ from, to, reason, mends }) => [
    tomlComment(mends.length > 1 ? `${reason} (${mends.length} links)` : reason),
    `${tomlString(from)} = ${tomlString(to)}`,
  ]);
  return `${["[aliases]", ...rules].join("\n")}\n`;
}

/** Where printed tables are to be pasted. In pyproject.toml they need other headings, or objinv would never read them. */
export function whereToPaste(tables: readonly ("aliases" | "urls")[], settingsFile = "objinv.toml"): string {
  const headings = tables.map((table) => `[tool.objinv.${table}]`).join(" and ");
  return printable(settingsFile) + (basename(settingsFile) === "pyproject.toml" ? `, under ${headings}` : "");
}

/** `olds` are the left sides of the rules. */
export function describeDeletable(table: "aliases" | "urls", olds: readonly string[]): string {
  const rules = `${count(olds.length, "rule")} under [${table}] can be deleted`;
  return `${rules}, since the last release now carries ${olds.length === 1 ? "it" : "them"} on: ${few(olds.map(tomlString))}`;
}

/** Every escape that JSON writes for well-formed text is one of TOML's too, and `printable` covers all that TOML forbids. */
export function tomlString(text: string): string {
  return printable(JSON.stringify(text));
}

export function tomlComment(text: string): string {
  return `# ${printable(text)}`;
}
