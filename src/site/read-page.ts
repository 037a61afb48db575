// The one reader of a built page, so that every command agrees on which URLs arrive.
import { type HtmlVisitor, outlinePage, type PageOutline } from "../html.js";
import { percentDecode } from "../inventory/uri.js";
import { type ReadSection, SectionReader } from "./section-reader.js";

export interface ReadPage {
  /** Whatever a URL's fragment can name on it. */
  readonly anchors: ReadonlySet<string>;
  /** The URL in its meta refresh. */
  readonly refresh?: string;
  readonly sections: readonly ReadSection[];
}

/** `linkReader` sees the page in the same pass. */
export function readPage(html: string, linkReader?: HtmlVisitor): ReadPage {
  const reader = new SectionReader();
  const outline = linkReader ? outlinePage(html, reader, linkReader) : outlinePage(withoutMenus(html), reader);
  return { ...anchorsIn(outline), sections: reader.sections() };
}

/** The quicker part of `readPage`. */
export function readAnchors(html: string): Omit<ReadPage, "sections"> {
  return anchorsIn(outlinePage(withoutMenus(html)));
}

function anchorsIn({ anchors, refresh }: PageOutline): Omit<ReadPage, "sections"> {
  // A browser tries a fragment both as it is and decoded, and encodes the `é` of one that it is given.
  return { anchors: new Set([...anchors.keys()].flatMap((id) => [id, percentDecode(id)])), refresh };
}

/** On a large site, the menus are most of each page, and reading them would take longer than all the rest. */
function withoutMenus(html: string): string {
  let [kept, done, start, depth] = ["", 0, 0, 0];
  for (const { 0: tag, index } of html.matchAll(/<\/?nav[\s>]/g)) {
    if (tag[1] !== "/") start = depth++ === 0 ? index : start;
    else if (depth > 0 && --depth === 0) {
      kept += html.slice(done, start) + onlyAnchorsOf(html.slice(start, index));
      done = index;
    }
  }
  return kept + html.slice(done);
}

/** A `<nav>` with only those tags that may have an anchor. One with a comment or a script takes a real reading. */
function onlyAnchorsOf(menu: string): string {
  if (/<(?:!--|script|style|main)/i.test(menu)) return menu;
  const tags = [...menu.matchAll(/(?:id|name)=/gi)].map(({ index }) =>
    menu.slice(menu.lastIndexOf("<", index), menu.indexOf(">", index) + 1),
  );
  return `<nav>${tags
    .filter((tag) => !tag.startsWith("</"))
    .join("")
    .replaceAll("<nav", "<span")}`;
}
