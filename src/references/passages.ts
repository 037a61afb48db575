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

export function passagesShownFor(name: string, definitions: Definitions): Passage[] {
  const found = definitions.follow(name);
  const parent = parentOf(name) ? definitions.follow(parentOf(name)) : undefined;
  const cls = parent?.kind === "defined" && parent.object.kind === "class" ? parent.object : undefined;
  const { object, origin } = found.kind === "defined" ? found : {};
  // `from .closet import closet` leaves one name for a module and a function, and either may be meant.
  const asModule: Passage[] = [{ module: name, qualname: "", parts: ["docstring"] }];
  if (object?.kind === "module") return asModule;

  const inherited = cls ? inheritedDocstring(cls, leafOf(name), definitions) : [];
  if (origin && object?.kind === "function")
    return [...asModule, { ...origin, parts: ["header", "docstring"] }, ...inherited];
  const holder = cls ? passagesOfAttribute(cls, definitions) : passagesOfGlobal(parentOf(name), origin);
  if (object?.kind !== "class") return [...holder, ...inherited];
  // For the alias `Short = Long`, a `#:` comment above the assignment may be shown too.
  return [
    ...asModule,
    ...passagesOfClass(object, definitions),
    ...(leafOf(origin?.qualname ?? "") === leafOf(name) ? [] : holder),
  ];
}

function passagesOfClass(cls: PyObject, definitions: Definitions): Passage[] {
  const ancestors = originsOfAncestors(cls, definitions);
  const constructors = ["__init__", "__new__"].flatMap((method): Passage[] => {
    const [first] = definitionsOfMember(cls, method, definitions);
    return first ? [{ ...first, parts: ["header"] }, ...inheritedDocstring(cls, method, definitions)] : [];
  });
  const fields = ancestors.map((origin): Passage => ({ ...origin, parts: ["header", "body", "attributeDocs"] }));
  return [...firstDocstring(ancestors, definitions), ...constructors, ...fields];
}

/** An attribute is annotated and documented in a class's body, or in its `__init__`. */
function passagesOfAttribute(cls: PyObject, definitions: Definitions): Passage[] {
  return [...originsOfAncestors(cls, definitions), ...definitionsOfMember(cls, "__init__", definitions)].map(
    (origin) => ({
      ...origin,
      parts: ["body", "attributeDocs"],
    }),
  );
}

function passagesOfGlobal(shownIn: string, origin: Origin | undefined): Passage[] {
  const modules = [shownIn, origin?.module ?? shownIn];
  const typeStatement: Passage[] = origin ? [{ ...origin, parts: ["header"] }] : [];
  return [
    ...modules.map((module): Passage => ({ module, qualname: "", parts: ["body", "attributeDocs"] })),
    ...typeStatement,
  ];
}

function inheritedDocstring(cls: PyObject, member: string, definitions: Definitions): Passage[] {
  return firstDocstring(definitionsOfMember(cls, member, definitions), definitions);
}

function firstDocstring(origins: readonly Origin[], definitions: Definitions): Passage[] {
  const first = origins.find(({ module, qualname }) => definitions.textOf(module, qualname)?.docstring);
  return first ? [{ ...first, parts: ["docstring"] }] : [];
}

function originsOfAncestors(cls: PyObject, definitions: Definitions): Origin[] {
  return [...definitions.ancestorsOf(cls)].flatMap((ancestor) => definitions.originOf(ancestor) ?? []);
}

/** Each definition of a member in the class and its bases, starting with the one that Python uses. */
function definitionsOfMember(cls: PyObject, member: string, definitions: Definitions): Origin[] {
  return [...definitions.ancestorsOf(cls)].flatMap(({ members }) => {
    const held = members.get(member)?.object;
    return (held && definitions.originOf(held)) ?? [];
  });
}
