// Replies that do not hold what was asked for, and what to tell the user when there were only those.
import { goOnWithout } from "../../errors.js";
import { sniff } from "../../inventory/decode.js";
import { optionName } from "../../option-names.js";
import { decodeLoosely } from "../../text.js";
import { showUrl } from "../urls.js";
import { isBusy, type Reply, retryAfter, withClient } from "./client.js";
import { Failure, statusText } from "./failure.js";
import type { FetchOptions } from "./options.js";
import { credentialsFor, resolveLink, type Target } from "./target.js";

export interface MissedRequest {
  readonly asked: URL;
  readonly reply: Reply;
}

const ROOT = "name the root of the docs, or the inventory itself";

/** Each kind of miss. Where a search met several kinds, the error gives the first in this table. */
const KINDS = {
  busy: { type: "down", cause: "the server is failing or busy" },
  login: { type: "refused", cause: "the server wants a login" },
  blocked: { type: "blocked", cause: "blocked by the server" },
  redirect: { type: "refused", cause: "too many redirects, or one that leads nowhere" },
  empty: { type: "unexpected", cause: "an empty reply, not an inventory" },
  html: { type: "unexpected", cause: "an HTML page, not an inventory" },
  other: { type: "unexpected", cause: "the reply is not an inventory" },
  missing: { type: "missing", cause: "not found" },
} as const;

type Kind = keyof typeof KINDS;

function kindOf({ status, body }: Reply): Kind {
  if (isBusy(status)) return "busy";
  if (status === 401 || status === 407) return "login";
  // Some bot checks answer 415, which a request with no body cannot have earned.
  if (status === 403 || status === 415 || status === 451) return "blocked";
  if (status === 404 || status === 410) return "missing";
  if (status >= 400 || status === 304) return "other";
  if (status >= 300) return "redirect";
  const content = sniff(body);
  return content === "empty" || content === "html" ? content : "other";
}

/** Whether the server says that it has no such file. A storage bucket says so with 403, and an error in XML. */
export function isMissing(reply: Reply): boolean {
  const isBucket = reply.status === 403 && decodeLoosely(reply.body.subarray(0, 1024)).includes("<Code>AccessDenied<");
  return isBucket || kindOf(reply) === "missing";
}

/** Whether the server says of each of these pages that it has no such file. Any other reply, or none, shows nothing. */
export function arePagesMissing(pages: readonly string[], target: Target, options: FetchOptions): Promise<boolean> {
  return withClient(target, options, async (client) => {
    for (const page of pages) {
      const url = resolveLink(page, target.url);
      const reply = url && (await client.get(url).catch(goOnWithout));
      if (!reply || !isMissing(reply)) return false;
    }
    return pages.length > 0;
  });
}

/** The failure of a search that met only misses. It lists every URL that was tried. */
export function explain(target: Target, misses: readonly MissedRequest[]): Failure {
  const isAlone = misses.length === 1;
  // The URL as given may well be a page, or be gone. Then the cause is what the folders above it answered.
  const mayBeCause = ({ asked, reply }: MissedRequest): boolean =>
    isAlone || asked !== target.url || ["login", "blocked"].includes(kindOf(reply));
  const rank = ({ reply }: MissedRequest): number => Object.keys(KINDS).indexOf(kindOf(reply));
  const worst = misses.filter(mayBeCause).reduce((first, other) => (rank(other) < rank(first) ? other : first));
  const kind = kindOf(worst.reply);
  const reason = `${KINDS[kind].cause} (${statusText(worst.reply.status)}${isAlone ? redirectedTo(worst) : ""})`;
  const advice = adviceFor(kind, worst.reply, target);
  const tried = isAlone ? "" : `. Tried:\n${misses.map(describe).join("\n")}`;
  return new Failure(isMissing(worst.reply) ? "missing" : KINDS[kind].type, reason, advice + tried);
}

function adviceFor(kind: Kind, reply: Reply, target: Target): string {
  const wait = Math.ceil(retryAfter(reply));
  if (kind === "busy" && wait > 0)
    return `it asks for a wait of ${wait} s; try again then, or with a longer ${optionName("timeout")}`;
  if (reply.status === 407) return "put the proxy's user name and password in HTTP_PROXY";
  const credentials = credentialsAdvice(reply, target);
  const advice: Record<Kind, string> = {
    busy: "try again later",
    login: credentials,
    blocked: `${credentials}, or save the file with a browser`,
    redirect: "open the URL in a browser to see where it goes",
    empty: "the docs may be half published; try again later",
    html: `if it is a login page, ${credentials}; else ${ROOT}`,
    other: ROOT,
    missing: `check the URL, and ${ROOT}`,
  };
  return advice[kind];
}

function credentialsAdvice({ url }: Reply, target: Target): string {
  const give = `give credentials in the URL, in .netrc or with ${optionName("headers")}`;
  const hasCredentials = Object.keys(target.headers).length > 0;
  if (url.origin === target.url.origin)
    return hasCredentials ? "check the credentials that you gave, or those in .netrc" : give;
  if ("authorization" in credentialsFor(url, target)) return `check the login for ${url.hostname} in .netrc`;
  const rule = `credentials do not follow a redirect to ${url.origin}; if they are meant for it, name that URL`;
  return hasCredentials ? rule : `${give} (${rule})`;
}

function describe(miss: MissedRequest): string {
  const kind = kindOf(miss.reply);
  const isAboutBody = miss.reply.status < 300;
  return `  ${showUrl(miss.asked)}: ${isAboutBody ? KINDS[kind].cause : statusText(miss.reply.status)}${redirectedTo(miss)}`;
}

function redirectedTo({ asked, reply }: MissedRequest): string {
  return reply.url.href === asked.href ? "" : `, at ${showUrl(reply.url)}`;
}
