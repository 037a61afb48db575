// URLs as text. This is all that a run with no URL loads of the code for fetching.
import { ObjinvError } from "../errors.js";

export function isUrl(location: string): boolean {
  return /^\s*https?:\/\//i.test(location);
}

export function parseUrl(text: string, base?: URL): URL | undefined {
  return URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
}

/** A URL fit to show or store. Its query is left out, because that is where a signed URL has its secret. */
export function showUrl({ protocol, host, pathname, search }: URL): string {
  return `${protocol}//${host}${pathname}${search ? "?..." : ""}`;
}

/** Like `showUrl`, for text that may be a mistyped URL. It errs on the side of hiding. */
export function maskUrl(text: string): string {
  const [scheme = ""] = /^[^:@?#]*:\/+/.exec(text) ?? [];
  const rest = text.slice(scheme.length);
  const host = rest.lastIndexOf("@") + 1;
  const query = rest.search(/[?#]/);
  if (query < 0) return scheme + rest.slice(host);
  return query < host ? `${scheme}...` : `${scheme}${rest.slice(host, query + 1)}...`;
}

/** A path or a URL without its password and query. One that has neither stays exactly as it was written. */
export function withoutSecrets(text: string): string {
  if (!text.includes("://")) return text;
  const url = isUrl(text) ? parseUrl(text) : undefined;
  if (!url) return maskUrl(text);
  return url.username || url.password || url.search ? showUrl(url) : text;
}

/** The root of some docs, ready for an entry's URI to be appended. Like intersphinx, it takes a path too. */
export function toBaseUrl(text: string): string {
  const url = /^[a-z][\w+.-]*:\/\//i.test(text) ? parseUrl(text) : undefined;
  if (!url && !/^[./]/.test(text))
    throw new ObjinvError(`${maskUrl(text)}: not a base URL; give the root of the docs, starting with https://`);
  const base = url ? `${url.protocol}//${url.host}${url.pathname}` : text;
  return base.endsWith("/") ? base : `${base}/`;
}
