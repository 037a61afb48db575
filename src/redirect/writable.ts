// Which files a redirect may be written to.
import { append } from "../collections.js";
import { isOwnStub, OWN_FILES } from "../site/additions.js";
import type { BuiltPages } from "../site/built-pages.js";
import { foldersOf } from "../site/pages.js";
import { isHtml } from "../site/url.js";

/** macOS and Windows take `pack.foo.html` and `pack.Foo.html` for one file, so one would overwrite the other. */
const fold = (path: string): string => path.normalize("NFC").toLowerCase();

export class WritableFiles {
  readonly #pages: BuiltPages;
  /** The site's paths, by their folded form. */
  readonly #existing = new Map<string, string[]>();
  /** What has been given out, by the same. */
  readonly #claimed = new Map<string, { readonly path: string; readonly isFolder: boolean }>();

  constructor(pages: BuiltPages) {
    this.#pages = pages;
    for (const path of pages.files.paths.keys()) append(this.#existing, fold(path), path);
    for (const path of OWN_FILES) this.#claimed.set(path, { path, isFolder: false });
  }

  /** Takes a file for redirects, or else says why it cannot be had. */
  claim(file: string): string | undefined {
    const { paths } = this.#pages.files;
    const folders = foldersOf(file);
    // Packagers link equal files to one another, and two stubs for one page are equal. Such a link gives way to a copy.
    const link = (this.#pages.isStub(file) ? folders : [...folders, file]).find((path) => paths.get(path) === "link");
    if (link !== undefined) return `${link} is a symbolic link`;
    if (!isHtml(file)) return `${file} is not an HTML page`;
    if (this.#pages.has(file)) return undefined;

    const wanted = [...folders.map((path) => ({ path, isFolder: true })), { path: file, isFolder: false }];
    for (const { path, isFolder } of wanted) {
      const rival = this.#rivalOf(path, isFolder);
      if (rival === path) return `${path} is taken by a ${isFolder ? "file" : "folder"}`;
      if (rival !== undefined) return `${path} differs only in letter case from ${rival}`;
    }
    for (const one of wanted) this.#claimed.set(fold(one.path), one);
    return undefined;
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
