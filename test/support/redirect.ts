// Small build folders, made without Sphinx, for the tests of redirects.
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { addRedirects, type RedirectOptions } from "../../src/tasks/redirect.js";
import { inv, tree } from "./files.js";

export const page = (...ids: string[]) =>
  `<html><head></head><body>\n${ids.map((id) => `<section id="${id}"></section>\n`).join("")}</body></html>\n`;

/** What sphinx-reredirects, rediraffe and their like write. */
export const stub = (to: string) => `<html><head><meta http-equiv="refresh" content="0; url=${to}"></head></html>`;

/**
 * A build folder. Each page lists what is on it: `kit.Box` is a class, `@setup` a label, and `Setting up` a heading.
 * `=id` after one gives it another anchor, and `^Title` is the page's own title.
 */
export function built(pages: Record<string, string[]>, files: Record<string, string | Uint8Array> = {}) {
  const lines: string[] = [];
  const html: Record<string, string> = {};
  const index = { docnames: [] as string[], alltitles: {} as Record<string, [number, string | null][]> };
  for (const [path, things] of Object.entries(pages)) {
    const name = path.replace(/\/$|\.html$/, "") || "index";
    const document = index.docnames.push(name) - 1;
    lines.push(`${name} std:doc -1 ${path} ${things.find((thing) => thing[0] === "^")?.slice(1) ?? "-"}`);
    const ids = things.map((thing) => {
      const [text, own] = thing.split("=");
      const bare = text.replace(/^[@^]/, "");
      const isHeading = /^\^?[A-Z]/.test(text);
      const id = own ?? (isHeading ? bare.toLowerCase().replaceAll(" ", "-") : bare);
      if (isHeading)
        index.alltitles[bare] = [...(index.alltitles[bare] ?? []), [document, text[0] === "^" ? null : id]];
      else lines.push(`${bare} ${text[0] === "@" ? "std:label -1" : "py:class 1"} ${path}#${id} -`);
      return id;
    });
    html[path.replace(/(^|\/)$/, "$1index.html")] = page(...new Set(ids));
  }
  const searchIndex = `Search.setIndex(${JSON.stringify(index)})`;
  return tree({ "objects.inv": inv(lines), "searchindex.js": searchIndex, ...html, ...files });
}

/** Runs the task. `map` has each redirect, and `dead` the URLs alone. */
export async function redirected(site: string, previous: string | string[], options: RedirectOptions = {}) {
  const result = await addRedirects(site, { previous: [previous].flat(), ...options });
  return {
    ...result,
    site,
    map: Object.fromEntries(result.redirects.map(({ from, to }) => [from, to])),
    dead: result.dead.map(({ url }) => url),
    guesses: Object.fromEntries(result.dead.flatMap(({ url, guess }) => (guess ? [[url, guess.to]] : []))),
    warnings: result.warnings.map(({ message }) => message),
    read: (path: string) => readFileSync(join(site, path), "utf8"),
  };
}

/** Every file, folder and link below a folder. */
export function snapshot(folder: string) {
  return Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true }).map((entry) => {
      const path = join(entry.parentPath, entry.name);
      const link = entry.isSymbolicLink() ? `-> ${readlinkSync(path)}` : "folder";
      return [relative(folder, path), entry.isFile() ? readFileSync(path, "latin1") : link];
    }),
  );
}
