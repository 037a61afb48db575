// Where a site's history sends a URL that has moved.
import { SCHEME } from "../inventory/uri.js";
import type { History } from "../site/history.js";
import { bareUrl } from "./locate.js";

export interface MovedUrl {
  /** From the root of the site, or another site's URL. */
  readonly to: string;
  readonly isGuess: boolean;
}

/** With no `baseUrl` to say where the root of the docs is in a whole URL, the longest old URL that it ends in counts. */
export function followHistory({ urls, guesses }: History, url: string, baseUrl?: string): MovedUrl | undefined {
  const wanted = bareUrl(url);
  const base = baseUrl && `${bareUrl(baseUrl).page.replace(/\/$/, "")}/`;
  const isWanted = (from: string): boolean => {
    const { page, anchor } = bareUrl(from);
    if (anchor !== wanted.anchor) return false;
    if (!SCHEME.test(url)) return page === wanted.page;
    return base ? wanted.page === base + page : page !== "" && wanted.page.endsWith(`/${page}`);
  };
  const [from] = [...urls.keys()].filter(isWanted).sort((a, b) => b.length - a.length);
  const to = from === undefined ? undefined : urls.get(from);
  return from && to && to !== from ? { to, isGuess: guesses.has(from) } : undefined;
}
