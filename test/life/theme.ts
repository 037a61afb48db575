// The HTML that Sphinx puts around a page's text.
import { linkFrom } from "./files.js";

export const escapeHtml = (text: string) => text.replaceAll("&", "&amp;");
export const permalink = (id: string) => `<a class="headerlink" href="#${id}" title="Link to this heading">¶</a>`;

export function themed(url: string, title: string, body: string, head = "") {
  return `<!DOCTYPE html>
<html lang="en" data-content_root="${linkFrom(url, "")}">
<head>
<meta charset="utf-8" />${head}
<title>${escapeHtml(title)} &#8212; kit documentation</title>
<link rel="stylesheet" type="text/css" href="${linkFrom(url, "_static/basic.css")}" />
<script src="${linkFrom(url, "_static/documentation_options.js")}"></script>
<link rel="search" title="Search" href="${linkFrom(url, "search.html")}" />
</head><body>
<div class="document"><div class="body" role="main">
${body}</div>
<div class="sphinxsidebar" role="navigation"><h1 class="logo">kit</h1><search id="searchbox"></search></div></div>
<div class="footer">Powered by <a href="https://www.sphinx-doc.org/">Sphinx</a></div>
</body>
</html>
`;
}

/** A page with one section, as Sphinx makes of a document. */
export function documentPage(url: string, title: string, attributes = "", text = "") {
  const id = title.toLowerCase().replaceAll(" ", "-");
  return themed(
    url,
    title,
    `<section id="${id}" ${attributes}><h1>${title}${permalink(id)}</h1><p>${text}</p></section>`,
  );
}
