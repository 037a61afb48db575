// Reads the pages of a published site that has no objinv-pages.json. The cache keeps what was read of them, not their HTML.
import { ObjinvError } from "../../errors.js";
import type { HtmlVisitor } from "../../html.js";
import { percentDecode } from "../../inventory/uri.js";
import { optionName } from "../../option-names.js";
import { isOwnStub, withoutAdditions } from "../../site/additions.js";
import { entriesByPage, isGenerated, listsEveryDocument, toPage, withListedAnchors } from "../../site/listed-pages.js";
import type { Page, Release } from "../../site/model.js";
import { decodePage, recordsOf } from "../../site/pages-file.js";
import { readPage } from "../../site/read-page.js";
import { barePathOf, followLink, formatUrl, isHtml, pageOf, parseUrl, type SiteUrl } from "../../site/url.js";
import { decodeLoosely, encodeUtf8 } from "../../text.js";
import type { LoadedInventory } from "../loaded.js";
import { decodeHtml } from "../site-files.js";
import { showUrl } from "../urls.js";
import { Cache, digest } from "./cache.js";
import type { Reply } from "./client.js";
import { mayStore } from "./conditional-get.js";
import { Failure, statusText } from "./failure.js";
import { type SiteAddress, siteAddressOf } from "./fetch-companions.js";
import type { FetchOptions, Headers } from "./options.js";
import { AT_A_TIME, PageClient } from "./page-client.js";
import { toCopy } from "./search.js";

/** Is told how many pages are done, of how many that are known so far. */
export type OnPage = (done: number, total: number) => void;

/** What was found at a page's URL, as the cache keeps it. */
interface Found {
  /** As in objinv-pages.json, but with every anchor. Undefined when the page is not there. */
  readonly records?: readonly unknown[];
  /** The other pages that it links to. */
  readonly links?: readonly string[];
  readonly conditions?: Headers;
}

interface CachedSite {
  /** The digest of the inventory that the pages went with. */
  readonly inventory: string;
  readonly pages: readonly (readonly [uri: string, found: Found])[];
}

/** No site has this file. It names the entry in the cache, and its number changes with the entry's layout. */
const CACHE_NAME = "objinv-fetched-pages-1";
/** Following links ends here, should a site make up pages without end. */
const MOST_UNLISTED = 10_000;

export async function fetchPages(
  location: string,
  loaded: LoadedInventory,
  options: FetchOptions,
  onPage?: OnPage,
): Promise<Pick<Release, "pages" | "unread">> {
  const listed = entriesByPage(loaded.inventory);
  const noneRead = (cause: string, isBareCopy = false): Pick<Release, "pages" | "unread"> => ({
    pages: [],
    unread: { uris: [...listed.keys()], isAll: true, isBareCopy, cause },
  });
  const address = siteAddressOf(location, loaded, options.headers);
  if (!address) return noneRead("it is only an inventory", true);

  const fetcher = new PageFetcher(address, loaded, options);
  const failures = await fetcher.fetchAll([...listed.keys()], onPage).finally(() => fetcher.close());
  const pages = [...fetcher.found].flatMap(([uri, { records }]): Page[] =>
    records ? [withListedAnchors(decodePage(uri, records), listed.get(uri) ?? [])] : [],
  );
  // A packager may leave out a page. With most of them missing, this URL is not where the site is.
  const absent = [...listed.keys()].filter((uri) => fetcher.found.has(uri) && !fetcher.found.get(uri)?.records);
  if (absent.length * 2 > listed.size) return noneRead("the server does not have them", true);
  const [cause] = failures.values();
  if (cause === undefined) return { pages };
  return { pages, unread: { uris: [...failures.keys()].sort(), isAll: pages.length === 0, cause } };
}

class PageFetcher {
  readonly found = new Map<string, Found>();
  readonly #address: SiteAddress;
  readonly #inventory: string;
  readonly #cache: Cache | undefined;
  readonly #cached: ReadonlyMap<string, Found>;
  /** None beside a cached inventory, whose pages must come from the cache too. */
  readonly #client: PageClient | undefined;
  readonly #followsLinks: boolean;
  #missingPage: Promise<Reply | undefined> | undefined;
  #mayStore = true;

  constructor(address: SiteAddress, loaded: LoadedInventory, options: FetchOptions) {
    this.#address = address;
    this.#inventory = digest(loaded.bytes);
    this.#followsLinks = !listsEveryDocument(loaded.inventory);
    this.#client = loaded.stale ? undefined : new PageClient(address.target, options);
    this.#cache = options.cache === "off" ? undefined : new Cache(address.target);
    const copy = this.#cache?.read(address.urlOf(CACHE_NAME));
    const site: CachedSite | undefined = copy && JSON.parse(decodeLoosely(copy.bytes));
    this.#cached = new Map(this.#client || site?.inventory === this.#inventory ? site?.pages : []);
  }

