// A site's pages and sections as a tree, with the lookups that matching needs.
import { groupBy, obtain } from "../../collections.js";
import { isModule } from "../../inventory/entry-types.js";
import { domainOf, type Entry } from "../../inventory/model.js";
import { leafOf, parentOf } from "../../names.js";
import { type Fingerprint, type Phrases, wordsOf } from "../../site/fingerprint.js";
import type { Section } from "../../site/model.js";
import type { ReadSection } from "../../site/section-reader.js";
import { keyOf, type SiteUrl } from "../../site/url.js";

/** A page, or a section of one. */
export interface Part {
  readonly kind: "page" | Section["kind"];
  /** The URL of its page. */
  readonly page: SiteUrl;
  readonly parent?: Part;
  readonly children: readonly Part[];
  readonly ids: readonly string[];
  readonly title: string;
  /** The title's words, in lower case. */
  readonly titleKey: string;
  /** An object's full name. */
  readonly name?: string;
  /** Undefined for a page itself, and for a section that was not read. */
  readonly fingerprint?: Fingerprint;
  /** Only the new site has these. */
  readonly phrases?: Phrases;
  /** For a page, the object that it is named after, if it describes nothing else but that object's members. */
  readonly soleObject?: Part;
}

interface PageSections {
  readonly url: SiteUrl;
  readonly sections: readonly (Section & Partial<ReadSection>)[];
}

type Growing = Part & { readonly children: Part[]; soleObject?: Part };

export class SiteTree {
  readonly pages: Part[] = [];
  /** In the site's order, so a parent comes before its children. */
  readonly sections: Part[] = [];
  readonly #byUrl = new Map<string, Part>();
  readonly #byInnerId = new Map<string, Part>();
  readonly #byName = new Map<string, Part>();
  /** The sections by `ownerOf`. */
  readonly #members: ReadonlyMap<Part | undefined, readonly Part[]>;
  readonly #namesakes: ReadonlyMap<string, readonly Part[]>;
  readonly #headingsByTitle = new Map<Part, Map<string, Part[]>>();

  constructor(pages: readonly PageSections[], entriesAt: (url: SiteUrl) => readonly Entry[]) {
    for (const page of pages) this.#addPage(page, entriesAt);
    this.#members = groupBy(this.sections, (section) => this.ownerOf(section));
    this.#namesakes = groupBy(this.#members.get(undefined) ?? [], namesakeKeyOf);
  }

  /** The page at a URL, or the section that has its anchor as an id. */
  at(url: SiteUrl): Part | undefined {
    return this.#byUrl.get(keyOf(url));
  }

  /** Like `at`, but for an anchor within a section's text, that section. */
  around(url: SiteUrl): Part | undefined {
    return this.at(url) ?? this.#byInnerId.get(keyOf(url));
  }

  pageOf({ page }: Part): Part {
    return this.at(page) as Part;
  }

  named(name: string): Part | undefined {
    return this.#byName.get(name);
  }

  /** The class of a member, though autosummary may give each a page of its own. */
  ownerOf({ kind, name = "", parent }: Part): Part | undefined {
    if (kind !== "object") return undefined;
    return this.named(parentOf(name)) ?? (parent?.kind === "object" ? parent : undefined);
  }

  membersOf(owner: Part): readonly Part[] {
    return this.#members.get(owner) ?? [];
  }

  /** The sections of this one's kind that have its title, less the members of classes. */
  namesakesOf(section: Part): readonly Part[] {
    return this.#namesakes.get(namesakeKeyOf(section)) ?? [];
  }

