// All that the answers to a build's references depend on. While that stays the same, a rebuild need not ask again.
import { createHash } from "node:crypto";
import { obtain } from "../collections.js";
import { searchPath } from "../io/search-path.js";
import { DiskTree } from "../io/source-tree.js";
import type { ModuleFiles, SourceTree } from "../python/source-tree.js";
import type { SphinxBuild } from "./sphinx-build.js";

interface InputsDigest {
  /** The modules that were looked up, whether or not they exist. */
  readonly modules: readonly string[];
  readonly digest: string;
}

/** Finds the modules on the build's `sys.path`, and keeps a hash of each as it was when first found. */
export class BuildInputs implements Pick<SourceTree, "find"> {
  readonly #path: Pick<SourceTree, "find">;
  readonly #ownModules: readonly string[];
  readonly #ofProject: string;
  readonly #hashes = new Map<string, string>();

  /** `description` is the project as the extension sent it, with its entries and those of intersphinx. */
  constructor({ project, sources, settings, evidence, result }: SphinxBuild, description: string) {
    this.#path = searchPath(new DiskTree(sources), project.environment);
    this.#ownModules = [...(evidence.source?.modules.keys() ?? [])];
    const aliases = result.aliases.map(({ entry }) => entry);
    this.#ofProject = hashOf(description, JSON.stringify([settings, aliases, this.#ownModules]));
  }

  find(module: string): ModuleFiles | undefined {
    const files = this.#path.find(module);
    obtain(this.#hashes, module, () => {
      const kind = JSON.stringify([files?.isPackage, files?.isCompiled, files?.source?.path, files?.stub?.path]);
      return hashOf(kind, files?.source?.read() ?? "", files?.stub?.read() ?? "");
    });
    return files;
  }

  /** One hash of the project, of the modules that this build has looked up, and of the `earlier` build's. */
  digest(earlier: readonly string[]): InputsDigest {
    for (const module of [...this.#ownModules, ...earlier]) if (!this.#hashes.has(module)) this.find(module);
    const modules = [...this.#hashes.keys()].sort();
    const hashes = modules.map((module) => `${module} ${this.#hashes.get(module)}`);
    return { modules, digest: hashOf(this.#ofProject, hashes.join("\n")) };
  }
}

function hashOf(...parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part).update("\0");
  return hash.digest("hex");
}
