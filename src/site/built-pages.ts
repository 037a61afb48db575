// The pages of a build folder as a clean build makes them: less what objinv added, and less what older builds left behind.
import { compareText } from "../collections.js";
import { ifPossible } from "../errors.js";
import type { Entry, Inventory } from "../inventory/model.js";
import { percentDecode, splitUri } from "../inventory/uri.js";
import { isOwnStub, OWN_FILES, withoutAdditions } from "./additions.js";
import { decodeHistory, HISTORY_FILE } from "./history.js";
import { entriesByPage, isGenerated, SEARCH_INDEX, toPage } from "./listed-pages.js";
import type { Page } from "./model.js";
import { foldersOf, Pages, type SiteFiles } from "./pages.js";
import { type ReadPage, readAnchors, readPage } from "./read-page.js";
import { formatUrl, isHtml } from "./url.js";

/** `_sources/guide/usage.rst.txt` is the copy of the document `guide/usage`. */
const SOURCE_COPY = /^_sources\/(.+?)\.[^./]+(?:\.txt)?$/;

export class BuiltPages extends Pages {
  /** The pages that the inventory links to, by `stemOf`. Undefined unless Sphinx built the site, and so listed them all. */
  readonly #listed: ReadonlySet<string> | undefined;
  /** The documents whose source the site has a copy of. */
  readonly #copied: ReadonlySet<string>;
  readonly #untouched = new Set<string>();
  #touchedEarlier: ReadonlySet<string> | undefined;

  constructor(files: SiteFiles, { entries }: Inventory) {
    super(files);
    const paths = new Set(entries.map(({ uri }) => splitUri(uri).page));
    const isSphinx = files.paths.has(SEARCH_INDEX) && entries.some(({ type }) => type === "std:doc");
    this.#listed = isSphinx ? new Set([...paths].map((path) => stemOf(percentDecode(path)))) : undefined;
    this.#copied = new Set([...files.paths.keys()].flatMap((path) => SOURCE_COPY.exec(path)?.[1] ?? []));
  }

  html(file: string): string | undefined {
    return this.#asBuilt(file, this.files.read(file));
  }

  protected override load(file: string): ReadPage | undefined {
    const found = this.files.read(file);
    const html = this.#asBuilt(file, found);
    if (html === found) this.#untouched.add(file);
    return html === undefined ? undefined : readPage(html);
  }

  #asBuilt(file: string, html: string | undefined): string | undefined {
    return html === undefined || isOwnStub(html) || this.isLeftOver(file, html) ? undefined : withoutAdditions(html);
  }

  /** The page, if it has been read already and holds nothing of objinv's. That saves reading it again. */
  pageIfUntouched(file: string): ReadPage | undefined {
    return this.#untouched.has(file) ? this.page(file) : undefined;
  }

  /** Reads the whole site: each page that the inventory links to, and any other that is not a generated index. */
  all(inventory: Inventory): Page[] {
    const listed = new Map<string, [uri: string, entries: Entry[]]>();
    for (const [uri, entries] of entriesByPage(inventory)) listed.set(this.urlOf(uri)?.file ?? "", [uri, entries]);
    const hasFolderUrls = ![...listed.values()].some(([uri]) => isHtml(uri));
    const others = [...this.files.paths.keys()].filter(
      (file) => isHtml(file) && !isGenerated(file) && !this.#isInOtherSite(file),
    );
    return [...new Set([...listed.keys(), ...others])].sort(compareText).flatMap((file) => {
      const path = hasFolderUrls ? file.replace(/(^|\/)index\.html$/, "$1") : file;
      const [uri, entries] = listed.get(file) ?? [formatUrl({ path, file, anchor: "" })];
      const read = this.urlOf(uri) && this.page(file);
      return read ? [toPage(uri, file, read, entries)] : [];
    });
  }

  /** The pages that an earlier run may have written to. Its history names them all. */
  get touchedEarlier(): ReadonlySet<string> {
    this.#touchedEarlier ??= new Set(this.#findTouched().filter(isHtml));
    return this.#touchedEarlier;
  }

  #findTouched(): string[] {
    const { paths } = this.files;
    if (!OWN_FILES.some((path) => paths.has(path))) return [];
    const history = ifPossible(() => decodeHistory(this.files.read(HISTORY_FILE) ?? ""));
    // With the history damaged or deleted, any page may hold something.
    if (!history) return [...paths.keys()].filter((path) => !this.#isInOtherSite(path));
    return [...history.urls.keys()].flatMap((uri) => this.urlOf(uri)?.file ?? []);
  }

  /** Whether the file belongs to other docs, which are published in a folder of these. */
  #isInOtherSite(file: string): boolean {
    return foldersOf(file).some((folder) => this.files.paths.has(`${folder}/objects.inv`));
  }

  /**
   * Sphinx never deletes the page of a document that is gone. Such a page is in no entry of the inventory, and its copy
   * in `_sources` is left too. Where the site keeps no such copies, the `¶` links of a document's headings tell it
   * from a template's page or one that was copied in.
   */
  isLeftOver(file: string, html: string): boolean {
    const stem = stemOf(file);
    if (this.#listed?.has(stem) !== false || this.#isInOtherSite(file) || isOwnStub(html)) return false;
    const hasCopy = this.#copied.has(stem) || this.#copied.has(stem.replace(/\/index$/, ""));
    const isDocument = this.#copied.size > 0 ? hasCopy : html.includes('class="headerlink"');
    return isDocument && readAnchors(html).refresh === undefined;
  }
}

/** `guide/index` for both `guide/` and `guide/index.html`. */
function stemOf(path: string): string {
  return path.replace(/(^|\/)$/, "$1index").replace(/\.x?html?$/i, "");
}
