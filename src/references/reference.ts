import type { Named } from "../inventory/model.js";
import type { Cause } from "./causes.js";

/** A cross-reference that Sphinx could not resolve, and what Sphinx knows of the place where it stands. */
export interface DeadReference {
  /** With its domain, as in `py:class`, or `any`. `:numref:` comes as `std:ref`. */
  readonly role: string;
  readonly target: string;
  /** The page's current module and class, or the empty string. */
  readonly module: string;
  readonly cls: string;
  /** The object whose docstring autodoc says that it comes from, or the empty string. */
  readonly docstring: string;
  /** Sphinx's `refspecific`, which a leading dot, an annotation and a `:type:` field have. */
  readonly isSpecific: boolean;
  /** Python has a builtin named like the target's first segment. */
  readonly isBuiltin: boolean;
  /** The object in whose description it stands, or the empty string. */
  readonly owner: string;
  /** Its text comes from Python source, by autodoc or the like, and was not written for the page. */
  readonly isFromSource: boolean;
  /**
   * `type` is the type of a parameter or a result in a field list. Any other `field` may hold prose, or a type that an
   * extension wrote. `metadata` is what follows the type in `Annotated[int, …]`. `garbled` is a piece of a signature
   * that Sphinx could not parse, such as `dict[str`.
   */
  readonly position: "signature" | "type" | "metadata" | "garbled" | "field" | "prose";
  /** What the signatures around it say that its first segment is. */
  readonly declaredAs: "" | "parameter" | "type-parameter";
  /** It stands in a summary table, in the first sentence of `docstring`. */
  readonly isSummary?: boolean;
  /** It asks for another project's entry: with `key:name` or an `:external:` role. */
  readonly isExternal?: boolean;
  /** The key in `intersphinx_mapping` that it names, which is then no part of `target`. */
  readonly project?: string;
  /** It is written in single backticks, with no role. */
  readonly isDefaultRole?: boolean;
  /** It was written with `()` after it, which the resolver has taken off `target`. */
  readonly isCall?: boolean;
}

/** An original entry of this project, or an entry of another project in `intersphinx_mapping`. */
export interface LinkedEntry extends Named {
  readonly isExternal: boolean;
}

/** The entry to link to, or else the cause where one can be given. */
export interface Answer {
  readonly entry?: LinkedEntry;
  /** A rule names the entry, so `intersphinx_disabled_reftypes` does not apply. */
  readonly isByRule?: boolean;
  readonly cause?: Cause;
}

/** Whether it stands in an annotation or a type field. */
export function isInType({ position }: Pick<DeadReference, "position">): boolean {
  return position === "signature" || position === "type";
}

export function isPythonRole(role: string): boolean {
  return role === "any" || role.startsWith("py:");
}

/** These roles, which are the usual default roles, do not say what sort of thing is meant. */
export function isGenericRole(role: string): boolean {
  return role === "any" || role === "py:obj";
}
