// In which module was a reference written? A name means what it meant there, whichever page shows it.
//
// autodoc shows text from many places under one object: an inherited docstring, a base's `__init__` as the class's
// signature, the fields of a base dataclass. Of all the text that it may show, the part that holds the reference's
// target is where the reference was written.
import { leafOf, parentOf, rootOf } from "../names.js";
import type { PyObject } from "../python/program.js";
import type { DefinitionText } from "../python/syntax/definition-text.js";
import type { Definitions, Origin } from "./definitions.js";
import type { Reference } from "./reference.js";

/** A module in which the reference was written. */
export interface Home {
  readonly module: string;
  /** The full name that the target stands for there, if the module or the class around it binds its first segment. */
  readonly bound?: string;
}

export interface Authorship {
  /** Usually one. None when no text that can be read holds the target, as with an annotation that autodoc evaluated. */
  readonly homes: readonly Home[];
  /** The class around it has an annotated attribute of that name. */
  readonly isField: boolean;
  readonly isParameter: boolean;
  readonly isTypeParameter: boolean;
}

type Part = "header" | "body" | "docstring" | "attributeDocs";
type Scope = Pick<Origin, "module" | "qualname">;

/** Some parts of one definition's text. */
interface Passage extends Scope {
  readonly parts: readonly Part[];
}

export function authorshipOf(reference: Reference, definitions: Definitions): Authorship {
  const { target, owner, docstring, module, isFromSource, position, declaredAs } = reference;
  // With no object around it, text from the source is the module's docstring.
  const names = new Set([docstring, owner || (isFromSource && !docstring ? module : "")].filter(Boolean));
  const passages = [...names].flatMap((name) => new Passages(definitions).shownFor(name));
  const textOf = ({ module, qualname }: Scope): DefinitionText | undefined => definitions.textOf(module, qualname);

  const word = new RegExp(`(?<!\\w|\\w\\.)${target.replaceAll(".", "\\.")}(?!\\w)`);
  // Prose never comes from code. A signature or a field can come from either, since a docstring can give both.
  const mayBeSource = (part: Part): boolean => position !== "prose" || part === "docstring" || part === "attributeDocs";
  const authors = passages.filter((passage) =>
    passage.parts.some((part) => mayBeSource(part) && word.test(textOf(passage)?.[part] ?? "")),
  );
  const headers = passages.filter(({ parts }) => parts.includes("header"));
  // For `class Bag[T]`, autodoc prints `Bases: Generic[typing.T]`.
  const variable = target.replace(/^typing\.|\.(?:args|kwargs)$/g, "");
  const [own] = headers;
  const scopes = [...authors, ...(own ? [own] : [])].flatMap(scopesAround);
  return {
    homes: authors.flatMap((author) => homesOf(author, reference, definitions)),
    isField: authors
      .flatMap(scopesAround)
      .some((scope) => isClass(scope, definitions) && textOf(scope)?.parameters.has(target)),
    isParameter: declaredAs === "parameter" || headers.some((header) => textOf(header)?.parameters.has(rootOf(target))),
    isTypeParameter:
      (declaredAs === "type-parameter" && !variable.includes(".")) ||
      scopes.some((scope) => textOf(scope)?.typeParameters.has(variable)),
  };
}

/** A definition, and each class around it. */
function scopesAround({ module, qualname }: Scope): Scope[] {
  return qualname ? [{ module, qualname }, ...scopesAround({ module, qualname: parentOf(qualname) })] : [];
}

function isClass({ module, qualname }: Scope, definitions: Definitions): boolean {
  return definitions.textOf(module, qualname)?.header.startsWith("class") === true;
}

