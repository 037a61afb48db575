// The file that carries redirects from one release to the next. docs/formats.md describes it.

import { compareText } from "../collections.js";
import { ObjinvError } from "../errors.js";
import { checkFormat, parseIfJson } from "../json.js";
import { isTable, type Table } from "../toml.js";

export const HISTORY_FILE = "objinv-redirects.json";

const FORMAT = "objinv-redirects";
const VERSION = 1;

export interface History {
  /** Each URL of an earlier release, with where it leads in this one. Null for a page whose stub is only a list. */
  readonly urls: ReadonlyMap<string, string | null>;
  /** Those of the `urls` whose redirect is a guess. */
  readonly guesses: ReadonlySet<string>;
  /** The anchors of a stub that lead nowhere. The stub must go on saying so, and not pass them to another page. */
  readonly dead: ReadonlySet<string>;
}

export function encodeHistory(history: History): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, ...historyToJson(history) }, null, 1)}\n`;
}

export function historyToJson({ urls, guesses, dead }: History): Table {
  const sorted = (set: ReadonlySet<string>): string[] | undefined =>
    set.size > 0 ? [...set].sort(compareText) : undefined;
  return {
    urls: Object.fromEntries([...urls].sort(([a], [b]) => compareText(a, b))),
    guesses: sorted(guesses),
    dead: sorted(dead),
  };
}

export function decodeHistory(text: string): History {
  const json = parseIfJson(text);
  if (json === undefined) {
    const cause = text.trim() === "" ? "empty" : /^\s*</.test(text) ? "an HTML page" : "not valid JSON";
    throw new ObjinvError(`not a history of redirects: it is ${cause}`);
  }
  if (!isTable(json) || json.format !== FORMAT)
    throw new ObjinvError(`not a history of redirects: it has no "format": "${FORMAT}"`);
  checkFormat(json, "history", VERSION);
  return historyFromJson(json);
}

export function historyFromJson(json: unknown): History {
  if (!isTable(json) || !isTable(json.urls)) throw new ObjinvError('a damaged history: it needs "urls"');
  const urls = Object.entries(json.urls).map(([from, to]): [string, string | null] => {
    if (typeof to === "string" || to === null) return [from, to];
    throw new ObjinvError(`a damaged history: ${JSON.stringify(from)} leads to neither a URL nor null`);
  });
  const listed = (key: string): Set<string> => {
    const list = json[key] ?? [];
    if (Array.isArray(list) && list.every((url) => typeof url === "string")) return new Set(list);
    throw new ObjinvError(`a damaged history: "${key}" must be a list of URLs`);
  };
  return { urls: new Map(urls), guesses: listed("guesses"), dead: listed("dead") };
}
