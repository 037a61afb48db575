// Copies of fetched inventories. An entry is one file, replaced atomically and read under a checksum, so parallel runs
// need no lock. The cache only ever saves work: whatever goes wrong in it counts as having no copy.
import { createHash, scryptSync } from "node:crypto";
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder } from "../cache-folder.js";
import { readBytes, statOf } from "../files.js";
import { parseUrl } from "../urls.js";
import { writeAtomically } from "../write.js";
import type { Headers } from "./options.js";
import { credentialsFor, type Target } from "./target.js";

export interface Copy {
  readonly bytes: Uint8Array;
  /** Where it came from after redirects, fit to show. */
  readonly origin: string;
  /** The `digest` of that URL in full. */
  readonly source: string;
  readonly baseUrl: string;
  /** The URL that was asked for, and the one to keep using, fit to show. Copies that 0.1.0 stored have neither. */
  readonly askedUrl?: string;
  readonly permanentUrl?: string;
  readonly fetchedAt: string;
  /** If-None-Match and If-Modified-Since. */
  readonly conditions: Headers;
  /** A hash of the login from .netrc that went to the host of `origin`, when a redirect led there. */
  readonly redirectIdentity?: string;
  /** For a file beside an inventory, the `digest` of that inventory. Copies from before objinv 1.0 lack it. */
  readonly inventoryDigest?: string;
}

/** A copy without its bytes. The entry for a page only names the entry of the inventory that was found from it. */
type Metadata = Omit<Copy, "bytes"> | { readonly see: string };

const DIGEST_LENGTH = 64;
const KEPT_MS = 90 * 24 * 3600 * 1000;

export function digest(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}

export class Cache {
  readonly #target: Target;
  readonly #identity: string;

  /** A server may answer each user in its own way, so each set of credentials has its own copies. */
  constructor(target: Target) {
    this.#target = target;
    this.#identity = identityOf(target.headers, target.url.origin);
  }

  read(url: URL): Copy | undefined {
    const entry = readEntry(this.#nameOf(url));
    const copy = entry && "see" in entry ? readEntry(entry.see) : entry;
    if (!copy || "see" in copy) return undefined;
    return !copy.redirectIdentity || copy.redirectIdentity === this.#identityAfterRedirect(copy) ? copy : undefined;
  }

  /** Keeps the copy that was found at `place`, on a search that began at `given`. */
  write(given: URL, place: URL, { bytes, ...metadata }: Copy): void {
    try {
      mkdirSync(folder(), { recursive: true, mode: 0o700 });
      const name = this.#nameOf(place);
      writeEntry(name, { ...metadata, redirectIdentity: this.#identityAfterRedirect(metadata) }, bytes);
      if (given.href !== place.href) writeEntry(this.#nameOf(given), { see: name }, new Uint8Array());
      prune();
    } catch {
      // Read-only, full, or not a folder.
    }
  }

  #nameOf(url: URL): string {
    return digest(`${url.href} ${url.origin === this.#target.url.origin ? this.#identity : ""}`);
  }

  #identityAfterRedirect({ origin }: Pick<Copy, "origin">): string {
    const url = parseUrl(origin);
    if (!url || url.origin === this.#target.url.origin) return "";
    return identityOf(credentialsFor(url, this.#target), url.origin);
  }
}

/** A slow hash of some credentials, so that the cache is little help in guessing a password. Empty for none. */
function identityOf(headers: Headers, origin: string): string {
  const sent = Object.entries(headers).sort();
  return sent.length === 0 ? "" : scryptSync(JSON.stringify(sent), origin, 32).toString("hex");
}

/** `http-1` numbers the layout of an entry, so an entry whose checksum is right needs no further checks. */
function folder(): string {
  return join(cacheFolder(), "http-1");
}

/** The file is a checksum of the rest, a line of JSON, and the inventory. */
function writeEntry(name: string, metadata: Metadata, bytes: Uint8Array): void {
  const content = Buffer.concat([Buffer.from(`${JSON.stringify(metadata)}\n`), bytes]);
  writeAtomically(join(folder(), name), Buffer.concat([Buffer.from(digest(content)), content]));
}

function readEntry(name: string): (Metadata & Pick<Copy, "bytes">) | undefined {
  try {
    const file = readBytes(join(folder(), name), "inventoryBytes");
    const text = (from: number, to: number): string => Buffer.from(file.subarray(from, to)).toString();
    if (text(0, DIGEST_LENGTH) !== digest(file.subarray(DIGEST_LENGTH))) return undefined;
    const end = file.indexOf(0x0a);
    return { ...(JSON.parse(text(DIGEST_LENGTH, end)) as Metadata), bytes: file.subarray(end + 1) };
  } catch {
    return undefined;
  }
}

/** Each signed URL is a new entry, so the folder would otherwise grow without end. */
function prune(): void {
  for (const name of readdirSync(folder())) {
    const path = join(folder(), name);
    const stats = statOf(path);
    if (stats?.isFile() && Date.now() - stats.mtimeMs > KEPT_MS) rmSync(path, { force: true });
  }
}
