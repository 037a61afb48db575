// Reports where the source text leaves a documented object without an alias, and what would give it one.

import { append, groupBy } from "../../collections.js";
import type { Warning } from "../../errors.js";
import { isClass } from "../../inventory/entry-types.js";
import { isWithinAny, parentOf } from "../../names.js";
import { optionName } from "../../option-names.js";
import type { Binding, PyObject } from "../../python/program.js";
import { firstAndCount } from "../../text.js";
import type { Alias, AliasKind } from "../plan/claim.js";
import { type DocumentedObjects, isDefinition } from "./documented-objects.js";

/** One of a module's global names. */
interface Global {
  readonly name: string;
  readonly binding: Binding;
}

/** A name for one platform's class or function, where the docs have another platform's. */
interface UnlinkedTwin {
  readonly name: string;
  readonly documented: string;
  readonly place: string;
}

/**
 * Every warning about the source. One that costs a documented object an alias says so, and ends with advice.
 * `unprovenMembers` are the inherited members that code which cannot be followed may override.
 */
export function warningsAboutSource(
  docs: DocumentedObjects,
  aliases: readonly Alias[],
  unprovenMembers: readonly string[],
): Warning[] {
  const targetsOf = (wanted: AliasKind): string[] =>
    aliases.filter(({ kind }) => kind === wanted).map(({ target }) => target.name);
  const withRule = new Set(targetsOf("rule"));
  // Sphinx's `:canonical:` gives a defining path too.
  const withPath = new Set([
    ...targetsOf("definition"),
    ...[...docs.inventory.carried.values()].map(({ name }) => name),
  ]);
  const lacksDefiningPath = (name: string): boolean => !withRule.has(name) && !withPath.has(name);

  const unknown = unknownDefinitions(docs).filter(lacksDefiningPath);
  const objects = new Set(unknown.flatMap((name) => docs.resolver.objects(name)));
  const globals = globalsHolding(
    docs,
    ({ object, twins }) => objects.has(object) || isUndecided(object) || twins !== undefined,
  );
  const undecided = globals.filter(({ binding }) => isUndecided(binding.object));

  const twins = globals.flatMap((global) => unlinkedTwins(global, docs));

  const unaliased = new Set([...[...undecided, ...twins].map(({ name }) => name), ...unprovenMembers]);
  for (const { entry } of aliases) unaliased.delete(entry.name);
  return [
    ...explainWarnings(docs, unknown, globals, withRule),
    ...undecided
      .filter(({ name }) => unaliased.has(name))
      .flatMap((global) => warnIfUndecided(global, docs, lacksDefiningPath) ?? []),
    ...warnOfTwins(twins.filter(({ name }) => unaliased.has(name))),
    ...warnOfUnprovenMembers(
      docs,
      unprovenMembers.filter((name) => unaliased.has(name)),
    ),
  ];
}

function withAdvice(warning: Warning, affects: string): Warning {
  return { ...warning, affects, message: `${warning.message}; a rule or ${optionName("python")} can settle it` };
}

function isUndecided({ candidates = [] }: PyObject): boolean {
  return candidates.length > 0;
}

function globalsHolding({ program }: DocumentedObjects, isWanted: (binding: Binding) => boolean): Global[] {
  const globals: Global[] = [];
  for (const [module, { object }] of program.modules) {
    if (object.name !== module) continue;
    for (const [leaf, binding] of object.members)
      if (isWanted(binding)) globals.push({ name: `${module}.${leaf}`, binding });
  }
  return globals;
}

/** The project's documented classes and functions, outside any class, of which the source shows nothing. */
function unknownDefinitions({ program, resolver, inventory }: DocumentedObjects): string[] {
  const isUnknown = (object: PyObject): boolean => object.kind === "unknown" && !object.outside && !isUndecided(object);
  return inventory.originals
    .filter((entry) => entry.type === "py:function" || isClass(entry))
    .map(({ name }) => name)
    .filter((name) => resolver.objects(name).every(isUnknown))
    .filter(
      (name) => isWithinAny(parentOf(name), program.packages) && inventory.objectsAt(parentOf(name)).length === 0,
    );
}

/**
 * The trace's warnings. A documented name whose definition was not found is added to the first warning about a
 * module that imports or defines it, or else gets a warning of its own.
 */
