// Rules that point into another project's inventory, such as "dep._impl.Cache" = "dep.Cache".
// They link the project's own references only: objects.inv can hold no URL of another site.
import type { Rules } from "../alias/evidence/rules.js";
import { isPython } from "../inventory/entry-types.js";
import type { Entry } from "../inventory/model.js";
import { NameIndex } from "../inventory/name-index.js";
import { typesFor } from "../inventory/roles.js";
import { parseSelector, type Selector } from "../inventory/selector.js";
import { parentOf, rootOf } from "../names.js";
import type { ExternalEntry } from "./dependencies.js";

interface Rule extends Selector {
  readonly to: Selector;
}

export class ExternalRules {
  /** The other rules, which are the planner's. */
  readonly internal: Rules;
  /** The rules whose target may be in an inventory that intersphinx could not load. */
  readonly unchecked: readonly string[];
  readonly #rules = new NameIndex<Rule>();
  readonly #entries: NameIndex<ExternalEntry>;

  constructor(rules: Rules, own: readonly Entry[], external: readonly ExternalEntry[], isIncomplete: boolean) {
    const pairs = Object.entries(rules);
    this.#entries = new NameIndex(pairs.length > 0 ? external : []);
    const ownRoots = new Set(own.filter(isPython).map(({ name }) => rootOf(name)));
    const ownNames = new Set(own.map(({ name }) => name));
    const [internal, unchecked]: [[string, string][], string[]] = [[], []];
    for (const [old, now] of pairs) {
      const to = parseSelector(endOfChain(now, rules));
      const isOwn = ownNames.has(to.name) || ownRoots.has(rootOf(to.name));
      const isListed = this.#at(to).length > 0 || (!to.type && this.#entries.below(to.name).length > 0);
      if (!isOwn && isListed) this.#rules.add([{ ...parseSelector(old), to }]);
      else if (!isOwn && isIncomplete) unchecked.push(old);
      else internal.push([old, now]);
    }
    this.internal = Object.fromEntries(internal);
    this.unchecked = unchecked;
  }

  /** Where the rules send a name. A rule for a Python name takes all below it along. */
  targetsOf(name: string, role: string): readonly ExternalEntry[] {
    const typed = this.#rules.at(name).find(({ type }) => type && typesFor(role).includes(type));
    if (typed) return this.#at(typed.to);
    for (let above = role === "any" || role.startsWith("py:") ? name : ""; above; above = parentOf(above)) {
      const rule = this.#rules.at(above).find(({ type }) => !type);
      if (rule) return this.#at({ ...rule.to, name: rule.to.name + name.slice(above.length) });
    }
    return [];
  }

  #at({ type, name }: Selector): readonly ExternalEntry[] {
    return this.#entries.at(name).filter((entry) => (type ? entry.type === type : isPython(entry)));
  }
}

/** `c` for `b`, given `b = c`. A cycle is left for the planner to report. */
function endOfChain(name: string, rules: Rules): string {
  const seen = new Set<string>();
  let end = name;
  while (Object.hasOwn(rules, end) && !seen.has(end)) {
    seen.add(end);
    end = rules[end] as string;
  }
  return end;
}
