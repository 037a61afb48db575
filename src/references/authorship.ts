// Finds the module in which a reference was written. A name means what it meant there, whichever page shows it.
//
// autodoc shows text from many places under one object: an inherited docstring, a base's `__init__` as the class's
// signature, the fields of a base dataclass. Of all the text that it may show, the part that holds the reference's
// target is where the reference was written.
import { leafOf, parentOf, rootOf } from "../names.js";
import type { DefinitionText } from "../python/syntax/definition-text.js";
import { type Described, namesDescribedIn } from "../python/syntax/docstring-names.js";
import type { Definitions } from "./definitions.js";
import { type DefinitionPath, type Passage, passagesShownFor, type TextPart } from "./passages.js";
import { type DeadReference, isInType } from "./reference.js";

/** A module in which the reference was written. */
export interface WrittenIn {
  readonly module: string;
  /** The full name that the target stands for there, if the module or the class around it binds its first segment. */
  readonly fullName?: string;
}

export interface Authorship {
  /** Usually one module. It is empty if the source nowhere spells the target, as when autodoc evaluated an annotation. */
  readonly writtenIn: readonly WrittenIn[];
  /** The target is written in code, and so is certainly a name. In a docstring it may be just a word. */
  readonly isCode: boolean;
  /** What the signature or the docstring itself defines under the target's first segment. */
  readonly definedAs?: Described;
  readonly isTypeParameter: boolean;
  /** It was written outside any class, even if a class shows it, as after `class Job: run = run_job`. */
  readonly isOutsideClass: boolean;
}

const CODE: readonly TextPart[] = ["header", "body"];
const DOCS: readonly TextPart[] = ["docstring", "attributeDocs"];

export function authorshipOf(reference: DeadReference, definitions: Definitions): Authorship {
  const { target, owner, docstring, module, isFromSource, position, declaredAs } = reference;
  // With no object around it, text from the source is the module's docstring.
  const names = new Set([docstring, owner || (isFromSource && !docstring ? module : "")].filter(Boolean));
  const passages = [...names].flatMap((name) => passagesShownFor(name, definitions));
  const textOf = ({ module, qualname }: DefinitionPath): DefinitionText | undefined =>
    definitions.textOf(module, qualname);

  const word = new RegExp(`(?<!\\w|\\w\\.)${target.replaceAll(".", "\\.")}(?!\\w)`);
  const holdsTarget = (passage: Passage, wanted: readonly TextPart[]): boolean =>
    passage.parts.some((part) => wanted.includes(part) && word.test(textOf(passage)?.[part] ?? ""));
  // A reference in prose was written in a docstring. One in a signature or a field may be from the code or a docstring.
  const authors = passages.filter((passage) => holdsTarget(passage, position === "prose" ? DOCS : [...CODE, ...DOCS]));
  const isTypeName = isInType(reference) && !target.includes(".");
  const aliases = isTypeName ? typeStatementsNamed(target, passages, authors.length === 0, definitions) : [];

  const headers = passages.filter(({ parts }) => parts.includes("header"));
  // For `class Bag[T]`, autodoc prints `Bases: Generic[typing.T]`.
  const variable = target.replace(/^typing\.|\.(?:args|kwargs)$/g, "");
  const scopes = [...authors, ...headers.slice(0, 1)].flatMap(scopesAround);
  const isInDocstringType = position === "type" && authors.some((author) => holdsTarget(author, DOCS));
  return {
    writtenIn: [...authors.flatMap((author) => meaningsIn(author, reference, definitions)), ...aliases],
    isCode: aliases.length > 0 || (!isInDocstringType && authors.some((author) => holdsTarget(author, CODE))),
    definedAs: declaredAs === "parameter" ? declaredAs : definitionOf(rootOf(target), headers, authors, definitions),
    isTypeParameter:
      (declaredAs === "type-parameter" && !variable.includes(".")) ||
      scopes.some((scope) => textOf(scope)?.typeParameters.has(variable)),
    isOutsideClass:
      authors.length > 0 && !authors.flatMap(scopesAround).some((scope) => isClassStatement(scope, definitions)),
  };
}

