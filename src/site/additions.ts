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

/** git may change a stub's line ends, and a minifier drops comments and quotes. What is left is enough to know it by. */
const STUB = /^\ufeff?<!doctype html>\s*<!--objinv stub-->|<html\s[^>]*\bobjinv-stub\b|<script\s[^>]*\bdata-copy-of=/i;
const ADDED_ELEMENT = new RegExp(
  [
    /<(a|span)\s[^>]*\bclass=["']?objinv-moved\b[^>]*>[^<]*<\/\1\s*>/.source,
    /<script\s[^>]*\bobjinv-redirects\.js\b[^>]*>\s*<\/script\s*>/.source,
    /<link\s[^>]*\bobjinv-redirects\.css\b[^>]*>/.source,
  ].join("|"),
  "g",
);

export function isOwnStub(html: string): boolean {
  return html.includes("objinv") && STUB.test(html);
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
  const unmarked = first + rest.map(built).join("");
  return unmarked.includes(SCRIPT_FILE) ? unmarked.replace(ADDED_ELEMENT, "") : unmarked;
}
