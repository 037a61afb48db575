// Where a reference leads that Sphinx could not resolve in the project's own docs, or why it leads nowhere.
import type { ExternalEntry } from "./dependencies.js";
import { externalMeanings } from "./full-names.js";
import type { Knowledge } from "./knowledge.js";
import { isPythonName, resolvePython } from "./python-resolver.js";
import { type Answer, type DeadReference, isPythonRole } from "./reference.js";
import { chooseByRole } from "./roles.js";

export function resolveDead(reference: DeadReference, known: Knowledge): Answer {
  const { role, target, project } = reference;
  const [byRule] = externalMeanings(inProject(known.rules.targetsOf(target, role), project));
  if (byRule) return { entry: byRule.entry, isByRule: true };
  // `clay:intro` may be one name: a rule's old name, or one of the project's own labels.
  const whole = { ...reference, target: `${project}:${target}`, project: "", isExternal: false };
  const asOneName = project ? resolveDead(whole, known) : {};
  if (asOneName.entry) return asOneName;
  if (reference.isExternal) return inOtherProject(reference, known);
  const answer = isPythonRole(role) ? resolvePython(reference, known) : {};
  const aliased = answer.entry || role.startsWith("py:") ? undefined : known.names.byAlias(role, target);
  return aliased ? { entry: aliased } : answer;
}

/** `key:name` and `:external:` ask for a full name of another project, so the current module plays no part. */
function inOtherProject(reference: DeadReference, { dependencies }: Knowledge): Answer {
  const { role, target, project = "" } = reference;
  const entries = isPythonRole(role) && isPythonName(target) ? inProject(dependencies.find(target), project) : [];
  const link = chooseByRole(externalMeanings(entries), reference);
  if (link) return { entry: link };
  const other = entries[0] ?? dependencies.entriesOf(project).find(({ name }) => name === target);
  if (other) return { cause: { kind: "other-type", subject: `${other.type} ${other.name}` } };
  if (dependencies.unloaded.includes(project)) return { cause: { kind: "unloaded", subject: project } };
  return project ? { cause: { kind: "unlisted", subject: project, mayBeTypo: true } } : {};
}

function inProject(entries: readonly ExternalEntry[], key: string | undefined): readonly ExternalEntry[] {
  return key ? entries.filter(({ project }) => project === key) : entries;
}
