// The pages of a build folder, as a browser finds them. Each is read when it is first asked about.
import { obtain } from "../collections.js";
import { HOST_REDIRECTS_FILE, type HostRedirects, parseHostRedirects } from "./host-redirects.js";
import { type ReadPage, readAnchors } from "./read-page.js";
import { followLink, isExternal, isHtml, parseUrl, type SiteUrl, type Target } from "./url.js";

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
/** Browsers give up after about as many. */
const MOST_HOPS = 20;

export class Pages {
  readonly files: SiteFiles;
  readonly #pages = new Map<string, ReadPage | undefined>();
  #hostRedirects: HostRedirects | undefined;

  constructor(files: SiteFiles) {
    this.files = files;
  }

  page(file: string): ReadPage | undefined {
    return obtain(this.#pages, file, () => {
      if (isHtml(file)) return this.load(file);
      return typeof this.files.locate(file) === "object" ? NO_PAGE : undefined;
    });
  }

  protected load(file: string): ReadPage | undefined {
    const html = this.files.read(file);
    return html === undefined ? undefined : anchorsOf(html);
  }

  /** Like `parseUrl`, but a path with no `.html` gets whichever file a server would find for it here. */
  parse(uri: string): ReturnType<typeof parseUrl> {
    const url = parseUrl(uri);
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

  /** Like `arrives`, on a host that obeys the site's `_redirects` file. The browser keeps the anchor over a redirect. */
  works(url: SiteUrl): boolean {
    const target = this.hostTarget(url);
    if (target === undefined) return this.arrives(url);
    return typeof target === "string" || this.arrives({ ...target, anchor: target.anchor || url.anchor });
  }

  /** Whether the page has a meta refresh to another. */
  isStub(file: string): boolean {
    return this.page(file)?.refresh !== undefined;
  }

  /** Where a stub leads in the end, if that is a page that exists or another site. */
  stubTarget(file: string): Target | undefined {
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

  /** Where `_redirects` sends a page that is not there in the end, if that is a page that exists or another site. */
  hostTarget(from: SiteUrl): Target | undefined {
    if (this.hostRedirect(from) === undefined || this.has(from.file)) return undefined;
    let url: SiteUrl | undefined = from;
    for (let hops = 0; url && hops < MOST_HOPS; hops++) {
      if (this.has(url.file)) return url;
      const uri = this.hostRedirect(url);
      if (uri === undefined || isExternal(uri)) return uri;
      url = this.urlOf(uri);
    }
    return undefined;
  }

  /** What `_redirects` says of a page. */
  hostRedirect({ path }: SiteUrl): string | undefined {
    const { paths } = this.files;
    if (!paths.has(HOST_REDIRECTS_FILE)) return undefined;
    this.#hostRedirects ??= parseHostRedirects(this.files.read(HOST_REDIRECTS_FILE) ?? "", (name) => paths.has(name));
    return this.#hostRedirects(path);
  }
}

/** A page without its sections, which take longer to read. */
export function anchorsOf(html: string): ReadPage {
  return { ...readAnchors(html), sections: [] };
}

/** The files that a server tries for a path: dirhtml links to a page's folder, and some sites leave out `.html`. */
export function filesFor(path: string): string[] {
  return path === "" || path.endsWith("/") ? [`${path}index.html`] : [path, `${path}.html`, `${path}/index.html`];
}

/** `a` and `a/b` for `a/b/c.html`. */
export function foldersOf(path: string): string[] {
  const names = path.split("/").slice(0, -1);
  return names.map((_, at) => names.slice(0, at + 1).join("/"));
}