function explainWarnings(
  docs: DocumentedObjects,
  names: readonly string[],
  globals: readonly Global[],
  withRule: ReadonlySet<string>,
): Warning[] {
  const { warnings, subjects, modules } = docs.program;
  const firstAbout = new Map<string, Warning>();
  for (const warning of warnings.toReversed())
    for (const module of subjects?.get(warning)?.modules ?? []) firstAbout.set(module, warning);

  const holdersOf = groupBy(globals, ({ binding }) => binding.object);
  const byCause = new Map<Warning, string[]>();
  const unexplained: string[] = [];
  for (const name of names) {
    const [object] = docs.resolver.objects(name);
    const holders = (object && holdersOf.get(object)) ?? [];
    // `f = decorate(_f)` shows where the object is made, if not what it is.
    if (holders.some(({ binding: { route } }) => route === "definition" || route === "assignment")) continue;
    const cause = [name, ...holders.map((one) => one.name)].map((one) => firstAbout.get(parentOf(one))).find(Boolean);
    if (cause) append(byCause, cause, name);
    // A name that certainly does not exist has no other path either.
    else if (object) unexplained.push(name);
  }

  const explained = warnings.map((warning): Warning => {
    const untraced = byCause.get(warning) ?? [];
    const unnamed = (subjects?.get(warning)?.objects ?? []).flatMap((object) => docs.namesOf(object).slice(0, 1));
    const affected = [...untraced, ...unnamed.filter((name) => !withRule.has(name))];
    const message = `${warning.message}, so ${firstAndCount(affected)} may lack an alias`;
    return affected[0] ? withAdvice({ ...warning, message }, affected[0]) : warning;
  });
  const own = [...groupBy(unexplained, parentOf)].map(([module, group]) => {
    const message = `cannot find the definition of ${firstAndCount(group)}, so that path gets no alias`;
    return withAdvice({ place: modules.get(module)?.place, message }, group[0] ?? module);
  });
  return [...explained, ...own];
}

/** `X = A if unknown else B`, where either A or X is documented. */
function warnIfUndecided(
  { name, binding: { object, route, place } }: Global,
  docs: DocumentedObjects,
  lacksDefiningPath: (name: string) => boolean,
): Warning | undefined {
  const candidates = object.candidates ?? [];
  const isDocumented = docs.inventory.objectsAt(name).length > 0;
  const documented = candidates.flatMap((candidate) => docs.namesOf(candidate).slice(0, 1));
  const paths = candidates.flatMap((one) => (isDefinition(one) && one.name && one.name !== name ? one.name : []));
  const oneOf = (names: readonly string[]): string =>
    `only a running program can tell whether it is ${names.join(" or ")}${names.length > 1 ? "" : " or something else"}`;
  if (documented[0] && !isDocumented && route !== "import")
    return withAdvice({ place, message: `no alias ${name}: ${oneOf(documented)}` }, documented[0]);
  if (isDocumented && documented.length === 0 && paths.length > 0 && lacksDefiningPath(name))
    return withAdvice({ place, message: `no alias for where ${name} is defined: ${oneOf([...new Set(paths)])}` }, name);
  return undefined;
}

/** Where each platform has its own `swing`, the names that lead to another one than the documented one. */
function unlinkedTwins({ name, binding }: Global, docs: DocumentedObjects): UnlinkedTwin[] {
  const { object, twins = [], route, place } = binding;
  const [documented] = [object, ...twins].flatMap((one) => docs.namesOf(one));
  if (!documented || twins.length === 0) return [];
  const paths =
    docs.namesOf(object).length > 0 ? twins.flatMap((twin) => twin.name ?? []) : route === "import" ? [] : [name];
  const isUnlinked = (path: string): boolean =>
    docs.inventory.objectsAt(path).length === 0 &&
    docs.resolver.objects(path).some((one) => docs.namesOf(one).length === 0);
  return paths.filter(isUnlinked).map((path) => ({ name: path, documented, place }));
}

/** One warning for each module, since one test on the platform often chooses many names. */
function warnOfTwins(twins: readonly UnlinkedTwin[]): Warning[] {
  return [...groupBy(twins, ({ name }) => parentOf(name))].map(([module, group]) => {
    const { documented = module, place } = group[0] ?? {};
    const names = [...new Set(group.map(({ name }) => name))];
    return withAdvice(
      { place, message: `no alias ${firstAndCount(names)}: ${documented} documents another platform's version` },
      documented,
    );
  });
}

/** One warning for each module, since one unread base or metaclass is behind many members. */
function warnOfUnprovenMembers({ resolver }: DocumentedObjects, members: readonly string[]): Warning[] {
  return [...groupBy(members, (member) => parentOf(parentOf(member))).values()].map((group) => {
    const cls = parentOf(group[0] ?? "");
    const cause = "a base that cannot be read, or code that runs at import, may override what is inherited";
    const message = `no alias ${firstAndCount(group)}: ${cause}`;
    return withAdvice({ place: resolver.resolve(cls)[0]?.binding.place, message }, cls);
  });
}
