// The entry of `intersphinx_mapping` that links to a fetched inventory.
import { join, relative, resolve, sep } from "node:path";
import { foldersAbove, statOf } from "../../io/files.js";
import { folderOf } from "../../io/http/places.js";
import type { LoadedInventory } from "../../io/loaded.js";
import { printable } from "./print.js";

export interface Mapping {
  readonly name: string;
  readonly baseUrl: string;
  /** Sphinx tries each in turn. `null` is Python's `None`: the objects.inv at the base URL. */
  readonly locations: readonly (string | null)[];
}

const USUAL_SOURCE_FOLDERS = ["docs", "doc", "docs/source", "doc/source"];

/** The live inventory comes first, and the saved file serves a build that cannot reach it. */
export function mappingFor(loaded: LoadedInventory, file: string | undefined, hasOwnBase: boolean): Mapping {
  // The entry must follow `/stable/` to the next release, and not stay where that redirects today.
  const { inventory, permanentUrl: url = loaded.origin } = loaded;
  const baseUrl = (hasOwnBase && loaded.baseUrl) || folderOf(new URL(url));
  // A query is never shown, and the URL would not work without it.
  const live = url.includes("?") ? [] : [url === `${baseUrl}objects.inv` ? null : url];
  const locations = file === undefined ? live : [...live, pathForSphinx(file)];
  return { name: nameFor(inventory.project), baseUrl, locations: locations.length > 0 ? locations : [null] };
}

/** `"name": ("https://…/", (None, "objects.inv")),` */
export function toPython({ name, baseUrl, locations }: Mapping): string {
  // Python reads every escape that JSON.stringify and `printable` write.
  const literal = (text: string | null): string => (text === null ? "None" : printable(JSON.stringify(text)));
  const where = locations.map(literal).join(", ");
  return `${literal(name)}: (${literal(baseUrl)}, ${locations.length > 1 ? `(${where})` : where}),`;
}

/** Sphinx makes the name part of a role (`:external+name:`) and of a file's name, and refuses an empty one. */
function nameFor(project: string): string {
  const plain = project.slice(0, 64).normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return plain.match(/[a-z\d]+(?:_[a-z\d]+)*/g)?.join("-") ?? "project";
}

/** Sphinx opens a local inventory relative to its source folder. Where none is to be seen, the path stays as given. */
function pathForSphinx(file: string): string {
  const folders = [...foldersAbove(resolve(file)), ...USUAL_SOURCE_FOLDERS];
  const source = folders.find((folder) => statOf(join(folder, "conf.py"))?.isFile());
  return (source === undefined ? file : relative(source, file)).replaceAll(sep, "/");
}
