// What a name means to the author of a docstring: the module that it was written in, and that module's imports.
import { isWithinAny, leafOf, parentOf, rootOf } from "../names.js";
import { definerOf, type NameResolver } from "../python/name-resolver.js";
import type { Program, PyObject } from "../python/program.js";

export class Scopes {
  readonly #program: Program;
  readonly #resolver: NameResolver;
  /** The module that defines each object at its top level. */
  readonly #homes = new Map<PyObject, string>();
  readonly #outside = new Set<string>();

  constructor(program: Program, resolver: NameResolver) {
    this.#program = program;
    this.#resolver = resolver;
    for (const [name, { object: module }] of program.modules) {
      for (const { object, route } of module.name === name ? module.members.values() : []) {
        if (object.outside) this.#outside.add(rootOf(object.outside));
        else if (route === "definition") this.#homes.set(object, name);
      }
    }
  }

  /** The module whose text holds an object, even when the name is a re-export or `__module__` was set by hand. */
  homeOf(name: string): string | undefined {
    for (let outer = name; outer; outer = parentOf(outer)) {
      const home = this.#resolver.objects(outer).flatMap((object) => this.#homes.get(object) ?? [])[0];
      if (home !== undefined || this.#program.modules.has(outer)) return home ?? outer;
    }
    return undefined;
  }

  /** The full name that a dotted name stands for in a module's text, if the module binds its first segment. */
  qualify(module: string, name: string): string | undefined {
    const head = rootOf(name);
    // What a running program binds in its place is often a stand-in, such as `Any`.
    const path = this.#program.typingOnly?.get(`${module}.${head}`);
    if (path) return path + name.slice(head.length);
    return this.#program.modules.get(module)?.object.members.has(head) ? `${module}.${name}` : undefined;
  }

  isOwn(name: string): boolean {
    return isWithinAny(name, this.#program.packages);
  }

  /** Whether the project imports another project's package of this name. */
  isOutside(root: string): boolean {
    return this.#outside.has(root);
  }

  /** The name in another project that a name leads to, through an import or a base class. */
  outsideName(name: string): string | undefined {
    for (let outer = name; outer; outer = parentOf(outer)) {
      const [object] = this.#resolver.objects(outer);
      if (!object) continue;
      const owner = outer === parentOf(name) && object.kind === "class" ? definerOf(object, leafOf(name)) : object;
      // Python's own docs list builtins by their bare names.
      return owner?.outside && owner.outside.replace(/^builtins\./, "") + name.slice(outer.length);
    }
    return undefined;
  }
}
