// What a site's pages show of the site as a whole. It tells what a comparison of two releases cannot see.
import { compareText } from "../collections.js";
import { isTable } from "../toml.js";

/** The folders that Sphinx fills and the inventory does not list, with what each holds. objinv checks no URL in them. */
export const UNCHECKED_FOLDERS = { _downloads: "downloads", _modules: "source pages" } as const;

export interface Traits {
  /** `fr` for `<html lang="fr">`. */
  readonly language?: string;
  /** Those of the `UNCHECKED_FOLDERS` that a page links to. */
  readonly folders?: readonly string[];
  /** The `std:doc` aliases that lead to a page which is no document. In the inventory, they look like documents. */
  readonly pageAliases?: readonly string[];
}

export function traitsOf(html: string): Traits {
  const language = /<html\s[^>]*?\blang=["']?([\w-]{1,35})/i.exec(html)?.[1]?.toLowerCase().replace("_", "-");
  const folders = Object.keys(UNCHECKED_FOLDERS).filter((name) => new RegExp(`href="?[./]*${name}/`).test(html));
  return { language, folders };
}

/** A site's language is that of most of its pages. */
export function joinTraits(pages: readonly Traits[]): Traits {
  const languages = pages.flatMap(({ language }) => language ?? []).sort(compareText);
  const folders = [...new Set(pages.flatMap(({ folders = [] }) => folders))].sort(compareText);
  return { language: languages[languages.length >> 1], folders: folders.length > 0 ? folders : undefined };
}

/** The field of objinv-pages.json and of a snapshot, which is left out if it would be empty. */
export function traitsField(traits: Traits = {}): [key: string, json: string][] {
  const json = JSON.stringify(traits);
  return json === "{}" ? [] : [["traits", json]];
}

export function traitsFromJson(json: unknown): Traits {
  const { language, folders, pageAliases } = isTable(json) ? json : {};
  return {
    language: typeof language === "string" ? language : undefined,
    folders: Array.isArray(folders) ? folders.map(String) : undefined,
    pageAliases: Array.isArray(pageAliases) ? pageAliases.map(String) : undefined,
  };
}
