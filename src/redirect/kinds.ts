// What every kind of evidence yields: this old URL is now that one, and here is why.
import type { RedirectTarget } from "../site/url.js";

/** Each way to find where a URL went, as a summary words it after a number. */
export const REDIRECT_KINDS = {
  rule: "by a rule",
  name: "by following a name",
  stub: "by following a redirect that the site already has",
  text: "by following the text",
  title: "by the same title",
  anchor: "by the same id, on the page that took over or on its own section",
  member: "by following the class that it is a member of",
  contents: "to the page or section that took over most of what it held",
  path: "to the same path, spelt another way or in a renamed folder",
  history: "carried on from earlier releases",
  list: "to a list of where each thing on the page went",
  guess: "by a guess",
} as const;
export type RedirectKind = keyof typeof REDIRECT_KINDS;

/** Why something old is taken to be something new. */
export interface Grounds {
  readonly kind: RedirectKind;
  /** The name, title or rule that it rests on. */
  readonly reason: string;
}

export interface Successor extends Grounds {
  readonly to: RedirectTarget;
}

export function isSure(grounds: Grounds | undefined): boolean {
  return grounds !== undefined && grounds.kind !== "guess";
}

/** URLs are from the root of the site, or another site's. */
export interface Redirect {
  readonly from: string;
  /** Null for a page that was split, whose stub lists where each thing went. */
  readonly to: string | null;
  readonly kind: RedirectKind;
  readonly reason: string;
}
