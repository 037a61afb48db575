// The pages of a build folder as readers will get them: with what objinv added, and without what older builds left behind.

import { visitHtml } from "../html.js";
import { parseIfJson } from "../json.js";
import { isOwnStub } from "./additions.js";
import type { BuiltPages } from "./built-pages.js";
import type { HostRedirects } from "./host-redirects.js";
import { anchorsOf, MOST_HOPS, Pages } from "./pages.js";
import type { ReadPage } from "./read-page.js";
import { followLink, isHtml, pageOf, type SiteUrl } from "./url.js";

export class PublishedPages extends Pages {
  readonly built: BuiltPages;
  readonly #changed = new Map<string, ReadPage | undefined>();
  /** For each file that objinv wrote to, the `href` that each old anchor leads to. That of the page itself is under "". */
  readonly #links = new Map<string, ReadonlyMap<string, string>>();
  readonly #deadAnchors = new Map<string, ReadonlySet<unknown>>();

  constructor(built: BuiltPages) {
    super(built.files);
    this.built = built;
  }

  /** Takes note of a file's new content, which a dry run does not write. Undefined stands for no file. */
  change(file: string, html: string | undefined): void {
    if (isHtml(file)) this.#changed.set(file, this.#read(file, html));
  }

  override get hostRedirects(): HostRedirects {
    return this.built.hostRedirects;
  }

  override page(file: string): ReadPage | undefined {
    return this.#changed.has(file) ? this.#changed.get(file) : super.page(file);
  }

  /** A redirect works only if its target does, which a later build into the same folder may have taken away. */
  override works(url: SiteUrl, hops = 0): boolean {
    const end = this.endOf(url);
    if (typeof end === "string") return true;
    if (!this.arrives(end) || hops > MOST_HOPS) return false;
    const refresh = end.anchor === "" ? this.page(end.file)?.refresh : undefined;
    const link = this.#links.get(end.file)?.get(end.anchor);
    const href = link ?? refresh;
    const uri = href ? followLink(end.file, href) : undefined;
    const next = uri === undefined ? undefined : this.urlOf(uri);
    // A link that leads out of the site is taken on trust.
    if (next === undefined) return true;
    // A refresh to an anchor that is gone still shows the page, unless it ends at a stub.
    if (link !== undefined || this.#endsAtStub(next)) return this.works(next, hops + 1);
    return href?.startsWith("#") || this.works(pageOf(next), hops + 1);
  }

  /** A stub passes an anchor on to its successor, unless it has none, or knows that the anchor is dead. */
  #endsAtStub({ file, anchor }: SiteUrl): boolean {
    if (!this.has(file) || this.built.has(file)) return false;
    return !this.#links.get(file)?.has("") || this.#deadAnchors.get(file)?.has(anchor) === true;
  }

  protected override load(file: string): ReadPage | undefined {
    return this.built.isTouched(file) ? this.#read(file, this.files.read(file)) : this.built.page(file);
  }

  #read(file: string, html: string | undefined): ReadPage | undefined {
    if (html === undefined || !(isOwnStub(html) || this.built.has(file))) return undefined;
    const { links, dead } = addedLinksIn(html);
    this.#links.set(file, links);
    this.#deadAnchors.set(file, dead);
    // A stub that is a copy of a live page has that page's ids, and one of them may be an old anchor that leads nowhere.
    const page = anchorsOf(html);
    return { ...page, anchors: new Set([...page.anchors].filter((anchor) => !dead.has(anchor))) };
  }
}

function addedLinksIn(html: string): { links: Map<string, string>; dead: Set<unknown> } {
  const links = new Map<string, string>();
  let dead = new Set<unknown>();
  for (const [tag] of html.matchAll(/<(?:a|span)\s[^<>]*\bobjinv-(?:moved|heir)\b[^<>]*>/g)) {
    const values = new Map<string, string>();
    visitHtml(tag, [{ attribute: (name, value) => values.set(name.replace("data-", ""), value) }]);
    links.set(values.get("id") ?? values.get("anchor") ?? "", values.get("href") ?? "");
    if (values.has("except")) dead = new Set([parseIfJson(values.get("except") ?? "")].flat());
  }
  return { links, dead };
}
