// URLs within a site, and the spellings of one page. Most URLs come from an earlier release, which is not trusted,
// so `parseSiteUrl` is the only way to make one.
import { percentDecode, splitUri } from "../inventory/uri.js";
import { encodeUtf8 } from "../text.js";

export interface SiteUrl {
  /** From the root of the docs, decoded, and as links spell it: `api.html`, or `api/` with the dirhtml builder. */
  readonly path: string;
  /** The file that a server sends for it: `api.html`, or `api/index.html`. */
  readonly file: string;
  /** Decoded. Empty for the page itself. */
  readonly anchor: string;
}

/** Where a redirect leads: into the site, or to the absolute http(s) URL of another. */
export type RedirectTarget = SiteUrl | string;

/** Most file systems allow 255 bytes for a name and 1,024 or more for a path, which includes the site's own. */
const LONGEST_NAME = 240;
const LONGEST_PATH = 700;

export function isExternal(uri: string): boolean {
  return /^https?:\/\/[^\s\p{C}]+$/iu.test(uri) && URL.canParse(uri);
}

/** The URL, or else why it cannot be one of this site's. */
export function parseSiteUrl(uri: string): SiteUrl | { readonly fault: string } {
  const parts = splitUri(uri);
  const path = percentDecode(parts.page).replace(/^(?:\.\/)+/, "");
  const anchor = percentDecode(parts.anchor);
  const file = filesFor(path).find(isHtml) ?? path;
  const names = file.split("/");
  if (/^[a-z][a-z\d+.-]*:/i.test(parts.page) || path.startsWith("/"))
    return { fault: "it is not relative to the site" };
  if (names.includes("..") || path.includes("\\")) return { fault: "it leads out of its folder" };
  const fault = faultIn(`${path}#${anchor}`);
  if (fault) return { fault };
  if (names.some((name) => name === "" || name.startsWith("."))) return { fault: "it has an empty or hidden name" };
  if (isLonger(file, LONGEST_PATH) || names.some((name) => isLonger(name, LONGEST_NAME)))
    return { fault: "its path is too long for a file" };
  return { path, file, anchor };
}

/** Why a path or an anchor must not be written into a page, if there is a reason. */
export function faultIn(text: string): string | undefined {
  if (/[\p{Cc}\p{Cs}]/u.test(text)) return "it holds a control character";
  return /<[a-z/!][^<>]*>|"/i.test(text) ? "it holds markup" : undefined;
}

function isLonger(text: string, bytes: number): boolean {
  return text.length * 3 > bytes && encodeUtf8(text).length > bytes;
}

export function isHtml(file: string): boolean {
  return /\.x?html?$/i.test(file);
}

/** The files that a server tries for a path: dirhtml links to a page's folder, and some sites leave out `.html`. */
export function filesFor(path: string): string[] {
  return path === "" || path.endsWith("/") ? [`${path}index.html`] : [path, `${path}.html`, `${path}/index.html`];
}

/** As dirhtml links to a file: `faq/` for `faq/index.html`. Any other file is linked by its name. */
export function folderPathOf(file: string): string {
  return file.replace(/(^|\/)index\.html$/, "$1");
}

/** As hosts with "clean URLs" show a path: `faq` for `faq.html`, and `faq/` for `faq/index.html`. */
export function cleanPathOf(path: string): string {
  return path.replace(/\.x?html?$/i, "").replace(/(^|\/)index$/, "$1");
}

/** One spelling for all that a host may take for one page: `faq` for `faq.html`, `faq/` and `faq/index.html`. */
export function barePathOf(path: string): string {
  return cleanPathOf(path).replace(/\/$/, "");
}

/** `faq.html` for `faq/index.html`. Netlify and some other hosts serve the first at the URL of the second. */
export function twinOf(file: string): string | undefined {
  return file.endsWith("/index.html") ? `${barePathOf(file)}.html` : undefined;
}

/** The same for every spelling of one URL. */
export function keyOf(url: RedirectTarget): string {
  return typeof url === "string" ? url : `${url.file}\n${url.anchor}`;
}

export function pageOf(url: SiteUrl): SiteUrl {
  return { ...url, anchor: "" };
}

/** The URL from the root of the docs. Only what would be misread is percent-encoded. */
export function formatUrl(url: RedirectTarget): string {
  if (typeof url === "string") return url;
  const path = url.path.replace(/[%#?: ]/g, encodeURIComponent) || "./";
  return url.anchor ? `${path}#${url.anchor.replace(/[% ]/g, encodeURIComponent)}` : path;
}

/** The `href` of a link from one of the site's files. */
export function linkFrom(file: string, to: RedirectTarget): string {
  if (typeof to === "string") return to;
  const [here, there] = [file.split("/").slice(0, -1), to.path.split("/")];
  let shared = 0;
  while (shared < here.length && shared < there.length - 1 && here[shared] === there[shared]) shared++;
  return formatUrl({ ...to, path: "../".repeat(here.length - shared) + there.slice(shared).join("/") });
}

/** Where a link in one of the site's files leads, as a URI from the root. Undefined if that is above the root. */
export function followLink(file: string, href: string): string | undefined {
  if (isExternal(href)) return href;
  // A link that climbs out and back in by the root's name works only where the site is published under that name.
  const [one, other] = ["file:///a/", "file:///b/"].map((root) => {
    const base = root + file.split("/").map(encodeURIComponent).join("/");
    const url = URL.canParse(href, base) ? new URL(href, base).href : "";
    return url.startsWith(root) ? url.slice(root.length) : undefined;
  });
  return one === other ? one : undefined;
}
