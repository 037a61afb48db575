// The URLs that stay dead, as rules to fill in and paste. One rule stands for as many URLs as it can mend.

import { groupBy } from "../../collections.js";
import { isPython } from "../../inventory/entry-types.js";
import type { Inventory } from "../../inventory/model.js";
import { parseSelector } from "../../inventory/selector.js";
import { splitUri } from "../../inventory/uri.js";
import { isWithin, outermostAmong, withAncestors } from "../../names.js";
import type { DeadUrl } from "../../redirect/dead-urls.js";
import { count } from "../../text.js";
import { tomlComment, tomlString } from "./toml.js";

/** One rule, and the dead URLs that it is for. The first of them is its own. */
interface RuleToFill {
  readonly table: "aliases" | "urls";
  readonly key: string;
  readonly urls: readonly [DeadUrl, ...DeadUrl[]];
}

/** A list no longer than this is read as it is. */
const SHORT = 20;
/** In a longer list, so many rules for one page, class or folder become one line. */
const CROWD = 3;

/** A `[urls]` table with a rule for each dead URL. */
export function renderUrlRules(dead: readonly DeadUrl[]): string[] {
  return ["[urls]", ...dead.flatMap((one) => renderRule({ table: "urls", key: one.url, urls: [one] }))];
}

/** A Python name gets an alias, which takes along its members, its URLs and its cross-references. A page takes its anchors. */
export function renderFoldedRules(
  dead: readonly DeadUrl[],
  now: Inventory,
  { foldsCrowds }: { foldsCrowds: boolean },
): string[] {
  const rows = toRows(dead, now);
  const isFolded = foldsCrowds && rows.length > SHORT;
  return [...groupBy(rows, ({ table }) => table)].sort().flatMap(([table, own]) => {
    const groups = [
      ...groupBy(own, (row) =>
        isFolded && !row.urls[0].guess && !row.urls[0].obstacle ? neighbourhoodOf(row) : row,
      ).values(),
    ];
    const lines = groups
      .sort((a, b) => sizeOf(b) - sizeOf(a))
      .flatMap((group) => (group.length >= CROWD ? renderCrowd(group) : group.flatMap(renderRule)));
    return [`[${table}]`, ...lines];
  });
}

function toRows(dead: readonly DeadUrl[], now: Inventory): RuleToFill[] {
  // An alias mends a URL only if its name is lost, which it is not when just the file is in the way.
  const hasName = (one: DeadUrl): one is DeadUrl & { name: string } => one.name !== undefined && !one.obstacle;
  const isOwnEntry = (one: DeadUrl): boolean => parseSelector(one.was).name === one.name && one.was.startsWith("py:");
  // A rule for `pack` would stand for all of the package, so it is not offered where only the module's own entry went.
  const living = withAncestors(now.entries.filter(isPython).map(({ name }) => name));
  const names = new Set(
    dead.filter(hasName).flatMap((one) => (isOwnEntry(one) && !living.has(one.name) ? one.name : [])),
  );
  const urls = new Set(dead.map(({ url }) => url));
  const groups = groupBy(dead, (one) => {
    const name = hasName(one) ? outermostAmong(names, one.name) : undefined;
    const url = [splitUri(one.url).page, one.sameAs, one.url].find((wider) => wider !== undefined && urls.has(wider));
    return name === undefined ? `urls ${url}` : `aliases ${name}`;
  });
  return [...groups].map(([id, urls]) => {
    const [table, key] = [id.startsWith("urls ") ? "urls" : "aliases", id.slice(id.indexOf(" ") + 1)] as const;
    const own =
      urls.find((one) => (table === "urls" ? one.url === key : one.name === key && isOwnEntry(one))) ?? urls[0];
    return { table, key, urls: [own as DeadUrl, ...urls.filter((one) => one !== own)] };
  });
}

/** A guess is commented out, so that pasting the whole block applies none. */
function renderRule({ table, key, urls: [own, ...others] }: RuleToFill): string[] {
  const more =
    others.length > 0
      ? `, and ${count(others.length, table === "urls" && !key.includes("#") ? "anchor" : "more URL")}`
      : "";
  const note = own.was + more;
  if (own.obstacle !== undefined) return [tomlComment(`no rule can redirect ${key} (${note}): ${own.obstacle}`)];
  const guessed = ({ url, guess }: DeadUrl, left = url, right = guess?.to): string[] =>
    guess && right ? [tomlComment(`${tomlString(left)} = ${tomlString(right)}  # a guess: ${guess.reason}`)] : [];
  if (table === "urls") {
    const ofOwn = guessed(own);
    return ofOwn.length > 0
      ? ofOwn
      : [`${tomlString(key)} = ""  ${tomlComment(note)}`, ...others.flatMap((one) => guessed(one))];
  }
  const ofName = guessed(own, key, own.guess?.name);
  const members = others.filter((one) => one.name !== key && one.name && isWithin(one.name, key));
  return ofName.length > 0
    ? ofName
    : [
        `${tomlString(key)} = ""  ${tomlComment(note)}`,
        ...members.flatMap((one) => guessed(one, one.name, one.guess?.name ?? "")),
      ];
}

/** `pack.Frame.`, `guide/` or `guide.html#`. */
function neighbourhoodOf({ table, key }: RuleToFill): string {
  if (table === "aliases") return key.slice(0, key.lastIndexOf(".") + 1);
  return key.includes("#") ? `${splitUri(key).page}#` : key.replace(/[^/]*\/?$/, "");
}

/** It names no pattern such as `pack.*`, which under `removed` would also match what is still there. */
function renderCrowd(rows: readonly RuleToFill[]): string[] {
  const [first] = rows as [RuleToFill];
  const place = neighbourhoodOf(first);
  const noun = first.table === "aliases" ? "name" : first.key.includes("#") ? "anchor" : "page";
  const examples = rows.slice(0, CROWD).map(({ key }) => key.slice(place.length));
  const urls = sizeOf(rows) > rows.length ? `, with ${count(sizeOf(rows), "URL")}` : "";
  return [
    tomlComment(
      `${count(rows.length, noun)} in ${place.replace(/[.#]$/, "") || "the root"} (${examples.join(", ")}${rows.length > CROWD ? ", …" : ""})${urls}`,
    ),
  ];
}

function sizeOf(rows: readonly RuleToFill[]): number {
  return rows.reduce((sum, { urls }) => sum + urls.length, 0);
}
