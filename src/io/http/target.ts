// Separates a URL from its credentials, so that the rest of the code handles URLs that have none.
import { unescape as percentDecode } from "node:querystring";
import { ObjinvError } from "../../errors.js";
import { maskUrl, parseUrl } from "../urls.js";
import { netrcLogin } from "./netrc.js";
import type { Headers } from "./options.js";

export interface Target {
  /** With no user name, password or fragment. */
  readonly url: URL;
  /** For that URL's origin alone. Names are in lower case. */
  readonly headers: Headers;
}

export function toTarget(location: string, given: Headers = {}): Target {
  const url = parseUrl(location);
  if (!url) {
    const advice = location.includes("@") ? "percent-encode any / ? or # in its password" : "check its host and port";
    throw new ObjinvError(`${maskUrl(location)}: not a valid URL; ${advice}`);
  }
  const login = url.username || url.password ? { authorization: basicAuthorization(url) } : undefined;
  return {
    url: withoutCredentials(url),
    headers: { ...login, ...Object.fromEntries(Object.entries(given).map(checkHeader)) },
  };
}

/** The target with its host's login from .netrc, unless the user gave a login of their own. */
export function withNetrc(target: Target): Target {
  const login = "authorization" in target.headers ? undefined : netrcLogin(target.url.hostname);
  if (!login) return target;
  return { ...target, headers: { ...target.headers, authorization: basic(login.user, login.password) } };
}

/**
 * The credentials for a URL that a fetch of `target` has come to. Those that the user gave stay on their own origin.
 * As in requests, another origin gets its own login from .netrc, but here never after a step down from https to http.
 */
export function credentialsFor(url: URL, target: Target): Headers {
  if (url.origin === target.url.origin) return target.headers;
  const isDowngrade = target.url.protocol === "https:" && url.protocol === "http:";
  return isDowngrade ? {} : withNetrc({ url, headers: {} }).headers;
}

/** The URL with no user name, password or fragment. */
function withoutCredentials({ origin, pathname, search }: URL): URL {
  return new URL(origin + pathname + search);
}

/** A link that a server gave, if it is one that can be followed. */
export function resolveLink(link: string, base: URL): URL | undefined {
  const url = parseUrl(link, base);
  return url && /^https?:$/.test(url.protocol) ? withoutCredentials(url) : undefined;
}

export function basicAuthorization({ username, password }: URL): string {
  return basic(percentDecode(username), percentDecode(password));
}

function basic(user: string, password: string): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;
}

/** RFC 9110, section 5. No message quotes a value, nor a bad name, which may be a value out of place. */
function checkHeader([name, value]: readonly [string, string]): [string, string] {
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name))
    throw new ObjinvError("a header's name has a character that HTTP does not allow; write 'Name: value'");
  if (/[^\t\x20-\x7e]/.test(value))
    throw new ObjinvError(`the header ${name} has a line break or another character that is not printable ASCII`);
  if (/^(?:connection|keep-alive|upgrade|expect|transfer-encoding|content-length|proxy-authorization)$/i.test(name))
    throw new ObjinvError(`the header ${name} belongs to the connection, and cannot be set; leave it out`);
  return [name.toLowerCase(), value];
}
