// The file that carries redirects from one release to the next. docs/redirect.md describes its format.
import { compareText } from "../collections.js";
import { ObjinvError } from "../errors.js";

export const HISTORY_FILE = "objinv-redirects.json";

const FORMAT = "objinv-redirects";
const VERSION = 1;

/** Each URL of an earlier release, with where it leads in this one. Null for a page whose stub is only a list. */
export type History = ReadonlyMap<string, string | null>;

export function encodeHistory(history: History): string {
  const urls = Object.fromEntries([...history].sort(([a], [b]) => compareText(a, b)));
  return `${JSON.stringify({ format: FORMAT, version: VERSION, urls }, null, 1)}\n`;
}

export function decodeHistory(text: string): History {
  const { format, version, urls } = parseJson(text);
  if (format !== FORMAT) throw new ObjinvError(`not a history of redirects: it has no "format": "${FORMAT}"`);
  if (typeof version === "number" && version > VERSION)
    throw new ObjinvError(
      `a history in version ${version} of the format, and this objinv reads ${VERSION}; upgrade it`,
    );
  const isTable = typeof urls === "object" && urls !== null && !Array.isArray(urls);
  if (version !== VERSION || !isTable) throw new ObjinvError('a damaged history: it needs "version" and "urls"');
  return new Map(
    Object.entries(urls).map(([from, to]: [string, unknown]) => {
      if (typeof to === "string" || to === null) return [from, to];
      throw new ObjinvError(`a damaged history: ${JSON.stringify(from)} leads to neither a URL nor null`);
    }),
  );
}

function parseJson(text: string): Readonly<Record<string, unknown>> {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    const cause = text.trim() === "" ? "empty" : /^\s*</.test(text) ? "an HTML page" : "not valid JSON";
    throw new ObjinvError(`not a history of redirects: it is ${cause}`);
  }
}
