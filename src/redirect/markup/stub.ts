// The small page that stands in for one that is gone.
import { compareText, groupBy } from "../../collections.js";
import { escapeHtml } from "../../html.js";
import { STUB_START } from "../../site/additions.js";
import type { RedirectTarget, SiteUrl } from "../../site/url.js";
import type { PageRedirects } from "../place-on-pages.js";
import { describeTarget, hrefTo, pageAt, scriptTag, styleTag, successorLink, type TitleOf } from "./links.js";

/** Where a reader can go on from a stub that does not have what they came for. */
interface WaysOut {
  readonly front?: SiteUrl;
  readonly search?: SiteUrl;
}

/** Read the Docs puts the `<main>` of every page in its search, whatever `noindex` says. So that holds no name or title. */
export function stubFor(page: PageRedirects, titleOf: TitleOf, waysOut: WaysOut): string {
  const { file, successor, deadAnchors } = page;
  const title = successor === undefined ? "This page is gone" : "This page has moved";
  const opening =
    successor === undefined
      ? "The parts of it that are listed below are now on other pages."
      : `It is now ${successorLink(file, successor, deadAnchors)}${escapeHtml(describeTarget(successor, titleOf))}</a>.`;
  const rest =
    deadAnchors.length > 0
      ? ' <span class="objinv-rest">No new place is known for the rest of what it held.</span>'
      : "";
  return `${STUB_START}<html lang="en" class="objinv-stub">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
${[...forSearchEngines(page), styleTag(file), scriptTag(file)].join("\n")}
</head>
<body>
<main><h1>${title}</h1></main>
<p class="objinv-dead" hidden="hidden">No new place is known for the part of it that your link names.</p>
<p>${opening}${rest}</p>
${[...offerWaysOut(file, waysOut), ...listAnchors(page, titleOf)].join("\n")}
</body>
</html>
`;
}

/** Google may run no script on a page with `noindex`, and so would not pass the page's ranking on to its successor. */
function forSearchEngines({ file, successor, anchors, deadAnchors }: PageRedirects): string[] {
  if (successor === undefined) return ['<meta name="robots" content="noindex">'];
  const canonical = `<link rel="canonical" href="${hrefTo(file, pageAt(successor))}">`;
  // A refresh drops the fragment, so where the anchor matters a reader with no JavaScript is better off with the list.
  const losesAnchors = deadAnchors.length > 0 || anchors.some(({ to }) => hrefTo(file, to) !== hrefTo(file, successor));
  const refresh = `<noscript><meta http-equiv="refresh" content="0; url=${hrefTo(file, successor)}"></noscript>`;
  return losesAnchors ? [canonical] : [canonical, refresh];
}

function offerWaysOut(file: string, { front, search }: WaysOut): string[] {
  const link = (to: RedirectTarget | undefined, text: string): string[] =>
    to ? [`<a href="${hrefTo(file, to)}">${text}</a>`] : [];
  const links = [...link(front, "go to the front page"), ...link(search, "search these docs")];
  return links.length > 0 ? [`<p>You can also ${links.join(" or ")}.</p>`] : [];
}

function listAnchors({ file, anchors }: PageRedirects, titleOf: TitleOf): string[] {
  const byPage = [...groupBy(anchors, ({ to }) => hrefTo(file, pageAt(to)))].sort(([a], [b]) => compareText(a, b));
  return byPage.flatMap(([href, moved]) => {
    const items = moved.map(({ anchor, to }) => {
      const was = typeof to !== "string" && to.anchor === anchor ? "" : ` (was <code>${escapeHtml(anchor)}</code>)`;
      const link = `<a id="${escapeHtml(anchor)}" class="objinv-moved" href="${hrefTo(file, to)}">`;
      return `<li>${link}${escapeHtml(titleOf(to))}</a>${was}</li>`;
    });
    const title = moved[0] ? escapeHtml(titleOf(pageAt(moved[0].to))) : "";
    return [`<h2>Now in <a href="${href}">${title}</a></h2>`, `<ul>\n${items.join("\n")}\n</ul>`];
  });
}
