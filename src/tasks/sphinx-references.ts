// Answers a Sphinx build's dead references: with a link, or with the cause.

import { removedBy } from "../alias/plan/removed.js";
import { IndexedInventory } from "../inventory/indexed.js";
import { loadParser } from "../io/python-parser.js";
import { moduleReader } from "../python/trace/module-reader.js";
import { gatherKnowledge, type Knowledge } from "../references/knowledge.js";
import type { Answer, DeadReference } from "../references/reference.js";
import { resolveDead } from "../references/resolver.js";
import type { SphinxBuild } from "./sphinx-build.js";

export interface Resolver {
  resolve(reference: DeadReference): Answer;
  /** The names that are nearest to the reference's target. */
  suggest(reference: DeadReference): string[];
}

export async function resolverFor(build: SphinxBuild): Promise<Resolver> {
  const known = await knowledgeOf(build);
  return {
    resolve: (reference) => answerTo(reference, known),
    suggest: (reference) => known.suggestions.for(reference),
  };
}

async function knowledgeOf({ project, plan, cache, external }: SphinxBuild): Promise<Knowledge> {
  const { evidence, result } = await plan();
  const { standardModules, builtinMembers = {}, version } = project.environment;
  const reader = moduleReader(cache.path, await loadParser(), version);
  return gatherKnowledge(
    {
      built: IndexedInventory.of(project.inventory),
      aliases: result.aliases,
      program: evidence.source ?? { modules: new Map(), packages: [], warnings: [] },
      isRemoved: removedBy(evidence.removed ?? []),
    },
    {
      ...external,
      entries: external.entries(),
      reader,
      standardModules,
      builtinMembers,
      unloaded: project.intersphinx.unloaded,
    },
  );
}

/** This reads other projects' code, which may be anything. Trouble with one reference costs that link, and no more. */
function answerTo(reference: DeadReference, known: Knowledge): Answer {
  try {
    return resolveDead(reference, known);
  } catch (error) {
    if (process.env.OBJINV_DEBUG) throw error;
    return { cause: { kind: "failed", subject: String(error) } };
  }
}
