// What a build holds besides its documents: from `html_extra_path`, `html_additional_pages` and other extensions.
import { posix } from "node:path";
import { fileOf, linkFrom, OTHER_SITE } from "./files.js";
import type { Extra, Redirect } from "./project.js";
import { documentPage, themed } from "./theme.js";

/** Files to write, by their paths. */
type Written = Record<string, string | Buffer>;

const page =
  <T extends { url: string } | { from: string }>(content: (of: T) => string | Buffer) =>
  (of: T): Written => ({ [fileOf("url" in of ? of.url : of.from)]: content(of) });

const main = ({ page }: Extra) =>
  `<main data-serial="${page.serial}"><h1>${page.title} à la carte</h1><p>${page.text}</p></main>\n`;

const copied = ({ url, page }: Extra) => documentPage(url, page.title, `data-serial="${page.serial}"`, page.text);
const withOwnTheme = (extra: Extra) => copied(extra).replaceAll("_static/", "old/_static/");

export const EXTRAS = {
  "a template's page": page((extra: Extra) => themed(extra.url, extra.page.title, main(extra))),
  "a handwritten page": page(
    (extra: Extra) => `<html><head><title>kit</title></head><body>\n${main(extra)}</body></html>\n`,
  ),
  "a page in Latin-1": page((extra: Extra) => Buffer.from(`<meta charset="iso-8859-1">\r\n${main(extra)}`, "latin1")),
  "a page in UTF-16": page((extra: Extra) => Buffer.from(`\ufeff<html><body>${main(extra)}</body></html>`, "utf16le")),
  "a page with no text": page(({ page }: Extra) => `<!doctype html><div id="app" data-serial="${page.serial}"></div>`),
  "a page that reloads itself": page((extra: Extra) => `<meta http-equiv="refresh" content="300">${main(extra)}`),
  // With this site's theme, it looks just like a page that an earlier build left behind.
  "a page that another Sphinx built": page((extra: Extra) => (extra.page.serial % 3 ? copied : withOwnTheme)(extra)),
  "other docs with an inventory of their own": (extra: Extra): Written => {
    const folder = extra.name.replace(/\/index$/, "");
    const inventory = "# Sphinx inventory version 1\n# Project: other\n# Version: 1\n";
    return {
      [posix.join(folder, "objects.inv")]: inventory,
      [`${folder}/index.html`]: copied({ ...extra, url: `${folder}/` }),
    };
  },
};

export const refresh = (href: string) => `<meta content="0; url=${href}" http-equiv="refresh" />`;
const href = ({ from, to }: Redirect) => linkFrom(from, to);
const stub = (head: (redirect: Redirect) => string) =>
  page((one: Redirect) => `<html><head>${head(one)}</head></html>\n`);

function script(redirect: Redirect) {
  const fragment = redirect.to.includes("#") ? "" : " + window.location.hash";
  return `<script>window.location.replace("${href(redirect)}"${fragment});</script>`;
}

const line =
  (status: string) =>
  ({ from, to }: Redirect): Written => ({ _redirects: `/${encodeURI(from)} /${encodeURI(to)} ${status}\n` });

/** How an author redirects a page without objinv. */
export const REDIRECTS = {
  "a meta refresh": stub((redirect) => refresh(href(redirect))),
  "a meta refresh from the root": stub(({ to }) => refresh(`/${encodeURI(to)}`)),
  "a meta refresh to another site": stub(() => refresh(OTHER_SITE)),
  "a slow meta refresh": page(
    (one: Redirect) => `<META HTTP-EQUIV="Refresh" CONTENT="5; URL='${href(one)}'"><H1>Moved</H1>`,
  ),
  "a script with a meta refresh to fall back on": stub(
    (one) => `<noscript>${refresh(href(one))}</noscript>${script(one)}`,
  ),
  "a script alone": stub(script),
  "a template with a meta refresh": page((one: Redirect) =>
    themed(one.from, "Moved", "<h1>Moved</h1>", refresh(href(one))),
  ),
  // This one is in the inventory, so sphinx.ts builds it.
  "a document with a meta refresh": (): Written => ({}),
  "a line in _redirects": line("301"),
  "a forced line in _redirects": line("302!"),
};
