import type { InventoryFile } from "../inventory/model.js";
import type { Staleness } from "./http/options.js";

/** A file that lies beside an inventory. */
export interface Companion {
  readonly bytes: Uint8Array;
  /** Its path or URL, fit to show. */
  readonly origin: string;
}

/** An inventory, and where it came from. */
export interface LoadedInventory extends InventoryFile {
  /** The file's own bytes. */
  readonly bytes: Uint8Array;
  /** Where it came from, fit to show: a path, a URL with no credentials, or `standard input`. */
  readonly origin: string;
  /** The file, when it is local. */
  readonly path?: string;
  /** The build folder, when one was named. */
  readonly folder?: string;
  /** The URL that entries' URIs are relative to, when it is known. It ends in a slash, and has no credentials. */
  readonly baseUrl?: string;
  /** For a URL, the one to keep using: `origin` as it was before any temporary redirect. */
  readonly permanentUrl?: string;
  /** Set when the inventory is from above the URL given, and lists no page in this folder: it may be another project's. */
  readonly unlistedPath?: string;
  /** Set when this is a cached copy that its server has not confirmed. */
  readonly stale?: Staleness;
  /** Those of the `companions` asked for that are there, by name. */
  readonly companions?: ReadonlyMap<string, Companion>;
}
