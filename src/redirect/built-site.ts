// The release that is being built: where each name and heading is in it, and what each place is called.
import { PlannedInventory } from "../alias/plan/planned-inventory.js";
import { append, groupBy } from "../collections.js";
import { IndexedInventory } from "../inventory/indexed.js";
import type { Entry, Inventory } from "../inventory/model.js";
import { BuiltPages } from "./built-pages.js";
import { readHeadings, SEARCH_INDEX } from "./headings.js";
import type { SiteFiles } from "./pages.js";
import { formatUrl, keyOf, type SiteUrl, type Target } from "./url.js";

export interface PlacedHeading {
  readonly title: string;
  readonly url: SiteUrl;
}

export class BuiltSite {
  readonly inventory: Inventory;
  readonly pages: BuiltPages;
  readonly names: PlannedInventory;
  readonly #headingsByTitle: ReadonlyMap<string, readonly PlacedHeading[]>;
  readonly #headingsByFile = new Map<string, PlacedHeading[]>();
  /** For each URL that the inventory or the search index lists. */
  readonly #titles = new Map<string, string>();

  constructor(files: SiteFiles, inventory: Inventory) {
    this.inventory = inventory;
    this.pages = new BuiltPages(files, inventory);
    const indexed = IndexedInventory.of(inventory);
    this.names = new PlannedInventory(indexed);
    for (const { title, uri } of readHeadings(files.read(SEARCH_INDEX) ?? "", inventory) ?? []) {
      const url = this.pages.urlOf(uri);
      if (!url) continue;
      append(this.#headingsByFile, url.file, { title, url });
      this.#titles.set(keyOf(url), title);
    }
    this.#headingsByTitle = groupBy([...this.#headingsByFile.values()].flat(), ({ title }) => title);
    for (const { title, uri } of indexed.originals) {
      const url = this.pages.urlOf(uri);
      if (url && !this.#titles.has(keyOf(url))) this.#titles.set(keyOf(url), title);
    }
  }

  /** Whether the build itself says that it has this URL, which spares reading the page. */
  lists(url: SiteUrl): boolean {
    const { pages } = this;
    if (!this.#titles.has(keyOf(url))) return false;
    // A packager may have taken a listed page away, and an earlier run put a stub there.
    return pages.touchedEarlier.has(url.file) ? pages.has(url.file) : pages.files.paths.has(url.file);
  }

  /** An entry's URL, once it has been seen in the HTML. */
  placeOf(entry: Entry | undefined): SiteUrl | undefined {
    const url = entry && this.pages.urlOf(entry.uri);
    return url && this.pages.arrives(url) ? url : undefined;
  }

  headingsTitled(title: string): readonly PlacedHeading[] {
    return this.#headingsByTitle.get(title) ?? [];
  }

  headingsOn(file: string): readonly PlacedHeading[] {
    return this.#headingsByFile.get(file) ?? [];
  }

  titleOf(target: Target): string {
    if (typeof target === "string") return target;
    return this.#titles.get(keyOf(target)) || target.anchor || formatUrl(target);
  }
}
