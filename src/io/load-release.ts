// Reads what an earlier release has beside its inventory: its pages and its history.
import { lstatSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { concerning, ObjinvError, type Warning } from "../errors.js";
import { percentDecode } from "../inventory/uri.js";
import { SCRIPT_FILE } from "../site/additions.js";
import { decodeHistory, HISTORY_FILE, type History } from "../site/history.js";
import { entriesByPage, SEARCH_INDEX } from "../site/listed-pages.js";
import type { Page } from "../site/model.js";
import { decodePagesFile, fileOfOtherBuild, PAGES_FILE, type PagesFile } from "../site/pages-file.js";
import {
  ABSENT,
  allThere,
  onlyInventory,
  type PagesReading,
  type Reading,
  type ReleaseReading,
  there,
  unknown,
  valueIfThere,
  valueOrError,
} from "../site/reading.js";
import { decodeSnapshot } from "../site/snapshot.js";
import { filesFor } from "../site/url.js";
import { decodeAsSaved } from "../text.js";
import { readBytes, statOf } from "./files.js";
import type { FetchOptions, OnPage } from "./http/options.js";
import type { Companion, LoadedInventory } from "./loaded.js";
import { openBuildFolder } from "./site-files.js";
import { isUrl, showUrl } from "./urls.js";

/** The folder that an inventory lies in, on a disk or at a host. */
interface SiteRoot {
  readonly isLocal: boolean;
  /** A file's path or URL, fit to show. */
  originOf(name: string): string;
  /** A file that `decode` refuses is unknown. */
  file<T>(name: string, decode: (bytes: Uint8Array) => T): Promise<Reading<T>>;
  /**
   * Undefined if they are not there. `hasAdditions` tells whether objinv wrote any of them, or added to one.
   * `published` is what objinv-pages.json says of them, if that is of this release.
   */
  pages(
    onPage?: OnPage,
    published?: PagesReading,
  ): Promise<(PagesReading & { readonly hasAdditions?: boolean }) | undefined>;
}

/** `loaded` is the inventory that was found at `location`. */
export async function readRelease(
  location: string,
  loaded: LoadedInventory,
  options: FetchOptions,
  onPage?: OnPage,
): Promise<ReleaseReading> {
  const { inventory, origin } = loaded;
  if (loaded.format === "snapshot") {
    const saved = concerning(origin, () => decodeSnapshot(loaded.bytes));
    const message = `${origin}: it may lack pages, since the host did not send every file when it was taken; take it again`;
    return { inventory, origin, ...saved, doubts: saved.isPartial ? [{ message }] : [] };
  }
  const reading = await withSite(location, loaded, options, (site) => readSite(site, loaded, onPage));
  return reading ?? onlyInventory(loaded);
}

export async function loadHistory(
  location: string,
  loaded: LoadedInventory,
  options: FetchOptions,
): Promise<History | undefined> {
  if (loaded.format === "snapshot") return valueOrError((await readRelease(location, loaded, options)).history);
  return withSite(location, loaded, options, async (site) => valueOrError(await readHistory(site)));
}

/** Those of the files with these names that lie beside `loaded`. */
export async function loadCompanions(
  location: string,
  loaded: LoadedInventory,
  names: readonly string[],
  options: FetchOptions,
): Promise<Map<string, Companion>> {
  const companions = new Map<string, Companion>();
  await withSite(location, loaded, options, async (site) => {
    for (const name of names) {
      const bytes = valueOrError(await site.file(name, (bytes) => bytes));
      if (bytes) companions.set(name, { bytes, origin: site.originOf(name) });
    }
  });
  return companions;
}

async function readSite(site: SiteRoot, loaded: LoadedInventory, onPage?: OnPage): Promise<ReleaseReading> {
  const { inventory, origin } = loaded;
  const found = await readHistory(site);
  const pagesFile = await site.file(PAGES_FILE, decodePagesFile);
  const described = valueIfThere(pagesFile);
  const { doubts, isCurrent } = await checkPagesFile(described, site, loaded, found);
  const published = described && isCurrent ? { pages: allThere(described.pages), traits: described.traits } : undefined;
  // Pages at a host take long to read, and objinv-pages.json is there to save that.
  const read: Awaited<ReturnType<SiteRoot["pages"]>> =
    published && !site.isLocal ? published : ((await site.pages(onPage, published)) ?? published);

  const hasPagesFile = pagesFile.state === "unknown" ? pagesFile.obstacle === "damaged" : described !== undefined;
  const hasOwnFiles = async (): Promise<boolean> =>
    Boolean(hasPagesFile || read?.hasAdditions || valueIfThere(await site.file(SCRIPT_FILE, () => true)));
  const lost = `${site.originOf(HISTORY_FILE)}: it is missing, though the site has other files that objinv writes with it`;
  const history =
    found.state === "absent" && (await hasOwnFiles())
      ? unknown("damaged", `${lost}; publish it again, or name that release's build folder or snapshot`)
      : found;

  // The pages in a folder show it themselves if they are of another build, though all that has a checksum is the same.
  const changed = read !== published && described?.history && isCurrent ? pageOfOtherBuild(described, read) : undefined;
  if (changed !== undefined) doubts.push(otherBuildThan(changed, site));

  // A host cannot list its files, so only objinv-pages.json tells of the pages that the inventory does not.
  const lacksList = read !== undefined && !site.isLocal && !published && found.state === "there" && doubts.length === 0;
  if (lacksList) {
    const cause = described ? "it could not be checked against the search index" : "it is missing";
    const problem = pagesFile.state === "unknown" ? pagesFile.cause : `${site.originOf(PAGES_FILE)}: ${cause}`;
    doubts.push({ message: `the pages that the inventory does not list may not all be known: ${problem}` });
  }

  const copy = onlyInventory(loaded, site.isLocal ? "they are not in its folder" : "the server does not have them");
  const { pages, traits, doubts: ofPages = [] } = read ?? copy;
  const isIncomplete = [...pages.values()].some(({ state }) => state === "unknown");
  return {
    inventory,
    origin,
    history: !read && history.state === "absent" ? copy.history : history,
    pages,
    traits,
    doubts: [...doubts, ...ofPages],
    isPartial: lacksList || read?.isPartial,
    searchIndex: isIncomplete ? valueIfThere(await site.file(SEARCH_INDEX, decodeAsSaved)) : undefined,
  };
}

function readHistory(site: SiteRoot): Promise<Reading<History>> {
  return site.file(HISTORY_FILE, (bytes) => decodeHistory(decodeAsSaved(bytes)));
}

/** A deployment that deletes nothing, or stops halfway, leaves objinv's files beside those of another build. */
async function checkPagesFile(
  file: PagesFile | undefined,
  site: SiteRoot,
  { inventory }: LoadedInventory,
  history: Reading<History>,
): Promise<{ isCurrent: boolean; doubts: Warning[] }> {
  if (!file) return { isCurrent: false, doubts: [] };
  const searchIndex = file.searchIndex ? await site.file(file.searchIndex.name, decodeAsSaved) : ABSENT;
  const other = fileOfOtherBuild(file, {
    inventory,
    searchIndex: valueIfThere(searchIndex),
    history: valueIfThere(history),
  });
  if (other === undefined) return { isCurrent: searchIndex.state !== "unknown", doubts: [] };
  return { isCurrent: false, doubts: [otherBuildThan(other, site)] };
}

/** A page that lacks an id which `file` gives it. */
function pageOfOtherBuild(file: PagesFile, read: PagesReading | undefined): string | undefined {
  const idsOf = ({ sections, anchors }: Page): string[] => [...sections.flatMap(({ ids }) => ids), ...anchors];
  return file.pages.find((described) => {
    const page = valueIfThere(read?.pages.get(described.uri) ?? ABSENT);
    const ids = new Set(page && idsOf(page));
    return page && idsOf(described).some((id) => !ids.has(id));
  })?.uri;
}

function otherBuildThan(file: string, site: SiteRoot): Warning {
  return {
    message: `${site.originOf(PAGES_FILE)}: it is of another build than ${file}, so the site's history may lack redirects`,
  };
}

/** It does nothing beside a copy with a name of its own, such as `1.0.inv`, where the files may be of any release. */
async function withSite<T>(
  location: string,
  loaded: LoadedInventory,
  options: FetchOptions,
  work: (site: SiteRoot) => Promise<T>,
): Promise<T | undefined> {
  const { path } = loaded;
  if (!isUrl(location)) return path && basename(path) === "objects.inv" ? work(inFolder(path, loaded)) : undefined;
  const host = (await import("./http/host.js")).Host.of(location, loaded, options);
  if (!host) return undefined;
  const { fetchCompanion } = await import("./http/fetch-companions.js");
  const originOf = (name: string): string => showUrl(host.urlOf(name));
  const site: SiteRoot = {
    isLocal: false,
    originOf,
    async file(name, decode) {
      const reading = await fetchCompanion(host, name, decode);
      return reading.state === "unknown" ? { ...reading, cause: `${originOf(name)}: ${reading.cause}` } : reading;
    },
    async pages(onPage) {
      const read = await (await import("./http/fetch-pages.js")).fetchPages(host, onPage);
      return lacksMostPages(loaded, (uri) => read.pages.get(uri)?.state === "absent") ? undefined : read;
    },
  };
  return work(site).finally(() => host.client?.close());
}

function inFolder(inventoryPath: string, loaded: LoadedInventory): SiteRoot {
  const folder = dirname(inventoryPath);
  const originOf = (name: string): string => join(folder, name);
  const isAbsent = (uri: string): boolean =>
    !filesFor(percentDecode(uri)).some((file) => statOf(originOf(file))?.isFile());
  return {
    isLocal: true,
    originOf,
    async file(name, decode) {
      // A link that leads nowhere is a file that cannot be read, and not one that is absent.
      if (!lstatSync(originOf(name), { throwIfNoEntry: false })) return ABSENT;
      try {
        const bytes = readBytes(originOf(name), "inventoryBytes");
        return there(concerning(originOf(name), () => decode(bytes)));
      } catch (error) {
        if (!(error instanceof ObjinvError)) throw error;
        return unknown("damaged", error.message);
      }
    },
    async pages(_, published) {
      if (lacksMostPages(loaded, isAbsent)) return undefined;
      const built = openBuildFolder(folder, loaded.inventory).pages;
      // The run that wrote objinv-pages.json left out the pages that it proved to be left over.
      const isLeftOver = (uri: string): boolean =>
        published?.pages.has(uri) === false && built.mayBeLeftOver(built.urlOf(uri)?.file ?? "");
      const found = allThere(built.all().filter(({ uri }) => !isLeftOver(uri)));
      // An upload that stopped halfway may have put the next release's stub in place of a page.
      const pages = new Map([...found, ...[...(published?.pages ?? [])].filter(([uri]) => !found.has(uri))]);
      return { pages, traits: built.traitsWith(loaded.inventory), hasAdditions: built.hasAdditions };
    },
  };
}

/** A packager may leave out a page. With most of them missing, the place is no site, and only holds a saved inventory. */
function lacksMostPages({ inventory }: LoadedInventory, isAbsent: (uri: string) => boolean): boolean {
  const listed = [...entriesByPage(inventory).keys()];
  const uris = listed.length > 0 ? listed : ["./"];
  return uris.filter(isAbsent).length * 2 > uris.length;
}
