import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { concerning, ObjinvError } from "../errors.js";
import { decodeFile } from "../inventory/decode.js";
import type { InventoryFile } from "../inventory/model.js";
import { enforce } from "../limits.js";
import { concatBytes } from "../text.js";
import { readBytes, statOf } from "./files.js";
import type { FetchOptions } from "./http/options.js";
import type { LoadedInventory } from "./loaded.js";
import { isUrl, maskUrl, toBaseUrl } from "./urls.js";

export interface LoadOptions extends FetchOptions {
  /** The URL that entries' URIs are relative to. For a URL, the default is its folder after redirects. */
  readonly baseUrl?: string;
  /** The names of files to load too, where they lie beside an inventory that is called `objects.inv`. */
  readonly companions?: readonly string[];
}

/** Loads an inventory from a file in any form, a build folder, a URL, or `-` for standard input. */
export async function loadInventory(location: string, options: LoadOptions = {}): Promise<LoadedInventory> {
  if (location === "") throw new ObjinvError("the inventory's name is empty; if it comes from a variable, set that");
  const baseUrl = options.baseUrl === undefined ? undefined : toBaseUrl(options.baseUrl);
  const loaded = isUrl(location)
    ? await (await import("./http/fetch-inventory.js")).fetchInventory(location, options)
    : await loadLocal(location);
  const companions =
    options.companions &&
    (await (await import("./load-release.js")).loadCompanions(location, loaded, options.companions, options));
  return { ...loaded, baseUrl: baseUrl ?? loaded.baseUrl, ...(companions && { companions }) };
}

async function loadLocal(location: string): Promise<LoadedInventory> {
  const found = location === "-" ? await readStandardInput() : readLocal(toPath(location));
  // For a small file, loading Node's zlib would take longer than it saves.
  const unpack = found.bytes.length > 8192 ? (await import("./inflate.js")).inflateNatively : undefined;
  return { ...found, ...concerning(found.origin, () => decodeFile(found.bytes, unpack)) };
}

type Found = Omit<LoadedInventory, keyof InventoryFile>;

/** A scheme, a user's name before a host, or a host's name before a path. A drive's letter is no scheme. */
const URL_LIKE = /^[^:]{2,}:\/|^[^\\/@]+@|^[a-z\d-]+(?:\.[a-z\d-]+)*(?:\.[a-z]{2,}\/|:\d+(?:\/|$))/i;

/** What was meant as a URL may hold a password, so it must not reach the error for a missing file. */
function toPath(location: string): string {
  if (statOf(location) || !URL_LIKE.test(location)) return location;
  try {
    return fileURLToPath(location);
  } catch {
    throw new ObjinvError(`${maskUrl(location)}: no such file or folder; a URL must start with https:// or http://`);
  }
}

function readLocal(location: string): Found {
  const folder = statOf(location)?.isDirectory() ? location : undefined;
  const path = folder === undefined ? location : join(folder, "objects.inv");
  if (folder !== undefined && !statOf(path)) {
    const nearby = ["html", "_build/html", "build/html"].map((below) => join(folder, below));
    const built = nearby.find((other) => statOf(join(other, "objects.inv")));
    const advice = built ? `did you mean ${built}?` : "build the HTML docs first, and name their output folder";
    throw new ObjinvError(`${folder}: no objects.inv in this folder; ${advice}`);
  }
  return { bytes: readBytes(path, "inventoryBytes"), origin: path, path, folder };
}

async function readStandardInput(): Promise<Found> {
  const origin = "standard input";
  if (process.stdin.isTTY) throw new ObjinvError(`${origin} is a terminal; pipe an inventory in, or name a file`);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    concerning(origin, () => enforce("inventoryBytes", size));
    chunks.push(chunk);
  }
  return { bytes: concatBytes(chunks), origin };
}
