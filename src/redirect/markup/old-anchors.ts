// Adds its old anchors to a page that still exists, or to another tool's stub.
import { escapeHtml, outlinePage } from "../../html.js";
import { linkFrom } from "../../site/url.js";
import type { PageRedirects } from "../place-on-pages.js";
import { type Addition, movedLink, scriptTag, styleTag, type TitleOf, withAdditions } from "./links.js";

export function withOldAnchors(html: string, { file, anchors }: PageRedirects, titleOf: TitleOf): string {
  const page = outlinePage(html);
  const additions: Addition[] = [];
  const links: [anchor: string, href: string][] = [];
  for (const { anchor, to } of anchors) {
    const id = `id="${escapeHtml(anchor)}"`;
    if (typeof to === "string" || to.file !== file) {
      links.push([anchor, linkFrom(file, to)]);
      additions.push([page.bodyEnd, movedLink(file, id, to, titleOf)]);
    } else {
      const href = to.anchor && ` data-href="#${escapeHtml(encodeURI(to.anchor))}"`;
      const offset = Math.max(page.anchors.get(to.anchor) ?? 0, page.bodyStart);
      additions.push([offset, `<span ${id} class="objinv-moved"${href}></span>`]);
    }
  }
  if (links.length > 0) additions.push([page.bodyEnd, styleTag(file)]);
  if (page.refresh === undefined) additions.push([page.bodyEnd, scriptTag(file)]);
  else additions.push([page.beforeScripts, scriptTag(file, `data-anchors="${escapeHtml(JSON.stringify(links))}"`)]);
  return withAdditions(html, additions);
}
