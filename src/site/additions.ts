// How to tell what `redirect` added to a site from what its generator built.
import { HISTORY_FILE } from "./history.js";
import { PAGES_FILE } from "./pages-file.js";

export const SCRIPT_FILE = "objinv-redirects.js";
export const STYLE_FILE = "objinv-redirects.css";
export const OWN_FILES = [HISTORY_FILE, PAGES_FILE, SCRIPT_FILE, STYLE_FILE] as const;

/** All that is added to a page lies between these, so that it can be taken out again to the byte. */
const OPEN = "<!--objinv-->";
const CLOSE = "<!--/objinv-->";
export const STUB_START = "<!DOCTYPE html>\n<!--objinv stub-->\n";

export function isOwnStub(html: string): boolean {
  return html.startsWith(STUB_START, html.startsWith("\ufeff") ? 1 : 0);
}

export function markAsAdded(markup: string): string {
  return OPEN + markup + CLOSE;
}

/** The page as it was built. */
export function withoutAdditions(html: string): string {
  const [first = "", ...rest] = html.split(OPEN);
  const built = (part: string): string => {
    const end = part.indexOf(CLOSE);
    return end < 0 ? OPEN + part : part.slice(end + CLOSE.length);
  };
  return first + rest.map(built).join("");
}
