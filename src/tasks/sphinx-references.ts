// Answers a Sphinx build's dead references: with a link, or with the cause and the nearest names.
import { removedBy } from "../alias/plan/removed.js";
import { obtain } from "../collections.js";
import { IndexedInventory } from "../inventory/indexed.js";
import type { ExtensionOptions } from "../io/extension-options.js";
import { loadParser } from "../io/python-parser.js";
import { rootOf } from "../names.js";
import type { SourceTree } from "../python/source-tree.js";
import { moduleReader } from "../python/trace/module-reader.js";
import type { Cause } from "../references/causes.js";
import type { ExternalEntry } from "../references/dependencies.js";
import { type DeadReference, isInType, isPythonRole } from "../references/reference.js";
import { type Answer, ReferenceResolver } from "../references/resolver.js";
import { Suggestions } from "../references/suggestions.js";
import { type SphinxBuild, unloadedKeysOf } from "./sphinx-build.js";

export interface BuildAnswer extends Answer {
  /** There is nothing to link to, so no warning is due. */
  readonly isQuiet: boolean;
  /** `objinv_quiet_types = "all"` would make it quiet. */
  readonly canBeQuiet: boolean;
}

export interface BuildReferences {
  resolve(reference: DeadReference): BuildAnswer;
  suggest(reference: DeadReference): string[];
}

export async function referencesOf(build: SphinxBuild, path: Pick<SourceTree, "find">): Promise<BuildReferences> {
  const { project, evidence, result, external, options } = build;
  const { inventory, environment, intersphinx } = project;
  const reader = moduleReader(path, await loadParser(), environment.version);
  const built = IndexedInventory.of(inventory);
  const resolver = new ReferenceResolver(
    {
      built,
      aliases: result.aliases,
      program: evidence.source ?? { modules: new Map(), packages: [], warnings: [] },
      isRemoved: removedBy(evidence.removed ?? []),
    },
    {
      ...external,
      reader,
      standardModules: environment.standardModules,
      builtinMembers: environment.builtinMembers ?? {},
      unloaded: unloadedKeysOf(project),
    },
  );
  const { dependencies } = resolver;
  // Two labels of one section are both originals to their author. `:canonical:` names are not.
  const own = new Suggestions(
    inventory.entries.filter((entry) => entry.type.startsWith("std:") || !built.carried.has(entry)),
  );
  const others = new Map<string, Suggestions>();
  const among = (key: string, entries: () => readonly ExternalEntry[]): Suggestions =>
    obtain(others, key, () => new Suggestions(entries()));

  return {
    resolve(reference) {
      const answer = answerOrNone(resolver, reference);
      const isQuietWith = (setting: ExtensionOptions["quietTypes"]): boolean =>
        answer.cause !== undefined && isQuiet(answer.cause, reference, setting);
      return { ...answer, isQuiet: isQuietWith(options.quietTypes), canBeQuiet: isQuietWith("all") };
    },
    suggest(given) {
      const reference = { ...given, target: given.target.replace(/^[.~]+|`+$/g, "") };
      const { role, target, project, isExternal } = reference;
      const inProject = (key: string): string[] =>
        among(`${key}:`, () => dependencies.entriesOf(key)).nearest(reference);
      if (project) return inProject(project);
      const nearest = isExternal ? [] : own.nearest(reference);
      if (nearest.length > 0) return nearest;
      if (!isPythonRole(role)) return isExternal ? Object.keys(intersphinx).flatMap(inProject).slice(0, 3) : [];
      return target.includes(".")
        ? among(rootOf(target), () => dependencies.entriesAround(target)).nearest(reference)
        : [];
    },
  };
}

function isQuiet({ kind }: Cause, reference: DeadReference, setting: ExtensionOptions["quietTypes"]): boolean {
  // Earlier releases of objinv linked such a word, so a warning would fail a strict build that passed with them.
  if (kind === "plain-word") return true;
  if (setting === "none") return false;
  if (["type-variable", "typeshed", "metadata", "described"].includes(kind)) return true;
  if (kind === "parameter") return reference.isDefaultRole === true;
  return isInType(reference) && (kind === "private-type-alias" || (kind === "type-alias" && setting === "all"));
}

/** This reads other projects' code, which may be anything. Trouble with one reference costs that link, and no more. */
function answerOrNone(resolver: ReferenceResolver, reference: DeadReference): Answer {
  try {
    return resolver.resolve(reference);
  } catch (error) {
    if (process.env.OBJINV_DEBUG) throw error;
    return { cause: { kind: "failed", subject: String(error) } };
  }
}
