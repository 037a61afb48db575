// Why a Python reference stays dead, and how each cause is worded.

import { isPublic, leafOf, rootOf } from "../names.js";
import { few } from "../text.js";
import type { Definitions } from "./definitions.js";
import type { Dependencies } from "./dependencies.js";

interface Wording {
  /** For the count at the end of a build. */
  readonly label: string;
  /** For the reference's own warning. */
  readonly describe: (subject: string) => string;
}

/** It is one project in `intersphinx_mapping`, however many packages it has. */
const STANDARD_LIBRARY = "the standard library";

export const CAUSES = {
  "type-variable": { label: "type variable", describe: (place) => `a type variable${definedAt(place)}` },
  "private-type-alias": {
    label: "private type alias",
    describe: (place) => `a private type alias${definedAt(place)}`,
  },
  "type-alias": {
    label: "undocumented type alias",
    describe: (place) => `an undocumented type alias${definedAt(place)}`,
  },
  undocumented: { label: "defined but not documented", describe: (place) => `defined at ${place}, but not documented` },
  unmapped: {
    label: "in a package that intersphinx_mapping lacks",
    describe: (name) =>
      `in ${name === STANDARD_LIBRARY ? name : `the package ${name}`}, which intersphinx_mapping lacks`,
  },
  unloaded: {
    label: "perhaps in an inventory that did not load",
    describe: (keys) => `in no inventory that was loaded; intersphinx could not load ${keys}`,
  },
  typeshed: { label: "only for type checkers", describe: () => "in _typeshed, which only type checkers have" },
  unlisted: {
    label: "not listed by its project",
    describe: (project) => `not listed by the inventory of ${project}`,
  },
  "other-type": {
    label: "of a type that the role does not find",
    describe: (entry) => `the role does not find ${entry}`,
  },
  parameter: { label: "name of a parameter", describe: () => "the name of a parameter" },
  ambiguous: {
    label: "two possible meanings",
    describe: (modules) => `it has two possible meanings in ${modules}`,
  },
  missing: { label: "no such name", describe: () => "no such name" },
  failed: { label: "objinv failed", describe: (error) => `objinv failed to follow it: ${error}` },
  unknown: { label: "cause unknown", describe: () => "" },
} as const satisfies Record<string, Wording>;

export interface Cause {
  readonly kind: keyof typeof CAUSES;
  /** The place, package or project that its wording names. */
  readonly subject?: string;
  readonly mayBeTypo?: boolean;
}

/** Whether the nearest names are worth offering. A name that exists is no slip for another. */
export function wantsNearest({ kind, mayBeTypo = false }: Cause): boolean {
  return mayBeTypo || kind === "missing" || kind === "unknown";
}

function definedAt(place: string): string {
  return place && `, defined at ${place}`;
}

/** Why a full name has no link. */
export function causeFor(name: string, definitions: Definitions, dependencies: Dependencies): Cause {
  // `P.args` is as much a type variable as `P`.
  const whole = definitions.follow(name.replace(/\.(?:args|kwargs)$/, ""));
  if (whole.kind === "defined" && whole.object.typeForm === "variable")
    return { kind: "type-variable", subject: whole.origin?.place };

  const found = definitions.follow(name);
  const { object, origin } = found.kind === "defined" ? found : {};
  const isAlias = object?.typeForm === "alias";
  if (isAlias && !isPublic(leafOf(name))) return { kind: "private-type-alias", subject: origin?.place };
  if (definitions.isOwn(found.path)) {
    if (isAlias) return { kind: "type-alias", subject: origin?.place };
    const place = origin?.place ?? (object?.kind === "module" ? definitions.placeOfModule(found.path) : undefined);
    if (place) return { kind: "undocumented", subject: place };
    return { kind: found.kind === "missing" ? "missing" : "unknown" };
  }

  if (found.kind === "missing") return { kind: "missing" };
  if (rootOf(found.path) === "_typeshed") return { kind: "typeshed" };
  const imported = definitions.isOwn(name) ? found.path : name;
  const project = dependencies.projectOf(found.path) ?? dependencies.projectOf(imported);
  if (project) return { kind: "unlisted", subject: project, mayBeTypo: found.kind !== "defined" };
  const { unloaded } = dependencies;
  return unloaded.length > 0
    ? { kind: "unloaded", subject: few(unloaded) }
    : { kind: "unmapped", subject: dependencies.isStandard(imported) ? STANDARD_LIBRARY : rootOf(imported) };
}
