// A build folder as evidence for `alias`. Most runs ask nothing of it, so it is opened at the first question.

import type { SitePages } from "../alias/evidence/site.js";
import { ifPossible } from "../errors.js";
import type { Inventory } from "../inventory/model.js";
import { openSiteFolder } from "../io/site-files.js";
import { BuiltPages } from "../redirect/built-pages.js";

export function openSitePages(folder: string, inventory: Inventory): SitePages {
  let opened: BuiltPages | undefined;
  // As built, since what `redirect` wrote came from the aliases, and must not become their proof.
  const pages = (): BuiltPages => (opened ??= new BuiltPages(openSiteFolder(folder), inventory));
  return {
    arrives(uri) {
      const url = pages().urlOf(uri);
      return url !== undefined && pages().arrives(url);
    },
    fileOf: (uri) => pages().urlOf(uri)?.file,
    // Nobody asked for this evidence, so a page that cannot be read only goes without it.
    redirectOf: (uri) =>
      ifPossible(() => {
        const url = pages().urlOf(uri);
        const target = url && pages().stubTarget(url.file, (file) => pages().isListed(file));
        return typeof target === "object" ? target.file : undefined;
      }),
  };
}
