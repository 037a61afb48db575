// All that is known of a build when its dead references are resolved.
import { isPython } from "../inventory/entry-types.js";
import { isWithinAny, withAncestors } from "../names.js";
import type { ModuleReader } from "../python/program.js";
import { type BuiltinMembers, ClassMembers } from "./class-members.js";
import { Definitions } from "./definitions.js";
import { Dependencies, type Intersphinx } from "./dependencies.js";
import type { ExternalRules } from "./external-rules.js";
import { type DocumentedProject, FullNames } from "./full-names.js";
import { Suggestions } from "./suggestions.js";

interface Surroundings extends Intersphinx {
  readonly reader: ModuleReader;
  readonly rules: ExternalRules;
  readonly builtinMembers: BuiltinMembers;
}

export type Knowledge = ReturnType<typeof gatherKnowledge>;

export function gatherKnowledge(project: DocumentedProject, surroundings: Surroundings) {
  const definitions = new Definitions(project.program, surroundings.reader, siblingsOf(project, surroundings));
  const members = new ClassMembers(definitions, surroundings.builtinMembers);
  const dependencies = new Dependencies(surroundings, definitions);
  const names = new FullNames(project, definitions, members, dependencies);
  const suggestions = new Suggestions(project.built, dependencies);
  return { definitions, members, dependencies, names, suggestions, rules: surroundings.rules };
}

/**
 * The packages in the project's source that only another project documents. One repository may hold `works.oven` and
 * `works.clay`, each with docs of its own.
 */
function siblingsOf({ program, built }: DocumentedProject, { entries }: Intersphinx): string[] {
  const inSource = entries.filter(({ name }) => isWithinAny(name, program.packages));
  const [theirs, ours] = [inSource, built.originals].map((all) =>
    withAncestors(all.filter(isPython).map(({ name }) => name)),
  );
  return [...program.modules.keys()].filter((module) => theirs?.has(module) && !ours?.has(module));
}
