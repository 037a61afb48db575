// The pages of a build folder, as a browser finds them. Each is read when it is first asked about.
import { obtain } from "../collections.js";
import { outlinePage } from "../html.js";
import { percentDecode } from "../inventory/uri.js";
import { followLink, isExternal, isHtml, parseUrl, type SiteUrl, type Target } from "./url.js";

/** A build folder. Paths are from its root, with forward slashes. */
export interface SiteFiles {
  /** All that it holds, in its exact letter case. What lies behind a symbolic link is not listed. */
  readonly paths: ReadonlyMap<string, "file" | "folder" | "link">;
  /** Undefined when there is no such file within the folder. */
  read(path: string): string | undefined;
}

interface Page {
  readonly anchors: ReadonlySet<string>;
  readonly refresh?: string;
}

export class Pages {
  readonly files: SiteFiles;
  readonly #pages = new Map<string, Page | undefined>();

  constructor(files: SiteFiles) {
    this.files = files;
  }

  html(file: string): string | undefined {
    return this.files.read(file);
  }

  /** Like `parseUrl`, but a path with no `.html` gets whichever file a server would find for it here. */
  parse(uri: string): ReturnType<typeof parseUrl> {
    const url = parseUrl(uri);
    if ("fault" in url || url.file !== `${url.path}.html`) return url;
    const file = [url.path, url.file, `${url.path}/index.html`].find((candidate) => this.has(candidate));
    return file === undefined ? url : { ...url, file };
  }

  /** The URL, if it is a sound one. */
  urlOf(uri: string): SiteUrl | undefined {
    const url = this.parse(uri);
    return "fault" in url ? undefined : url;
  }

  has(file: string): boolean {
    return this.#page(file) !== undefined;
  }

  anchorsOn(file: string): Iterable<string> {
    return this.#page(file)?.anchors ?? [];
  }

  /** Whether the page exists and holds the anchor. A browser knows `#top` without being told. */
  arrives({ file, anchor }: SiteUrl): boolean {
    const page = this.#page(file);
    return page !== undefined && (anchor === "" || page.anchors.has(anchor) || /^top$/i.test(anchor));
  }

  /** Whether the page has a meta refresh to another. */
  isStub(file: string): boolean {
    return this.#page(file)?.refresh !== undefined;
  }

  /**
   * Where a stub leads in the end, if that is a page that exists or another site.
   * A page that `isDocument` vouches for is taken to be no stub, and is not read.
   */
  stubTarget(file: string, isDocument: (file: string) => boolean = () => false): Target | undefined {
    const passed = new Set<string>();
    let url: SiteUrl | undefined = { path: file, file, anchor: "" };
    while (url && !passed.has(url.file)) {
      passed.add(url.file);
      if (isDocument(url.file)) return url.file === file ? undefined : url;
      const refresh: string | undefined = this.#page(url.file)?.refresh;
      if (refresh === undefined) return url.file !== file && this.arrives(url) ? url : undefined;
      const uri = followLink(url.file, refresh);
      if (uri === undefined || isExternal(uri)) return uri;
      url = this.urlOf(uri);
    }
    return undefined;
  }

  #page(file: string): Page | undefined {
    return obtain(this.#pages, file, () => {
      if (!isHtml(file)) return this.files.paths.get(file) === "file" ? { anchors: new Set() } : undefined;
      const html = this.html(file);
      if (html === undefined) return undefined;
      const { anchors, refresh } = outlinePage(html);
      // A browser tries a fragment both as it is and decoded.
      return { anchors: new Set([...anchors.keys()].flatMap((id) => [id, percentDecode(id)])), refresh };
    });
  }
}

/** `a` and `a/b` for `a/b/c.html`. */
export function foldersOf(path: string): string[] {
  const names = path.split("/").slice(0, -1);
  return names.map((_, at) => names.slice(0, at + 1).join("/"));
}
