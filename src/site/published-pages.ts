// The pages of a build folder as readers will get them: with what objinv added, and without what older builds left behind.
import type { BuiltPages } from "./built-pages.js";
import { anchorsOf, Pages } from "./pages.js";
import type { ReadPage } from "./read-page.js";
import { isHtml } from "./url.js";

export class PublishedPages extends Pages {
  readonly #built: BuiltPages;
  readonly #changed = new Map<string, ReadPage | undefined>();

  constructor(built: BuiltPages) {
    super(built.files);
    this.#built = built;
  }

  /** Takes note of a file's new content, which a dry run does not write. Undefined stands for no file. */
  change(file: string, html: string | undefined): void {
    if (isHtml(file)) this.#changed.set(file, this.#pageFrom(file, html));
  }

  override page(file: string): ReadPage | undefined {
    return this.#changed.has(file) ? this.#changed.get(file) : super.page(file);
  }

  protected override load(file: string): ReadPage | undefined {
    return this.#built.pageIfUntouched(file) ?? this.#pageFrom(file, this.files.read(file));
  }

  #pageFrom(file: string, html: string | undefined): ReadPage | undefined {
    return html === undefined || this.#built.isLeftOver(file, html) ? undefined : anchorsOf(html);
  }
}
