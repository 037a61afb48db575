// Rules as text to paste into a settings file.

import { basename } from "node:path";
import type { Guess } from "../../alias/evidence/guess/guess.js";
import type { DeadUrl } from "../../redirect/plan-redirects.js";
import { describeDead } from "../../redirect/summary.js";
import { printable } from "../../text.js";

/** An `[aliases]` table with one rule for each guess, under a comment that gives its reason. */
export function renderGuesses(guesses: readonly Guess[]): string {
  const rules = guesses.flatMap(({ from, to, reason, mends }) => [
    tomlComment(mends.length > 1 ? `${reason} (${mends.length} links)` : reason),
    `${tomlString(from)} = ${tomlString(to)}`,
  ]);
  return `${["[aliases]", ...rules].join("\n")}\n`;
}

/** A `[urls]` table with a rule for each dead URL. Its target is the guess, or else empty. */
export function renderUrlRules(dead: readonly DeadUrl[]): string[] {
  const rule = (one: DeadUrl): string =>
    `${tomlString(one.url)} = ${tomlString(one.guess?.to ?? "")}  ${tomlComment(describeDead(one))}`;
  return ["[urls]", ...dead.map(rule)];
}

/** Where a printed table is to be pasted. In pyproject.toml it needs another heading, or objinv would never read it. */
export function whereToPaste(table: "aliases" | "urls", settingsFile = "objinv.toml"): string {
  const heading = basename(settingsFile) === "pyproject.toml" ? `, under [tool.objinv.${table}]` : "";
  return printable(settingsFile) + heading;
}

/** Every escape that JSON writes for well-formed text is one of TOML's too, and `printable` covers all that TOML forbids. */
export function tomlString(text: string): string {
  return printable(JSON.stringify(text));
}

export function tomlComment(text: string): string {
  return `# ${printable(text)}`;
}
