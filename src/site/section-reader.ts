// Finds the sections of a page in its HTML. Generators write them in three ways:
//
//   Sphinx       <section id="usage"><span id="label"></span><h2>Usage</h2> text </section>, once <div class="section">
//   an object    <dt id="pack.Box">…<span class="sig-name">Box</span></dt><dd> text </dd>
//   MkDocs       <h2 id="usage">Usage</h2> text, up to the next heading of the same level
import { type Attributes, detached, type HtmlVisitor } from "../html.js";
import { percentDecode } from "../inventory/uri.js";
import { enforce } from "../limits.js";
import { type Fingerprint, fingerprintOf, type Phrases, phrasesOf } from "./fingerprint.js";
import type { Section } from "./model.js";

/** A section whose text is at hand. */
export interface ReadSection extends Section {
  readonly fingerprint: Fingerprint;
  readonly phrases: Phrases;
  /** The ids within its own text. */
  readonly innerIds: readonly string[];
}

/** A section that is being read. */
interface Draft {
  readonly kind: Section["kind"];
  readonly parent?: Draft;
  /** 1 to 6 for a bare heading, which has no element around its text. */
  readonly level?: number;
  readonly region: Region;
  readonly ids: string[];
  readonly innerIds: string[];
  /** Undefined until its heading or signature has begun. */
  title?: string;
  /** The name in an object's signature. */
  name?: string;
  permalink?: string;
  text: string;
}

type Region = "main" | "navigation" | "unmarked";

/** An open element that can hold a section. Other elements are not tracked, since their end tags may be left out. */
interface Container {
  readonly tag: string;
  readonly region: Region;
  /** Set in a table of contents, and in footnotes, which stand in the page's last section whichever that is. */
  readonly isLeftOut?: boolean;
  /** Where its text goes. */
  section?: Draft;
  /** In a `<dl>`, the object whose `<dd>` is yet to come. */
  described?: Draft;
}

const tags = (names: string): ReadonlySet<string> => new Set(names.split(" "));
const CONTAINERS = tags("div section article main header footer nav aside dl dt dd");
const NAVIGATION = tags("nav aside footer");
/** Tags that can stand within a word. Any other ends one. */
const INLINE = tags("a abbr b cite code em i kbd mark samp small span strong sub sup tt var wbr");
const HEADING = /^h[1-6]$/;
/** What themes put in a title that is no part of it: `¶`, `[source]`, and the `2.1.` of a numbered toctree. */
const DECORATION = /\b(?:headerlink|header-anchor|viewcode-link|viewcode-back|section-number|doc-labels)\b/;
/** In characters. It only bounds what is stored. */
const LONGEST_TITLE = 200;

export class SectionReader implements HtmlVisitor {
  readonly #drafts: Draft[] = [];
  readonly #open: Container[] = [];
  readonly #openTags = new Map<string, number>();
  #container: Container = { tag: "", region: "unmarked" };
  /** The section whose title is being read, up to the end of `tag`. */
  #titling: { readonly draft: Draft; readonly tag: string } | undefined;
  /** An element whose text is left out or, in a signature, is the name. `depth` counts those of its tag that are open. */
  #special: { readonly tag: string; readonly isName: boolean; depth: number } | undefined;

