// Guesses as text to paste into a settings file.
import type { Guess } from "./guess.js";

/** What TOML forbids in a string or a comment, and what a terminal or an editor would act on. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** An `[aliases]` table with one rule for each guess, under a comment that gives its reason. */
export function renderGuesses(guesses: readonly Guess[]): string {
  const rules = guesses.flatMap(({ from, to, reason, mends }) => [
    tomlComment(mends.length > 1 ? `${reason} (${mends.length} links)` : reason),
    `${tomlString(from)} = ${tomlString(to)}`,
  ]);
  return `${["[aliases]", ...rules].join("\n")}\n`;
}

/** Every escape that JSON writes for well-formed text is one of TOML's too. */
export function tomlString(text: string): string {
  return escapeUnsafe(JSON.stringify(text));
}

export function tomlComment(text: string): string {
  return `# ${escapeUnsafe(text)}`;
}

function escapeUnsafe(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
