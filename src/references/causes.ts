// The reasons for which a reference stays dead, and how each is worded.

interface Wording {
  /** For the count at the end of a build. */
  readonly label: string;
  /** For the reference's own warning. */
  readonly describe: (subject: string) => string;
}

/** The standard modules count as one package of this name, since one entry of `intersphinx_mapping` covers them all. */
export const STANDARD_LIBRARY = "the standard library";

const NO_SUCH_MEMBER = "no such member";
const TWO_MEANINGS = "two possible meanings";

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
  typeshed: { label: "only for type checkers", describe: () => "in _typeshed, which only type checkers have" },
  metadata: { label: "value in Annotated", describe: () => "a value in Annotated[...], and no documented name" },
  undocumented: { label: "defined but not documented", describe: (place) => `defined at ${place}, but not documented` },
  "other-name": { label: "documented under another name", describe: (name) => `documented as ${name}` },
  unmapped: {
    label: "in a package that intersphinx_mapping lacks",
    describe: (name) =>
      `in ${name === STANDARD_LIBRARY ? name : `the package ${name}`}, which intersphinx_mapping lacks`,
  },
  "unknown-key": {
    label: "in a project that intersphinx_mapping lacks",
    describe: (key) => `intersphinx_mapping has no key "${key}"`,
  },
  unloaded: {
    label: "perhaps in an inventory that did not load",
    describe: (keys) => `in no inventory that was loaded; intersphinx could not load ${keys}`,
  },
  unlisted: {
    label: "not listed by its project",
    describe: (project) => `not listed by the inventory of ${project}`,
  },
  "other-type": {
    label: "of a type that the role does not find",
    describe: (entry) => `the role does not find ${entry}`,
  },
  "not-a-type": { label: "not a type", describe: (entry) => `a type is expected here, and ${entry} is none` },
  prose: { label: "prose in a type field", describe: () => "prose, which Sphinx reads as the name of a type" },
  "not-a-name": { label: "not a Python name", describe: () => "not a valid Python name" },
  garbled: {
    label: "in a signature that Sphinx could not parse",
    describe: (owner) => `Sphinx could not parse the signature of ${owner}, and the page shows it garbled`,
  },
  parameter: { label: "name of a parameter", describe: () => "the name of a parameter" },
  "of-parameter": { label: "attribute of a parameter", describe: (name) => `it starts with the parameter ${name}` },
  described: {
    label: "name that its docstring describes",
    describe: (what) => `the name of ${what} that its docstring describes`,
  },
  "plain-word": { label: "plain word", describe: (name) => `a plain word, which need not mean ${name}` },
  ambiguous: { label: TWO_MEANINGS, describe: (modules) => `it has two possible meanings in ${modules}` },
  "two-meanings": { label: TWO_MEANINGS, describe: (meanings) => `it may mean ${meanings}` },
  "several-meanings": { label: TWO_MEANINGS, describe: (names) => `the project has several of that name: ${names}` },
  partial: {
    label: "only the end of a documented name",
    describe: (name) => `the end of one documented name; to link to it, write ${name}`,
  },
  missing: { label: "no such name", describe: () => "no such name" },
  "missing-member": { label: NO_SUCH_MEMBER, describe: (cls) => `the class ${cls} has no such member` },
  "missing-but-getattr": {
    label: NO_SUCH_MEMBER,
    describe: (cls) => `the class ${cls} defines no such member, though its __getattr__ may answer to the name`,
  },
  failed: { label: "objinv failed", describe: (error) => `objinv failed to follow it: ${error}` },
  unknown: { label: "cause unknown", describe: () => "" },
} as const satisfies Record<string, Wording>;

export interface Cause {
  readonly kind: keyof typeof CAUSES;
  /** The place, package or project that its wording names. */
  readonly subject?: string;
  /** The name was not seen to exist, so the warning also lists the nearest names. */
  readonly mayBeTypo?: boolean;
}

export const UNKNOWN: Cause = { kind: "unknown" };

/** Whether the nearest names are worth offering. They are not if the name exists, since it is then no typing slip. */
export function wantsNearest({ kind, mayBeTypo = false }: Cause): boolean {
  return mayBeTypo || ["missing", "missing-member", "missing-but-getattr", "unknown"].includes(kind);
}

function definedAt(place: string): string {
  return place && `, defined at ${place}`;
}
