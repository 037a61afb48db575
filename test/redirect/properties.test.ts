// What must hold for any three releases, however their names, headings and pages are shuffled.
import fc from "fast-check";
import { expect, test } from "vitest";
import { openSiteFolder } from "../../src/io/site-files.js";
import { Pages } from "../../src/site/pages.js";
import { built, filesIn, redirected } from "../support/redirect.js";
import { runs } from "../support/runs.js";

const NAMES = ["kit.A", "kit.B", "kit.C", "@setup"];
const PATHS = ["a.html", "a/", "b.html", "deep/b.html", "index.html"];

/** Each name is on one page, under its own anchor or another. Headings may repeat. */
const release = fc
  .record({
    names: fc.tuple(...NAMES.map(() => fc.tuple(fc.constantFrom(...PATHS), fc.boolean()))),
    headings: fc.uniqueArray(fc.tuple(fc.constantFrom(...PATHS), fc.constantFrom("Notes", "Tips")), {
      selector: String,
    }),
  })
  .map(({ names, headings }) => {
    const pages: Record<string, string[]> = {};
    const urls = names.map(([path, isRenamed], at) => {
      const anchor = NAMES[at].replace("@", "") + (isRenamed ? "2" : "");
      pages[path] = [...(pages[path] ?? []), `${NAMES[at]}=${anchor}`];
      return `${path}#${anchor}`;
    });
    for (const [path, title] of headings) pages[path] = [...(pages[path] ?? []), title];
    return { pages, urls };
  });

test("a name's first URL ends at its last, every redirect has a live target, and a second run changes nothing", async () => {
  const property = fc.asyncProperty(release, release, release, async (...releases) => {
    const [first, second, third] = releases.map(({ pages }) => built(pages));
    const clean = new Pages(openSiteFolder(built(releases[2].pages)));
    await redirected(second, first);
    const { map } = await redirected(third, second);

    expect(releases[0].urls.map((url) => map[url] ?? url)).toEqual(releases[2].urls);
    const after = new Pages(openSiteFolder(third));
    for (const [from, to] of Object.entries(map)) {
      expect([clean.arrives(clean.urlOf(from)), after.arrives(after.urlOf(from))], from).toEqual([false, true]);
      // Only a list may be led to without being a page of the build.
      if (to !== null) expect(clean.arrives(clean.urlOf(to)) || map[to] === null, to).toBe(true);
    }
    const once = filesIn(third);
    await redirected(third, second);
    expect(filesIn(third)).toEqual(once);
  });
  await fc.assert(property, { seed: 1, numRuns: runs(60) });
});
