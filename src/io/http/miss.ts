// Replies that hold no inventory, and what to tell the user when there were only those.
import { sniff } from "../../inventory/decode.js";
import { showUrl } from "../urls.js";
import { isBusy, type Reply, retryAfter } from "./client.js";
import { Failure, statusText } from "./failure.js";
import type { Target } from "./target.js";

export interface Miss {
  readonly asked: URL;
  readonly reply: Reply;
}

const CREDENTIALS = "pass credentials in the URL or with --header";
const ROOT = "name the root of the docs, or the inventory itself";

/** Each kind of miss as a cause and a cure. Where a search met several, the first in this table speaks for all. */
const KINDS = {
  busy: ["the server is failing or busy", "try again later"],
  login: ["the server wants a login", CREDENTIALS],
  blocked: ["blocked by the server", `${CREDENTIALS}, or save the file with a browser`],
  redirect: ["too many redirects, or one that leads nowhere", "open the URL in a browser to see where it goes"],
  empty: ["an empty reply, not an inventory", "the docs may be half published; try again later"],
  html: ["an HTML page, not an inventory", `if it is a login page, ${CREDENTIALS}; else ${ROOT}`],
  other: ["the reply is not an inventory", ROOT],
  missing: ["not found", `check the URL, and ${ROOT}`],
} as const satisfies Record<string, readonly [string, string]>;

type Kind = keyof typeof KINDS;

function kindOf({ status, body }: Reply): Kind {
  if (isBusy(status)) return "busy";
  if (status === 401 || status === 407) return "login";
  if (status === 403 || status === 451) return "blocked";
  if (status === 404 || status === 410) return "missing";
  if (status >= 400 || status === 304) return "other";
  if (status >= 300) return "redirect";
  const content = sniff(body);
  return content === "empty" || content === "html" ? content : "other";
}

/** The failure of a search that met only misses. It lists every URL that was tried. */
export function explain(target: Target, misses: readonly Miss[]): Failure {
  const isAlone = misses.length === 1;
  // That the URL as given is a page, or is gone, is no news where there were places to look above it.
  const isNews = ({ asked, reply }: Miss): boolean =>
    isAlone || asked !== target.url || ["login", "blocked"].includes(kindOf(reply));
  const rank = ({ reply }: Miss): number => Object.keys(KINDS).indexOf(kindOf(reply));
  const worst = misses.filter(isNews).reduce((first, other) => (rank(other) < rank(first) ? other : first));
  const kind = kindOf(worst.reply);
  const [cause, usualCure] = KINDS[kind];
  const reason = `${cause} (${statusText(worst.reply.status)}${isAlone ? onward(worst) : ""})`;
  const cure = cureFor(kind, worst.reply, target) ?? usualCure;
  const tried = isAlone ? "" : `. Tried:\n${misses.map(describe).join("\n")}`;
  return new Failure(kind === "busy" ? "down" : "refused", reason, cure + tried);
}

function cureFor(kind: Kind, reply: Reply, target: Target): string | undefined {
  const wait = Math.ceil(retryAfter(reply));
  if (kind === "busy" && wait > 0) return `it asks for a wait of ${wait} s; try again then, or pass a longer --timeout`;
  if (reply.status === 407) return "put the proxy's user name and password in HTTP_PROXY";
  if ((kind !== "login" && kind !== "blocked") || Object.keys(target.headers).length === 0) return undefined;
  if (reply.url.origin === target.url.origin) return "check the credentials that you gave";
  return `credentials do not follow a redirect to ${reply.url.origin}; if they are meant for it, name that URL`;
}

function describe(miss: Miss): string {
  const kind = kindOf(miss.reply);
  const isAboutBody = miss.reply.status < 300;
  return `  ${showUrl(miss.asked)}: ${isAboutBody ? KINDS[kind][0] : statusText(miss.reply.status)}${onward(miss)}`;
}

function onward({ asked, reply }: Miss): string {
  return reply.url.href === asked.href ? "" : `, at ${showUrl(reply.url)}`;
}
