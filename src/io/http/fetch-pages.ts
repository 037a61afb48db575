// Reads the pages of a published site that has no objinv-pages.json. The cache keeps what was read of them, not their HTML.
import type { HtmlVisitor } from "../../html.js";
import type { Entry } from "../../inventory/model.js";
import { percentDecode } from "../../inventory/uri.js";
import { isOwnStub, withoutAdditions } from "../../site/additions.js";
import {
  bearsOut,
  entriesByPage,
  isGenerated,
  listsEveryDocument,
  toPage,
  withListedAnchors,
} from "../../site/listed-pages.js";
import type { Page } from "../../site/model.js";
import { decodePage, recordsOf } from "../../site/pages-file.js";
import { readPage } from "../../site/read-page.js";
import { ABSENT, type PagesReading, type Reading, there, type Unknown, unknown } from "../../site/reading.js";
import { joinTraits, type Traits, traitsOf } from "../../site/traits.js";
import { barePathOf, followLink, formatUrl, isHtml, pageOf, parseSiteUrl, type SiteUrl } from "../../site/url.js";
import { count, decodeLoosely, encodeUtf8, few } from "../../text.js";
import { decodeHtml } from "../site-files.js";
import { showUrl } from "../urls.js";
import type { Reply } from "./client.js";
import { mayStore } from "./conditional-get.js";
import { statusText } from "./failure.js";
import { type Host, isNotFound, isSameAnswer, refusal } from "./host.js";
import type { Headers, OnPage } from "./options.js";
import { AT_A_TIME, type PageClient } from "./page-client.js";
import { toCopy } from "./search.js";

/** What was found at a page's URL, as the cache keeps it. */
interface Found extends Traits {
  /** As in objinv-pages.json, but with every anchor. Undefined when the page is not there. */
  readonly records?: readonly unknown[];
  /** The other pages that it links to. */
  readonly links?: readonly string[];
  readonly hasAdditions?: boolean;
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
/** What the themes of Sphinx and MkDocs put in a page, and a login form or a bot check does not. */
const THEME = /_static\/|class="?headerlink|content="(?:mkdocs|zensical)/;

/** A minifier may leave out the tags that end a page, but then it leaves out `</head>` too. */
function isCutShort(html: string): boolean {
  return THEME.test(html) && /<\/head>/i.test(html) && !/<\/(?:body|html)>/i.test(html);
}

export function fetchPages(host: Host, onPage?: OnPage): Promise<PagesReading & { hasAdditions: boolean }> {
  return new PageFetcher(host).fetchAll(onPage);
}

class PageFetcher {
  readonly #host: Host;
  readonly #listed: ReadonlyMap<string, readonly Entry[]>;
  readonly #followsLinks: boolean;
  readonly #cached: ReadonlyMap<string, Found>;
  /** The cached pages if they are of this release. Those of another only save sending a page that has not changed. */
  readonly #standIns: ReadonlyMap<string, Found>;
  /** Each page that was met so far, by its file. */
  readonly #files = new Set<string>();
  readonly #found = new Map<string, Found>();
  readonly #failed = new Map<string, Unknown>();
  #missing: Promise<Reply> | undefined;
  #mayStore = true;

  constructor(host: Host) {
    this.#host = host;
    this.#listed = entriesByPage(host.loaded.inventory);
    this.#followsLinks = !listsEveryDocument(host.loaded.inventory);
    const copy = host.cache?.read(host.urlOf(CACHE_NAME));
    const site: CachedSite | undefined = copy && JSON.parse(decodeLoosely(copy.bytes));
    this.#cached = new Map(site?.pages);
    this.#standIns = site?.inventory === host.inventoryDigest ? this.#cached : new Map();
  }

