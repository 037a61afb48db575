// The `import` and `from … import` statements.
import { isPublic, rootOf } from "../../names.js";
import type { ImportedName, StatementOf } from "../syntax/tree.js";
import { bind } from "./assign.js";
import { absentFrom, externalAttribute, moduleAttribute } from "./attributes.js";
import { catches, type Frame, warn } from "./frame.js";
import { absoluteName, findModule, importModule, isBlind, isOwn, packageOf } from "./modules.js";
import { itemsOf, type Module, opaque, textOf, textsOf, type Value } from "./values.js";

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
    findModule(first, frame),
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
  if (names === "*") importStar(source, name ?? written, frame);
  for (const { name, alias } of names === "*" ? [] : names) {
    bind(frame, alias ?? name, importName(source, name, frame), alias === name ? "import-as-itself" : "import", name);
  }
}

/** Each name that is imported for type checkers alone, with the path that it is imported by. */
export function typingImports(module: Module): [string, string][] {
  return module.typingOnly.flatMap((statement): [string, string][] => {
    if (statement.kind === "import")
      return statement.names.map(({ name, alias }) => (alias ? [alias, name] : [rootOf(name), rootOf(name)]));
    if (statement.kind !== "from" || statement.names === "*") return [];
    const source = absoluteName(statement.module, packageOf(module));
    return source ? statement.names.map(({ name, alias }) => [alias ?? name, `${source}.${name}`]) : [];
  });
}

/** A stub never runs, so its imports set nothing off, and may name what exists only for a type checker. */
function importForStub(module: string, { name, alias }: ImportedName, frame: Frame): void {
  const later = (): Value | undefined => {
    const { modules } = frame.machine;
    const source = modules.get(module);
    return (source?.kind === "module" ? source.scope.get(name) : undefined) ?? modules.get(`${module}.${name}`);
  };
  bind(frame, alias ?? name, { kind: "opaque", later }, alias === name ? "import-as-itself" : "import", name);
}

/** What `from source import name` gives: an attribute, or else a submodule. */
export function importName(source: Value, name: string, frame: Frame): Value {
  if (source.kind === "external") return externalAttribute(source.path, name, frame);
  if (source.kind !== "module") return opaque();
  const attribute = moduleAttribute(source, name, frame);
  if (attribute) return attribute;
  const submodule = `${source.name}.${name}`;
  const isNamespace = source.files.isPackage && !source.files.source && !source.files.stub;
  if (frame.machine.modules.get(submodule) || frame.machine.tree.find(submodule) || isNamespace)
    return importModule(submodule, frame);

  const isClosed =
    source.state === "done" && source.files.source && !source.scope.open && source.blindStars.length === 0;
  if (isClosed && !catches(frame.run.guards, "ImportError") && !name.startsWith("__"))
    warn(frame, `cannot find ${name} in ${source.name}`);
  return absentFrom(source, name, "ImportError", frame);
}

function importStar(source: Value, name: string, frame: Frame): void {
  const { module } = frame;
  if (source.kind !== "module" || isBlind(source)) {
    const what = source.kind === "module" ? "a compiled module with no stub" : "outside the project";
    warn(frame, `cannot list the names that * takes from ${name}, which is ${what}`);
    if (source.kind === "module") module.blindStars.push(source);
    else module.scope.open = true;
    return;
  }
  const all = declaredNames(source);
  for (const member of all?.names ?? offeredNames(source)) {
    const value = all ? importName(source, member, frame) : source.scope.get(member);
    if (value) bind(frame, member, value, "star", member);
  }
  if (all ? all.isPartial : source.scope.open || source.scope.slots.has("__all__")) module.scope.open = true;
  if (!all) module.blindStars.push(...source.blindStars.filter((blind) => !module.blindStars.includes(blind)));
}

/** A module's `__all__`. Undefined when it has none, or none of it can be worked out: then the usual meaning holds. */
export function declaredNames({
  scope,
}: Module): { readonly names: readonly string[]; readonly isPartial: boolean } | undefined {
  const all = scope.get("__all__");
  const versions = all?.kind === "opaque" ? (all.candidates ?? []) : all ? [all] : [];
  const names = [...new Set(versions.flatMap(textsOf))];
  const isPartial = versions
    .map(itemsOf)
    .some(({ items, partial }) => partial || items.some((item) => textOf(item) === undefined));
  return versions.length === 0 || (isPartial && names.length === 0) ? undefined : { names, isPartial };
}

/** What `*` takes from a module with no `__all__`, or none that can be worked out. */
function offeredNames({ scope, files }: Module): string[] {
  // A stub's plain imports are for the type checker alone (PEP 484); a module's computed `__all__` is there to hide its own.
  const hidesImports = !files.source || (scope.slots.has("__all__") && !files.isPackage);
  return [...scope.slots]
    .filter(([name, { how }]) => isPublic(name) && !(hidesImports && how === "import"))
    .map(([name]) => name);
}
