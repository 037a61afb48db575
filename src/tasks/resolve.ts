// `resolve` for a URL: the references that lead there, or to where the site's history sends it.
import { ObjinvError } from "../errors.js";
import type { Citation } from "../inspect/cite.js";
import { followHistory, type MovedUrl } from "../inspect/follow-history.js";
import { locate } from "../inspect/locate.js";
import { type Mapping, MergedInventories } from "../inspect/mapping/merged.js";
import type { Markup } from "../inspect/reference.js";
import type { Miss } from "../inspect/resolve.js";
import { linkTo } from "../inventory/uri.js";
import { isExternal } from "../site/url.js";
import type { Opened } from "./open.js";

interface Located {
  readonly found: true;
  /** Where the URL leads now, if it has moved. There may be no reference to that place: most headings have no label. */
  readonly movedTo?: string;
  readonly citations: readonly Citation[];
  readonly notes: readonly string[];
}

export async function resolveUrl(
  source: Opened | Mapping,
  url: string,
  markup: Markup,
  warn: (message: string) => void,
): Promise<Located | Miss> {
  const isMapping = "projects" in source;
  const result = isMapping
    ? new MergedInventories(source).locate(url, markup)
    : locate(source.inventory, url, source.baseUrl, markup);
  if (result.found) {
    const { citations, assumedRoot } = result;
    return {
      found: true,
      citations,
      notes: assumedRoot ? [`this holds if the root of the docs is ${assumedRoot}`] : [],
    };
  }
  if (isMapping) return result;
  try {
    const history = await source.history();
    const moved = history && followHistory(history, url, source.baseUrl);
    return moved ? locateMoved(moved, source, markup) : result;
  } catch (error) {
    if (!(error instanceof ObjinvError)) throw error;
    warn(`could not tell whether the URL has moved: ${error.message}`);
    return result;
  }
}

function locateMoved({ to, isGuess }: MovedUrl, { inventory, baseUrl }: Opened, markup: Markup): Located {
  const movedTo = isExternal(to) ? to : linkTo(to, baseUrl);
  const result = isExternal(to) ? undefined : locate(inventory, to, undefined, markup);
  const citations = result?.found && !result.assumedRoot ? result.citations : [];
  const note = `that URL has moved to ${movedTo}${isGuess ? ", by a guess" : ""}`;
  return { found: true, movedTo, citations, notes: citations.length > 0 ? [note] : [note, "no reference leads there"] };
}
