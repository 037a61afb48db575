// The pages of a build folder as a clean build makes them: less what objinv added, and less what older builds left behind.

import { append, compareText } from "../collections.js";
import { concerning, ifPossible } from "../errors.js";
import type { Entry, Inventory } from "../inventory/model.js";
import { pageUriOf, percentDecode } from "../inventory/uri.js";
import { isOwnStub, OWN_FILES, withoutAdditions } from "./additions.js";
import { decodeHistory, HISTORY_FILE } from "./history.js";
import { documentEntries, entriesByPage, isGenerated, pageAliasesIn, SEARCH_INDEX, toPage } from "./listed-pages.js";
import type { Page, Release, Section } from "./model.js";
import { foldersOf, Pages, type SiteFiles } from "./pages.js";
import { type ReadPage, readAnchors, readPage } from "./read-page.js";
import { joinTraits, type Traits, traitsOf } from "./traits.js";
import { barePathOf, filesFor, folderPathOf, formatUrl, isHtml, twinOf } from "./url.js";

/** `_sources/guide/usage.rst.txt` is the copy of the document `guide/usage`. */
const SOURCE_COPY = /^_sources\/(.+?)\.[^./]+(?:\.txt)?$/;

/** A page as an earlier release had it, with the names of the document that it was made from, if any. */
interface EarlierPage {
  readonly sections: readonly Section[];
  readonly documents: readonly string[];
}

export class BuiltPages extends Pages {
  readonly #inventory: Inventory;
  /** The files that the inventory may link to. Undefined unless Sphinx built the site, and so listed them all. */
  readonly #listed: ReadonlySet<string> | undefined;
  /** The documents whose source the site has a copy of. */
  readonly #copied: ReadonlySet<string>;
  readonly #isExtra: (file: string) => boolean;
  /** By file, for those that the inventory does not list. */
  readonly #earlier = new Map<string, EarlierPage[]>();
  readonly #traits: Traits[] = [];
  /** Of the files that have been read, those that objinv wrote or added to. */
  readonly #touched = new Set<string>();
  #touchedEarlier: ReadonlySet<string> | undefined;

  /** Only a Sphinx build knows which files `html_extra_path` copied in. */
  constructor(files: SiteFiles, inventory: Inventory, isExtra: (file: string) => boolean = () => false) {
    super(files);
    this.#isExtra = isExtra;
    this.#inventory = inventory;
    const { entries } = inventory;
    const paths = new Set(entries.map(pageUriOf));
    const isSphinx = files.paths.has(SEARCH_INDEX) && entries.some(({ type }) => type === "std:doc");
    this.#listed = isSphinx ? new Set([...paths].flatMap((path) => filesFor(percentDecode(path)))) : undefined;
    this.#copied = new Set([...files.paths.keys()].flatMap((path) => SOURCE_COPY.exec(path)?.[1] ?? []));
  }

  /** Only an earlier release can prove that a page was left behind. Until this is called, every page counts as live. */
  compareWith(releases: readonly Release[]): this {
    this.#earlier.clear();
    for (const { inventory, pages, traits } of releases) {
      const built = documentEntries(inventory).filter(({ name }) => !traits?.pageAliases?.includes(name));
      const entries = entriesByPage({ ...inventory, entries: built });
      for (const { uri, sections } of pages) {
        const file = this.urlOf(uri)?.file;
        if (file === undefined || this.#listed?.has(file) !== false) continue;
        const documents = (entries.get(uri) ?? []).map(({ name }) => name);
        append(this.#earlier, file, { sections, documents });
        this.forget(file);
      }
    }
    return this;
  }

  /** A folder that is gone counts too, or a line for it would mean something else once it holds a stub. */
  protected override isInSite(name: string): boolean {
    return super.isInSite(name) || [...this.#earlier.keys()].some((file) => file.startsWith(`${name}/`));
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
    if (html === undefined || isOwnStub(html)) return undefined;
    const built = withoutAdditions(html);
    return this.#isLeftOver(file, built) ? undefined : built;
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

  /** The `traits` that a later release needs, when this one is published with `inventory`. */
  traitsWith(inventory: Inventory): Traits {
    const pageAliases = pageAliasesIn(
      inventory,
      ifPossible(() => this.files.read(SEARCH_INDEX)),
    );
    return { ...this.traits, ...(pageAliases.length > 0 && { pageAliases }) };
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
   * Sphinx never deletes the page of a document that is gone, and a stub may replace such a page. But one that
   * `html_extra_path` copied in can look just the same. The proof is that it still has what the document had.
   */
  #isLeftOver(file: string, html: string): boolean {
    const former = this.#formerDocuments(file);
    if (former.length === 0 || !this.#looksLeftOver(file, html)) return false;
    const { sections } = concerning(file, () => readPage(html));
    return sections.length > 0 && former.some((page) => outlineOf(page.sections) === outlineOf(sections));
  }

  /** Whether a page that counts as live looks left behind, and was not published as something other than a document. */
  mayBeLeftOver(file: string): boolean {
    const isKnown = this.#earlier.has(file) && this.#formerDocuments(file).length === 0;
    const html = isKnown || this.#listed?.has(file) !== false ? undefined : this.html(file);
    return html !== undefined && this.#looksLeftOver(file, html);
  }

  /** The pages that may be left over, of those that were documents in an earlier release. */
  get doubtful(): string[] {
    return [...this.#earlier.keys()].filter((file) => this.mayBeLeftOver(file)).sort(compareText);
  }

  /** The pages that are proved to be left over. */
  get leftOver(): string[] {
    return [...this.#earlier.keys()].filter((file) => {
      const html = this.files.paths.get(file) === "file" && !this.has(file) ? this.files.read(file) : undefined;
      return html !== undefined && !isOwnStub(html);
    });
  }

  #formerDocuments(file: string): EarlierPage[] {
    return this.#earlier.get(file)?.filter(({ documents }) => documents.length > 0) ?? [];
  }

  #looksLeftOver(file: string, html: string): boolean {
    const isOwn = this.#hasTheme(file, html) && !this.#isInOtherSite(file) && !this.#isExtra(file);
    return isOwn && this.#isOfDocument(file, html) && readAnchors(html).refresh === undefined;
  }

  /** Sphinx leaves a document's copy in `_sources` behind too. In a site without copies, permalinks are the only sign. */
  #isOfDocument(file: string, html: string): boolean {
    const former = this.#formerDocuments(file).flatMap(({ documents }) => documents);
    if (this.#copied.size === 0) return former.length > 0 || html.includes('class="headerlink"');
    // html writes the document `api/index` as `api/index.html`, and dirhtml writes `api` there too.
    const names = former.length > 0 ? former : [file.replace(/\.html$/, ""), barePathOf(file)];
    return names.some((name) => this.#copied.has(name));
  }

  /** Whether the page is none of Sphinx's and no redirect, as one that `html_extra_path` copied in from Doxygen. */
  isOfOtherGenerator(file: string): boolean {
    const html = this.#listed?.has(file) === false ? this.html(file) : undefined;
    return html !== undefined && !this.#hasTheme(file, html) && !this.isStub(file);
  }

  #hasTheme(file: string, html: string): boolean {
    return html.includes(`="${"../".repeat(foldersOf(file).length)}_static/`) || !this.files.paths.has("_static");
  }
}

/** All that a release remembers of a page's sections. Those that were not read have no fingerprint, and so equal none. */
function outlineOf(sections: readonly Section[]): string {
  return JSON.stringify(
    sections.map(({ depth, title, ids, fingerprint }) => [depth, title, ids, fingerprint?.size, fingerprint?.sample]),
  );
}