  async fetchAll(onPage?: OnPage): ReturnType<typeof fetchPages> {
    const pending: { uri: string; url: SiteUrl }[] = [];
    const enqueue = (uri: string): void => {
      const url = parseSiteUrl(uri);
      if ("fault" in url || this.#files.has(url.file)) return;
      this.#files.add(url.file);
      pending.push({ uri, url });
    };
    const listed = [...this.#listed.keys()];
    for (const uri of listed) enqueue(uri);
    enqueue(listed.some(isHtml) ? "index.html" : "./");

    let done = 0;
    const work = async (): Promise<void> => {
      for (let next = pending.pop(); next; next = pending.pop()) {
        await this.#visit(next.uri, next.url);
        for (const link of this.#found.get(next.uri)?.links ?? []) enqueue(link);
        onPage?.(++done, this.#files.size);
        if (this.#files.size - listed.length <= MOST_UNLISTED) continue;
        for (const { uri } of pending.splice(0))
          this.#failed.set(uri, unknown("refused", "its pages link to too many others"));
      }
    };
    await Promise.all(Array.from({ length: AT_A_TIME }, work));
    this.#store();
    return this.#reading();
  }

  /** A page for which the cache stands in is both failed and found. */
  async #visit(uri: string, url: SiteUrl): Promise<void> {
    const { client } = this.#host;
    let found = this.#standIns.get(uri);
    try {
      if (client) found = await this.#fetch(uri, url, client);
      else if (!found) this.#failed.set(uri, this.#host.notInCache());
    } catch (error) {
      const failed = this.#host.unknownFor(error);
      this.#failed.set(uri, failed);
      if (!this.#host.mayFallBack(failed)) return;
    }
    if (found) this.#found.set(uri, found);
  }

  #reading(): Awaited<ReturnType<typeof fetchPages>> {
    const pages = new Map<string, Reading<Page>>(this.#failed);
    for (const [uri, { records }] of this.#found)
      pages.set(
        uri,
        records ? there(withListedAnchors(decodePage(uri, records), this.#listed.get(uri) ?? [])) : ABSENT,
      );
    const found = [...this.#found.values()];
    const stale = [...this.#failed].filter(([uri]) => this.#found.has(uri));
    const doubts = stale.slice(0, 1).map(([, { cause }]) => ({
      message: `${this.#host.loaded.origin}: using the cached copy of ${count(stale.length, "page")}: ${cause}`,
    }));
    // A packager may have left such a page out, but the host may as well have lost it for a while.
    const missing = [...this.#listed.keys()].filter((uri) => pages.get(uri) === ABSENT).sort();
    if (missing.length > 0) {
      const lack = `the server does not have ${count(missing.length, "page")} that it lists (${few(missing)})`;
      doubts.push({ message: `${this.#host.loaded.origin}: ${lack}, so the URLs there were not checked` });
    }
    const hasAdditions = found.some((page) => page.hasAdditions);
    return { pages, traits: joinTraits(found), doubts, isPartial: missing.length > 0, hasAdditions };
  }

  /** A page that this very release had keeps its copy, whether it could not be read this time or has gone missing. */
  #store(): void {
    const { client, cache, inventoryDigest } = this.#host;
    if (!client || !this.#mayStore || this.#found.size === 0) return;
    const url = this.#host.urlOf(CACHE_NAME);
    const fresh = [...this.#found].filter(([uri, { records }]) => records || !this.#standIns.has(uri));
    const site: CachedSite = { inventory: inventoryDigest, pages: [...new Map([...this.#standIns, ...fresh])] };
    const [bytes, fetchedAt] = [encodeUtf8(JSON.stringify(site)), new Date().toISOString()];
    cache?.write(url, url, { bytes, origin: showUrl(url), source: "", baseUrl: "", fetchedAt, conditions: {} });
  }

  async #fetch(uri: string, url: SiteUrl, client: PageClient): Promise<Found> {
    const cached = this.#cached.get(uri);
    const reply = await client.get(this.#host.urlOf(uri), () => cached?.conditions);
    if (!mayStore(reply)) this.#mayStore = false;
    if (reply.status === 304 && cached) return cached;
    if (isNotFound(reply)) return {};
    if (reply.status === 200 && this.#isAt(reply.url, url)) return this.#examine(uri, url, reply, client);

    if (reply.status === 200 || reply.status === 403) {
      const missing = await this.#host.answerForMissing(client);
      if (isSameAnswer(reply, missing) && (reply.status === 403 || url.file !== "index.html")) return {};
    }
    return { records: recordsOf({ uri, sections: [], anchors: [], redirect: this.#redirectIn(url, reply) }) };
  }

  /** A page that came with status 200 may still be something else than the one that was asked for. */
  async #examine(uri: string, { file }: SiteUrl, reply: Reply, client: PageClient): Promise<Found> {
    const sent = decodeHtml(reply.body).text;
    if (isOwnStub(sent)) return { hasAdditions: true };
    if (isCutShort(sent)) throw refusal("the server sent only the start of a page");
    const html = withoutAdditions(sent);
    const hrefs = new Set<string>();
    const linkReader: HtmlVisitor = {
      open: (tag, { href }) => void (tag === "a" && href && hrefs.add(href.replace(/#.*/s, ""))),
    };
    const read = readPage(html, this.#followsLinks ? linkReader : undefined);
    const page = { ...toPage(uri, file, read), anchors: [...read.anchors] };

    const isBorneOut = bearsOut(read, this.#listed.get(uri) ?? []);
    if (!isBorneOut) {
      const hasTheme = THEME.test(html);
      // A host may start to withhold pages at any time, so it is asked anew about each that has no sign of the docs.
      if (!hasTheme || !this.#missing) this.#missing = this.#host.answerForMissing(client);
      const missing = await this.#missing;
      // The front page is what some hosts send for a missing one.
      if (file !== "index.html" && isSameAnswer(reply, missing)) return {};
      if (isBorneOut === false && !hasTheme && page.redirect === undefined)
        throw refusal("the server sent a page that has nothing of what the inventory lists there");
    }
    const links = [...hrefs].flatMap((href) => {
      const url = parseSiteUrl(followLink(file, href) ?? "/");
      const isPage = !("fault" in url) && /^$|\/$|\.html$/.test(url.path) && !isGenerated(url.file);
      return isPage ? formatUrl(pageOf(url)) : [];
    });
    const { conditions } = toCopy(reply);
    return { records: recordsOf(page), links, ...traitsOf(html), hasAdditions: html !== sent, conditions };
  }

  /** The site's own redirect is permanent, or leads to another of its pages. Any other may be the way to a login. */
  #redirectIn(asked: SiteUrl, { status, url, permanentUrl }: Reply): string {
    const root = this.#host.urlOf("./");
    const uriOf = ({ origin, pathname }: URL): string =>
      origin === root.origin && pathname.startsWith(root.pathname)
        ? pathname.slice(root.pathname.length)
        : origin + pathname;
    if (!this.#isAt(permanentUrl, asked)) return uriOf(permanentUrl);
    if (status !== 200) throw refusal(`the server answered ${statusText(status)}`);
    const target = parseSiteUrl(uriOf(url));
    if (!("fault" in target) && this.#files.has(target.file)) return uriOf(url);
    throw refusal(`the server redirects to ${showUrl(url)}`);
  }

  /** Whether a request for a page ended at that page. A host may add or drop `.html`, or lead to a version's folder. */
  #isAt({ pathname }: URL, { file }: SiteUrl): boolean {
    if (file === "index.html") return barePathOf(pathname) === barePathOf(this.#host.urlOf("./").pathname);
    return barePathOf(percentDecode(pathname)).endsWith(barePathOf(`/${file}`));
  }
}
