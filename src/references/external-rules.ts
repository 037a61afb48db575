// Rules that point into another project's inventory, such as "dep._impl.Cache" = "dep.Cache".
// They link the project's own references only: objects.inv can hold no URL of another site.
import type { Rules } from "../alias/evidence/rules.js";
import { isPython } from "../inventory/entry-types.js";
import type { Entry, Named } from "../inventory/model.js";
import { NameIndex } from "../inventory/name-index.js";
import { rolesFor, typesFor } from "../inventory/roles.js";
import { parseSelector, type Selector } from "../inventory/selector.js";
import { parentOf, rootOf } from "../names.js";
import type { ExternalEntry } from "./dependencies.js";

interface Rule extends Selector {
  readonly to: Selector;
}

export class ExternalRules {
  /** The rules that point into this project. Aliases are made of those. */
  readonly internal: Rules;
  /** The rules whose target may be in an inventory that intersphinx could not load. */
  readonly unchecked: readonly string[];
  /** A message for each rule that can never link a reference, which says why. */
  readonly ineffective: string[] = [];
  readonly #rules = new NameIndex<Rule>();
  readonly #entries: NameIndex<ExternalEntry>;

  constructor(rules: Rules, own: readonly Entry[], external: () => readonly ExternalEntry[], isIncomplete: boolean) {
    const pairs = Object.entries(rules);
    this.#entries = new NameIndex(pairs.length > 0 ? external() : []);
    const ownRoots = new Set(own.filter(isPython).map(({ name }) => rootOf(name)));
    const ownNames = new Set(own.map(({ name }) => name));
    const [internal, unchecked]: [[string, string][], string[]] = [[], []];
    for (const [old, now] of pairs) {
      const to = parseSelector(endOfChain(now, rules));
      const isOwn = ownNames.has(to.name) || ownRoots.has(rootOf(to.name));
      const isListed = this.#at(to).length > 0 || (!to.type && this.#entries.below(to.name).length > 0);
      if (!isOwn && isListed) this.#add(old, to, own);
      else if (!isOwn && isIncomplete) unchecked.push(old);
      else internal.push([old, now]);
    }
    this.internal = Object.fromEntries(internal);
    this.unchecked = unchecked;
  }

  /** Where the rules send a name. A rule for a Python module or class also applies to the names inside it. */
  targetsOf(name: string, role: string): readonly ExternalEntry[] {
    const typed = this.#rules.at(name).find(({ type }) => type && typesFor(role).includes(type));
    if (typed) return this.#at(typed.to);
    for (let above = role === "any" || role.startsWith("py:") ? name : ""; above; above = parentOf(above)) {
      const rule = this.#rules.at(above).find(({ type }) => !type);
      if (rule) return this.#at({ ...rule.to, name: rule.to.name + name.slice(above.length) });
    }
    return [];
  }

  #add(old: string, to: Selector, own: readonly Entry[]): void {
    const { name, type: written } = parseSelector(old);
    this.#rules.add([{ name, type: written, to }]);
    // In `"intro" = "std:label start"`, the old name has no type of its own, and is a label like the new one.
    if (!written && to.type && !to.type.startsWith("py:")) this.#rules.add([{ name, type: to.type, to }]);

    const type = written ?? this.#at(to)[0]?.type;
    const hasMembers = !written && this.#entries.below(to.name).length > 0;
    const isOld = (entry: Named): boolean => entry.name === name && entry.type === type;
    // By default, intersphinx finds a page only where the reference names its project.
    const lister = own.some(isOld) ? "this project" : type !== "std:doc" && this.#entries.at(name).find(isOld)?.project;
    if (written && rolesFor(written).length === 0)
      this.ineffective.push(`the rule for ${old} has no effect: objinv knows no role that finds a ${written}`);
    else if (lister && !hasMembers)
      this.ineffective.push(
        `the rule for ${old} has no effect: ${lister} lists that name, and Sphinx links there first`,
      );
  }

  #at({ type, name }: Selector): readonly ExternalEntry[] {
    return this.#entries.at(name).filter((entry) => (type ? entry.type === type : isPython(entry)));
  }
}

/** Follows rules that lead to other rules: `c` for `a`, given `a = b` and `b = c`. The planner reports a cycle. */
function endOfChain(name: string, rules: Rules): string {
  const seen = new Set<string>();
  let end = name;
  while (Object.hasOwn(rules, end) && !seen.has(end)) {
    seen.add(end);
    end = rules[end] as string;
  }
  return end;
}
