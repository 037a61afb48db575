// Files that are not pages, such as those of `:download:`. A program that fetches one cannot follow a stub.
import { isHtml, type SiteUrl } from "../site/url.js";
import type { BuiltSite } from "./built-site.js";
import type { OldUrls } from "./old-urls.js";

export const NO_REDIRECT_FOR_DOWNLOAD =
  "only a page can be redirected; keep a copy of the file at its old URL, as with html_extra_path";

const ASSET_FOLDER = /^(?:\.\/)?_(?:downloads|images|sources|static)\//;

/** Tells the URL of such a file, or a pattern for them. With `html_link_suffix = ""`, `pack.core` is a page. */
export function downloadsAmong(site: BuiltSite, earlier: readonly OldUrls[]): (url: SiteUrl | string) => boolean {
  const lacksSuffix = (uri: string): boolean => !isHtml(uri) && !/^$|\/$|#/.test(uri);
  const hidesSuffix = [site, ...earlier.map(({ release }) => release)].some(({ inventory }) =>
    inventory.entries.some(({ type, uri }) => type === "std:doc" && lacksSuffix(uri)),
  );
  return (url) => {
    const path = typeof url === "string" ? url.replace(/#.*/s, "") : url.path;
    return !isHtml(path) && (ASSET_FOLDER.test(path) || (!hidesSuffix && /\.[a-z][a-z\d]*$/i.test(path)));
  };
}
