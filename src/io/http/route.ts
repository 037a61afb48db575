// How the requests for one origin leave: straight to the host, or through a proxy.
import { type Dispatcher, Pool, ProxyAgent } from "undici";
import { LIMITS } from "../../limits.js";
import { type Authorities, loadAuthorities } from "./authorities.js";
import { connector } from "./connect.js";
import { proxyFor } from "./proxy.js";
import { basicAuthorization } from "./target.js";

export interface HttpRoute {
  readonly dispatcher: Dispatcher;
  /** The name of the proxy variable in use, if any. */
  readonly proxy?: string;
  readonly authorities?: Authorities;
}

/** The one timeout is the fetch's own. */
const POOL_OPTIONS = { headersTimeout: 0, bodyTimeout: 0, maxHeaderSize: LIMITS.headerBytes.most };

/** `signal` closes every socket. */
export function openRoute(url: URL, caBundle: string | undefined, signal: AbortSignal): HttpRoute {
  const proxy = proxyFor(url);
  const usesTls = url.protocol === "https:" || proxy?.url.protocol === "https:";
  const authorities = usesTls ? loadAuthorities(caBundle) : undefined;
  // Left unsaid, verification would be open to NODE_TLS_REJECT_UNAUTHORIZED.
  const tls = { rejectUnauthorized: true, secureContext: authorities?.secureContext, timeout: 0, signal };
  const connectDirectly = (origin: string): Pool => new Pool(origin, { ...POOL_OPTIONS, connect: connector(tls) });
  if (!proxy) return { dispatcher: connectDirectly(url.origin), authorities };

  const { origin, username, password } = proxy.url;
  const dispatcher = new ProxyAgent({
    ...POOL_OPTIONS,
    uri: origin,
    token: username || password ? basicAuthorization(proxy.url) : undefined,
    requestTls: tls,
    // Many proxies allow CONNECT to port 443 alone. This leaves https tunnelled, and sends http as a plain request.
    proxyTunnel: false,
    // undici opens tunnels with the first of these. It asks the second for a tunnel's pool, or for one to the proxy.
    clientFactory: () => connectDirectly(origin),
    factory: (to, options) => (usesTls ? new Pool(to, options) : connectDirectly(origin)),
  });
  return { dispatcher, proxy: proxy.variable, authorities };
}
