// The pages of a build folder as a clean build makes them: less what objinv added, and less what older builds left behind.
import { ifPossible } from "../errors.js";
import { outlinePage } from "../html.js";
import type { Inventory } from "../inventory/model.js";
import { percentDecode, splitUri } from "../inventory/uri.js";
import { decodeHistory, HISTORY_FILE } from "./history.js";
import { isOwnStub, SCRIPT_FILE, STYLE_FILE, withoutRedirects } from "./markup.js";
import { foldersOf, Pages, type SiteFiles } from "./pages.js";
import { isHtml } from "./url.js";

export const OWN_FILES = [HISTORY_FILE, SCRIPT_FILE, STYLE_FILE] as const;

/** `_sources/guide/usage.rst.txt` is the copy of the document `guide/usage`. */
const SOURCE_COPY = /^_sources\/(.+?)\.[^./]+(?:\.txt)?$/;

export class BuiltPages extends Pages {
  /** The pages that the inventory links to, by `stemOf`. Undefined when it does not list documents. */
  readonly #listed: ReadonlySet<string> | undefined;
  /** The documents whose source the site has a copy of. */
  readonly #copied: ReadonlySet<string>;
  #touchedEarlier: ReadonlySet<string> | undefined;

  constructor(files: SiteFiles, { entries }: Inventory) {
    super(files);
    const paths = new Set(entries.map(({ uri }) => splitUri(uri).page));
    const listsDocuments = entries.some(({ type }) => type === "std:doc");
    this.#listed = listsDocuments ? new Set([...paths].map((path) => stemOf(percentDecode(path)))) : undefined;
    this.#copied = new Set([...files.paths.keys()].flatMap((path) => SOURCE_COPY.exec(path)?.[1] ?? []));
  }

  override html(file: string): string | undefined {
    const html = super.html(file);
    return html === undefined || isOwnStub(html) || this.#isLeftOver(file, html) ? undefined : withoutRedirects(html);
  }

  /** Whether the file exists, and the inventory links to it. */
  isListed(file: string): boolean {
    return this.#listed?.has(stemOf(file)) === true && this.files.paths.has(file);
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
    return [...history.keys()].flatMap((uri) => this.urlOf(uri)?.file ?? []);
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
  #isLeftOver(file: string, html: string): boolean {
    const stem = stemOf(file);
    if (this.#listed?.has(stem) !== false || this.#isInOtherSite(file)) return false;
    const hasCopy = this.#copied.has(stem) || this.#copied.has(stem.replace(/\/index$/, ""));
    const isDocument = this.#copied.size > 0 ? hasCopy : html.includes('class="headerlink"');
    return isDocument && outlinePage(html).refresh === undefined;
  }
}

/** `guide/index` for both `guide/` and `guide/index.html`. */
function stemOf(path: string): string {
  return path.replace(/(^|\/)$/, "$1index").replace(/\.x?html?$/i, "");
}
