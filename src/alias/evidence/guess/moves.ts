import { groupBy, obtain } from "../../../collections.js";
import { isModule, isPython } from "../../../inventory/entry-types.js";
import type { Entry, Named } from "../../../inventory/model.js";
import { lineageOf, parentOf } from "../../../names.js";
import { only } from "../../../pairing.js";
import { type ComparedRelease, isOverlong, type Move } from "./compared-release.js";
import type { Likenesses } from "./likenesses.js";
import { lastingAnchorOf, matchPages } from "./prose.js";

/** What a Python name is called now. */
interface NewName {
  readonly name: string;
  readonly reason: string;
}

/**
 * Where each entry of an old release is in a new one.
 *
 * An alias in the new release counts only for its own name and its members, and never in the likenesses.
 * So once the guesses have been applied as aliases, guessing again finds no more.
 */
export class Moves {
  readonly old: ComparedRelease;
  readonly now: ComparedRelease;
  readonly #likenesses: Likenesses;
  readonly #aliasesOf: Map<Entry, Entry[]>;
  readonly #known = new Map<Entry, Move | undefined>();
  #pages: ReadonlyMap<Entry, Move> | undefined;

  constructor(likenesses: Likenesses) {
    const { old, now } = likenesses;
    this.old = old;
    this.now = now;
    this.#likenesses = likenesses;
    this.#aliasesOf = groupBy(old.inventory.built.carried.keys(), (alias) => old.inventory.originalOf(alias));
  }

  of(entry: Entry): Move | undefined {
    if (isOverlong(entry)) return undefined;
    return obtain(this.#known, entry, () => {
      // With `pack.Box` as an alias of `pack.Box.Box`, each leads to the other. This ends the search.
      this.#known.set(entry, undefined);
      return this.#byName(entry) ?? this.#byAnchor(entry) ?? this.#byParent(entry) ?? this.#byLikeness(entry);
    });
  }

  /** The new name of an old class, function or module. */
  newNameOf(name: string): NewName | undefined {
    const [entry] = [
      ...this.old.namesakesOf({ name, type: "py:class" }),
      ...this.old.namesakesOf({ name, type: "py:module" }),
    ];
    const move = entry && this.of(entry);
    if (move) return { name: move.target.name, reason: move.reason };
    return entry && !isModule(entry) ? undefined : this.#newModuleNameOf(name);
  }

  /** Whether a new entry was there before, or some old entry seems to have become it. */
  isAccountedFor(entry: Entry): boolean {
    return this.old.documents(entry) || this.#likenesses.targets.has(entry);
  }

  #newModuleNameOf(old: string): NewName | undefined {
    const name = this.#likenesses.modules.get(old);
    return name === undefined ? undefined : { name, reason: `most of what ${old} defined is in ${name}` };
  }

  #byName(entry: Entry): Move | undefined {
    const found = this.#find(entry);
    if (!found) return undefined;
    const target = this.now.inventory.originalOf(found);
    return {
      target,
      reason: target.name === entry.name ? `it is a ${target.type} now` : `${entry.name} is an alias now`,
    };
  }

  /** An old alias goes where its original went, and an original where its aliases lead. */
  #byAnchor(entry: Entry): Move | undefined {
    if (!lastingAnchorOf(entry) && entry.type !== "std:doc") return undefined;
    const original = this.old.inventory.built.carried.get(entry);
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
      const renamed = this.newNameOf(above);
      if (!renamed && !this.old.documents({ name: above, type: "py:class" })) continue;
      const found = renamed && this.#find({ type: entry.type, name: renamed.name + entry.name.slice(above.length) });
      // An alias under a name that the old release had may come from a guess, and a guess must not rest on another.
      if (!found || (this.now.isAlias(found) && this.old.lists(found))) return undefined;
      return { target: this.now.inventory.originalOf(found), reason: `${above} is ${renamed.name} now` };
    }
    return undefined;
  }

  #byLikeness(entry: Entry): Move | undefined {
    if (isModule(entry)) {
      const renamed = this.#newModuleNameOf(entry.name);
      const target = renamed && this.#find({ type: entry.type, name: renamed.name });
      return target && { target: this.now.inventory.originalOf(target), reason: renamed.reason };
    }
    const move = this.#likenesses.moves.get(entry);
    if (move || entry.type !== "std:doc") return move;
    this.#pages ??= matchPages(this.old, this.now, (held) => this.of(held)?.target);
    return this.#pages.get(entry);
  }

  #find(wanted: Named): Entry | undefined {
    const found = this.now.inventory.match(wanted.type, wanted.name);
    if (found) return found;
    const namesakes = this.now.namesakesOf(wanted);
    return only([...new Set(namesakes.map(({ uri }) => uri))]) === undefined ? undefined : namesakes[0];
  }
}
