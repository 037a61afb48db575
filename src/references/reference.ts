import type { Entry } from "../inventory/model.js";

/** A cross-reference that Sphinx could not resolve, and what Sphinx knows of the place where it stands. */
export interface Reference {
  /** With its domain, as in `py:class`, or `any`. */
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
  /** `signature` includes `:type x:` and `:rtype:`. Any other `field` may hold prose, or a type that an extension wrote. */
  readonly position: "signature" | "field" | "prose";
  /** What the signatures around it say that its first segment is. */
  readonly declaredAs: "" | "parameter" | "type-parameter";
}

/** An original entry of this project, or an entry of another project in `intersphinx_mapping`. */
export interface LinkTarget extends Pick<Entry, "type" | "name"> {
  readonly isExternal: boolean;
}
