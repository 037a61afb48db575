// What every kind of evidence yields: this old URL is now that one, and here is why.
import type { Target } from "./url.js";

/** Each way to find where a URL went, as a summary words it after a number. */
export const REDIRECT_KINDS = {
  rule: "by a rule",
  name: "by following a name",
  stub: "by following a redirect that the site already has",
  contents: "to the page that took over most of the old one's anchors",
  anchor: "by the same id on the page that took over",
  title: "by a title that is unique in both releases",
  history: "carried on from earlier releases",
  list: "to a list of where each thing on the page went",
  guess: "by a guess",
} as const;
export type RedirectKind = keyof typeof REDIRECT_KINDS;

export interface Successor {
  readonly to: Target;
  readonly kind: RedirectKind;
  /** The name, title or rule that it rests on. */
  readonly reason: string;
}
