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

export interface Authorship {
  /** Usually one. None when no text that can be read holds the target, as with an annotation that autodoc evaluated. */
  readonly modules: readonly string[];
  readonly declaredAs: Reference["declaredAs"];
}

type Part = "header" | "docstring" | "body";

/** Some parts of one definition's text. */
interface Passage extends Pick<Origin, "module" | "qualname"> {
  readonly parts: readonly Part[];
}

export function authorshipOf(reference: Reference, definitions: Definitions): Authorship {
  const { target, owner, docstring, module, isFromSource } = reference;
  // With no object around it, text from the source is the module's docstring.
  const names = new Set([docstring, owner || (isFromSource && !docstring ? module : "")].filter(Boolean));
  const passages = [...names].flatMap((name) => new Passages(definitions).shownFor(name));
  const textOf = ({ module, qualname }: Passage): DefinitionText | undefined => definitions.textOf(module, qualname);

  const word = new RegExp(`(?<!\\w|\\w\\.)${target.replaceAll(".", "\\.")}(?!\\w)`);
  const authors = passages.filter((passage) => passage.parts.some((part) => word.test(textOf(passage)?.[part] ?? "")));
  const head = rootOf(target);
  const isParameter = passages.some(
    (passage) => passage.parts.includes("header") && textOf(passage)?.parameters.has(head),
  );
  // In `class Bag[T]`, the methods see T too.
  const isTypeParameter = ({ module, qualname }: Pick<Origin, "module" | "qualname">): boolean =>
    qualname !== "" &&
    (definitions.textOf(module, qualname)?.typeParameters.has(head) ||
      isTypeParameter({ module, qualname: parentOf(qualname) }));
  return {
    modules: [...new Set(authors.map(({ module }) => module))],
    declaredAs: authors.some(isTypeParameter)
      ? "type-parameter"
      : reference.declaredAs || (isParameter ? "parameter" : ""),
  };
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
    const fields = ancestors.map((origin): Passage => ({ ...origin, parts: ["header", "body"] }));
    return [...this.#firstDocstring(ancestors), ...constructors, ...fields];
  }

  /** An attribute is annotated and documented in a class's body, or in its `__init__`. */
  #attributes(cls: PyObject): Passage[] {
    return [...this.#ancestors(cls), ...this.#definers(cls, "__init__")].map((origin) => ({
      ...origin,
      parts: ["body"],
    }));
  }

  #globals(shownIn: string, origin: Origin | undefined): Passage[] {
    const modules = [shownIn, origin?.module ?? shownIn];
    const typeStatement: Passage[] = origin ? [{ ...origin, parts: ["header"] }] : [];
    return [...modules.map((module): Passage => ({ module, qualname: "", parts: ["body"] })), ...typeStatement];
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
