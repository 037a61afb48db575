// What each old page and section has been found to be in the new site. A match is never taken back.
import { groupBy, obtain } from "../../collections.js";
import type { Grounds } from "../kinds.js";
import { isPageTitle, type Part, type SiteTree } from "./tree.js";

export interface Match extends Grounds {
  readonly to: Part;
}

export interface Proposal extends Match {
  readonly from: Part;
}

export class Matches {
  readonly old: SiteTree;
  readonly now: SiteTree;
  readonly #matches = new Map<Part, Match>();
  /** For each new part, the first old one that became it. */
  readonly #predecessors = new Map<Part, Part>();
  readonly #closed = new Set<Part>();
  #isGuessing = false;

  constructor(old: SiteTree, now: SiteTree) {
    this.old = old;
    this.now = now;
  }

  get size(): number {
    return this.#matches.size;
  }

  of(old: Part | undefined): Match | undefined {
    return old && this.#matches.get(old);
  }

  isOpen(old: Part): boolean {
    return !this.#matches.has(old) && !this.#closed.has(old);
  }

  /** Whether some old part has become this new one. */
  isTaken(part: Part): boolean {
    return this.#predecessors.has(part);
  }

  predecessorOf(part: Part): Part | undefined {
    return this.#predecessors.get(part);
  }

  openPages(): Part[] {
    return this.old.pages.filter((page) => this.isOpen(page));
  }

  openSections(): Part[] {
    return this.old.sections.filter((section) => this.isOpen(section));
  }

  add({ from, to, kind, reason }: Proposal): void {
    if (!this.isOpen(from)) return;
    // A page that became another's title is that page.
    const target = from.kind === "page" && isPageTitle(to) ? this.now.pageOf(to) : to;
    this.#matches.set(from, { to: target, kind: this.#isGuessing ? "guess" : kind, reason });
    obtain(this.#predecessors, target, () => from);
  }

  /** Adds those that no other proposal competes with: two pages with an `#examples` each cannot both be one. */
  addUncontested(proposals: readonly Proposal[]): void {
    for (const [proposal, rival] of groupBy(proposals, ({ to }) => to).values())
      if (proposal && !rival) this.add(proposal);
  }

  /** Looks no further for a part that went to another site, or was removed on purpose. */
  close(old: Part): void {
    this.#closed.add(old);
  }

  /** A match that is added from now on may rest on a guess, and so is one. */
  startGuessing(): void {
    this.#isGuessing = true;
  }
}
