// Follows dotted names through a program, as attribute access would.
import { leafOf, parentOf } from "../names.js";
import type { Binding, Program, PyObject } from "./program.js";

/** No real name has this many segments. */
const DEEPEST = 64;

/** What a name leads to. */
export interface ResolvedName {
  /** The module or class that the last segment was looked up in. None for a module that is imported by this name. */
  readonly parent?: PyObject;
  readonly binding: Binding;
}

export class NameResolver {
  readonly #program: Program;
  readonly #known = new Map<string, readonly ResolvedName[]>();

  constructor(program: Program) {
    this.#program = program;
  }

  /** Everything a name can mean, attributes first: `pack.x` may be a class in `pack` and a submodule at once. */
  resolve(name: string, depth = 0): readonly ResolvedName[] {
    const known = this.#known.get(name);
    if (known || !name || depth > DEEPEST) return known ?? [];
    const leaf = leafOf(name);
    const found = this.resolve(parentOf(name), depth + 1).flatMap(({ binding: { object: parent } }): ResolvedName[] => {
      const binding = (parent.kind === "class" ? definerOf(parent, leaf) : parent)?.members.get(leaf);
      return binding ? [{ parent, binding }] : [];
    });
    const module = this.#program.modules.get(name);
    const all = module
      ? [...found.filter(({ binding }) => binding.object !== module.object), { binding: module }]
      : found;
    this.#known.set(name, all);
    return all;
  }

  objects(name: string, kind?: PyObject["kind"]): PyObject[] {
    return this.resolve(name)
      .map(({ binding }) => binding.object)
      .filter((object) => !kind || object.kind === kind);
  }
}

/** The first class in the MRO that has the member, or may have it although its text does not show it. */
export function definerOf(cls: PyObject, member: string): PyObject | undefined {
  return cls.mro?.find((ancestor) => ancestor.members.has(member) || ancestor.mayDefine?.(member));
}