function homesOf(author: Scope, { target, position }: Reference, definitions: Definitions): Home[] {
  const { module, qualname } = author;
  const head = rootOf(target);
  // A class that is nested in `Model` hides the module's name from all that is written in `Model`.
  const cls = scopesAround(author).find(
    (scope) => isClass(scope, definitions) && isClass({ module, qualname: `${scope.qualname}.${head}` }, definitions),
  );
  const bound = cls ? `${module}.${cls.qualname}.${target}` : definitions.qualify(module, target);
  if (!bound || !qualname || position === "signature") return [{ module, bound }];

  // A function that imports the name again in its body may mean either in its docstring.
  const local = new RegExp(`^from\\s+(\\w[\\w.]*)\\s+import\\b.*\\b${head}\\b`, "s");
  const sources = definitions.textOf(module, qualname)?.imports.flatMap((line) => local.exec(line)?.[1] ?? []) ?? [];
  return [{ module, bound }, ...sources.map((source) => ({ module, bound: `${source}.${target}` }))];
}

/** The text that autodoc, or a tool like it, may show for an object. */
class Passages {
  readonly #definitions: Definitions;

  constructor(definitions: Definitions) {
    this.#definitions = definitions;
  }

  shownFor(name: string): Passage[] {
    const found = this.#definitions.follow(name);
    const parent = parentOf(name) ? this.#definitions.follow(parentOf(name)) : undefined;
    const cls = parent?.kind === "defined" && parent.object.kind === "class" ? parent.object : undefined;
    const { object, origin } = found.kind === "defined" ? found : {};
    // `from .closet import closet` leaves one name for a module and a function, and either may be meant.
    const asModule: Passage[] = [{ module: name, qualname: "", parts: ["docstring"] }];
    if (object?.kind === "module") return asModule;

    const inherited = cls ? this.#inheritedDocstring(cls, leafOf(name)) : [];
    if (origin && object?.kind === "function")
      return [...asModule, { ...origin, parts: ["header", "docstring"] }, ...inherited];
    const holder = cls ? this.#attributes(cls) : this.#globals(parentOf(name), origin);
    if (object?.kind !== "class") return [...holder, ...inherited];
    // `#: Text.` above `Short = Long` is written where the alias is.
    return [...asModule, ...this.#ofClass(object), ...(leafOf(origin?.qualname ?? "") === leafOf(name) ? [] : holder)];
  }

  #ofClass(cls: PyObject): Passage[] {
    const ancestors = this.#ancestors(cls);
    const constructors = ["__init__", "__new__"].flatMap((method): Passage[] => {
      const [first] = this.#definers(cls, method);
      return first ? [{ ...first, parts: ["header"] }, ...this.#inheritedDocstring(cls, method)] : [];
    });
    const fields = ancestors.map((origin): Passage => ({ ...origin, parts: ["header", "body", "attributeDocs"] }));
    return [...this.#firstDocstring(ancestors), ...constructors, ...fields];
  }

  /** An attribute is annotated and documented in a class's body, or in its `__init__`. */
  #attributes(cls: PyObject): Passage[] {
    return [...this.#ancestors(cls), ...this.#definers(cls, "__init__")].map((origin) => ({
      ...origin,
      parts: ["body", "attributeDocs"],
    }));
  }

  #globals(shownIn: string, origin: Origin | undefined): Passage[] {
    const modules = [shownIn, origin?.module ?? shownIn];
    const typeStatement: Passage[] = origin ? [{ ...origin, parts: ["header"] }] : [];
    return [
      ...modules.map((module): Passage => ({ module, qualname: "", parts: ["body", "attributeDocs"] })),
      ...typeStatement,
    ];
  }

  #inheritedDocstring(cls: PyObject, member: string): Passage[] {
    return this.#firstDocstring(this.#definers(cls, member));
  }

  #firstDocstring(origins: readonly Origin[]): Passage[] {
    const first = origins.find(({ module, qualname }) => this.#definitions.textOf(module, qualname)?.docstring);
    return first ? [{ ...first, parts: ["docstring"] }] : [];
  }

  #ancestors(cls: PyObject): Origin[] {
    return [...this.#definitions.ancestorsOf(cls)].flatMap((ancestor) => this.#definitions.originOf(ancestor) ?? []);
  }

  /** Each definition of a member, the one in force first. */
  #definers(cls: PyObject, member: string): Origin[] {
    return [...this.#definitions.ancestorsOf(cls)].flatMap(({ members }) => {
      const held = members.get(member)?.object;
      return (held && this.#definitions.originOf(held)) ?? [];
    });
  }
}
