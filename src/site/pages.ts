// The pages of a build folder, as a browser finds them. Each is read when it is first asked about.
import { obtain } from "../collections.js";
import { ifPossible } from "../errors.js";
import { parseJsonObject } from "../json.js";
import { encodeUtf8 } from "../text.js";
import { HOST_REDIRECTS_FILE, type HostRedirect, HostRedirects } from "./host-redirects.js";
import { type ReadPage, readAnchors } from "./read-page.js";
import {
  filesFor,
  followLink,
  isExternal,
  isHtml,
  keyOf,
  parseSiteUrl,
  type RedirectTarget,
  type SiteUrl,
} from "./url.js";

/** A build folder. Paths are from its root, with forward slashes. */
export interface SiteFiles {
  /** All that it holds, in its exact letter case. What lies behind a symbolic link is not listed. */
  readonly paths: ReadonlyMap<string, "file" | "folder" | "link">;
  /** Where a path leads, once symbolic links are followed. Undefined when that is no file. */
  locate(path: string): { readonly path: string } | "outside" | undefined;
  /** Undefined when there is no such file within the folder. */
  read(path: string): string | undefined;
}

const NO_PAGE: ReadPage = { anchors: new Set(), sections: [] };
/** Zensical writes the author's redirects of anchors here, as `{"guide/#old": "guide/#new"}`, and its script follows them. */
const ANCHOR_REDIRECTS_FILE = "redirect.json";
/** Browsers give up after about as many. */
export const MOST_HOPS = 20;

export class Pages {
  readonly files: SiteFiles;
  readonly #pages = new Map<string, ReadPage | undefined>();
  #hostRedirects: HostRedirects | undefined;
  #anchorRedirects: ReadonlyMap<string, RedirectTarget | undefined> | undefined;

  constructor(files: SiteFiles) {
    this.files = files;
  }

