// A generated site is restructured at random. Each section keeps a serial number, so the test knows where it went.
import fc from "fast-check";
import { expect, test } from "vitest";
import { built, redirected } from "../support/redirect.js";
import { runs } from "../support/runs.js";

type Section = { serial: number; title: string; words: string[] };
/** The first section of a page is its title. */
type Page = { path: string; sections: Section[] };

/** Titles repeat, as they do in real docs, and the words are few enough for unrelated texts to share some phrases. */
const TITLES = ["Examples", "Notes", "Usage", "Limits"];
const VOCABULARY = 60;

function generator(seed: number) {
  let [state, serial] = [seed, 0];
  const below = (limit: number) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const words = (length: number) => Array.from({ length }, () => `w${below(VOCABULARY)}`);
  const title = () =>
    below(3) === 0
      ? TITLES[below(TITLES.length)]
      : `Topic ${words(2)
          .join(" ")
          .replace(/\d/g, (d) => "abcdefghij"[d])}`;
  const section = (): Section => ({ serial: serial++, title: title(), words: words(20 + below(80)) });
  const path = () => `${["", "guide/", "api/"][below(3)]}p${serial++}.html`;
  const page = (): Page => ({ path: path(), sections: Array.from({ length: 2 + below(5) }, section) });
  return { below, words, title, section, path, page };
}

/** Each changes the site in place, at one page and one of its sections other than the title. */
const CHANGES: Record<string, (site: Page[], page: Page, at: number, make: ReturnType<typeof generator>) => void> = {
  rename: (_, page, __, make) => Object.assign(page, { path: make.path() }),
  split: (site, page, at, make) =>
    void site.push({ path: make.path(), sections: [make.section(), ...page.sections.splice(at)] }),
  merge: (site, page, _, make) => {
    site.splice(site.indexOf(page), 1);
    site[make.below(site.length)].sections.push(...page.sections);
  },
  move: (site, page, at, make) => void site[make.below(site.length)].sections.push(...page.sections.splice(at, 1)),
  reword: (_, page, at, make) => Object.assign(page.sections[at], { title: make.title() }),
  edit: (_, page, at, make) => void page.sections[at].words.splice(make.below(15), 4, ...make.words(6)),
  delete: (_, page, at) => void page.sections.splice(at, 1),
  replace: (_, page, at, make) => page.sections.splice(at, 1, { ...make.section(), title: page.sections[at].title }),
  deletePage: (site, page, _, make) => void site.splice(site.indexOf(page), 1, make.page()),
};

/** The build folder, and the serial number at each URL. As in Sphinx, a title that a page repeats gets a numbered id. */
function build(site: Page[]) {
  const serials = new Map<string, number>();
  const things = ({ path, sections }: Page) =>
    sections.map(({ serial, title, words }, at) => {
      const own = title.toLowerCase().replaceAll(" ", "-");
      const id = serials.has(`${path}#${own}`) ? `id${at}` : own;
      serials.set(`${path}#${id}`, serial);
      return `${at === 0 ? "^" : ""}${title}=${id} | ${words.join(" ")}`;
    });
  return { folder: built(Object.fromEntries(site.map((page) => [page.path, things(page)]))), serials };
}

test("no URL is ever sent to a wrong section, and nearly every section that survives is found", async () => {
  let [wanted, found] = [0, 0];
  const changes = fc.array(fc.constantFrom(...Object.keys(CHANGES)), { minLength: 4, maxLength: 14 });
  const property = fc.asyncProperty(fc.nat(), changes, async (seed, names) => {
    const make = generator(seed);
    const site = Array.from({ length: 16 }, make.page);
    const old = build(site);
    const titles = new Set(site.map(({ sections }) => sections[0].serial));
    for (const name of names) {
      const page = site[make.below(site.length)];
      if (page.sections.length > 1) CHANGES[name](site, page, 1 + make.below(page.sections.length - 1), make);
    }
    const now = build(site);
    const { map, dead } = await redirected(now.folder, old.folder);

    const surviving = new Set(now.serials.values());
    for (const [url, serial] of old.serials) {
      if (now.serials.has(url) || /#id\d+$/.test(url)) continue;
      // A title stands for its page, so it may also lead to the title of the page that took over.
      const newPage = titles.has(serial) ? site.find(({ path }) => path === map[url.split("#")[0]]) : undefined;
      const right = newPage ? [serial, newPage.sections[0].serial] : [serial];
      if (url in map) expect(right, `${url} -> ${map[url]}`).toContain(now.serials.get(map[url]));
      else expect(dead).toContain(url);
      wanted += Number(surviving.has(serial));
      found += Number(surviving.has(serial) && url in map);
    }
  });
  const numRuns = runs(60);
  await fc.assert(property, { seed: 1, numRuns });
  expect(wanted).toBeGreaterThan(4 * numRuns);
  expect(found / wanted).toBeGreaterThan(0.98);
});
