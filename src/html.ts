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

const ignore = (): void => {};

export function outlinePage(html: string): PageOutline {
  const anchors = new Map<string, number>();
  let awaitingWords: string[] = [];
  let refresh: string | undefined;
  let [beforeScripts, bodyStart, bodyEnd] = [html.length, 0, html.length];
  let [tag, tagStart, attribute, value] = ["", 0, "", ""];
  let attributes: [name: string, value: string][] = [];

  const endTag = (end: number): void => {
    for (const [name, text] of attributes) {
      const isAnchor = name === "id" || (name === "name" && tag === "a");
      if (!isAnchor || anchors.has(text)) continue;
      // A slice would keep the whole page in memory.
      anchors.set([...text].join(""), tagStart);
      awaitingWords.push(text);
    }
    if (awaitingWords.length > 0 && IS_NO_WORDS.has(tag)) awaitingWords = [];
    const leadsTo = tag === "meta" ? refreshUrl(new Map(attributes)) : undefined;
    refresh ??= leadsTo;
    if (leadsTo !== undefined || tag === "script" || tag === "noscript")
      beforeScripts = Math.min(beforeScripts, tagStart);
    if (tag === "body") bodyStart ||= end + 1;
  };
  // The tokenizer alone: the parser above it keeps a stack of open tags, and is quadratic in their depth.
  const tokenizer = new Tokenizer(
    {},
    {
      onopentagname(start, end) {
        tag = html.slice(start, end).toLowerCase();
        tagStart = start - 1;
        if (attributes.length > 0) attributes = [];
      },
      onattribname(start, end) {
        attribute = html.slice(start, end).toLowerCase();
        value = "";
      },
      onattribdata(start, end) {
        value += html.slice(start, end);
      },
      onattribentity(codePoint) {
        value += String.fromCodePoint(codePoint);
      },
      onattribend() {
        if (attribute === "id" || attribute === "name" || tag === "meta") attributes.push([attribute, value]);
      },
      onopentagend: endTag,
      onselfclosingtag: endTag,
      onclosetag(start, end) {
        if (end - start === 4 && html.slice(start, end).toLowerCase() === "body") bodyEnd = start - 2;
      },
      ontext(start, end) {
        if (awaitingWords.length === 0 || html.slice(start, end).trim() === "") return;
        if (HOLDS_WORDS.has(tag)) for (const anchor of awaitingWords) anchors.set(anchor, start);
        awaitingWords = [];
      },
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onend: ignore,
      onprocessinginstruction: ignore,
      ontextentity: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
  return { anchors, refresh, beforeScripts, bodyStart, bodyEnd };
}

/** `new.html` for `content="0; url='new.html'"`. A refresh with no URL only reloads the page. */
function refreshUrl(attributes: ReadonlyMap<string, string>): string | undefined {
  if (attributes.get("http-equiv")?.toLowerCase() !== "refresh") return undefined;
  const url = /^\s*[\d.]+[\s;,]+(?:url\s*=\s*)?['"]?([^'"]*)/i.exec(attributes.get("content") ?? "")?.[1]?.trim();
  return url ? [...url].join("") : undefined;
}

/** Text as it can stand in an element or a quoted attribute. It is ASCII, so it suits a page in any encoding. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']|[^ -~]/gu, (character) => `&#${character.codePointAt(0)};`);
}