  /** The headings within `scope`, itself included, that have this title. */
  titledWithin(scope: Part, titleKey: string): readonly Part[] {
    const index = (): Map<string, Part[]> => groupBy(partsWithin(scope).filter(isHeading), (part) => part.titleKey);
    return obtain(this.#headingsByTitle, scope, index).get(titleKey) ?? [];
  }

  #addPage({ url, sections }: PageSections, entriesAt: (url: SiteUrl) => readonly Entry[]): void {
    if (this.at(url)) return;
    const root: Growing = { kind: "page", page: url, children: [], ids: [], title: "", titleKey: "" };
    this.pages.push(root);
    this.#byUrl.set(keyOf(url), root);
    const open = [root];
    for (const { kind, depth, title: shown, ids, fingerprint, phrases, innerIds = [] } of sections) {
      open.length = Math.min(open.length, depth + 1, DEEPEST);
      const parent = open.at(-1) as Growing;
      // mkdocstrings describes an object under a heading, which only the inventory tells from any other.
      const name =
        objectNameAt(entriesAt({ ...url, anchor: ids[0] ?? "" }), ids[0]) ?? (kind === "object" ? ids[0] : undefined);
      const title = name !== undefined && kind === "heading" ? leafOf(name) : shown;
      const titleKey = wordsOf(title).join(" ");
      const part: Growing = {
        kind: name === undefined ? kind : "object",
        page: url,
        parent,
        children: [],
        ids,
        title,
        titleKey,
        name,
        fingerprint,
        phrases,
      };
      parent.children.push(part);
      open.push(part);
      this.sections.push(part);
      if (name !== undefined && !this.#byName.has(name)) this.#byName.set(name, part);
      // Of two elements with one id, a browser goes to the first.
      for (const anchor of ids) obtain(this.#byUrl, keyOf({ ...url, anchor }), () => part);
      for (const anchor of innerIds) obtain(this.#byInnerId, keyOf({ ...url, anchor }), () => part);
    }
    root.soleObject = soleObjectOf(root);
  }
}

/** Letter case tells the class `Box` from the function `box`, but not one heading from another. */
function namesakeKeyOf({ kind, title, titleKey }: Part): string {
  return `${kind} ${kind === "object" ? title : titleKey}`;
}

export function isHeading({ kind }: Part): boolean {
  return kind === "heading";
}

/** Sections that nest deeper than this count as siblings. It only bounds the cost of looking within each. */
const DEEPEST = 16;

function objectNameAt(entries: readonly Entry[], id: string | undefined): string | undefined {
  const objects = id === undefined ? [] : entries.filter((entry) => domainOf(entry.type) !== "std" && !isModule(entry));
  return (objects.find(({ name }) => name === id) ?? objects.find(({ priority }) => priority !== -1))?.name;
}

/** A part and all that is inside it. */
export function partsWithin(part: Part): Part[] {
  return [part, ...part.children.flatMap(partsWithin)];
}

/** A part and all that it is inside, the nearest first. */
export function partsAround(part: Part): Part[] {
  return part.parent ? [part, ...partsAround(part.parent)] : [part];
}

/** The heading that is a page's title. Of several at the top level, the first is only the first section. */
export function titleHeadingOf({ children: [first, second] }: Part): Part | undefined {
  return first?.kind === "heading" && second?.kind !== "heading" ? first : undefined;
}

export function isPageTitle(part: Part): boolean {
  return part.parent?.kind === "page" && titleHeadingOf(part.parent) === part;
}

function soleObjectOf(page: Part): Part | undefined {
  const heading = titleHeadingOf(page);
  const [object, ...others] = (heading ?? page).children.filter(({ kind }) => kind === "object");
  if (!object || object.name === undefined || (heading && page.children.length > 1)) return undefined;
  const isNamedAfter = !heading || ` ${heading.titleKey} `.includes(` ${object.titleKey} `);
  return isNamedAfter && others.every(({ name }) => name?.startsWith(`${object.name}.`)) ? object : undefined;
}

/** A part's URL, with `preferred` as its anchor if that is one of its ids. */
export function urlOf({ page, ids }: Part, preferred = ""): SiteUrl {
  return { ...page, anchor: ids.includes(preferred) ? preferred : (ids[0] ?? "") };
}

export function urlsOf({ page, ids, kind }: Part): SiteUrl[] {
  return kind === "page" ? [page] : ids.map((anchor) => ({ ...page, anchor }));
}
