import { parseUrl } from "../urls.js";

export type Headers = Readonly<Record<string, string>>;

export interface Progress {
  /** Bytes of the current reply so far. */
  readonly received: number;
  /** Its length, when the server gave one. */
  readonly total?: number;
}

/** Is told how many pages are done, of how many that are known so far. */
export type OnPage = (done: number, total: number) => void;

export interface FetchOptions {
  /** Seconds for the whole fetch: every request, body and retry. The default is 30. */
  readonly timeout?: number;
  /** Sent to the URL's own origin, and to no other. */
  readonly headers?: Headers;
  /** The User-Agent for every host. The default names objinv. */
  readonly userAgent?: string;
  /** A PEM file of private certificate authorities, to trust beside the public ones. */
  readonly caBundle?: string;
  /**
   * - `revalidate`, the default: use a cached copy only when the server says that it is current.
   * - `fallback`: also use it when the host is down.
   * - `offline`: use it without asking, and make no request.
   * - `off`: neither read nor write the cache.
   */
  readonly cache?: "revalidate" | "fallback" | "offline" | "off";
  readonly onProgress?: (progress: Progress) => void;
}

/** Marks a cached copy that the server did not confirm. */
export interface Staleness {
  /** When the server last sent or confirmed it, in ISO 8601. */
  readonly fetchedAt: string;
  /** Why the server could not be asked. */
  readonly reason: string;
}

/** Sphinx's `tls_cacerts`: one bundle of certificate authorities, or one for each `host[:port]`. */
export type CaBundles = string | Readonly<Record<string, string>>;

export function caBundleFor(url: string, bundles: CaBundles): string | undefined {
  return typeof bundles === "string" ? bundles : new Map(Object.entries(bundles)).get(parseUrl(url)?.host ?? "");
}

export const DEFAULT_TIMEOUT = 30;
