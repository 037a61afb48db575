// The text that autodoc, or a tool like it, may show for an object: its own, and what it inherits.
import { leafOf, parentOf } from "../names.js";
import type { PyObject } from "../python/program.js";
import type { Definitions, Origin } from "./definitions.js";

export type TextPart = "header" | "body" | "docstring" | "attributeDocs";
export type DefinitionPath = Pick<Origin, "module" | "qualname">;

/** The parts of one definition's text that may be shown, such as only the docstring of an overridden method. */
export interface Passage extends DefinitionPath {
  readonly parts: readonly TextPart[];
}

export class Passages {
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
    // For the alias `Short = Long`, a `#:` comment above the assignment may be shown too.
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

  /** Each definition of a member in the class and its bases, starting with the one that Python uses. */
  #definers(cls: PyObject, member: string): Origin[] {
    return [...this.#definitions.ancestorsOf(cls)].flatMap(({ members }) => {
      const held = members.get(member)?.object;
      return (held && this.#definitions.originOf(held)) ?? [];
    });
  }
}