  /** Returns why each page that could not be read could not. */
  async fetchAll(listed: readonly string[], onPage?: OnPage): Promise<Map<string, string>> {
    const failures = new Map<string, string>();
    const files = new Set<string>();
    const pending: { uri: string; url: SiteUrl }[] = [];
    const enqueue = (uri: string): void => {
      const url = parseUrl(uri);
      if ("fault" in url || files.has(url.file)) return;
      files.add(url.file);
      pending.push({ uri, url });
    };
    for (const uri of listed) enqueue(uri);
    enqueue(listed.some(isHtml) ? "index.html" : "./");

    const work = async (): Promise<void> => {
      for (let next = pending.pop(); next; next = pending.pop()) {
        try {
          const found = await this.#fetch(next.uri, next.url);
          this.found.set(next.uri, found);
          for (const link of found.links ?? []) enqueue(link);
        } catch (error) {
          if (!(error instanceof ObjinvError)) throw error;
          failures.set(next.uri, error.message);
        }
        onPage?.(this.found.size + failures.size, files.size);
        if (files.size - listed.length <= MOST_UNLISTED) continue;
        for (const { uri } of pending.splice(0)) failures.set(uri, "its pages link to too many others");
      }
    };
    await Promise.all(Array.from({ length: AT_A_TIME }, work));
    return failures;
  }

  async close(): Promise<void> {
    if (!this.#client) return;
    await this.#client.close();
    const url = this.#address.urlOf(CACHE_NAME);
    const site: CachedSite = { inventory: this.#inventory, pages: [...this.found] };
    const about = {
      origin: showUrl(url),
      source: "",
      baseUrl: "",
      fetchedAt: new Date().toISOString(),
      conditions: {},
    };
    if (this.#mayStore) this.#cache?.write(url, url, { ...about, bytes: encodeUtf8(JSON.stringify(site)) });
  }

  async #fetch(uri: string, url: SiteUrl): Promise<Found> {
    const cached = this.#cached.get(uri);
    if (!this.#client) {
      if (cached) return cached;
      throw new ObjinvError(`not in the cache; run once with the host in reach, and without ${optionName("offline")}`);
    }
    const reply = await this.#client.get(this.#address.urlOf(uri), cached?.conditions);
    if (!mayStore(reply)) this.#mayStore = false;
    if (reply.status === 304 && cached) return cached;
    if (await this.#isAbsent(url, reply)) return {};
    if (reply.status !== 200)
      throw new Failure("refused", `the server answered ${statusText(reply.status)}`, "see that the page can be read");
    const redirect = this.#redirectIn(url, reply);
    if (redirect !== undefined) return { records: recordsOf({ uri, sections: [], anchors: [], redirect }) };
    const html = decodeHtml(reply.body).text;
    return isOwnStub(html)
      ? {}
      : { ...this.#read(uri, url, withoutAdditions(html)), conditions: toCopy(reply).conditions };
  }

  /** For a page that it lacks, a storage bucket answers 403, and some hosts send the front page. */
  async #isAbsent({ file }: SiteUrl, { status, body }: Reply): Promise<boolean> {
    if (status === 404 || status === 410) return true;
    this.#missingPage ??= this.#client?.get(this.#address.urlOf("no-such-page.html")).catch(() => undefined);
    const missing = await this.#missingPage;
    if (missing?.status !== status) return false;
    return status === 403 || (status === 200 && file !== "index.html" && digest(missing.body) === digest(body));
  }

  /** Where in the site the server sent the request, if to another page. A host may only add or drop `.html`. */
  #redirectIn({ file }: SiteUrl, { url }: Reply): string | undefined {
    const root = this.#address.urlOf("./");
    const path = percentDecode(url.pathname);
    if (
      barePathOf(path)
        .replace(/\/$/, "")
        .endsWith(`/${barePathOf(file)}`.replace(/\/$/, ""))
    )
      return undefined;
    if (url.origin === root.origin && url.pathname.startsWith(root.pathname))
      return url.pathname.slice(root.pathname.length);
    throw new Failure("refused", `the server redirects to ${showUrl(url)}`, "see that the page can be read");
  }

  #read(uri: string, { file }: SiteUrl, html: string): Found {
    const hrefs = new Set<string>();
    const linkReader: HtmlVisitor = {
      open: (tag, { href }) => void (tag === "a" && href && hrefs.add(href.replace(/#.*/s, ""))),
    };
    const read = readPage(html, this.#followsLinks ? linkReader : undefined);
    const links = [...hrefs].flatMap((href) => {
      const url = parseUrl(followLink(file, href) ?? "/");
      const isPage = !("fault" in url) && /^$|\/$|\.html$/.test(url.path) && !isGenerated(url.file);
      return isPage ? formatUrl(pageOf(url)) : [];
    });
    return { records: recordsOf({ ...toPage(uri, file, read), anchors: [...read.anchors] }), links };
  }
}
