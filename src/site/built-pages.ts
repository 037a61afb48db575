// The pages of a build folder as a clean build makes them: less what objinv added, and less what older builds left behind.
import { compareText } from "../collections.js";
import { concerning, ifPossible } from "../errors.js";
import type { Entry, Inventory } from "../inventory/model.js";
import { percentDecode, splitUri } from "../inventory/uri.js";
import { isOwnStub, OWN_FILES, withoutAdditions } from "./additions.js";
import { decodeHistory, HISTORY_FILE } from "./history.js";
import { entriesByPage, isGenerated, SEARCH_INDEX, toPage } from "./listed-pages.js";
import type { Page } from "./model.js";
import { foldersOf, Pages, type SiteFiles } from "./pages.js";
import { type ReadPage, readAnchors, readPage } from "./read-page.js";
import { joinTraits, type Traits, traitsOf } from "./traits.js";
import { barePathOf, filesFor, folderPathOf, formatUrl, isHtml, twinOf } from "./url.js";

/** `_sources/guide/usage.rst.txt` is the copy of the document `guide/usage`. */
const SOURCE_COPY = /^_sources\/(.+?)\.[^./]+(?:\.txt)?$/;

export class BuiltPages extends Pages {
  readonly #inventory: Inventory;
  /** The files that the inventory may link to. Undefined unless Sphinx built the site, and so listed them all. */
  readonly #listed: ReadonlySet<string> | undefined;
  readonly #isDirhtml: boolean;
  /** The documents whose source the site has a copy of. */
  readonly #copied: ReadonlySet<string>;
  readonly #traits: Traits[] = [];
  /** Of the files that have been read, those that objinv wrote or added to. */
  readonly #touched = new Set<string>();
  #touchedEarlier: ReadonlySet<string> | undefined;

  constructor(files: SiteFiles, inventory: Inventory) {
    super(files);
    this.#inventory = inventory;
    const { entries } = inventory;
    const paths = new Set(entries.map(({ uri }) => splitUri(uri).page));
    const isSphinx = files.paths.has(SEARCH_INDEX) && entries.some(({ type }) => type === "std:doc");
    this.#listed = isSphinx ? new Set([...paths].flatMap((path) => filesFor(percentDecode(path)))) : undefined;
    this.#isDirhtml = [...paths].some((path) => path.endsWith("/"));
    this.#copied = new Set([...files.paths.keys()].flatMap((path) => SOURCE_COPY.exec(path)?.[1] ?? []));
  }

  html(file: string): string | undefined {
    return this.#asBuilt(file, this.files.read(file));
  }

  protected override load(file: string): ReadPage | undefined {
    const found = this.files.read(file);
    const html = this.#asBuilt(file, found);
    if (found !== undefined && found !== html && (html !== undefined || isOwnStub(found))) this.#touched.add(file);
    if (html === undefined) return undefined;
    this.#traits.push(traitsOf(html));
    return concerning(file, () => readPage(html));
  }

  #asBuilt(file: string, html: string | undefined): string | undefined {
    return html === undefined || isOwnStub(html) || this.#isLeftOver(file, html) ? undefined : withoutAdditions(html);
  }

  /** Whether objinv wrote the page, or added to it. */
  isTouched(file: string): boolean {
    this.page(file);
    return this.#touched.has(file);
  }

  /** Whether objinv has touched any page. Like `traits`, it knows only of the pages read so far, so call `all` first. */
  get hasAdditions(): boolean {
    return this.#touched.size > 0;
  }

  get traits(): Traits {
    return joinTraits(this.#traits);
  }

  /** Reads the whole site: each page that the inventory links to, and any other that is not a generated index. */
  all(inventory = this.#inventory): Page[] {
    const listed = new Map<string, [uri: string, entries: Entry[]]>();
    for (const [uri, entries] of entriesByPage(inventory)) listed.set(this.urlOf(uri)?.file ?? "", [uri, entries]);
    const hasFolderUrls = ![...listed.values()].some(([uri]) => isHtml(uri));
    const others = [...this.files.paths.keys()].filter(
      (file) => isHtml(file) && !isGenerated(file) && !this.#isInOtherSite(file),
    );
    return [...new Set([...listed.keys(), ...others])].sort(compareText).flatMap((file) => {
      const path = hasFolderUrls ? folderPathOf(file) : file;
      const [uri, entries] = listed.get(file) ?? [formatUrl({ path, file, anchor: "" })];
      const read = this.urlOf(uri) && this.page(file);
      return read ? [toPage(uri, file, read, entries)] : [];
    });
  }

  /** The pages that an earlier run may have written to. Its history names them all, or their twins. */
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
    const named = [...history.urls.keys()].flatMap((uri) => this.urlOf(uri)?.file ?? []);
    return [...named, ...named.flatMap((file) => twinOf(file) ?? [])];
  }

  /** Whether the file belongs to other docs, which are published in a folder of these. */
  #isInOtherSite(file: string): boolean {
    return foldersOf(file).some((folder) => this.files.paths.has(`${folder}/objects.inv`));
  }

  /**
   * Sphinx never deletes the page of a document that is gone. A stub may replace such a page, so it must be told from one
   * that a template made or that `html_extra_path` copied in. It is in no entry of the inventory, it has a document's `¶`
   * links or the link to its source, it has the theme of this very site, and its copy in `_sources` is left too.
   */
  #isLeftOver(file: string, html: string): boolean {
    if (this.#listed?.has(file) !== false || this.#isInOtherSite(file)) return false;
    const isDocument = html.includes('class="headerlink"') || linksInto("_sources", file, html);
    // dirhtml writes the document `api` as `api/index.html`, and html as `api.html`.
    const document = file.replace(/\.\w+$/, "");
    const bare = barePathOf(file);
    const isOfDirhtml = this.#copied.has(bare) && (this.#isDirhtml || !this.#listed.has(`${bare}.html`));
    const hasCopy = this.#copied.size === 0 || this.#copied.has(document) || isOfDirhtml;
    return isDocument && this.#hasTheme(file, html) && hasCopy && readAnchors(html).refresh === undefined;
  }

  /** Whether the page is none of Sphinx's and no redirect, as one that `html_extra_path` copied in from Doxygen. */
  isOfOtherGenerator(file: string): boolean {
    const html = this.#listed?.has(file) === false ? this.html(file) : undefined;
    return html !== undefined && !this.#hasTheme(file, html) && !this.isStub(file);
  }

  #hasTheme(file: string, html: string): boolean {
    return linksInto("_static", file, html) || !this.files.paths.has("_static");
  }
}

/** Whether the page in `file` links into a folder at the site's root. */
function linksInto(folder: string, file: string, html: string): boolean {
  return html.includes(`="${"../".repeat(foldersOf(file).length)}${folder}/`);
}
