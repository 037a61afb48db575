// The modules that a build's interpreter could import, found on its `sys.path`. None is imported.

import { obtain } from "../collections.js";
import { ifPossible } from "../errors.js";
import { isWithinAny, rootOf } from "../names.js";
import type { PythonVersion } from "../python/program.js";
import type { ModuleFiles, SourceTree } from "../python/source-tree.js";
import { statOf } from "./files.js";
import { DiskTree } from "./source-tree.js";

export interface Environment {
  /** `sys.path`. */
  readonly path: readonly string[];
  /** `sys.builtin_module_names`, which have no file. */
  readonly builtinModules: readonly string[];
  /** `sys.stdlib_module_names`, which Python 3.9 lacks. */
  readonly standardModules: readonly string[];
  /** The public members of each class in `builtins`. */
  readonly builtinMembers?: Readonly<Record<string, readonly string[]>>;
  readonly version: PythonVersion;
}

/** A folder on `sys.path` holds modules just as a namespace package does, so each is read as one of this name. */
const FOLDER = "sys_path";

/** The project's own modules, and then those on the path. */
export function searchPath(own: SourceTree, { path, builtinModules }: Environment): Pick<SourceTree, "find"> {
  const folders = path.filter((folder) => statOf(folder)?.isDirectory()).map((path) => ({ name: FOLDER, path }));
  const [each, all] = [folders.map((folder) => new DiskTree([folder])), new DiskTree(folders)];
  const trees = new Map<string, SourceTree>();
  // The first package or module of a name wins. Bare folders of that name make a namespace package together.
  const treeOf = (root: string): SourceTree =>
    each.find((tree) => {
      const files = findIn(tree, root);
      return files?.source ?? files?.isCompiled;
    }) ?? all;

  return {
    find(module) {
      if (isWithinAny(module, own.packages)) return own.find(module);
      if (builtinModules.includes(module)) return { isPackage: false, isCompiled: true };
      return findIn(
        obtain(trees, rootOf(module), () => treeOf(rootOf(module))),
        module,
      );
    },
  };
}

/** Like Python, it passes over a folder that it may not list. */
function findIn(tree: SourceTree, module: string): ModuleFiles | undefined {
  return ifPossible(() => tree.find(`${FOLDER}.${module}`));
}
