// The HTML that makes an old URL arrive. Every old anchor becomes a real `id`, which is all that a link checker asks
// for, on a link or an empty element that the script in browser/ follows. No style or script is inline.
import { compareText, groupBy } from "../collections.js";
import { escapeHtml, outlinePage } from "../html.js";
import { linkFrom, pageOf, type SiteUrl, type Target } from "./url.js";

export const SCRIPT_FILE = "objinv-redirects.js";
export const STYLE_FILE = "objinv-redirects.css";

/** All that is added to a page lies between these, so that it can be taken out again to the byte. */
const OPEN = "<!--objinv-->";
const CLOSE = "<!--/objinv-->";
const STUB_START = "<!DOCTYPE html>\n<!--objinv stub-->\n";

/** The redirects from one page. */
export interface PageRedirects {
  readonly file: string;
  /** Old anchors, with where each leads. */
  readonly anchors: readonly { readonly anchor: string; readonly to: Target }[];
  /** Where the page itself leads, when it is gone and one page stands for it. */
  readonly heir?: Target;
  /** Old anchors that lead nowhere, and that the heir has for something else. */
  readonly withheld: readonly string[];
}

/** What to call a target in a link's text. */
export type TitleOf = (target: Target) => string;

export function isOwnStub(html: string): boolean {
  return html.startsWith(STUB_START);
}

/** The page as it was built. */
export function withoutRedirects(html: string): string {
  const [first = "", ...rest] = html.split(OPEN);
  const built = (part: string): string => {
    const end = part.indexOf(CLOSE);
    return end < 0 ? OPEN + part : part.slice(end + CLOSE.length);
  };
  return first + rest.map(built).join("");
}

/** A page that still exists, or another tool's stub, with its old anchors added. */
export function withRedirects(html: string, { file, anchors }: PageRedirects, titleOf: TitleOf): string {
  const page = outlinePage(html);
  const additions: [offset: number, markup: string][] = [];
  const links: [anchor: string, href: string][] = [];
  for (const { anchor, to } of anchors) {
    const id = `id="${escapeHtml(anchor)}" class="objinv-moved"`;
    if (typeof to === "string" || to.file !== file) {
      const href = linkFrom(file, to);
      const text = escapeHtml(`This has moved: go to ${describe(to, titleOf)}`);
      links.push([anchor, href]);
      additions.push([page.bodyEnd, `<a ${id} href="${escapeHtml(href)}" hidden="hidden">${text}</a>\n`]);
    } else {
      const href = to.anchor && ` data-href="#${escapeHtml(encodeURI(to.anchor))}"`;
      additions.push([Math.max(page.anchors.get(to.anchor) ?? 0, page.bodyStart), `<span ${id}${href}></span>`]);
    }
  }
  if (links.length > 0) additions.push([page.bodyEnd, styleTag(file)]);
  if (page.refresh === undefined) additions.push([page.bodyEnd, scriptTag(file)]);
  else additions.push([page.beforeScripts, scriptTag(file, `data-anchors="${escapeHtml(JSON.stringify(links))}"`)]);

  let [edited, done] = ["", 0];
  for (const [offset, group] of [...groupBy(additions, ([at]) => at)].sort(([a], [b]) => a - b)) {
    edited += html.slice(done, offset) + OPEN + group.map(([, markup]) => markup).join("") + CLOSE;
    done = offset;
  }
  return edited + html.slice(done);
}

/** The page that stands in for one that is gone. */
export function stubFor({ file, anchors, heir, withheld }: PageRedirects, titleOf: TitleOf): string {
  const hrefOf = (to: Target): string => escapeHtml(linkFrom(file, to));
  const head: string[] = [];
  const body: string[] = [];
  if (heir === undefined) body.push("<p>What it held is now on other pages.</p>");
  else {
    head.push(`<link rel="canonical" href="${hrefOf(pageAt(heir))}">`);
    // A refresh drops the fragment, so where the anchor matters a reader with no JavaScript is better off with the list.
    if (anchors.every(({ to }) => hrefOf(to) === hrefOf(heir)))
      head.push(`<noscript><meta http-equiv="refresh" content="0; url=${hrefOf(heir)}"></noscript>`);
    const link = `<a class="objinv-heir" href="${hrefOf(heir)}" data-except="${escapeHtml(JSON.stringify(withheld))}">`;
    body.push(`<p>It is now ${link}${escapeHtml(describe(heir, titleOf))}</a>.</p>`);
  }
  const byPage = groupBy(anchors, ({ to }) => hrefOf(pageAt(to)));
  for (const [href, moved] of [...byPage].sort(([a], [b]) => compareText(a, b))) {
    const items = moved.map(({ anchor, to }) => {
      const was = typeof to !== "string" && to.anchor === anchor ? "" : ` (was <code>${escapeHtml(anchor)}</code>)`;
      const link = `<a id="${escapeHtml(anchor)}" class="objinv-moved" href="${hrefOf(to)}">`;
      return `<li>${link}${escapeHtml(titleOf(to))}</a>${was}</li>`;
    });
    const title = moved[0] ? escapeHtml(titleOf(pageAt(moved[0].to))) : "";
    body.push(`<h2>Now in <a href="${href}">${title}</a></h2>`, `<ul>\n${items.join("\n")}\n</ul>`);
  }
  return `${STUB_START}<html lang="en" class="objinv-stub">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>This page has moved</title>
${[...head, styleTag(file), scriptTag(file)].join("\n")}
</head>
<body>
<h1>This page has moved</h1>
${body.join("\n")}
</body>
</html>
`;
}

function pageAt(target: Target): Target {
  return typeof target === "string" ? target.replace(/#.*/, "") : pageOf(target);
}

/** `pack.Box, in Containers`. */
function describe(target: Target, titleOf: TitleOf): string {
  const [own, page] = [titleOf(target), titleOf(pageAt(target))];
  return typeof target === "string" || own === page ? own : `${own}, in ${page}`;
}

function scriptTag(file: string, attribute = 'defer="defer"'): string {
  return `<script src="${assetLink(file, SCRIPT_FILE)}" ${attribute}></script>`;
}

function styleTag(file: string): string {
  return `<link rel="stylesheet" href="${assetLink(file, STYLE_FILE)}" />`;
}

function assetLink(file: string, asset: string): string {
  const url: SiteUrl = { path: asset, file: asset, anchor: "" };
  return linkFrom(file, url);
}
