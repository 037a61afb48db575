// Whether the text of two sections bears out another sign that they are one, such as the same title.
import { shareIn } from "../../site/fingerprint.js";
import { type Part, partsWithin } from "./tree.js";

// These three numbers were chosen by eye. docs/accuracy.md says what others would give.

/** A text with fewer phrases than this can change wholly in a small edit, and can be another's by chance. */
export const ENOUGH_PHRASES = 12;

/** Unrelated texts share a stock phrase now and then, such as "can be used". This allows one in a sample of 20. */
const BY_CHANCE = 0.06;
/** Three in a sample of 20. */
const ALIKE = 0.15;

/**
 * - `alike`: the new section has a fair part of the old one's text, or neither has any.
 * - `unlike`: both have enough text to tell by, and they share none.
 * - `unclear`: neither of those.
 * - `unread`: the old page was not read.
 */
export type TextAgreement = "alike" | "unlike" | "unclear" | "unread";

/** Text may have moved into a subsection or out of one, so the sections within count too. */
export function compareSections(old: Part, now: Part): TextAgreement {
  if (old.kind !== "page" && !old.fingerprint) return "unread";
  // Most sections have not changed, and this spares reading all that is within them.
  if (old.fingerprint && now.phrases && shareIn(old.fingerprint, now.phrases) >= ALIKE) return "alike";
  const [before, after] = [partsWithin(old), partsWithin(now)];
  const share = Math.max(shareOfText([old], after), shareOfText(before, after));
  const sizes = [before, after].map((parts) => parts.reduce((sum, part) => sum + sizeOf(part), 0));
  if (share >= ALIKE || sizes.every((size) => size === 0)) return "alike";
  return share <= BY_CHANCE && sizes.every((size) => size >= ENOUGH_PHRASES) ? "unlike" : "unclear";
}

/** About what share of the own text of the `old` sections is in that of the new ones, from 0 to 1. */
export function shareOfText(old: readonly Part[], now: readonly Part[]): number {
  const sample = new Set(old.flatMap(({ fingerprint }) => fingerprint?.sample ?? []));
  const found = new Set<number>();
  for (const { phrases = [] } of now) for (const hash of phrases) if (sample.has(hash)) found.add(hash);
  return found.size / (sample.size || 1);
}

/** Whether the old section has enough text of its own to tell by, and the new one's own text has none of it. */
export function hasLostOwnText(old: Part, now: Part): boolean {
  return sizeOf(old) >= ENOUGH_PHRASES && shareOfText([old], [now]) <= BY_CHANCE;
}

/** How many phrases a section's own text has. */
export function sizeOf({ fingerprint }: Part): number {
  return fingerprint?.size ?? 0;
}

/** `1 2` for the title "Version 1.2". */
export function numbersIn({ titleKey }: Part): string {
  return titleKey.match(/\d+/g)?.join(" ") ?? "";
}
