import { leafOf, withAncestors } from "../names.js";

export interface SourceFile {
  /** As it is shown to the user. */
  readonly path: string;
  /** Its bytes, or the reason that they cannot be read. */
  read(): Uint8Array | string;
}

/** What is on disk for one module. A namespace package, or a compiled module with no stub, has no file. */
export interface ModuleFiles {
  readonly isPackage: boolean;
  readonly isCompiled: boolean;
  readonly source?: SourceFile;
  readonly stub?: SourceFile;
}

/** The project's modules, found by name. */
export interface SourceTree {
  /** The project's own packages and top-level modules, by dotted name. */
  readonly packages: readonly string[];
  find(module: string): ModuleFiles | undefined;
  /** The full names of the modules directly in a package, sorted. */
  submodules(module: string): readonly string[];
}

const NOT_LIBRARY = /^(?:__main__|tests?|test_\w+|\w*_tests?|_examples|conftest|setup|benchmarks?)$/;
const BUILD_OUTPUT = /^(?:_?build|dist|v?env|node_modules)$/;

/**
 * Every module of the library, each package before its contents.
 * Tests, scripts and build folders are left out, unless the docs have entries in them, as with `django.test`.
 */
export function libraryModules(tree: SourceTree, documented: readonly string[]): string[] {
  const inDocs = withAncestors(documented);
  const isLeftOut = (module: string): boolean => {
    const leaf = leafOf(module);
    const suspect = NOT_LIBRARY.test(leaf) || (BUILD_OUTPUT.test(leaf) && !tree.find(module)?.source);
    return suspect && (leaf === "__main__" || !inDocs.has(module));
  };
  const below = (module: string): string[] => [
    module,
    ...tree
      .submodules(module)
      .filter((name) => !isLeftOut(name))
      .flatMap(below),
  ];
  return tree.packages.flatMap(below);
}
