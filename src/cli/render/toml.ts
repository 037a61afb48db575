// Rules as text to paste into a settings file.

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

/** Every escape that JSON writes for well-formed text is one of TOML's too, and `printable` covers all that TOML forbids. */
export function tomlString(text: string): string {
  return printable(JSON.stringify(text));
}

export function tomlComment(text: string): string {
  return `# ${printable(text)}`;
}
