// The `import` and `from … import` statements.
import { rootOf } from "../../../names.js";
import type { ImportedName, StatementOf } from "../../syntax/tree.js";
import { declaredNames, mayHaveUnknownNames, starImportedNames } from "../exports.js";
import { catches, external, type Frame, warn } from "../frame.js";
import { absoluteName, isCompiledWithoutStub, packageOf } from "../module-files.js";
import { bind } from "../namespaces.js";
import { opaque, type Value } from "../values.js";
import { absentFrom, externalAttribute, moduleAttribute } from "./attributes.js";
import { importModule, isOwn, load } from "./modules.js";

export function importModules({ names }: StatementOf<"import">, frame: Frame): void {
  for (const { name, alias } of names) {
    const module = importModule(name, frame);
    if (!alias) bind(frame, rootOf(name), importModule(rootOf(name), frame), "import");
    else bind(frame, alias, asAttribute(name, frame) ?? module, name === alias ? "import-as-itself" : "import");
  }
}

/** `import a.b as c` binds the attribute `b` of `a`, which a class of that name may have taken from the submodule. */
function asAttribute(name: string, frame: Frame): Value | undefined {
  const [first = "", ...rest] = name.split(".");
  return rest.reduce(
    (owner, part) => (owner?.kind === "module" ? owner.scope.get(part) : undefined),
    load(first, frame.project),
  );
}

export function importFrom({ module: written, names }: StatementOf<"from">, frame: Frame): void {
  const name = absoluteName(written, packageOf(frame.module));
  if (name === undefined) warn(frame, `the import from ${written} climbs out of the top-level package`);
  if (!frame.module.files.source && name !== undefined && names !== "*" && isOwn(name, frame)) {
    for (const imported of names) importForStub(name, imported, frame);
    return;
  }
  const source = name === undefined ? opaque() : importModule(name, frame);
  if (names === "*") importStar(frame.project.starSource?.(name ?? "") ?? source, name ?? written, frame);
  for (const { name, alias } of names === "*" ? [] : names) {
    bind(frame, alias ?? name, importName(source, name, frame), alias === name ? "import-as-itself" : "import", name);
  }
}

/** A stub never runs, so an import in it traces no other module, and may name what exists only for a type checker. */
function importForStub(module: string, { name, alias }: ImportedName, frame: Frame): void {
  const resolveLater = (): Value | undefined => {
    const { modules } = frame.project;
    const source = modules.get(module);
    return (source?.kind === "module" ? source.scope.get(name) : undefined) ?? modules.get(`${module}.${name}`);
  };
  bind(frame, alias ?? name, { kind: "opaque", resolveLater }, alias === name ? "import-as-itself" : "import", name);
}

/** What `from source import name` gives: an attribute, or else a submodule. */
export function importName(source: Value, name: string, frame: Frame): Value {
  if (source.kind === "external") return externalAttribute(source.path, name, frame);
  if (source.kind !== "module") return opaque();
  const attribute = moduleAttribute(source, name, frame);
  if (attribute) return attribute;
  const submodule = `${source.name}.${name}`;
  const isNamespace = source.files.isPackage && !source.files.source && !source.files.stub;
  if (frame.project.modules.get(submodule) || frame.project.tree.find(submodule) || isNamespace)
    return importModule(submodule, frame);

  source.optionalNames.add(name);
  const isClosed = source.state === "done" && source.files.source && !mayHaveUnknownNames(source);
  if (isClosed && !catches(frame.run.caught, "ImportError") && !name.startsWith("__"))
    warn(frame, `cannot find ${name} in ${source.name}`);
  return absentFrom(source, name, "ImportError", frame);
}

function importStar(source: Value, name: string, frame: Frame): void {
  const { module } = frame;
  if (source.kind !== "module" || isCompiledWithoutStub(source)) {
    const what = source.kind === "module" ? "a compiled module with no stub" : "outside the project";
    warn(frame, `cannot list the names that * takes from ${name}, which is ${what}`);
    if (source.kind === "module") module.compiledStarImports.push(source);
    else module.scope.hasUnknownNames = true;
    return;
  }
  const all = declaredNames(source);
  for (const member of all?.names ?? starImportedNames(source)) {
    // A module that is traced alone knows all that it imports by path only.
    const from = frame.project.starSource ? external(frame.project, name) : undefined;
    const value = from || all ? importName(from ?? source, member, frame) : source.scope.get(member);
    if (value) bind(frame, member, value, "star", member);
  }
  if (all ? all.isPartial : source.scope.hasUnknownNames || source.scope.variables.has("__all__"))
    module.scope.hasUnknownNames = true;
  if (!all)
    module.compiledStarImports.push(
      ...source.compiledStarImports.filter((compiled) => !module.compiledStarImports.includes(compiled)),
    );
}
