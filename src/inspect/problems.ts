// What `check` can find, and how each kind is worded.
import type { Entry, Inventory } from "../inventory/model.js";

interface Wording {
  /** A note may be just as its author meant it, and does not fail the check. */
  readonly isNote?: true;
  readonly heading: string;
  /** It must hold for any generator: Sphinx, mkdocstrings, mystmd, Documenter. */
  readonly advice: string;
  /** Shown instead when Sphinx wrote the inventory. */
  readonly sphinxAdvice?: string;
}

export const PROBLEMS = {
  refused: {
    heading: "Sphinx refuses the file",
    advice: "Save any text as UTF-8, then rewrite the file with objinv convert --to inv.",
  },
  empty: {
    heading: "Nothing can link to these docs",
    advice: "Check that the generator is set to write an inventory, and that no later step replaces the file.",
  },
  "no-name": {
    heading: "Sphinx skips an entry with no name",
    advice: "Put a name at the start of the line.",
  },
  "stray-line": {
    heading: "Sphinx skips lines that are no entry",
    advice: 'Each entry is one line of "name domain:type priority uri title"; a title may not hold a line break.',
  },
  "bad-priority": {
    heading: "Sphinx skips lines whose priority is not an integer",
    advice: "Have the generator write -1, 0, 1 or 2.",
  },
  "unreadable-name": {
    heading: "Sphinx cannot see names in which it takes a number for the priority",
    advice: "Rename each one, joining the number to the word before it.",
  },
  duplicate: {
    heading: "Duplicates lead to different places",
    advice: "Give each name one place: rename the others, or leave them out of the inventory.",
    sphinxAdvice: "Document each object once, and mark any other description :no-index:.",
  },
  "label-case": {
    heading: "Labels differ only in letter case",
    advice: "Sphinx's :ref: ignores case, so it reaches only one of them. Rename the others.",
  },
  "no-role": {
    heading: "No role finds these types",
    advice: "objinv alias adds each entry under its standard type.",
  },
  "outside-folder": {
    heading: "URIs lead out of the build folder, and were not followed",
    advice: "A URI must be relative to the root of the docs, and stay below it.",
  },
  "missing-page": {
    heading: "Pages are missing",
    advice:
      "Name the folder of the built HTML. If this is it, build it afresh, and look for a later step that moves pages.",
  },
  "page-case": {
    heading: "Pages are spelt in another letter case, so most servers will not find them",
    advice: "Build again into an empty folder. Where two pages differ only in case, rename one.",
    sphinxAdvice:
      "Build again into an empty folder. Where two pages differ only in case, rename one (see autosummary_filename_map).",
  },
  "missing-anchor": {
    heading: "Anchors are missing",
    advice: "Build again into an empty folder, and look for targets in content that the HTML leaves out.",
  },
  "term-case": {
    isNote: true,
    heading: "Terms differ only in letter case",
    advice: "Sphinx warns of a :term: that spells none of them exactly.",
  },
  "method-as-function": {
    isNote: true,
    heading: "Methods are listed as functions, so :meth: does not find them",
    advice: "objinv alias adds each one as a py:method too.",
  },
  "nameless-home-page": {
    isNote: true,
    heading: "The home page is an entry with no name, which Sphinx skips",
    advice: "mystmd lists it so. Give the page a label, for other projects to link to.",
  },
  "single-page": {
    isNote: true,
    heading: "URIs hold two #, so a browser opens the page at its top",
    advice: "Sphinx's singlehtml builder writes them so. Have other projects link to an html or dirhtml build.",
  },
  "extension-type": {
    isNote: true,
    heading: "Sphinx has no role of its own for these types",
    advice: "A Sphinx project that links to them needs the extension that defines them.",
  },
  "source-form": {
    isNote: true,
    heading: "Sphinx reads only the compressed form",
    advice: "objinv convert --to inv writes it.",
  },
} as const satisfies Record<string, Wording>;

export type ProblemKind = keyof typeof PROBLEMS;

export interface Problem {
  readonly kind: ProblemKind;
  /** What is wrong and where, on one line. */
  readonly message: string;
  /** The entry concerned, or the first of several. */
  readonly entry?: Entry;
}

export function isNote({ kind }: Problem): boolean {
  return "isNote" in PROBLEMS[kind];
}

/** The advice for each kind of problem, in the words of the generator that wrote this inventory. */
export function adviceFor({ entries }: Inventory): (kind: ProblemKind) => string {
  // No header names the generator, but Sphinx lists its general index in every build.
  const isFromSphinx = entries.some(({ name, type }) => name === "genindex" && type === "std:label");
  return (kind) => {
    const { advice, sphinxAdvice = advice }: Wording = PROBLEMS[kind];
    return isFromSphinx ? sphinxAdvice : advice;
  };
}
