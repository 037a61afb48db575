// Why a request got no usable reply, in words.
import { STATUS_CODES } from "node:http";
import { ObjinvError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { errorCode } from "../files.js";

/**
 * - `transient`: worth another try at once, as after a reset.
 * - `down`: the host is out of reach or failing.
 * - `blocked`: the server turns the request away, as a bot check does.
 * - `missing`: the server says that it has no such file.
 * - `unexpected`: the server sent something else, such as a page.
 * - `refused`: a login, a bad certificate, or anything else that a cached copy would only hide.
 */
export type FailureType = "transient" | "down" | "blocked" | "missing" | "unexpected" | "refused";

export function isDown(type: FailureType | undefined): boolean {
  return type === "transient" || type === "down";
}

/** Whether the server works and gave no inventory. Some answer 403, or with their home page, for a file that they lack. */
export function mayBeElsewhere(type: FailureType | undefined): boolean {
  return type === "missing" || type === "blocked" || type === "unexpected";
}

/** Its message is the cause and the advice. The caller adds the URL. */
export class Failure extends ObjinvError {
  readonly type: FailureType;
  /** The cause alone. */
  readonly reason: string;
  readonly advice: string;

  constructor(type: FailureType, reason: string, advice: string) {
    super(`${reason}; ${advice}`, "unreachable");
    this.type = type;
    this.reason = reason;
    this.advice = advice;
  }

  /** The same failure, said of a host that the user did not name. */
  at(origin: string): Failure {
    return new Failure(this.type, `redirected to ${origin}: ${this.reason}`, this.advice);
  }
}

/** `404 Not Found`, in the standard's words and not the server's. */
export function statusText(status: number): string {
  return `${status} ${STATUS_CODES[status] ?? ""}`.trim();
}

const RESET = /^(?:ECONNRESET|EPIPE|UND_ERR_(?:SOCKET|PRX_CONN|RES_CONTENT_LENGTH_MISMATCH))$/;
const UNTRUSTED = /^(?:UNABLE_TO_|SELF_SIGNED|DEPTH_ZERO|CERT_UNTRUSTED|INVALID_CA)/;

const TRUST = "to trust a private authority, name its PEM file in REQUESTS_CA_BUNDLE or NODE_EXTRA_CA_CERTS";

const OUT_OF_REACH: Readonly<Record<string, string>> = {
  ECONNREFUSED: "the connection was refused",
  ENOTFOUND: "no such host",
  EAI_AGAIN: "the host's name could not be looked up",
  EHOSTUNREACH: "there is no route to the host",
  ENETUNREACH: "the network is unreachable",
  ETIMEDOUT: "the connection timed out",
};

/** The part of route.ts's `HttpRoute` that advice depends on. The whole would bring Node's types into the library's declarations. */
interface RouteTaken {
  readonly proxy?: string;
  readonly authorities?: { readonly faults: readonly string[] };
}

/** Words an error from undici, a socket or zlib. */
export function toFailure(error: Error, { proxy, authorities }: RouteTaken): Failure {
  const cause = errorCode(error) === "UND_ERR_PRX_TLS" && error.cause instanceof Error ? error.cause : error;
  const code = errorCode(cause) ?? "";
  const check = `check the URL and the network${proxy ? `, and the proxy in ${proxy}` : ""}`;

  // undici gives a proxy's status in its message alone.
  const status = Number(/^Proxy (?:response|Authentication Required) \((\d+)\)/.exec(cause.message)?.[1]);
  if (status) {
    const advice = status === 407 ? `put its user name and password in ${proxy}` : `${check}, or set NO_PROXY`;
    return new Failure(status >= 500 ? "transient" : "refused", `the proxy answered ${statusText(status)}`, advice);
  }
  if (UNTRUSTED.test(code) || code.includes("CERT")) {
    const advice = UNTRUSTED.test(code)
      ? [...(authorities?.faults ?? []), TRUST].join("; ")
      : "check the host's name and this computer's clock, or tell the site's owner";
    const why = code.includes("ALTNAME") ? "it is for another host" : cause.message.split(";")[0];
    return new Failure("refused", `bad TLS certificate (${why})`, advice);
  }
  if (/^(?:ERR_SSL_|EPROTO$)/.test(code))
    return new Failure("refused", `the TLS handshake failed (${code})`, "check that this port serves https");
  if (RESET.test(code)) return new Failure("transient", "the connection was cut before the reply was whole", check);
  if (/^(?:Z_|ERR__ERROR_|ERR_BROTLI)/.test(code))
    return new Failure("transient", "the reply's Content-Encoding is damaged", "try again later");
  if (code === "UND_ERR_HEADERS_OVERFLOW")
    return new Failure("refused", `past the limit of ${LIMITS.headerBytes.of}`, "tell the site's owner");
  if (cause.name === "HTTPParserError") return new Failure("refused", "the reply is not valid HTTP", check);
  return new Failure("down", OUT_OF_REACH[code] ?? `the request failed (${code || cause.name})`, check);
}
