// Where a reference leads that Sphinx could not resolve in the project's own docs, or why it leads nowhere.

import { isPython } from "../inventory/entry-types.js";
import { Lookup } from "../inventory/lookup.js";
import type { Entry } from "../inventory/model.js";
import { isWithinAny, withAncestors } from "../names.js";
import type { ModuleReader } from "../python/program.js";
import type { Cause } from "./causes.js";
import { type BuiltinMembers, ClassMembers } from "./class-members.js";
import { Definitions } from "./definitions.js";
import { Dependencies, type ExternalEntry, type Intersphinx } from "./dependencies.js";
import type { ExternalRules } from "./external-rules.js";
import { externalMeanings, FullNames, ownTarget, type Project } from "./full-names.js";
import { isPythonName, PythonResolver } from "./python-resolver.js";
import { type DeadReference, isPythonRole, type LinkTarget } from "./reference.js";
import { chooseByRole } from "./roles.js";

/** A target, or else the cause where one can be given. */
export interface Answer {
  readonly target?: LinkTarget;
  /** A rule names the target, so `intersphinx_disabled_reftypes` does not apply. */
  readonly isByRule?: boolean;
  readonly cause?: Cause;
}

interface Surroundings extends Intersphinx {
  readonly reader: ModuleReader;
  readonly rules: ExternalRules;
  readonly builtinMembers: BuiltinMembers;
}

export class ReferenceResolver {
  readonly dependencies: Dependencies;
  readonly #python: PythonResolver;
  readonly #rules: ExternalRules;
  readonly #aliases: Lookup;
  readonly #originals: ReadonlyMap<Entry, Entry>;

  constructor(project: Project, surroundings: Surroundings) {
    const definitions = new Definitions(project.program, surroundings.reader, siblingsOf(project, surroundings));
    const members = new ClassMembers(definitions, surroundings.builtinMembers);
    this.dependencies = new Dependencies(surroundings, definitions);
    const names = new FullNames(project, definitions, members, this.dependencies);
    this.#rules = surroundings.rules;
    this.#python = new PythonResolver(definitions, members, this.dependencies, names, this.#rules);
    this.#aliases = new Lookup(project.aliases.map(({ entry }) => entry));
    this.#originals = new Map(project.aliases.map(({ entry, target }) => [entry, target]));
  }

  resolve(reference: DeadReference): Answer {
    const { role, target, project } = reference;
    const [byRule] = externalMeanings(inProject(this.#rules.targetsOf(target, role), project));
    if (byRule) return { target: byRule.target, isByRule: true };
    // `clay:intro` may be one name: a rule's old name, or one of the project's own labels.
    const whole = { ...reference, target: `${project}:${target}`, project: "", isExternal: false };
    const asOneName = project ? this.resolve(whole) : {};
    if (asOneName.target) return asOneName;
    if (reference.isExternal) return this.#inOtherProject(reference);
    const answer = isPythonRole(role) ? this.#python.resolve(reference) : {};
    if (answer.target || role.startsWith("py:")) return answer;
    const alias = this.#aliases.resolve(role === "std:numref" ? "std:ref" : role, target);
    const original = alias && this.#originals.get(alias);
    return original ? { target: ownTarget(original) } : answer;
  }

  /** `key:name` and `:external:` ask for a full name of another project, so the current module plays no part. */
  #inOtherProject(reference: DeadReference): Answer {
    const { role, target, project } = reference;
    const isName = isPythonRole(role) && isPythonName(target);
    const entries = isName ? inProject(this.dependencies.find(target), project) : [];
    const link = chooseByRole(externalMeanings(entries), reference);
    if (link) return { target: link };
    if (entries[0]) return { cause: { kind: "other-type", subject: `${entries[0].type} ${entries[0].name}` } };
    if (!project) return {};
    if (this.dependencies.unloaded.includes(project)) return { cause: { kind: "unloaded", subject: project } };
    const other = this.dependencies.entriesOf(project).find(({ name }) => name === target);
    if (other) return { cause: { kind: "other-type", subject: `${other.type} ${other.name}` } };
    return { cause: { kind: "unlisted", subject: project, mayBeTypo: true } };
  }
}

/**
 * The packages in the project's source that only another project documents. One repository may hold `works.oven` and
 * `works.clay`, each with docs of its own.
 */
function siblingsOf({ program, built }: Project, { entries }: Intersphinx): string[] {
  const inSource = entries.filter(({ name }) => isWithinAny(name, program.packages));
  const [theirs, ours] = [inSource, built.originals].map((all) =>
    withAncestors(all.filter(isPython).map(({ name }) => name)),
  );
  return [...program.modules.keys()].filter((module) => theirs?.has(module) && !ours?.has(module));
}

function inProject(entries: readonly ExternalEntry[], key: string | undefined): readonly ExternalEntry[] {
  return key ? entries.filter(({ project }) => project === key) : entries;
}
