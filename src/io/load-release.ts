// Loads what an earlier release has beside its inventory: its pages and its history.
import { basename, dirname, join } from "node:path";
import { concerning, goOnWithout } from "../errors.js";
import type { Entry } from "../inventory/model.js";
import { percentDecode } from "../inventory/uri.js";
import { decodeHistory, HISTORY_FILE, type History } from "../site/history.js";
import { entriesByPage, SEARCH_INDEX, unreadPages } from "../site/listed-pages.js";
import type { Release } from "../site/model.js";
import { filesFor } from "../site/pages.js";
import { decodePagesFile, PAGES_FILE } from "../site/pages-file.js";
import { decodeSnapshot } from "../site/snapshot.js";
import { decodeAsSaved } from "../text.js";
import { statOf } from "./files.js";
import type { OnPage } from "./http/fetch-pages.js";
import type { FetchOptions } from "./http/options.js";
import { loadCompanions } from "./load.js";
import type { Companion, LoadedInventory } from "./loaded.js";
import { openBuildFolder } from "./site-files.js";
import { isUrl } from "./urls.js";

type FoundPages = Pick<Release, "pages" | "unread">;

/** `loaded` is the inventory that was found at `location`. */
export async function loadRelease(
  location: string,
  loaded: LoadedInventory,
  options: FetchOptions,
  onPage?: OnPage,
): Promise<Release> {
  const { inventory, origin } = loaded;
  if (loaded.format === "snapshot")
    return { inventory, origin, ...concerning(origin, () => decodeSnapshot(loaded.bytes)) };

  const beside = async (name: string): Promise<Companion | undefined> =>
    (await loadCompanions(location, loaded, [name], options)).get(name);
  // Going on without a history that is there would lose its redirects for good. The other files only save work.
  const history = await loadHistory(location, loaded, options);
  const listed = entriesByPage(inventory);
  const published = async (): Promise<FoundPages | undefined> => {
    const model = await beside(PAGES_FILE);
    return model && { pages: decodePagesFile(model.bytes, inventory) };
  };

  const { pages, unread } =
    readFolder(loaded, listed) ??
    (await published().catch(goOnWithout)) ??
    (isUrl(location)
      ? await (await import("./http/fetch-pages.js")).fetchPages(location, loaded, options, onPage)
      : bareCopy(loaded, listed));
  if (!unread) return { inventory, origin, history, pages };

  const searchIndex = await beside(SEARCH_INDEX).catch(goOnWithout);
  const missing = new Map(unread.uris.map((uri) => [uri, listed.get(uri) ?? []]));
  const standIns = unreadPages(missing, searchIndex && decodeAsSaved(searchIndex.bytes));
  return { inventory, origin, history, unread, pages: [...pages, ...standIns] };
}

export async function loadHistory(
  location: string,
  loaded: LoadedInventory,
  options: FetchOptions,
): Promise<History | undefined> {
  if (loaded.format === "snapshot") return concerning(loaded.origin, () => decodeSnapshot(loaded.bytes)).history;
  const file = (await loadCompanions(location, loaded, [HISTORY_FILE], options)).get(HISTORY_FILE);
  return file && concerning(file.origin, () => decodeHistory(decodeAsSaved(file.bytes)));
}

/** A packager may leave out a page. With most of them missing, the folder is no site, and only holds a saved inventory. */
function readFolder(
  { path, inventory }: LoadedInventory,
  listed: ReadonlyMap<string, readonly Entry[]>,
): FoundPages | undefined {
  if (path === undefined || basename(path) !== "objects.inv") return undefined;
  const folder = dirname(path);
  const uris = listed.size > 0 ? [...listed.keys()] : [""];
  const isThere = (uri: string): boolean =>
    filesFor(percentDecode(uri)).some((file) => statOf(join(folder, file))?.isFile());
  if (uris.filter(isThere).length * 2 < uris.length) return undefined;
  return { pages: openBuildFolder(folder, inventory).pages.all(inventory) };
}

function bareCopy({ path }: LoadedInventory, listed: ReadonlyMap<string, readonly Entry[]>): FoundPages {
  const cause =
    path !== undefined && basename(path) === "objects.inv" ? "they are not in its folder" : "it is only an inventory";
  return { pages: [], unread: { uris: [...listed.keys()], isAll: true, isBareCopy: true, cause } };
}
