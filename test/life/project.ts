// A project's sources. A section keeps its serial number wherever it goes, which is how the test knows it again.

export type Heading = { serial: number; title: string; text: string; label?: string; paragraphLabel?: string };
export type Method = { serial: number; name: string; text: string };
export type Class = Method & { module: string; methods: Method[]; formerModule?: string };
export type Section = Heading | Class;

/** `title` is the heading of the whole page. A class belongs to the heading before it. */
export type Document = { name: string; markup: "rst" | "md"; title: Heading; sections: Section[]; formerName?: string };

/** A page that is no document, of a kind in `EXTRAS`. Unlike a document, it keeps its URL when the builder changes. */
export type Extra = { name: string; url: string; kind: string; page: Heading };

/** One that the author set up, of a kind in `REDIRECTS`. `name` is that of the document that was at `from`. */
export type Redirect = { name: string; from: string; to: string; kind: string };

/** Chooses one of the options, by numbers that fast-check has generated. */
export type Pick = <T>(options: readonly T[]) => T;

export function picker(choices: number[]): Pick {
  let at = 0;
  return (options) => options[choices[at++ % choices.length] % options.length];
}

/** Few, so that a name is soon used again for something else. */
const NAMES = ["setup", "install", "guide", "guide/index", "guide/setup", "faq", "faq/index", "FAQ", "api/kit", "café"];

export const isClass = (section: Section): section is Class => "methods" in section;

export class Project {
  builder: "html" | "dirhtml" = "html";
  copiesSources = true;
  hasPermalinks = true;
  /** Soon 10, which comes before it in the alphabet. */
  version = 7;
  documents: Document[] = [];
  extras: Extra[] = [];
  redirects: Redirect[] = [];
  /** objinv's own. */
  settings = {
    removed: [] as string[],
    urls: {} as Record<string, string>,
    aliases: {} as Record<string, string>,
    baseline: undefined as string | undefined,
  };

  /** What can be brought back, and the names that documents have had. */
  deletedDocuments: Document[] = [];
  deletedSections: { section: Section; home: Document }[] = [];
  formerNames: string[] = [];
  #serial = 0;

  constructor() {
    const labelled = (title: string, label: string) => ({ ...this.heading(title), label });
    const limits = { ...this.heading("Limits"), paragraphLabel: "largest" };
    this.documents = [
      this.document("index", "rst", [this.heading("Notes")]),
      this.document("guide/setup", "rst", [labelled("With pip", "pip"), this.heading("Notes"), limits]),
      this.document("faq", "md", [this.heading("What's new?"), labelled("Why", "reasons"), this.heading("2.0")]),
      this.document("api", "rst", [this.class("Box"), this.heading("Usage"), this.class("Bag")]),
    ];
  }

  /** Words that no other text has. */
  text(length = 30) {
    const serial = this.#serial++;
    return Array.from({ length }, (_, at) => `t${serial}w${at}`).join(" ");
  }

  unique(word: string) {
    return `${word}${this.#serial++}`;
  }

  heading(title = this.unique("Topic"), length?: number): Heading {
    return { serial: this.#serial++, title, text: this.text(length) };
  }

  class(name = this.unique("Crate")): Class {
    const described = (name: string) => ({ serial: this.#serial++, name, text: this.text() });
    return { ...described(name), module: "kit.core", methods: [described("open"), described("close")] };
  }

  document(name: string, markup: Document["markup"], sections: Section[]): Document {
    return { name, markup, title: this.heading(), sections };
  }

  get classes() {
    return this.documents.flatMap(({ sections }) => sections.filter(isClass));
  }

  /** Where a document's page is, from the root of the site. */
  url(name: string) {
    return this.builder === "html" ? `${name}.html` : `${name}/`.replace(/(^|\/)index\/$/, "$1");
  }

  /** Whether a page can have this name under both builders, and on a disk that ignores letter case. */
  isFree(name: string, renamed?: Document) {
    return [...this.documents, ...this.extras].every((page) => page === renamed || !isSamePlace(page.name, name));
  }

  /** Takes a name for a page. The author's redirect from that name has to go. */
  claim(name: string) {
    const covers = ({ from }: Redirect) => from.endsWith("*") && name.startsWith(from.slice(0, -1));
    this.redirects = this.redirects.filter((redirect) => !isSamePlace(redirect.name, name) && !covers(redirect));
    return name;
  }

  newName(pick: Pick, renamed?: Document) {
    const names = [...NAMES, ...this.formerNames].filter(
      (name) => name !== renamed?.name && this.isFree(name, renamed),
    );
    return this.claim(pick([...names, this.unique("page")]));
  }
}

function isSamePlace(one: string, other: string) {
  const place = (name: string) => name.toLowerCase().replace(/\/index$/, "");
  return place(one) === place(other);
}
