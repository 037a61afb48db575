// The release that is being built: its pages, where each name is in them, and what each place is called.
import { PlannedInventory } from "../alias/plan/planned-inventory.js";
import { groupBy } from "../collections.js";
import { IndexedInventory } from "../inventory/indexed.js";
import type { Entry, Inventory } from "../inventory/model.js";
import type { BuiltPages } from "../site/built-pages.js";
import { folderPathOf, formatUrl, keyOf, type RedirectTarget, type SiteUrl } from "../site/url.js";
import { SiteTree } from "./match/tree.js";

export class BuiltSite {
  readonly pages: BuiltPages;
  /** Every page but other tools' stubs, and those that an earlier build may have left behind. */
  readonly tree: SiteTree;
  inventory!: Inventory;
  names!: PlannedInventory;
  /** The originals, by the `keyOf` their URL. */
  #entries!: ReadonlyMap<string | undefined, readonly Entry[]>;

  constructor(pages: BuiltPages, inventory: Inventory) {
    this.pages = pages;
    this.useInventory(inventory);
    const documents = pages.all(inventory).flatMap(({ uri }) => {
      const url = pages.urlOf(uri);
      if (!url || pages.isStub(url.file) || pages.mayBeLeftOver(url.file)) return [];
      return { url, sections: pages.page(url.file)?.sections ?? [] };
    });
    this.tree = new SiteTree(documents, (url) => this.entriesAt(url));
  }

  /** Takes the build's inventory, or later the same with more aliases, which change no part of the `tree`. */
  useInventory(inventory: Inventory): void {
    const indexed = IndexedInventory.of(inventory);
    this.inventory = inventory;
    this.names = new PlannedInventory(indexed);
    this.#entries = groupBy(indexed.originals, ({ uri }) => {
      const url = this.pages.urlOf(uri);
      return url && keyOf(url);
    });
  }

  entriesAt(url: SiteUrl): readonly Entry[] {
    return this.#entries.get(keyOf(url)) ?? [];
  }

  /** Whether the URL is among those of objinv-pages.json, so that the next release will know of it. */
  lists(url: SiteUrl): boolean {
    if (this.tree.at(url)) return true;
    return this.entriesAt(url).length > 0 && this.pages.arrives(url) && !this.pages.isStub(url.file);
  }

  /** An entry's URL, if that is in the HTML. */
  urlOfEntry(entry: Entry | undefined): SiteUrl | undefined {
    const url = entry && this.pages.urlOf(entry.uri);
    return url && this.pages.arrives(url) ? url : undefined;
  }

  /** A page's URL, as the site's own links spell it. */
  urlOfPage(file: string): SiteUrl {
    const url = { path: folderPathOf(file) || file, file, anchor: "" };
    return this.tree.at(url)?.page ?? url;
  }

  titleOf(target: RedirectTarget): string {
    if (typeof target === "string") return target;
    const part = this.tree.at(target);
    const heading = [part, part?.kind === "page" ? part.children[0] : undefined].find((one) => one?.kind === "heading");
    return heading?.title || this.entriesAt(target)[0]?.title || target.anchor || formatUrl(target);
  }
}
