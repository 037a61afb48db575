// Answers a Sphinx build's dead references: with a link, or with the cause and the nearest names.
import { removedBy } from "../alias/plan/removed.js";
import { obtain } from "../collections.js";
import { IndexedInventory } from "../inventory/indexed.js";
import { openModules } from "../io/read-source.js";
import { searchPath } from "../io/search-path.js";
import { DiskTree } from "../io/source-tree.js";
import { rootOf } from "../names.js";
import type { Cause } from "../references/causes.js";
import type { Reference } from "../references/reference.js";
import { type Answer, ReferenceResolver } from "../references/resolver.js";
import { Suggestions } from "../references/suggestions.js";
import type { SphinxBuild } from "./sphinx-build.js";

export interface BuildReferences {
  /** `isQuiet` says that there is nothing to link to, so that no warning is due. */
  resolve(reference: Reference): Answer & { readonly isQuiet: boolean };
  suggest(reference: Reference): string[];
}

export async function referencesOf(build: SphinxBuild): Promise<BuildReferences> {
  const { project, sources, evidence, result, external, options } = build;
  const { inventory, environment, intersphinx } = project;
  const reader = await openModules(searchPath(new DiskTree(sources), environment), environment.version);
  const resolver = new ReferenceResolver(
    {
      built: IndexedInventory.of(inventory),
      aliases: result.aliases,
      program: evidence.source ?? { modules: new Map(), packages: [], warnings: [] },
      isRemoved: removedBy(evidence.removed ?? []),
    },
    {
      ...external,
      reader,
      standardModules: environment.standardModules,
      unloaded: Object.keys(intersphinx).filter((key) => intersphinx[key]?.length === 0),
    },
  );
  const isQuiet = ({ kind }: Cause, { position }: Reference): boolean => {
    if (options.quietTypes === "none") return false;
    if (kind === "type-variable") return true;
    return (
      position === "signature" &&
      (kind === "private-type-alias" || (kind === "type-alias" && options.quietTypes === "all"))
    );
  };
  const own = new Suggestions(inventory.entries);
  const byPackage = new Map<string, Suggestions>();

  return {
    resolve(reference) {
      const answer = answerOrNone(resolver, reference);
      return { ...answer, isQuiet: answer.cause !== undefined && isQuiet(answer.cause, reference) };
    },
    suggest(reference) {
      const { target } = reference;
      const inDependency = (): Suggestions => new Suggestions(resolver.dependencies.entriesAround(target));
      const nearest = own.nearest(reference);
      const isDotted = nearest.length === 0 && target.includes(".");
      return isDotted ? obtain(byPackage, rootOf(target), inDependency).nearest(reference) : nearest;
    },
  };
}

/** This reads other projects' code, which may be anything. Trouble with one reference costs that link, and no more. */
function answerOrNone(resolver: ReferenceResolver, reference: Reference): Answer {
  try {
    return resolver.resolve(reference);
  } catch (error) {
    if (process.env.OBJINV_DEBUG) throw error;
    return { cause: { kind: "failed", subject: String(error) } };
  }
}