  page(file: string): ReadPage | undefined {
    return obtain(this.#pages, file, () => {
      if (isHtml(file)) return this.load(file);
      return typeof this.files.locate(file) === "object" ? NO_PAGE : undefined;
    });
  }

  /** Has the file read again when it is next asked about. */
  protected forget(file: string): void {
    this.#pages.delete(file);
  }

  protected load(file: string): ReadPage | undefined {
    const html = this.files.read(file);
    return html === undefined ? undefined : anchorsOf(html);
  }

  /** Like `parseSiteUrl`, but a path with no `.html` gets whichever file a server would find for it here. */
  parse(uri: string): ReturnType<typeof parseSiteUrl> {
    const url = parseSiteUrl(uri);
    if ("fault" in url || url.file !== `${url.path}.html`) return url;
    const file = filesFor(url.path).find((candidate) => this.has(candidate));
    return file === undefined ? url : { ...url, file };
  }

  /** The URL, if it is a sound one. */
  urlOf(uri: string): SiteUrl | undefined {
    const url = this.parse(uri);
    return "fault" in url ? undefined : url;
  }

  has(file: string): boolean {
    return this.page(file) !== undefined;
  }

  /** Whether the page exists and holds the anchor. A browser knows `#top` without being told. */
  arrives({ file, anchor }: Pick<SiteUrl, "file" | "anchor">): boolean {
    const page = this.page(file);
    return page !== undefined && (anchor === "" || page.anchors.has(anchor) || /^top$/i.test(anchor));
  }

  /** Like `arrives`, once the site's own redirects have been followed. */
  works(url: SiteUrl): boolean {
    const end = this.endOf(url);
    return typeof end === "string" || this.arrives(end);
  }

  /** Where the host and then Zensical's script take a reader. The browser keeps the anchor over the host's redirect. */
  protected endOf(url: SiteUrl): RedirectTarget {
    const page = this.hostLanding(url) ?? url;
    if (typeof page === "string") return page;
    const landing = { ...page, anchor: page.anchor || url.anchor };
    return (this.has(landing.file) && this.anchorTarget(landing)) || landing;
  }

  /** Whether the page has a meta refresh to another. */
  isStub(file: string): boolean {
    return this.page(file)?.refresh !== undefined;
  }

  /** Where a stub leads in the end, if that is a page that exists or another site. */
  stubTarget(file: string): RedirectTarget | undefined {
    let url: SiteUrl | undefined = { path: file, file, anchor: "" };
    for (let hops = 0; url && hops < MOST_HOPS; hops++) {
      const refresh: string | undefined = this.page(url.file)?.refresh;
      if (refresh === undefined) return url.file !== file && this.arrives(url) ? url : undefined;
      const uri = followLink(url.file, refresh);
      if (uri === undefined || isExternal(uri)) return uri;
      url = this.urlOf(uri);
    }
    return undefined;
  }

  /** Where the page's own meta refresh leads, whether or not a page is there. */
  refreshTarget(file: string): RedirectTarget | undefined {
    const refresh = this.page(file)?.refresh;
    const uri = refresh === undefined ? undefined : followLink(file, refresh);
    return uri === undefined ? undefined : this.#targetAt(uri);
  }

  /** Whether one meta refresh, or several in a row, take a reader from `start` to `file`. */
  refreshesTo(start: RedirectTarget, file: string, hops = 0): boolean {
    if (typeof start === "string" || hops > MOST_HOPS) return false;
    const next = this.refreshTarget(start.file);
    return typeof next === "object" && (next.file === file || this.refreshesTo(next, file, hops + 1));
  }

  /** Where the host sends every reader of a page in the end, whether or not a page is there. Undefined if it does not. */
  hostLanding(from: SiteUrl): RedirectTarget | undefined {
    let url: RedirectTarget | undefined = from;
    for (let hops = 0; typeof url === "object" && hops < MOST_HOPS; hops++) {
      const rule: HostRedirect | undefined = this.#hostRedirect(url, "always");
      const next: RedirectTarget | undefined =
        rule && (rule.isForced || !this.has(url.file)) ? this.#targetAt(rule.to) : url;
      if (typeof next === "object" && next.file === url.file) return url === from ? undefined : url;
      url = next;
    }
    return typeof url === "string" ? url : undefined;
  }

  /** Where `_redirects` says that a page is now, if that is a page that exists or another site. */
  hostTarget(from: SiteUrl): RedirectTarget | undefined {
    const named = this.#hostRedirect(from, "perhaps");
    const first = this.hostLanding(from) ?? (named && !this.has(from.file) ? this.#targetAt(named.to) : undefined);
    const end = typeof first === "object" ? (this.hostLanding(first) ?? first) : first;
    return typeof end === "object" && !this.has(end.file) ? undefined : end;
  }

  #hostRedirect({ path }: SiteUrl, how: HostRedirect["applies"]): HostRedirect | undefined {
    return this.hostRedirects.at(path).find(({ applies }) => applies === how);
  }

  get hostRedirects(): HostRedirects {
    const { files } = this;
    this.#hostRedirects ??= new HostRedirects(files.read(HOST_REDIRECTS_FILE) ?? "", (name) => this.isInSite(name));
    return this.#hostRedirects;
  }

  /** Whether the first part of a path in `_redirects` is the site's own, and not a prefix that it is published under. */
  protected isInSite(name: string): boolean {
    return this.files.paths.has(name);
  }

  /** Where the author told Zensical to send an anchor. */
  anchorTarget(url: SiteUrl): RedirectTarget | undefined {
    this.#anchorRedirects ??= new Map(this.#readAnchorRedirects());
    return this.#anchorRedirects.get(keyOf(url));
  }

  #readAnchorRedirects(): [key: string, to: RedirectTarget | undefined][] {
    const json = ifPossible(() => parseJsonObject(encodeUtf8(this.files.read(ANCHOR_REDIRECTS_FILE) ?? "{}")));
    return Object.entries(json ?? {}).flatMap(([from, to]) => {
      const url = this.urlOf(from);
      return url?.anchor && typeof to === "string" ? [[keyOf(url), this.#targetAt(to)]] : [];
    });
  }

  #targetAt(uri: string): RedirectTarget | undefined {
    return isExternal(uri) ? uri : this.urlOf(uri);
  }
}

/** A page without its sections, which take longer to read. */
export function anchorsOf(html: string): ReadPage {
  return { ...readAnchors(html), sections: [] };
}

/** `a` and `a/b` for `a/b/c.html`. */
export function foldersOf(path: string): string[] {
  const names = path.split("/").slice(0, -1);
  return names.map((_, at) => names.slice(0, at + 1).join("/"));
}
