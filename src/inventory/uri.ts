export const SCHEME = /^[a-z][a-z0-9+.-]*:\/\//i;

/** The link that intersphinx makes. It joins with `posixpath.join`, so a URI that starts with `/` drops the base. */
export function linkTo(uri: string, baseUrl?: string): string {
  if (!baseUrl || uri.startsWith("/")) return uri;
  return baseUrl.endsWith("/") ? baseUrl + uri : `${baseUrl}/${uri}`;
}

/** A URI's page, without any query, and its anchor, both still percent-encoded. */
export function splitUri(uri: string): { page: string; anchor: string } {
  const [, page = "", anchor = ""] = /^([^?#]*)[^#]*#?(.*)$/s.exec(uri) ?? [];
  return { page, anchor };
}

export function pageUriOf({ uri }: { readonly uri: string }): string {
  return splitUri(uri).page;
}

/** Decoded. Empty for a page's own URI. */
export function anchorOf({ uri }: { readonly uri: string }): string {
  return percentDecode(splitUri(uri).anchor);
}

/** Undoes percent-encoding. Like a browser, it leaves alone a `%` that encodes nothing. */
export function percentDecode(text: string): string {
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run;
    }
  });
}

/** An anchor such as `id3` or `index-0`, which Sphinx numbers afresh in each build. */
export function isNumbered(anchor: string): boolean {
  return /^(?:id|(?:index|term|envvar|cmdoption)-)\d+$/.test(anchor);
}
