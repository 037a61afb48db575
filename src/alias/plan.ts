// Gathers each kind of evidence, and puts it to the planner.
import type { Warning } from "../errors.js";
import type { Inventory } from "../inventory/model.js";
import { standardType } from "../inventory/roles.js";
import { appendEntries } from "../inventory/verbatim.js";
import type { Program } from "../python/program.js";
import { Atlas } from "./atlas.js";
import { Built } from "./built.js";
import type { Alias, EntryClaim } from "./claim.js";
import { type CodeOptions, codeEvidence } from "./code.js";
import { Planner } from "./planner.js";
import { removedBy } from "./removed.js";
import { applyRules, type Rules } from "./rules.js";

export interface Evidence extends CodeOptions {
  /** What the source text shows. */
  readonly source?: Program;
  readonly aliases?: Rules;
  /** Patterns for the names that went on purpose. */
  readonly removed?: readonly string[];
}

export interface AliasResult {
  /** The inventory with the aliases at its end. */
  readonly inventory: Inventory;
  readonly aliases: readonly Alias[];
  readonly warnings: readonly Warning[];
}

export function planAliases(inventory: Inventory, evidence: Evidence): AliasResult {
  const built = new Built(inventory.entries);
  const { source } = evidence;
  const planner = new Planner(built, source?.packages ?? [], removedBy(evidence.removed ?? []));
  const code = source && codeEvidence(new Atlas(source, built), built, "source", evidence);

  planner.propose([...standardTypeClaims(built), ...(code?.objects ?? [])]);
  planner.propose(code?.modules ?? []);
  applyRules(evidence.aliases ?? {}, built, planner);

  const { aliases, warnings } = planner.settle();
  return {
    inventory: appendEntries(
      inventory,
      aliases.map(({ entry }) => entry),
    ),
    aliases,
    warnings: [...(source?.warnings ?? []), ...(code?.warnings ?? []), ...warnings],
  };
}

/** mkdocstrings writes `py:attr` and `py:typealias`, which no role finds. */
function standardTypeClaims({ originals }: Built): EntryClaim[] {
  return originals.flatMap((target) => {
    const type = standardType(target.type);
    const types = type === target.type ? [] : type === "py:type" ? [type, "py:class"] : [type];
    const reason = `no role finds ${target.type}`;
    return types.map((type) => ({
      name: target.name,
      type,
      target,
      authority: "source",
      kind: "standard-type",
      reason,
    }));
  });
}
