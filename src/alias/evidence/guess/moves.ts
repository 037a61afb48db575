import { groupBy, obtain } from "../../../collections.js";
import { isModule, isPython } from "../../../inventory/entry-types.js";
import type { Entry } from "../../../inventory/model.js";
import { leafOf, parentOf } from "../../../names.js";
import { type ComparedRelease, lineageOf, type Move, type Named } from "./compared-release.js";
import { matchDefinitions } from "./definitions.js";
import { matchModules } from "./modules.js";
import { only, uniquePairs } from "./pairing.js";
import { anchorOf, matchPages, matchProse } from "./prose.js";

/** What a Python name is called now. */
export interface Home {
  readonly name: string;
  readonly reason: string;
}

/**
 * Where each entry of an old release is in a new one.
 *
 * Likeness is judged among originals alone. An alias in the new release speaks only for its own name and what lies
 * below it, exactly as the guess that made it did, so applying the guesses gives rise to no further ones.
 */
export class Moves {
  readonly old: ComparedRelease;
  readonly now: ComparedRelease;
  readonly #matched: ReadonlyMap<Entry, Move>;
  readonly #targets: ReadonlySet<Entry>;
  readonly #modules: ReadonlyMap<string, string>;
  readonly #aliasesOf: Map<Entry, Entry[]>;
  readonly #known = new Map<Entry, Move | undefined>();
  #pages: ReadonlyMap<Entry, Move> | undefined;

  constructor(old: ComparedRelease, now: ComparedRelease) {
    this.old = old;
    this.now = now;
    const definitions = matchDefinitions(old, now);
    this.#matched = new Map([...definitions, ...matchRespelt(old, now), ...matchProse(old, now)]);
    this.#targets = new Set([...this.#matched.values()].map(({ target }) => target));
    this.#modules = matchModules(old, now, definitions);
    this.#aliasesOf = groupBy(old.carried.keys(), (alias) => old.originalOf(alias));
  }

  of(entry: Entry): Move | undefined {
    return obtain(this.#known, entry, () => {
      // An alias can lie above its own original, and then the search comes back here.
      this.#known.set(entry, undefined);
      return this.#byName(entry) ?? this.#byAnchor(entry) ?? this.#byParent(entry) ?? this.#byLikeness(entry);
    });
  }

  /** The new name of an old class, function or module. */
  homeOf(name: string): Home | undefined {
    const [entry] = [
      ...this.old.namesakesOf({ name, type: "py:class" }),
      ...this.old.namesakesOf({ name, type: "py:module" }),
    ];
    const move = entry && this.of(entry);
    if (move) return { name: move.target.name, reason: move.reason };
    return entry && !isModule(entry) ? undefined : this.#moduleHomeOf(name);
  }

  /** Whether a new entry was there before, or is the likeness of an old one. */
  isAccountedFor(entry: Entry): boolean {
    return this.old.documents(entry) || this.#targets.has(entry);
  }

  #moduleHomeOf(old: string): Home | undefined {
    const name = this.#modules.get(old);
    return name === undefined ? undefined : { name, reason: `most of what ${old} defined is in ${name}` };
  }

  #byName(entry: Entry): Move | undefined {
    const found = this.#find(entry);
    if (!found) return undefined;
    const target = this.now.originalOf(found);
    return {
      target,
      reason: target.name === entry.name ? `it is a ${target.type} now` : `${entry.name} is an alias now`,
    };
  }

  /** An old alias goes where its original went, and an original where its aliases lead. */
  #byAnchor(entry: Entry): Move | undefined {
    if (!anchorOf(entry) && entry.type !== "std:doc") return undefined;
    const original = this.old.carried.get(entry);
    if (original) {
      const move = this.of(original);
      return move && { target: move.target, reason: `it shared its anchor with ${original.name}` };
    }
    const moves = (this.#aliasesOf.get(entry) ?? []).flatMap((alias) => {
      const move = this.#byName(alias);
      return move ? [{ target: move.target, reason: `it shared its anchor with ${alias.name}` }] : [];
    });
    return moves.every(({ target }) => target === moves[0]?.target) ? moves[0] : undefined;
  }

  #byParent(entry: Entry): Move | undefined {
    if (!isPython(entry)) return undefined;
    // The nearest name above that means anything: `f.params.x` has no `f.params`.
    for (const above of lineageOf(parentOf(entry.name))) {
      const home = this.homeOf(above);
      if (!home && this.old.objectsAt(above).length === 0) continue;
      const found = home && this.#find({ type: entry.type, name: home.name + entry.name.slice(above.length) });
      // An alias that has an old name may be a guess itself.
      if (!found || (this.now.carried.has(found) && this.old.namesakesOf(found).length > 0)) return undefined;
      return { target: this.now.originalOf(found), reason: `${above} is ${home.name} now` };
    }
    return undefined;
  }

  #byLikeness(entry: Entry): Move | undefined {
    if (isModule(entry)) {
      const home = this.#moduleHomeOf(entry.name);
      const target = home && this.#find({ type: entry.type, name: home.name });
      return target && { target: this.now.originalOf(target), reason: home.reason };
    }
    const move = this.#matched.get(entry);
    if (move || entry.type !== "std:doc") return move;
    this.#pages ??= matchPages(this.old, this.now, (held) => this.of(held)?.target);
    return this.#pages.get(entry);
  }

  #find(wanted: Named): Entry | undefined {
    const found = this.now.lookup.match(wanted.type, wanted.name);
    if (found) return found;
    const namesakes = this.now.namesakesOf(wanted);
    return only([...new Set(namesakes.map(({ uri }) => uri))]) === undefined ? undefined : namesakes[0];
  }
}

/** `isAlive` and `is_alive`, side by side in one class or module. */
function matchRespelt(old: ComparedRelease, now: ComparedRelease): [Entry, Move][] {
  const spellingOf = (entry: Entry): string => {
    if (!isPython(entry)) return "";
    const letters = leafOf(entry.name).replace(/(?<=[^_])_(?=[^_])/g, "");
    return `${entry.type} ${parentOf(entry.name)} ${letters.toLowerCase()}`;
  };
  return uniquePairs(old.originals, now.originals, spellingOf)
    .filter(({ to }) => old.namesakesOf(to).length === 0)
    .map(({ from, to }) => [from, { target: to, reason: "the same words, spelt another way" }]);
}