  open(tag: string, attributes: Attributes): void {
    const id = attributes.id || (tag === "a" ? attributes.name : "");
    if (this.#special?.tag === tag) this.#special.depth++;
    if (!INLINE.has(tag)) this.text(" ");

    if (CONTAINERS.has(tag)) this.#openContainer(tag, attributes);
    else if (HEADING.test(tag)) this.#openHeading(tag, id);
    else {
      if (id) this.#addId(id, tag === "span" || tag === "a");
      if (this.#container.section) this.#openInline(tag, attributes);
    }
  }

  close(tag: string): void {
    if (this.#special?.tag === tag && --this.#special.depth === 0) this.#special = undefined;
    if (this.#titling?.tag === tag) this.#titling = undefined;
    if (!INLINE.has(tag)) this.text(" ");
    if (!this.#openTags.get(tag)) return;
    while (this.#closeContainer() !== tag);
  }

  text(text: string): void {
    const { section, isLeftOut } = this.#container;
    if (!section || isLeftOut || (this.#special && !this.#special.isName)) return;
    const titled = this.#titling?.draft;
    if (!titled) section.text += text;
    else if (this.#special) titled.name += text;
    else titled.title += text;
  }

  /** Those of the page's main content, if the theme marks that. Among Sphinx's sections, a bare heading is only text. */
  sections(): ReadSection[] {
    const main = this.#drafts.filter(({ region }) => region === "main");
    const unmarked = this.#drafts.filter(({ region }) => region === "unmarked");
    // A title with no id may be a banner's, so it does not show by itself where the content is.
    const inRegion = unmarked.length === 0 || main.some(({ ids }) => ids.length > 0) ? main : unmarked;
    const hasElements = inRegion.some(({ kind, level }) => kind === "heading" && level === undefined);
    const kept = new Set(hasElements ? inRegion.filter(({ level }) => level === undefined) : inRegion);

    // What is no section after all is text of the one around it.
    for (const draft of this.#drafts.toReversed()) {
      if (kept.has(draft) || !draft.parent) continue;
      draft.parent.text += ` ${draft.title ?? ""} ${draft.text}`;
      for (const id of [...draft.ids, ...draft.innerIds]) draft.parent.innerIds.push(id);
    }
    const depthsInside = new Map<Draft | undefined, number>();
    return this.#drafts.flatMap((draft) => {
      const depth = depthsInside.get(draft.parent) ?? 0;
      depthsInside.set(draft, kept.has(draft) ? depth + 1 : depth);
      return kept.has(draft) ? [toSection(draft, depth)] : [];
    });
  }

  #openContainer(tag: string, { id, role, class: classes }: Attributes): void {
    const isTerm = tag === "dt" || tag === "dd";
    if (isTerm && /^d[td]$/.test(this.#container.tag)) this.#closeContainer();
    const outer = this.#container;
    this.#open.push(outer);
    this.#openTags.set(tag, (this.#openTags.get(tag) ?? 0) + 1);
    const isLeftOut = outer.isLeftOut || tag === "nav" || (tag !== "dl" && /^(?:footnote|contents)\b/.test(classes));
    this.#container = { tag, region: regionOf(tag, role, outer.region), isLeftOut, section: outer.section };

    if (tag === "section" || (tag === "div" && /(?:^|\s)section(?:\s|$)/.test(classes))) {
      // With no id, it is the theme's own, or one whose heading has the id.
      if (id) this.#container.section = this.#start("heading", outer.section, id);
    } else if (tag === "dt" && (id || outer.described)) {
      // Overloads, and terms with one definition, are several `<dt>` before one `<dd>`.
      const draft = outer.described ?? this.#start("object", outer.section);
      if (id) draft.ids.push(id);
      draft.title = draft.title === undefined ? "" : `${draft.title} `;
      this.#titling = { draft, tag };
      this.#container.section = outer.described = draft;
    } else {
      if (tag === "dd") [this.#container.section, outer.described] = [outer.described ?? outer.section, undefined];
      if (id) this.#addId(id, false);
    }
  }

  #closeContainer(): string {
    const { tag, section } = this.#container;
    this.#container = this.#open.pop() as Container;
    this.#openTags.set(tag, (this.#openTags.get(tag) ?? 1) - 1);
    if (this.#titling?.tag === tag) this.#titling = undefined;
    this.#special = undefined;
    // A theme may wrap a bare heading in a `<header>`, or the page's title in a `<div>`, and put the text after that.
    const isWrappedTitle = section?.level === 1 && !this.#container.section && this.#container.region === "main";
    if (isWrappedTitle || (section?.level !== undefined && tag === "header")) this.#container.section = section;
    return tag;
  }

  #openHeading(tag: string, id: string): void {
    let { section, region } = this.#container;
    // mystmd gives a page's title no id. It is a section all the same, whose URL is the page's.
    const isPageTitle = tag === "h1" && region === "main" && !section;
    if (section?.kind === "heading" && section.title === undefined) {
      if (id) section.ids.push(id);
    } else if (id || isPageTitle) {
      const level = Number(tag[1]);
      while (section?.level !== undefined && section.level >= level) section = section.parent;
      section = this.#container.section = this.#start("heading", section, id, level);
    } else return;
    section.title = "";
    this.#titling = { draft: section, tag };
  }

  #openInline(tag: string, { class: classes, href }: Attributes): void {
    const titled = this.#titling?.draft;
    if (titled && href.startsWith("#") && classes.includes("headerlink")) titled.permalink ??= href.slice(1);
    if (this.#special) return;
    if (tag === "script" || tag === "style" || (classes !== "" && DECORATION.test(classes)))
      this.#special = { tag, isName: false, depth: 1 };
    else if (titled?.kind === "object" && titled.name === undefined && /\b(?:sig-name|descname)\b/.test(classes)) {
      titled.name = "";
      this.#special = { tag, isName: true, depth: 1 };
    }
  }

  /** An empty `<span>` before or in a title is a second id of its section: a label's, a module's, or MyST's slug. */
  #addId(id: string, canBeSecondId: boolean): void {
    const { section } = this.#container;
    const isAtTitle = section?.title === undefined || this.#titling?.draft === section;
    (canBeSecondId && isAtTitle ? section?.ids : section?.innerIds)?.push(id);
  }

  #start(kind: Section["kind"], parent: Draft | undefined, id?: string, level?: number): Draft {
    const { region } = this.#container;
    const draft = { kind, parent, level, region, ids: id ? [id] : [], innerIds: [], text: "" };
    enforce("pageSections", this.#drafts.push(draft));
    return draft;
  }
}

function regionOf(tag: string, role: string, outer: Region): Region {
  if (role === "main" || tag === "main" || (tag === "article" && outer === "unmarked")) return "main";
  const isNavigation = role === "navigation" || role === "search" || role === "dialog" || NAVIGATION.has(tag);
  // Within a document, docutils writes `<aside>` for a sidebar or a topic, and those can describe objects.
  return isNavigation && !(tag === "aside" && outer === "main") ? "navigation" : outer;
}

function toSection({ kind, ids, innerIds, title = "", name, permalink, text }: Draft, depth: number): ReadSection {
  const phrases = phrasesOf(text);
  const first = ids.filter((id) => id === permalink || id === percentDecode(permalink ?? ""));
  const shown = (name?.trim() || title).replace(/\s+/g, " ").trim();
  return {
    kind,
    depth,
    title: [...shown].slice(0, LONGEST_TITLE).join(""),
    ids: [...new Set([...first, ...ids].map(asAnchor))],
    fingerprint: fingerprintOf(phrases),
    phrases,
    innerIds: innerIds.map(asAnchor),
  };
}

/** `café` for `id="caf%C3%A9"`, since a link to either arrives there. */
function asAnchor(id: string): string {
  const isEncoded = id.includes("%") && /^[!-~]+$/.test(id) && encodeURI(percentDecode(id)) === id;
  return detached(isEncoded ? percentDecode(id) : id);
}
