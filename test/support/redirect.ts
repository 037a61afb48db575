// Small build folders, made without Sphinx, for the tests of redirects.
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { addRedirects, type RedirectOptions } from "../../src/tasks/redirect.js";
import { inv, tree } from "./files.js";

export const page = (...ids: string[]) =>
  `<html><head></head><body>\n${ids.map((id) => `<section id="${id}"></section>\n`).join("")}</body></html>\n`;

/** What sphinx-reredirects, rediraffe and their like write. */
export const stub = (to: string) => `<html><head><meta http-equiv="refresh" content="0; url=${to}"></head></html>`;

/** Enough words to be told from any other text. The same `topic` gives the same words. */
export const prose = (topic: string, words = 30) => Array.from({ length: words }, (_, at) => `${topic}${at}`).join(" ");

/**
 * A build folder. Each page lists what is on it: `kit.Box` is a class, `@setup` a label, and `Setting up` a heading.
 * `=id` after one gives it another anchor, `| words` its text, and `^Title` is the page's own title.
 * A heading or a class holds those after it that start with more `>` than it does.
 */
export function built(pages: Record<string, string[]>, files: Record<string, string | Uint8Array> = {}) {
  const lines: string[] = [];
  const html: Record<string, string> = {};
  const index = { docnames: [] as string[], alltitles: {} as Record<string, [number, string | null][]> };
  for (const [path, things] of Object.entries(pages)) {
    const name = path.replace(/\/$|\.html$/, "") || "index";
    const document = index.docnames.push(name) - 1;
    lines.push(
      `${name} std:doc -1 ${path} ${
        things
          .find((thing) => thing[0] === "^")
          ?.slice(1)
          .split(/=| \|/)[0] ?? "-"
      }`,
    );
    const [ids, open] = [new Set<string>(), [] as { depth: number; end: string }[]];
    let body = "";
    for (const thing of things) {
      const [, nesting, mark, bare, own, text = ""] = /^(>*)([@^]?)(.*?)(?:=(\S*))?(?: \| (.*))?$/.exec(thing);
      const isHeading = mark !== "@" && /^[A-Z]/.test(bare);
      const id = own ?? (isHeading ? bare.toLowerCase().replaceAll(" ", "-") : bare);
      if (isHeading) index.alltitles[bare] = [...(index.alltitles[bare] ?? []), [document, mark ? null : id]];
      else lines.push(`${bare} ${mark ? "std:label -1" : "py:class 1"} ${path}#${id} -`);
      if (ids.has(id) || !ids.add(id)) continue;

      const depth = mark === "^" ? -1 : nesting.length;
      while (open.at(-1)?.depth >= depth) body += open.pop().end;
      const signature = `<dl><dt id="${id}"><span class="sig-name">${bare.replace(/.*\./, "")}</span></dt><dd>`;
      if (mark === "@") body += `<p id="${id}"></p>\n`;
      else
        body += `${isHeading ? `<section id="${id}"><h2>${bare.replaceAll("<", "&lt;")}</h2>` : signature}<p>${text}</p>\n`;
      if (mark !== "@") open.push({ depth, end: isHeading ? "</section>\n" : "</dd></dl>\n" });
    }
    body += open
      .reverse()
      .map(({ end }) => end)
      .join("");
    html[path.replace(/(^|\/)$/, "$1index.html")] = `<html><head></head><body>\n${body}</body></html>\n`;
  }
  const searchIndex = `Search.setIndex(${JSON.stringify(index)})`;
  return tree({ "objects.inv": inv(lines), "searchindex.js": searchIndex, ...html, ...files });
}

/** These files of a build folder, as someone saved them apart from its pages. */
export const saved = (folder: string, ...names: string[]) =>
  tree(Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))])));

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
    kinds: Object.fromEntries(result.redirects.map(({ from, kind }) => [from, kind])),
    read: (path: string) => readFileSync(join(site, path), "utf8"),
  };
}

/** Every file, folder and link below a folder. */
export function filesIn(folder: string) {
  return Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true }).map((entry) => {
      const path = join(entry.parentPath, entry.name);
      const link = entry.isSymbolicLink() ? `-> ${readlinkSync(path)}` : "folder";
      return [relative(folder, path), entry.isFile() ? readFileSync(path, "latin1") : link];
    }),
  );
}
