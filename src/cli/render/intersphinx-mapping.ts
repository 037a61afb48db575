// The entry of `intersphinx_mapping` that links to a fetched inventory.
import { relative, resolve, sep } from "node:path";
import { keyFor, type MappingEntry } from "../../inspect/mapping/entries.js";
import { foldersAbove } from "../../io/files.js";
import { hasConf, USUAL_SOURCE_FOLDERS } from "../../io/find-conf.js";
import { folderOf } from "../../io/http/places.js";
import type { LoadedInventory } from "../../io/loaded.js";

/** The live inventory comes first, and the saved file serves a build that cannot reach it. */
export function entryFor(loaded: LoadedInventory, file: string | undefined, hasOwnBase: boolean): MappingEntry {
  // The entry must follow `/stable/` to the next release, and not stay where that redirects today.
  const { inventory, permanentUrl: url = loaded.origin } = loaded;
  const baseUrl = (hasOwnBase && loaded.baseUrl) || folderOf(new URL(url));
  // A query is never shown, and the URL would not work without it.
  const live = url.includes("?") ? [] : [url === `${baseUrl}objects.inv` ? null : url];
  const locations = file === undefined ? live : [...live, pathForSphinx(file)];
  return { key: keyFor(inventory.project), target: baseUrl, locations: locations.length > 0 ? locations : [null] };
}

/** Sphinx opens a local inventory relative to its source folder. Where none is to be seen, the path stays as given. */
function pathForSphinx(file: string): string {
  const folders = [...foldersAbove(resolve(file)), ...USUAL_SOURCE_FOLDERS];
  const source = folders.find(hasConf);
  return (source === undefined ? file : relative(source, file)).replaceAll(sep, "/");
}
