// What objinv needs to know of a built page: its anchors, whether it redirects, and where markup can be added.
import { Tokenizer } from "htmlparser2";

export interface PageOutline {
  /** What a URL's fragment can name (any `id`, and the `name` of an `<a>`), with the offset where a second id can go. */
  readonly anchors: ReadonlyMap<string, number>;
  /** The URL in its `<meta http-equiv="refresh">`. */
  readonly refresh?: string;
  /** The offset before which nothing can have sent the reader away: no script has run, and no refresh was seen. */
  readonly beforeScripts: number;
  /** The offsets of the two ends of the body's content. */
  readonly bodyStart: number;
  readonly bodyEnd: number;
}

/**
 * A second id goes just before the first words after its anchor, where no theme's `:first-child` rule can notice it.
 * If a picture, code or the like comes before any words, it goes before the anchor's own tag.
 */
const HOLDS_WORDS = new Set("h1 h2 h3 h4 h5 h6 p dt dd li td th a span em strong code cite".split(" "));
const IS_NO_WORDS = new Set(
  "img svg math video iframe object canvas pre textarea select script style noscript".split(" "),
);

/** Is told of each part of a page, in order. Names are in lower case, and offsets are into the page's text. */
export interface HtmlVisitor {
  /** `valueAt` is where the value starts, inside any quotes. */
  attribute?(name: string, value: string, valueAt: number): void;
  /** `attributes` holds only those that objinv reads. */
  open?(tag: string, attributes: Attributes, start: number, end: number): void;
  close?(tag: string, start: number): void;
  /** `start` is undefined for a character reference. */
  text?(text: string, start?: number): void;
}

const NO_ATTRIBUTES = { id: "", name: "", class: "", role: "", href: "", "http-equiv": "", content: "" };
/** Each is empty where the tag lacks it. */
export type Attributes = Readonly<typeof NO_ATTRIBUTES>;

const ignore = (): void => {};

/** It uses the tokenizer alone: the parser above it keeps a stack of open tags, and is quadratic in their depth. */
export function visitHtml(html: string, visitors: readonly HtmlVisitor[]): void {
  let [tag, tagStart, name, value, valueAt] = ["", 0, "", "", 0];
  let attributes = NO_ATTRIBUTES;
  const open = (end: number): void => {
    for (const visitor of visitors) visitor.open?.(tag, attributes, tagStart, end + 1);
  };
  const tokenizer = new Tokenizer(
    {},
    {
      onopentagname(start, end) {
        tag = html.slice(start, end).toLowerCase();
        tagStart = start - 1;
        attributes = { ...NO_ATTRIBUTES };
      },
      onattribname(start, end) {
        name = html.slice(start, end).toLowerCase();
        value = "";
        valueAt = 0;
      },
      onattribdata(start, end) {
        if (value === "") valueAt = start;
        value += html.slice(start, end);
      },
      onattribentity(codePoint) {
        value += String.fromCodePoint(codePoint);
      },
      onattribend() {
        if (Object.hasOwn(NO_ATTRIBUTES, name)) attributes[name as keyof Attributes] ||= value;
        if (valueAt > 0) for (const visitor of visitors) visitor.attribute?.(name, value, valueAt);
      },
      onopentagend: open,
      onselfclosingtag: open,
      onclosetag(start, end) {
        const closed = html.slice(start, end).toLowerCase();
        for (const visitor of visitors) visitor.close?.(closed, start - 2);
      },
      ontext(start, end) {
        const text = html.slice(start, end);
        for (const visitor of visitors) visitor.text?.(text, start);
      },
      ontextentity(codePoint) {
        for (const visitor of visitors) visitor.text?.(String.fromCodePoint(codePoint));
      },
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onend: ignore,
      onprocessinginstruction: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
}

/** The `others` see the page in the same pass. */
export function outlinePage(html: string, ...others: HtmlVisitor[]): PageOutline {
  const anchors = new Map<string, number>();
  let awaitingWords: string[] = [];
  let refresh: string | undefined;
  let [beforeScripts, bodyStart, bodyEnd] = [html.length, 0, html.length];
  let lastTag = "";

  const addAnchor = (anchor: string, start: number): void => {
    if (anchor === "" || anchors.has(anchor)) return;
    anchors.set(detached(anchor), start);
    awaitingWords.push(anchor);
  };
  const outliner: HtmlVisitor = {
    open(tag, attributes, start, end) {
      lastTag = tag;
      addAnchor(attributes.id, start);
      if (tag === "a") addAnchor(attributes.name, start);
      if (awaitingWords.length > 0 && IS_NO_WORDS.has(tag)) awaitingWords = [];
      const leadsTo = tag === "meta" ? refreshUrl(attributes) : undefined;
      refresh ??= leadsTo;
      if (leadsTo !== undefined || tag === "script" || tag === "noscript")
        beforeScripts = Math.min(beforeScripts, start);
      if (tag === "body") bodyStart ||= end;
    },
    close(tag, start) {
      if (tag === "body") bodyEnd = start;
    },
    text(text, start) {
      if (awaitingWords.length === 0 || start === undefined || text.trim() === "") return;
      if (HOLDS_WORDS.has(lastTag)) for (const anchor of awaitingWords) anchors.set(anchor, start);
      awaitingWords = [];
    },
  };
  visitHtml(html, [outliner, ...others]);
  return { anchors, refresh, beforeScripts, bodyStart, bodyEnd };
}

/** A copy of a piece of a page. V8 keeps the whole page in memory for as long as it has a slice of it. */
export function detached(text: string): string {
  return [...text].join("");
}

/** `new.html` for `content="0; url='new.html'"`. A refresh with no URL only reloads the page. */
function refreshUrl(attributes: Attributes): string | undefined {
  if (attributes["http-equiv"].toLowerCase() !== "refresh") return undefined;
  const url = /^\s*[\d.]+[\s;,]+(?:url\s*=\s*)?['"]?([^'"]*)/i.exec(attributes.content)?.[1]?.trim();
  return url ? detached(url) : undefined;
}

/** Text as it can stand in an element or a quoted attribute. It is ASCII, so it suits a page in any encoding. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']|[^ -~]/gu, (character) => `&#${character.codePointAt(0)};`);
}
