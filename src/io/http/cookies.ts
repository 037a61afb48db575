// The cookies of one fetch. A bot check or a login gateway sets one in a redirect, and wants it back. None is ever stored.
import { parseCookie } from "undici";

interface Cookie {
  /** `name=value`. */
  readonly pair: string;
  readonly isFor: (url: URL) => boolean;
}

export class CookieJar {
  /** By name, host and path, which together identify a cookie. */
  readonly #cookies = new Map<string, Cookie>();

  /** Takes one Set-Cookie header, by the rules of RFC 6265, section 5.3. */
  add(header: string, from: URL): void {
    const cookie = parseCookie(header);
    if (!cookie?.name) return;
    const { name, value, domain, secure, maxAge, expires, path = from.pathname.replace(/[^/]*$/, "") } = cookie;
    // With no Domain, a cookie is for its own host. Like any credential here, it then stays on its own port too.
    const isForHost = ({ host, hostname }: URL): boolean =>
      domain ? `.${hostname}`.endsWith(`.${domain}`) : host === from.host;
    if (!isForHost(from)) return;
    const isForPath = ({ pathname }: URL): boolean => `${pathname}/`.startsWith(path.replace(/\/?$/, "/"));
    const isFor = (url: URL): boolean => isForHost(url) && isForPath(url) && (!secure || url.protocol === "https:");

    const key = JSON.stringify([name, domain || from.host, path]);
    const hasExpired = maxAge === undefined ? Number(expires) <= Date.now() : maxAge <= 0;
    if (hasExpired) this.#cookies.delete(key);
    else this.#cookies.set(key, { pair: `${name}=${value}`, isFor });
  }

  /** The Cookie header for a URL: the user's own cookies, less any that a server has replaced, and then the jar's. */
  headerFor(url: URL, given = ""): string {
    const pairs = [...this.#cookies.values()].filter(({ isFor }) => isFor(url)).map(({ pair }) => pair);
    if (pairs.length === 0) return given;
    const nameOf = (pair: string): string | undefined => pair.split("=")[0];
    const kept = given.split(/; */).filter((pair) => pair && !pairs.map(nameOf).includes(nameOf(pair)));
    return [...kept, ...pairs].join("; ");
  }
}
