// What the last Sphinx build worked out from the source. While all that it depended on is the same, a rebuild reuses it.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { obtain } from "../collections.js";
import { ifPossible } from "../errors.js";
import { isWithinAny } from "../names.js";
import type { ModuleFiles, SourceTree } from "../python/source-tree.js";
import { type Environment, searchPath } from "./search-path.js";
import { writeAtomically } from "./write.js";

interface Saved {
  /** The modules that were looked up, whether or not they exist. */
  readonly modules: readonly string[];
  readonly digest: string;
  readonly results: Map<string, unknown>;
}

export class BuildCache {
  /** The project's own modules, and those with all others on `sys.path`. Work that is cached must read through these. */
  readonly own: SourceTree;
  readonly path: Pick<SourceTree, "find">;
  readonly #file: string | undefined;
  readonly #ofInputs: string;
  /** A hash of each module, as it was when first looked up. */
  readonly #hashes = new Map<string, string>();
  readonly #results: Map<string, unknown>;
  readonly #savedSize: number;

  /** `inputs` are all that the work depends on, apart from modules. With no `file`, nothing is kept. */
  constructor(file: string | undefined, inputs: Parts, own: SourceTree, environment: Environment) {
    const path = searchPath(own, environment);
    const isOwn = (module: string): boolean => isWithinAny(module, own.packages);
    const find = (module: string): ModuleFiles | undefined => {
      const files = path.find(module);
      obtain(this.#hashes, module, () => hashOfModule(files, isOwn(module) ? own.submodules(module) : []));
      return files;
    };
    this.path = { find };
    this.own = {
      packages: own.packages,
      submodules: (module) => own.submodules(module),
      find: (module) => (isOwn(module) ? find(module) : own.find(module)),
    };
    this.#file = file;
    this.#ofInputs = digestOf(inputs);
    const saved = file === undefined ? undefined : readSaved(file);
    for (const module of saved?.modules ?? []) find(module);
    this.#results = saved?.digest === this.#digest() ? saved.results : new Map();
    this.#savedSize = this.#results.size;
  }

  /** The result that is kept under `key`, or else that of `work`, which must be plain data. */
  async obtain<T>(key: string, work: () => Promise<T>): Promise<T> {
    if (!this.#results.has(key)) this.#results.set(key, await work());
    return this.#results.get(key) as T;
  }

  /** The cache only saves time, so a file that cannot be written is no error. */
  save(): void {
    const file = this.#file;
    if (file === undefined || this.#results.size === this.#savedSize) return;
    const saved: Saved = { modules: [...this.#hashes.keys()], digest: this.#digest(), results: this.#results };
    ifPossible(() => writeAtomically(file, serialize(saved)));
  }

  #digest(): string {
    return digestOf([this.#ofInputs, JSON.stringify([...this.#hashes])]);
  }
}

function readSaved(file: string): Saved | undefined {
  try {
    const saved: Saved = deserialize(readFileSync(file));
    return { ...saved, modules: saved.modules.map(String) };
  } catch {
    return undefined;
  }
}

function hashOfModule(files: ModuleFiles | undefined, submodules: readonly string[]): string {
  const { isPackage, isCompiled, source, stub } = files ?? {};
  const outline = JSON.stringify([isPackage, isCompiled, source?.path, stub?.path, submodules]);
  return digestOf([outline, source?.read() ?? "", stub?.read() ?? ""]);
}

type Parts = readonly (string | Uint8Array)[];

export function digestOf(parts: Parts): string {
  return parts.reduce((hash, part) => hash.update(part).update("\0"), createHash("sha256")).digest("hex");
}
