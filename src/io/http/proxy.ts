// The proxy that the environment names for a URL, by the rules of the requests library, which Sphinx fetches with.
import { BlockList, isIP } from "node:net";
import { ObjinvError } from "../../errors.js";
import { parseUrl } from "../urls.js";

interface ProxySetting {
  /** The name of the variable that is set. Messages show this and never the URL, which may hold a password. */
  readonly variable: string;
  readonly url: URL;
}

export function proxyFor(url: URL): ProxySetting | undefined {
  const [variable, value] = firstSet(url.protocol.replace(":", "_proxy"), "all_proxy") ?? [];
  const [, exempt = ""] = firstSet("no_proxy") ?? [];
  if (!variable || !value || exempt.split(/[\s,]+/).some((pattern) => matches(pattern, url))) return undefined;
  // Like curl and Python, take a bare `host:port`.
  const proxy = parseUrl(value.includes("://") ? value : `http://${value}`);
  if (proxy && /^https?:$/.test(proxy.protocol)) return { variable, url: proxy };
  const advice = proxy?.protocol.startsWith("socks")
    ? `SOCKS is not supported, so name an HTTP proxy in ${url.protocol.replace(":", "_proxy").toUpperCase()}, or this host in NO_PROXY`
    : "write http://[user:password@]host:port";
  throw new ObjinvError(`${variable} is not the URL of an HTTP proxy; ${advice}`);
}

/** The first of these variables that is not empty, each in lower case and then in upper case, and its value. */
function firstSet(...names: string[]): readonly [string, string] | undefined {
  return names
    .flatMap((name) => [name, name.toUpperCase()])
    .map((name) => [name, process.env[name]?.trim() ?? ""] as const)
    .find(([, value]) => value);
}

/** One item of NO_PROXY: `*`, a range such as `10.0.0.0/8`, or `host[:port]`, which covers its subdomains. */
function matches(pattern: string, { hostname, port, protocol }: URL): boolean {
  const address = hostname.replace(/^\[|\]$/g, "");
  if (pattern === "*" || pattern === address) return true;
  if (pattern.includes("/")) return isInRange(address, pattern);
  const domain = pattern.toLowerCase().replace(/^\*?\.?/, ".");
  const withPort = `${hostname}:${port || (protocol === "https:" ? 443 : 80)}`;
  return pattern !== "" && [hostname, withPort].some((host) => `.${host}`.endsWith(domain));
}

function isInRange(address: string, range: string): boolean {
  const [, network = "", bits] = /^(.+)\/(\d+)$/.exec(range) ?? [];
  const version = isIP(address);
  if (version === 0 || version !== isIP(network) || Number(bits) > (version === 4 ? 32 : 128)) return false;
  const type = version === 4 ? "ipv4" : "ipv6";
  const list = new BlockList();
  list.addSubnet(network, Number(bits), type);
  return list.check(address, type);
}
