// The stub `faq.html`, where `faq/index.html` is a live page, or the other way round. Some hosts serve one of the two at
// the URL of both, so a small stub could hide the live page. This stub is a copy of that page, which hides nothing.
import { escapeHtml, outlinePage, visitHtml } from "../../html.js";
import { STUB_START } from "../../site/additions.js";
import type { SiteUrl } from "../../site/url.js";
import type { PageRedirects } from "../place-on-pages.js";
import {
  type Addition,
  hrefTo,
  movedLink,
  scriptTag,
  styleTag,
  successorLink,
  type TitleOf,
  withAdditions,
} from "./links.js";

interface LivePage {
  readonly url: SiteUrl;
  readonly html: string;
  /** Its own old anchors, which the copy must keep too. */
  readonly anchors: PageRedirects["anchors"];
}

export function copyFor(page: PageRedirects, live: LivePage, titleOf: TitleOf): string {
  const { file, successor = live.url, deadAnchors } = page;
  const html = withLinksFrom(file, live);
  const { anchors: ids, bodyStart, bodyEnd, beforeScripts } = outlinePage(html);
  const targets = new Map([...live.anchors, ...page.anchors].map(({ anchor, to }) => [anchor, to]));
  const links = [...targets].map(([anchor, to]) =>
    movedLink(file, `${ids.has(anchor) ? "data-anchor" : "id"}="${escapeHtml(anchor)}"`, to, titleOf),
  );
  const canonical = /<link[^>]*rel=["']?canonical/i.test(html)
    ? ""
    : `<link rel="canonical" href="${hrefTo(file, live.url)}" />`;
  const additions: Addition[] = [
    [Math.min(beforeScripts, /<\/head>/i.exec(html)?.index ?? bodyStart), canonical],
    // Read the Docs' search takes a page's first `role="main"`, so this keeps the copy out of it.
    [bodyStart, '<div role="main" hidden="hidden"></div>'],
    [bodyEnd, `${successorLink(file, successor, deadAnchors, ' hidden="hidden"')}</a>\n${links.join("")}`],
    [bodyEnd, styleTag(file) + scriptTag(file, `defer="defer" data-copy-of="${hrefTo(file, live.url)}"`)],
  ];
  return withAdditions(html, additions).replace(
    /^(\ufeff?)(?:\s*<\?xml[^>]*>)?(?:\s*<!doctype[^>]*>)?/i,
    `$1${STUB_START}`,
  );
}

/** Sphinx's scripts find the root of the site in the last two. */
const HOLDS_URL = new Set(["href", "src", "srcset", "action", "poster", "data", "data-content_root", "data-url_root"]);

/** The live page, with its relative links made to work from `file`, which is one folder above it or below it. */
function withLinksFrom(file: string, { url, html }: LivePage): string {
  const isAbove = file.split("/").length < url.file.split("/").length;
  const way = isAbove ? `${encodeURIComponent(url.file.split("/").at(-2) ?? "")}/` : "../";
  let [edited, done] = ["", 0];
  visitHtml(html, [
    {
      attribute(name, value, at) {
        if (!HOLDS_URL.has(name) || /^\s*(?:[a-z][a-z\d+.-]*:|[/#?]|$)/i.test(value)) return;
        const climbs = isAbove && html.startsWith("../", at);
        edited += html.slice(done, at) + (climbs ? (value === "../" || value.startsWith("../#") ? "./" : "") : way);
        done = climbs ? at + "../".length : at;
      },
    },
  ]);
  return edited + html.slice(done);
}
