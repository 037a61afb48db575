// Which files a redirect may be written to.
import { append } from "../collections.js";
import { isOwnStub, OWN_FILES } from "../site/additions.js";
import type { BuiltPages } from "../site/built-pages.js";
import { foldersOf } from "../site/pages.js";
import { isHtml, keyOf, type SiteUrl } from "../site/url.js";
import type { Comparison } from "./comparison.js";
import { downloadsAmong, NO_REDIRECT_FOR_DOWNLOAD } from "./downloads.js";

/** macOS and Windows take `pack.foo.html` and `pack.Foo.html` for one file, so one would overwrite the other. */
const fold = (path: string): string => path.normalize("NFC").toLowerCase();

export class WritableFiles {
  readonly #pages: BuiltPages;
  readonly #earlier: Comparison["earlier"];
  readonly #isDownload: (url: SiteUrl) => boolean;
  /** The site's paths, by their folded form. */
  readonly #existing = new Map<string, string[]>();
  /** What has been given out, by the same. */
  readonly #claimed = new Map<string, { readonly path: string; readonly isFolder: boolean }>();

  constructor({ site, earlier }: Comparison) {
    this.#pages = site.pages;
    this.#earlier = earlier;
    this.#isDownload = downloadsAmong(site, earlier);
    for (const path of site.pages.files.paths.keys()) append(this.#existing, fold(path), path);
    for (const path of OWN_FILES) this.#claimed.set(path, { path, isFolder: false });
  }

  /** Why a page's file cannot hold redirects, if there is a reason. */
  obstacleTo(page: SiteUrl): string | undefined {
    if (this.#isDownload(page)) return NO_REDIRECT_FOR_DOWNLOAD;
    const { file } = page;
    const { paths } = this.#pages.files;
    const folders = foldersOf(file);
    // Packagers link equal files to one another, and two stubs for one page are equal. Such a link gives way to a copy.
    const link = (this.#pages.isStub(file) ? folders : [...folders, file]).find((path) => paths.get(path) === "link");
    if (link !== undefined) return `${link} is a symbolic link`;
    if (!isHtml(file)) return `${file} is not an HTML page`;
    const wasDocument = this.#earlier.some(({ urls }) => urls.get(keyOf(page))?.entries.length);
    if (wasDocument && this.#pages.isOfOtherGenerator(file)) return `${file} is now a page of another generator`;
    if (wasDocument && this.#pages.mayBeLeftOver(file))
      return `${file} is left alone, since it could not be told from a page that an earlier build left behind`;
    if (this.#pages.has(file)) return undefined;

    for (const path of [...folders, file]) {
      const rival = this.#rivalOf(path, path !== file);
      if (rival === path) return `${path} is taken by a ${path === file ? "folder" : "file"}`;
      if (rival !== undefined) return `${path} differs only in letter case from ${rival}`;
    }
    return undefined;
  }

  /** Takes a file that has no obstacle, and its folders. */
  claim(file: string): void {
    for (const path of [...foldersOf(file), file]) this.#claimed.set(fold(path), { path, isFolder: path !== file });
  }

  /** What is in the way of a new file or folder. Folders merge, and a stub from an earlier run gives way. */
  #rivalOf(path: string, isFolder: boolean): string | undefined {
    const { files } = this.#pages;
    const claimed = this.#claimed.get(fold(path));
    if (claimed) return isFolder && claimed.isFolder ? undefined : claimed.path;
    return this.#existing.get(fold(path))?.find((other) => {
      if (files.paths.get(other) === "folder") return !isFolder;
      return (isFolder || other !== path) && !isOwnStub(files.read(other) ?? "");
    });
  }
}
