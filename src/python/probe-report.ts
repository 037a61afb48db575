// From the facts that probe.py reports to a program.
import type { Warning } from "../errors.js";
import { isIdentifier, isPublic, isWithinAny, leafOf, parentOf } from "../names.js";
import type { Binding, Program, PyObject, Route } from "./program.js";
import type { SourceTree } from "./source-tree.js";

/** Objects refer to one another by their place in `objects`. */
export interface ProbeReport {
  readonly modules: Readonly<Record<string, number>>;
  readonly objects: readonly Facts[];
}

interface Facts {
  readonly kind: PyObject["kind"];
  readonly name: string | null;
  readonly members?: Readonly<Record<string, number>>;
  /** The names of a module that raised something other than AttributeError when they were read. */
  readonly unreadable?: readonly string[];
  readonly mro?: readonly number[];
  /** The names that a class annotates, or that its `__init__` sets. */
  readonly fields?: readonly string[];
  readonly all?: readonly string[] | null;
  readonly isPackage?: boolean;
}

/** What an interpreter saw. */
export interface RuntimeProgram extends Program {
  /** The source files and stubs of the modules that it imported. */
  readonly importedFiles: ReadonlySet<string>;
}

const PLACE = "the interpreter";

export function programOf(report: ProbeReport, tree: SourceTree, warnings: readonly Warning[]): RuntimeProgram {
  const { packages } = tree;
  // An extension module may give itself a `__name__` that nothing imports it by.
  const imported = new Map(Object.entries(report.modules));
  const moduleNames = new Map([...imported].reverse().map(([name, number]) => [number, name]));
  const objects = report.objects.map(({ kind, name, mro, unreadable }, number) => ({
    kind,
    name: (name !== null && imported.get(name) === number ? name : (moduleNames.get(number) ?? name)) ?? undefined,
    outside: kind === "class" && name !== null && !isWithinAny(name, packages) ? name : undefined,
    members: new Map<string, Binding>(),
    mro: mro && ([] as PyObject[]),
    mayDefine: unreadable && ((member: string) => unreadable.includes(member)),
  }));

  for (const [number, owner] of objects.entries()) {
    const { members = {}, mro = [], fields = [], all, isPackage } = report.objects[number] as Facts;
    const listed = all ? new Set(all) : undefined;
    for (const [leaf, held] of Object.entries(members)) {
      // After `other.Base.run = run`, the docs of a subclass's `run` may well describe the method that was replaced.
      const isPatchedIn = owner.outside !== undefined && isWithinAny(objects[held]?.name ?? "", packages);
      const object: PyObject | undefined = isPatchedIn ? { kind: "unknown", members: new Map() } : objects[held];
      const isExported = listed ? listed.has(leaf) : isPackage === true && isPublic(leaf);
      if (!object || !isIdentifier(leaf)) continue;
      const route = inferRoute(owner, leaf, object, isExported);
      owner.members.set(leaf, { object, route, place: PLACE, isField: fields.includes(leaf) });
    }
    owner.mro?.push(...mro.flatMap((ancestor) => objects[ancestor] ?? []));
  }

  const modules = new Map<string, Binding>();
  for (const [name, number] of imported) {
    const object = objects[number];
    if (object) modules.set(name, { object, route: object.name === name ? "definition" : "shim", place: PLACE });
  }
  const files = [...imported.keys()].flatMap((name) => [tree.find(name)?.source, tree.find(name)?.stub]);
  return { modules, packages, warnings, importedFiles: new Set(files.flatMap((file) => file?.path ?? [])) };
}

/** The interpreter does not say which statement bound a name, so that is inferred from the object's own `__name__`. */
function inferRoute(owner: PyObject, leaf: string, { kind, name = "", outside }: PyObject, isExported: boolean): Route {
  if (kind === "module") return "import";
  if (name === `${owner.name}.${leaf}`) return "definition";
  if (owner.kind === "class" || (outside && leafOf(outside) !== leaf && isPublic(leaf))) return "assignment";
  if (parentOf(name) === owner.name && leafOf(name) !== leaf && isPublic(leaf)) return "assignment";
  return isExported ? "export" : "import";
}
