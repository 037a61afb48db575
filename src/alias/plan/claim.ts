// What every kind of evidence yields: this name is that documented object, and here is why.
import type { Entry } from "../../inventory/model.js";

/** Where claims come from, the most trusted first. */
export const AUTHORITIES = ["rule", "interpreter", "source", "previous", "guess"] as const;
export type Authority = (typeof AUTHORITIES)[number];

/** Each kind of alias, with how a summary counts one and many. */
export const KINDS = {
  rule: ["name from a rule", "names from rules"],
  definition: ["defining path", "defining paths"],
  "re-export": ["re-export", "re-exports"],
  shim: ["name kept by a shim", "names kept by shims"],
  assignment: ["class, function or module alias", "class, function or module aliases"],
  import: ["plain import", "plain imports"],
  member: ["member", "members"],
  inherited: ["inherited member", "inherited members"],
  "type-alias": ["type alias", "type aliases"],
  "standard-type": ["standard type", "standard types"],
  previous: ["name from a previous release", "names from previous releases"],
  guess: ["guess", "guesses"],
} as const satisfies Record<string, readonly [string, string]>;
export type AliasKind = keyof typeof KINDS;

interface ClaimBase {
  readonly name: string;
  readonly authority: Authority;
  readonly kind: AliasKind;
  /** A file and line, a rule, or a release. */
  readonly reason: string;
}

/** A Python name is a documented object. The members follow: `pack.Box` for `pack.core.Box` gives `pack.Box.open`. */
export interface NameClaim extends ClaimBase {
  /** The documented names of the one object, the best first. */
  readonly targets: readonly string[];
  /** After `from .Box import Box`, `pack.Box` is a module and a class at once. This says which of the two is meant. */
  readonly means: "module" | "object" | "both";
  /** Which of the entries below a target follow it. By default all do. */
  readonly follows?: "none" | ((target: string, suffix: string, type: string) => boolean);
  /** A type to give the name beside the target's own: `py:class` for a type alias that is listed as `py:data`. */
  readonly alsoAs?: string;
}

/** One type and name leads where one documented entry does. By a rule, a C, C++ or JavaScript class's members follow it. */
export interface EntryClaim extends ClaimBase {
  readonly type: string;
  readonly target: Entry;
}

export type Claim = NameClaim | EntryClaim;

/** An entry that `alias` adds, with its target and its reason. */
export interface Alias {
  readonly entry: Entry;
  readonly target: Entry;
  readonly kind: AliasKind;
  readonly reason: string;
}
