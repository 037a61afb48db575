// What every page that objinv writes to has in common. Each old anchor becomes a real `id`, which is all that a link
// checker asks for, on a link or an empty element that the script in ../browser/ follows. No style or script is inline.
import { compareText, groupBy } from "../../collections.js";
import { escapeHtml } from "../../html.js";
import { markAsAdded, SCRIPT_FILE, STYLE_FILE } from "../../site/additions.js";
import { linkFrom, pageOf, type RedirectTarget } from "../../site/url.js";

/** What to call a target in a link's text. */
export type TitleOf = (target: RedirectTarget) => string;

export type Addition = readonly [offset: number, markup: string];

export function withAdditions(html: string, additions: readonly Addition[]): string {
  let [edited, done] = ["", 0];
  for (const [offset, group] of [...groupBy(additions, ([at]) => at)].sort(([a], [b]) => a - b)) {
    edited += html.slice(done, offset) + markAsAdded(group.map(([, markup]) => markup).join(""));
    done = offset;
  }
  return edited + html.slice(done);
}

/** A link that shows only when the URL names it. */
export function movedLink(file: string, naming: string, to: RedirectTarget, titleOf: TitleOf): string {
  const text = escapeHtml(`This has moved: go to ${describeTarget(to, titleOf)}`);
  return `<a ${naming} class="objinv-moved" href="${hrefTo(file, to)}" hidden="hidden">${text}</a>\n`;
}

/** The start tag of the link to the page that took over. The script passes any anchor on to it, but for the dead ones. */
export function successorLink(file: string, to: RedirectTarget, deadAnchors: readonly string[], more = ""): string {
  const except = escapeHtml(JSON.stringify(deadAnchors.toSorted(compareText)));
  return `<a class="objinv-heir" href="${hrefTo(file, to)}" data-except="${except}"${more}>`;
}

export function hrefTo(file: string, to: RedirectTarget): string {
  return escapeHtml(linkFrom(file, to));
}

export function pageAt(target: RedirectTarget): RedirectTarget {
  return typeof target === "string" ? target.replace(/#.*/, "") : pageOf(target);
}

/** `pack.Box, in Containers`. */
export function describeTarget(target: RedirectTarget, titleOf: TitleOf): string {
  const [own, page] = [titleOf(target), titleOf(pageAt(target))];
  return typeof target === "string" || own === page ? own : `${own}, in ${page}`;
}

export function scriptTag(file: string, attributes = 'defer="defer"'): string {
  return `<script src="${assetLink(file, SCRIPT_FILE)}" ${attributes}></script>`;
}

export function styleTag(file: string): string {
  return `<link rel="stylesheet" href="${assetLink(file, STYLE_FILE)}" />`;
}

function assetLink(file: string, asset: string): string {
  return linkFrom(file, { path: asset, file: asset, anchor: "" });
}
