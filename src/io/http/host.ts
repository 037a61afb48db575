// The host of a published release, and what its answers prove. A status code alone proves little: a storage bucket
// answers 403 for a file that it lacks, and so does a firewall for one that is there. Some hosts answer 200 with the
// front page for a file that they lack, and so does a bot check, with a page of its own, for every file.
import { ObjinvError } from "../../errors.js";
import { optionName } from "../../option-names.js";
import { bearsOut, entriesByPage } from "../../site/listed-pages.js";
import { readPage } from "../../site/read-page.js";
import { type Unknown, unknown } from "../../site/reading.js";
import type { LoadedInventory } from "../loaded.js";
import { decodeHtml } from "../site-files.js";
import { showUrl } from "../urls.js";
import { Cache, digest } from "./cache.js";
import type { Reply } from "./client.js";
import { Failure, isDown, statusText } from "./failure.js";
import type { FetchOptions } from "./options.js";
import { PageClient } from "./page-client.js";
import { toTarget, withNetrc } from "./target.js";

/** A packager may leave out a page, so a host is asked for up to this many before it counts as withholding them. */
const MOST_SAMPLES = 3;

export class Host {
  readonly loaded: LoadedInventory;
  readonly cache: Cache | undefined;
  /** None beside a cached inventory, whose files must come from the cache too. */
  readonly client: PageClient | undefined;
  /** A cached file stands in for the host's only beside the inventory that it came with. */
  readonly inventoryDigest: string;
  readonly #place: string;
  readonly #query: string;
  readonly #options: FetchOptions;

  /** The host of `loaded`, which was fetched from `location`. Undefined for a copy with a name of its own. */
  static of(location: string, loaded: LoadedInventory, options: FetchOptions): Host | undefined {
    const asked = showUrl(toTarget(location, options.headers).url).replace(/\?.*/, "");
    // A redirect may end at a signed URL, which is good for that one file.
    const place = [loaded.origin, loaded.permanentUrl, asked].find((url) => url?.endsWith("/objects.inv"));
    return place === undefined ? undefined : new Host(location, place, loaded, options);
  }

  private constructor(location: string, place: string, loaded: LoadedInventory, options: FetchOptions) {
    const target = withNetrc(toTarget(location, options.headers));
    this.loaded = loaded;
    this.cache = options.cache === "off" ? undefined : new Cache(target);
    this.client = loaded.stale ? undefined : new PageClient(target, options);
    this.inventoryDigest = digest(loaded.bytes);
    this.#place = place;
    this.#query = place === target.url.origin + target.url.pathname ? target.url.search : "";
    this.#options = options;
  }

  urlOf(uri: string): URL {
    return new URL(`./${uri}${this.#query}`, this.#place);
  }

  /**
   * What the host answers now for a page that cannot exist. Unless that is a plain 404, the host must also send a page
   * that does exist. If it does not, it is withholding them all, and this fails, as does every later request.
   */
  async answerForMissing(client: PageClient): Promise<Reply> {
    const missing = await client.get(this.urlOf("no-such-page.html"));
    if (isNotFound(missing)) return missing;
    const listed = [...entriesByPage(this.loaded.inventory)].sort(([, a], [, b]) => b.length - a.length);
    for (const [uri, entries] of listed.slice(0, MOST_SAMPLES)) {
      const reply = await client.get(this.urlOf(uri));
      const isOwn = reply.status === 200 && bearsOut(readPage(decodeHtml(reply.body).text), entries);
      if (isOwn ?? !isSameAnswer(reply, missing)) return missing;
    }
    const answer = missing.status === 200 ? "sends something else" : `answers ${statusText(missing.status)}`;
    throw client.giveUp(refusal(`the server ${answer} for the pages that the inventory lists`));
  }

  /** What is known of a file whose request failed. */
  unknownFor(error: unknown): Unknown {
    if (!(error instanceof ObjinvError)) throw error;
    if (!(error instanceof Failure)) return unknown("damaged", error.message);
    return unknown(isDown(error.type) ? "down" : "refused", error.message);
  }

  /** Whether a cached copy may stand in for a file that is unknown for this reason. */
  mayFallBack({ obstacle }: Unknown): boolean {
    return obstacle === "down" && this.#options.cache === "fallback";
  }

  notInCache(): Unknown {
    const isOffline = this.#options.cache === "offline";
    const advice = isOffline ? `run once without ${optionName("offline")}` : "try again when the host is up";
    return unknown("down", `not in the cache; ${advice}`);
  }
}

export function isNotFound({ status }: Reply): boolean {
  return status === 404 || status === 410;
}

/** It compares headings and ids, since a page may hold a token that is new each time. */
export function isSameAnswer(one: Reply, other: Reply): boolean {
  const outlineOf = ({ body }: Reply): string => {
    const { sections, anchors } = readPage(decodeHtml(body).text);
    return JSON.stringify([sections.map(({ title }) => title), [...anchors]]);
  };
  return one.status === other.status && (one.status !== 200 || outlineOf(one) === outlineOf(other));
}

export function refusal(reason: string): Failure {
  return new Failure("refused", reason, "see that whoever can read objects.inv can read the rest of the site");
}