/** A docstring can describe a parameter that the signature lacks, as it does for `**kwargs`. */
function definitionOf(
  word: string,
  headers: readonly Passage[],
  authors: readonly Passage[],
  definitions: Definitions,
): Described | undefined {
  const functions = headers.filter((header) => !isClassStatement(header, definitions));
  if (functions.some(({ module, qualname }) => definitions.textOf(module, qualname)?.parameters.has(word)))
    return "parameter";
  const described = authors
    .filter(({ parts }) => parts.includes("docstring"))
    .map(({ module, qualname }) => namesDescribedIn(definitions.textOf(module, qualname)?.docstring ?? ""));
  return (["parameter", "result", "attribute"] as const).find((kind) => described.some((one) => one[kind].has(word)));
}

/** A definition, and each class around it. */
function scopesAround({ module, qualname }: DefinitionPath): DefinitionPath[] {
  return qualname ? [{ module, qualname }, ...scopesAround({ module, qualname: parentOf(qualname) })] : [];
}

function isClassStatement({ module, qualname }: DefinitionPath, definitions: Definitions): boolean {
  return definitions.textOf(module, qualname)?.header.startsWith("class") === true;
}

function meaningsIn(author: DefinitionPath, reference: DeadReference, definitions: Definitions): WrittenIn[] {
  const { module, qualname } = author;
  const { target } = reference;
  const head = rootOf(target);
  // Inside `Model`, the word `Meta` means the nested class `Model.Meta`, even if the module has a `Meta` too.
  const cls = scopesAround(author).find(
    (scope) =>
      isClassStatement(scope, definitions) &&
      isClassStatement({ module, qualname: `${scope.qualname}.${head}` }, definitions),
  );
  const fullName = cls ? `${module}.${cls.qualname}.${target}` : definitions.qualify(module, target);
  if (!fullName || !qualname || isInType(reference)) return [{ module, fullName }];

  // If a function imports the name again in its body, its docstring may mean that import or the module's.
  const local = new RegExp(`^from\\s+(\\w[\\w.]*)\\s+import\\b.*\\b${head}\\b`, "s");
  const sources = definitions.textOf(module, qualname)?.imports.flatMap((line) => local.exec(line)?.[1] ?? []) ?? [];
  return [{ module, fullName }, ...sources.map((source) => ({ module, fullName: `${source}.${target}` }))];
}

/**
 * Sphinx 7 and 8 print the alias that `type Grid = …` makes as `Grid`, though the code says `dt.Grid`, imports it
 * under another name, or reaches it through an alias of the module's own (`Row = dt.Grid[int]`).
 */
function typeStatementsNamed(
  name: string,
  passages: readonly Passage[],
  searchesModule: boolean,
  definitions: Definitions,
): WrittenIn[] {
  const isTypeStatement = (fullName: string): boolean => {
    const found = definitions.follow(fullName);
    const origin = found.kind === "defined" ? found.origin : undefined;
    if (!origin || leafOf(origin.qualname) !== name) return false;
    return definitions.textOf(origin.module, origin.qualname)?.header.startsWith("type") === true;
  };
  const spelling = new RegExp(`(?<![\\w.])(?:\\w+\\.)+${name}\\b|(?<=\\b${name} as )\\w+`, "g");
  return passages.flatMap(({ module, qualname, parts }) => {
    const code = parts.flatMap((part) => (CODE.includes(part) ? definitions.textOf(module, qualname)?.[part] : []));
    const top = searchesModule && code.length > 0 ? definitions.textOf(module, "") : undefined;
    const spellings = [...code, top?.body, ...(top?.imports ?? [])].join("\n").match(spelling) ?? [];
    return [...new Set([...spellings, ...(top ? [name] : [])])]
      .flatMap((one) => definitions.qualify(module, one) ?? [])
      .filter(isTypeStatement)
      .map((fullName) => ({ module, fullName }));
  });
}
