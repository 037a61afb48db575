// How a request leaves: straight to the host, or through the proxy that the environment names.
import { type Dispatcher, EnvHttpProxyAgent } from "undici";
import { ObjinvError } from "../../errors.js";
import { parseUrl } from "../urls.js";
import { basicAuthorization } from "./target.js";

export interface Route {
  readonly dispatcher: Dispatcher;
  /** The name of the proxy variable that is set. Its value may hold a password, and is never shown. */
  readonly proxy?: string;
}

/** The route for `http:` or `https:`. Each has its own variable, as for Sphinx. `signal` closes every socket. */
export function openRoute(protocol: string, signal: AbortSignal): Route {
  const variable = protocol.replace(":", "_proxy");
  const proxy = [variable, variable.toUpperCase()].find((name) => process.env[name]?.trim());
  const url = proxy === undefined ? undefined : proxyUrl(proxy);
  // Left unsaid, verification would be open to NODE_TLS_REJECT_UNAUTHORIZED. The one timeout is the fetch's own.
  const socket = { rejectUnauthorized: true, timeout: 0, signal };
  const dispatcher = new EnvHttpProxyAgent({
    // With no proxy of its own for https, the agent uses this one for both.
    httpProxy: url?.origin ?? "",
    httpsProxy: "",
    token: url && (url.username || url.password) ? basicAuthorization(url) : undefined,
    // Many proxies allow CONNECT to port 443 alone. This leaves https tunnelled, and sends http as a plain request.
    proxyTunnel: false,
    connect: socket,
    proxyTls: socket,
    headersTimeout: 0,
    bodyTimeout: 0,
  });
  return { dispatcher, proxy };
}

function proxyUrl(variable: string): URL {
  const value = process.env[variable]?.trim() ?? "";
  // Like curl and Python, take a bare `host:port`.
  const url = parseUrl(value.includes("://") ? value : `http://${value}`);
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new ObjinvError(`${variable} is not the URL of an HTTP proxy; write http://[user:password@]host:port`);
}
